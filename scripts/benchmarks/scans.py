"""Tracing drawn electric surveys: the curves, the Rt that follows, and the time and memory."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit
from PIL import Image

from chartgen import digitize, interpret, simulate
from chartgen.scans import scan_file
from chartgen.scans.digitize import Digitizer

from .drawn_scans import Style, Survey, style_of
from .measure import alone, report
from .models import BKZ, HOLE, RM, random_well
from .wells import noisy_log

_SEEDS = range(100, 112)
_NEAR, _FAR = 0.02, 0.05
"""Of a track's width."""
_SLACK = np.linspace(-0.15, 0.15, 7)
"""Metres of depth."""
_LONG = Style(length=895, in_feet=True, dpi=300, lettered=True, tilts=False)
"""2,700 by 45,000 pixels."""
_TIMES_LONGER = 10
_CLICKS = 5


def scores(survey: Survey, name: str, depth: np.ndarray, traced: np.ndarray) -> tuple[float, float]:
    """The shares of depths that are near, and that are far off and not null."""
    truth = survey.logs[name]
    shifted = np.array([np.interp(survey.depth + shift, depth, traced) for shift in _SLACK])
    off, is_drawn = np.full(len(truth), np.nan), np.zeros(len(truth), bool)
    for scale in reversed(survey.scales[name]):  # so the first that holds the truth counts
        share = scale.share(truth)
        holds = (share >= 0) & (share <= 1)
        holds &= (survey.depth >= scale.top) & (survey.depth < scale.bottom)
        off[holds] = np.fmin.reduce(abs(scale.share(shifted) - share))[holds]
        is_drawn |= holds
    off = off[is_drawn & (survey.depth > survey.top + 1) & (survey.depth < survey.bottom - 1)]
    return float(np.mean(off < _NEAR)), float(np.mean(off > _FAR))


def traced_survey(folder: Path, seed: int) -> dict[str, Any]:
    """Each curve's scores, the median error of Rt in sands, and the physics' corrections."""
    survey = Survey(seed, style_of(seed, mode="1"))
    found = digitize(survey.save(folder, "drawn"), folder / "traced.las")
    figures: dict[str, Any] = {
        name: scores(survey, name, found.depth, found.curves[name]) for name in survey.logs
    }
    traced, true = (interpret(folder / name) for name in ("traced.las", "drawn_true.las"))
    rt = [np.interp(survey.depth, one.depth, one.fit.rt, np.nan, np.nan) for one in (traced, true)]
    is_scored = survey.well.in_sand & (survey.depth > survey.top) & (survey.depth < survey.bottom)
    error = np.nan_to_num(abs(rt[0] / rt[1] - 1), nan=np.inf)[is_scored]
    return figures | {"rt": np.median(error), "corrections": traced.corrections}


def accuracy(folder: Path) -> None:
    surveys = [traced_survey(folder, seed) for seed in _SEEDS]
    for name in "SP", "SN", "LN", "LAT":
        near, far = 100 * np.array([one[name] for one in surveys]).T
        report(f"{name}: near, mean of {len(surveys)} surveys, %", near.mean())
        report("in the worst of them", near.min(), least=92)
        report(f"{name}: far off, mean, %", far.mean())
        report("in the worst of them", far.max(), most=2.5)
    errors = [100 * one["rt"] for one in surveys]
    report("Rt in sands, against that of the true log: median survey, %", float(np.median(errors)))
    report("in the worst of them", max(errors), most=5)
    report("corrections that the physics offers", sum(len(one["corrections"]) for one in surveys))


def _cpu_seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _lengthened(survey: Survey, source: Path) -> Path:
    """The log many times over, as pages. Every other one is upside down, so that they join."""
    stated: Any = tomlkit.parse(source.read_text(encoding="utf-8"))
    top, bottom = round(survey.row(survey.top)), round(survey.row(survey.bottom))
    with Image.open(source.parent / stated["image"]) as image:
        head = image.crop((0, 0, image.width, top))
        log = image.crop((0, top, image.width, bottom))
    turned = [page.transpose(Image.Transpose.FLIP_TOP_BOTTOM) for page in (log, head)]
    pages = [log, turned[0]] * (_TIMES_LONGER // 2) + [turned[1]]
    stated["image"] = "longer.tif"
    head.save(
        source.parent / "longer.tif", compression="group4", save_all=True, append_images=pages
    )
    feet = (survey.top + _TIMES_LONGER * (survey.bottom - survey.top)) / 0.3048
    for track in stated["track"]:
        track["bottom"]["depth"] = f"{feet:.0f}ft"
        for side in "left", "right":
            x, y = track["top"][side]
            track["bottom"][side] = [x, y + _TIMES_LONGER * (bottom - top)]
    longer = source.with_name("longer.toml")
    longer.write_text(tomlkit.dumps(stated), encoding="utf-8")
    return longer


def long_scans(folder: Path) -> tuple[Path, Path]:
    survey = Survey(_SEEDS[0], _LONG)
    source = survey.save(folder, "long")
    return source, _lengthened(survey, source)


def tracing_seconds(source: Path, small: Path) -> float:
    digitize(small)  # loads the kernels
    return _cpu_seconds(lambda: digitize(source, source.with_suffix(".las")))


def click_seconds(source: Path) -> float:
    """The median, for points that move the dashed normal by a tenth of its value."""
    digitizer, scan = Digitizer(), scan_file.read(source)
    traced = digitizer.traced(scan).traced["LN"]
    known, times = np.flatnonzero(np.isfinite(traced.value)), []
    for part in np.array_split(known, _CLICKS):
        row = part[len(part) // 2]
        point = float(traced.depth[row]), float(1.1 * traced.value[row])
        curves = tuple(
            one.model_copy(update={"points": (*one.points, point)}) if one.name == "LN" else one
            for one in scan.curves
        )
        scan = scan.model_copy(update={"curves": curves})
        times.append(_cpu_seconds(lambda scan=scan: digitizer.traced(scan)))
    return float(np.median(times))


def speed(folder: Path) -> None:
    log = noisy_log(str(folder), 300, BKZ, 1)
    interpret(log, hole=HOLE, rm=RM, bottom=1)  # loads the kernels
    fit = _cpu_seconds(lambda: interpret(log, hole=HOLE, rm=RM))
    beds, depth = random_well(300, 1), np.arange(0.05, 300, 0.1)
    simulation = min(_cpu_seconds(lambda: simulate(beds, BKZ, depth)) for _ in range(3))

    small = Survey(_SEEDS[0], Style(length=30)).save(folder, "small")
    (long, longer), _ = alone(long_scans, folder)
    taken, memory = alone(tracing_seconds, long, small)
    report("2,700 by 45,000 pixels, four curves, s of CPU", taken)
    report("over the fit of the 300 m well", taken / fit, most=4)
    report("MB", memory, most=1500)
    report("a click, over a simulation of that well", click_seconds(long) / simulation, most=1)
    longest, memory = alone(tracing_seconds, longer, small)
    report("ten times the length, over that", longest / taken, most=12)
    report("MB", memory)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        accuracy(Path(folder))
        speed(Path(folder))
