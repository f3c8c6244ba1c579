"""Where a curve is a straight line, though rock and noise make the rest of it wander."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chartgen.logs.spoilage.texture import ROUNDING_TO_NOISE, bends, last_digit, runs, spread
from chartgen.support.arrays import Array

_WINDOW = 1.5
_SHORTEST_BRIDGE = 3.0
_SHORTEST_STUCK = 2.0
"""In metres."""
_FEWEST_IN_A_WINDOW = 8
_FEWEST_ROWS = 10
_FEWEST_BRIDGED = 14
_MOST_IN_A_WINDOW = 40

# As shares of the reading.
_TOLERANCES = 1e-5 * 2.0 ** np.arange(11)
"""A line is sought at each of these departures from it."""
_EXACT = 3e-6
_LIVELY = 0.002
"""The usual change of a curve from one depth to the next."""
_ROCK_CHANGES = 0.3
"""What another curve's logarithm must range over, to show that a flat one has stuck."""

_JITTER_ALONE = 2.0
"""Departures from a line are jitter, and not a bend, if at most this many times the roughness."""
_QUIETER = 2.0
"""The least by which the curve must be rougher at both ends of a line, and in its quiet parts."""
_NOISY_BESIDE = 0.5
"""The least roughness beside a line, over its own jitter. A log's noise is smoother than jitter."""
_POLYGON = 15.0
"""A polygon is this many times straighter than the rest of the curve."""
_SLOPING = 100.0
"""A line that rises by fewer rounding errors may be a bed's plateau."""
_ABRUPT = 20.0
"""At a corner, the curve bends this many times more than along the line."""
_QUIET_PARTS = 15
"""A percentile of the curve's departures from straight lines."""
_LEAST_EVIDENCE = 25.0
"""The rows of a line, times the logarithm of how much quieter it is."""
_CORNER_ROWS = 3
_FEWEST_TURNS = 4


def bridged(values: Array, step: float, is_signed: bool = False) -> Array:
    """Where it is straight, on a linear or a logarithmic scale, but for rounding or jitter.

    The values are `step` metres apart. A signed curve, such as an SP, has only a linear scale.
    """
    found = np.zeros(len(values), bool)
    window = int(np.clip(round(_WINDOW / step), _FEWEST_IN_A_WINDOW, _MOST_IN_A_WINDOW))
    shortest = max(round(_SHORTEST_BRIDGE / step), _FEWEST_BRIDGED)
    if np.isfinite(values).sum() < shortest + window or np.nanmin(values) == np.nanmax(values):
        return found
    rounding = ROUNDING_TO_NOISE * last_digit(values)
    ones = np.ones(len(values))
    if is_signed:
        scales = [(values, rounding, ones * (np.nanmax(values) - np.nanmin(values)))]
    else:
        values = np.where(values > 0, values, np.nan)
        scales = [(values, rounding, values), (np.log(values), rounding / values, ones)]
    for scale in scales:
        found |= _Scale(*scale, window).lines(shortest)
    return found & np.isfinite(values)


