// Edits of the well. The server holds the well file, and answers each edit with what changed.
import * as charts from "./charts.js";
import * as bench from "./requests.js";

const { byId, element, on, telling } = bench;
const GRIP = 4; // pixels from a boundary, within which it is dragged
const [FOUND, STATED] = ["#14406b30", "#b3401a"];
const OF_BEDS = ["move", "split", "merge", "hold", "free", "refit"];
const SAME_DEPTH = 0.002;
const all = (selector) => [...document.querySelectorAll(selector)];
const remembered = JSON.parse(sessionStorage.getItem("view"));
let well = JSON.parse(byId("well").textContent);
let [chosen, bed, dragged] = [null, null, null];
let queue = Promise.resolve();

function showBeds(boundaries) {
  const isStated = (at) => at === dragged?.to || well.stated.some((one) => Math.abs(one - at) < SAME_DEPTH);
  chartgen.showBeds(boundaries, boundaries.map((at) => (isStated(at) ? STATED : FOUND)));
}

function show() {
  const [headline, ...reasons] = well.verdict;
  byId("verdict").className = headline.split(" ").at(-1);
  byId("verdict").replaceChildren(element("strong", `${headline}. `), reasons.join(" "));
  byId("stretches").closest("details").hidden = !well.strips.some((strip) => strip.isListed);
  const states = [`Misfit ${well.misfit}`, well.refitted || "not refitted", well.unsaved && "unsaved"];
  byId("status").textContent = states.filter((state) => state.length).join(" · ");
  byId("undo").disabled = !well.undo;
  byId("redo").disabled = !well.redo;
  byId("refit").disabled = well.refitted;
  showBeds(well.boundaries);

  for (const [name, value] of Object.entries(well.settings)) byId("settings")[name].value = value;
  for (const box of all("[data-sonde-of]")) box.value = well.curves[box.dataset.sondeOf] ?? "";
  byId("account").replaceChildren(...well.account.map((line) => element("li", line)));
  const undoing = (stretch) => ({ title: "Use it again", onclick: telling(() => act("include", { stretch })) });
  byId("excluded").replaceChildren(...well.excluded.map((one) => element("button", `${one} ✕`, undoing(one))));
  const link = (name) => ({ href: bench.address(`/results/${encodeURIComponent(name)}`), target: "_blank" });
  byId("files").replaceChildren(...well.files.map((name) => element("a", name, link(name))));
}

// The modelled curves come first. The rest takes longer, on a long well.
async function preview(asked) {
  const { changes, boundaries } = await bench.ask("preview", asked);
  if (!changes) return;
  chartgen.update(changes, well);
  showBeds(boundaries);
  await bench.painted("modelled");
}

// Edits go one after another, each to the well as the last one left it.
function act(action, more = {}) {
  const done = queue.then(async () => {
    const range = chartgen.model("depths");
    const open = all("details").map((fold) => fold.open);
    sessionStorage.setItem("view", JSON.stringify({ title: document.title, ends: [range.end, range.start], chosen, open }));
    const asked = { action, version: well.version, ...more };
    if (OF_BEDS.includes(action)) await preview(asked);
    const answer = await bench.work("well", asked);
    if (!answer) return OF_BEDS.includes(action) ? bench.reload() : showBeds(well.boundaries);
    well = answer;
    chartgen.update(well.changes, well);
    show();
    bench.painted("well");
    chartgen.tap(chosen);
  });
  queue = done.catch(() => showBeds(well.boundaries));
  return done;
}

async function choose(depth) {
  chosen = depth;
  const found = await bench.ask("bed", { at: depth });
  if (chosen !== depth) return;
  // What is being typed stays, unless another bed has been chosen.
  const isSame = JSON.stringify([bed?.top, bed?.bottom, bed?.held]) === JSON.stringify([found.top, found.bottom, found.held]);
  bed = found;
  if (document.activeElement !== byId("go")) byId("go").value = Number(depth.toFixed(2));
  if (!isSame) {
    for (const end of ["top", "bottom"]) byId(end).value = bed[end];
    for (const box of all("#hold [name]")) box.value = [bed.held[box.name] ?? ""].flat().join(":");
  }
  await charts.set(bed.controls, bed.readings);
}

async function save() {
  try {
    await act("save");
  } catch (error) {
    if (error.status !== 409 || !confirm(`${error.message}. Overwrite it?`)) throw error;
    await act("save", { overwrites: true });
  }
}

