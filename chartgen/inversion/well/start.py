"""The model that a whole well's fit starts from: the readings, in the rock that is expected."""

from dataclasses import replace

import numpy as np

from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.model import (
    ANISOTROPY,
    KINDS,
    OF_THE_WELL,
    PER_BED,
    REACH,
    RI,
    ROCK,
    RT,
    TOP,
    Model,
)
from chartgen.inversion.well.prior import shared
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.support.arrays import Array, bed_means, filled

_PASSES = 2
"""The usual level of each rock, and the rock of each bed, are found in turn."""


def starting_model(logs: Logs, prior: Prior, boundaries: Array) -> Model:
    count = len(boundaries) + 1
    bed = np.searchsorted(boundaries, logs.depth, "right")
    corrected = logs.readings.corrected
    ln_ra = np.where(np.isnan(corrected), logs.rough, np.log(corrected)) + 0 * logs.rough
    middle = np.ma.median(np.ma.masked_invalid(ln_ra), 1).filled(np.nan)

    beds = np.zeros((count, PER_BED))
    beds[:, RT] = beds[:, RI] = filled(bed_means(middle, bed, count))
    beds[1:, TOP] = boundaries
    model = Model(
        beds=beds,
        shared=np.zeros(OF_THE_WELL + 2 * len(logs.sondes)),
        kinds=np.zeros((count, len(KINDS))),
        settings=np.zeros(count, int),
        is_pinned=np.full(count, not prior.free.boundaries),
    )
    unknown = prior.about(model)
    model = replace(model, settings=unknown.rocks.likeliest_settings(unknown.unfitted_levels()))
    for _ in range(_PASSES):
        model = replace(model, kinds=prior.about(model).kinds_before_the_fit())
    for columns, (usual, *_) in shared.groups(prior.about(model).rocks, prior.free):
        model.shared[columns] = usual.mean

    expected = prior.about(model)
    contrast, reach, anisotropy = expected.blend.mean(model).T
    beds[:, RT] -= (contrast + anisotropy) / 2
    beds[:, RI] = beds[:, RT] + contrast
    beds[:, REACH] = reach
    beds[:, ANISOTROPY] = anisotropy
    known = expected.known
    beds[:, ROCK] = np.where(np.isfinite(known.spread), known.mean, beds[:, ROCK])
    return model
