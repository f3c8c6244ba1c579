// Edits of the well. The server holds the well file, and answers each edit with what changed.
import * as charts from "./charts.js";
import * as bench from "./requests.js";
import { isDragging, showBoundaries, startDragging } from "./well_drag.js";
import * as fields from "./well_fields.js";
import * as panel from "./well_panel.js";

const { byId, on, telling } = bench;
const OF_BEDS = ["move", "split", "merge", "hold", "free", "refit"];
const DOING = { refit: "refitting…", settings: "applying…", save: "saving…", load: "loading…" };
const FORMS = ["hold", "ends", "exclude", "settings"];
const CHANGED_ON_DISK = 409;
const folds = [...document.querySelectorAll("#editor details")];
let well = JSON.parse(byId("well").textContent);
let [chosen, bed] = [null, null];
let lastMessage = null; // to be shown again once the page is drawn anew
let [queue, waiting, mustRedraw, isCancelled] = [Promise.resolve(), 0, false, false];

// Tasks go one after another, each to the well as the last one left it.
function inTurn(task) {
  waiting++;
  const done = queue.then(task);
  queue = done.catch(() => {}).then(() => --waiting || setTimeout(redrawIfDue));
  return done.catch((error) => {
    if (!error.isCancelled) throw error;
  });
}

function redrawIfDue() {
  if (!mustRedraw || waiting) return;
  if (isDragging()) return setTimeout(redrawIfDue, 100);
  const { hidden, textContent, className } = byId("message");
  lastMessage ??= hidden ? [""] : [textContent, className];
  bench.reload();
}

function stopIf(isStopped) {
  if (!isStopped) return;
  bench.tell("Cancelled.", "warning");
  throw Object.assign(new Error("Cancelled."), { isCancelled: true });
}

// The modelled curves come first. The rest takes longer, on a long well.
async function preview(asked) {
  const answer = await bench.work("preview", asked);
  stopIf(!answer);
  if (answer.changes) {
    chartgen.update(answer);
    showBoundaries({ boundaries: answer.boundaries });
    await bench.painted("modelled");
  }
  return answer;
}

async function answerTo(asked) {
  const early = OF_BEDS.includes(asked.action) && !mustRedraw ? await preview(asked) : { warnings: [] };
  try {
    stopIf(isCancelled);
    const answer = await bench.work("well", asked);
    stopIf(!answer);
    return { ...answer, warnings: [...early.warnings, ...answer.warnings] };
  } catch (error) {
    mustRedraw ||= Boolean(early.changes); // the tracks show what did not come about
    throw error;
  }
}

async function act(action, more = {}) {
  isCancelled = false;
  panel.showStatus(well, DOING[action]);
  try {
    well = await answerTo({ action, version: well.version, ...more });
  } finally {
    panel.showStatus(well);
  }
  mustRedraw ||= Boolean(well.redraw);
  if (!mustRedraw) chartgen.update(well);
  show();
  bench.painted("well");
  await showBed();
  if (well.refused) throw new Error(well.refused);
  bench.tell([well.remark, ...well.warnings].filter(Boolean).join("\n"), "warning");
  if (!mustRedraw) chartgen.showFacts(chosen);
}

const edit = (action, more = () => ({})) => inTurn(() => act(action, more()));

function show() {
  showBoundaries({ boundaries: well.boundaries, stated: well.stated });
  panel.showWell(well, telling((stretch) => edit("include", () => ({ stretch }))));
}

async function lookAtDisk() {
  panel.showChangedOnDisk(well.file, (await bench.ask("bed", { at: chosen })).changedOnDisk);
}

async function showBed() {
  bed = await bench.ask("bed", { at: chosen });
  mustRedraw ||= bed.version !== well.version; // another tab has changed the well
  panel.showBed(bed);
  panel.showChangedOnDisk(well.file, bed.changedOnDisk);
  if (!mustRedraw) telling(() => charts.set(bed.controls, bed.readings))();
}

// Each applies what has been typed in its form, if anything has.
const apply = {
  hold: () => submit("hold", () => act("hold", { at: chosen, values: fields.valuesOf(fields.boxesOf("hold")) })),
  exclude: () => fields.typedIn("exclude").some((box) => box.name !== "curve") && leaveOut(),
  settings: () => submit("settings", (boxes) => act("settings", { values: fields.valuesOf(boxes) })),
  async ends() {
    const before = bed;
    for (const box of fields.typedIn("ends")) {
      await fields.applying([box], () => act("move", { at: before[box.name], to: box.value }));
    }
  },
};

function leaveOut() {
  const boxes = fields.boxesOf("exclude");
  return fields.applying(boxes, () => act("exclude", fields.valuesOf(boxes)));
}

function submit(form, send) {
  const boxes = fields.typedIn(form);
  return boxes.length && fields.applying(boxes, () => send(boxes));
}

async function applyAll(forms = FORMS) {
  for (const form of forms) await apply[form]();
}

