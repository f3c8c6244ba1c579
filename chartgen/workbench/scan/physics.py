"""Letting the physics check the tracing, and taking the corrections that it offers."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.las_layout import mnemonic
from chartgen.scans.scan_file import Curve
from chartgen.support.progress import Progress
from chartgen.wells import traced_log
from chartgen.wells.interpreting.run import interpret
from chartgen.wells.mistracing.correction import Correction
from chartgen.workbench.scan.edits import with_points
from chartgen.workbench.scan.state import State, is_on_track
from chartgen.workbench.scan.text import Change

_OF_THE_INK = "line", "colour", "points"
"""The keys that say which line is a curve's."""
_SAME_INK = 0.03
"""Of a track's width."""
_MOST = 0.5


class Check(NamedTuple):
    of: State
    corrections: Sequence[Correction]
    verdict: str

    def offered(self, state: State) -> dict[int, Correction]:
        """By index, those that are not yet taken. They hold only while the layout stays."""
        if _layout(state) != _layout(self.of):
            return {}
        return {n: one for n, one in enumerate(self.corrections) if not _is_taken(state, one)}


def checked(state: State, scan_path: Path, progress: Progress) -> Check:
    """The tracing is fitted as `interpret` would fit its LAS file, and nothing is kept on disk."""
    tracing = state.require_tracing()
    with tempfile.TemporaryDirectory() as scratch, quietly():
        log = traced_log.write(tracing, scan_path, Path(scratch, f"{scan_path.stem}.las"))
        try:
            result = interpret(log, progress=progress)
        except ChartgenError as error:
            error.args = (str(error).replace(str(log), "the tracing"),)
            raise
    return Check(state, result.corrections, result.verdict)


def changes_of(state: State, correction: Correction) -> list[Change]:
    """A correction becomes part of the scan file, so that `digitize` repeats it."""
    if advice := advice_on(state, correction):
        raise ChartgenError(advice)
    if pair := _mistaken_pair(state, correction):
        return [
            Change(("curve", index, key), state.stated["curve"][other].get(key))
            for index, other in (pair, pair[::-1])
            for key in _OF_THE_INK
        ]
    stretch = correction.top, correction.bottom
    return [
        change
        for index, curve in enumerate(state.scan.curves)
        if (points := _points(state, curve, correction))
        for change in with_points(state, index, stretch, points)
    ]


def advice_on(state: State, correction: Correction) -> str:
    """What to do if no scale puts the corrected values on the traced ink."""
    if not any(correction.points.values()):
        return "No point can be given in this stretch. Compare the tracing with the paper."
    for curve in state.scan.curves:
        if points := correction.points.get(mnemonic(curve.name)):
            on_ink = [_is_on_traced_ink(state, curve, correction, *point) for point in points]
            if np.mean(on_ink) < _MOST:
                return (
                    f"No scale of {curve.name} gives those values there. Compare its scales with "
                    "the paper's heading, and change one or add one."
                )
    return ""


def _is_on_traced_ink(
    state: State, curve: Curve, correction: Correction, depth: float, value: float
) -> bool:
    """Whether one of its scales draws this value where one of the corrected curves was traced."""
    inked = []
    for other in state.scan.curves:
        if mnemonic(other.name) in correction.curves:
            traced, scale = state.traced[other.name], state.scales_at(other, depth)[:1]
            read = np.interp(depth, traced.depth, traced.value)
            inked += [(other.scales[n].track, other.scales[n].share(read)) for n in scale]
    return any(
        curve.scales[n].track == track and abs(curve.scales[n].share(value) - share) < _SAME_INK
        for n in state.scales_in_force(curve, depth)
        for track, share in inked
    )


def _mistaken_pair(state: State, correction: Correction) -> tuple[int, int] | None:
    """The indices of two curves of unlike ink that are exchanged at most of their depths."""
    curves = state.scan.curves
    named = [n for n, curve in enumerate(curves) if mnemonic(curve.name) in correction.curves]
    if len(named) != 2:
        return None
    one, other = (curves[n] for n in named)
    is_most = correction.bottom - correction.top > _MOST * np.ptp(state.traced[one.name].depth)
    is_unlike = (one.line, one.colour) != (other.line, other.colour)
    return (named[0], named[1]) if is_most and is_unlike and one.scales == other.scales else None


def _points(state: State, curve: Curve, correction: Correction) -> list[tuple[float, float]]:
    """Those that lie on one of the curve's scales."""
    return [
        (depth, value)
        for depth, value in correction.points.get(mnemonic(curve.name), ())
        if any(
            is_on_track(curve.scales[n].share(value)) for n in state.scales_in_force(curve, depth)
        )
    ]


def _is_taken(state: State, correction: Correction) -> bool:
    are_given = [
        state.point(*point) in stated.get("points", ())
        for curve, stated in zip(state.scan.curves, state.stated["curve"], strict=True)
        for point in _points(state, curve, correction)
    ]
    return bool(are_given) and all(are_given)


def _layout(state: State) -> Any:
    curves = [(one.name, one.tool, one.scales, one.line, one.colour) for one in state.scan.curves]
    return state.scan.tracks, curves
