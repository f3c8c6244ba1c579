"""How a tracer goes wrong: it follows another sonde's line, or takes the wrong scale."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from chartgen.logs.traced import PaperScale
from chartgen.support.arrays import Array

EXCHANGED, RESCALED = "exchanged", "rescaled"
_USUAL_FACTORS = (10.0, 5.0)
"""Of a back-up scale and of an amplified one. They are tried even if the log lists no scales."""
_OVERRUN = 0.05
"""The share of a track by which a line may pass its edges."""


class Slip(NamedTuple):
    kind: str
    curves: list[int]
    undone: Array
    """[depth, those curves]: what they read if they slipped there. NaN where they cannot have."""
    how: str
    """Follows "fits far better"."""
    is_on_paper: bool = False
    """Whether it is between two scales that the log lists."""


def slips(depth: Array, ra: Array, scales: Sequence[Sequence[PaperScale]]) -> Iterator[Slip]:
    """`ra` is [depth, curve], and each curve has the scales that the log lists for it, if any."""
    for one, other in combinations(range(len(scales)), 2):
        yield from _exchanges(depth, ra, [one, other], scales[one], scales[other])
    for curve, own in enumerate(scales):
        yield from _other_scales(depth, ra[:, [curve]], curve, own)


def _exchanges(
    depth: Array, ra: Array, pair: list[int], one: Sequence[PaperScale], other: Sequence[PaperScale]
) -> Iterator[Slip]:
    """Curves with unlike scales in one track exchange their places there, and not their values."""
    how = "if they are exchanged"
    yield Slip(EXCHANGED, pair, ra[:, pair[::-1]], how)
    if one and other and one[0].track == other[0].track and _ends(one[0]) != _ends(other[0]):
        first = _reread(depth, ra[:, [pair[1]]], other[0], one[0])
        second = _reread(depth, ra[:, [pair[0]]], one[0], other[0])
        yield Slip(EXCHANGED, pair, np.hstack([first, second]), how)


def _other_scales(
    depth: Array, ra: Array, curve: int, scales: Sequence[PaperScale]
) -> Iterator[Slip]:
    """A listed scale comes first, and so is preferred to a factor that does the same."""
    for taken, meant in permutations(scales, 2):
        if taken.track == meant.track and _ends(taken) != _ends(meant):
            how = f"on its scale of {_spelt(meant)} than on that of {_spelt(taken)}"
            yield Slip(RESCALED, [curve], _reread(depth, ra, taken, meant), how, is_on_paper=True)
    for factor in _USUAL_FACTORS:
        for verb, undone in ("multiplied", ra * factor), ("divided", ra / factor):
            how = f"if it is {verb} by {factor:g}, as on another scale"
            yield Slip(RESCALED, [curve], undone, how)


def _reread(depth: Array, ra: Array, taken: PaperScale, meant: PaperScale) -> Array:
    """What a line reads on the scale `meant`, if it reads `ra` on the scale `taken`."""
    with np.errstate(invalid="ignore"):
        place = np.log if taken.log else np.asarray
        share = (place(ra) - place(taken.left)) / (place(taken.right) - place(taken.left))
    is_drawn = abs(share - 1 / 2) < 1 / 2 + _OVERRUN
    for scale in taken, meant:
        is_drawn &= ((depth >= scale.top) & (depth <= scale.bottom))[:, None]
    share = np.where(is_drawn, share, np.nan)
    if meant.log:
        return meant.left * (meant.right / meant.left) ** share
    value = meant.left + share * (meant.right - meant.left)
    return np.where(value > 0, value, np.nan)


def _ends(scale: PaperScale) -> tuple[float, float, bool]:
    return scale.left, scale.right, scale.log


def _spelt(scale: PaperScale) -> str:
    return f"{scale.left:g} to {scale.right:g}"
