"""The physics' check of a tracing: slips that are put into synthetic logs, and logs with none."""

import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen import interpret

from .drawn_scans import TOOLS
from .geology import Well, geological_well
from .measure import report

SURVEYS = {
    "two normals and a lateral": list(TOOLS.values()),
    "two normals": list(TOOLS.values())[:2],
}
KINDS = ("exchanged", "rescaled", "right")
_LENGTH = 100.0
_SEEDS = range(100, 112)
_PARTED = 0.3
"""The least root mean square of ln(SN/LN) over a stretch in which they are exchanged."""


class Slipped(NamedTuple):
    well: Well
    logs: dict[str, np.ndarray]
    curves: tuple[str, ...]
    wrong: np.ndarray
    """[depth]: where the readings are off by a tenth or more."""


def slipped(seed: int, sondes: list[str], kind: str) -> Slipped:
    """The slip is 3 to 20 m long. In every other well, an exchange runs between two crossings."""
    well, rng = geological_well(_LENGTH, seed), np.random.default_rng([seed, 6])
    logs = well.logs(sondes)
    del logs["GR"]
    right, parting = dict(logs), np.log(logs[sondes[0]] / logs[sondes[1]])
    crossings = np.flatnonzero(np.diff(np.sign(parting))) + 1
    for _ in range(1000):
        top = well.depth[0] + rng.uniform(5, _LENGTH - 25)
        ends = np.searchsorted(well.depth, [top, top + rng.uniform(3, 20)])
        if kind == "exchanged" and seed % 2:
            ends = crossings[abs(crossings - ends[:, None]).argmin(axis=1)]
        rows = slice(*ends)
        is_long = len(parting[rows]) * np.diff(well.depth)[0] >= 3
        if is_long and np.mean(parting[rows] ** 2) > _PARTED**2:
            break
    curves = {"exchanged": sondes[:2], "rescaled": [sondes[seed % len(sondes)]], "right": []}[kind]
    factor = rng.choice([10, 0.1]) if kind == "rescaled" else 1
    for name, source in zip(curves, curves[::-1], strict=True):
        logs[name] = right[name].copy()
        logs[name][rows] = factor * right[source][rows]
    wrong = np.any([abs(np.log(logs[name] / right[name])) > 0.1 for name in sondes], axis=0)
    return Slipped(well, logs, tuple(curves), wrong)


class Outcome(NamedTuple):
    is_told: bool
    """Whether most of the slip is."""
    spoilt: int
    """The depths that were right, and that a correction would put off by a tenth or more."""
    mended: int
    false: int
    """Corrections of other curves, or elsewhere."""


def outcome(folder: Path, case: Slipped) -> Outcome:
    well = case.well
    log = well.save(folder / "well.csv", case.logs)
    result = interpret(log, hole=well.hole, rm=well.stated_rm)
    told, false = np.zeros(len(well.depth), bool), 0
    for one in result.corrections:
        inside = (well.depth >= one.top) & (well.depth <= one.bottom)
        is_right = one.curves == case.curves and (inside & case.wrong).any()
        told |= inside & is_right
        false += not is_right
    short, long = list(case.logs.values())[:2]
    is_changed = abs(np.log(short / long)) > 0.1 if len(case.curves) == 2 else True
    spoilt, mended = (told & ~case.wrong & is_changed).sum(), (told & case.wrong).sum()
    for one in result._survey.spoilt:  # some back-up scales show in the curve alone
        if one.kind == "rescaled" and (one.curve,) == case.curves:
            told |= (well.depth >= one.top) & (well.depth <= one.bottom)
    return Outcome(bool(told[case.wrong].sum() > case.wrong.sum() / 2), spoilt, mended, false)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for survey, sondes in SURVEYS.items():
            wrong = 0
            for kind in KINDS:
                cases = [slipped(seed, sondes, kind) for seed in _SEEDS]
                cases = [case for case in cases if kind == "right" or case.wrong.any()]
                found = [outcome(Path(folder), case) for case in cases]
                told, spoilt, mended, false = np.sum(found, axis=0)
                wrong += false
                if kind != "right":
                    report(f"{survey}: {kind} and told, of {len(cases)} wells", told)
                    report("depths spoilt, for 100 that are mended", 100 * spoilt / mended)
            report("wrong corrections, in those and in right logs", wrong, most=0)
