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


class Label(NamedTuple):
    text: str
    curves: list[int]
    x: float
    y: float
    angle: float
    box: Box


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
        others = np.delete(gaps[curve], members, axis=0)
        room = _least_nearby(others.min(axis=0, initial=_ROOMY), round(half / stride))
        bend = abs(np.sin(np.gradient(angle[curve]) * 2))
        score = np.where(
            fits, room - 1.1 * habit - 0.25 * sine[curve] * (not upright) - 2 * bend, -np.inf
        )
        candidates.append(
            (np.nan_to_num(score, nan=-np.inf, neginf=-np.inf), boxes, text, members, curve)
        )

    placed: list[Label] = []
    blocked = list(taken)
    for score, boxes, text, members, curve in sorted(candidates, key=lambda c: c[0].max()):
        if blocked:
            left, bottom, right, top = np.array(blocked).T[:, :, None]
            hits = (boxes[0] < right) & (boxes[2] > left) & (boxes[1] < top) & (boxes[3] > bottom)
            score = np.where(hits.any(axis=0), -np.inf, score)
        best = int(score.argmax())
        if score[best] > -np.inf:
            blocked.append(Box(*boxes[:, best]))
            turn = float(np.degrees(angle[curve, best]))
            placed.append(Label(text, members, x[curve, best], y[curve, best], turn, blocked[-1]))
    return placed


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
