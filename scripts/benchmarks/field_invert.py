"""`invert` on the real BKZ wells, against induction logs that no fit reads."""

import os
import re
import runpy
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import report
from chartgen import invert_archive

FIELD = Path(os.environ.get("CHARTGEN_FIELD") or Path(__file__).parents[3] / "shared" / "field")
WITH_BEDS = {"beds": "auto", "fit_rm": True, "fit_shifts": True}
JUNK_GUARD = "400.las"


def scored(
    scorer: dict[str, Any], wells: list[Path], **options: Any
) -> dict[str, dict[str, float]]:
    """The figures of each well, and the gain of its guard if that was fitted."""
    read, found = scorer["read"], {}
    with tempfile.TemporaryDirectory() as folder:
        invert_archive(wells, folder, hole="216mm", **options)
        for well in wells:
            result = read(Path(folder, well.name))
            found[well.name] = scorer["score"](
                read(well), read(FIELD / "induction" / well.name), result
            )
            if "LLD_GAIN" in result.params:
                found[well.name]["gain"] = result.params["LLD_GAIN"].value
    return found


def mean(found: dict[str, dict[str, float]], figure: str, without: str = "") -> float:
    return float(np.mean([figures[figure] for name, figures in found.items() if name != without]))


def best_raw_curve(scorer: dict[str, Any], path: Path) -> float:
    well, induction = (scorer["read"](p) for p in (path, FIELD / "induction" / path.name))
    measured = scorer["resampled"](induction, "RT", well.index)
    rows = scorer["scored_depths"](well, measured)
    sondes = [curve for curve in well.curves if re.fullmatch(r"O?(KS|GZ)\w?|PZ", curve.mnemonic)]
    seen = [scorer["as_induction_sees"](well.index, curve.data)[rows] for curve in sondes]
    return max(np.corrcoef(np.log([curve, measured[rows]]))[0, 1] for curve in seen)


def main() -> None:
    if not (FIELD / "score.py").exists():
        print("  Skipped: the wells are not here. CHARTGEN_FIELD names their folder.")
        return
    scorer = runpy.run_path(str(FIELD / "score.py"))
    wells = sorted((FIELD / "wells").glob("*.las"))
    raw = [best_raw_curve(scorer, well) for well in wells]
    report("the best raw curve of each well: correlation", np.mean(raw))

    bedded = scored(scorer, wells, **WITH_BEDS)
    report("with beds: correlation", mean(bedded, "correlation"), least=0.89)
    report("    distance", mean(bedded, "distance"), most=0.16)
    report("    gross, %", 100 * mean(bedded, "gross"), most=2)
    report("    inside, %", 100 * mean(bedded, "inside"), least=90)
    report("    width", mean(bedded, "width"), most=1.6)
    report("    misfit, %", mean(bedded, "misfit"), most=4)
    wins = [one["correlation"] > best for one, best in zip(bedded.values(), raw, strict=True)]
    report(f"    wells of {len(wells)} in which it beats the best raw curve", sum(wins))

    found = scored(scorer, wells)
    report("depth by depth: correlation", mean(found, "correlation"), least=0.7)
    report("    distance", mean(found, "distance"))
    report("    gross, %", 100 * mean(found, "gross"), most=6)
    report("    inside, %", 100 * mean(found, "inside"), least=85)
    report("    width", mean(found, "width"), most=3)

    sound = [well for well in wells if well.name != JUNK_GUARD]
    found = scored(scorer, sound, curves={"LLD": "BK3"}, **WITH_BEDS)
    without = mean(bedded, "correlation", JUNK_GUARD)
    report("with LLD as BK3: correlation", mean(found, "correlation"), least=round(without, 4))
    report("    misfit, %", mean(found, "misfit"), most=6)
    gains = [figures["gain"] for figures in found.values()]
    for name, value in zip(
        ("least", "median", "greatest"), np.percentile(gains, [0, 50, 100]), strict=True
    ):
        report(f"    the guard's {name} gain", value)
