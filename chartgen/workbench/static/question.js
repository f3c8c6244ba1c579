// Sends what a log has to be told before it can be opened.
import { on, work } from "./requests.js";

on("question", "submit", ({ target }) => {
  const typed = Object.fromEntries(new FormData(target));
  const sondes = [...target.querySelectorAll("[data-curve]")].map((box) => [box.dataset.curve, box.value]);
  if (sondes.length) typed.curve = Object.fromEntries(sondes);
  return work("answer", typed);
});
