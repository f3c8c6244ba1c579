"""What is believed of each bed once the logs are seen, as a pure function of the solution.

ln Rt is a mixture: one part for each kind of rock, and one for a rival solution. Each part is a
two-piece normal, with one spread below its centre and another above.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.inversion.confidence import Z_95
from chartgen.inversion.well import layering
from chartgen.inversion.well.calibration import Calibration
from chartgen.inversion.well.knowledge import HELD, is_uninvaded, reported_ri
from chartgen.inversion.well.likelihood.logs import Logs, Sketch
from chartgen.inversion.well.likelihood.misfit import Likelihood
from chartgen.inversion.well.model import (
    HOLE,
    IS_SAND,
    IS_SHALE,
    MUD,
    PER_BED,
    REACH,
    RI,
    ROCK,
    RT,
    TOP,
    Freedom,
    Model,
)
from chartgen.inversion.well.optimum import Optimum, Rival
from chartgen.inversion.well.prior import kinds
from chartgen.inversion.well.prior.kinds import CONTRAST_TRAIT, REACH_TRAIT
from chartgen.inversion.well.prior.of_beds import PriorOfBeds
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.quadratic import Bordered, Factored
from chartgen.support.arrays import Array, bed_means
from chartgen.support.threads import serial_blas

_EITHER_WAY = np.array([-Z_95, Z_95])
_LEAST_LEFT = 0.1
"""The least share of the rock's conductivity that is left, once the mud's is taken off."""
_FINE_RESOLUTION = 0.5
"""In metres."""
_RISES = np.geomspace(1e-4, 8, 120)
"""The rises of ln Rt among which the interval's upper end is sought."""
_SURROUNDINGS = 15.0
"""Metres either way."""
_RESISTIVE = np.log(2)
"""A bed that is this much over its surroundings acts by the little current that it takes."""
_FARTHEST_PEAK = 0.5
"""In ln Rt. The Gaussian is not believed of a peak that lies farther from the solution."""
_LEVELS_OFF = ((0.17, 0.5), (1.0, 0.01))
"""Two responses, and the power p at each, where a bed's readings are linear in 1/Rt to the p.

A thick bed that channels the current has a response of a half, however resistive it is.
"""
_HOPELESS_BLUR = 3.0
"""In metres. A channelled current shows only the sum of the beds' conductances, and the solver may
share that out wrongly. At this blur, that gives ln Rt a spread of 1."""
_LEAST_RESPONSE = 0.001
_BELOW_A_CLIP = 0.15
"""How far ln Rt may lie below a clipped reading that is corrected for the hole."""
_MEASURED = 1.0
"""A value is measured if the logs say this many times as much of it as the prior does."""
_VAGUE_RI = 0.3
"""An Ri counts as assumed only if its logarithm is less certain than this."""
_VAGUE_REACH = 0.22
"""A di whose reach is less certain than this is known no better than it was before the logs."""
_DECIMALS = 3
"""Of a boundary that is reported, in metres."""


class Laplace(NamedTuple):
    """Laplace's approximation: a Gaussian about the solution. Arrays are [bed, ...]."""

    prior: PriorOfBeds
    free: Freedom
    own: slice
    """The solution's beds, among these. Other rock may begin beyond the ends of the log."""
    step: Array
    """From the model to the Gaussian's peak. A bound or a lack of credit keeps them apart."""
    covariance: Array
    """[bed, PER_BED, PER_BED], with the shared unknowns held."""
    of_prior: Array
    """The same covariance under the prior alone."""
    with_shared: Array
    """[bed, PER_BED, shared unknown]: the covariance with each."""
    through_shared: Array
    """[bed, PER_BED, PER_BED]: what they add to `covariance`."""
    shared_variance: Array
    rival: Rival
    clip: Array
    """ln of the least Rt that clipped readings allow without invasion, or NaN."""
    response: Array
    """Of a resistive bed: how far the readings follow its Rt, from 0 to 1. Of any other, NaN."""
    lasting: Array
    """The error of ln Ra that lasts through the bed, and so goes straight into ln Rt."""
    blur: Array
    """The metres within which a channelled current hides where the rock changes."""
    noise_credit: float
    resolution: float
    has_induction: bool
    is_lone_sonde: bool


