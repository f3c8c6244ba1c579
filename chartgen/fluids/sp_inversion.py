"""The static SPs that give a measured SP through known beds.

The log is linear in them, and those of neighbouring beds overlap, so they are found together by
least squares. The prior says that a shale has little, and that sands which touch are much alike.
"""

from typing import NamedTuple

import numpy as np

from chartgen.forward.simulation import bed_at, layers_of
from chartgen.model.beds import Beds
from chartgen.physics.layered import sp
from chartgen.physics.layered.stack import Layers
from chartgen.support.arrays import Array, bed_means
from chartgen.support.threads import blocks, serial_blas

# Standard deviations, in mV.
_OF_SAND = 150.0
_BETWEEN_SANDS = 15.0
_NOISE = 2.0

_LEAST_CHANCE = 0.05
"""That a bed is permeable, since the fit can take a thin sand for tight rock."""
_NOISE_LENGTH = 0.5
"""Metres of log that count as one reading."""
_OF_THE_CORRECTION = 0.25
"""Its standard deviation, as a share of itself, since the beds are only estimates."""
_OWN_SHARE = (0.8, 0.95)
"""From where a depth takes its bed's static SP, to where it also keeps the log's own detail."""
_BEDS_AT_ONCE = 100
_NEIGHBOURS = 25
"""So many beds on either side are solved with them."""


class Corrected(NamedTuple):
    """In mV, at each depth. Both are NaN where the log is."""

    static: Array
    doubt: Array
    """The standard deviation that the correction adds."""


def corrected(beds: Beds, depth: Array, deflection: Array, p_sand: Array) -> Corrected:
    """`p_sand` is the chance that each depth is permeable, or NaN if nothing tells."""
    found = np.full((2, len(depth)), np.nan)
    logged = np.flatnonzero(np.isfinite(deflection))
    logged = logged[np.argsort(depth[logged], kind="stable")]
    bed, count = bed_at(beds, depth), len(beds.rt)
    layers, chance = layers_of(beds), bed_means(p_sand, bed, count)
    for own in blocks(count, _BEDS_AT_ONCE):
        wide = slice(max(own.start - _NEIGHBOURS, 0), min(own.stop + _NEIGHBOURS, count))
        rows = logged[(bed[logged] >= wide.start) & (bed[logged] < wide.stop)]
        is_own = (bed[rows] >= own.start) & (bed[rows] < own.stop)
        if is_own.any():
            with serial_blas():
                solved = _solved(_only(layers, wide), chance[wide], depth[rows], deflection[rows])
            found[:, rows[is_own]] = np.array(solved)[:, is_own]
    return Corrected(*found)


def _only(layers: Layers, part: slice) -> Layers:
    boundaries = layers.boundaries[part.start : part.stop - 1]
    return Layers(boundaries, *(np.asarray(values)[part] for values in layers[1:]))


def _solved(layers: Layers, p_sand: Array, depth: Array, deflection: Array) -> Corrected:
    count, bed = len(p_sand), np.searchsorted(layers.boundaries, depth, "right")
    shares = sp.Sources(layers, fineness=sp.ROUGH).log(np.eye(count), depth)  # [depth, bed]
    step = np.median(np.diff(depth)) if len(depth) > 1 else _NOISE_LENGTH
    weight = min(step / _NOISE_LENGTH or 1, 1) / _NOISE**2
    covariance = np.linalg.inv(weight * shares.T @ shares + _precision(p_sand))
    static = covariance @ (weight * deflection @ shares)

    modelled = shares @ static
    residual = deflection - modelled
    detail = residual * np.interp(shares[np.arange(len(depth)), bed], _OWN_SHARE, (0, 1))
    unexplained = bed_means((residual - detail) ** 2, bed, count)
    of_noise = np.diag(covariance) * np.fmax(1, unexplained / _NOISE**2)
    # A bed's static SP rests on the depth that comes nearest to it.
    least_correction = np.full(count, np.inf)
    np.minimum.at(least_correction, bed, abs(static[bed] - modelled))
    variance = of_noise + (_OF_THE_CORRECTION * least_correction) ** 2
    return Corrected(static[bed] + detail, np.sqrt(variance[bed]))


def _precision(p_sand: Array) -> Array:
    """Of the prior, [bed, bed]."""
    variance = np.nan_to_num(p_sand, nan=1).clip(_LEAST_CHANCE, 1) * _OF_SAND**2
    sure = np.nan_to_num(p_sand).clip(0, 1)
    steps = np.diff(np.eye(len(p_sand)), axis=0) * (sure[1:] * sure[:-1])[:, None] / _BETWEEN_SANDS
    return np.diag(1 / variance) + steps.T @ steps
