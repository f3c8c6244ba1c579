"""How well a model explains a well's logs, and how that changes with each unknown.

The slopes are most of the cost, and need not be exact. They come from a sketch of the earth: a
coarse mesh, and one hole and mud in each bed. What the sketch's readings lack changes slowly with
the model, so it is measured now and then, and added.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError
from chartgen.inversion.readings import floors, plain, softened
from chartgen.inversion.well import beliefs
from chartgen.inversion.well.borehole import Borehole
from chartgen.inversion.well.model import (
    ANISOTROPY,
    HOLE,
    MUD,
    OF_THE_WELL,
    PER_BED,
    REACH,
    RI,
    ROCK,
    RT,
    TOP,
    Model,
)
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.model.tool import Tool, body, extent, resolution
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.fields import depth_blocks
from chartgen.physics.layered.mesh import DRAFT, SKETCH, Fineness
from chartgen.physics.layered.stack import Layers
from chartgen.physics.thick.quadrature import reach as channelled
from chartgen.physics.tools import kinds_among
from chartgen.physics.tools.kind import Response
from chartgen.support.arrays import Array, kept_apart
from chartgen.support.threads import blocks, thread_map

_THINNEST_LAYER = 1e-5
_BLOCKS_AT_ONCE = 32
_HOLE_NUDGE = 0.1

# How far beyond the electrodes beds are felt, in metres.
_LEAST_MARGIN = 4.0
_MOST_MARGIN = 30.0
_LEAST_WINDOW = 13.0
"""The longest sonde and one margin."""
_ALONG_HOLE = 1.2
"""Times the length over which the mud channels the current."""
_RESISTIVE_PERCENTILE = 80


class Readings(NamedTuple):
    """A survey at ascending depths, in metres and ohm·m."""

    depth: Array
    ra: Array
    """[depth, sonde], with NaN for gaps."""
    clipped: Array
    """[depth, sonde]: 1 where the truth is at least the reading, −1 where at most, and else 0."""
    hole: Array
    rm: Array


class Slow(NamedTuple):
    """What changes slowly with the model. Arrays are [row, sonde]."""

    lack: Array
    """What has to be added to the sketch's ln Ra."""
    by_hole: Array
    """d ln Ra / d ln hole."""


class Linear(NamedTuple):
    """The misfit near a model."""

    squares: Quadratic
    """The robust χ²."""
    residuals: Array
    """[row, sonde]: ln(measured/modelled), or NaN where a reading is a gap or a bound."""
    slow: Slow


class _Part(NamedTuple):
    """The misfit of some curves at a run of depths, for the unknowns in `columns`."""

    columns: Array
    curvature: Array
    pull: Array


class _Group(NamedTuple):
    """The curves of one kind of tool, in one earth."""

    curves: list[int]
    response: Response


