// The forms beside the paper. The server makes them anew, and what is being typed is kept.
import { byId } from "./requests.js";

export const editor = byId("editor");
const OF_THE_PAGE = ["open", "aria-invalid", "aria-current"]; // attributes that the server knows nothing of

const heldBy = (box) =>
  box.options ? ([...box.options].find((option) => option.defaultSelected) ?? box.options[0]).value : box.defaultValue;
export const boxesOf = (within) => [...within.querySelectorAll("form :is(input, select)")];
export const isTyped = (box) => box.value !== heldBy(box);
export const valuesOf = (boxes) => Object.fromEntries(boxes.map((box) => [box.name, box.value]));

export function put(box, text = heldBy(box)) {
  if (box.value !== text) box.value = text;
  box.classList.toggle("typed", isTyped(box));
  box.removeAttribute("aria-invalid");
}

// Changes a node into another in place, so that it keeps the focus and is still there for a click.
function patch(old, fresh) {
  if (old.nodeName !== fresh.nodeName || old.dataset?.key !== fresh.dataset?.key) return old.replaceWith(fresh);
  if (!old.attributes) return old.data === fresh.data || old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !OF_THE_PAGE.includes(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  return patchChildren(old, fresh);
}

function patchChildren(old, fresh) {
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  for (const [n, child] of freshes.entries()) olds[n] ? patch(olds[n], child) : old.append(child);
  for (const child of olds.slice(freshes.length)) child.remove();
}

// `applied` maps fields to the text that was sent. One that has been typed in since keeps its text.
export function showParts(parts, applied = new Map()) {
  const isKept = (box) => (applied.has(box) ? applied.get(box) !== box.value : isTyped(box));
  const kept = new Map(boxesOf(editor).filter(isKept).map((box) => [box, box.value]));
  for (const [name, html] of Object.entries(parts)) {
    patchChildren(byId(name), Object.assign(document.createElement("template"), { innerHTML: html }).content);
  }
  for (const box of boxesOf(editor)) {
    const isRefused = kept.has(box) && box.hasAttribute("aria-invalid");
    put(box, kept.get(box));
    if (isRefused && isTyped(box)) box.setAttribute("aria-invalid", "true");
  }
}

export function showTab(name) {
  for (const tab of byId("panels").children) {
    tab.setAttribute("aria-selected", tab.dataset.opens === name);
    byId(tab.dataset.opens).hidden = tab.dataset.opens !== name;
  }
}

// Reddens the field that a refusal names, or else all that were typed, and brings them into sight.
export function blame(form, message) {
  const named = boxesOf(form).filter((box) => message.toLowerCase().startsWith(`${box.previousSibling.textContent.toLowerCase()}:`));
  for (const box of named.length ? named : boxesOf(form).filter(isTyped)) box.setAttribute("aria-invalid", "true");
  showTab(form.closest("section").id);
}

editor.addEventListener("input", ({ target }) => target.form && put(target, target.value));
editor.addEventListener("keydown", ({ key, target }) => key === "Escape" && target.form && target.name && put(target));
