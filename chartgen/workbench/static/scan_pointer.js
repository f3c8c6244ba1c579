// The mouse and the keys on the paper. A drag pans, unless it starts on a corner or with Shift.
import { byId, telling } from "./requests.js";
import { scene, strip } from "./scan_drawing.js";
import { canvas, moveTo, pan, redraw, showWholeWidth, size, toImage, toScreen, view, zoomBy } from "./scan_sheet.js";

const GRIP = 8; // pixels of the screen, within which a corner or a point is hit
const STILL = 4; // pixels that a click may move
const ZOOM_STEP = 1.5;
const LINE = 40; // pixels, for an arrow key or a wheel that counts in lines

const spot = (event) => [event.offsetX, event.offsetY];
const placeOf = (event) => toImage(spot(event)).map((at) => at - 0.5);
const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
export const isHit = (place, by) => distance(toScreen(place), toScreen(by)) < GRIP;
const isMarking = () => Boolean(byId("bench").dataset.draft);
const cornerAt = (place) =>
  isMarking() ? null : scene.scan.tracks.flatMap(({ corners }) => corners).find((corner) => isHit(corner.place, place));

function depthAt([x, y]) {
  for (const { outline } of scene.scan.tracks) {
    const below = outline.findIndex((row) => row[2] > y);
    if (below < 1) continue;
    const [upper, lower] = [outline[below - 1], outline[below]];
    const share = (x - upper[1]) / (upper[3] - upper[1]);
    if (share < 0 || share > 1) continue;
    const [from, to] = [upper, lower].map((row) => row[2] + share * (row[4] - row[2]));
    return `${(upper[0] + ((lower[0] - upper[0]) * (y - from)) / (to - from)).toFixed(1)} ${scene.scan.unit}`;
  }
  return "";
}

// `acts` has what a click, a dropped corner and a Shift-drag do.
export function listen(acts) {
  let press = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    const place = placeOf(event);
    press = { spot: spot(event), place, corner: cornerAt(place), isBand: event.shiftKey, hasMoved: false };
  });
  canvas.addEventListener("pointermove", (event) => {
    const place = placeOf(event);
    if (press) press.hasMoved ||= distance(press.spot, spot(event)) > STILL;
    if (!press) canvas.style.cursor = cornerAt(place) ? "move" : "";
    else if (press.hasMoved && press.corner) scene.dragged = { key: press.corner.key, place };
    else if (press.hasMoved && press.isBand) scene.band = [press.place[1], place[1]];
    else if (press.hasMoved) moveTo(view.x + press.place[0] - place[0], view.y + press.place[1] - place[1]);
    scene.loupe = scene.dragged || (isMarking() && !press?.hasMoved) ? place : null;
    byId("reading").textContent = depthAt(place);
    redraw();
  });
  const letGo = () => {
    press = null;
    Object.assign(scene, { dragged: null, band: null, loupe: null });
    redraw();
  };
  canvas.addEventListener("pointerup", telling((event) => {
    const [pressed, { dragged, band }] = [press, scene];
    letGo();
    if (dragged) return acts.moveCorner(dragged);
    if (band) return acts.leaveOut([pressed.place, placeOf(event)]);
    return pressed && !pressed.hasMoved && !pressed.corner && acts.click(pressed.place);
  }));
  for (const type of ["pointercancel", "pointerleave"]) canvas.addEventListener(type, letGo);
  addEventListener("keydown", ({ key }) => key === "Escape" && letGo());
}

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const [right, down] = [event.deltaX, event.deltaY].map((by) => by * (event.deltaMode ? LINE : 1));
  if (event.ctrlKey || event.metaKey) zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(-down / LINE, 1)), spot(event));
  else pan(right, down);
}, { passive: false });

for (const type of ["pointerdown", "pointermove"]) {
  strip.addEventListener(type, (event) => {
    if (!event.buttons) return;
    strip.setPointerCapture(event.pointerId);
    moveTo(view.x, (event.offsetY / strip.clientHeight) * scene.scan.image.height - size()[1] / view.zoom / 2);
  });
}

export function setBare(isBare) {
  scene.isBare = isBare;
  byId("hide").textContent = isBare ? "Show tracing" : "Hide tracing";
  redraw();
}

const KEYS = {
  ArrowUp: () => pan(0, -LINE),
  ArrowDown: () => pan(0, LINE),
  ArrowLeft: () => pan(-LINE, 0),
  ArrowRight: () => pan(LINE, 0),
  PageUp: () => pan(0, LINE - size()[1]),
  PageDown: () => pan(0, size()[1] - LINE),
  Home: () => moveTo(view.x, 0),
  End: () => moveTo(view.x, Infinity),
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  " ": () => setBare(true),
};
canvas.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
canvas.addEventListener("keyup", ({ key }) => key === " " && setBare(false));
byId("hide").addEventListener("click", () => setBare(!scene.isBare));
byId("zoom-in").addEventListener("click", KEYS["+"]);
byId("zoom-out").addEventListener("click", KEYS["-"]);
byId("zoom-fit").addEventListener("click", showWholeWidth);
