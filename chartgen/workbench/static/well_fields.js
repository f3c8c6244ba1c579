// The editor's fields. Each knows what the well holds, so that what is typed over it is never lost.
import { byId } from "./requests.js";

const held = new WeakMap();
const editor = byId("editor");

export const boxesOf = (form) => [...byId(form).querySelectorAll("input[name], select")];
export const isTyped = (box) => box.value !== (held.get(box) ?? "");
export const typedIn = (form) => boxesOf(form).filter(isTyped);
export const valuesOf = (boxes) => Object.fromEntries(boxes.map((box) => [box.name, box.value]));

function mark(box) {
  box.classList.toggle("typed", isTyped(box));
  box.removeAttribute("aria-invalid");
}

export function put(box, text) {
  box.value = text;
  mark(box);
}

// What the well holds. A field that has been typed in keeps its text.
export function fill(form, values) {
  for (const box of boxesOf(form)) {
    const [text, keeps] = [String(values[box.name] ?? ""), isTyped(box)];
    if (box.options && ![...box.options].some((option) => option.value === text)) box.add(new Option(text, text));
    held.set(box, text);
    box.classList.toggle("stated", Boolean(text));
    if (!keeps || !isTyped(box)) put(box, text);
  }
}

export const revert = (box) => put(box, held.get(box) ?? "");

// Runs the edit that applies these fields. What is typed meanwhile stays, and so does what is refused.
// What is cancelled goes, or the next Save would apply it unasked.
export async function applying(boxes, edit) {
  const sent = boxes.map((box) => box.value);
  const clear = () => boxes.filter((box, n) => box.value === sent[n]).forEach(revert);
  try {
    await edit();
  } catch (error) {
    const isNamed = (box) => error.message.startsWith(`${box.closest(".field")?.dataset.label}:`);
    const blamed = boxes.some(isNamed) ? boxes.filter(isNamed) : boxes.filter(isTyped);
    if (error.isCancelled) clear();
    else for (const box of blamed) box.setAttribute("aria-invalid", "true");
    throw error;
  }
  clear();
}

editor.addEventListener("input", ({ target }) => target.name && mark(target));
byId("settings").addEventListener("focusin", ({ target }) => {
  const field = target.closest(".field");
  if (field) byId("help").textContent = field.title;
});
editor.addEventListener("keydown", ({ key, target }) => key === "Escape" && target.name && revert(target));
