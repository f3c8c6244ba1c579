// Asks for the slow work that comes first, like a well's first fit. The page is then drawn anew.
import * as bench from "./requests.js";

const [why, again] = ["why", "again"].map(bench.byId);
const WAITING = why.textContent;

async function prepare() {
  again.hidden = true;
  why.textContent = WAITING;
  try {
    await bench.work("prepare", {});
  } catch (error) {
    why.textContent = error.message;
  }
  again.hidden = bench.isReloading();
}
bench.on("again", "click", prepare);
prepare();