class Posterior(NamedTuple):
    """Arrays are [bed, ...]."""

    weights: Array
    rt: Array
    """[bed, part]: the probability of each part, and its centre."""
    spread: Array
    """[bed, part, 2]: below the centre, and above."""
    spreads: Array
    """[bed, PER_BED]: of each unknown."""
    is_floor: Array
    """Whether the logs would allow any higher Rt."""
    is_assumed: Array
    """[bed, 2]: whether its Ri, and its di, are little more than the prior's."""
    was_shale: Array
    """The probability that it is shale, by the indicators alone."""
    from_borehole: Array
    """[bed, 2]: the variance of ln Rt that comes from the mud, and from the hole."""


def laplace(logs: Logs, prior: Prior, optimum: Optimum) -> Laplace:
    """The costly half of the posterior. Of the calibration, only the fit's credit bears on it."""
    model, own = optimum.model, slice(None)
    if not prior.free.within:
        model, own = layering.with_open_ends(model, logs)
    rows = logs.rows(logs.fine_spacing)
    # A bound that is met says little of what lies beyond it.
    ignored = (optimum.faulty | (logs.readings.clipped != 0))[rows]
    of_beds = prior.about(model)
    with serial_blas():
        sketch = Sketch(logs, model, rows)
        with_hole = prior.free.hole_is_unknown
        likelihood = Likelihood(logs, rows, optimum.noise, ignored, sketch.defect(), with_hole)
        expected = of_beds.near(_weight_of_steps(prior.beliefs.step_tails))
        total = Factored(Bordered.of(likelihood.near(sketch), len(model.beds)).plus(expected))
        without_logs = Factored(Bordered.of(expected, len(model.beds)))
        following = total.following()
        with_shared = following @ optimum.shared_covariance
        bed = model.bed_at(logs.depth)
        return Laplace(
            prior=of_beds,
            free=prior.free,
            own=own,
            step=total.step(),
            covariance=total.pair_covariances()[:, :PER_BED, :PER_BED],
            of_prior=without_logs.pair_covariances()[:, :PER_BED, :PER_BED],
            with_shared=with_shared,
            through_shared=with_shared @ following.mT,
            shared_variance=optimum.shared_covariance.diagonal(),
            rival=optimum.rival.of_beds(bed, len(model.beds)),
            clip=_clips(logs, bed, len(model.beds)),
            response=_responses(sketch),
            lasting=np.nan_to_num(bed_means(optimum.noise.lasting, bed, len(model.beds))),
            blur=np.interp(model.middles, logs.depth, logs.blur),
            noise_credit=optimum.noise.credit,
            resolution=logs.resolution,
            has_induction=bool(logs.is_induction.any()),
            is_lone_sonde=len(set(logs.sondes)) == 1,
        )


def _weight_of_steps(tails: float) -> float:
    """Student's steps reach as far, at 95%, as Gaussian ones with this share of their curvature."""
    student_95 = scipy.special.stdtrit(tails, scipy.special.ndtr(Z_95))
    return float((Z_95 / student_95) ** 2 * tails / (tails + 1))


def _responses(sketch: Sketch) -> Array:
    """[bed]: the greatest d ln Ra / d ln Rt in its resistive body, of sand or of other rock."""
    model = sketch.model
    is_resistive = model.beds[:, RT] > _surroundings(model) + _RESISTIVE
    bed = model.bed_at(sketch.logs.depth[sketch.rows])
    responses = np.full(len(model.beds), np.nan)
    for beds in (is_resistive & (model.p_sand > 1 / 2), is_resistive & (model.p_sand <= 1 / 2)):
        body, count = scipy.ndimage.label(beds)
        if count:
            greatest = np.full(count + 1, _LEAST_RESPONSE)
            np.maximum.at(
                greatest, body[bed], np.nan_to_num(sketch.by_resistivity(beds)).max(axis=1)
            )
            responses[beds] = greatest[body[beds]].clip(max=1)
    return responses


