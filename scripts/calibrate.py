"""Makes chartgen/inversion/well/calibration.csv by simulation: python -m scripts.calibrate

Wells of known rock are logged with each kind of survey, and fitted. Each row of the table is then
the one whose intervals score best on them. `scripts/benchmark rocks` checks it on other wells.
"""

import csv
import os
from collections import ChainMap, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import product, starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from chartgen.inversion.well import calibration
from chartgen.inversion.well.calibration import Calibration, Survey
from chartgen.inversion.well.intervals import depth_intervals
from chartgen.inversion.well.posterior import Laplace, laplace, posterior
from chartgen.support.progress import silent
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.work import Work
from scripts.benchmarks.earths.first import CASES
from scripts.benchmarks.geology import SAND, STEP, Well, geological_well
from scripts.benchmarks.models import BKZ

LENGTH = 60
WELLS_A_CASE = 5
FIRST_SEED = 1000
"""The benchmarks and the tests use lower ones."""
EARTHS = CASES | dict.fromkeys(["basin", "another basin"], geological_well)
SHORT, LONG, LATERAL = "A16inM", "A64inM", "A208inM32inN"
SUITES = {
    "one": [[SHORT], [LONG], ["A2.0M0.5N"]],
    "induction": [[SHORT, "6FF40"], ["6FF40"]],
    "two": [
        [SHORT, LONG],
        ["N6.0M0.5A", "A2.0M0.5N"],
        [SHORT, LONG],
        [SHORT, LONG],
        [SHORT, "LL3"],
    ],
    "several": [[SHORT, LONG, LATERAL], ["A8inM", SHORT, "A32inM", LONG]],
    "full": [BKZ[:5], BKZ],
}
NO_INDUCTION = ("crystalline", "salt")
"""An induction tool is not run there."""
WITHOUT = [[["SP", "GR"]], [["SP"], ["GR"]], [[]]]
"""The ways to leave no indicator, one, and both."""

BOTH = 2

WANDER = 0.03
WANDERS_OVER = 2.0
"""In every third well, each curve also errs by that much over so many metres, as real ones do."""
FROM_A_BOUNDARY = 0.3
EVERY = 3
"""One depth in so many is scored, if it is that many metres from a boundary."""
MISSES = 0.05
IN_THE_BASIN = 8
"""The weight of its two cases. Most wells are in sand and shale."""
MOST_MISSED = 0.15
CHOICES = {
    "credence": (0.03, 0.1, 0.3, 1.0),
    "wrong_rock": (0.03, 0.1, 0.2, 0.35),
    "stretch": (1.0, 1.1, 1.2, 1.35, 1.5, 1.8),
    "saturation": (0.04, 0.05),
    "unresolved": (0.035, 0.05, 0.07, 0.1),
}
"""The least of each allows for what no generator has: dip, fractures, and beds within beds."""
START = Calibration(
    credit=1.0, credence=1.0, wrong_rock=0.1, stretch=1.1, saturation=0.05, unresolved=0.05
)
LEAST_BLIND_STRETCH = {"one": 1.2, "two": 1.5, "several": 1.0}
"""With no indicator. Sands can be far more strongly invaded than those of these wells."""
LEAST_STRETCH_OF_TWO = 1.1
"""With both indicators. In salt mud, two curves can trade an error of gain for one of the mud."""
PASSES = 2
OF_THE_SONDES = "saturation"
"""It is the same whatever the indicators."""
CREDIT = {"one": 0.1, "induction": 1.0, "two": 0.4, "several": 0.5, "full": 1.0}
"""These come from real wells, by `scripts/benchmark field`. No generator has their errors."""


class Job(NamedTuple):
    case: str
    seed: int
    sondes: list[str]
    without: list[str]


class Trial(NamedTuple):
    """A fitted well, and the truth at the depths that are scored."""

    case: str
    survey: Survey
    near: Laplace
    depth: np.ndarray
    blur: np.ndarray
    ln_rt: np.ndarray
    is_sand: np.ndarray


