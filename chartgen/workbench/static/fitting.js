// Asks for a well's first fit. The page is then drawn anew, with the well.
import * as bench from "./requests.js";

const fitTheWell = bench.telling(async () => {
  bench.byId("again").hidden = true;
  try {
    await bench.work("well", { action: "refit", version: -1 });
  } finally {
    bench.byId("again").hidden = bench.isReloading();
  }
});
bench.on("again", "click", fitTheWell);
fitTheWell();
