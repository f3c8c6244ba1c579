"""What the user knows of the rock."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well.model import (
    ANISOTROPY,
    KINDS,
    REACH,
    RI,
    ROCK_OF_KIND,
    RT,
    TOP,
    Freedom,
    Model,
    reach_of,
)
from chartgen.model.rocks import ROCKS
from chartgen.support.arrays import Array

HELD = 1e-4
"""The spread of what may not change."""
_SLIGHT_INVASION = 0.15
_SLIGHT_IN_SAND = 0.1
"""The least contrasts that are reported: in other rock, and in sand."""
_LEAST_CONTRAST = 1e-9
"""It keeps a bed invaded whose Ri is the same as its Rt."""
_LEAST_DI_D0 = 1.001
_NEAR = 1e-6
Range = tuple[float, float]
"""A 95% range. A value that is held is both ends."""
ZoneSetting = tuple[float, float, str]
"""A top and a bottom in metres, and the name of the setting between them."""


class Stated(NamedTuple):
    """What holds between two depths, in metres and ohm·m. None is not known.

    An Ri that is stated of the whole well is that of the beds which are invaded.
    """

    top: float = -np.inf
    bottom: float = np.inf
    rock: str | None = None
    rt: Range | None = None
    ri: Range | None = None
    di: Range | None = None
    anisotropy: Range | None = None

    @property
    def is_one_bed(self) -> bool:
        return bool(np.isfinite([self.top, self.bottom]).any())

    def covers(self, model: Model) -> Array:
        tops = np.append(-np.inf, model.boundaries)
        return (tops >= self.top - _NEAR) & (tops < self.bottom - _NEAR)


class InZone(Stated):
    """What holds of each bed in a zone, as it would of the whole well. It makes no bed."""

    @property
    def is_one_bed(self) -> bool:
        return False

    def covers(self, model: Model) -> Array:
        """The beds that have their middles in it. The first and the last go by their one face."""
        faces = model.boundaries
        if not len(faces):
            return np.ones(1, bool)
        middles = np.hstack([faces[0] - _NEAR, (faces[:-1] + faces[1:]) / 2, faces[-1] + _NEAR])
        return (middles >= self.top) & (middles < self.bottom)


class Known(NamedTuple):
    """What is stated of each bed of a model, as normal distributions of its unknowns."""

    mean: Array
    spread: Array
    """[bed, unknown of the rock], with an infinite spread where nothing is known."""
    allowed: Array
    """[bed, kind]."""
    is_invaded: Array
    """[bed]: whether its Ri or its own di is stated."""


def zone_at(zones: Sequence[ZoneSetting], depth: Array) -> Array:
    """The index of the last zone that holds each depth, or −1."""
    found = np.full(len(depth), -1)
    for index, (top, bottom, _) in enumerate(zones):
        found[(depth >= top - _NEAR) & (depth <= bottom + _NEAR)] = index
    return found


def zone_of_beds(zones: Sequence[ZoneSetting], model: Model, depth: Array) -> Array:
    """[bed]: the zone at the middle one of its logged `depth`s, or else at the next one."""
    rows = np.hstack([0, np.searchsorted(depth, model.boundaries), len(depth)])
    middle = np.minimum((rows[:-1] + rows[1:]) // 2, len(depth) - 1)
    return zone_at(zones, depth[middle])


def shows_invasion(model: Model) -> Array:
    return (model.p_sand > 1 / 2) & (abs(model.contrast) > _SLIGHT_INVASION)


def is_uninvaded(model: Model, known: Known, free: Freedom) -> Array:
    """[bed]: whether any invasion is too slight to report."""
    slight = np.where(model.p_sand > 1 / 2, _SLIGHT_IN_SAND, _SLIGHT_INVASION)
    return ((abs(model.contrast) < slight) | free.simplest_rock) & ~known.is_invaded


def reported_ri(beds: Array, uninvaded: Array, known: Known) -> Array:
    """[bed]: ln Ri. It equals ln Rt just where there is no invasion to report."""
    ri = np.where(uninvaded, beds[:, RT], beds[:, RI])
    return ri + _LEAST_CONTRAST * (known.is_invaded & (ri == beds[:, RT]))


def known_of(model: Model, statements: Sequence[Stated], hole: Array) -> Known:
    """`hole` is each bed's. A later statement overrules an earlier one."""
    count = len(model.beds)
    mean, spread = np.zeros((count, TOP)), np.full((count, TOP), np.inf)
    allowed = np.ones((count, len(KINDS)), bool)
    invaded = np.zeros(count, bool)
    for stated in statements:
        beds = stated.covers(model)
        if stated.ri and not stated.is_one_bed and not stated.rock:
            beds &= shows_invasion(model)
        ranges = {RT: stated.rt, RI: stated.ri, REACH: stated.di, ANISOTROPY: stated.anisotropy}
        for unknown, ends in ranges.items():
            if ends is None:
                continue
            if unknown == REACH:
                low, high = (reach_of(np.maximum(di / hole[beds], _LEAST_DI_D0)) for di in ends)
            else:
                low, high = np.log(ends)
            mean[beds, unknown] = (low + high) / 2
            spread[beds, unknown] = np.maximum((high - low) / (2 * Z_95), HELD)
        is_invaded = stated.ri or (stated.di and stated.is_one_bed)
        invaded |= beds & bool(is_invaded)
        if rock := stated.rock or ("sand" if is_invaded else None):
            allowed[beds] = ROCKS.index(rock) == ROCK_OF_KIND
    return Known(mean, spread, allowed, invaded)
