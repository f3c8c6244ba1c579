"""How well a model explains a well's logs, and how that changes with each unknown.

The slopes are most of the cost, and need not be exact. They come from a sketch of the earth: a
coarse mesh, and one hole and mud in each bed. What the sketch's readings lack changes slowly with
the model, so it is measured now and then, and added.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy

from chartgen.inversion.well.borehole import Borehole
from chartgen.inversion.well.model import ANISOTROPY, PER_BED, REACH, RI, ROCK, RT, TOP, Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.model.sonde import Sonde
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.fields import depth_blocks, uniform_signals, voltages
from chartgen.physics.layered.mesh import DRAFT, SKETCH, mesh_for
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.physics.thick.quadrature import reach as channelled
from chartgen.support.arrays import Array, kept_apart
from chartgen.support.threads import blocks, thread_map

_THINNEST_LAYER = 1e-5
_SHARPEST_LATERAL = 0.45
"""No lateral shows a bed much thinner than this, in metres, however close its pair."""
_BLOCKS_AT_ONCE = 32

# How far beyond the electrodes beds are felt, in metres.
_LEAST_MARGIN = 4.0
_MOST_MARGIN = 30.0
_LEAST_WINDOW = 13.0
"""The longest sonde and one margin."""
_ALONG_HOLE = 1.2
"""Times the length over which the mud channels the current."""
_RESISTIVE_PERCENTILE = 80


class Linear(NamedTuple):
    """The misfit near a model."""

    squares: Quadratic
    """The robust sum of the squared residuals."""
    residuals: Array
    """[depth, sonde]: ln(measured/modelled)."""
    lack: Array
    """What has to be added to the sketch's ln Ra."""


class _Part(NamedTuple):
    """The misfit of a run of depths, for the unknowns in `columns`."""

    columns: Array
    curvature: Array
    pull: Array
    residuals: Array
    lack: Array


