// The start page: a file is chosen, or an example.
import { on, upload, work } from "./requests.js";

on("file", "change", async ({ target }) => {
  try {
    await upload(target.files[0]);
  } finally {
    target.value = ""; // so that a refused file can be chosen again, once it is put right
  }
});
on("offers", "click", ({ target }) => {
  const name = target.closest("[data-open]")?.dataset.open;
  return name && work("open", { name });
});
