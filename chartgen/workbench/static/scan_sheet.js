// The scan on its canvas: which part is in sight, and the tiles that show it.
import { address, byId } from "./requests.js";

const MOST_TILES = 240;
const MOST_LOADING = 4; // so that an edit does not wait behind tiles that are out of sight again
const CLOSEST = 8; // pixels of the screen to one of the scan
const FARTHEST = 1 / 6; // of the zoom that shows the whole width
export const canvas = byId("sheet");
// The scan's pixel at the top left of the canvas, and the screen's pixels to one of the scan.
export const view = { x: 0, y: 0, zoom: 1 };
const tiles = new Map();
const loading = new Set();
let image;
let draw = () => {};
let isDue = false;

export const size = () => [canvas.clientWidth, canvas.clientHeight];
export const toScreen = ([x, y], { zoom, ...from } = view) => [(x - from.x) * zoom, (y - from.y) * zoom];
export const toImage = ([x, y]) => [view.x + x / view.zoom, view.y + y / view.zoom];
export const isLoading = () => loading.size > 0;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const wholeWidth = () => size()[0] / image.width;

export function redraw() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    draw();
  });
}

export function setImage(shown, drawing) {
  if (shown.name !== image?.name) tiles.clear();
  [image, draw] = [shown, drawing];
}

// The scan cannot be moved out of sight, and one that is narrower than the canvas is centred.
export function moveTo(x, y) {
  const [width, height] = size().map((length) => length / view.zoom);
  view.x = width >= image.width ? (image.width - width) / 2 : clamp(x, 0, image.width - width);
  view.y = clamp(y, -height / 8, Math.max(image.height - (7 * height) / 8, 0));
  redraw();
}

export const pan = (right, down) => moveTo(view.x + right / view.zoom, view.y + down / view.zoom);

export function zoomBy(factor, about = size().map((length) => length / 2)) {
  const [x, y] = toImage(about);
  view.zoom = clamp(view.zoom * factor, FARTHEST * wholeWidth(), Math.max(CLOSEST, wholeWidth()));
  moveTo(x - about[0] / view.zoom, y - about[1] / view.zoom);
}

export const showWholeWidth = () => zoomBy(wholeWidth() / view.zoom);

// A box that is too long to be seen whole is shown from its top.
export function showBox([left, top, right, bottom]) {
  const [width, height] = size().map((length) => length / view.zoom);
  moveTo((left + right - width) / 2, Math.min((top + bottom - height) / 2, top - height / 10));
}

// A canvas's context, cleared, in the page's pixels on a screen of any density.
export function penOf(one) {
  const [width, height] = [one.clientWidth, one.clientHeight].map((n) => Math.round(n * devicePixelRatio));
  if (one.width !== width || one.height !== height) Object.assign(one, { width, height });
  const pen = one.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}

async function load(name) {
  loading.add(name);
  try {
    const response = await fetch(address(`/tiles/${name}.png`));
    tiles.set(name, await createImageBitmap(await response.blob()));
    if (tiles.size > MOST_TILES) tiles.delete(tiles.keys().next().value);
    redraw();
  } catch {
    // The workbench has stopped. The next move asks again.
  } finally {
    loading.delete(name);
  }
}

// The map is kept in the order of use, so that the tile that is dropped is long out of sight.
function tile(name, isWanted) {
  const held = tiles.get(name);
  if (held && tiles.delete(name)) tiles.set(name, held);
  if (!held && isWanted && !loading.has(name) && loading.size < MOST_LOADING) load(name);
  return held;
}

function* tilesIn(level, [left, top], [right, bottom]) {
  const reach = image.side << level;
  for (let row = Math.max(Math.floor(top / reach), 0); row * reach < Math.min(bottom, image.height); row++) {
    for (let column = Math.max(Math.floor(left / reach), 0); column * reach < Math.min(right, image.width); column++) {
      yield [`${level}_${column}_${row}`, column * reach, row * reach];
    }
  }
}

// Coarser tiles stand in until the sharp ones come, and a screenful above and below is fetched ahead.
export function drawPaper(pen, seen, [width, height]) {
  const sharp = clamp(Math.floor(-Math.log2(seen.zoom * devicePixelRatio)), 0, image.coarsest);
  const [first, last] = [[seen.x, seen.y], [seen.x + width / seen.zoom, seen.y + height / seen.zoom]];
  const snap = (length) => Math.round(length * devicePixelRatio) / devicePixelRatio;
  const isWhole = [...tilesIn(sharp, first, last)].map(([name]) => tile(name, true)).every(Boolean);
  pen.imageSmoothingQuality = seen.zoom * devicePixelRatio * 2 ** sharp >= 1 / 2 ? "low" : "medium";
  for (let level = isWhole ? sharp : image.coarsest; level >= sharp; level--) {
    for (const [name, x, y] of tilesIn(level, first, last)) {
      const held = tile(name, level === image.coarsest);
      if (!held) continue;
      const [left, top] = toScreen([x, y], seen).map(snap);
      const [right, bottom] = toScreen([x + (held.width << level), y + (held.height << level)], seen).map(snap);
      pen.drawImage(held, left, top, right - left, bottom - top);
    }
  }
  const ahead = height / seen.zoom;
  for (const [name] of tilesIn(sharp, [first[0], first[1] - ahead], [last[0], last[1] + ahead])) tile(name, true);
}
