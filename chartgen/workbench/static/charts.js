// The Charts view. It follows the sliders with at most one request under way, and keeps the work.
import { fill, followSlider, form, showValues, typed } from "./chart_form.js";
import { drawChart, drawMap } from "./chart_picture.js";
import * as bench from "./requests.js";

const { byId, element, on, telling } = bench;
const OF_FIT = ["readings", "hole", "mandrel", "rm", "anisotropy", "thickness", "rs_rm"];
const OF_SHOULDERS = ["thickness", "rs_rm"];
const MOST_KEPT = 20; // beds whose work is remembered
const AT_REST = 200; // milliseconds for which a slider has not moved
const STORE = `charts ${document.title} ${JSON.stringify(typed())}`;
const kept = JSON.parse(sessionStorage.getItem(STORE)) ?? { view: {}, beds: [] };
let ofWell = null; // the well's bed that was last brought here
let settling = null; // a timer, which runs while a slider moves
let movesCurves = false;
let found = null; // the last fit, with the inputs that it is for
let [shown, shownFit] = [null, null];
let [isAsking, isStale, hasFailed, isReady] = [false, false, false, false];

const fitInputs = (values = typed()) => JSON.stringify(OF_FIT.map((name) => values[name]));
const currentFit = () => (found?.inputs === fitInputs() ? found : null);
const source = () => JSON.stringify(ofWell);
const wellValues = (readings = ofWell.readings) => {
  const boxes = Object.keys(typed().readings).map((name) => [name, readings[name] ?? ""]);
  return { ...ofWell.controls, readings: Object.fromEntries(boxes) };
};

// The work on each bed of a well is kept apart. The choice of a chart is the same for all.
function keep() {
  const { family, sonde, ...values } = typed();
  kept.view = { family, sonde };
  const isUntouched = ofWell && !found && Object.entries(wellValues()).every(([name, value]) => JSON.stringify(value) === JSON.stringify(values[name]));
  kept.beds = kept.beds.filter((one) => one.source !== source()).slice(-MOST_KEPT);
  if (!isUntouched) kept.beds.push({ source: source(), values, found });
  sessionStorage.setItem(STORE, JSON.stringify(kept));
}

function recall() {
  const work = kept.beds.find((one) => one.source === source());
  found = work?.found ?? null;
  if (work) fill(work.values);
}

function showWell() {
  byId("chart-well").hidden = !ofWell;
  if (!ofWell) return;
  const { origin, logged, if_corrected, if_logged } = ofWell.well;
  const [isCorrected, isLogged] = [ofWell.readings, logged].map((one) => fitInputs(wellValues(one)) === fitInputs());
  const isOwn = isCorrected || isLogged;
  const isMoved = !isOwn || Object.entries(ofWell.controls).some(([name, value]) => form.elements[name].value !== value);
  byId("chart-origin").textContent = origin;
  byId("chart-caution").textContent = isOwn ? ((isCorrected ? if_corrected : if_logged) ?? "") : "The readings or their surroundings have been changed from the well's.";
  byId("chart-corrects").checked = isCorrected;
  byId("chart-corrects").closest("label").hidden = !isOwn || !if_corrected;
  byId("chart-back").hidden = !isMoved;
  byId("chart").classList.toggle("moved", isMoved);
  byId("chart").classList.toggle("corrected", isCorrected && Boolean(if_corrected));
}

function showFit() {
  const fit = currentFit();
  byId("found").className = fit ? "" : "unseen";
  if (fit === shownFit) return;
  shownFit = fit;
  const choice = ({ words, controls }) => element("button", words, { type: "button", onclick: () => change(controls) });
  const remark = (text) => element("p", text);
  byId("solutions").replaceChildren(...(fit ? [...fit.solutions.map(choice), ...fit.remarks.map(remark)] : []));
  if (fit) drawMap(fit);
}

function show(chart) {
  shown = chart;
  showValues(chart);
  byId("chart").classList.toggle("faded", !chart);
  byId("bed-values").textContent = chart?.summary ?? "";
  if (!chart) return;
  drawChart(chart);
  const [title, details] = chart.title.split(": ");
  byId("chart-title").replaceChildren(`${title}: `, element("span", details));
  byId("chart-note").textContent = chart.note;
  bench.painted("chart");
}

// A thin bed's readings take longer than the curves, which on most charts are a thick bed's anyway.
const curvesCanLead = () => settling && movesCurves && shown?.sliders.thickness && form.elements.family.value !== "thin";

async function leadWithCurves() {
  const { x, curves, own } = await bench.ask("drawn", { ...typed(), thickness: "" });
  drawChart({ ...shown, x, curves, own });
  bench.painted("chart");
}

// Values that come while a request is under way are not sent, but for the last of them.
async function follow() {
  if (!isReady) return;
  showFit();
  showWell();
  isStale = true;
  if (isAsking) return;
  isAsking = true;
  while (isStale) {
    isStale = false;
    try {
      if (curvesCanLead()) await leadWithCurves();
      show(await bench.ask("drawn", { ...typed(), is_sliding: Boolean(settling) }));
      if (hasFailed) bench.tell("");
      hasFailed = false;
    } catch (error) {
      if (isStale) continue;
      show(null);
      hasFailed = true;
      bench.tell(error.message);
    }
  }
  isAsking = false;
}

function change(values = {}) {
  fill(values);
  const drawn = follow();
  keep();
  return drawn;
}

// A bed of the well. Any work that was done on this very bed comes back with it.
export function set({ well, ...controls }, readings) {
  ofWell = { well, controls, readings };
  fill(wellValues());
  recall();
  return follow();
}

async function fit() {
  const asked = typed();
  const answer = await bench.work("fitted", asked);
  if (!answer) return;
  if (fitInputs(asked) !== fitInputs()) return bench.tell("The inputs changed during the fit. Fit again.", "warning");
  found = { ...answer, inputs: fitInputs(asked) };
  await change(found.solutions[0].controls);
}

async function download(kind) {
  const of_well = ofWell ? `${byId("chart-origin").textContent} ${byId("chart-caution").textContent}` : "";
  const response = await bench.send(kind, { ...typed(), has_fit: Boolean(currentFit()), of_well });
  const href = URL.createObjectURL(await response.blob());
  element("a", "", { href, download: `${document.title} chart.${kind}` }).click();
}

// Thin beds are only sketched while a slider moves.
function settle() {
  settling = null;
  if (shown?.is_sketch !== false || isAsking) follow();
}

form.addEventListener("input", ({ target }) => {
  clearTimeout(settling);
  settling = target.dataset.slides && setTimeout(settle, AT_REST);
  movesCurves = !OF_SHOULDERS.includes(target.dataset.slides);
  if (settling) followSlider(target);
  change();
});
on("sliders", "submit", () => change());
on("fit", "click", fit);
on("chart-back", "click", () => {
  found = null;
  return change(wellValues());
});
on("chart-corrects", "change", ({ target }) => change({ readings: target.checked ? ofWell.readings : ofWell.well.logged }));
for (const kind of ["pdf", "csv"]) on(kind, "click", () => download(kind));
new ResizeObserver(() => shown && show(shown)).observe(byId("chart"));

fill(kept.view);
recall();

function start() {
  if (!window.Bokeh?.documents[0]?.is_idle) return setTimeout(start, 20);
  isReady = true;
  follow().then(() => {
    document.body.dataset.charts = "true";
  });
}
addEventListener("load", telling(start));
