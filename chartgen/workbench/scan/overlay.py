"""What the page draws over the paper. Every place is in the image's pixels."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from chartgen.scans.paper import Paper
from chartgen.scans.places import Key
from chartgen.scans.scan_file import Curve, Edge, Track
from chartgen.scans.tracer import Traced
from chartgen.workbench.scan.state import State

_COLOURS = ("#0072e0", "#e8590c", "#00a060", "#c428b0", "#00a5b8", "#8a5cf0", "#a8860a")
"""Bright, since they lie on black ink."""
_FRAME_STEP = 100
"""Rows of the paper between the points of a track's outline."""


def colours(state: State) -> list[str]:
    return [colour for colour, _ in zip(cycle(_COLOURS), state.scan.curves, strict=False)]


def marks(state: State) -> dict[str, Any]:
    """All but the traced lines, which come a screenful at a time."""
    curves = zip(state.scan.curves, colours(state), strict=True)
    return {
        "tracks": [_track(state, n, track) for n, track in enumerate(state.scan.tracks)],
        "curves": [_curve(state, curve) | {"colour": colour} for curve, colour in curves],
        "unit": state.scan.depth_unit,
    }


def _listed(*columns: Any) -> Any:
    return np.round(np.column_stack(columns), 2).tolist()


def _track(state: State, index: int, track: Track) -> dict[str, Any]:
    """Its outline has rows of depth, x and y on the left, and x and y on the right."""
    keyed: list[tuple[Key, Edge]] = [(("top",), track.top), (("bottom",), track.bottom)]
    keyed += [(("lines", n), line) for n, line in enumerate(track.lines)]
    corners = [
        {"key": ["track", index, *key, side], "place": getattr(edge, side)}
        for key, edge in keyed
        for side in ("left", "right")
    ]
    if state.papers:
        paper = state.papers[index]
        depth = np.append(paper.depth[:-1:_FRAME_STEP], paper.depth[-1])
        sides = [*paper.to_image(depth, 0), *paper.to_image(depth, 1)]
    else:
        depth, *sides = np.transpose([(e.depth, *e.left, *e.right) for e in track.edges])
    return {"corners": corners, "outline": _listed(depth / state.metres_per_unit, *sides)}


def _curve(state: State, curve: Curve) -> dict[str, Any]:
    if not state.papers:
        return {"name": curve.name, "points": [], "blanks": []}
    points = []
    for depth, value in curve.points:
        scale = curve.scales[state.scale_of(curve, depth, value)]
        (place,) = _listed(*state.papers[scale.track - 1].to_image(depth, scale.share(value)))
        words = (
            f"{curve.name} passes through {value:.4g} {curve.unit} at "
            f"{state.scan.lengths.depth(depth)}, on the scale {scale.left:g} to {scale.right:g}."
        )
        points.append({"place": place, "words": words})
    blanks = [_box(state, [curve], *ends) for ends in curve.blank]
    return {"name": curve.name, "points": points, "blanks": blanks}


def stretch(state: State, names: Sequence[str], top: float, bottom: float) -> dict[str, Any]:
    """The index of the first of some curves, and their box. With none, it spans every track."""
    curves = {n: one for n, one in enumerate(state.scan.curves) if one.name in names}
    box = _box(state, curves.values() or state.scan.curves, top, bottom)
    return {"curve": min(curves, default=None), "top": top, "box": box}


def _box(state: State, curves: Iterable[Curve], top: float, bottom: float) -> list[float]:
    """The left, top, right and bottom of a stretch of the tracks that the curves are in."""
    papers = [
        state.papers[curve.scales[n].track - 1]
        for curve in curves
        for n in state.scales_in_force(curve, (top + bottom) / 2) or [0]
    ]
    x, y = np.hstack([paper.to_image([top, bottom], [0, 1]) for paper in papers])
    return np.round([x.min(), y.min(), x.max(), y.max()]).tolist()


def lines(state: State, top: float, bottom: float, rows_a_pixel: float) -> list[list[Any]]:
    """For each curve, its unbroken pieces between two rows of the image."""
    return [
        [
            piece
            for index, scale in enumerate(curve.scales)
            for piece in _pieces(
                state.papers[scale.track - 1], curve, traced, index, (top, bottom), rows_a_pixel
            )
        ]
        for curve in state.scan.curves
        if (traced := state.traced.get(curve.name))
    ]


def _pieces(
    paper: Paper,
    curve: Curve,
    traced: Traced,
    scale: int,
    rows: tuple[float, float],
    rows_a_pixel: float,
) -> list[Any]:
    depths = paper.depth[::_FRAME_STEP]
    first, last = np.searchsorted(paper.to_image(depths, 0.5)[1], rows)
    ends = np.concatenate([[-np.inf], depths, [np.inf]])[[first, last + 1]]
    window = slice(*np.searchsorted(traced.depth, ends))
    (read,) = np.nonzero((traced.scale[window] == scale) & np.isfinite(traced.value[window]))
    if not len(read):
        return []
    share = curve.scales[scale].share(traced.value[window][read])
    x, y = paper.to_image(traced.depth[window][read], share)
    breaks = np.flatnonzero(np.diff(read) > 1) + 1
    return [_thinned(piece, rows_a_pixel) for piece in np.split(np.column_stack([x, y]), breaks)]


def _thinned(piece: Any, rows_a_pixel: float) -> Any:
    """Of each row of the screen, the leftmost and the rightmost point, so that no peak is lost."""
    row = piece[:, 1] // rows_a_pixel
    order = np.lexsort((piece[:, 0], row))
    (steps,) = np.nonzero(np.diff(row[order]))
    kept = np.unique([0, len(piece) - 1, *order[[0, -1]], *order[steps], *order[steps + 1]])
    return np.round(piece[kept], 1).tolist()
