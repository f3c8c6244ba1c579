"""Choosing sondes: de Witte's search for spacings, and a rating of any set."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.forward.thick_bed import sounding
from chartgen.inversion.confidence import Z_95
from chartgen.model.tool import Tool
from chartgen.physics.tools import as_tool
from chartgen.support.arrays import Array, check_error, positive
from chartgen.support.keywords import spellchecked

# The beds of his Tables II-A to II-C, all with di = 5 d0.
_RI = np.repeat([6.0, 11.0, 21.0], 4)
_RT = np.array([30, 6, 1, 0.12, 55, 11, 1, 0.11, 105, 21, 1, 0.1])
_DI = 5.0
_MN = 0.5
_UNKNOWN = 10.0
"""A standard deviation of a logarithm that stands for no knowledge at all."""
_LATERALS = np.arange(1, 6.1, 0.25).tolist()
_NORMALS = np.arange(2, 30.1, 0.5).tolist()
"""The values of AM/d0 that are tried."""
_RANDOM_BEDS = 1000
_LEAST = np.log([0.5, 2, 2])
_MOST = np.log([300, 100, 12])
"""Of ln Rt/Rm, ln Ri/Rm and ln di/d0 in the random beds."""
_NUDGE = 1e-3


class Spacings(NamedTuple):
    """Spacings over the hole's diameter, and the RMS of ln(reading/wanted) on de Witte's beds."""

    lateral_am: float
    """AM/d0 of the lateral that stays closest to Ri."""
    lateral_an: float
    """Its AN/d0."""
    normal_am: float
    """AM/d0 of the shortest normal that is a fair Rt."""
    lateral_errors: dict[float, float]
    """Against Ri, by AM/d0."""
    normal_errors: dict[float, float]
    """Against Rt, by AM/d0."""


class Rating(NamedTuple):
    """The median standard deviations of ln Rt, ln Ri and ln di over random beds."""

    rt: float
    """Of ln Rt."""
    ri: float
    """Of ln Ri."""
    di: float
    """Of ln di."""
    rt_within_10_percent: float
    """The share of the beds whose 95% interval is that narrow."""


@spellchecked
def best_spacings(tolerance: float = 0.25) -> Spacings:
    """The lateral that stays closest to Ri, and the shortest normal that is a fair Rt.

    Fair is an RMS error within `tolerance` in the beds that are no more conductive than the
    mud: his most conductive ones, under resistive invasion, are beyond any short normal.

    >>> best_spacings().lateral_am
    2.5
    """

    def errors(formulas: dict[float, str], wanted: Array, beds: Array) -> dict[float, float]:
        sondes = [as_tool(formula) for formula in formulas.values()]
        ra = sounding(sondes, hole=1.0, rm=1.0, rt=_RT[beds], ri=_RI[beds], di=_DI)
        spread = np.sqrt(np.mean(np.log(ra / wanted[beds, None]) ** 2, axis=0))
        return dict(zip(formulas, spread.tolist(), strict=True))

    lateral = errors({am: f"A{am}M{_MN}N" for am in _LATERALS}, _RI, _RT > 0)
    normal = errors({am: f"A{am}M" for am in _NORMALS}, _RT, _RT >= 1)
    fair = [am for am, error in normal.items() if error <= tolerance]
    if not fair:
        raise ChartgenError(f"no normal up to 30 d0 is within a tolerance of {tolerance:g}")
    best = min(lateral, key=lateral.__getitem__)
    return Spacings(best, best + _MN, fair[0], lateral, normal)


@spellchecked
def rate_sondes(
    sondes: Sequence[str | Tool],
    *,
    hole: float,
    error: float = 0.02,
    mandrel: float | None = None,
) -> Rating:
    """How well a set determines a thick bed, from the derivatives of its readings.

    The beds are log-uniform in Rt/Rm 0.5 to 300, Ri/Rm 2 to 100 and di/d0 2 to 12.

    hole, mandrel: diameters, m.
    error: the standard error of a reading, as a fraction.

    >>> print(f"{rate_sondes(['A16inM', 'A64inM', 'A208inM32inN'], hole=0.2).rt:.3f}")
    0.048
    """
    if not len(sondes):
        raise ChartgenError("name at least one sonde")
    check_error(error)
    beds = np.random.default_rng(0).uniform(_LEAST, _MOST, (_RANDOM_BEDS, 3))
    nudges = _NUDGE * np.array([np.eye(3), -np.eye(3)])
    rt, ri, di = np.exp(beds[:, None, None] + nudges).T  # each [unknown, up or down, bed]
    d0 = positive("hole", hole)
    chosen = [as_tool(sonde) for sonde in sondes]
    ln_ra = np.log(sounding(chosen, hole=d0, rm=1.0, rt=rt, ri=ri, di=di * d0, mandrel=mandrel))
    up, down = ln_ra.swapaxes(0, 1)
    slopes = (up - down) / (2 * _NUDGE * error)  # [unknown, bed, sonde]
    information = np.einsum("ibs,jbs->bij", slopes, slopes) + np.eye(3) / _UNKNOWN**2
    deviations = np.sqrt(np.diagonal(np.linalg.inv(information), axis1=1, axis2=2))
    of_rt, of_ri, of_di = np.median(deviations, axis=0).tolist()
    narrow = Z_95 * deviations[:, 0] < np.log(1.1)
    return Rating(of_rt, of_ri, of_di, float(narrow.mean()))