def _clips(logs: Logs, bed: Array, count: int) -> Array:
    """[bed]: the mean ln of its clipped readings, where most of its depths have one."""
    readings = logs.readings
    clipped = np.ma.masked_invalid(
        np.where(readings.clipped > 0, np.log(readings.corrected), np.nan)
    )
    lowest = clipped.min(axis=1).filled(np.nan)
    is_mostly = bed_means(np.isfinite(lowest).astype(float), bed, count) > 1 / 2
    return np.where(is_mostly, bed_means(lowest, bed, count), np.nan)


def posterior(near: Laplace, calibration: Calibration) -> tuple[Model, Posterior]:
    """The model as it is reported, with its last probabilities of the kinds, and its posterior."""
    prior, model = near.prior, near.prior.model
    best = (model.beds + near.step)[:, ROCK]
    of_rock = near.covariance[:, ROCK, ROCK]
    believed = calibration.credit * calibration.credence
    found = prior.conditional(best, of_rock, believed)
    by_credit = prior.conditional(best, of_rock, calibration.credit)
    p_kinds = prior.kinds_after(by_credit)
    wrong = calibration.wrong_rock
    weights = (1 - wrong) * prior.kinds_after(found) + wrong * prior.rocks.by_indicators

    to_the_peak = near.step[:, [RT]]
    rt = (
        found.levels.rt
        - to_the_peak
        + near.noise_credit * to_the_peak.clip(-_FARTHEST_PEAK, _FARTHEST_PEAK)
    )
    spread, are_floors = _spreads_of_rt(near, found, calibration)
    over_the_clip = (rt - near.clip[:, None] + _BELOW_A_CLIP).clip(_BELOW_A_CLIP) / Z_95
    spread[..., 0] = np.fmin(spread[..., 0], np.where(IS_SAND, np.nan, over_the_clip))

    of_rival = np.nan_to_num(scipy.special.expit(-believed * near.rival.excess))[:, None]
    rival_rt = np.where(np.isnan(near.rival.rt), model.beds[:, RT], near.rival.rt)
    rival_spread = np.einsum("bk,bks->bs", p_kinds, spread)

    borehole = [MUD, HOLE]
    spreads, is_assumed = _of_unknowns(near, by_credit, p_kinds, calibration)
    whole = Posterior(
        weights=np.column_stack([(1 - of_rival) * weights, of_rival]),
        rt=np.column_stack([rt, rival_rt]),
        spread=np.concatenate([spread, rival_spread[:, None]], axis=1),
        spreads=spreads,
        is_floor=(p_kinds * are_floors).sum(axis=1) > 1 / 2,
        is_assumed=is_assumed,
        was_shale=prior.rocks.by_indicators @ IS_SHALE,
        from_borehole=near.with_shared[:, RT, borehole] ** 2 / near.shared_variance[borehole],
    )
    reported = replace(_as_reported(near), kinds=p_kinds).only(near.own)
    return reported, Posterior(*(values[near.own] for values in whole))


