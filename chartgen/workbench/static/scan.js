// The Scan view: the user's edits go to the server one after another, and its answers are shown.
import { address, beforeLeaving, byId, element, isReloading, on, telling, work } from "./requests.js";
import { draw, scene } from "./scan_drawing.js";
import { blame, boxesOf, editor, isTyped, put, showParts, showTab, valuesOf } from "./scan_forms.js";
import { isHit, listen } from "./scan_pointer.js";
import { canvas, moveTo, pan, redraw, setImage, showBox, showWholeWidth, view } from "./scan_sheet.js";

const CORNERS = { track: 4, line: 2 };
const MOVING = "Drag to move. Ctrl‑scroll zooms.";
const bench = byId("bench");
const memory = `scan ${location.search}`;
let trackOfLine = null;
let queue = Promise.resolve();

const inTurn = (task) => (queue = queue.catch(() => {}).then(task));
const draftForm = () => byId(`new-${bench.dataset.draft}`);
const curveFold = (index) => editor.querySelector(`[data-curve="${index}"]`);

function hint() {
  const { tracks, curves } = scene.scan;
  const { draft } = bench.dataset;
  if (draft === "track") return `Click where two depth lines cross the track's edges. ${MOVING}`;
  if (draft) return `Click where a depth line crosses the edges of track ${trackOfLine + 1}. ${MOVING}`;
  if (!tracks.length) return `Add a track. ${MOVING}`;
  if (!curves.length) return `Add the other tracks, and then the curves. ${MOVING}`;
  if (scene.chosen === null) return `Choose a curve to correct it. ${MOVING}`;
  return `Click where ${curves[scene.chosen].name} should pass, or on a point to remove it. ${MOVING}`;
}

function refresh() {
  byId("hint").textContent = hint();
  const left = CORNERS[bench.dataset.draft] - scene.corners.length;
  const words = left ? `Click ${left} more corner${left > 1 ? "s" : ""}` : "Click a corner to take it back";
  if (draftForm()) draftForm().querySelector("p").textContent = `${words}. Type depths like 2000ft or 610m.`;
  for (const row of editor.querySelectorAll("[data-doubt]")) {
    row.setAttribute("aria-current", scene.scan.doubts[row.dataset.doubt] === scene.looked);
  }
  redraw();
}

function show(scan, applied) {
  scene.scan = scan;
  setImage(scan.image, draw);
  if (scan.parts) showParts(scan.parts, applied);
  if (!scan.curves[scene.chosen]) scene.chosen = null;
  for (const name of ["undo", "redo"]) byId(name).disabled = !scan[name];
  const count = scan.doubts.length;
  const isTraced = scan.curves.length > 0 && !scan.fault;
  byId("next").disabled = !count;
  byId("open-well").disabled = !isTraced;
  const states = [isTraced && `${count || "No"} doubt${count === 1 ? "" : "s"}`, scan.unsaved && "unsaved"];
  byId("status").textContent = states.filter(Boolean).join(" · ");
  Object.assign(byId("fault"), { textContent: `Nothing is traced: ${scan.fault}`, hidden: !scan.fault });
  Object.assign(byId("remarks"), { textContent: scan.remarks.join("\n"), hidden: !scan.remarks.length });
  const link = (name) => element("a", name, { href: address(`/results/${encodeURIComponent(name)}`), target: "_blank" });
  byId("files").replaceChildren(element("span", `Saved in ${scan.folder}:`), ...scan.files.map(link));
  byId("files").hidden = !scan.files.length;
  refresh();
}

async function request(name, asked = {}, applied = undefined) {
  try {
    const answer = await work(name, { ...asked, version: scene.scan.version });
    if (answer) show(answer, answer.refused ? undefined : applied);
    if (answer?.refused) throw new Error(answer.refused);
    if (["save", "load"].includes(name)) byId("on-disk").hidden = true;
    return answer;
  } catch (error) {
    if (error.status !== 409) throw error;
    byId("on-disk").firstChild.textContent = `${error.message}. If you load it, Undo brings back what is here.`;
    byId("on-disk").hidden = false;
    return null;
  }
}

