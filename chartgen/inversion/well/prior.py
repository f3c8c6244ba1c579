"""What is expected of a well before any log is seen.

The logs do not determine five numbers in every bed. Where they do not, the answer should be the
simple one: no invasion, no anisotropy, no step from the bed above. A Laplace distribution has a
cusp that holds a value exactly there until the logs pull hard enough.
"""

from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.model import (
    ANISOTROPY,
    REACH,
    RI,
    RT,
    TOP,
    Freedom,
    Model,
    reach_of,
)
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.support.arrays import Array, running_median

USUAL_REACH = float(reach_of(3.5))
_HELD = 1e-5
"""The spread of what may not change."""
WILD_GAIN = 0.18
"""A curve whose ln gain is beyond this is miscalibrated, and may have any gain."""


class Spreads(NamedTuple):
    """Of natural logarithms, but for the shift, which is in metres."""

    contrast: float
    """Of Ri/Rt."""
    anisotropy: float
    reach: float
    """About the usual one."""
    rt_excess: float
    """Of Rt over that of the beds around. A sonde says little of a resistive bed's Rt."""
    rt_step: float
    ri_step: float
    anisotropy_step: float
    mud: float
    shift: float
    gain: float
    mean_gain: float
    simple: bool
    """Whether the contrast, the anisotropy, the steps and the shifts are Laplace's, not Gauss's."""
    step_tail: float = 0.0
    """The spread of a step grows by this times the step that the model has there."""
    contrast_tail: float = 0.0
    """That of the contrast grows by this times the bed's excess, as of a sand among shales."""


SIMPLE = Spreads(
    contrast=0.3,
    anisotropy=3.0,
    reach=0.07,
    rt_excess=0.8,
    rt_step=1.5,
    ri_step=1.5,
    anisotropy_step=1.0,
    mud=1.0,
    shift=0.1,
    gain=0.025,
    mean_gain=0.001,
    simple=True,
)
"""For the fit of a real well."""
NEARLY_ISOTROPIC = SIMPLE._replace(anisotropy=0.1)
"""For the first steps of a fit that trusts the logs, in which λ would stand in for invasion."""
BROAD = Spreads(
    contrast=0.5,
    anisotropy=0.4,
    reach=0.3,
    rt_excess=10.0,
    rt_step=0.7,
    ri_step=0.7,
    anisotropy_step=0.5,
    mud=1.0,
    shift=0.3,
    gain=0.05,
    mean_gain=0.03,
    simple=False,
)
"""For judging what the logs show, which must not rest on a taste for the simple."""
LONG_TAILED = BROAD._replace(
    contrast=0.4, rt_step=0.5, ri_step=0.5, step_tail=2.0, contrast_tail=1.25
)
"""For the intervals. A plain Gaussian takes a bed that stands out for next to impossible."""
_ABSURD_CONTRAST = 1.0
"""A Gaussian on top of Laplace's, so that a log's errors cannot buy an absurd Rt."""
_UNDER_ISOTROPY = 0.01
"""The spread of ln λ below zero. Layering cannot make λ less than 1."""
_WHOLE_BED = 2.0
"""A thinner bed is likely a part of one, and bears its share of the prior."""
_LEAST_SHARE = 0.3
_BEDS_AROUND = 31
_RT_DRIFT = 10.0
_TOP_DRIFT = 0.5
"""Keep a step finite where the logs say nothing."""
SHARP = 0.03
"""How far Laplace's cusp is rounded off, as a share of its spread."""

# The spreads where there is no doubt that beds explain the logs.
_FREE_REACH = 0.4
_FREE_CONTRAST = 1.0
_ANISOTROPY_MARGIN = 2.0
_GAIN_MARGIN = 0.7
"""Times what the well shows."""
_LEAST_ANISOTROPY = 0.01
_LEAST_GAIN = 1e-4
_THICKEST = 5.0
"""No bed counts for more metres than this in the well's usual anisotropy."""


def learnt_from(model: Model, doubt: float) -> Spreads:
    """`SIMPLE`, for a well that looks like `model`.

    With no `doubt` that beds explain the logs, the logs may say how deep each bed is invaded, and
    a well that shows no anisotropy or no gain is expected to have none.
    """
    weights = model.thickness.clip(0, _THICKEST)
    usual_anisotropy = np.average(model.beds[:, ANISOTROPY], weights=weights)
    usual_gain = np.sqrt(np.mean(np.where(abs(model.ln_gains) > WILD_GAIN, 0, model.ln_gains) ** 2))
    without_doubt = {
        "reach": _FREE_REACH,
        "rt_excess": _RT_DRIFT,
        "contrast": _FREE_CONTRAST,
        "anisotropy": max(_ANISOTROPY_MARGIN * usual_anisotropy, _LEAST_ANISOTROPY),
        "gain": max(_GAIN_MARGIN * usual_gain, _LEAST_GAIN),
    }
    blended: dict[str, Any] = {
        name: spread ** (1 - doubt) * getattr(SIMPLE, name) ** doubt
        for name, spread in without_doubt.items()
    }
    return SIMPLE._replace(**blended)