def _spreads_of_rt(
    near: Laplace, found: kinds.Conditional, calibration: Calibration
) -> tuple[Array, Array]:
    """The spreads below and above [bed, kind, 2], and whether Rt has only a floor [bed, kind].

    Three causes are not linear in ln Rt: the depth of invasion, an unknown mud under an induction
    log, and a resistive bed's saturating response. Each is followed to its own 95% ends.
    """
    prior, through_shared = near.prior, near.through_shared
    stretch = calibration.stretch
    variance = found.levels.variance + through_shared[:, RT, [RT]]

    with_reach = np.einsum("bs,bks->bk", found.follows, found.of_traits[..., REACH_TRAIT])
    with_reach += through_shared[:, RT, [REACH]]
    of_reach = found.of_traits[..., REACH_TRAIT, REACH_TRAIT] + through_shared[:, REACH, [REACH]]
    by_reach = _by_reach(prior, with_reach / of_reach, np.sqrt(of_reach))
    variance -= with_reach**2 / of_reach

    by_mud = np.zeros((len(variance), 2))
    from_mud = near.with_shared[:, RT, MUD] ** 2 / near.shared_variance[MUD]
    of_level = found.alone + from_mud
    if near.free.mud_is_unknown and near.has_induction:
        of_mud = near.shared_variance[MUD]
        by_mud = _by_mud(near.with_shared[:, RT, MUD] / of_mud, np.sqrt(of_mud))
        variance -= from_mud[:, None]
        of_level = found.alone

    of_level = np.where(IS_SAND, of_level[:, None], variance).clip(0)
    saturated = calibration.saturation * np.nan_to_num(1 / near.response - 1)[:, None]
    rise, is_floor = _by_conductivity(near, stretch**2 * of_level + saturated**2)
    squares = stretch**2 * (
        variance.clip(0)[..., None] + (by_reach**2 + by_mud[:, None] ** 2) / Z_95**2
    )
    squares[..., 1] += ((rise / Z_95) ** 2 - stretch**2 * of_level).clip(0)

    squares[..., 0] += (np.log1p(Z_95 * saturated) / Z_95) ** 2

    common_gain = prior.beliefs.gain**2 / len(prior.model.shifts) * near.free.gains
    unresolved = calibration.unresolved * max(near.resolution / _FINE_RESOLUTION, 1)
    is_stated = np.isfinite(prior.known.spread[:, RT])
    squares += common_gain + unresolved**2 + near.lasting[:, None, None] ** 2
    channelled = np.minimum((near.blur / _HOPELESS_BLUR) ** 2, 1)
    squares += channelled[:, None, None] ** 2
    squares[:, IS_SAND] += prior.beliefs.graded**2
    squares[is_stated] = found.levels.variance[is_stated, :, None]
    return np.sqrt(squares.clip(HELD**2)), is_floor & ~is_stated[:, None]


def _by_reach(prior: PriorOfBeds, slope: Array, spread: Array) -> Array:
    """The fall and the rise of ln Rt [bed, kind, 2]. Invasion acts about as its diameter does."""
    deep = prior.beliefs.deep_reach
    ln_di = np.exp(prior.model.beds[:, REACH, None, None])
    deepest = np.maximum(np.exp(deep.mean + deep.spread), ln_di)
    at_ends = np.minimum(ln_di * np.exp(spread[..., None] * _EITHER_WAY), deepest)
    return np.sort(slope[..., None] * np.expm1(at_ends - ln_di) / ln_di)


def _by_mud(slope: Array, spread: float) -> Array:
    """The same [bed, 2]. To an induction log the mud adds its conductivity."""
    conductivity = 1 + slope[:, None] * np.expm1(-spread * _EITHER_WAY)
    return np.sort(-np.log(conductivity.clip(_LEAST_LEFT)))