const edit = (action, asked) => inTurn(() => request("edit", { action, ...asked }));

function choose(index) {
  scene.chosen = index;
  if (curveFold(index)) curveFold(index).open = true;
  refresh();
}

function startDraft(noun) {
  for (const box of draftForm() ? boxesOf(draftForm()) : []) put(box);
  scene.corners = [];
  if (noun) bench.dataset.draft = noun;
  else delete bench.dataset.draft;
  refresh();
}

// A form of a table that is there sends what was typed in it, and that of a new one all its fields.
async function apply(form) {
  const { action, key } = form.dataset;
  const [typed, isDraft] = [boxesOf(form).filter(isTyped), form === draftForm()];
  if (!typed.length && !(isDraft && scene.corners.length)) return;
  const boxes = action === "type" ? typed : boxesOf(form);
  const asked = { action, key: JSON.parse(key), values: valuesOf(boxes), corners: scene.corners, track: trackOfLine };
  try {
    if (!(await request("edit", asked, new Map(boxes.map((box) => [box, box.value]))))) return;
  } catch (error) {
    blame(form, error.message);
    throw error;
  }
  if (isDraft) startDraft(null);
  if (action === "add_curve") choose(scene.scan.curves.length - 1);
}

async function applyAll() {
  for (const form of editor.querySelectorAll("form")) await apply(form);
}

const afterTyping = (name, asked) => () => inTurn(() => applyAll().then(() => request(name, asked)));

function markCorner(place) {
  const hit = scene.corners.findIndex((corner) => isHit(corner, place));
  const wanted = CORNERS[bench.dataset.draft];
  if (hit >= 0) scene.corners.splice(hit, 1);
  else if (scene.corners.length < wanted) scene.corners.push(place);
  refresh();
  if (scene.corners.length < wanted) return null;
  const empty = boxesOf(draftForm()).find((box) => !box.value);
  showTab("paper");
  return empty ? empty.focus() : inTurn(() => draftForm() && apply(draftForm()));
}

function chosenCurve() {
  if (scene.chosen !== null) return scene.chosen;
  showTab(scene.scan.tracks.length ? "curves" : "paper");
  throw new Error(scene.scan.curves.length ? "First choose the curve to correct." : hint());
}

function click(place) {
  if (bench.dataset.draft) return markCorner(place);
  const curve = chosenCurve();
  const scale = curveFold(curve).querySelector(".reading select").value;
  const points = () => scene.scan.curves[curve].points;
  // The point is sought among those that the user saw, so that a double click does not undo itself.
  const hit = points().find((point) => isHit(point.place, place));
  return inTurn(async () => {
    const index = points().findIndex((point) => point.words === hit?.words);
    if (hit) return index >= 0 && request("edit", { action: "remove", key: ["curve", curve, "points", index] });
    const answer = await request("edit", { action: "add_point", curve, place, scale: scale ? Number(scale) : null });
    if (answer) byId("hint").textContent = points().at(-1).words;
    return answer;
  });
}

function lookAt(stretch) {
  scene.looked = stretch;
  showBox(stretch.box);
  choose(stretch.curve ?? scene.chosen);
  editor.querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
  if (stretch.why) byId("hint").textContent = `${scene.scan.curves[stretch.curve]?.name ?? "Paper"}: ${stretch.why}`;
  canvas.focus();
}

// It goes on from the last one, even if an edit has settled that, and from the end back to the start.
function nextDoubt(by = 1) {
  const order = (one, other) => by * (one.top - other.top || (one.curve ?? -1) - (other.curve ?? -1));
  const doubts = scene.scan.doubts.toSorted(order);
  const next = doubts.find((doubt) => !scene.looked || order(doubt, scene.looked) > 0) ?? doubts[0];
  if (next) lookAt(next);
}

function showTrack(index) {
  const [left, right] = scene.scan.tracks[index].corners;
  showBox([...left.place, right.place[0], scene.scan.image.height]);
}

function addLine(index) {
  trackOfLine = index;
  startDraft("line");
}

