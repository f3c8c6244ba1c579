"""Rw by each method, at the best values and at many likely ones.

Arrays are [bed, draw], or broadcast to that. The first draw is of the best values.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import scipy

from chartgen.errors import ChartgenError, MissingError
from chartgen.fluids import lithology, static_sp
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity.settings import Settings
from chartgen.inversion.confidence import Z_95
from chartgen.inversion.flags import Flag
from chartgen.logs.log import Log
from chartgen.logs.mud import filtrate_in_header
from chartgen.physics.rocks import salinity as relations
from chartgen.physics.rocks import waters
from chartgen.physics.rocks.resistivity import formation_factor
from chartgen.support.arrays import Array

DRAWS = 512
_UNCERTAIN = ("rt", "porosity", "m", "ct", "factor", "second", "temperature", "hardness", "sp")
_SEED = 1950
_RATIO_ERROR = 0.15
"""Of ln(Rmf/Ri), from the fit, the filtrate and the water that is left in the invaded zone."""

NAMES = {
    "archie": "Archie's rule",
    "ratio": "the ratio Rmf·Rt/Ri",
    "sp": "the SP",
    "dewitte": "de Witte's conductive solids",
    "shaly-sand": "de Witte's shaly sand, after Drahos",
    "dual-water": "dual water",
}
Draw = Callable[[slice], Array]
"""Gives a quantity [bed, draw] for some of the beds."""


@cache
def scores() -> dict[str, Array]:
    """Independent standard normal values for each uncertain quantity, evenly spread."""
    even = scipy.special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    random = np.random.default_rng(_SEED)
    return {name: np.append(0.0, random.permutation(even)) for name in _UNCERTAIN}


def shares(name: str) -> Array:
    """The same draws, with their 95% range from 0 to 1. None is negative, and the first is 0."""
    return np.append(0.0, (scores()[name][1:] / Z_95 + 1).clip(min=0) / 2)


def inversion_flags(log: Log | None) -> Array:
    curves = {curve.name.upper(): curve for curve in log.curves} if log else {}
    if "FLAGS" not in curves or curves["FLAGS"].is_text:
        return np.zeros((), int)
    return np.nan_to_num(curves["FLAGS"].numbers()).astype(int)


class Water:
    """The inputs of one method, for beds of some `shape`. `draws` is how many follow the best."""

    def __init__(
        self,
        values: Values,
        settings: Settings,
        shape: tuple[int, ...],
        draws: int = DRAWS,
        sp: static_sp.StaticSp | None = None,
    ) -> None:
        self._scores = {name: score[: draws + 1] for name, score in scores().items()}
        self._values = values
        self._settings = settings
        self._shape = shape
        self.method = settings.chosen_method
        self.ranges: list[str] = []
        """What the interval allows for."""
        self.temperature = self._column(values.temperature())
        self.porosity: Array | None = None
        self.is_beyond_the_sp: Array = np.zeros((), bool)
        self.sp = sp
        """The static SP, if it is from a curve."""
        self._follows_a_sample = False
        """Whether Rw is a multiple of an Rmf that was measured at a known temperature."""
        by_method = {
            "archie": self._archie,
            "ratio": self._ratio,
            "sp": self._sp,
            "dewitte": self._dewitte,
        }
        self.rw: Draw = by_method.get(self.method, self._with_clay)()
        self._doubt = self._column(values.temperature_doubt * (not self._follows_a_sample))
        self.ranges += ["the assumed temperature"] * bool(self._doubt.any())

    def rw25(self, rows: slice) -> Array:
        """Of sodium chloride, if it is from the SP."""
        heat = self.temperature[rows]
        if self._doubt.any():
            heat = heat + self._doubt[rows] * self._scores["temperature"] / Z_95
        with np.errstate(all="ignore"):
            return relations.rw_at_25(self.rw(rows), heat)

    def of_natural_water(self, rw25: Array) -> Array:
        """The same draws for waters of any hardness, which only the SP mistakes."""
        if self.method != "sp":
            return rw25
        return rw25 * waters.hard_water_factor(rw25, relations.REFERENCE) ** shares("hardness")

    def _column(self, values: Array) -> Array:
        return np.broadcast_to(values, self._shape).reshape(-1, 1)

    def _need(self, name: str) -> Array:
        return self._column(self._values.need(name, f"Rw by {NAMES[self.method]}"))

    def _rt(self) -> Draw:
        if self._values.get("rt") is None:
            raise MissingError("give --rt, or a log with the curve RT, as `invert` writes", "rt")
        rt = self._need("rt")
        low, high = (self._values.get(name) for name in ("rt_low", "rt_high"))
        if low is None and high is None:
            return lambda rows: rt[rows]
        if low is None or high is None or np.any(low > high):
            raise ChartgenError("give both --rt-low and --rt-high, and the lower one first")
        self.ranges.append("Rt")
        below, above = (np.nan_to_num(abs(np.log(self._column(end) / rt))) for end in (low, high))
        score = self._scores["rt"] / Z_95
        return lambda rows: rt[rows] * np.exp(score * np.where(score < 0, below[rows], above[rows]))

    def _porosity_and_m(self) -> tuple[Draw, Array]:
        settings, values = self._settings, self._values
        if settings.porosity is None:
            raise MissingError(
                "give --porosity. With none, give --formation-factor, --sample, --samples, or "
                "--rmf for the ratio method",
                "porosity",
            )
        if not (m := settings.estimate("m")):
            raise MissingError("a porosity needs --m, the cementation exponent, like 1.75", "m")
        clay = lithology.clay_volume(values) if lithology.method(values.rock) else None
        found = self._column(np.asarray(lithology.porosity(values, clay)))
        self.porosity = porosity = np.where((found > 0) & (found <= 1), found, np.nan)
        stated = settings.porosity_range
        spread = stated.spread if stated else (settings.porosity_error or 0) / Z_95
        self.ranges += ["porosity"] * bool(spread) + ["m"] * bool(m.spread)
        change = spread * self._scores["porosity"]

        def draw(rows: slice) -> Array:
            return lithology.changed_porosity(porosity[rows], change)

        return draw, m.middle + m.spread * self._scores["m"]

    def _factor(self) -> Draw:
        settings = self._settings
        if settings.formation_factor is not None:
            factor = self._need("formation_factor")
            return lambda rows: factor[rows]
        if settings.has_samples and settings.porosity is None:  # the calibration is then all of F
            return lambda rows: np.ones(1)
        porosity, m = self._porosity_and_m()
        return lambda rows: formation_factor(porosity(rows), m, settings.a)

    def _archie(self) -> Draw:
        rt, factor = self._rt(), self._factor()
        return lambda rows: rt(rows) / factor(rows)

    def _dewitte(self) -> Draw:
        rt, factor, solids_n = self._rt(), self._factor(), self._need("solids_n")
        rf = self._settings.rf
        return lambda rows: relations.rw_from_conductive_solids(
            rt(rows), factor(rows), solids_n[rows], rf
        )

    def _with_clay(self) -> Draw:
        rt, (porosity, m), rcl = self._rt(), self._porosity_and_m(), self._need("rcl")
        if (volume := lithology.clay_volume(self._values)) is None:
            raise MissingError(f"Rw by {NAMES[self.method]} needs --clay, or a gamma ray", "clay")
        clay = self._column(volume).clip(0, 1)
        a, clay_pores = self._settings.a, self._values.rock.constant("nphi_clay")

        def draw(rows: slice) -> Array:
            rest = clay[rows], rcl[rows], m
            if self.method == "shaly-sand":
                return relations.rw_from_shaly_sand(rt(rows) / a, porosity(rows), *rest)
            total = porosity(rows) + clay[rows] * clay_pores
            return relations.rw_from_dual_water(rt(rows) / a, total, *rest, clay_pores)

        return draw

    def _filtrate(self) -> Array:
        log = self._values.log
        if self._settings.rmf is None and log:
            if found := filtrate_in_header(log, self.temperature[:, 0]):
                self._values.account.append(f"Filtrate: {found.origin}")
                self._follows_a_sample = True
                return self._column(found.values)
        self._follows_a_sample = isinstance(self._settings.rmf, str) and "@" in self._settings.rmf
        return self._need("rmf")

    def _ratio(self) -> Draw:
        rt, ri, rmf = self._rt(), self._need("ri"), self._filtrate()
        if self._settings.ri is None:  # where `invert` finds no invasion, RI is a copy of RT
            flags = self._column(inversion_flags(self._values.log))
            is_determined = (ri != self._need("rt")) & (flags & Flag.UNRESOLVED.value == 0)
            ri = np.where(is_determined, ri, np.nan)
        self.ranges.append(f"{_RATIO_ERROR:.0%} in Rmf/Ri")
        error = np.exp(_RATIO_ERROR * self._scores["second"])
        return lambda rows: relations.rw_from_ratio(rt(rows), ri[rows] * error, rmf[rows])

    def _sp(self) -> Draw:
        log, rmf = self._values.log, self._filtrate()
        if log and not self.sp:
            self.sp = static_sp.of_curve(self._values, log, self._settings.sp_shale)
        ssp = self._column(self.sp.values) if self.sp else self._need("ssp")
        doubt = self._column(self.sp.doubt if self.sp else np.zeros(()))
        self.ranges += [f"{waters.SP_ERROR:g} mV in the SP", "the SP of hard water"]
        self.ranges += [static_sp.IN_THE_INTERVAL] * bool(doubt.any())
        is_read = np.isfinite(ssp + rmf + self.temperature)
        best = waters.rw_from_sp(ssp, rmf, self.temperature)
        self.is_beyond_the_sp = (is_read & waters.is_beyond_the_sp(best, self.temperature))[:, 0]

        def draw(rows: slice) -> Array:
            error = waters.SP_ERROR * self._scores["second"] + doubt[rows] * self._scores["sp"]
            rw = waters.rw_from_sp(ssp[rows] + error, rmf[rows], self.temperature[rows])
            is_too_salty = np.isnan(rw) & is_read[rows] & (ssp[rows] + error < 0)
            return np.where(is_too_salty, 0.0, rw)

        return draw
