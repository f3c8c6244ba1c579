"""How well a model explains a well's logs, and how that changes with each unknown."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from chartgen.inversion.well.model import REACH, RI, RT, TOP, Model, Quadratic
from chartgen.model.sonde import Sonde
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.fields import depth_blocks, uniform_signals, voltages
from chartgen.physics.layered.mesh import DRAFT, mesh_for
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.physics.thick.quadrature import reach as channelled
from chartgen.support.arrays import Array
from chartgen.support.threads import blocks, thread_map

_OUTLIER = 3.0
"""A residual of this many standard deviations has half the weight, by Cauchy's loss."""
_HOLE_TOLERANCE = 0.02


class Noise(NamedTuple):
    """What the residuals say about the readings' errors."""

    spread: float
    run: float
    """How many neighbouring readings err together, and so count as one."""

    @classmethod
    def of(cls, residuals: Array) -> "Noise":
        spread = max(1.4826 * float(np.nanmedian(abs(residuals))), 0.005)
        tame = np.nan_to_num(residuals).clip(-3 * spread, 3 * spread)
        alike = np.clip((tame[1:] * tame[:-1]).sum() / max((tame**2).sum(), 1e-30), 0, 0.9)
        return cls(spread, float((1 + alike) / (1 - alike)))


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
        self.sondes, self.depth, self.ln_ra = sondes, depth, np.log(readings)
        self.resolution = min(map(_resolution, sondes))
        """About the thinnest bed that the sondes show."""
        steps = np.diff(np.unique(depth))
        self.step = float(np.median(steps)) if len(steps) else self.resolution
        self._borehole = np.log(np.c_[hole, rm])
        starts = _steps(depth, self._borehole, self.resolution / 2)
        self._hole_steps = (depth[starts[1:]] + depth[starts[1:] - 1]) / 2
        self._hole, self._rm = self.borehole(self._hole_steps)
        self._mesh = mesh_for(sondes, self._hole, mandrel, DRAFT)
        self._uniform = uniform_signals(self._mesh, sondes)

    def borehole(self, boundaries: Array) -> tuple[Array, Array]:
        """The mean hole and mud between boundaries, or the nearest where there is no depth."""
        part, count = np.searchsorted(boundaries, self.depth, "right"), len(boundaries) + 1
        filled, size = np.unique(part, return_counts=True)
        hole, rm = (
            np.exp(np.interp(np.arange(count), filled, np.bincount(part, values)[filled] / size))
            for values in self._borehole.T
        )
        return hole, rm

    def rows(self, step: float) -> slice:
        """Depths at most about `step` apart."""
        return slice(None, None, max(int(1.01 * step / max(self.step, 1e-3)), 1))

    def _stack(self, model: Model) -> tuple[Stack, Array, Array]:
        """The layers, which are beds cut at the hole's steps; each one's bed; d ln di/d reach."""
        faces = np.r_[model.boundaries, self._hole_steps]
        order = np.argsort(faces, kind="stable")
        bed = np.r_[0, np.cumsum(order < len(model.boundaries))]
        stretch, apart = np.arange(len(bed)) - bed, 1e-5 * np.arange(len(faces))
        hole, rm = self._hole[stretch], self._rm[stretch] * np.exp(model.shared[0])
        rt, ri, reach = np.exp(model.beds[bed, :TOP].T)
        di = self.borehole(model.boundaries)[0][bed] * np.exp(reach)
        layers = Layers(
            np.maximum.accumulate(faces[order] - apart) + apart,
            np.c_[rm, ri, rt],
            np.c_[hole, np.maximum(di, hole)],
        )
        return Stack(layers, self._mesh), bed, reach * (di > hole)

    def _margin(self, ln_ra: Array, borehole: Array) -> float:
        """How far beyond the electrodes beds are felt. Salt mud carries the current far.

        Too small a margin stalls the fit and narrows the intervals, above all of short sondes.
        """
        contrast = np.exp(max(np.nanpercentile(ln_ra - borehole[:, 1:], 80), 0))
        along_hole = 1.2 * channelled(np.exp(np.median(borehole[:, 0])) / 2, contrast)
        span = max(sonde.electrodes[-1][1] - sonde.electrodes[0][1] for sonde in self.sondes)
        return float(np.clip(along_hole, max(13 - span, 4), 30))

    def modelled(self, model: Model) -> Array:
        """Ra [depth, sonde]."""
        stack = self._stack(model)[0]
        return voltages(stack, self.sondes, self.depth, model.shared[1:]) / self._uniform

    def linearised(self, model: Model, rows: slice, spread: float) -> tuple[Quadratic, Array]:
        """The robust sum of squares of ln(measured/modelled), and those residuals."""
        (stack, bed, widening), depth, ln_ra = (
            self._stack(model),
            self.depth[rows],
            self.ln_ra[rows],
        )
        size, count = len(model.vector), len(self.sondes)
        starts_bed = np.diff(bed, prepend=0) > 0

        def part(at: slice) -> tuple[Array, Array, Array, Array]:
            shifts, margin = model.shared[1:], self._margin(ln_ra[at], self._borehole[rows][at])
            found = sensitivity.sensitivities(stack, self.sondes, depth[at], shifts, margin)
            slopes = found.slopes
            layers = slice(found.first_layer, found.first_layer + slopes.shape[1])
            own = np.empty((*slopes.shape[:2], 4))
            own[..., RT] = slopes[..., sensitivity.FORMATION]
            own[..., RI] = slopes[..., sensitivity.INVADED]
            own[..., REACH] = slopes[..., sensitivity.DIAMETER] * widening[layers]
            own[..., TOP] = slopes[..., sensitivity.TOP] * starts_bed[layers]
            beds, first = np.unique(bed[layers], return_index=True)
            # To lower a sonde is to raise every boundary.
            lowering = -slopes[..., sensitivity.TOP].sum(axis=1).reshape(-1, count, 1)
            jacobian = np.c_[
                np.add.reduceat(own, first, axis=1).reshape(len(own), -1),
                slopes[..., sensitivity.MUD].sum(axis=1),
                (lowering * np.eye(count)).reshape(-1, count),
            ]
            ra = found.signals.reshape(-1, count) / self._uniform
            residual = ln_ra[at] - np.log(np.where(ra > 0, ra, np.nan))
            weight = np.nan_to_num(1 / (1 + (residual.ravel() / (_OUTLIER * spread)) ** 2))
            weighted = jacobian.T * weight
            columns = np.r_[4 * beds[0] : 4 * beds[-1] + 4, model.beds.size : size]
            return (
                columns,
                weighted @ jacobian,
                weighted @ np.nan_to_num(residual).ravel(),
                residual,
            )

        curvature, pull, residuals = sparse.csr_array((size, size)), np.zeros(size), []
        parts = depth_blocks(len(depth))
        for batch in blocks(len(parts), 32):
            entries = []
            for columns, square, gradient, residual in thread_map(part, parts[batch]):
                i, j = np.nonzero(square)
                entries.append((square[i, j], columns[i], columns[j]))
                pull[columns] += gradient
                residuals.append(residual)
            values, i, j = map(np.concatenate, zip(*entries, strict=True))
            curvature += sparse.csr_array((values, (i, j)), (size, size))
        return Quadratic(curvature, pull), np.concatenate(residuals)


def _resolution(sonde: Sonde) -> float:
    """A normal's spacing. A lateral steps across its close pair, however long it is."""
    pair = 2 * min(abs(offset) for _, offset in sonde.electrodes)
    return min(sonde.spacing, max(pair, 0.45))


def _steps(depth: Array, borehole: Array, shortest: float) -> Array:
    """The rows that start stretches of nearly constant hole and mud."""
    starts = [0]
    while True:
        start = starts[-1]
        ahead = borehole[start : start + 2000]
        spread = (np.maximum.accumulate(ahead) - np.minimum.accumulate(ahead)).max(axis=1)
        end = start + np.searchsorted(spread, 2 * _HOLE_TOLERANCE)
        end = np.max([end, np.searchsorted(depth, depth[start] + shortest), start + 1])
        if end >= len(depth):
            return np.array(starts)
        starts.append(int(end))
