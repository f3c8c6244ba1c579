"""Rt by Bayes's rule, for readings that one thick bed does not determine or does not explain.

The best fit to such readings can be absurd. Here every bed on a grid is weighed by its fit and by
how usual it is, and Rt is the median.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.inversion.readings import softened
from chartgen.inversion.sounding.soundings import Soundings
from chartgen.model.tool import Tool
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools import thick_bed_readings
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, serial_blas, thread_map
from chartgen.tables.grid import RI_RM, RT_RM
from chartgen.tables.lookup import TableSet, softened_spline

_RT_STEP = 0.08
_HOLE_STEP = 0.02
"""Of logarithms. Depths whose holes are closer than this share a grid."""
_LN_CONTRASTS = np.array([0.25, 0.5, 0.8, 1.15, 1.55, 2.0, 2.6, 3.3])
_DI_D0 = np.array([1.7, 2.5, 3.5, 5.0, 7.5, 12.0])
_ANISOTROPIES = np.array([1.2, 1.45, 1.75, 2.1])
_MUD_FACTORS = np.array([0.35, 0.6, 1.0, 1.6])

# The prior.
_UNINVADED = 0.1
_INVADED = 0.4
_LAYERED = 0.5
"""Uninvaded, and anisotropic as shales and fine layers are. The mud may be misstated too."""
_USUAL_CONTRAST = 0.3
_CONTRAST_SPREAD = 0.6
"""Of ln(Ri/Rt), by Laplace's distribution."""
_USUAL_DI_D0 = 3.5
_DI_SPREAD = 0.45
_RT_SPREAD = 1.5
"""Of ln Rt about the middle reading."""
_BREADTH_IF_THIN = 6.0
"""The spreads are this many times wider for a thin bed, whose readings say little of Rt."""

_QUANTILES = (0.025, 0.16, 0.5, 0.84, 0.975)
_OFF_THE_TABLE = -1e4
_NEGLIGIBLE = -60.0
"""Logarithms of a weight."""
_DEPTHS_AT_ONCE = 32


class Weighed(NamedTuple):
    """Resistivities are logarithms of their ratios to Rm."""

    quantiles: Array
    """[depth, 5] of Rt: the 95% interval, and within it the 68% interval and the median."""
    ri: Array
    di_d0: Array
    """The likeliest invasion that goes with the median, or 1 for none."""


class _Grid(NamedTuple):
    """A kind of bed is an invasion or none. After those come the finely layered kinds."""

    rt: Array
    """[Rt]."""
    ri: Array
    """[Rt, invasion]."""
    di_d0: Array
    """[invasion]."""
    ln_prior: Array
    """[Rt, kind]."""
    terms: Array
    """[2 × sonde, Rt × kind]: each bed's ln(Ra/Rm), and then its square."""


class Posterior:
    def __init__(self, tables: TableSet, sondes: Sequence[Tool]) -> None:
        self._sondes = sondes
        self._splines, added = zip(*(softened_spline(tables, s) for s in sondes), strict=True)
        self._added = np.array(added)
        self._mandrel = tables.mandrel
        self._anisotropy = tables.anisotropy

    def weigh(self, soundings: Soundings, relative_variance: Array) -> Weighed:
        variance = soundings.variance(relative_variance)
        count = len(variance)
        result = Weighed(np.empty((count, len(_QUANTILES))), np.empty(count), np.empty(count))
        setting = np.column_stack([soundings.hole, soundings.known])
        rounded = np.nan_to_num(np.log(setting) / _HOLE_STEP, nan=np.inf).round()
        _, first, group = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
        for index, row in enumerate(first):
            grid = self._grid(*setting[row])
            rows = np.flatnonzero(group.ravel() == index)

            def solve(at: Array, grid: _Grid = grid) -> None:
                found = _weighed(grid, soundings.ln_ra[at], variance[at], soundings.rough[at])
                for column, values in zip(result, found, strict=True):
                    column[at] = values

            with serial_blas():
                thread_map(solve, [rows[part] for part in blocks(len(rows), _DEPTHS_AT_ONCE)])
        return result

    def readings(self, rt: Array, ri: Array, di_d0: Array, hole: Array) -> Array:
        """ln(Ra/Rm) [bed, sonde], from ln(Rt/Rm) and ln(Ri/Rm)."""
        _, ri_axis, _, _ = self._splines[0].axes
        beds = np.exp(rt), np.exp(ri).clip(ri_axis.low, ri_axis.high), di_d0, hole
        return np.log(np.column_stack([spline(*beds) for spline in self._splines]))

    def _grid(self, hole: float, known_ri: float, known_di: float) -> _Grid:
        rt_axis, ri_axis, di_axis, _ = self._splines[0].axes
        rt = np.arange(np.log(rt_axis.low), np.log(rt_axis.high), _RT_STEP)
        ri, di_d0, chance = _invasions(rt, known_ri, known_di)
        di_d0 = di_d0.clip(max=di_axis.high)
        beds = np.broadcast_arrays(rt[:, None], ri, di_d0, hole)
        ln_ra = self.readings(*(values.ravel() for values in beds)).reshape(*ri.shape, -1)
        off_the_table = ri_axis.excludes(np.exp(ri)) & (di_d0 > 1)
        ln_prior = np.log(chance) + _OFF_THE_TABLE * off_the_table

        if np.isnan(known_ri):
            layered = self._finely_layered(rt, hole)
            layered_chance = np.full(layered.shape[:2], _LAYERED / layered.shape[1])
            ln_prior = np.hstack([ln_prior, np.log(layered_chance)])
            ln_ra = np.hstack([ln_ra, np.nan_to_num(layered)])
        by_sonde = ln_ra.reshape(-1, len(self._sondes)).T
        return _Grid(rt, ri, di_d0, ln_prior, np.vstack([by_sonde, by_sonde**2]))

    def _finely_layered(self, rt: Array, hole: float) -> Array:
        """ln(Ra/Rm) [Rt, anisotropy × mud, sonde] with no invasion. Rm is the stated one."""
        grid = np.meshgrid(np.exp(rt), _ANISOTROPIES, _MUD_FACTORS, indexing="ij")
        rt_rm, anisotropy, mud = (values.ravel() for values in grid)
        diameter = np.full((len(mud), 1), hole)
        zones = Zones(np.column_stack([mud, rt_rm]), diameter, self._anisotropy * anisotropy)
        readings = thick_bed_readings(self._sondes, zones, self._mandrel)
        return softened(readings, self._added).reshape(len(rt), -1, len(self._sondes))


