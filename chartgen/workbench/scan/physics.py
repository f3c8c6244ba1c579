"""Letting the physics check the tracing, and taking the corrections that it offers."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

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


class Check(NamedTuple):
    of: State
    corrections: Sequence[Correction]

    def offered(self, state: State) -> dict[int, Correction]:
        """By index, those that are not yet taken. They hold only on the same tracks and scales."""
        if _layout(state) != _layout(self.of):
            return {}
        return {n: one for n, one in enumerate(self.corrections) if not _is_taken(state, one)}


def checked(state: State, scan_path: Path, progress: Progress) -> Check:
    """The tracing is fitted as `interpret` would fit its LAS file, and nothing is kept on disk."""
    tracing = state.require_tracing()
    with tempfile.TemporaryDirectory() as scratch, quietly():
        log = traced_log.write(tracing, scan_path, Path(scratch, f"{scan_path.stem}.las"))
        try:
            return Check(state, interpret(log, progress=progress).corrections)
        except ChartgenError as error:
            error.args = (str(error).replace(str(log), "the tracing"),)
            raise


def changes_of(state: State, correction: Correction) -> list[Change]:
    """A correction becomes given points, so that `digitize` repeats it."""
    stretch = correction.top, correction.bottom
    changes = [
        change
        for index, curve in enumerate(state.scan.curves)
        if (points := _points(state, curve, correction))
        for change in with_points(state, index, stretch, points)
    ]
    if not changes:
        raise ChartgenError("the corrected values lie on none of the scales; is one missing?")
    return changes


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
    return state.scan.tracks, [(one.name, one.tool, one.scales) for one in state.scan.curves]
