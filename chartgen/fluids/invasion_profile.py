"""An invasion profile, what sondes read in it, and what a step model makes of those readings."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.drawing.output import save
from chartgen.errors import ChartgenError
from chartgen.fluids.core_curves import FRACTION, LENGTH, read_curve
from chartgen.forward.thick_bed import sounding
from chartgen.model.tool import Tool, thick_bed_key
from chartgen.physics.rocks import invasion, resistivity, waters
from chartgen.physics.tools import by_name
from chartgen.plots.invaded_zone import InvadedZone, profile_sheet
from chartgen.support import files
from chartgen.support.arrays import Array, numbers, positive
from chartgen.support.keywords import spellchecked
from chartgen.support.showing import Shown

USUAL_SONDES = ("A16inM", "A64inM", "A208inM32inN")
_DEEPEST = 300
"""The greatest di/d0."""
_LEEWAY = np.array([7, 7, 3])
"""How far the step's ln Rt, ln Ri and ln di may lie from the true bed's."""


class Step(NamedTuple):
    """The bed with one invaded zone that reads most nearly the same."""

    rt: float
    """Ohm·m."""
    ri: float
    """Ohm·m."""
    di: float
    """Metres."""
    misfit: float
    """The RMS over the sondes of ln(modelled/true)."""


@dataclass(frozen=True, repr=False)
class Profile(Shown):
    """What `invasion_profile` found, in metres and ohm·m."""

    radius: Array
    """The edges of the rings from the wall outward, m."""
    sw: Array
    """Each ring's water saturation, as a fraction."""
    filtrate_saturation: Array
    """The share of each ring's pores that holds filtrate."""
    resistivity: Array
    """Of each ring, ohm·m."""
    front_radius: float
    """Of the water front, m."""
    front_saturation: float
    """Sw just behind that front."""
    filtrate_radius: float
    """How far the filtrate has gone, m."""
    swi: float
    """Sw before invasion."""
    rt: float
    """True resistivity, ohm·m."""
    rm: float
    """The mud, ohm·m."""
    readings: dict[str, float]
    """What each sonde reads, ohm·m."""
    step: Step
    """The step model that reads most nearly the same."""

    @property
    def rt_error(self) -> float:
        """Of the step model, as a fraction."""
        return self.step.rt / self.rt - 1


