"""Where a curve lies along an end of its scale, give or take a tracer's jitter.

Readings pile up there, as they do on a thick bed's plateau. But a plateau is neared slowly, is as
noisy as the rest of the curve, and is at another level in each bed. The end of a scale
can itself drift, as on paper that was scanned askew, so a pile is also judged by its texture.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from chartgen.logs.spoilage.texture import ROUNDING_TO_NOISE, bends, last_digit, runs, spread
from chartgen.support.arrays import Array

# In the reading's logarithm.
_BANDS = 0.004 * 1.6 ** np.arange(9)
"""How far under the curve's greatest value a pile is sought."""
_LIVELY = 0.001
"""The least usual step of a curve that is not blocky."""
_LEAST_KINK = 0.004
_ROUNDED_PEAK = 0.05
"""A few equal readings, after a smaller rise than this, are a peak that was rounded."""
_APART = 0.15
"""Two stretches are of two beds if the curve dips this far between them."""
_SAME_LEVEL = 0.02

_SHORTEST_RUN = 3
_FEWEST_ROWS = 14
"""Of a pile with jitter."""
_SHOULDER_ROWS = 3
_PILED = 4.0
"""Readings in a band, over those in the next band. A rounded peak gives 2.4."""
_HELD = 3.0
"""Jitter stays within this many standard deviations."""
_KINK_OVER_ROUNDING = 30.0
_SQUARE = 0.04
"""What a curve may still rise inside a pile, over what it rose just before."""
_WHITE = 1.6
_DRIFTING = 3.5
"""Jitter over roughness: of white noise, and of a tracer's drift. A plateau's is greater."""
_QUIETER = 1.6
_LEAST_EVIDENCE = 18.0
"""The rows of a pile, times the logarithm of how much quieter it is than the curve."""
_SEVERAL_BEDS = 3
_LONG_SONDE = 5
"""A sonde that spans this many rows cannot level off from one row to the next."""
_STEEP = 10.0
"""A rise of this many times the jitter."""
_SMOOTHER = 3.0
"""The curve's roughness over that of a pile which drifts."""
_FEWEST_DRIFTING = 30
_RESTLESS = 0.15
"""The share of its rows at which such a pile turns. A plateau with no noise hardly does."""
_FEWEST_TREADS = 3
_RISER_OVER_ROUNDING = 30.0


class _Pile(NamedTuple):
    """Readings that lie along one level. Sizes are in the logarithm."""

    rows: Array
    level: float
    size: int
    beds: int
    is_exact: bool
    """Whether most of its readings repeat the one before."""
    jitter: float
    """The standard deviation about its level."""
    roughness: float
    """The same, as second differences tell it."""
    noise: float
    """The roughness of the rest of the curve."""
    rise: float
    """Of the curve, as it comes to the level."""
    sag: float
    """How far under the level it is, just after that."""
    turns: float
    """The share of its rows at which it turns from rising to falling, or back."""
    is_stepped: bool
    """Whether it drifts by jumps between values that it keeps exactly, as a row of pixels does."""

    @property
    def is_square(self) -> bool:
        return self.size >= _FEWEST_ROWS and self.sag < _SQUARE * self.rise

    def is_a_clip(self, spacing: float) -> bool:
        if self.is_exact or self.is_stepped:
            return True
        if not self.is_square:
            return False
        waviness = self.jitter / self.roughness
        quieter = self.noise / self.jitter
        is_quiet = quieter > _QUIETER and self.size * np.log(quieter) > _LEAST_EVIDENCE
        is_too_sudden = spacing > _LONG_SONDE and self.rise > _STEEP * self.jitter
        return (
            (self.beds >= _SEVERAL_BEDS and self.rise > _STEEP * self.jitter / 2)
            or (is_quiet and waviness < _DRIFTING)
            or (is_too_sudden and waviness < _WHITE)
            or self.is_drifting
        )

    @property
    def is_drifting(self) -> bool:
        """It wanders too far to be quiet, but is far smoother than the curve from row to row."""
        return (
            self.size >= _FEWEST_DRIFTING
            and self.noise > _SMOOTHER * self.roughness
            and self.turns > _RESTLESS
            and self.rise > _STEEP * self.jitter
        )


def clipped(readings: Array, spacings: list[float]) -> Array:
    """[depth, curve]: 1 along the upper end of a scale, −1 along the lower, and else 0.

    `spacings` are in rows, and 0 for a focused tool. Shales lie along one low level, so at the
    lower end only a clip with no jitter is taken.
    """
    found = np.zeros(readings.shape, int)
    ln_readings = np.log(np.where(readings > 0, readings, np.nan)).T
    rounding = [ROUNDING_TO_NOISE * last_digit(values) / values for values in readings.T]
    piles, ends = [], []
    for curve, (values, error) in enumerate(zip(ln_readings, rounding, strict=True)):
        for pile in _piles(-values, error, _BANDS[:1]):
            found[pile.rows, curve] = -pile.is_exact
        piles.append(list(_piles(values, error, _BANDS)))
        for pile in piles[curve]:
            if pile.is_a_clip(spacings[curve]):
                found[pile.rows, curve] = 1
                ends.append(pile.level)
    for curve in np.flatnonzero((found <= 0).all(axis=0)).tolist():  # a track's end is shared
        for pile in piles[curve]:
            if pile.is_square and any(abs(end - pile.level) < _SAME_LEVEL for end in ends):
                found[pile.rows, curve] = 1
    return found


