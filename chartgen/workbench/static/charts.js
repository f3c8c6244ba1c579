// The master curves. They follow the sliders, with at most one request under way.
import * as bench from "./requests.js";

const { byId, element, on, telling } = bench;
const LABEL_GAP = 13; // pixels
const LABEL_PLACES = [0.96, 0.88, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.04];
const form = byId("sliders");
const all = (selector) => [...form.querySelectorAll(selector)];
const model = (name) => Bokeh.documents[0].get_model_by_name(name);
const spelt = (value) => (value == null ? "" : String(Number(value.toPrecision(3))));
const numbers = (values) => values.map((value) => value ?? NaN);
let [isAsking, isStale, hasFailed, shown] = [false, false, false, null];

function asked() {
  const readings = all("[data-reading]").map((box) => [box.dataset.reading, box.value]);
  return { ...Object.fromEntries(new FormData(form)), readings: Object.fromEntries(readings) };
}

// Each name goes where its curve is in the frame and clear of the names before it.
function labels({ x, curves, axes: [, [, low, high]] }) {
  const height = byId("chart").querySelector(".plot").clientHeight;
  const pixels = (y) => (Math.log(y / low) / Math.log(high / low)) * height;
  const found = { x: [], y: [], text: [] };
  const isClear = (n, y) =>
    pixels(y) > LABEL_GAP &&
    pixels(y) < height - LABEL_GAP &&
    curves.every(([, other]) => other[n] === y || Math.abs(pixels(other[n]) - pixels(y)) > LABEL_GAP / 3) &&
    found.x.every((at, k) => at !== x[n] || Math.abs(pixels(found.y[k]) - pixels(y)) > LABEL_GAP);
  for (const [name, ys] of curves) {
    const n = LABEL_PLACES.map((place) => Math.round(place * (x.length - 1))).find((n) => isClear(n, ys[n]));
    found.x.push(x[n] ?? NaN);
    found.y.push(ys[n] ?? NaN);
    found.text.push(name);
  }
  return found;
}

function draw(chart) {
  const { x, curves, axes, bed } = (shown = chart);
  for (const [n, [range, axis]] of [["spacings", "across"], ["ratios", "up"]].entries()) {
    const [title, start, end] = axes[n];
    model(range).setv({ start, end });
    model(axis).axis_label = title;
  }
  model("palette").data = { xs: curves.map(() => x), ys: curves.map(([, y]) => numbers(y)), ...labels(chart) };
  model("bed").data = { xs: [x], ys: [numbers(chart.own)], width: [2.5] };
  model("marks").data = chart.marks;
  byId("chart-title").textContent = chart.title;
  byId("chart-note").textContent =
    `Red: this bed, if thick. Dots are measured (open for normals), and crosses are modelled. ${chart.note}`;
  for (const cell of all("[data-modelled]")) cell.textContent = spelt(chart.modelled[cell.dataset.modelled]);
  const misfit = chart.misfit == null ? "" : `, misfit ${(100 * chart.misfit).toFixed(1)}%`;
  byId("bed-values").textContent = `Rt ${spelt(bed[0])}, Ri ${spelt(bed[1])} ohm·m, di ${spelt(bed[2])} m${misfit}`;
  for (const slider of all("[data-slides]").filter((one) => one !== document.activeElement)) {
    const name = slider.dataset.slides;
    slider.value = Math.log10(name === "hole" ? 1000 * chart.hole : form[name].value);
  }
  bench.painted("chart");
}

async function follow() {
  isStale = true;
  if (isAsking) return;
  isAsking = true;
  while (isStale) {
    isStale = false;
    form.sonde.closest("label").hidden = form.family.value !== "apparent";
    try {
      draw(await bench.ask("drawn", asked()));
      if (hasFailed) bench.tell("");
      hasFailed = false;
    } catch (error) {
      hasFailed = true;
      bench.tell(error.message);
    }
  }
  isAsking = false;
}

export function set(controls, readings) {
  for (const [name, value] of Object.entries(controls)) form[name].value = value;
  if (readings) {
    for (const box of all("[data-reading]")) box.value = readings[box.dataset.reading] ?? "";
    byId("found").className = "unseen";
  }
  return follow();
}

function showMap({ rt, di, misfit }) {
  const [across, up] = [rt, di].map((values) => Math.sqrt(values[1] / values[0]));
  const cells = (of) => di.flatMap((y, row) => rt.map((x, n) => of(x, y, misfit[row][n])));
  model("map-rt").setv({ start: rt[0], end: rt.at(-1) });
  model("cells").data = {
    left: cells((x) => x / across),
    right: cells((x) => x * across),
    bottom: cells((_, y) => y / up),
    top: cells((_, y) => y * up),
    misfit: cells((x, y, value) => value ?? 1),
  };
}

async function fit() {
  const found = await bench.work("fitted", asked());
  if (!found) return;
  const { solutions, interval, flags, hole, rm } = found;
  const take = ({ rt, ri, di }) => {
    const [rt_rm, ri_rm, di_d0] = [rt / rm, ri / rm, di / hole].map((ratio) => Number(ratio.toPrecision(5)));
    return set({ rt_rm, ri_rm, di_d0, anisotropy: 1 });
  };
  const choices = solutions.map((one, n) => {
    const words = `${n ? "Or" : "Best"}: Rt ${spelt(one.rt)}, Ri ${spelt(one.ri)}, di ${spelt(one.di)} m`;
    return element("button", words, { type: "button", onclick: () => take(one) });
  });
  const remarks = [`Rt is from ${interval.map(spelt).join(" to ")} ohm·m (95%)`, ...flags].join("; ");
  const legend = "The map shows the misfit with the best Ri: the readings cannot tell its dark beds apart.";
  byId("solutions").replaceChildren(...choices, element("p", `${remarks}. ${legend}`));
  showMap(found.map);
  model("solutions").data = { x: solutions.map((one) => one.rt), y: solutions.map((one) => one.di / hole) };
  byId("found").className = "";
  byId("found").scrollIntoView({ block: "nearest" });
  await take(solutions[0]);
}

async function download(kind) {
  const href = URL.createObjectURL(await (await bench.send(kind, asked())).blob());
  element("a", "", { href, download: `chart.${kind}` }).click();
}

form.addEventListener("input", ({ target }) => {
  const name = target.dataset.slides;
  if (name) form[name].value = spelt(10 ** target.value) + (name === "hole" ? "mm" : "");
  if (target.dataset.reading) byId("found").className = "unseen";
  follow();
});
on("sliders", "submit", follow);
on("fit", "click", fit);
for (const kind of ["pdf", "csv"]) on(kind, "click", () => download(kind));
new ResizeObserver(() => shown && draw(shown)).observe(byId("chart"));

function start() {
  if (!window.Bokeh?.documents[0]?.is_idle) return setTimeout(start, 20);
  follow().then(() => (document.body.dataset.charts = "true"));
}
addEventListener("load", telling(start));