class Logs:
    """A survey, and what any model would read in it."""

    def __init__(
        self, sondes: Sequence[Tool], readings: Readings, mandrel: float, error: float
    ) -> None:
        self.sondes = sondes
        self.readings = readings
        self.depth = readings.depth
        self._added = floors(sondes) / error
        self.is_induction = self._added > 0
        self.ln_ra = softened(readings.ra, self._added)
        self.rough = np.log(plain(sondes, readings.ra))
        """ln Ra, fit for a first guess at the rock."""
        self.resolution = min(map(resolution, sondes))
        """About the thinnest bed that the sondes show."""
        self.offsets = np.array([extent(sonde) for sonde in sondes])
        """[sonde, 2]: of each one's top and bottom."""
        steps = np.diff(np.unique(self.depth))
        self.step = float(np.median(steps)) if len(steps) else self.resolution
        self.borehole = Borehole(self.depth, readings.hole, readings.rm, self.resolution / 2)
        self.widest_tool = max(mandrel, *map(body, sondes))
        self._error = error
        self._ln_ra_rm = self.rough - np.log(readings.rm)[:, None]
        self._mandrel = mandrel

    def only(self, rows: Array | slice) -> "Logs":
        readings = Readings(*(values[rows] for values in self.readings))
        return Logs(self.sondes, readings, self._mandrel, self._error)

    def without(self, faulty: Array) -> "Logs":
        """With gaps for these readings [depth, sonde]."""
        readings = self.readings._replace(ra=np.where(faulty, np.nan, self.readings.ra))
        return Logs(self.sondes, readings, self._mandrel, self._error)

    def trust_in(self, noise: Noise) -> float:
        """For the prior of invasion. An induction log holds Rt, whatever is made of the others."""
        if self.is_induction.any():
            return 1.0
        withheld = np.interp(len(set(self.sondes)), (1, beliefs.FULL_SUITE), (beliefs.UNCHECKED, 0))
        return noise.trust * float(1 - withheld)

    def rows(self, step: float) -> Array:
        """Depths at most about `step` apart."""
        stride = int(1.01 * step / max(self.step, 1e-3))
        return np.arange(0, len(self.depth), max(stride, 1))

    def modelled(
        self, model: Model, rows: Array | slice = slice(None), fineness: Fineness = DRAFT
    ) -> Array:
        """Ra [depth, sonde], as the curves would record it, with their shifts and gains."""
        faces = np.append(model.boundaries, self.borehole.steps)
        order = np.argsort(faces, kind="stable")
        bed = np.append(0, np.cumsum(order < len(model.boundaries)))
        stretch = np.arange(len(bed)) - bed
        borehole = self.borehole.hole[stretch], self.borehole.rm[stretch]
        depth = self.depth[rows]
        ra = np.empty((len(depth), len(self.sondes)))
        for curves, response in self._groups(
            self._layers(model, faces[order], bed, *borehole), fineness
        ):
            ra[:, curves] = response.readings(depth, model.shifts[curves])
        return ra * np.exp(model.ln_gains)

    def linearised(
        self,
        model: Model,
        rows: Array,
        noise: Noise,
        ignored: Array,
        slow: Slow | None,
        with_hole: bool,
    ) -> Linear:
        """The misfit of the readings at `rows`, but for those that are `ignored` [row, sonde].

        With no `slow` part from an earlier model, it is measured anew.
        """
        every_bed = np.arange(len(model.beds))
        borehole = self.borehole.means(model.boundaries)
        groups = self._groups(self._layers(model, model.boundaries, every_bed, *borehole), SKETCH)
        measured = self.ln_ra[rows]
        clipped = self.readings.clipped[rows]
        sketched = np.empty_like(measured)
        known, by_hole = slow or self._in_full(model, rows, with_hole)

        def modelled(block: slice) -> Array:
            return sketched[block] + known[block] if slow else known[block]

        def parts_of(block: slice) -> list[_Part]:
            at = rows[block]
            margin = self.margin(model, at)
            found = [
                response.sensitivities(self.depth[at], model.shifts[curves], margin)
                for curves, response in groups
            ]
            ra = np.empty_like(measured[block])
            for (curves, _), one in zip(groups, found, strict=True):
                ra[:, curves] = one.signals.reshape(len(at), -1) * np.exp(model.ln_gains[curves])
            sketched[block] = softened(ra, self._added)
            residuals = measured[block] - modelled(block)
            keeps_its_bound = clipped[block] * residuals < 0
            root_weight = np.sqrt(noise.weights(residuals)) * ~(ignored[block] | keeps_its_bound)
            scale = np.nan_to_num(root_weight / (1 + self._added * ra))  # d softened/d ln Ra
            weighted = np.nan_to_num(root_weight * residuals)
            parts = []
            for (curves, _), one in zip(groups, found, strict=True):
                columns, jacobian = _jacobian(one, model, curves, by_hole[block, curves])
                jacobian *= scale[:, curves].reshape(-1, 1)
                pull = jacobian.T @ weighted[:, curves].ravel()
                parts.append(_Part(columns, jacobian.T @ jacobian, pull))
            return parts

        size = len(model.vector)
        curvature = scipy.sparse.csr_array((size, size))
        pull = np.zeros(size)
        runs = depth_blocks(len(rows))
        for batch in blocks(len(runs), _BLOCKS_AT_ONCE):
            parts = list(chain.from_iterable(thread_map(parts_of, runs[batch])))
            curvature += _assembled(parts, size)
            for part in parts:
                pull[part.columns] += part.pull
        whole = modelled(slice(None))
        residuals = np.where(clipped, np.nan, measured - whole)
        slow = Slow(np.nan_to_num(whole - sketched), by_hole)
        return Linear(Quadratic(curvature, pull), residuals, slow)

    def _in_full(self, model: Model, rows: Array, with_hole: bool) -> tuple[Array, Array]:
        """ln Ra as it is fitted, and the slope of the plain ln Ra by the hole."""
        ra = self.modelled(model, rows)
        by_hole = np.zeros_like(ra)
        if with_hole:
            wider = model.shared + _HOLE_NUDGE * (np.arange(len(model.shared)) == HOLE)
            by_hole = (1 - ra / self.modelled(replace(model, shared=wider), rows)) / _HOLE_NUDGE
        return softened(ra, self._added), by_hole

    def _groups(self, layers: Layers, fineness: Fineness) -> list[_Group]:
        groups = []
        for kind, curves in kinds_among(self.sondes):
            tools = [self.sondes[n] for n in curves]
            if not kind.response:
                raise ChartgenError(f"--beds cannot fit {tools[0]}: it has no sensitivities")
            groups.append(_Group(curves, kind.response(tools, layers, self._mandrel, fineness)))
        return groups

    def _layers(self, model: Model, faces: Array, bed: Array, hole: Array, rm: Array) -> Layers:
        """`bed`, `hole` and `rm` are those of each layer between the `faces`."""
        rock = np.exp(model.beds[bed, ROCK])
        mean_hole, _ = self.borehole.means(model.boundaries)
        di = mean_hole[bed] * model.hole_factor * np.exp(rock[:, REACH])
        hole = hole * model.hole_factor
        return Layers(
            boundaries=kept_apart(faces, _THINNEST_LAYER),
            resistivity=np.column_stack([rm * model.mud_factor, rock[:, RI], rock[:, RT]]),
            diameter=np.column_stack([hole, np.maximum(di, hole)]),
            anisotropy=rock[:, ANISOTROPY],
        )

    def margin(self, model: Model, rows: Array) -> float:
        """How far beyond the electrodes beds are felt. Salt mud carries the current far.

        Too small a margin stalls the fit and narrows the intervals, above all of short sondes.
        """
        resistive = np.nanpercentile(self._ln_ra_rm[rows], _RESISTIVE_PERCENTILE)
        contrast = max(np.exp(resistive) / model.mud_factor, 1)
        along_hole = _ALONG_HOLE * channelled(np.median(self.readings.hole[rows]) / 2, contrast)
        longest = np.ptp(self.offsets, axis=1).max()
        least = max(_LEAST_WINDOW - longest, _LEAST_MARGIN)
        return float(np.clip(along_hole, least, _MOST_MARGIN))


