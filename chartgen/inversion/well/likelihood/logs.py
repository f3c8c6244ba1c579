"""A well's logs, what any model would read in them, and how that changes with each unknown.

The slopes, or Jacobian, are most of the cost and need not be exact. They come from a sketch of the
earth: a coarse mesh, and one hole and mud in each bed. The sketch's error against the full forward
model changes slowly. So it is measured now and then and added, which is a defect correction.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.errors import ChartgenError
from chartgen.inversion.readings import floors, plain, softened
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
from chartgen.model.tool import Tool, body, extent, resolution
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.mesh import DRAFT, SKETCH, Fineness
from chartgen.physics.layered.stack import Layers
from chartgen.physics.thick.quadrature import reach as channelled
from chartgen.physics.tools import kinds_among
from chartgen.physics.tools.kind import Response
from chartgen.support.arrays import Array, filled, kept_apart, window

# The spacing of the depths that are read, in units of the logs' resolution.
_COARSE = 1.0
_FINE = 0.5

_THINNEST_LAYER = 1e-5
_NUDGE = 0.004
_AT_AN_END = 2.0
"""In metres."""

# How far beyond the electrodes beds are felt, in metres.
_LEAST_MARGIN = 4.0
_MOST_MARGIN = 30.0
_LEAST_WINDOW = 13.0
"""The longest sonde and one margin."""
_ALONG_HOLE = 1.2
"""Times the length over which the mud channels the current."""
_RESISTIVE_PERCENTILE = 80
_LONG_CHANNEL = 4.0
"""Beyond this length, much of a reading comes from outside the margin."""
_NEARBY = 25.0
"""Metres, within which a conductive bed ends a channel."""
_BLUR = 1 / 7
"""The blur, as a share of the channel's length beyond `_LONG_CHANNEL`."""
_TRACE = 1e-12


class Readings(NamedTuple):
    """A survey at ascending depths, in metres and ohm·m."""

    depth: Array
    ra: Array
    """[depth, sonde], with NaN for gaps."""
    clipped: Array
    """[depth, sonde]: 1 where the truth is at least the reading, −1 where at most, and else 0."""
    hole: Array
    rm: Array
    corrected: Array
    """[depth, sonde]: Ra corrected for the hole, or NaN."""


class Slopes(NamedTuple):
    """A block of the Jacobian: that of some curves' readings at a run of depths."""

    curves: list[int]
    columns: Array
    """Those of the unknowns that these readings feel."""
    values: Array
    """[row, curve, column]."""


