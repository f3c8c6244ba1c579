"""Real scans, against their archive's own digital logs. They are not in the repository."""

import os
import runpy
import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import report
from chartgen import digitize
from chartgen.scans import scan_file

SCANS = Path(os.environ.get("CHARTGEN_SCANS") or Path(__file__).parents[3] / "shared" / "scans")
"""Has score.py, and scan files. Beside each one's image is the archive's LAS file of that name."""
_OUR_SCAN_FILES = Path(__file__).with_name("scan_files")
"""For the images that come with none. Each curve's one point is the archive's value there."""
NEAR, FAR, NEAR_ON_INDUCTION = 92, 2.5, 98
"""Targets, in % of the depths."""
_WITH_NO_TARGET = "RHOB", "DPHI", "DRHO", "DT", "SPHI"
"""The targets are for SP, gamma ray, caliper and resistivity curves."""


def main() -> None:
    if not (SCANS / "score.py").exists():
        print("  Skipped: the scans are not here. CHARTGEN_SCANS names their folder.")
        return
    score = runpy.run_path(str(SCANS / "score.py"))["score"]
    for path in [*sorted(SCANS.glob("*.toml")), *sorted(_OUR_SCAN_FILES.glob("*.toml"))]:
        image = SCANS / scan_file.read(path).image.name
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, image.name).symlink_to(image.resolve())
            traced = Path(folder, "traced.las")
            digitize(shutil.copy(path, folder), out=traced)
            scores = score(path, traced, image.with_suffix(".las"))
        least = NEAR_ON_INDUCTION if path.stem == "induction" else NEAR
        for name, (near, far) in scores.items():
            if name in _WITH_NO_TARGET:
                report(f"{path.stem}, {name}: near, %", 100 * near)
                report("    far off, %", 100 * far)
                continue
            report(f"{path.stem}, {name}: near, %", 100 * near, least=least)
            report("    far off, %", 100 * far, most=FAR)