def thin_bed_interval(
    readings: Callable[[Array, Array, Array], Array],
    soundings: Soundings,
    error: float,
    known_ri: float,
    known_di: float,
) -> list[float]:
    """The 95% interval of ln(Rt/Rm) for one sounding of a thin, isotropic bed.

    `readings` gives ln(Ra/Rm) [bed, sonde] from ln(Rt/Rm), ln(Ri/Rm) and di/d0.
    """
    rt = np.arange(np.log(RT_RM[0]), np.log(RT_RM[1]), _RT_STEP)
    ri, di_d0, chance = _invasions(rt, known_ri, known_di, _BREADTH_IF_THIN)
    by_sonde = readings(*(v.ravel() for v in np.broadcast_arrays(rt[:, None], ri, di_d0))).T
    off_the_table = (ri < np.log(RI_RM[0])) | (ri > np.log(RI_RM[1]))
    ln_prior = np.log(chance) + _OFF_THE_TABLE * (off_the_table & (di_d0 > 1))
    grid = _Grid(rt, ri, di_d0, ln_prior, np.vstack([by_sonde, by_sonde**2]))
    variance = soundings.variance(error**2 + _RT_STEP**2)  # no bed may fall between the nodes
    weighed = _weighed(grid, soundings.ln_ra, variance, soundings.rough, _BREADTH_IF_THIN)
    return weighed.quantiles[0, [0, -1]].tolist()


def _invasions(
    rt: Array, known_ri: float, known_di: float, breadth: float = 1.0
) -> tuple[Array, Array, Array]:
    """ln(Ri/Rm) [Rt, invasion], di/d0 and the chance of each. The first is no invasion."""
    if np.isnan(known_ri):
        contrasts = np.append(-_LN_CONTRASTS[::-1], _LN_CONTRASTS)
        ri = rt[:, None] + contrasts
        density = np.exp(-abs(contrasts - _USUAL_CONTRAST) / (breadth * _CONTRAST_SPREAD))
        ri_chance = np.gradient(contrasts) * density
    else:
        ri = np.full((len(rt), 1), np.log(known_ri))
        ri_chance = np.ones(1)
    di_d0 = _DI_D0 if np.isnan(known_di) else np.array([known_di])
    di_chance = np.exp(-0.5 * (np.log(di_d0 / _USUAL_DI_D0) / (breadth * _DI_SPREAD)) ** 2)
    chance = np.outer(ri_chance, di_chance).ravel()
    uninvaded = _UNINVADED if np.isnan(known_ri) else np.finfo(float).tiny
    return (
        np.column_stack([rt, ri.repeat(len(di_d0), axis=1)]),
        np.append(1.0, np.tile(di_d0, len(ri_chance))),
        np.append(uninvaded, _INVADED * chance / chance.sum()),
    )


def _weighed(
    grid: _Grid, ln_ra: Array, variance: Array, rough: Array, breadth: float = 1.0
) -> Weighed:
    present = np.isfinite(ln_ra)
    weight = np.where(present, 1 / variance, 0)
    measured = np.where(present, ln_ra, 0)
    # χ² = Σ w (model − measured)², multiplied out to make one matrix product.
    chi_square = np.hstack([-2 * weight * measured, weight]) @ grid.terms
    least = chi_square.min(axis=1) + (weight * measured**2).sum(axis=1)
    understated = np.maximum(least / present.sum(axis=1), 1)

    ln_chance = chi_square.reshape(len(ln_ra), *grid.ln_prior.shape)
    ln_chance *= -0.5 / understated[:, None, None]
    ln_chance += grid.ln_prior
    middle = np.nanmedian(rough, axis=1, keepdims=True)
    ln_chance -= 0.5 * ((grid.rt - middle)[..., None] / (breadth * _RT_SPREAD)) ** 2
    ln_chance -= ln_chance.max(axis=(1, 2), keepdims=True)
    of_rt = np.exp(ln_chance.clip(_NEGLIGIBLE), dtype=np.float32).sum(axis=2, dtype=float)

    quantiles = _quantiles(grid.rt, of_rt)
    median = quantiles[:, len(_QUANTILES) // 2]
    node = abs(grid.rt - median[:, None]).argmin(axis=1)
    invasion = ln_chance[np.arange(len(node)), node, : len(grid.di_d0)].argmax(axis=1)
    return Weighed(quantiles, grid.ri[node, invasion], grid.di_d0[invasion])


def _quantiles(nodes: Array, chance: Array) -> Array:
    """Each node's `chance` [depth, node] is spread evenly over its step."""
    share = chance / chance.sum(axis=1, keepdims=True)
    up_to = share.cumsum(axis=1)
    node = (up_to[..., None] < _QUANTILES).sum(axis=1)
    excess = np.take_along_axis(up_to, node, 1) - _QUANTILES
    within = 0.5 - excess / np.take_along_axis(share, node, 1)
    return (nodes[node] + _RT_STEP * within).clip(nodes[0], nodes[-1])
