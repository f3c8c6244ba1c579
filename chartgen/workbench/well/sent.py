"""What a page has of the tracks, so that only the changes travel."""

from typing import Any

import numpy as np

from chartgen.drawing.log_picture import LogPicture
from chartgen.inversion.readings import plain
from chartgen.inversion.well.solution import Fitted
from chartgen.model.tool import shallow_first
from chartgen.plots.report.page import packed, scale_data
from chartgen.plots.report.tracks import Columns
from chartgen.support import units
from chartgen.workbench.well.session import State


class Sent:
    def __init__(self, picture: LogPicture, columns: Columns) -> None:
        self._layout = _layout(picture, columns)
        self.values = _in_order(picture, columns)
        drawn = [one for track in columns.traces for one in track]
        self._modelled = [one.shadow for one in drawn if one.shadow]
        """The columns of the modelled curves, from the shallowest tool to the deepest."""

    def changes(self, picture: LogPicture) -> dict[str, Any] | None:
        """What makes the page show this picture, or None if it must be drawn anew."""
        columns = Columns(picture)
        if _layout(picture, columns) != self._layout:
            return None
        before, self.values = self.values, _in_order(picture, columns)
        changes = {}
        for name, values in self.values.items():
            rows = np.flatnonzero(values.view(np.int32) != before[name].view(np.int32))
            if len(rows):
                changes[name] = int(rows[0]), packed(values[rows[0] : rows[-1] + 1], "Float32")
        return {"changes": changes, "scales": scale_data(picture, columns)}

    def preview(self, state: State, told: Fitted) -> dict[str, Any]:
        """The modelled curves and the boundaries of a fit that is to follow this state's."""
        before, survey = state.told, state.result._survey
        changed = told.logs.depth[(told.modelled != before.modelled).any(axis=1)]
        depth = np.sort(state.result.depth)
        first, end = np.searchsorted(depth, changed[[0, -1]]) if len(changed) else (0, -1)
        rows = slice(first, end + 1)
        at = np.searchsorted(told.logs.depth, depth[rows]).clip(0, len(told.modelled) - 1)
        factors = plain(told.logs.sondes, told.modelled[at])
        factors = factors / plain(told.logs.sondes, before.modelled[at])
        changes = {
            name: (int(first), packed(self.values[name][rows] * factors[:, curve], "Float32"))
            for name, curve in zip(self._modelled, shallow_first(survey.tools), strict=True)
            if curve < factors.shape[1]
        }
        boundaries = told.solution.model.boundaries
        shown = boundaries[(depth[0] < boundaries) & (boundaries < depth[-1])]
        metres = units.METRES_PER[survey.log.lengths.of_depth]
        return {"changes": changes, "boundaries": (shown / metres).tolist()}


def _in_order(picture: LogPicture, columns: Columns) -> dict[str, np.ndarray]:
    order = np.argsort(picture.depth, kind="stable")
    return {name: v[order].astype(np.float32) for name, v in columns.values.items()}


def _layout(picture: LogPicture, columns: Columns) -> Any:
    """What a page cannot change without being drawn anew."""
    tracks = [
        ([trace.name for trace in track.traces], track.shading and list(track.shading.palette))
        for track in picture.tracks
    ]
    barred = picture.barred and picture.barred.where.tobytes()
    names = picture.title, picture.unit, [strip.name for strip in picture.strips]
    drawn = tracks, columns.traces, columns.fills, barred, bool(picture.topped())
    return picture.depth.tobytes(), drawn, names