// By the name of a button's data attribute, whose value is JSON.
const BUTTONS = {
  removes: (key) => edit("remove", { key }),
  addsLine: addLine,
  showsTrack: showTrack,
  doubt: (index) => lookAt(scene.scan.doubts[index]),
  showsOffer: (index) => lookAt(scene.scan.offers[index]),
  corrects: (offer) => {
    lookAt(scene.scan.offers[offer]);
    return inTurn(() => request("correct", { offer }));
  },
};
on("editor", "click", ({ target }) => {
  const { id, dataset } = target.closest("button") ?? { dataset: {} };
  if (dataset.opens) return showTab(dataset.opens);
  if (id === "add-track" || "cancels" in dataset) return startDraft(id && "track");
  if (id === "check") return afterTyping("check")();
  const name = Object.keys(BUTTONS).find((one) => one in dataset);
  return name && BUTTONS[name](JSON.parse(dataset[name]));
});
on("editor", "submit", ({ target }) => inTurn(() => apply(target)));
on("editor", "change", ({ target: { form } }) => form?.dataset.action === "type" && inTurn(() => apply(form)));
editor.addEventListener("toggle", () => {
  const open = editor.querySelector("details[open]");
  const chosen = open ? Number(open.dataset.curve) : null;
  if (chosen !== scene.chosen) choose(chosen);
}, true);

const step = (name) => () => inTurn(() => request(name));
// While corners are being marked, it is they that are taken back.
const undo = () => (scene.corners.pop() ? refresh() : step("undo")());
on("undo", "click", undo);
on("redo", "click", step("redo"));
on("load", "click", step("load"));
on("next", "click", (event) => nextDoubt(event.shiftKey ? -1 : 1));
on("save", "click", afterTyping("save"));
on("overwrite", "click", afterTyping("save", { overwrites: true }));
on("open-well", "click", afterTyping("open_well"));
addEventListener("keydown", telling((event) => {
  const [key, isTyping] = [event.key.toLowerCase(), event.target.matches("input, select")];
  if (!(event.ctrlKey || event.metaKey)) return key === "n" && !isTyping && nextDoubt(event.shiftKey ? -1 : 1);
  const isTextsOwn = isTyping && event.target.form && isTyped(event.target);
  const action = { s: afterTyping("save"), z: !isTextsOwn && (event.shiftKey ? step("redo") : undo) }[key];
  if (!action) return null;
  event.preventDefault();
  return action();
}));
listen({
  click,
  moveCorner: (corner) => edit("move_corner", corner),
  leaveOut: (places) => edit("drag_blank", { curve: chosenCurve(), places }),
});
beforeLeaving(() => inTurn(applyAll));

// A reload keeps the place on the paper, the corners that are being marked, and what is typed.
const nameOf = (box) => `${box.form.dataset.key} ${box.name}`;
addEventListener("pagehide", () => {
  const typed = Object.fromEntries(boxesOf(editor).filter(isTyped).map((box) => [nameOf(box), box.value]));
  const { chosen, corners } = scene;
  const tab = editor.querySelector("section:not([hidden])").id;
  sessionStorage.setItem(memory, JSON.stringify({ view, chosen, corners, tab, typed, trackOfLine, draft: bench.dataset.draft }));
});
addEventListener("pageshow", ({ persisted }) => persisted && isReloading() && location.reload());

function resume(left) {
  trackOfLine = left.trackOfLine;
  startDraft(left.draft);
  scene.corners = left.corners;
  for (const box of boxesOf(editor)) put(box, left.typed[nameOf(box)]);
  Object.assign(view, left.view);
  showTab(left.tab);
  choose(scene.scan.curves[left.chosen] ? left.chosen : null);
}

function begin() {
  const { tracks, curves } = scene.scan;
  showTab(curves.length ? "curves" : "paper");
  showWholeWidth();
  moveTo(0, 0);
  if (tracks.length) showTrack(0);
  else startDraft("track");
  if (curves.length) choose(0);
}

show(JSON.parse(byId("scan").textContent));
const left = JSON.parse(sessionStorage.getItem(memory));
if (left) resume(left);
else begin();
new ResizeObserver(() => pan(0, 0)).observe(canvas);
canvas.focus();