class Differences(NamedTuple):
    """Slopes of ln Ra [row, sonde] that are found by finite differences."""

    by_hole: Array
    by_mud: Array | None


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
        self.added = floors(sondes) / error
        """[sonde]: the S/m added before the logarithm, to allow for an induction log's error."""
        self.is_induction = self.added > 0
        self.ln_ra = softened(readings.ra, self.added)
        self.rough = np.log(plain(sondes, readings.ra))
        """ln Ra with nothing added, for a first guess at the rock."""
        self.resolution = min(map(resolution, sondes))
        """About the thinnest bed that the sondes show."""
        self.offsets = np.array([extent(sonde) for sonde in sondes])
        """[sonde, 2]: the metres from each one's record point to its top and its bottom."""
        steps = np.diff(np.unique(self.depth))
        self.step = float(np.median(steps)) if len(steps) else self.resolution
        self.borehole = Borehole(self.depth, readings.hole, readings.rm, self.resolution / 2)
        self.widest_tool = max(mandrel, *map(body, sondes))
        self._error = error
        self._ln_ra_rm = self.rough - np.log(readings.rm)[:, None]
        self._mandrel = mandrel

    def of(self, readings: Readings) -> "Logs":
        """Other readings of the same sondes."""
        return Logs(self.sondes, readings, self._mandrel, self._error)

    def only(self, rows: Array | slice) -> "Logs":
        return self.of(Readings(*(values[rows] for values in self.readings)))

    def without(self, faulty: Array) -> "Logs":
        """With gaps for these readings [depth, sonde]."""
        return self.of(self.readings._replace(ra=np.where(faulty, np.nan, self.readings.ra)))

    @property
    def reaches_beyond(self) -> Array:
        """[depth, sonde]: where a sonde reaches into rock beyond the ends of the log."""
        highest, lowest = np.moveaxis(self.depth[:, None, None] + self.offsets, -1, 0)
        return (highest < self.depth[0] + _AT_AN_END) | (lowest > self.depth[-1] - _AT_AN_END)

    def rows(self, step: float) -> Array:
        """The indices of depths that are at most about `step` metres apart."""
        stride = int(1.01 * step / max(self.step, 1e-3))
        return np.arange(0, len(self.depth), max(stride, 1))

    def spacing_of(self, rows: Array) -> float:
        """The mean metres of log that each of these rows stands for."""
        return self.step * len(self.depth) / len(rows)

    @property
    def coarse_spacing(self) -> float:
        """Metres between the depths that are read in the first rounds of a fit."""
        return _COARSE * self.resolution

    @property
    def fine_spacing(self) -> float:
        """The same in its last rounds, and for the posterior."""
        return _FINE * self.resolution

    def modelled(
        self, model: Model, rows: Array | slice = slice(None), fineness: Fineness = DRAFT
    ) -> Array:
        """Ra [depth, sonde], as the curves would record it, with their shifts and gains."""
        faces = np.sort(np.hstack([model.boundaries, self.borehole.steps, model.mud_changes]))
        tops = np.append(-np.inf, faces + _THINNEST_LAYER)
        stretch = np.searchsorted(self.borehole.steps, tops)
        hole, rm = self.borehole.hole[stretch], self.borehole.rm[stretch] * model.mud_factors(tops)
        groups = self.groups(model, faces, model.bed_at(tops), hole, rm, fineness)
        return _readings(groups, model, self.depth[rows])

    def groups(
        self, model: Model, faces: Array, bed: Array, hole: Array, rm: Array, fineness: Fineness
    ) -> list[_Group]:
        """`bed`, `hole` and `rm` are those of each layer between the `faces`."""
        rock = np.exp(model.beds[bed, ROCK])
        mean_hole, _ = self.borehole.means(model.boundaries)
        di = mean_hole[bed] * model.hole_factor * np.exp(rock[:, REACH])
        hole = hole * model.hole_factor
        layers = Layers(
            boundaries=kept_apart(faces, _THINNEST_LAYER),
            resistivity=np.column_stack([rm, rock[:, RI], rock[:, RT]]),
            diameter=np.column_stack([hole, np.maximum(di, hole)]),
            anisotropy=rock[:, ANISOTROPY],
        )
        groups = []
        for kind, curves in kinds_among(self.sondes):
            tools = [self.sondes[n] for n in curves]
            if not kind.response:
                raise ChartgenError(f"--beds cannot fit {tools[0]}: it has no sensitivities")
            groups.append(_Group(curves, kind.response(tools, layers, self._mandrel, fineness)))
        return groups

    def margin(self, model: Model, rows: Array) -> float:
        """How far beyond the electrodes beds are felt. Salt mud carries the current far.

        Too small a margin stalls the fit and narrows the intervals, above all of short sondes.
        """
        along_hole = _ALONG_HOLE * self.channel_length(model, rows)
        longest = np.ptp(self.offsets, axis=1).max()
        least = max(_LEAST_WINDOW - longest, _LEAST_MARGIN)
        return float(np.clip(along_hole, least, _MOST_MARGIN))

    @property
    def blur(self) -> Array:
        """[depth]: the metres within which a channelled current hides where the rock changes."""
        highest = filled(np.ma.masked_invalid(self._ln_ra_rm).max(axis=1).filled(np.nan))
        # A conductive bed nearby ends the channel, and its faces show sharply.
        contrast = np.exp(scipy.ndimage.minimum_filter1d(highest, window(_NEARBY, self.step)))
        length = np.vectorize(channelled)(self.readings.hole / 2, contrast.clip(1))
        return _BLUR * (length - _LONG_CHANNEL).clip(0)

    def channel_length(self, model: Model, rows: Array) -> float:
        """The metres over which the mud channels the current, in the more resistive rock."""
        resistive = np.nanpercentile(self._ln_ra_rm[rows], _RESISTIVE_PERCENTILE)
        contrast = max(np.exp(resistive) / model.mud_factors(self.depth[rows]).min(), 1)
        return float(channelled(np.median(self.readings.hole[rows]) / 2, contrast))