@spellchecked
def invasion_profile(
    *,
    filtrate: float,
    porosity: float,
    hole: float,
    rw: float,
    rmf: float,
    swi: float | None = None,
    sor: float | None = None,
    viscosity_ratio: float | None = None,
    exponents: tuple[float, float] = (2.0, 2.0),
    end_points: tuple[float, float] = (1.0, 1.0),
    permeabilities: files.PathLike | None = None,
    retention: files.PathLike | None = None,
    rm: float | None = None,
    m: float = resistivity.CEMENTATION,
    n: float = 2.0,
    solids_n: float | None = None,
    rf: float = resistivity.PROBABLE_RF,
    sondes: Iterable[str | Tool] = USUAL_SONDES,
    mandrel: float | None = None,
    plot: files.PathLike | None = None,
) -> Profile:
    """The invaded zone after `filtrate` m³ have passed each m² of the wall.

    porosity, swi, sor: fractions. `swi` is Sw before invasion, and `sor` the residual oil.
    hole, mandrel: diameters, m.
    rw, rmf: formation water and mud filtrate, ohm·m.
    m, n: the cementation and saturation exponents.
    solids_n, rf: de Witte's N and the conductive solids, ohm·m.
    viscosity_ratio: water's over oil's.
    exponents, end_points: of Corey's curves, for water and for oil.
    permeabilities: in their place, a CSV file of sw, krw and kro.
    retention: in place of all these, a CSV file of volume and retained, for (7-1).
    rm: by default, Rmf/0.75.

    >>> zone = invasion_profile(filtrate=0.25, porosity=0.25, hole=0.2, rw=0.1, rmf=1.0, swi=1.0)
    >>> print(f"{zone.filtrate_radius:.3f}")
    0.458
    """
    given = {"filtrate": filtrate, "porosity": porosity, "hole": hole, "rw": rw, "rmf": rmf}
    for name, value in (given | {"m": m, "n": n, "rf": rf}).items():
        if np.ndim(value) or np.isnan(positive(name, value)):
            raise ChartgenError(f"{name} must be one number, not {value}")
    if porosity > 1:
        raise ChartgenError(f"porosity must be a fraction, like 0.25, not {porosity:g}")
    if plot:
        files.picture_format(plot)
    files.refuse_overwrite([plot], [permeabilities, retention])
    if retention and (permeabilities or sor is not None or viscosity_ratio is not None):
        raise ChartgenError("--retention replaces --sor, --viscosity-ratio and --permeabilities")
    flood = (hole / 2, filtrate, porosity)
    if retention:
        swi = _fraction("--swi", 1.0 if swi is None else swi)
        rings = _marched(retention, swi, flood)
    else:
        swi, rings = _flooded(
            swi, sor, viscosity_ratio, exponents, end_points, permeabilities, flood
        )
    if rings.radius[-1] > _DEEPEST * hole / 2:
        raise ChartgenError(
            f"the invasion reaches {rings.radius[-1]:.3g} m, past the limit of {_DEEPEST} times "
            "the hole's radius; a bare --filtrate is in metres"
        )
    solids = np.inf if solids_n is None else positive("solids_n", solids_n)
    ring_resistivity, rt = resistivities(rings, swi, porosity**-m, rw, rmf, float(solids), rf, n)
    mud = rmf / float(waters.filtrate_resistivity(1)) if rm is None else rm
    named = by_name(sondes)
    if not named:
        raise ChartgenError("give at least one sonde")
    zones = zip(ring_resistivity, 2 * rings.radius[1:], strict=True)
    readings = sounding([*named.values()], hole=hole, rm=mud, rt=rt, zones=zones, mandrel=mandrel)
    flushed = rings.radius[1:] <= rings.filtrate_radius * (1 + 1e-9)
    ri = np.average(ring_resistivity, weights=np.diff(np.log(rings.radius)) * flushed)
    start = Step(rt, float(ri), 2 * rings.filtrate_radius, np.nan)
    profile = Profile(
        rings.radius,
        rings.sw,
        rings.filtrate,
        ring_resistivity,
        rings.front_radius,
        rings.front_saturation,
        rings.filtrate_radius,
        swi,
        rt,
        mud,
        dict(zip(named, readings.tolist(), strict=True)),
        _equivalent_step([*named.values()], readings, start, hole, mud, mandrel),
    )
    if plot:
        shown = {name: getattr(profile, name) for name in InvadedZone._fields}
        shown["step"] = (profile.step.rt, profile.step.ri, profile.step.di)
        save(profile_sheet(InvadedZone(**shown)), plot)
    return profile


def resistivities(
    rings: invasion.Rings,
    swi: float,
    factor: float,
    rw: float,
    rmf: float,
    solids_n: float = np.inf,
    rf: float = resistivity.PROBABLE_RF,
    n: float = 2.0,
) -> tuple[Array, float]:
    """Each ring's, and Rt."""
    water = np.append(waters.mixed_water(rings.filtrate / rings.sw, rmf, rw), rw)
    values = resistivity.rock_resistivity(factor, water, np.append(rings.sw, swi), solids_n, rf, n)
    return values[:-1], float(values[-1])


def _fraction(name: str, value: float | None) -> float:
    if value is None:
        raise ChartgenError(f"{name} is needed, or else --permeabilities or --retention")
    if not 0 <= numbers(name, value) <= 1 or (name == "--swi" and value == 0):
        raise ChartgenError(f"{name} must be a fraction above 0, like 0.3, not {value}")
    return float(value)


