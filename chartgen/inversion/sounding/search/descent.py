"""Going downhill from one model, within the bounds of the tables."""

from chartgen.inversion.sounding.search.cost import evaluate, plus
from chartgen.inversion.sounding.search.records import (
    DI,
    RI,
    RT,
    Free,
    Point,
    Sounding,
    Surface,
    Trial,
)
from chartgen.support.compiled import kernel

_LEAST_DAMPING = 1e-10
_FIRST_DAMPING = 1e-8
_STIFFEN = 4
_RELAX = 5
_LONGEST_STEP_SQUARED = 3.0
_WORTH_A_STEP = 1e-4
"""As a share of the cost."""
_VALLEY_DAMPING = 10
RIDGE = 1e-9
"""Keeps a curvature invertible where an unknown has no effect."""
ROUGH_STEPS = 12
FINE_STEPS = 40


@kernel
def _dot(a: Point, b: Point) -> float:
    return a[RT] * b[RT] + a[RI] * b[RI] + a[DI] * b[DI]


@kernel
def solved(trial: Trial, free: Free, damping: float, b: Point) -> Point:
    """Solve (curvature + damping)·x = b for the free unknowns."""
    rt_rt, ri_ri, di_di = plus(trial.diagonal, (damping, damping, damping))
    ri_di = trial.cross[RT] * free[RI] * free[DI]
    rt_di = trial.cross[RI] * free[RT] * free[DI]
    rt_ri = trial.cross[DI] * free[RT] * free[RI]
    # Eliminate Rt from the other two equations.
    b_rt = b[RT] * free[RT]
    b_ri = b[RI] * free[RI] - rt_ri / rt_rt * b_rt
    b_di = b[DI] * free[DI] - rt_di / rt_rt * b_rt
    ri_ri -= rt_ri / rt_rt * rt_ri
    ri_di -= rt_ri / rt_rt * rt_di
    di_di -= rt_di / rt_rt * rt_di
    # Eliminate Ri from the last, and substitute back.
    di = (b_di - ri_di / ri_ri * b_ri) / (di_di - ri_di * ri_di / ri_ri)
    ri = (b_ri - ri_di * di) / ri_ri
    rt = (b_rt - rt_ri * ri - rt_di * di) / rt_rt
    return rt, ri, di


@kernel
def moved(low: Point, high: Point, free: Free, x: Point, step: Point, scale: float) -> Point:
    return (
        min(max(x[RT] + scale * step[RT], low[RT]), high[RT]) if free[RT] else x[RT],
        min(max(x[RI] + scale * step[RI], low[RI]), high[RI]) if free[RI] else x[RI],
        min(max(x[DI] + scale * step[DI], low[DI]), high[DI]) if free[DI] else x[DI],
    )


@kernel
def unblocked(low: Point, high: Point, free: Free, x: Point, pull: Point) -> Free:
    """The free unknowns, less those that a step along −`pull` would take out of bounds."""
    return (
        free[RT] and (x[RT] > low[RT] if pull[RT] > 0 else x[RT] < high[RT]),
        free[RI] and (x[RI] > low[RI] if pull[RI] > 0 else x[RI] < high[RI]),
        free[DI] and (x[DI] > low[DI] if pull[DI] > 0 else x[DI] < high[DI]),
    )


@kernel
def descend(
    surface: Surface, sounding: Sounding, x: Point, free: Free, tolerance: float, steps: int
) -> Trial:
    """Levenberg-Marquardt within the bounds, until the cost would fall by under `tolerance`."""
    low, high = surface.low, surface.high
    best = evaluate(surface, sounding, moved(low, high, free, x, x, 0.0))
    damping = _LEAST_DAMPING
    for _ in range(steps):
        loose = unblocked(low, high, free, best.x, best.slope)
        step = solved(best, loose, damping, best.slope)
        while _dot(step, step) > _LONGEST_STEP_SQUARED:
            damping = damping * _STIFFEN + _FIRST_DAMPING
            step = solved(best, loose, damping, best.slope)
        gain = _dot(step, best.slope)
        if not gain > tolerance + _WORTH_A_STEP * best.cost:
            break
        trial = evaluate(surface, sounding, moved(low, high, free, best.x, step, -1.0))
        if trial.cost > best.cost:  # the valley may be curved: drop back to its floor
            back = solved(trial, loose, _VALLEY_DAMPING * gain / _dot(step, step), trial.slope)
            trial = evaluate(surface, sounding, moved(low, high, free, trial.x, back, -1.0))
        if trial.cost < best.cost:
            best = trial
            damping = max(damping / _RELAX, _LEAST_DAMPING)
        else:
            damping = _STIFFEN * damping + gain / _dot(step, step)
    return best