class Logs:
    """Readings [depth, sonde] at ascending depths, with the hole and the mud at each."""

    def __init__(
        self,
        sondes: Sequence[Any],
        depth: Array,
        readings: Array,
        hole: Array,
        rm: Array,
        mandrel: float,
    ) -> None:
        self.sondes = sondes
        self.depth = depth
        self.ln_ra = np.log(readings)
        self.resolution = min(map(_resolution, sondes))
        """About the thinnest bed that the sondes show."""
        steps = np.diff(np.unique(depth))
        self.step = float(np.median(steps)) if len(steps) else self.resolution
        self.borehole = Borehole(depth, hole, rm, shortest=self.resolution / 2)
        self._hole = hole
        self._ln_ra_rm = self.ln_ra - np.log(rm)[:, None]
        self._mesh = mesh_for(sondes, self.borehole.hole, mandrel, DRAFT)
        self._uniform = uniform_signals(self._mesh, sondes)
        self._sketch_mesh = mesh_for(sondes, self.borehole.hole, mandrel, SKETCH)
        self._sketch_uniform = uniform_signals(self._sketch_mesh, sondes)

    def rows(self, step: float) -> Array:
        """Depths at most about `step` apart."""
        stride = int(1.01 * step / max(self.step, 1e-3))
        return np.arange(0, len(self.depth), max(stride, 1))

    def modelled(self, model: Model, rows: Array | slice = slice(None)) -> Array:
        """ln Ra [depth, sonde], as the curves would record it, with their shifts and gains."""
        faces = np.append(model.boundaries, self.borehole.steps)
        order = np.argsort(faces, kind="stable")
        bed = np.append(0, np.cumsum(order < len(model.boundaries)))
        stretch = np.arange(len(bed)) - bed
        borehole = self.borehole.hole[stretch], self.borehole.rm[stretch]
        stack = Stack(self._layers(model, faces[order], bed, *borehole), self._mesh)
        signals = voltages(stack, self.sondes, self.depth[rows], model.shifts)
        return _ln(signals / self._uniform) + model.ln_gains

    def linearised(self, model: Model, rows: Array, noise: Noise, lack: Array | None) -> Linear:
        """`lack` [row, sonde] is what to add to the sketch's ln Ra, or None to model it in full."""
        every_bed = np.arange(len(model.beds))
        borehole = self.borehole.means(model.boundaries)
        stack = Stack(
            self._layers(model, model.boundaries, every_bed, *borehole), self._sketch_mesh
        )
        in_full = self.modelled(model, rows) if lack is None else lack

        def part(block: slice) -> _Part:
            at = rows[block]
            found = sensitivity.sensitivities(
                stack, self.sondes, self.depth[at], model.shifts, self._margin(at)
            )
            sketched = _ln(found.signals.reshape(len(at), -1) / self._sketch_uniform)
            sketched += model.ln_gains
            modelled = in_full[block] if lack is None else sketched + lack[block]
            residuals = self.ln_ra[at] - modelled
            columns, jacobian = _jacobian(found, model)
            root_weight = np.sqrt(noise.weights(residuals))
            jacobian *= root_weight.reshape(-1, 1)
            pull = jacobian.T @ np.nan_to_num(root_weight * residuals).ravel()
            return _Part(columns, jacobian.T @ jacobian, pull, residuals, modelled - sketched)

        size = len(model.vector)
        curvature = scipy.sparse.csr_array((size, size))
        pull = np.zeros(size)
        residuals, lacks = [], []
        runs = depth_blocks(len(rows))
        for batch in blocks(len(runs), _BLOCKS_AT_ONCE):
            parts = thread_map(part, runs[batch])
            curvature += _assembled(parts, size)
            for one in parts:
                pull[one.columns] += one.pull
                residuals.append(one.residuals)
                lacks.append(one.lack)
        return Linear(Quadratic(curvature, pull), np.vstack(residuals), np.vstack(lacks))

    def _layers(self, model: Model, faces: Array, bed: Array, hole: Array, rm: Array) -> Layers:
        """`bed`, `hole` and `rm` are those of each layer between the `faces`."""
        rock = np.exp(model.beds[bed, ROCK])
        mean_hole, _ = self.borehole.means(model.boundaries)
        di = mean_hole[bed] * np.exp(rock[:, REACH])
        return Layers(
            boundaries=kept_apart(faces, _THINNEST_LAYER),
            resistivity=np.column_stack([rm * model.mud_factor, rock[:, RI], rock[:, RT]]),
            diameter=np.column_stack([hole, np.maximum(di, hole)]),
            anisotropy=rock[:, ANISOTROPY],
        )

    def _margin(self, rows: Array) -> float:
        """How far beyond the electrodes beds are felt. Salt mud carries the current far.

        Too small a margin stalls the fit and narrows the intervals, above all of short sondes.
        """
        contrast = np.exp(max(np.nanpercentile(self._ln_ra_rm[rows], _RESISTIVE_PERCENTILE), 0))
        along_hole = _ALONG_HOLE * channelled(np.median(self._hole[rows]) / 2, contrast)
        longest = max(np.ptp([z for _, z in sonde.electrodes]) for sonde in self.sondes)
        least = max(_LEAST_WINDOW - longest, _LEAST_MARGIN)
        return float(np.clip(along_hole, least, _MOST_MARGIN))


def _ln(ra: Array) -> Array:
    return np.log(np.where(ra > 0, ra, np.nan))


def _jacobian(found: sensitivity.Sensitivities, model: Model) -> tuple[Array, Array]:
    """The columns of the unknowns within reach, and d ln Ra [reading, unknown]."""
    slopes = found.slopes
    readings, count, _ = slopes.shape
    beds = slice(found.first_layer, found.first_layer + count)
    by_bed = np.empty((readings, count, PER_BED))
    by_bed[..., RT] = slopes[..., sensitivity.FORMATION]
    by_bed[..., RI] = slopes[..., sensitivity.INVADED]
    by_bed[..., REACH] = slopes[..., sensitivity.DIAMETER] * np.exp(model.beds[beds, REACH])
    by_bed[..., ANISOTROPY] = slopes[..., sensitivity.ANISOTROPY]
    by_bed[..., TOP] = slopes[..., sensitivity.TOP]

    curves = len(model.shifts)
    by_mud = slopes[..., sensitivity.MUD].sum(axis=1)
    by_gain = np.tile(np.eye(curves), (readings // curves, 1))
    # To lower a sonde is to raise every boundary.
    by_shift = -slopes[..., sensitivity.TOP].sum(axis=1)[:, None] * by_gain
    jacobian = [by_bed.reshape(readings, -1), by_mud, by_shift, by_gain]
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


def _resolution(sonde: Sonde) -> float:
    """A normal's spacing. A lateral steps across its close pair, however long it is."""
    pair = 2 * min(abs(offset) for _, offset in sonde.electrodes)
    return min(sonde.spacing, max(pair, _SHARPEST_LATERAL))
