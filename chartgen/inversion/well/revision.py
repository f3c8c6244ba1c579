"""Putting what the user knows into a fitted well.

The well is first fitted with no such knowledge. Then each stretch that something is stated of is
fitted again, with the rest held. So an edit costs little, the result does not depend on the order
of the edits, and what the logs say by themselves is there to compare with.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.inversion.well import layering
from chartgen.inversion.well.knowledge import Stated, reported_ri
from chartgen.inversion.well.model import IS_SAND, REACH, RI, ROCK, RT, TOP, Model
from chartgen.inversion.well.optimum import Optimum, Rival
from chartgen.inversion.well.outer import refit
from chartgen.inversion.well.posterior import Posterior
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.solution import Fitted, Solution
from chartgen.physics.layered.mesh import DRAFT, SKETCH
from chartgen.support.arrays import Array
from chartgen.support.threads import thread_map

_SETTLES_WITHIN = 2.0
"""Metres beyond a statement, in which the beds are found again."""
_FELT = 4.0
"""Metres beyond the electrodes, in which a bed still shows in a reading."""
_ROUNDING = 0.002
"""Metres, by which a written depth may miss an end of the log."""


class Stretch(NamedTuple):
    """Statements that lie close together."""

    beds: tuple[Stated, ...]
    boundaries: tuple[float, ...]
    """All that are stated there, with those of the beds."""


class Patch(NamedTuple):
    """What takes the place of some of a well's `beds`."""

    beds: slice
    model: Model
    posterior: Posterior
    rows: slice
    change: Array
    """The factor on the modelled readings at those rows."""


def stretches(fitted: Fitted, beds: Sequence[Stated], boundaries: Sequence[float]) -> list[Stretch]:
    """From the top down. No bed of the fitted well lies in two."""
    spans = [Stretch((bed,), (bed.top, bed.bottom)) for bed in beds]
    spans += [Stretch((), (depth,)) for depth in boundaries]
    found: list[Stretch] = []
    for span in sorted(spans, key=lambda one: one.boundaries):
        if found and _free_beds(fitted, span).start <= _free_beds(fitted, found[-1]).stop:
            last = found.pop()
            pins = tuple(sorted({*last.boundaries, *span.boundaries}))
            span = Stretch(last.beds + span.beds, pins)
        found.append(span)
    return found


def patch(
    fitted: Fitted,
    stretch: Stretch,
    is_refitted: bool = True,
    report: Callable[[], None] = lambda: None,
) -> Patch:
    """Unless it `is_refitted`, the stated values are put in and nothing else follows them.

    `report` is called at each round, so that a caller can stop the work.
    """
    logs, prior, solution, _ = fitted
    whole = solution.model
    free = _free_beds(fitted, stretch)
    stretch = _open_at_ends(stretch, fitted)
    faces = np.hstack([-np.inf, whole.boundaries, np.inf])
    top, bottom = faces[free.start], faces[free.stop]
    reach = np.ptp(logs.offsets) + _FELT
    first, end = np.searchsorted(logs.depth, [top - reach, bottom + reach])
    rows = slice(min(first, len(logs.depth) - 1), max(end, 1))
    # Unless it is refitted only a ratio of readings is needed, in which far beds cancel.
    modelled_within = 2 * reach if is_refitted else reach
    near = whole.beds_between(top - modelled_within, bottom + modelled_within)
    own_logs, before = logs.only(rows), whole.only(near)
    above, below = free.start - near.start, near.stop - free.stop

    own_prior = replace(
        prior,
        indicators=prior.indicators.only(rows),
        borehole=own_logs.borehole,
        free=prior.free._replace(within=(top, bottom)),
        statements=(*prior.statements, *stretch.beds),
    )
    before.is_pinned[: above + 1] = before.is_pinned[len(before.beds) - below :] = True
    model, former = _imposed(before, stretch, own_prior, layering.thinnest_bed(logs))
    posterior = Posterior(*(values[near][former] for values in solution.posterior))
    if is_refitted:
        errors = solution.noise.only(rows), solution.faulty[rows], solution.shared_covariance
        start = Optimum(model, *errors, Rival.none(len(own_logs.depth)))
        found = refit(own_logs, own_prior, start, report)
        model, posterior, *_ = Solution.at(own_logs, own_prior, found)
    else:
        moved = (model.beds - before.beds[former])[:, RT, None]
        is_free = np.isinf(own_prior.about(model).known.spread[:, [RI, REACH]])
        is_assumed = posterior.is_assumed & is_free
        posterior = posterior._replace(rt=posterior.rt + moved, is_assumed=is_assumed)

    readings = partial(own_logs.modelled, fineness=DRAFT if is_refitted else SKETCH)
    change = np.divide(*thread_map(readings, (model, before)))
    own = slice(above, len(model.beds) - below)
    inner = model.only(own)
    inner.is_pinned[0] = whole.is_pinned[free.start]
    return Patch(free, inner, Posterior(*(values[own] for values in posterior)), rows, change)


