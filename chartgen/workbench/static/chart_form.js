// The controls of the Charts view: what they say, and how a slider and its box follow each other.
import { byId } from "./requests.js";

const METRES_PER = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };
const UNIT_OF = { hole: "hole_unit", thickness: "depth_unit" };
const OF_ONE_TOOL = ["apparent", "thin"];
const AT_THE_END = 0.004; // of a slider, which moves by the logarithm
export const form = byId("sliders");
const all = (selector) => [...form.querySelectorAll(selector)];
const spelt = (value) => (value == null ? "" : String(Number(value.toPrecision(3))));

export function typed() {
  const readings = all("[data-reading]").map((box) => [box.dataset.reading, box.value]);
  return { ...Object.fromEntries(new FormData(form)), readings: Object.fromEntries(readings) };
}

export function fill({ readings, ...controls }) {
  for (const [name, value] of Object.entries(controls)) form.elements[name].value = value;
  if (readings) for (const box of all("[data-reading]")) box.value = readings[box.dataset.reading] ?? "";
}

export function followSlider(slider) {
  const name = slider.dataset.slides;
  const unit = form.elements[UNIT_OF[name]]?.value;
  const value = spelt(10 ** slider.value / (METRES_PER[unit] ?? 1));
  const isThick = name === "thickness" && slider.max - slider.value < AT_THE_END;
  form.elements[name].value = isThick ? "thick" : [value, unit].filter(Boolean).join(" ");
}

// With no chart, as when a value is refused, there are no modelled readings either.
export function showValues(chart) {
  const { family, sonde, rs_rm, thickness, depth_unit } = form.elements;
  sonde.closest("label").hidden = !OF_ONE_TOOL.includes(family.value);
  thickness.closest(".slider").firstElementChild.textContent = `Thickness, ${depth_unit.value}`;
  for (const cell of all("[data-modelled]")) cell.textContent = spelt(chart?.modelled[cell.dataset.modelled]);
  if (!chart) return;
  rs_rm.closest(".slider").classList.toggle("idle", !chart.sliders.thickness && family.value !== "thin");
  for (const slider of all("[data-slides]").filter((one) => !one.matches(":active"))) {
    const value = chart.sliders[slider.dataset.slides];
    const place = value ? Math.log10(value) : slider.max;
    if (slider !== document.activeElement || Math.abs(place - slider.value) > 2 * slider.step) slider.value = place;
  }
}
