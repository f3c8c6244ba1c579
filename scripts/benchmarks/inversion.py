"""Inverting thick beds on the tables."""

from functools import partial

import numpy as np
from scipy.optimize import least_squares

from benchmarks.measure import alone, report, seconds
from benchmarks.models import HOLE, RM, log_uniform
from chartgen.book import config
from chartgen.forward.thick_bed import sounding
from chartgen.inversion.sounding.inverter import inverter_for
from chartgen.tables.cache import cached_tables


def soundings(preset: str, count: int, noise: float) -> tuple[dict, np.ndarray]:
    """Readings by sonde in random beds, and the true Rt."""
    rng, sondes = np.random.default_rng(3), config.load(preset).config.sondes
    rt, ri, di = (log_uniform(rng, *ends, 2000) for ends in [(0.5, 300), (2, 100), (2, 12)])
    exact = sounding(sondes, hole=HOLE, rm=RM, rt=rt, ri=ri, di=di * HOLE)
    noisy = np.resize(exact, (count, len(sondes)))
    noisy *= 1 + noise * rng.standard_normal(noisy.shape)
    return dict(zip(sondes, noisy.T, strict=True)), np.resize(rt, count)


def inverter(readings: dict, error: float) -> partial:
    sondes = list(readings)
    ready = inverter_for(cached_tables(sondes, HOLE, HOLE), sondes)
    return partial(ready.invert, list(readings.values()), HOLE, RM, error)


def seconds_a_depth(count: int) -> float:
    inverter(soundings("bkz", 10, 0.03)[0], 0.03)()
    return seconds(inverter(soundings("bkz", count, 0.03)[0], 0.03), 1) / count


def least_squares_a_depth() -> float:
    """One call from a fair start, with no global search and no interval."""
    readings, _ = soundings("bkz", 40, 0.03)

    def residuals(x: np.ndarray, ln_ra: np.ndarray) -> np.ndarray:
        rt, ri, di = np.exp(x)
        return (
            np.log(sounding(list(readings), hole=HOLE, rm=RM, rt=rt, ri=ri, di=di * HOLE)) - ln_ra
        )

    def solve_all() -> None:
        bounds = np.log([[0.01, 0.1, 1], [1e4, 1e3, 30]])
        for ln_ra in np.log(list(readings.values())).T:
            least_squares(residuals, [ln_ra[4], ln_ra[0], 1.6], bounds=bounds, args=(ln_ra,))

    return seconds(solve_all, 2) / 40


def main() -> None:
    readings, rt = soundings("bkz", 2000, 0)
    within = abs(inverter(readings, 0.001)().rt / rt - 1) < 0.01
    report("bkz, exact readings: Rt within 1%, % of beds", 100 * within.mean(), least=99)
    for preset in ("dewitte", "es", "bkz"):
        readings, rt = soundings(preset, 2000, 0.03)
        fit, limited = inverter(readings, 0.03)(), preset == "bkz" or None
        held = ((fit.rt_low <= rt) & (rt <= fit.rt_high)).mean()
        error, half = (
            np.median(abs(fit.rt / rt - 1)),
            np.median(np.sqrt(fit.rt_high / fit.rt_low)) - 1,
        )
        report(f"{preset}, 3% noise: the interval holds the truth, %", 100 * held, least=90)
        report("    median Rt error, %", 100 * error, most=limited and 3)
        report("    median interval, ±%", 100 * half, most=limited and 10)
    (short, small), (long, large) = (alone(seconds_a_depth, n) for n in (100_000, 1_000_000))
    report("bkz, depths a second", 1 / short)
    report("times one least_squares call a depth", least_squares_a_depth() / short, least=50)
    report("a million depths, times as long as 100,000", 10 * long / short, most=12)
    report("peak memory for 100,000 depths, MB", small)
    report("peak memory for a million, MB", large, most=10 * round(small))
