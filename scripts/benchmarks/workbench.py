"""The workbench in Chromium, from each action to the painted curves."""

import tempfile
from pathlib import Path
from typing import Any

import browser
import numpy as np

from benchmarks.interpret import fit_seconds
from benchmarks.measure import report, seconds
from benchmarks.models import BKZ, HOLE, RM, random_well
from benchmarks.wells import noisy_log
from chartgen import simulate

_TIMED = """
const [what, done] = [arguments[0], arguments[arguments.length - 1]];
const byId = (id) => document.getElementById(id);
const bedTop = document.querySelector("#ends [name=top]");
const type = (box, value, event) => {
  box.value = value;
  box.dispatchEvent(new Event(event, { bubbles: true }));
};
const start = performance.now();
document.addEventListener("painted", function once({ detail }) {
  if (detail !== what) return;
  document.removeEventListener("painted", once);
  const taken = (performance.now() - start) / 1000;
  setTimeout(() => done(taken), 1500);
});
"""
_REPEATS = 5


def timed_actions(driver: Any, log: Path, metres: float) -> dict[str, float]:
    def timed(what: str, action: str) -> float:
        return driver.execute_async_script(_TIMED + action, what)

    well_file = log.with_suffix(".toml")
    well_file.write_text(f'log = "{log.name}"\nhole = {HOLE}\nrm = {RM}\n')
    times: dict[str, list[float]] = {"slider": [], "edit": [], "refit": []}
    with browser.workbench(log.parent, well_file) as (address, _):
        browser.open_workbench(driver, address)
        for depth in np.linspace(0.2, 0.8, _REPEATS) * metres:
            timed("chart", f"chartgen.show({depth - 30}, {depth + 30}); chartgen.tap({depth})")
            moved = 'type(bedTop, +bedTop.value + 0.06, "change")'
            times["edit"].append(timed("modelled", moved))
            times["refit"].append(timed("modelled", 'byId("refit").click()'))
        timed("chart", 'document.querySelector("button[data-view=charts]").click()')
        for value in np.linspace(0.3, 1, _REPEATS):
            slid = f'type(document.querySelector("[data-slides=di_d0]"), {value}, "input")'
            times["slider"].append(timed("chart", slid))
        driver.get("about:blank")
    return {name: float(np.median(values)) for name, values in times.items()}


def main() -> None:
    beds, depth = random_well(300, 1), np.arange(0.05, 300, 0.1)
    simulation = seconds(lambda: simulate(beds, BKZ, depth))
    with tempfile.TemporaryDirectory() as folder, browser.chromium() as driver:
        log = noisy_log(folder, 300, BKZ, 1)
        fit = fit_seconds(log)
        short = timed_actions(driver, log, 300)
        for name, whole, most in (
            ("slider", simulation, 0.2),
            ("edit", simulation, 0.5),
            ("refit", fit, 0.2),
        ):
            of = "the fit" if name == "refit" else "a simulation"
            report(
                f"{name}, {1000 * short[name]:.0f} ms, over {of}", short[name] / whole, most=most
            )
        long = timed_actions(driver, noisy_log(folder, 3000, BKZ, 1), 3000)
        for name, taken in long.items():
            report(f"{name}: 3,000 m over 300 m", taken / short[name], most=2)
