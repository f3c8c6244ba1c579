"""Finding a place on each curve for its label, clear of the other curves and labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.drawing import lettering
from chartgen.drawing.sheet import Box
from chartgen.drawing.thinning import gaps_between
from chartgen.support.arrays import Array

SIZE = 7.5
_HALF_HEIGHT = SIZE * lettering.CAP_HEIGHT / 2 + 0.45
_APART = 1.8
"""Curves that are never this many mm apart cannot take a label each."""
_ROOMY = 2.4
_UNMISTAKABLE = 1.6
"""With another curve nearer than this, a label stands off its curve, at the end of a leader."""
_LEADERS = np.array([5, -5, 8, -8, 12, -12, 17, -17])
"""The lengths that are tried, to either side."""
_PRICE_OF_LEADER = 0.06
"""Of each mm of it, in mm of room at its dot."""
_AROUND = 1.0
"""What such a label keeps clear of every curve."""


class Label(NamedTuple):
    text: str
    curves: list[int]
    x: float
    y: float
    angle: float
    box: Box
    anchor: tuple[float, float] | None = None
    """The point of the curve that a leader runs from, if the label stands off it."""

    @property
    def with_leader(self) -> Box:
        x, y = self.anchor or (self.x, self.y)
        left, bottom, right, top = self.box
        return Box(min(left, x), min(bottom, y), max(right, x), max(top, y))


class _Candidate(NamedTuple):
    """A label that wants a place. Arrays run along the samples of its `curve`."""

    text: str
    members: list[int]
    curve: int
    score: Array
    boxes: Array
    room: Array
    """The mm to the nearest other curve."""
    at_dot: Array
    """The score as the start of a leader."""


def place(
    paths: Array,
    texts: Sequence[str],
    frame: Box,
    taken: Sequence[Box],
    prefer: float,
    upright: bool,
    ranges: bool,
) -> list[Label]:
    """Labels for the paths [curve, sample, xy]; the most crowded curves choose first.

    Curves that run together share one label: `0.1–0.5` if `ranges`, otherwise their names in turn.
    """
    x, y = paths[..., 0], paths[..., 1]
    dx, dy = np.gradient(x, axis=1), np.gradient(y, axis=1)
    angle = (np.arctan2(dy, dx) + np.pi / 2) % np.pi - np.pi / 2
    cosine, sine = abs(np.cos(angle)), abs(np.sin(angle))
    visible = (x >= frame.left) & (x <= frame.right) & (y >= frame.bottom) & (y <= frame.top)
    gaps = gaps_between(paths, upright)
    stride = np.nanmedian(np.hypot(dx, dy))
    habit = abs(np.linspace(0, 1, x.shape[1]) - prefer)

    candidates = []
    for members in _bundles(gaps, visible):
        curve = members[len(members) // 2]
        text = "; ".join(texts[m] for m in members)
        if ranges and len(members) > 1:
            text = f"{texts[members[0]]}–{texts[members[-1]]}"
        half = lettering.width(text, SIZE) / 2 + 0.7
        reach_x = half * cosine[curve] + _HALF_HEIGHT * sine[curve]
        reach_y = half * sine[curve] + _HALF_HEIGHT * cosine[curve]
        boxes = np.array(
            [x[curve] - reach_x, y[curve] - reach_y, x[curve] + reach_x, y[curve] + reach_y]
        )
        fits = (boxes[0] > frame.left + 0.5) & (boxes[1] > frame.bottom + 0.5)
        fits &= (boxes[2] < frame.right - 0.5) & (boxes[3] < frame.top - 0.5)
        to_others = np.delete(gaps[curve], members, axis=0).min(axis=0, initial=_ROOMY)
        room = _least_nearby(to_others, round(half / stride))
        bend = abs(np.sin(np.gradient(angle[curve]) * 2))
        score = np.where(
            fits, room - 1.1 * habit - 0.25 * sine[curve] * (not upright) - 2 * bend, -np.inf
        )
        score = np.nan_to_num(score, nan=-np.inf, neginf=-np.inf)
        at_dot = np.where(fits, to_others - habit / 2, -np.inf)
        candidates.append(_Candidate(text, members, curve, score, boxes, room, at_dot))

    placed: list[Label] = []
    blocked = list(taken)
    for one in sorted(candidates, key=lambda one: one.score.max()):
        score = np.where(_overlaps(one.boxes, blocked), -np.inf, one.score)
        is_clear = (one.room >= _UNMISTAKABLE) & (score > -np.inf)
        label = None
        if is_clear.any():
            score = np.where(is_clear, score, -np.inf)
        else:
            label = _standing_off(one, paths, angle, frame, blocked)
        if not label and score.max() > -np.inf:
            best = int(score.argmax())
            turn = float(np.degrees(angle[one.curve, best]))
            box = Box(*one.boxes[:, best])
            label = Label(one.text, one.members, x[one.curve, best], y[one.curve, best], turn, box)
        if label:
            placed.append(label)
            blocked.append(label.with_leader)
    return placed


def _standing_off(
    one: _Candidate, paths: Array, angle: Array, frame: Box, blocked: Sequence[Box]
) -> Label | None:
    """A level label in the nearest empty place, if there is one."""
    samples = np.flatnonzero(np.isfinite(one.at_dot))
    anchors = np.repeat(paths[one.curve, samples], len(_LEADERS), axis=0)  # [place, xy]
    slope = np.repeat(angle[one.curve, samples], len(_LEADERS))
    length = np.tile(_LEADERS, len(samples))
    middles = anchors + length[:, None] * np.column_stack([-np.sin(slope), np.cos(slope)])
    half = np.array([lettering.width(one.text, SIZE) / 2 + 0.7, _HALF_HEIGHT])
    low, high = middles - half, middles + half
    whole = np.hstack([np.minimum(low, anchors), np.maximum(high, anchors)]).T

    halfway = (paths[:, 1:] + paths[:, :-1]) / 2
    ink = np.concatenate([paths, halfway], axis=1).reshape(-1, 2)
    ink = ink[np.isfinite(ink).all(axis=1)]
    is_free = (low > frame[:2]).all(axis=1) & (high < frame[2:]).all(axis=1)
    is_free &= ~_overlaps(whole, blocked)
    score = np.repeat(one.at_dot[samples], len(_LEADERS)) - _PRICE_OF_LEADER * abs(length)
    across, up = ink.T.copy()
    for best in np.flatnonzero(is_free)[np.argsort(-score[is_free], kind="stable")]:
        (x, y), (wide, tall) = middles[best], half + _AROUND
        if not (abs(up[abs(across - x) < wide] - y) < tall).any():
            box = Box(*low[best], *high[best])
            return Label(one.text, one.members, x, y, 0.0, box, tuple(anchors[best]))
    return None


def _overlaps(boxes: Array, others: Sequence[Box]) -> Array:
    """Of `boxes` [side, place], with any of the others."""
    left, bottom, right, top = np.reshape(others, (-1, 4)).T[:, :, None]
    hits = (boxes[0] < right) & (boxes[2] > left) & (boxes[1] < top) & (boxes[3] > bottom)
    return hits.any(axis=0)


def _bundles(gaps: Array, visible: Array) -> list[list[int]]:
    """The visible curves, with each run of neighbours that never part gathered in one list."""
    bundles: list[list[int]] = []
    for curve in np.flatnonzero(visible.any(axis=1)).tolist():
        if bundles and gaps[curve, bundles[-1][0], visible[curve]].max() < _APART:
            bundles[-1].append(curve)
        else:
            bundles.append([curve])
    return bundles


def _least_nearby(values: Array, reach: int) -> Array:
    least = values.copy()
    for shift in range(1, reach + 1):
        least[shift:] = np.minimum(least[shift:], values[:-shift])
        least[:-shift] = np.minimum(least[:-shift], values[shift:])
    return least
