"""Induction tools, by Doll's theory: the reading is a weighted mean of horizontal conductivities.

There is no skin effect. Some weights are negative, so a reading can be zero or less.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from chartgen.model import coils
from chartgen.model.coils import Coils
from chartgen.model.tool import extent
from chartgen.physics.doll import geometric_factors
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.mesh import FINE, Fineness
from chartgen.physics.layered.sensitivity import Sensitivities
from chartgen.physics.layered.single_bed import Family
from chartgen.physics.layered.stack import Layers
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools.kind import Kind, TableGrid
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress

_ENDLESS = 1e9
_RUN = 4.0
"""In tool lengths. Layers farther than this from a run this long change slowly along it."""
_FAR_NODES = chebyshev.chebpts1(5)
_LEAST_CONDUCTIVITY = 1e-12
_RADIUS_NUDGE = 0.05


def _resistivity(conductivity: Array) -> Array:
    return 1 / np.where(conductivity == 0, _LEAST_CONDUCTIVITY, conductivity)


def _thick_bed(tools: Sequence[Coils], zones: Zones, mandrel: float) -> Array:
    """Beyond each zone's wall, the conductivity steps to that of the next zone."""
    sigma = 1 / zones.resistivity
    radius = np.maximum.accumulate(zones.diameter, axis=1) / 2
    steps = np.diff(sigma)
    sums = [(steps * geometric_factors(tool).beyond(radius)).sum(axis=1) for tool in tools]
    return _resistivity(sigma[:, :1] + np.column_stack(sums))


def _fill(tools: Sequence[Coils], grid: TableGrid, mandrel: float) -> Array:
    sigma_t = 1 / grid.rt_rm[:, None, None, None]
    sigma_i = 1 / grid.ri_rm[:, None, None]
    tables = np.empty([*grid.shape, len(tools)], np.float32)
    for index, tool in enumerate(tools):
        beyond = geometric_factors(tool).beyond
        rock = beyond(grid.hole / 2)
        uninvaded = beyond(np.outer(grid.di_d0, grid.hole) / 2)
        sigma = (1 - rock) + sigma_i * (rock - uninvaded) + sigma_t * uninvaded
        tables[..., index] = _resistivity(sigma)
    return tables