// What was typed for one bed goes to it before another is shown.
async function choose(depth) {
  const leaves = bed && !(bed.top <= depth && depth < bed.bottom);
  try {
    if (leaves) await applyAll(["hold", "ends"]);
  } catch (error) {
    chartgen.showFacts(chosen);
    error.message += ". Mend the marked field, or press Esc in it, to go to another bed.";
    throw error;
  }
  chosen = depth;
  chartgen.showFacts(chosen);
  if (document.activeElement !== byId("go")) byId("go").value = Number(depth.toFixed(2));
  await showBed();
}

async function save(overwrites = false) {
  try {
    await applyAll();
  } catch (error) {
    error.message = `Nothing was saved. ${error.message}`;
    showInvalid();
    throw error;
  }
  try {
    await act("save", { overwrites });
  } catch (error) {
    if (error.status !== CHANGED_ON_DISK) throw error;
    panel.showChangedOnDisk(well.file, true);
    bench.tell(`Nothing was saved: ${error.message}. Load it, or overwrite it.`, "warning");
  }
}

function showInvalid() {
  const box = document.querySelector("#editor [aria-invalid]");
  if (!box) return;
  panel.openPanel(box.closest("section").dataset.name);
  box.closest("details")?.setAttribute("open", "");
  box.focus();
}

function goTo() {
  const [depth, range] = [Number(byId("go").value.replace(",", ".")), chartgen.model("depths")];
  if (!(depth >= range.bounds[0] && depth <= range.bounds[1])) throw new Error("That depth is not in the log.");
  const half = (range.start - range.end) / 2;
  if (depth < range.end || depth > range.start) chartgen.show(depth - half, depth + half);
  chartgen.tap(depth);
}

// The view and all that is typed outlast a reload.
function remember() {
  const range = chartgen.model("depths");
  const view = {
    ends: [range.end, range.start],
    chosen,
    look: byId("bench").dataset.view,
    panel: byId("bench").dataset.panel,
    open: folds.map((fold) => fold.open),
    typed: FORMS.map((form) => [form, fields.valuesOf(fields.typedIn(form))]),
    message: lastMessage,
  };
  sessionStorage.setItem(`view of ${well.file}`, JSON.stringify(view));
}

function recall() {
  const view = JSON.parse(sessionStorage.getItem(`view of ${well.file}`));
  panel.openPanel(view?.panel ?? "bed");
  if (!view) return;
  byId("bench").dataset.view = view.look;
  folds.forEach((fold, n) => (fold.open = view.open[n]));
  chartgen.show(...view.ends);
  if (view.chosen !== null) chartgen.tap(view.chosen);
  if (view.message) bench.tell(...view.message);
  inTurn(() => {
    for (const [form, values] of view.typed) {
      for (const box of fields.boxesOf(form)) if (box.name in values) fields.put(box, values[box.name]);
    }
  });
}

function onKey(event) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  const isTyping = event.target.matches("input");
  const button = key === "s" ? "save" : key === "z" && !isTyping && (event.shiftKey ? "redo" : "undo");
  if (!button) return;
  event.preventDefault();
  byId(button).click();
}

function onLeaving(event) {
  const hasWork = well.unsaved || FORMS.some((form) => fields.typedIn(form).length);
  if (hasWork && !bench.isReloading()) event.preventDefault();
}

function start() {
  chartgen.model("chosen").setv({ line_color: "#555", line_dash: "dashed", line_width: 1.5 });
  startDragging({
    move: (at, to) => edit("move", () => ({ at, to })),
    split: (at) => edit("split", () => ({ at })),
  });
  on("tabs", "click", ({ target }) => target.dataset.view && (byId("bench").dataset.view = target.dataset.view));
  on("panels", "click", ({ target }) => target.dataset.opens && panel.openPanel(target.dataset.opens));
  for (const action of ["undo", "redo", "load"]) on(action, "click", () => edit(action));
  on("refit", "click", () => inTurn(() => applyAll().then(() => act("refit"))));
  on("save", "click", () => inTurn(save));
  on("overwrite", "click", () => inTurn(() => save(true)));
  on("cancel", "click", () => (isCancelled = true));
  on("go", "change", goTo);
  on("ends", "change", ({ target }) => target.name && inTurn(apply.ends));
  on("split", "click", () => edit("split", () => ({ at: byId("go").value })));
  on("merge-up", "click", () => edit("merge", () => ({ at: bed.top })));
  on("merge-down", "click", () => edit("merge", () => ({ at: bed.bottom })));
  on("free", "click", () => edit("free", () => ({ at: chosen })));
  for (const form of ["hold", "settings"]) on(form, "submit", () => inTurn(apply[form]));
  on("exclude", "submit", () => inTurn(leaveOut));
  for (const fold of folds) fold.addEventListener("toggle", () => fold.open && fold.scrollIntoView({ block: "nearest" }));
  bench.beforeLeaving(() => inTurn(() => applyAll()));
  addEventListener("keydown", onKey);
  addEventListener("beforeunload", onLeaving);
  addEventListener("pagehide", remember);
  addEventListener("focus", () => inTurn(lookAtDisk).catch(() => {}));
  addEventListener("resize", () => panel.showVerdict(well.verdict));
  show();
  recall();
}

document.addEventListener("chosen", telling((event) => inTurn(() => choose(event.detail))));
document.addEventListener("tracks", start);