def revised(fitted: Fitted, patches: Sequence[Patch]) -> Fitted:
    """`patches` run from the top down."""
    model, posterior, *_ = fitted.solution
    of_beds = [*model.by_bed.values(), *posterior]
    modelled = fitted.modelled.copy()
    for beds, part, found, rows, change in reversed(patches):
        of_part = [*part.by_bed.values(), *found]
        of_beds = [
            np.concatenate([old[: beds.start], new, old[beds.stop :]])
            for old, new in zip(of_beds, of_part, strict=True)
        ]
        modelled[rows] *= change
    posterior = Posterior(*of_beds[len(model.by_bed) :])
    model = replace(model, **dict(zip(model.by_bed, of_beds, strict=False)))
    solution = fitted.solution._replace(model=model, posterior=posterior)
    return fitted._replace(solution=solution, modelled=modelled)


def _free_beds(fitted: Fitted, stretch: Stretch) -> slice:
    first, last = stretch.boundaries[0], stretch.boundaries[-1]
    return fitted.solution.model.beds_between(first - _SETTLES_WITHIN, last + _SETTLES_WITHIN)


def _open_at_ends(stretch: Stretch, fitted: Fitted) -> Stretch:
    """An end of the log is no boundary: a bed that is stated up to it goes on beyond it."""
    logs, free = fitted.logs, _free_beds(fitted, stretch)
    beds, pins = stretch

    def is_at_end(beyond: float) -> bool:
        return len(pins) > 1 and -_ROUNDING <= beyond <= logs.step + _ROUNDING

    reaches_first, reaches_last = free.start == 0, free.stop == len(fitted.solution.model.beds)
    if beds and reaches_first and beds[0].top == pins[0] and is_at_end(logs.depth[0] - pins[0]):
        beds, pins = (beds[0]._replace(top=-np.inf), *beds[1:]), pins[1:]
    if (
        beds
        and reaches_last
        and beds[-1].bottom == pins[-1]
        and is_at_end(pins[-1] - logs.depth[-1])
    ):
        beds, pins = (*beds[:-1], beds[-1]._replace(bottom=np.inf)), pins[:-1]
    return Stretch(beds, pins)


def _imposed(model: Model, stretch: Stretch, prior: Prior, thinnest: float) -> tuple[Model, Array]:
    """The model with the stated boundaries and values, and the former index of each bed."""
    pins, found = np.array(stretch.boundaries), model.boundaries
    gives_way = abs(found[:, None] - pins).min(axis=1) < thinnest
    for bed in stretch.beds:
        gives_way |= (bed.top < found) & (found < bed.bottom)
    boundaries = np.sort(np.append(found[~gives_way], pins))

    former = model.beds_amid(boundaries)
    was_pinned = np.isin(boundaries, found[model.is_pinned[1:]])
    imposed = model.only(former)
    imposed.beds[1:, TOP] = boundaries
    imposed.is_pinned[1:] = was_pinned | np.isin(boundaries, pins)

    expected = prior.about(imposed)
    known = expected.known
    is_stated = np.isfinite(known.spread)
    rock = np.where(is_stated, known.mean, imposed.beds[:, ROCK])
    changes_kind = (imposed.kinds * known.allowed).sum(axis=1) < imposed.kinds.max(axis=1) / 2
    chances = np.where(changes_kind[:, None], expected.kinds_before_the_fit(), imposed.kinds)
    chances = chances * known.allowed / (chances * known.allowed).sum(axis=1, keepdims=True)
    is_uninvaded = (chances @ IS_SAND < 1 / 2) & ~known.is_invaded
    rock[:, RI] = reported_ri(rock, is_uninvaded, known)
    imposed.beds[:, ROCK] = rock
    return replace(imposed, kinds=chances), former