def _piles(ln_values: Array, rounding: Array, bands: Array) -> Iterator[_Pile]:
    """At the top of the curve, one for each band in which the readings pile up."""
    known = np.flatnonzero(np.isfinite(ln_values))
    values = ln_values[known]
    if len(values) <= _FEWEST_ROWS:
        return
    top = scipy.ndimage.median_filter(values, _SHORTEST_RUN, mode="mirror").max()
    error = float(rounding[known[abs(values - top).argmin()]])
    for band in bands:
        is_piled = (values > top - 2 * band).sum() < (1 + 1 / _PILED) * (values > top - band).sum()
        if not (is_piled or band == bands[0]):
            continue
        if (pile := _pile(values, top - band, error)) and (is_piled or pile.is_exact):
            yield pile._replace(rows=known[pile.rows & (values < top + band)])


def _pile(values: Array, bottom: float, rounding: float) -> _Pile | None:
    """The readings over `bottom`, if they keep a level that a lively curve meets with a kink."""
    is_in = values > bottom
    stretches = runs(is_in)
    stretches = stretches[np.diff(stretches)[:, 0] >= _SHORTEST_RUN]
    steps = abs(np.diff(values))
    free_steps = steps[~(is_in[1:] | is_in[:-1])]
    if not len(stretches) or not len(free_steps) or np.median(free_steps) < _LIVELY:
        return None
    rows = np.concatenate([np.arange(first, end) for first, end in stretches])
    inner = np.setdiff1d(rows, [stretches[:, 0], stretches[:, 1] - 1])
    level = float(np.median(values[rows]))
    jitter = max(spread(values[rows] - level), rounding)
    rise, sag = _shoulders(values - level, stretches)
    least_rise = max(_LEAST_KINK * _SHOULDER_ROWS, _KINK_OVER_ROUNDING * rounding)
    if level - _HELD * jitter < bottom or rise < least_rise:
        return None

    is_a_peak = len(rows) < _FEWEST_ROWS and rise < _ROUNDED_PEAK
    is_no_chance = len(inner) * np.log(rise / rounding) > _LEAST_EVIDENCE and not is_a_peak
    bend = bends(values)
    dips = np.minimum.reduceat(values, stretches[:, 0])[:-1]
    # The end of a track may be drawn a little lower in one stretch than in another.
    levels = [np.median(values[a:b]) for a, b in stretches if b - a >= _FEWEST_ROWS]
    pile = _Pile(
        rows=values > min([level, *levels]) - max(_HELD * jitter, _BANDS[0]),
        level=level,
        size=len(rows),
        beds=1 + int((dips < level - _APART).sum()),
        is_exact=bool(np.median(steps[inner]) == 0 and sag < rounding and is_no_chance),
        jitter=jitter,
        roughness=max(spread(bend[inner]), rounding),
        noise=spread(bend[~is_in]),
        rise=rise,
        sag=sag,
        turns=_turns(np.diff(values)[inner]),
        is_stepped=any(_is_stepped(values[a:b], rounding) for a, b in stretches),
    )
    if pile.is_stepped or pile.is_drifting:  # it reaches as low as it lies level
        is_level = np.maximum(steps[inner - 1], steps[inner]) <= _HELD * pile.roughness
        lowest = values[inner[is_level]].min(initial=level)
        return pile._replace(rows=pile.rows | (values > lowest - _BANDS[0]))
    return pile


def _turns(steps: Array) -> float:
    signs = np.sign(steps[steps != 0])
    return float(np.count_nonzero(np.diff(signs)) / len(steps))


def _is_stepped(values: Array, rounding: float) -> bool:
    """Rounding makes treads of a slow rise too, but those are one last digit apart."""
    repeats = runs(np.diff(values) == 0)
    treads = repeats[np.diff(repeats)[:, 0] >= _SHORTEST_RUN]
    if len(treads) < _FEWEST_TREADS or np.diff(treads).sum() < len(values) / 2:
        return False
    riser = np.median(abs(np.diff(values[treads[:, 0]])))
    return bool(_RISER_OVER_ROUNDING * rounding < riser < _SAME_LEVEL)


def _shoulders(height: Array, stretches: Array) -> tuple[float, float]:
    """How far under the level the curve is just outside the ends of stretches, and just inside."""
    rises, sags = [], []
    for first, end in stretches:
        inside = height[first + 1 : end - 1]
        if first > 0:
            rises.append(-height[max(first - _SHOULDER_ROWS, 0) : first].min())
            sags.append(-inside[:_SHOULDER_ROWS].mean())
        if end < len(height):
            rises.append(-height[end : end + _SHOULDER_ROWS].min())
            sags.append(-inside[-_SHOULDER_ROWS:].mean())
    return float(np.mean(rises)), float(np.mean(sags))
