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
_APART = 1.3
"""Curves that are never this many mm apart cannot take a label each."""
_ROOMY = 2.4
_OWN_ROOM = 1.7
_OWN_SAMPLES = 8
"""A label needs a stretch of this many samples, with no other curve within so many mm."""
_HIDDEN = 0.5
"""A curve that is never further from another reads the same."""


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
    ranks: Sequence[int] | None,
) -> list[Label]:
    """Labels for the paths [curve, sample, xy]; the most crowded curves choose first.

    Named curves that run together share a label. Of numbered ones, which have `ranks`, only those
    with room for their own get one, and it reads like `0.1–0.5` if others hide under the curve.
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
    bundles = _legible(gaps, visible, ranks) if ranks else _bundles(gaps, visible)
    for curve, members in bundles.items():
        text = "; ".join(texts[m] for m in members)
        if ranks and len(members) > 1:
            text = f"{texts[members[0]]}–{texts[members[-1]]}"
        half = lettering.width(text, SIZE) / 2 + 0.7
        reach_x = half * cosine[curve] + _HALF_HEIGHT * sine[curve]
        reach_y = half * sine[curve] + _HALF_HEIGHT * cosine[curve]
        boxes = np.array(
            [x[curve] - reach_x, y[curve] - reach_y, x[curve] + reach_x, y[curve] + reach_y]
        )
        fits = (boxes[0] > frame.left + 0.5) & (boxes[1] > frame.bottom + 0.5)
        fits &= (boxes[2] < frame.right - 0.5) & (boxes[3] < frame.top - 0.5)
        others = gaps[curve, [other for other in bundles if other != curve]]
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
            drawn = [curve] if ranks else members
            placed.append(Label(text, drawn, x[curve, best], y[curve, best], turn, blocked[-1]))
    return placed


def _bundles(gaps: Array, visible: Array) -> dict[int, list[int]]:
    """The visible curves, with each run of neighbours that never part under its middle one."""
    bundles: list[list[int]] = []
    for curve in np.flatnonzero(visible.any(axis=1)).tolist():
        if bundles and gaps[curve, bundles[-1][0], visible[curve]].max() < _APART:
            bundles[-1].append(curve)
        else:
            bundles.append([curve])
    return {members[len(members) // 2]: members for members in bundles}


def _legible(gaps: Array, visible: Array, ranks: Sequence[int]) -> dict[int, list[int]]:
    """The outermost and then the roundest curves, as long as each has a stretch to itself.

    With each come the curves that never part from it.
    """

    def all_have_room(curves: list[int]) -> bool:
        apart = gaps[np.ix_(curves, curves)] > _OWN_ROOM
        apart[np.diag_indices(len(curves))] = True
        free = (apart.all(axis=1) & visible[curves]).sum(axis=1)
        return bool((free >= np.minimum(_OWN_SAMPLES, visible[curves].sum(axis=1))).all())

    seen = np.flatnonzero(visible.any(axis=1)).tolist()
    kept: list[int] = []
    for curve in sorted(seen, key=lambda one: (one not in (seen[0], seen[-1]), ranks[one])):
        if all_have_room([*kept, curve]):
            kept.append(curve)
    found: dict[int, list[int]] = {curve: [] for curve in sorted(kept)}
    for curve in seen:
        widest = {other: gaps[curve, other, visible[curve]].max() for other in kept}
        if widest[nearest := min(kept, key=widest.__getitem__)] < _HIDDEN or curve in kept:
            found[curve if curve in kept else nearest].append(curve)
    return found


def _least_nearby(values: Array, reach: int) -> Array:
    least = values.copy()
    for shift in range(1, reach + 1):
        least[shift:] = np.minimum(least[shift:], values[:-shift])
        least[:-shift] = np.minimum(least[:-shift], values[shift:])
    return least