def _by_conductivity(near: Laplace, variance: Array) -> tuple[Array, Array]:
    """The rise of ln Rt [bed, kind], and whether only the prior ends it.

    A resistive bed acts by its conductivity, so the misfit is a parabola in that and not in ln Rt.
    It levels off as Rt grows, and may never reach the end of the interval.
    """
    model = near.prior.model
    usual, spread = (values[:, None, None] for values in near.prior.level)
    by_logs = (1 / variance[..., None].clip(HELD**2) - spread**-2).clip(0)
    # Where the prior would have Rt higher, the logs hold it down by just as much.
    short = (usual - model.beds[:, RT, None, None]).clip(0) / spread
    rises = _RISES / spread
    power = np.nan_to_num(np.interp(near.response, *_LEVELS_OFF), nan=1.0)
    power = np.where(near.has_induction | np.isfinite(near.clip), 1, power)[:, None, None]
    lost = -np.expm1(-power * _RISES) / power  # at a power of 1, the share of the conductivity
    of_logs = by_logs * lost**2 + 2 * short * lost / spread
    is_beyond = of_logs + rises**2 - 2 * short * rises > Z_95**2
    rise = _RISES[np.where(is_beyond.any(axis=-1), is_beyond.argmax(axis=-1), -1)]

    applies = np.isfinite(near.response) | np.isfinite(near.clip)
    return rise * applies[:, None], (of_logs[..., -1] < Z_95**2) & applies[:, None]


def _surroundings(model: Model) -> Array:
    """[bed]: ln of the resistivity of the beds around, as conductors in parallel."""
    edges = model.edges
    conductance = np.append(0, np.cumsum(np.diff(edges) * np.exp(-model.beds[:, RT])))
    ends = np.array([edges[:-1] - _SURROUNDINGS, edges[1:] + _SURROUNDINGS]).clip(*edges[[0, -1]])
    return np.log(np.diff(ends, axis=0) / np.diff(np.interp(ends, edges, conductance), axis=0))[0]


def _of_unknowns(
    near: Laplace, found: kinds.Conditional, p_kinds: Array, calibration: Calibration
) -> tuple[Array, Array]:
    """Each unknown's spread [bed, PER_BED], and whether Ri and di are only assumed [bed, 2]."""
    variance = np.diagonal(near.covariance + near.through_shared, axis1=1, axis2=2).copy()
    of_traits = np.einsum("bk,bkst->bst", p_kinds, found.of_traits)
    follows = found.follows + np.eye(len(kinds.TRAITS))[CONTRAST_TRAIT]
    of_ri = found.alone + np.einsum("bs,bst,bt->b", follows, of_traits, follows)
    of_reach = of_traits[:, REACH_TRAIT, REACH_TRAIT]
    variance[:, RI] = of_ri + near.through_shared[:, RI, RI]
    variance[:, REACH] = of_reach + near.through_shared[:, REACH, REACH]

    def of_each_trait(covariance: Array) -> Array:
        return np.einsum("ti,bij,tj->bt", kinds.TRAITS, covariance[:, ROCK, ROCK], kinds.TRAITS)

    stiffening = 1 / of_each_trait(near.covariance) - 1 / of_each_trait(near.of_prior)
    is_the_priors = calibration.credit * stiffening * of_each_trait(near.of_prior) < _MEASURED
    ri_is_assumed = is_the_priors[:, CONTRAST_TRAIT] & (variance[:, RI] > _VAGUE_RI**2)
    # A lone sonde cannot tell di. What seems to tell it is the shape of beds that were merged.
    di_is_assumed = is_the_priors[:, REACH_TRAIT] | near.is_lone_sonde
    di_is_assumed |= variance[:, REACH] > _VAGUE_REACH**2
    is_free = np.isinf(near.prior.known.spread[:, [RI, REACH]])
    variance[:, RI] += is_free[:, 0] * calibration.unresolved**2
    return np.sqrt(variance), np.column_stack([ri_is_assumed, di_is_assumed]) & is_free


def _as_reported(near: Laplace) -> Model:
    """With held values exact, round boundaries, and no invasion that is too slight to tell."""
    model, known = near.prior.model, near.prior.known
    beds = model.beds.copy()
    beds[:, ROCK] = np.where(known.spread <= HELD, known.mean, beds[:, ROCK])
    beds[:, TOP] = np.where(model.is_pinned, beds[:, TOP], beds[:, TOP].round(_DECIMALS))
    beds[:, RI] = reported_ri(beds, is_uninvaded(model, known, near.free), known)
    return replace(model, beds=beds)
