// What is drawn over the paper: tracks, traced curves, points and doubts, the loupe, and the strip.
import { ask, byId } from "./requests.js";
import { canvas, drawPaper, isLoading, penOf, redraw, size, toImage, toScreen, view } from "./scan_sheet.js";

const [ACCENT, DOUBT, DESK] = ["#14406b", "#f5b400", "#e9eff5"];
const LOUPE = { side: 150, gap: 24, zoom: 2, closer: 3 };
export const strip = byId("strip");
// All that the page shows: `scan` is the server's last answer, and the rest is the user's own.
export const scene = { scan: null, chosen: null, looked: null, corners: [], loupe: null, dragged: null, band: null, isBare: false };
let held = { lines: [] };
let isAsking = false;

// The traced lines come for three screenfuls, as finely as the screen can show them.
async function keepLines() {
  const [top, bottom] = [view.y, toImage(size())[1]];
  const reach = bottom - top;
  const isNear = held.top <= top - reach / 3 && held.bottom >= bottom + reach / 3 && view.zoom < 1.5 * held.zoom;
  if (isAsking || (isNear && held.version >= scene.scan.version)) return;
  const wanted = { top: top - reach, bottom: bottom + reach, zoom: view.zoom };
  isAsking = true;
  const answer = await ask("lines", { ...wanted, rows_a_pixel: 1 / (view.zoom * devicePixelRatio) }).catch(() => null);
  isAsking = false;
  if (!answer) return;
  held = { ...wanted, ...answer };
  redraw();
}

// A pixel's place is its middle.
const onScreen = ([x, y], seen) => toScreen([x + 0.5, y + 0.5], seen);

function stroke(pen, pieces, colour, width) {
  pen.beginPath();
  for (const piece of pieces) {
    pen.moveTo(...onScreen(piece[0]));
    for (const place of piece) pen.lineTo(...onScreen(place));
  }
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round", lineCap: "round" });
  pen.stroke();
}

function shade(pen, [left, top, right, bottom], colour, edge) {
  const [[x, y], [toX, toY]] = [onScreen([left, top]), onScreen([right, bottom])];
  if (toY < 0 || y > size()[1]) return;
  pen.fillStyle = colour;
  pen.fillRect(x, y, toX - x, Math.max(toY - y, 2));
  if (!edge) return;
  Object.assign(pen, { strokeStyle: edge, lineWidth: 2 });
  pen.strokeRect(x, y, toX - x, toY - y);
}

function ring(pen, place, radius, edge, fill) {
  pen.beginPath();
  pen.arc(...onScreen(place), radius, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: edge, fillStyle: fill, lineWidth: 2 });
  pen.fill();
  pen.stroke();
}

function label(pen, text, [x, y]) {
  Object.assign(pen, { font: "600 11px system-ui, sans-serif", fillStyle: ACCENT });
  pen.fillRect(x, y - 16, pen.measureText(text).width + 10, 16);
  pen.fillStyle = "#fff";
  pen.fillText(text, x + 5, y - 4);
}

function drawTrack(pen, { outline, corners }, index) {
  const [top, bottom] = [view.y, toImage(size())[1]];
  const near = outline.filter((_, n) => (outline[n + 1] ?? outline[n])[4] > top - 99 && (outline[n - 1] ?? outline[n])[2] < bottom + 99);
  const sides = near.length ? [1, 3].map((at) => near.map((row) => row.slice(at, at + 2))) : [];
  const places = corners.map((corner) => (corner.key.join() === scene.dragged?.key.join() ? scene.dragged : corner).place);
  const across = places.flatMap((place, n) => (n % 2 ? [[places[n - 1], place]] : []));
  stroke(pen, [...sides, ...across], `${ACCENT}88`, 1.5);
  for (const place of places) ring(pen, place, 6, ACCENT, "#ffffff66");
  const [x, y] = onScreen(places[0]);
  if (near.length) label(pen, `Track ${index + 1}`, [x + 9, Math.max(y - 5, 18)]);
}

function drawTracing(pen) {
  const { curves, doubts, offers } = scene.scan;
  for (const { box, curve } of doubts) {
    if (scene.chosen === null || [scene.chosen, null].includes(curve)) shade(pen, box, `${DOUBT}30`);
  }
  for (const { box } of Object.values(offers)) shade(pen, box, "#e0765a30", "#b3401a");
  if (scene.looked) shade(pen, scene.looked.box, `${DOUBT}20`, "#c98a00");
  for (const box of curves[scene.chosen]?.blanks ?? []) shade(pen, box, "#55555540");
  curves.forEach(({ colour, points }, index) => {
    const isChosen = index === scene.chosen;
    stroke(pen, held.lines[index] ?? [], colour, isChosen ? 2.2 : 1.4);
    for (const { place } of points) ring(pen, place, isChosen ? 4.5 : 3, "#fff", colour);
  });
}

function drawLoupe(pen, place) {
  const { side, gap } = LOUPE;
  const zoom = Math.max(LOUPE.zoom, LOUPE.closer * view.zoom);
  const [left, top] = onScreen(place).map((at, n) => (at + gap + side < size()[n] ? at + gap : at - gap - side));
  const seen = { x: place[0] + 0.5 - side / 2 / zoom, y: place[1] + 0.5 - side / 2 / zoom, zoom };
  const frame = new Path2D(`M0 0h${side}v${side}h${-side}z`);
  pen.save();
  pen.translate(left, top);
  pen.clip(frame);
  Object.assign(pen, { fillStyle: DESK, strokeStyle: "#e8590c", lineWidth: 1 });
  pen.fill(frame);
  drawPaper(pen, seen, [side, side]);
  pen.stroke(new Path2D(`M${side / 2} 0v${side}M0 ${side / 2}h${side}`));
  Object.assign(pen, { strokeStyle: ACCENT, lineWidth: 3 });
  pen.stroke(frame);
  pen.restore();
}

function drawStrip() {
  const pen = penOf(strip);
  const { image, tracks, doubts, offers } = scene.scan;
  const [width, share] = [strip.clientWidth, strip.clientHeight / image.height];
  const band = (top, bottom, colour, least) => {
    pen.fillStyle = colour;
    pen.fillRect(0, top * share, width, Math.max((bottom - top) * share, least));
  };
  for (const { outline } of tracks) band(outline[0][2], outline.at(-1)[2], "#d5e6f3", 1);
  for (const { box } of doubts) band(box[1], box[3], DOUBT, 1);
  for (const { box } of Object.values(offers)) band(box[1], box[3], "#b3401a", 3);
  band(view.y, toImage(size())[1], `${ACCENT}66`, 6);
}

export function draw() {
  const pen = penOf(canvas);
  pen.fillStyle = DESK;
  pen.fillRect(0, 0, ...size());
  drawPaper(pen, view, size());
  keepLines();
  if (!scene.isBare) {
    if (scene.scan.curves.length) {
      pen.fillStyle = "#ffffff55"; // the ink is paled, for the tracing to stand out on it
      pen.fillRect(0, 0, ...size());
    }
    for (const [index, track] of scene.scan.tracks.entries()) drawTrack(pen, track, index);
    drawTracing(pen);
  }
  for (const place of scene.corners) ring(pen, place, 6, "#e8590c", "#ffffff66");
  if (scene.band) shade(pen, [0, Math.min(...scene.band), scene.scan.image.width, Math.max(...scene.band)], "#55555540");
  if (scene.loupe) drawLoupe(pen, scene.loupe);
  drawStrip();
  canvas.dataset.drawn = isLoading() || isAsking ? "" : held.version;
}