def _flooded(
    swi: float | None,
    sor: float | None,
    viscosity_ratio: float | None,
    exponents: tuple[float, float],
    end_points: tuple[float, float],
    table: files.PathLike | None,
    flood: tuple[float, float, float],
) -> tuple[float, invasion.Rings]:
    if table:
        sw, krw, kro = read_curve(table, dict.fromkeys(("sw", "krw", "kro"), FRACTION))
        if (np.diff(krw) < 0).any() or (np.diff(kro) > 0).any() or (krw + kro == 0).any():
            raise ChartgenError(f"{table}: krw must rise with sw and kro fall, never both at 0")
        if kro[-1]:
            raise ChartgenError(f"{table}: kro must reach 0, at the residual oil")
        residual = 1 - sw[np.argmax(kro == 0)]
        if sor is not None and abs(sor - residual) > 0.005:
            raise ChartgenError(f"--sor is {sor:g}, but {table} has kro = 0 from {residual:.3g}")
        swi, sor = sw[0] if swi is None else swi, residual
        if swi < sw[0] - 1e-9:
            raise ChartgenError(f"--swi ({swi:g}) is below the first sw of {table} ({sw[0]:g})")
        curves = scipy.interpolate.PchipInterpolator(sw, [krw, kro], axis=1)
    water, oil = _fraction("--swi", swi), _fraction("--sor", 0.0 if swi == 1 and not sor else sor)
    if water + oil > 1 + 1e-9:
        raise ChartgenError(f"--swi ({water:g}) and --sor ({oil:g}) add up to more than 1")
    if viscosity_ratio is None and water + oil < 1 - 1e-9:
        raise ChartgenError("--viscosity-ratio is needed: water's viscosity over oil's")
    ratio = float(positive("viscosity_ratio", 1.0 if viscosity_ratio is None else viscosity_ratio))
    if not 1 <= min(exponents) <= max(exponents) <= 20:
        raise ChartgenError(f"Corey's exponents must be from 1 to 20, not {exponents}")
    if not 0 < min(end_points) <= max(end_points) <= 1:
        raise ChartgenError(f"Corey's end points must be above 0 and at most 1, not {end_points}")

    def flow(at: Array) -> Array:
        krw, kro = curves(at) if table else invasion.corey(at, water, oil, exponents, end_points)
        return invasion.fractional_flow(krw, kro, ratio)

    return water, invasion.buckley_leverett(flow, water, oil, *flood)


def _marched(
    table: files.PathLike, swi: float, flood: tuple[float, float, float]
) -> invasion.Rings:
    volume, retained = read_curve(table, {"volume": LENGTH, "retained": FRACTION})
    if (retained[volume > 0] == 0).any():
        raise ChartgenError(f"{table}: retained must be above 0 once any volume has passed")
    if volume[0] > 0:
        volume = np.append(0, volume)
        retained = np.append(0, retained)
    return invasion.retention_march(lambda v: float(np.interp(v, volume, retained)), swi, *flood)


def _equivalent_step(
    sondes: list[Tool], readings: Array, start: Step, hole: float, rm: float, mandrel: float | None
) -> Step:
    """The best fit near the true bed. With under three sondes, di and then Ri are held."""

    first = np.log([start.rt, start.ri, start.di])
    free = min(len({thick_bed_key(sonde) for sonde in sondes}), 3)
    low = np.append((first - _LEEWAY)[:2], np.log(hole))
    high = first + _LEEWAY

    def residuals(x: Array) -> Array:
        rt, ri, di = np.exp(np.append(x, first[free:]))
        modelled = sounding(sondes, hole=hole, rm=rm, rt=rt, ri=ri, di=di, mandrel=mandrel)
        return np.log(modelled / readings)

    found = scipy.optimize.least_squares(
        residuals, first[:free], bounds=(low[:free], high[:free]), diff_step=1e-6
    )
    rt, ri, di = np.exp(np.append(found.x, first[free:])).tolist()
    return Step(rt, ri, di, float(np.sqrt(np.mean(found.fun**2))))
