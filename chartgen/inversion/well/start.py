"""The model that a whole well's fit starts from: the readings, in the rock that is expected."""

from dataclasses import replace

import numpy as np

from chartgen.inversion.well import beliefs
from chartgen.inversion.well.likelihood import Logs
from chartgen.inversion.well.model import (
    ANISOTROPY,
    OF_THE_WELL,
    PER_BED,
    REACH,
    RI,
    ROCK,
    RT,
    TOP,
    Model,
    shared_unknowns,
)
from chartgen.inversion.well.prior import Prior
from chartgen.support.arrays import Array, bed_means, filled


def starting_model(logs: Logs, prior: Prior, boundaries: Array, corrected: Array) -> Model:
    """`corrected` [depth, sonde] are the readings corrected for the hole, or NaN."""
    count = len(boundaries) + 1
    bed = np.searchsorted(boundaries, logs.depth, "right")
    ln_ra = np.where(np.isnan(corrected), logs.rough, np.log(corrected))
    level = filled(
        bed_means(np.ma.median(np.ma.masked_invalid(ln_ra), 1).filled(np.nan), bed, count)
    )

    beds = np.zeros((count, PER_BED))
    beds[:, RT] = beds[:, RI] = level
    beds[1:, TOP] = boundaries
    shared = shared_unknowns(0, 0, 0, len(logs.sondes))
    unknown_kinds = np.full((count, len(beliefs.KINDS)), 1 / len(beliefs.KINDS))
    model = Model(beds, shared, unknown_kinds, np.full(count, not prior.free.boundaries))
    model = replace(model, kinds=prior.about(model).kinds_before_the_fit())
    for columns, (usual, *_) in prior.groups(model):
        shared[columns] = usual.mean

    expected = prior.about(model)
    blend = expected.blend()
    contrast, reach, anisotropy = (blend.constant + blend.slopes @ shared[:OF_THE_WELL]).T
    beds[:, RT] -= (contrast + anisotropy) / 2
    beds[:, RI] = beds[:, RT] + contrast
    beds[:, REACH] = reach
    beds[:, ANISOTROPY] = anisotropy
    known = expected.known
    beds[:, ROCK] = np.where(np.isfinite(known.spread), known.mean, beds[:, ROCK])
    return model