function applySettings() {
  const typed = Object.entries(Object.fromEntries(new FormData(byId("settings"))));
  const curves = all("[data-sonde-of]").map((box) => [box.dataset.sondeOf, box.value]);
  const changed = (pairs, before) => Object.fromEntries(pairs.filter(([name, text]) => text !== (before[name] ?? "")));
  return act("settings", { values: changed(typed, well.settings), curves: changed(curves, well.curves) });
}

function pointer(event) {
  const box = document.querySelector("#tracks .plot").getBoundingClientRect();
  const range = chartgen.model("depths");
  const perPixel = (range.start - range.end) / box.height;
  const depth = range.end + (event.clientY - box.top) * perPixel;
  const away = well.boundaries.map((at) => Math.abs(at - depth));
  const index = away.indexOf(Math.min(...away));
  return { depth, perPixel, index: away[index] < GRIP * perPixel ? index : -1 };
}

function grab(event) {
  const { index, depth } = pointer(event);
  if (index < 0 || event.button || !event.target.closest(".plot")) return;
  event.stopPropagation(); // or else the tracks would pan
  dragged = { index, grabbed: depth };
  byId("tracks").setPointerCapture(event.pointerId);
}

function drag(event) {
  const { depth, index, perPixel } = pointer(event);
  byId("tracks").classList.toggle("gripping", Boolean(dragged) || index >= 0);
  if (!dragged || (dragged.to === undefined && Math.abs(depth - dragged.grabbed) < 2 * perPixel)) return;
  dragged.to = Number((well.boundaries[dragged.index] + depth - dragged.grabbed).toFixed(2));
  showBeds(well.boundaries.with(dragged.index, dragged.to));
}

function drop() {
  if (!dragged) return;
  const { index, to, grabbed } = dragged;
  dragged = null;
  return to === undefined ? chartgen.tap(grabbed) : act("move", { at: well.boundaries[index], to });
}

function goTo() {
  const [depth, range] = [Number(byId("go").value), chartgen.model("depths")];
  if (!(depth >= range.bounds[0] && depth <= range.bounds[1])) throw new Error("That depth is not in the log.");
  const half = (range.start - range.end) / 2;
  if (depth < range.end || depth > range.start) chartgen.show(depth - half, depth + half);
  chartgen.tap(depth);
}

function start() {
  const tracks = byId("tracks");
  chartgen.model("chosen").setv({ line_color: "#14406b", line_dash: "dashed", line_width: 1.5 });
  tracks.addEventListener("pointerdown", grab, true);
  on("tracks", "pointermove", drag);
  on("tracks", "pointerup", drop);
  on("tracks", "dblclick", (event) => event.target.closest(".plot") && act("split", { at: pointer(event).depth }));
  on("tabs", "click", ({ target }) => target.dataset.view && (byId("bench").dataset.view = target.dataset.view));
  for (const action of ["undo", "redo", "refit"]) on(action, "click", () => act(action));
  on("save", "click", save);
  on("go", "change", goTo);
  for (const end of ["top", "bottom"]) on(end, "change", () => act("move", { at: bed[end], to: byId(end).value }));
  on("split", "click", () => act("split", { at: byId("go").value }));
  on("merge-up", "click", () => act("merge", { at: bed.top }));
  on("merge-down", "click", () => act("merge", { at: bed.bottom }));
  on("free", "click", () => act("free", { at: chosen }));
  on("hold", "submit", ({ target }) => act("hold", { at: chosen, values: Object.fromEntries(new FormData(target)) }));
  on("exclude", "submit", ({ target }) => act("exclude", Object.fromEntries(new FormData(target))));
  on("settings", "submit", applySettings);
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    const isTyping = event.target.matches("input");
    const button = key === "s" ? "save" : key === "z" && !isTyping && (event.shiftKey ? "redo" : "undo");
    if (!button) return;
    event.preventDefault();
    byId(button).click();
  });
  addEventListener("beforeunload", (event) => well.unsaved && !bench.isReloading() && event.preventDefault());

  show();
  if (remembered?.title !== document.title) return;
  remembered.open.forEach((isOpen, n) => (all("details")[n].open = isOpen));
  chartgen.show(...remembered.ends);
  chartgen.tap(remembered.chosen);
}

document.addEventListener("chosen", telling((event) => choose(event.detail)));
document.addEventListener("tracks", start);