def _jacobian(
    found: sensitivity.Sensitivities, model: Model, curves: list[int], by_hole: Array
) -> tuple[Array, Array]:
    """The columns of the unknowns within reach, and d ln Ra [reading, unknown] of some curves."""
    slopes = found.slopes
    readings, count, _ = slopes.shape
    beds = slice(found.first_layer, found.first_layer + count)
    by_bed = np.empty((readings, count, PER_BED))
    by_bed[..., RT] = slopes[..., sensitivity.FORMATION]
    by_bed[..., RI] = slopes[..., sensitivity.INVADED]
    by_bed[..., REACH] = slopes[..., sensitivity.DIAMETER] * np.exp(model.beds[beds, REACH])
    by_bed[..., ANISOTROPY] = slopes[..., sensitivity.ANISOTROPY]
    by_bed[..., TOP] = slopes[..., sensitivity.TOP]

    by_well = np.zeros((readings, OF_THE_WELL))
    by_well[:, MUD] = slopes[..., sensitivity.MUD].sum(axis=1)
    by_well[:, HOLE] = by_hole.ravel()
    by_gain = np.tile(np.eye(len(model.shifts))[curves], (readings // len(curves), 1))
    # To lower a sonde is to raise every boundary.
    by_shift = -slopes[..., sensitivity.TOP].sum(axis=1)[:, None] * by_gain
    jacobian = [by_bed.reshape(readings, -1), by_well, by_shift, by_gain]
    return model.columns_of(beds), np.column_stack(jacobian)


def _assembled(parts: Sequence[_Part], size: int) -> Any:
    values, rows, columns = [], [], []
    for part in parts:
        i, j = np.nonzero(part.curvature)
        values.append(part.curvature[i, j])
        rows.append(part.columns[i])
        columns.append(part.columns[j])
    places = np.concatenate(rows), np.concatenate(columns)
    return scipy.sparse.csr_array((np.concatenate(values), places), (size, size))
