"""Drawing a well from the prior. A fit of its logs tests the solver and the posterior together."""

from dataclasses import replace

import numpy as np

from chartgen.inversion.well.model import (
    ANISOTROPY,
    KINDS,
    OF_THE_WELL,
    PER_BED,
    REACH,
    RI,
    RT,
    TOP,
    Model,
)
from chartgen.inversion.well.prior import shared
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.support.arrays import Array

_UNIT_SHAPE = 2.0
"""Of the gamma distribution of the units' thicknesses."""


def drawn_well(prior: Prior, curves: int, rng: np.random.Generator) -> Model:
    """In one setting, along the depths of the prior's indicators. Each unit of rock is one bed."""
    settings = prior.beliefs.settings
    boundaries = _boundaries(prior, rng)
    count = len(boundaries) + 1
    beds = np.zeros((count, PER_BED))
    beds[1:, TOP] = boundaries
    model = Model(
        beds=beds,
        shared=np.zeros(OF_THE_WELL + 2 * curves),
        kinds=np.zeros((count, len(KINDS))),
        settings=np.full(count, _one_of([setting.share for setting in settings], rng)),
        is_pinned=np.zeros(count, bool),
    )

    rocks = prior.about(model).rocks
    kind = np.array([_one_of(chances, rng) for chances in rocks.by_indicators])
    for columns, cases in shared.groups(rocks, prior.free):
        case = cases[_one_of([case.probability for case in cases], rng)]
        model.shared[columns] = rng.normal(case.mean, case.spread)
    model = replace(model, kinds=np.eye(len(KINDS))[kind])

    of_rocks = settings[model.settings[0]].rocks
    usual_rt = np.array([(rng.normal(*rock.rt), rock.within_well) for rock in of_rocks])
    mean, spread = rocks.rt_of_kinds(usual_rt.T)
    beds[:, RT] = rng.normal(mean[kind], spread[kind])

    of_beds = prior.about(model)
    own = np.arange(count), kind
    of_unit = of_beds.expected.spread[own] / np.sqrt(of_beds.rocks.beds_in_unit)[:, None]
    contrast, reach, anisotropy = rng.normal(of_beds.expected.mean(model)[own], of_unit).T
    beds[:, RI] = beds[:, RT] + contrast
    beds[:, REACH] = np.minimum(reach, prior.beliefs.deep_reach.mean)
    beds[:, ANISOTROPY] = anisotropy.clip(0)
    return model


def _boundaries(prior: Prior, rng: np.random.Generator) -> Array:
    top, bottom = prior.indicators.depth[[0, -1]]
    depths = [top]
    while depths[-1] < bottom:
        thickness = rng.gamma(_UNIT_SHAPE, prior.beliefs.unit_thickness / _UNIT_SHAPE)
        depths.append(depths[-1] + thickness)
    return np.array(depths[1:-1])


def _one_of(weights: Array | list[float], rng: np.random.Generator) -> int:
    return int(rng.choice(len(weights), p=np.divide(weights, np.sum(weights))))