class _Scale:
    """A curve on one scale. Its departures from lines are measured as shares of `size`."""

    def __init__(self, values: Array, rounding: Array, size: Array, window: int) -> None:
        self.values, self.size, self.window = values, size, window
        off = _off_line(sliding_window_view(values, window))
        self.departure = np.sqrt(np.mean(off**2, axis=1)) / size[window // 2 :][: len(off)]
        """Of the window that starts at each row."""
        self.rounding = np.fmax(rounding / size, _EXACT)
        self.bend = bends(values) / size

    def lines(self, shortest: int) -> Array:
        found, window = np.zeros(len(self.values), bool), self.window
        # A gap or the end of the log passes for rough.
        beyond = np.pad(np.nan_to_num(self.departure, nan=np.inf), window, constant_values=np.inf)
        reach = window - _CORNER_ROWS
        for tolerance in _TOLERANCES:
            first, end = runs(self.departure < tolerance).T
            flanks = np.minimum(beyond[window + first - reach], beyond[window + end - 1 + reach])
            end = end + window - 1
            for n in np.flatnonzero((flanks > tolerance) & (end - first >= shortest)):
                rows = slice(first[n], end[n])
                if not found[rows].all() and self._is_a_bridge(rows, flanks[n]):
                    found[rows] = True
        return self._with_polygons(found, shortest) if found.any() else found

    def _is_a_bridge(self, rows: slice, flank: float) -> bool:
        """`flank` is the departure of the straighter of the windows that reach past its ends."""
        inner = slice(rows.start + 1, rows.stop - 1)
        rounding = float(self.rounding[inner].mean())
        off = max(_rms(_off_line(self.values[inner]) / self.size[inner]), rounding)
        roughness = max(_rms(self.bend[inner][1:-1]), rounding)
        if off > _JITTER_ALONE * roughness or flank < _QUIETER * off:
            return False

        is_exact = off < _JITTER_ALONE * rounding
        rise = np.ptp(self.values[inner]) / self.size[inner].mean()
        if is_exact and rise > _SLOPING * rounding and self._least_corner(rows) > _ABRUPT * off:
            return True

        sides = [self.bend[: rows.start][::-1], self.bend[rows.stop :]]
        sides = [side[1 : 1 + _FEWEST_BRIDGED] for side in sides]
        least = max(_NOISY_BESIDE * off, _QUIETER * rounding)
        turns = _FEWEST_TURNS * is_exact  # rounding hides the bends of a noiseless curve
        is_noisy = [_is_noise(side, least, turns) for side in sides if np.isfinite(side[1:2]).any()]
        if not (is_noisy and all(is_noisy)):
            return False
        others = np.delete(self.departure, slice(max(rows.start - self.window, 0), rows.stop))
        if len(others := others[others > _QUIETER * _EXACT]) < self.window:
            return False
        quieter = np.percentile(others, _QUIET_PARTS) / off
        evidence = (inner.stop - inner.start) * np.log(quieter)
        return bool(quieter > _QUIETER and evidence > _LEAST_EVIDENCE)

    def _least_corner(self, rows: slice) -> float:
        """The sharpest bend at each end of a line, and the less of the two."""
        above = self.bend[max(rows.start - _CORNER_ROWS, 0) : rows.start + _CORNER_ROWS]
        below = self.bend[rows.stop - _CORNER_ROWS : rows.stop + _CORNER_ROWS]
        return float(np.minimum(abs(above).max(), abs(below).max()))

    def _with_polygons(self, found: Array, shortest: int) -> Array:
        """With the corners and short sides of a polygon, which is known by two of its sides."""
        usual = spread(self.departure[~found[: len(self.departure)]])
        is_straight = np.convolve(_POLYGON * self.departure < usual, np.ones(self.window)) > 0
        is_straight |= found
        for first, end in runs(~is_straight):
            is_straight[first:end] = first > 0 and end < len(found) and end - first < shortest
        for first, end in runs(is_straight):
            found[first:end] |= len(runs(found[first:end])) > 1
        return found


def _is_noise(bend: Array, least: float, fewest_turns: int) -> bool:
    """Whether a curve bends by more than `least`, and to and fro."""
    turns = np.count_nonzero(np.diff(np.sign(bend[abs(bend) > least])))
    return bool(spread(bend) > least and turns >= fewest_turns)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _off_line(values: Array) -> Array:
    """Less their least-squares line, along the last axis."""
    along = np.arange(values.shape[-1]) - (values.shape[-1] - 1) / 2
    centred = values - values.mean(axis=-1, keepdims=True)
    slope = centred @ along / (along @ along)
    return centred - slope[..., None] * along


def frozen_ends(values: Array) -> Array:
    """Where it keeps one value to an end of its run."""
    frozen = np.zeros(len(values), bool)
    rows = np.flatnonzero(np.isfinite(values))
    for order in (rows, rows[::-1]):
        changes = abs(np.diff(np.log(abs(values[order]))))
        run = int((changes > 0).argmax()) if len(changes) else 0
        beyond = changes[run + 1 : run + 1 + _FEWEST_ROWS]
        if run >= _FEWEST_ROWS == len(beyond) and np.median(beyond) > _LIVELY:
            frozen[order[: run + 1]] = True
    return frozen


def stuck(readings: Array, depth: Array) -> Array:
    """[depth, curve]: where it keeps one value while another curve shows that the rock changes."""
    found = np.zeros(readings.shape, bool)
    logs = np.log(abs(readings))
    for curve, values in enumerate(readings.T):
        level = runs(np.diff(values) == 0)
        for first, last in level[np.diff(level)[:, 0] >= _FEWEST_ROWS]:
            rows = slice(first, last + 1)
            ranges = np.fmax.reduce(logs[rows]) - np.fmin.reduce(logs[rows])
            is_long = abs(depth[last] - depth[first]) > _SHORTEST_STUCK
            found[rows, curve] = is_long and np.nanmax(ranges) > _ROCK_CHANGES
    is_constant = np.fmax.reduce(readings) == np.fmin.reduce(readings)
    return found | is_constant & found.any(axis=0) & np.isfinite(readings)