class Sketch:
    """One model's readings at some `rows` of the logs, on the coarse mesh."""

    def __init__(self, logs: Logs, model: Model, rows: Array) -> None:
        self.logs = logs
        self.model = model
        self.rows = rows
        hole, rm = logs.borehole.means(model.boundaries)
        every_bed = np.arange(len(model.beds))
        rm = rm * model.mud_factors_of_beds
        self._groups = logs.groups(model, model.boundaries, every_bed, hole, rm, SKETCH)
        self._ra = _readings(self._groups, model, logs.depth[rows])
        self.ln_ra = softened(self._ra, logs.added)
        """[row, sonde], as it is fitted."""

    def defect(self) -> Array:
        """What has to be added to `ln_ra`, to give what the whole earth reads on a finer mesh."""
        in_full = softened(self.logs.modelled(self.model, self.rows), self.logs.added)
        return np.nan_to_num(in_full - self.ln_ra)

    def by_difference(self, unknown: int) -> Array:
        """The slope of the plain ln Ra [row, sonde] by one of the shared unknowns."""
        shared = self.model.shared + _NUDGE * (np.arange(len(self.model.shared)) == unknown)
        return self._slope_toward(replace(self.model, shared=shared))

    def by_resistivity(self, of_beds: Array) -> Array:
        """The same by ln Rt and ln Ri of some beds together."""
        beds = self.model.beds.copy()
        beds[of_beds, RT] += _NUDGE
        beds[of_beds, RI] += _NUDGE
        return self._slope_toward(replace(self.model, beds=beds))

    def _slope_toward(self, nudged: Model) -> Array:
        return (1 - self._ra / Sketch(self.logs, nudged, self.rows)._ra) / _NUDGE

    def differences(self, with_hole: bool) -> Differences:
        is_channelled = self.logs.channel_length(self.model, self.rows) > _LONG_CHANNEL
        return Differences(
            by_hole=self.by_difference(HOLE) if with_hole else np.zeros_like(self._ra),
            by_mud=self.by_difference(MUD) if is_channelled else None,
        )

    def slopes(self, model: Model, block: slice, differences: Differences) -> Iterator[Slopes]:
        """Of `ln_ra` at a block of the rows. `model` may add changes of mud with no step."""
        at = self.rows[block]
        margin = self.logs.margin(model, at)
        of_softening = np.nan_to_num(1 / (1 + self.logs.added * self._ra[block]))
        by_hole, by_mud = differences
        for curves, response in self._groups:
            found = response.sensitivities(self.logs.depth[at], model.shifts[curves], margin)
            if by_mud is not None and not self.logs.is_induction[curves].any():
                _share_with_mud(found.slopes, by_mud[block, curves].ravel())
            columns, jacobian = _jacobian(found, model, curves, by_hole[block, curves])
            values = jacobian.reshape(len(at), len(curves), -1)
            values *= of_softening[:, curves, None]
            yield Slopes(curves, columns, values)


def _share_with_mud(slopes: Array, by_mud: Array) -> None:
    """Give the mud its true share of each reading, and the rock the rest.

    The slopes count all that lies beyond their margin as rock. Where the mud channels the current
    far, that would seem to tell the mud from the rock, and the logs cannot.
    """
    shortfall = by_mud - slopes[..., sensitivity.MUD].sum(axis=1)
    for zone, change in ((sensitivity.MUD, shortfall), (sensitivity.FORMATION, -shortfall)):
        sizes = abs(slopes[..., zone])
        slopes[..., zone] += sizes * (change / sizes.sum(axis=1).clip(_TRACE))[:, None]


def _readings(groups: list[_Group], model: Model, depth: Array) -> Array:
    ra = np.empty((len(depth), len(model.shifts)))
    for curves, response in groups:
        ra[:, curves] = response.readings(depth, model.shifts[curves])
    return ra * np.exp(model.ln_gains)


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
    by_mud_step = slopes[..., sensitivity.MUD] @ model.below_mud_changes[beds]
    jacobian = [by_bed.reshape(readings, -1), by_well, by_shift, by_gain, by_mud_step]
    return model.columns_of(beds), np.column_stack(jacobian)