class _Term(NamedTuple):
    rows: Any
    """A sparse matrix that takes the model's vector to what is expected of."""
    mean: Array
    spread: Array
    spread_below: Array
    laplace: Array


class Prior:
    """The prior about one model, in units of χ²."""

    def __init__(self, model: Model, free: Freedom, spreads: Spreads) -> None:
        self._model = model
        self._simple = spreads.simple
        self._spreads = spreads
        self._unit = scipy.sparse.eye_array(len(model.vector), format="csr")
        self._terms: list[_Term] = []
        self._expect_of_rock(free)
        self._expect_of_layering(free)
        self._expect_of_logs(free)
        rows, *others = zip(*self._terms, strict=True)
        self._all = _Term(scipy.sparse.vstack(rows, format="csr"), *map(np.concatenate, others))

    def quadratic(self, step: Array | float = 0.0, rounding: float = SHARP) -> Quadratic:
        """The parabolas that touch the prior a `step` away from the model."""
        rows, mean, spread, spread_below, laplace = self._all
        here = self._model.vector
        excess = rows @ (here + step) - mean
        sided = np.where(excess < 0, spread_below, spread)
        width = np.where(laplace, np.hypot(excess, rounding * spread), sided)
        weight = 1 / (sided * width)
        weighted = rows.T @ scipy.sparse.diags_array(weight)
        return Quadratic(weighted @ rows, weighted @ (mean - rows @ here))

    def _expect(
        self, rows: Any, mean: Any, spread: Any, laplace: bool = False, below: Any = None
    ) -> None:
        below = spread if below is None else below
        values = (mean, spread, below, laplace and self._simple)
        self._terms.append(_Term(rows, *(np.full(rows.shape[0], value) for value in values)))

    def _stay(self, columns: Array, spread: float = _HELD) -> None:
        self._expect(self._unit[columns], self._model.vector[columns], spread)

    def _expect_of_rock(self, free: Freedom) -> None:
        model, unit, spreads = self._model, self._unit, self._spreads
        beds = model.columns.beds
        share = np.ones(len(beds))
        if self._simple:
            share = np.clip(model.thickness / _WHOLE_BED, _LEAST_SHARE, 1)
        around = running_median(model.beds[:, RT], _BEDS_AROUND)
        self._expect(unit[beds[:, RT]], around, spreads.rt_excess / share**0.5, below=_RT_DRIFT)

        contrast = unit[beds[:, RI]] - unit[beds[:, RT]]
        excess = (model.beds[:, [RT, RI]].max(axis=1) - around).clip(0)
        spread = np.hypot(spreads.contrast, spreads.contrast_tail * excess)
        self._expect(contrast, 0, spread / share, laplace=True)
        if self._simple:
            self._expect(contrast, 0, np.where(model.invaded, _ABSURD_CONTRAST / share**0.5, _HELD))
        if not free.ri:
            self._stay(beds[model.invaded, RI])

        if free.di:
            self._expect(
                unit[beds[:, REACH]], USUAL_REACH, spreads.reach if free.ri else _FREE_REACH
            )
        else:
            self._stay(beds[:, REACH])

        if free.anisotropy:
            below = _UNDER_ISOTROPY if self._simple else None
            spread = spreads.anisotropy / share
            self._expect(unit[beds[:, ANISOTROPY]], 0, spread, laplace=True, below=below)
        else:
            self._stay(beds[:, ANISOTROPY])

    def _expect_of_layering(self, free: Freedom) -> None:
        beds = self._model.columns.beds
        spreads = self._spreads
        self._stay(beds[:, TOP], _TOP_DRIFT if free.boundaries else _HELD)
        greatest_step = abs(np.diff(self._model.beds[:, [RT, RI]], axis=0)).max(axis=1)
        tail = spreads.step_tail * greatest_step
        steps = {
            RT: np.hypot(spreads.rt_step, tail),
            RI: np.hypot(spreads.ri_step, tail),
            ANISOTROPY: spreads.anisotropy_step,
        }
        for unknown, spread in steps.items():
            step = self._unit[beds[1:, unknown]] - self._unit[beds[:-1, unknown]]
            self._expect(step, 0, spread, laplace=True)

    def _expect_of_logs(self, free: Freedom) -> None:
        unit, spreads = self._unit, self._spreads
        _, mud, shifts, gains = self._model.columns
        self._expect(unit[mud], 0, spreads.mud if free.mud else _HELD)
        self._expect(unit[shifts], 0, spreads.shift if free.shifts else _HELD, laplace=free.shifts)
        is_wild = abs(self._model.ln_gains) > WILD_GAIN
        self._expect(unit[gains], 0, np.where(is_wild, 1.0, spreads.gain) if free.gains else _HELD)
        # A gain that all curves share is the same as a change of every resistivity.
        mean_gain = scipy.sparse.csr_array([~is_wild / len(gains)]) @ unit[gains]
        self._expect(mean_gain, 0, spreads.mean_gain)
