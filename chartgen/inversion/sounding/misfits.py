"""How well any bed explains one sounding, by the measure of `solve`."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.forward import thin_bed
from chartgen.forward.thick_bed import sounding
from chartgen.inversion.readings import hardened, softened
from chartgen.inversion.sounding.solve import Solution, solve_in_setting
from chartgen.inversion.sounding.soundings import Soundings
from chartgen.inversion.sounding.thin.regions import (
    QUICK,
    Region,
    ThinBed,
    invaded_regions,
    uninvaded_regions,
)
from chartgen.model.tool import Tool, conductivity_error
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.thick.radial import Zones
from chartgen.support.arrays import Array, rms
from chartgen.tables.cache import cached_tables
from chartgen.tables.grid import DI_D0, RI_RM, RT_RM
from chartgen.tables.lookup import softened_spline

ERROR = 0.05
"""Of a reading, as `solve` takes it unless it is told."""
_RT_FACTORS = np.geomspace(1 / 10, 10, 41)
_DI_D0 = np.geomspace(*DI_D0, 25)
_RI_RM = np.geomspace(*RI_RM, 13)
_NARROWINGS = 5

Responses = Callable[[Array, Array, Array], Array]
"""Ra/Rm [..., tool], from Rt/Rm, Ri/Rm and di/d0."""


class Layer(NamedTuple):
    """What makes a bed thin, in metres and ohm·m."""

    thickness: float
    shoulder: float


class Surroundings(NamedTuple):
    """All that is known of a bed, but for its readings."""

    setting: Setting
    rm: float
    layer: Layer | None = None
    """None for a thick bed."""

    def modelled(self, tools: tuple[Tool, ...], rt: Any, ri: Any, di: Any) -> Array:
        """Ra [..., tool], in ohm·m."""
        known = self.setting._asdict() | (self.layer._asdict() if self.layer else {})
        return sounding(tools, rm=self.rm, rt=rt, ri=ri, di=di, **known)

    def sketched(self, tools: tuple[Tool, ...], rt: float, ri: float, di: float) -> Array:
        """The same for one bed. A thin one is solved on a coarse mesh, to a few tenths of 1%."""
        if not self.layer:
            return self.modelled(tools, rt, ri, di)
        hole, mandrel, anisotropy = self.setting
        bed = Zones(np.array([[self.rm, ri, rt]]), np.array([[hole, di]]), anisotropy)
        mandrels, thickness, shoulder = np.array([mandrel, *self.layer])[:, None]
        return thin_bed.readings(tools, bed, mandrels, thickness, shoulder, QUICK).ravel()


class Readings(NamedTuple):
    """Of one bed, in ohm·m."""

    tools: tuple[Tool, ...]
    measured: tuple[float, ...]
    around: Surroundings

    def solved(self) -> Solution:
        setting, rm, layer = self.around
        by_tool = dict(zip(self.tools, self.measured, strict=True))
        return solve_in_setting(by_tool, setting, rm, ERROR, layer._asdict() if layer else {})

    def misfit(self, modelled: Array) -> Array:
        """Of Ra [..., tool]. It is NaN if an induction tool would read far below zero."""
        setting, rm, _ = self.around
        added, measured = self.added(), np.array([self.measured])
        own = Soundings.of(self.tools, added, measured, np.array([setting.hole]), np.array([rm]))
        errors = (softened(modelled / rm, added) - own.ln_ra[0]) * own.weights(ERROR)[0]
        return np.where(np.isnan(errors).any(axis=-1), np.nan, rms(errors))

    def added(self) -> Array:
        """The conductivity [tool], over the mud's, that keeps any bed's reading above zero."""
        return np.array([_added(tool, self.around) for tool in self.tools])


def _added(tool: Tool, around: Surroundings) -> float:
    """As the search of a thick bed takes it from its table, and that of a thin one from its own."""
    setting, rm, layer = around
    if not (floor := conductivity_error(tool)):
        return 0.0
    if not layer:
        tables = cached_tables([tool], setting.hole, setting.hole, setting.mandrel)
        return softened_spline(tables, tool)[1]
    bed = ThinBed((tool,), setting, layer.shoulder / rm, layer.thickness)
    ratios = bed.ratios(tool, [np.array(RT_RM), np.array(RI_RM), _DI_D0], True, QUICK)
    return float(floor * rm / ERROR - 2 * min((1 / ratios).min(), 0))


class MisfitMap(NamedTuple):
    rt: Array
    """In ohm·m."""
    di_d0: Array
    misfit: Array
    """[di, rt], with the Ri that suits each pair best. NaN outside the range of the search."""


def misfit_map(readings: Readings, near_rt: float) -> MisfitMap:
    rm = readings.around.rm
    rt_rm = near_rt / rm * _RT_FACTORS
    responses = _of_thin_beds(readings) if readings.around.layer else _of_thick_beds(readings)

    def best_of(ri_rm: Array) -> tuple[Array, Array]:
        ri_rm = ri_rm.clip(*RI_RM)
        modelled = rm * responses(rt_rm[:, None], ri_rm, _DI_D0[:, None, None])
        misfits = np.nan_to_num(readings.misfit(modelled), nan=np.inf)
        best = misfits.argmin(axis=-1, keepdims=True)
        return np.take_along_axis(ri_rm, best, -1), misfits.min(axis=-1)

    ri_rm, misfit = best_of(np.tile(_RI_RM, (len(_DI_D0), len(rt_rm), 1)))
    step = _RI_RM[1] / _RI_RM[0]
    for _ in range(_NARROWINGS):
        step = np.sqrt(step)
        ri_rm, misfit = best_of(ri_rm * np.array([1 / step, 1, step]))
    return MisfitMap(rm * rt_rm, _DI_D0, np.where(np.isinf(misfit), np.nan, misfit))


def _of_thick_beds(readings: Readings) -> Responses:
    around = readings.around._replace(rm=1.0)
    return lambda rt, ri, di: around.modelled(readings.tools, rt, ri, di * around.setting.hole)


def _of_thin_beds(readings: Readings) -> Responses:
    """From the tables that the fit has just made."""
    setting, rm, layer = readings.around
    assert layer
    bed = ThinBed(readings.tools, setting, layer.shoulder / rm, layer.thickness)
    regions = [*uninvaded_regions(bed), *invaded_regions(bed, np.nan, np.nan)]
    added = readings.added()

    def responses(rt: Array, ri: Array, di: Array) -> Array:
        beds = np.stack(np.broadcast_arrays(rt, ri, di), axis=-1)
        ln_ra = np.full((*beds.shape[:-1], len(added)), np.nan)
        for region in regions:
            of_rt, _, of_di = region.axes
            is_its = ~of_rt.excludes(beds[..., 0]) & ~of_di.excludes(beds[..., 2])
            ln_ra[is_its] = _between_nodes(region, added, beds[is_its])
        return hardened(ln_ra, added)

    return responses


def _between_nodes(region: Region, added: Array, beds: Array) -> Array:
    """The softened ln(Ra/Rm) [bed, tool], for beds [bed, 3]."""
    places = [
        np.interp(np.log(values), np.log(axis.values), np.arange(axis.points))
        for axis, values in zip(region.axes, beds.T, strict=True)
    ]
    tables = np.moveaxis(softened(region.ratios, added), -1, 0)
    return np.column_stack([scipy.ndimage.map_coordinates(t, places, order=1) for t in tables])
