// Fills the figures of the Charts view: the chart, and the map of the misfit.
import { byId } from "./requests.js";

const LABEL_GAP = 13; // pixels
const LETTER_WIDTH = 7; // pixels
const AXIS_ROOM = 70; // pixels of a figure's width or height that lie outside its frame
const SHORT = 300; // pixels, under which a chart has room only for the symbol of its upright axis
const LABEL_PLACES = [0.96, 0.88, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.04];
const model = (name) => Bokeh.documents[0].get_model_by_name(name);
const height = () => byId("chart").querySelector(".plot").clientHeight;
const numbers = (values) => values.map((value) => value ?? Number.NaN);

// Each name goes where its curve is in the frame and clear of the names before it.
function labels({ x, curves, axes: [[, left, right], [, low, high]] }) {
  const [wide, tall] = [byId("chart").querySelector(".plot").clientWidth - AXIS_ROOM, height() - AXIS_ROOM];
  const across = (at) => (Math.log(at / left) / Math.log(right / left)) * wide;
  const pixels = (y) => (Math.log(y / low) / Math.log(high / low)) * tall;
  const found = { x: [], y: [], text: [] };
  const overlaps = (name, at, y, k) =>
    Math.abs(across(found.x[k]) - across(at)) < ((name.length + found.text[k].length + 1) * LETTER_WIDTH) / 2 &&
    Math.abs(pixels(found.y[k]) - pixels(y)) < LABEL_GAP;
  const isClear = (name, n, y) =>
    pixels(y) > LABEL_GAP &&
    pixels(y) < tall - LABEL_GAP &&
    curves.every(([, other]) => other[n] === y || Math.abs(pixels(other[n]) - pixels(y)) > LABEL_GAP / 3) &&
    !found.text.some((_, k) => overlaps(name, x[n], y, k));
  for (const [name, ys] of curves) {
    const n = LABEL_PLACES.map((place) => Math.round(place * (x.length - 1))).find((at) => isClear(String(name), at, ys[at]));
    found.x.push(x[n] ?? Number.NaN);
    found.y.push(ys[n] ?? Number.NaN);
    found.text.push(String(name));
  }
  return found;
}

export function drawChart(chart) {
  const { x, curves, axes, guides, marks } = chart;
  const [own, ...ofOtherKind] = chart.own.map(numbers);
  for (const [n, [range, axis]] of [["spacings", "across"], ["ratios", "up"]].entries()) {
    const [title, start, end] = axes[n];
    model(range).setv({ start, end });
    model(axis).axis_label = n && height() < SHORT ? title.split(", ").at(-1) : title;
  }
  model("palette").data = { xs: curves.map(() => x), ys: curves.map(([, y]) => numbers(y)), ...labels(chart) };
  model("bed").data = { xs: [x], ys: [own], width: [2.5] };
  model("other-kind").data = { xs: ofOtherKind.map(() => x), ys: ofOtherKind };
  model("guides").data = { xs: guides.map(([xs]) => xs), ys: guides.map(([, ys]) => ys) };
  model("marks").data = { ...marks, x: numbers(marks.x), measured: numbers(marks.measured), modelled: numbers(marks.modelled) };
}

export function drawMap({ map: { rt, di, misfit }, solutions }) {
  const [across, up] = [rt, di].map((values) => Math.sqrt(values[1] / values[0]));
  const cells = (of) => di.flatMap((y, row) => rt.map((x, n) => of(x, y, misfit[row][n])));
  model("map-rt").setv({ start: rt[0], end: rt.at(-1) });
  model("cells").data = {
    left: cells((x) => x / across),
    right: cells((x) => x * across),
    bottom: cells((_, y) => y / up),
    top: cells((_, y) => y * up),
    misfit: cells((_x, _y, value) => value ?? 1),
  };
  model("solutions").data = { x: solutions.map((one) => one.rt), y: solutions.map((one) => Number(one.controls.di_d0)) };
}
