"""De Witte's own procedure (Part II), with exact values in place of his charts."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError
from chartgen.forward.thick_bed import sounding
from chartgen.model.tool import Tool, investigation

_CHARTS = (1.2, 1.5, 2, 3, 4, 6, 8, 10, 12, 16, 20, 30)
"""The values of di/d0 to step through until the answer is bracketed."""
_RANGE = np.log([0.01, 1e4])
_FIRST_CHART = 6
_SAFER_CHART = 3
"""With less invasion, the charts for Rt and Ri are more independent."""
_MOST_PASSES = 200
_MOST_INTERPOLATIONS = 30
_MOST_RETREATS = 4
_MOST_STEPS = 2000
_READABLE = 0.005
"""A smaller relative change could not be read off a chart."""
_SETTLED = 1e-8
_AGREED = 1e-6


class Trial(NamedTuple):
    di_d0: float
    rt: float
    ri: float
    excess: float
    """ln(predicted/measured) of the checking sonde."""


class _Stuck(Exception):
    """The procedure cannot go on; the message says why."""


class Worksheet:
    """The procedure for one bed. After `work`, `steps` holds what de Witte would write down."""

    def __init__(self, readings: Mapping[Tool, float], hole: float, rm: float, mandrel: float):
        if len(readings) != 3:
            raise ChartgenError(
                "--method dewitte needs the readings of three sondes, such as a short lateral, "
                f"a short normal and a long normal, not {len(readings)}"
            )
        self.shallow, self.check, self.deep = sorted(readings, key=investigation)
        self.readings = readings
        self.hole = hole
        self.rm = rm
        self.mandrel = mandrel
        self.steps = [f"{self.shallow} gives Ri, {self.deep} gives Rt, and {self.check} checks di."]

    def work(self) -> Trial | None:
        """The bed, or None if the procedure does not converge."""
        try:
            return self._interpolate(*self._bracket())
        except _Stuck as reason:
            self.steps.append(f"The procedure does not converge: {reason}.")
            return None

    def _reads(self, sonde: Tool, rt: float, ri: float, di_d0: float) -> float:
        """ln(computed/measured)."""
        d0, tool = self.hole, self.mandrel
        ra = sounding([sonde], hole=d0, rm=self.rm, rt=rt, ri=ri, di=di_d0 * d0, mandrel=tool)[0]
        return float(np.log(ra / self.readings[sonde]))

    def _chart(self, sonde: Tool, miss: Callable[[float], float]) -> float:
        """The resistivity at which a chart's curve gives the sonde's reading."""
        try:
            return self.rm * np.exp(
                scipy.optimize.brentq(lambda x: miss(self.rm * np.exp(x)), *_RANGE, xtol=1e-11)
            )
        except ValueError:
            raise _Stuck(f"the reading of {sonde} lies off its chart") from None

    def _trial(self, n: float) -> Trial:
        rt = np.inf
        ri = self.readings[self.shallow]
        self.steps += [
            f"Assume di = {n:.4g} d0.",
            f"  Take the reading of {self.shallow} as Ri = {ri:.4g}.",
        ]
        for _ in range(_MOST_PASSES):
            earlier = np.array([rt, ri])
            rt = self._chart(self.deep, partial(self._reads, self.deep, ri=ri, di_d0=n))
            ri = self._chart(self.shallow, partial(self._reads, self.shallow, rt, di_d0=n))
            change = abs(earlier / (rt, ri) - 1).max()
            if change > _READABLE:
                self.steps.append(
                    f"  {self.deep} gives Rt = {rt:.4g}; {self.shallow} then gives Ri = {ri:.4g}."
                )
            if change < _SETTLED:
                break
        else:
            raise _Stuck(f"Rt and Ri do not settle in {_MOST_PASSES} passes")
        excess = self._reads(self.check, rt, ri, n)
        measured = self.readings[self.check]
        self.steps.append(
            f"  They settle at Rt = {rt:.4g}, Ri = {ri:.4g}. {self.check} would read "
            f"{measured * np.exp(excess):.5g}, and it reads {measured:.5g}."
        )
        return Trial(n, rt, ri, excess)

    def _table_ii_d(self, trial: Trial) -> int:
        """+1 if di is larger than assumed, and −1 if it is smaller."""
        high = trial.excess > 0
        resistive = trial.ri > trial.rt
        self.steps.append(
            f"  Table II-D: too {'high' if high else 'low'}, "
            f"with Ri {'>' if resistive else '<'} Rt, "
            f"so di is {'smaller' if high == resistive else 'larger'} than assumed."
        )
        return -1 if high == resistive else 1

    def _bracket(self) -> tuple[Trial, Trial]:
        index = _CHARTS.index(_FIRST_CHART)
        try:
            trial = self._trial(_CHARTS[index])
        except _Stuck as reason:
            self.steps.append(f"  Here {reason}.")
            index = _CHARTS.index(_SAFER_CHART)
            trial = self._trial(_CHARTS[index])
        if max(abs(np.log(trial.ri / trial.rt)), abs(trial.excess)) < _READABLE:
            self.steps.append("  Ri equals Rt, so there is no invasion.")
            bare = Trial(1.0, trial.rt, trial.rt, 0.0)
            return bare, bare
        while abs(trial.excess) > _AGREED:
            direction = self._table_ii_d(trial)
            index += direction
            if not 0 <= index < len(_CHARTS):
                raise _Stuck(f"Table II-D sends di past {_CHARTS[index - direction]:g} d0")
            last, trial = trial, self._nearest_trial(trial.di_d0, _CHARTS[index])
            if last.excess * trial.excess <= 0:
                return last, trial
            if trial.di_d0 != _CHARTS[index] or len(self.steps) > _MOST_STEPS:
                raise _Stuck("the charts end before di is bracketed")
        return trial, trial

    def _nearest_trial(self, good: float, wanted: float) -> Trial:
        """The trial at `wanted` or, if the charts end before it, at a di on the way there."""
        for _ in range(_MOST_RETREATS):
            try:
                return self._trial(wanted)
            except _Stuck as reason:
                self.steps.append(f"  Here {reason}.")
                wanted = (good * wanted) ** 0.5
        return self._trial(wanted)

    def _interpolate(self, kept: Trial, trial: Trial) -> Trial:
        """False position in ln di, halving the weight of an end that stays put."""
        for _ in range(_MOST_INTERPOLATIONS):
            if abs(trial.excess) <= _AGREED:
                break
            self.steps.append(
                f"di lies between {kept.di_d0:.4g} and {trial.di_d0:.4g} d0: interpolate."
            )
            share = trial.excess / (trial.excess - kept.excess)
            last, trial = trial, self._trial(trial.di_d0 * (kept.di_d0 / trial.di_d0) ** share)
            kept = last if last.excess * trial.excess < 0 else kept._replace(excess=kept.excess / 2)
        self.steps.append(f"All three sondes agree at di = {trial.di_d0:.4g} d0.")
        return trial