class _Response:
    def __init__(
        self, tools: Sequence[Coils], layers: Layers, mandrel: float, fineness: Fineness
    ) -> None:
        self._tools = tools
        self._faces = np.hstack([-_ENDLESS, layers.boundaries, _ENDLESS])
        self._sigma = 1 / layers.resistivity
        self._steps = np.diff(self._sigma, prepend=0)
        # [layer, zone]: where each zone begins.
        outer = np.maximum.accumulate(layers.diameter, axis=1) / 2
        self._radius = np.column_stack([np.zeros(len(outer)), outer])

    def readings(self, depth: Array, shifts: Array) -> Array:
        logs = [self._log(tool, depth + s) for tool, s in zip(self._tools, shifts, strict=True)]
        return _resistivity(np.column_stack(logs))

    def sensitivities(self, depth: Array, shifts: Array, margin: float) -> Sensitivities:
        """The weights themselves, for a stack with one invaded zone."""
        reach = margin + max(np.abs(extent(tool)).max() for tool in self._tools)
        layers = self._layers_between(depth[0] - reach, depth[-1] + reach)
        tops = self._faces[layers]
        bottoms = self._faces[1:][layers]
        ra = self.readings(depth, shifts)
        slopes = np.zeros((*ra.shape, len(tops), sensitivity.UNKNOWNS))
        for index, tool in enumerate(self._tools):
            at = depth + shifts[index]
            is_felt = (bottoms > at[:, None] - reach) & (tops < at[:, None] + reach)
            of_sigma = self._slopes(tool, at, layers) * is_felt[..., None]
            slopes[:, index] = -of_sigma * ra[:, index, None, None]
        return Sensitivities(ra.ravel(), layers.start, slopes.reshape(ra.size, len(tops), -1))

    def _slopes(self, tool: Coils, depth: Array, layers: slice) -> Array:
        """Of the apparent conductivity [depth, layer, unknown]."""
        radius, steps = self._radius[layers], self._steps[layers]
        beyond = self._beyond(tool, depth, layers, radius)
        slopes = np.zeros((*beyond.shape[:2], sensitivity.UNKNOWNS))
        of_zone = -np.diff(beyond, append=0)
        zones = [sensitivity.MUD, sensitivity.INVADED, sensitivity.FORMATION]
        slopes[..., zones] = -self._sigma[layers] * of_zone

        front = radius[:, -1:] * np.exp([-_RADIUS_NUDGE, _RADIUS_NUDGE])
        change = np.diff(self._beyond(tool, depth, layers, front))[..., 0] / (2 * _RADIUS_NUDGE)
        slopes[..., sensitivity.DIAMETER] = steps[:, -1] * change

        # To lower a layer's top is to give a slice of it to the layer above.
        above = np.arange(layers.start - 1, layers.stop - 1).clip(0)
        top = (self._faces[layers] - depth[:, None])[..., None]
        slice_beyond = geometric_factors(tool).slice_beyond
        gained = self._steps[above] * slice_beyond(self._radius[above], top)
        slopes[..., sensitivity.TOP] = (gained - steps * slice_beyond(radius, top)).sum(axis=-1)
        return slopes

    def _layers_between(self, top: float, bottom: float) -> slice:
        first, last = np.searchsorted(self._faces, [top, bottom])
        return slice(int(first) - 1, int(last))

    def _beyond(self, tool: Coils, depth: Array, layers: slice, radius: Array) -> Array:
        """The share [depth, layer, radius] of each layer beyond its own radii."""
        faces = (self._faces[layers.start : layers.stop + 1] - depth[:, None])[..., None]
        above = geometric_factors(tool).beyond_and_above
        return above(radius, faces[:, 1:]) - above(radius, faces[:, :-1])

    def _signal(self, tool: Coils, depth: Array, layers: slice) -> Array:
        beyond = self._beyond(tool, depth, layers, self._radius[layers])
        return np.tensordot(beyond, self._steps[layers], 2)

    def _log(self, tool: Coils, depth: Array) -> Array:
        """The apparent conductivity at ascending depths."""
        length = _RUN * np.ptp(extent(tool))
        _, starts = np.unique((depth - depth[0]) // length, return_index=True)
        everything = slice(0, len(self._sigma))
        runs = []
        for start, stop in pairwise([*starts, len(depth)]):
            run = depth[start:stop]
            middle = run[0] + length / 2
            near = self._layers_between(run[0] - length, run[0] + 2 * length)
            nodes = middle + length / 2 * _FAR_NODES
            far = self._signal(tool, nodes, everything) - self._signal(tool, nodes, near)
            series = chebyshev.chebfit(_FAR_NODES, far, len(_FAR_NODES) - 1)
            along = chebyshev.chebval((run - middle) / (length / 2), series)
            runs.append(self._signal(tool, run, near) + along)
        return np.concatenate(runs)


def _layered(
    tools: Sequence[Coils], layers: Layers, depth: Array, mandrel: float, progress: Progress
) -> Array:
    return _Response(tools, layers, mandrel, FINE).readings(depth, np.zeros(len(tools)))


def _single_bed(tool: Coils, family: Family) -> Array:
    """The bed's zones each add a step to what the tool reads in the shoulders alone."""
    factors = geometric_factors(tool)
    radius = np.maximum.accumulate(np.append(family.setting.hole, family.diameters)) / 2
    half = family.thickness[:, None] / 2
    in_bed = factors.beyond_and_above(radius, half) - factors.beyond_and_above(radius, -half)
    of_beds = np.diff(1 / family.beds, prepend=0) @ in_bed.T  # [bed, thickness]
    in_rock = factors.beyond(radius[:1])
    of_shoulders = (in_rock - in_bed[:, 0]) / family.shoulders[:, None]
    return _resistivity(1 - in_rock + of_beds + of_shoulders[:, None])[None]


KIND = Kind(Coils, coils.parse, _thick_bed, _layered, _fill, _Response, _single_bed)
