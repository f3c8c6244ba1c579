"""Where a curve left the top of its scale and was read off a back-up trace as if it had not.

The reading then tears: it drops in one step while the truth goes on rising, and later jumps back.
For each way of drawing a back-up trace, dynamic programming finds the scale of each reading that
makes the truth smoothest. The cost is that of Cauchy's distribution of its logarithm's second
differences. The evidence for a way is the cost that it saves.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.logs.spoilage.texture import spread
from chartgen.support.arrays import Array

_FACTORS = (2.0, 2.5, 4.0, 5.0, 10.0, 20.0)
_USUAL_FACTORS = (2.0, 5.0, 10.0)
_USUAL_WIDTHS = (1.0, 2.0, 2.5, 5.0)
_ROUND_WIDTHS = (1.0, 1.2, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 8.0)
_SCALES = 5
"""The main scale and its back-ups."""
_FINE_STEP = 0.35
_COARSEST_STEP = 0.55
"""In metres. With readings farther apart, any boundary looks like a tear."""

# In the reading's logarithm.
_LEAST_JUMP = 0.2
"""A smaller step is no change of scale."""
_CLEAR_TEAR = 0.45
"""A step that goes this far against the steps on both sides of it."""
_USUAL_BEND = 0.06
"""The second difference of a noiseless curve on the flank of a bed."""
_LEAST_NOISE = 1e-3
_OVERLAP = 0.08
"""How far below the top of the scale a back-up trace can begin."""
_STEEPEST = 1.8
"""The greatest step with which the truth leaves its scale."""
_WELL_PAST = 0.15
"""A truth that never gets this far past the top is a blocky curve that was never off scale."""

# Costs, as minus the logarithm of a chance.
_CHANGE_OF_SCALE = 2.0
_OFF_SCALE_AT_AN_END = 2.0
_TURNING_AT_THE_TOP = 4.0
_QUIET_BED = 0.8
"""What is forgiven at each row, since some beds are quieter than others."""
_READ_PAST_THE_TOP = 8.0
"""That the same curve was followed past the top of its scale somewhere else."""
_UNUSUAL_WAY = 2.5
_AS_ANOTHER_CURVE = 4.0
_LEAST_EVIDENCE = 7.0
_LIKE_A_BOUNDARY = 4.0
"""More is asked of a wrap, and of coarse steps, since a sharp boundary can pass for either."""
_CLEARLY_BEST = 3.5
"""A way that costs less than this much more than the best is plausible too."""

_SQUEEZED = (1.3, 2.04)
"""The greatest reading of a squeezed curve, in widths of its track."""
_SLOWER = 3.0
_FEWEST_SQUEEZED = 6
"""Beds."""

_AGREEING = 0.05
"""Ways whose truths are within this share of each other agree."""


class Way(NamedTuple):
    """A back-up trace reads the truth over `factor`, or the truth less `width`."""

    factor: float = 1.0
    width: float = 0.0

    @property
    def is_usual(self) -> bool:
        if not self.width:
            return self.factor in _USUAL_FACTORS
        leading = self.width / 10 ** np.floor(np.log10(self.width))
        return bool(np.isclose(leading, _USUAL_WIDTHS).any())


class Rescaled(NamedTuple):
    values: Array
    """The truth, or where that is unsure the least that it can be."""
    is_restored: Array
    is_floor: Array
    way: Way


def rescaled(values: Array, step: float, known: Collection[Way] = ()) -> Rescaled | None:
    """The values are `step` metres apart. Other curves of the log were drawn in `known` ways."""
    rows = np.flatnonzero(values > 0)
    readings = values[rows]
    if step > _COARSEST_STEP or not (top := _top_of_tears(readings)):
        return None
    ways = _ways(top)
    factors, widths = np.array(ways).T[:, :, None, None]
    scales = np.arange(_SCALES)
    truths = readings[:, None] * factors**scales + widths * scales  # [way, row, scale]
    evidence = _evidence(np.log(truths), np.log(top), np.diff(rows) > 1)
    paths, of_way = evidence.argmax(axis=2), evidence[:, 0].max(axis=1)
    truth = np.take_along_axis(truths, paths[:, :, None], axis=2)[:, :, 0]  # [way, row]

    least = np.where(paths > 0, truth, np.inf).min(axis=1)
    highest_on_scale = np.where(paths == 0, truth, 0).max(axis=1)
    is_read_past = highest_on_scale > least * np.exp(2 * _OVERLAP)
    is_well_past = np.where(paths > 0, truth, 0).max(axis=1) > top * np.exp(_WELL_PAST)
    doubt = _READ_PAST_THE_TOP * is_read_past
    doubt += _UNUSUAL_WAY * np.array([not way.is_usual for way in ways])
    doubt -= _AS_ANOTHER_CURVE * np.array([way in known for way in ways])
    best = int((of_way - doubt).argmax())
    most = of_way[best] - doubt[best]
    like_a_boundary = (ways[best].width > 0) * (1 + is_read_past[best]) + (step > _FINE_STEP)
    if most < _LEAST_EVIDENCE + _LIKE_A_BOUNDARY * like_a_boundary:
        return None
    if not (is_well_past[best] or ways[best] in known):
        return None

    is_plausible = evidence - doubt[:, None, None] > most - _CLEARLY_BEST
    low = np.where(is_plausible, truths, np.inf).min(axis=(0, 2))
    high = np.where(is_plausible, truths, 0).max(axis=(0, 2))
    is_unsure = high > low * (1 + _AGREEING)
    nowhere = np.zeros(len(values), bool)
    found = Rescaled(values.copy(), nowhere, nowhere.copy(), ways[best])
    found.values[rows] = np.where(is_unsure, low, truth[best])
    found.is_restored[rows] = ~is_unsure & (paths[best] > 0)
    found.is_floor[rows] = is_unsure
    return found


def _top_of_tears(readings: Array) -> float:
    """The highest reading beside a tear, which the top of the scale is not under. 0 if none."""
    steps = np.diff(np.log(readings))
    before, here, after = steps[:-2], steps[1:-1], steps[2:]
    against = np.minimum(np.sign(here) * (here - before), np.sign(here) * (here - after))
    is_tear = (against > _CLEAR_TEAR) & (abs(here) > _LEAST_JUMP)
    return float(np.maximum(readings[1:-2], readings[2:-1])[is_tear].max(initial=0))


def _ways(top: float) -> list[Way]:
    """Each round factor, and each round width of a track that could end above `top`."""
    decade = 10 ** np.floor(np.log10(top))
    widths = np.outer([decade, 10 * decade], _ROUND_WIDTHS).ravel()
    widths = widths[(widths > top * np.exp(-_OVERLAP)) & (widths < 2 * top)]
    return [Way(factor=factor) for factor in _FACTORS] + [Way(width=w) for w in widths.tolist()]


def _evidence(ln_truths: Array, ln_top: float, is_across_gap: Array) -> Array:
    """[way, row, scale]: the most cost that can be saved with that reading on that scale.

    `ln_truths` has the same shape. The scale can change only beside a jump or at a gap. That cuts
    the curve into pieces, and only the triples of rows that span two pieces are visited.
    """
    ln_read = ln_truths[0, :, 0]
    is_jump = scipy.ndimage.binary_dilation(abs(np.diff(ln_read)) > _LEAST_JUMP)
    is_near_top = np.maximum(ln_read[1:], ln_read[:-1]) > ln_top - _STEEPEST
    may_change = is_jump & is_near_top | is_across_gap  # from each row to the next
    middles = 1 + np.flatnonzero(may_change[:-1] | may_change[1:])
    piece = np.cumsum(np.append(0, may_change))
    of_piece = _piece_costs(ln_truths, ln_top, np.flatnonzero(np.diff(piece, prepend=-1)))

    costs = _bend_costs(ln_truths, middles, may_change, is_across_gap)
    is_new = may_change[middles][:, None]  # the triple's last row starts a piece
    costs += np.where(is_new, of_piece[:, piece[middles + 1]], 0)[:, :, None, None, :]
    costs[:, 0] += of_piece[:, 0, :, None, None]
    if may_change[0]:
        costs[:, 0] += of_piece[:, 1, None, :, None]

    totals = _least_totals(costs)
    least = np.empty(of_piece.shape)
    for offset, others in ((-1, (3, 4)), (0, (2, 4)), (1, (2, 3))):
        least[:, piece[middles + offset]] = totals.min(axis=others)
    return -least[:, piece]


def _piece_costs(ln_truths: Array, ln_top: float, starts: Array) -> Array:
    """[way, piece, scale]: of having a whole piece on that scale.

    Its truth must be past the top of the scale before. And adding a width must not leave the truth
    far quieter than the curve is elsewhere, as it does to a conductive bed.
    """
    lowest = np.minimum.reduceat(ln_truths, starts, axis=1)
    tops = ln_top + _tops_over_the_first(ln_truths, ln_top)

    bend = np.diff(ln_truths, 2, axis=1, prepend=ln_truths[:, :1], append=ln_truths[:, -1:])
    usual = max(spread(bend[0, :, 0]), _LEAST_NOISE)
    stretching = ln_truths - ln_truths[:, :, :1]
    is_widened = np.ptp(stretching, axis=1, keepdims=True) > _LEAST_NOISE
    cost = np.log1p((bend / usual) ** 2) + stretching * is_widened  # with the Jacobian
    excess = cost - cost[:, :, :1] - _QUIET_BED
    too_quiet = np.add.reduceat(excess, starts, axis=1).clip(min=0)
    return np.where(lowest < tops[:, None] - _OVERLAP, np.inf, too_quiet)


def _tops_over_the_first(ln_truths: Array, ln_top: float) -> Array:
    """[way, scale]: ln of where each scale begins, over the top of the main one."""
    at_top = abs(ln_truths[0, :, 0] - ln_top).argmin()
    return np.insert(ln_truths[:, at_top, :-1] - ln_top, 0, -np.inf, axis=1)


def _bend_costs(ln_truths: Array, middles: Array, may_change: Array, is_across_gap: Array) -> Array:
    """[way, middle, a, b, c]: what the scales a, b and c of three rows add to the cost as read."""
    ln_read = ln_truths[0, :, 0]
    noise = spread(np.diff(ln_read, 2))
    usual_bend = np.hypot(_USUAL_BEND, noise)
    a, b, c = np.ogrid[:_SCALES, :_SCALES, :_SCALES]
    lowest = np.minimum(a, np.minimum(b, c))  # adding a width to all three must not smooth them
    above, here, below = (
        ln_truths[:, middles + offset][:, :, scale - lowest]
        for offset, scale in ((-1, a), (0, b), (1, c))
    )
    into, out_of = here - above, below - here
    cost = np.log1p(((out_of - into) / usual_bend) ** 2)
    cost -= cost[:, :, :1, :1, :1].copy()

    # The truth rises on both sides of a change to a higher scale, and falls about a change back.
    against = np.maximum(np.sign(a - b) * out_of * (b == c), np.sign(b - c) * into * (a == b))
    cost += _TURNING_AT_THE_TOP * np.clip(against / usual_bend - 1 / 2, 0, 1)

    def each(values: Array) -> Array:
        return values[:, None, None, None]

    changes = abs(a - b) + abs(b - c)
    is_whole = ~each(is_across_gap[middles - 1] | is_across_gap[middles])
    cost *= is_whole & (changes > 0)
    cost += _CHANGE_OF_SCALE / 2 * changes  # each change is in two triples
    is_barred = (a != b) & ~each(may_change[middles - 1]) | (b != c) & ~each(may_change[middles])
    return np.where(is_barred, np.inf, cost)


def _least_totals(costs: Array) -> Array:
    """The least cost of a whole chain of overlapping triples that passes through each of `costs`.

    Triples that are not neighbours in the log have no change between them, so they chain too.
    """
    count, length = costs.shape[:2]
    at_an_end = _OFF_SCALE_AT_AN_END * np.arange(_SCALES)
    above, below = np.empty((2, count, length, _SCALES, _SCALES))  # for (a, b), and for (b, c)
    above[:, 0], below[:, -1] = at_an_end[:, None], at_an_end
    for n in range(1, length):
        above[:, n] = (above[:, n - 1, :, :, None] + costs[:, n - 1]).min(axis=1)
        below[:, -1 - n] = (below[:, -n, None, :, :] + costs[:, -n]).min(axis=3)
    return above[..., None] + costs + below[:, :, None]


def squeezed_above(values: Array) -> float | None:
    """The reading above which a tenfold back-up trace was taken for a wrapped one, if it was.

    The curve then reads the track's width plus a tenth of the truth. It seems to saturate: in bed
    after bed it slows at 1.1 widths, and it never passes two.
    """
    known = values[values > 0]
    if not len(known):
        return None
    greatest = known.max()
    widths = np.outer(10 ** (np.floor(np.log10(greatest)) - np.arange(2)), _USUAL_WIDTHS).ravel()
    for width in widths[(greatest > _SQUEEZED[0] * widths) & (greatest < _SQUEEZED[1] * widths)]:
        knee, tenth = 1.1 * width, width / 10
        under, over = np.histogram(known, [knee - 2 * tenth, knee, knee + tenth])[0] / [2, 1]
        ups = np.flatnonzero((known[:-1] < knee) & (known[1:] >= knee))
        beds = np.count_nonzero(np.minimum.reduceat(known, np.append(0, ups))[:-1] < width / 2)
        crossing = spread(known[ups + 1] - known[ups])
        is_slow = crossing > _SLOWER * spread(np.diff(known)[known[:-1] >= knee])
        if beds >= _FEWEST_SQUEEZED and over > _SLOWER * under and is_slow:
            return float(knee)
    return None
