// Dragging a boundary along the tracks, and drawing the boundaries.
import { byId, telling } from "./requests.js";

const GRIP = 5; // pixels from a boundary, within which it is dragged
const LEAST_DRAG = 2; // pixels; less is a click
const SAME_DEPTH = 0.002;
const FOUND = { colour: "#14406b", width: 1.25 };
const STATED = { colour: "#b3401a", width: 2 };
const tracks = byId("tracks");
const dropped = new Set(); // moves that the server has yet to answer
let known = { boundaries: [], stated: [] };
let dragged = null;

const isSame = (one, other) => Math.abs(one - other) < SAME_DEPTH;

function boundariesAfter(moves) {
  const moved = (start) => moves.reduce((at, { from, to }) => (isSame(at, from) ? (to ?? at) : at), start);
  return known.boundaries.map(moved);
}

export function showBoundaries(latest = {}) {
  known = { ...known, ...latest };
  const moves = [...dropped, ...(dragged ? [dragged] : [])];
  const stated = [...known.stated, ...moves.map((move) => move.to)];
  const boundaries = boundariesAfter(moves);
  const looks = boundaries.map((at) => (stated.some((one) => isSame(one, at)) ? STATED : FOUND));
  chartgen.showBeds(boundaries, looks.map((look) => look.colour), looks.map((look) => look.width));
}

// The depth under the pointer, and any boundary that is within its grip.
function pointed(event) {
  const box = tracks.querySelector(".plot").getBoundingClientRect();
  const range = chartgen.model("depths");
  const perPixel = (range.start - range.end) / box.height;
  const depth = range.end + (event.clientY - box.top) * perPixel;
  const away = (at) => Math.abs(at - depth);
  const near = boundariesAfter([...dropped]).filter((at) => away(at) < GRIP * perPixel);
  return { depth, boundary: near.sort((one, other) => away(one) - away(other))[0] };
}

function grab(event) {
  abandon();
  const { depth, boundary } = pointed(event);
  if (boundary === undefined || event.button || !event.target.closest(".plot")) return;
  event.stopPropagation(); // or else the tracks would pan
  getSelection().removeAllRanges(); // or else the browser would drag the selection
  dragged = { from: boundary, grabbed: depth, y: event.clientY };
  tracks.setPointerCapture(event.pointerId);
}

function follow(event) {
  if (!event.buttons && event.type === "pointermove") abandon(); // it was let go out of our sight
  const { depth, boundary } = pointed(event);
  tracks.classList.toggle("gripping", Boolean(dragged) || boundary !== undefined);
  if (!dragged || (dragged.to === undefined && Math.abs(event.clientY - dragged.y) < LEAST_DRAG)) return;
  dragged.to = Number((dragged.from + depth - dragged.grabbed).toFixed(2));
  showBoundaries();
}

function abandon() {
  if (!dragged) return;
  dragged = null;
  tracks.classList.remove("gripping");
  showBoundaries();
}

async function drop(event, move) {
  if (!dragged) return;
  follow(event);
  const own = dragged;
  dragged = null;
  if (own.to === undefined) return chartgen.tap(own.grabbed);
  dropped.add(own);
  try {
    await move(own.from, own.to);
  } finally {
    dropped.delete(own);
    showBoundaries();
  }
}

export const isDragging = () => Boolean(dragged);

export function startDragging({ move, split }) {
  tracks.addEventListener("pointerdown", grab, true);
  tracks.addEventListener("pointermove", follow);
  tracks.addEventListener("pointerup", telling((event) => drop(event, move)));
  for (const type of ["pointercancel", "lostpointercapture"]) tracks.addEventListener(type, abandon);
  for (const type of ["dragstart", "selectstart"]) tracks.addEventListener(type, (event) => event.preventDefault());
  tracks.addEventListener("dblclick", telling((event) => event.target.closest(".plot") && split(pointed(event).depth)));
  addEventListener("keydown", (event) => event.key === "Escape" && abandon());
}