def jobs() -> list[Job]:
    rows = product(SUITES.values(), WITHOUT, EARTHS, range(WELLS_A_CASE))
    every = [
        Job(case, FIRST_SEED + n, suites[n % len(suites)], ways[n // 2 % len(ways)])
        for n, (suites, ways, case, _) in enumerate(rows)
    ]
    return [job for job in every if not (job.case in NO_INDUCTION and "6FF40" in job.sondes)]


def logged(well: Well, job: Job) -> dict[str, np.ndarray]:
    logs = {name: v for name, v in well.logs(job.sondes).items() if name not in job.without}
    rng = np.random.default_rng(job.seed)
    for sonde in job.sondes if job.seed % 3 == 0 else ():
        wander = gaussian_filter1d(rng.standard_normal(len(well.depth)), WANDERS_OVER / STEP)
        logs[sonde] = logs[sonde] * np.exp(WANDER * wander / wander.std())
    return logs


def fitted(job: Job) -> Trial:
    well = EARTHS[job.case](LENGTH, job.seed)
    plan = plan_of(Said.of({"hole": well.hole, "rm": well.stated_rm}))
    whole = Work({"depth (m)": well.depth} | logged(well, job), plan).well
    logs, prior = whole.logs, whole.prior
    near = laplace(logs, prior, whole.optimum(silent))

    is_clear = abs(logs.depth[:, None] - well.boundaries).min(axis=1) > FROM_A_BOUNDARY
    rows = np.flatnonzero(is_clear)[::EVERY]
    truth = whole.rows[rows]
    survey = calibration.survey_of(logs, prior.indicators)
    ln_rt, is_sand = np.log(well.rt[truth]), well.kind[truth] == SAND
    return Trial(job.case, survey, near, logs.depth[rows], logs.blur[rows], ln_rt, is_sand)


def score(trials: list[Trial], row: Calibration) -> float:
    """The mean logarithm of Winkler's interval score, over the sands and other rock of each case.

    With no indicator a whole kind of sand can be missed, and narrowness elsewhere is no excuse.
    """
    found = defaultdict(list)
    for trial in trials:
        low, high = depth_intervals(*posterior(trial.near, row), trial.depth, trial.blur)
        miss = np.maximum(low - trial.ln_rt, trial.ln_rt - high).clip(0)
        for is_sand in set(trial.is_sand):
            found[trial.case, is_sand].append(
                np.array([high - low, miss])[:, trial.is_sand == is_sand]
            )
    groups = [np.hstack(parts) for parts in found.values()]
    winkler = [np.mean(width + 2 / MISSES * miss) for width, miss in groups]
    most_missed = max(np.mean(miss > 0) for _, miss in groups)
    is_blind = not trials[0].survey.indicators
    weights = [IN_THE_BASIN if "basin" in case else 1 for case, _ in found]
    return float(
        np.average(np.log(winkler), weights=weights) + is_blind * max(most_missed - MOST_MISSED, 0)
    )


def allowed(name: str, survey: Survey) -> tuple[float, ...]:
    """With both indicators the rock is known. With none, a few sondes cannot tell it."""
    if name == "credence" and survey.indicators == BOTH:
        return CHOICES[name][-1:]
    if name == "stretch" and survey == Survey("two", BOTH):
        return tuple(one for one in CHOICES[name] if one >= LEAST_STRETCH_OF_TWO)
    if not survey.indicators and CREDIT[survey.sondes] < 1:
        doubting = {"credence": CHOICES["credence"][:1], "wrong_rock": CHOICES["wrong_rock"][-1:]}
        least = LEAST_BLIND_STRETCH[survey.sondes]
        doubting["stretch"] = tuple(one for one in CHOICES["stretch"] if one >= least)
        return doubting.get(name, CHOICES[name])
    return CHOICES[name]


def best_rows(trials: list[Trial]) -> dict[Survey, Calibration]:
    """For the surveys with one kind of sondes, one number at a time."""

    @cache
    def score_of(survey: Survey, row: Calibration) -> float:
        return score([trial for trial in trials if trial.survey == survey], row)

    start = START._replace(credit=CREDIT[trials[0].survey.sondes])
    best = dict.fromkeys(sorted({trial.survey for trial in trials}), start)
    for _, name in product(range(PASSES), CHOICES):
        for surveys in [list(best)] if name == OF_THE_SONDES else [[one] for one in best]:
            choices = allowed(name, surveys[0])
            tried = [{one: best[one]._replace(**{name: c}) for one in surveys} for c in choices]
            best |= min(tried, key=lambda rows: sum(starmap(score_of, rows.items())))
    return best


def write(table: dict[Survey, Calibration]) -> None:
    path = Path(calibration.__file__).with_name(calibration.TABLE)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(Survey._fields + Calibration._fields)
        writer.writerows(survey + row for survey, row in table.items())


def main() -> None:
    os.environ["CHARTGEN_THREADS"] = "1"
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(fitted, jobs()))
        by_sondes = [[one for one in trials if one.survey.sondes == name] for name in SUITES]
        write(dict(ChainMap(*pool.map(best_rows, by_sondes))))


if __name__ == "__main__":
    main()
