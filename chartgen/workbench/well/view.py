"""What the page is told of a well, and what it may ask to change."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chartgen.drawing.log_picture import LogPicture
from chartgen.errors import ChartgenError
from chartgen.inversion.readings import plain
from chartgen.model.tool import shallow_first
from chartgen.plots.report.page import packed, strip_data
from chartgen.plots.report.tracks import Columns
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress
from chartgen.wells.interpretation import rock_lines, verdict_lines, water_lines
from chartgen.workbench.charts.of_well import on_charts
from chartgen.workbench.well.session import Session, State

SETTINGS = {
    "hole": "Hole",
    "rm": "Mud",
    "temperature": "Temperature",
    "porosity": "Porosity",
    "m": "m",
    "setting": "Setting",
}


class WellView:
    """It remembers what the page has, so that only the changes travel."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.version = 0
        self._layout: Any = None
        self._sent: dict[str, Array] = {}
        self._modelled: list[str] = []
        """The columns of the modelled curves, from the shallowest tool to the deepest."""

    @property
    def state(self) -> State:
        if not self.session.state:
            raise ChartgenError("the well has not been fitted yet")
        return self.session.state

    def picture(self) -> LogPicture:
        assert self.state.result._picture
        return self.state.result._picture()

    def act(self, asked: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
        session, action = self.session, asked["action"]
        if session.state and asked["version"] != self.version:
            return {"reload": True}
        if action == "refit":
            session.refit(progress)
        elif action == "save":
            session.save(asked.get("overwrites") is True, progress)
        elif action in ("undo", "redo"):
            session.step(-1 if action == "undo" else 1, progress)
        else:
            session.change(self._keys(asked), progress)
        self.version += 1
        return self._changes()

    def preview(self, asked: Mapping[str, Any]) -> dict[str, Any]:
        """The modelled curves and the boundaries that `act` will give. Nothing is changed."""
        refits, before, result = asked["action"] == "refit", self.state.told, self.state.result
        if asked["version"] != self.version:
            return {}
        if not (told := self.session.foreseen({} if refits else self._keys(asked), refits)):
            return {}
        changed = told.logs.depth[(told.modelled != before.modelled).any(axis=1)]
        depth = np.sort(result.depth)
        first, end = np.searchsorted(depth, changed[[0, -1]]) if len(changed) else (0, -1)
        rows = slice(first, end + 1)
        at = np.searchsorted(told.logs.depth, depth[rows]).clip(0, len(told.modelled) - 1)
        factors = plain(told.logs.sondes, told.modelled[at])
        factors = factors / plain(told.logs.sondes, before.modelled[at])
        changes = {
            name: (int(first), packed(self._sent[name][rows] * factors[:, curve], "Float32"))
            for name, curve in zip(self._modelled, shallow_first(result._survey.tools), strict=True)
            if curve < factors.shape[1]
        }
        boundaries = told.solution.model.boundaries
        shown = boundaries[(depth[0] < boundaries) & (boundaries < depth[-1])]
        metres = units.METRES_PER[result._survey.log.lengths.of_depth]
        return {"changes": changes, "boundaries": (shown / metres).tolist()}

    def whole(self, picture: LogPicture, columns: Columns) -> dict[str, Any]:
        """For a new page."""
        self._layout, self._sent = _layout(picture), _in_order(picture, columns)
        drawn = [one for track in columns.traces for one in track]
        self._modelled = [one.shadow for one in drawn if one.shadow]
        return self._described(picture)

    def sounding(self, at: Any) -> dict[str, Any]:
        """A bed's depths and held values, and the charts' controls for it."""
        bed = self.state.layers.bed(at)
        metres = units.METRES_PER[self.state.result._survey.log.lengths.of_depth]
        ends = {"top": round(bed.top / metres, 3), "bottom": round(bed.bottom / metres, 3)}
        return ends | {"held": bed.held} | on_charts(self.state, at)

    def _keys(self, asked: Mapping[str, Any]) -> dict[str, Any]:
        layers, said = self.state.layers, self.state.plan.said.values
        left_out = list(said.get("exclude", ()))
        match asked["action"]:
            case "move":
                return layers.move(asked["at"], asked["to"])
            case "hold":
                return layers.hold(asked["at"], asked["values"])
            case "split" | "merge" | "free" as edit:
                return dict(getattr(layers, edit)(asked["at"]))
            case "exclude":
                unit = self.state.base.work.log.lengths.of_depth
                ends = [str(asked[end]).strip() for end in ("top", "bottom")]
                stretch = ":".join(end + unit * units.is_number(end) for end in ends)
                return {"exclude": [*left_out, f"{asked['curve']}={stretch}".removeprefix("=")]}
            case "include":
                return {"exclude": [one for one in left_out if one != asked["stretch"]] or None}
            case "settings":
                return _settings(asked["values"], asked["curves"])
        raise ChartgenError(f"there is no action '{asked['action']}'")

    def _changes(self) -> dict[str, Any]:
        picture = self.picture()
        if _layout(picture) != self._layout:
            return {"reload": True}
        before, self._sent = self._sent, _in_order(picture, Columns(picture))
        changes = {}
        for name, values in self._sent.items():
            rows = np.flatnonzero(values.view(np.int32) != before[name].view(np.int32))
            if len(rows):
                changes[name] = int(rows[0]), packed(values[rows[0] : rows[-1] + 1], "Float32")
        return self._described(picture) | {"changes": changes}

    def _described(self, picture: LogPicture) -> dict[str, Any]:
        result, plan = self.state.result, self.state.plan
        metres, said = units.METRES_PER[picture.unit], plan.said.values
        stated = [*plan.boundaries, *(end for bed in plan.beds for end in (bed.top, bed.bottom))]
        water = water_lines(result)
        return self.session.status | {
            "version": self.version,
            "refitted": self.state.is_refitted,
            "verdict": verdict_lines(result, beside_stretches=False),
            "misfit": f"{result.median_misfit:.1%}",
            "boundaries": picture.boundaries.tolist(),
            "stated": [depth / metres for depth in stated],
            "meanings": [lane.meaning for lane in picture.lanes],
            "strips": strip_data(picture),
            "account": list(dict.fromkeys([*rock_lines(result), *result._survey.account, *water])),
            "settings": {name: _typed(said.get(name, "")) for name in SETTINGS}
            | {"setting": plan.settings.setting or ""},
            "curves": said.get("curve", {}),
            "excluded": list(said.get("exclude", ())),
            "files": [path.name for path in self.session.files],
        }


def _settings(values: Mapping[str, str], curves: Mapping[str, str]) -> dict[str, Any]:
    found: dict[str, Any] = {n: values[n].strip() or None for n in SETTINGS if n in values}
    if found.get("temperature"):
        found["temperature"] = [part.strip() for part in found["temperature"].split(";")]
    if curves:
        found["curve"] = {name: text.strip() or None for name, text in curves.items()}
    return found


def _typed(value: Any) -> str:
    return "; ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _in_order(picture: LogPicture, columns: Columns) -> dict[str, Array]:
    order = np.argsort(picture.depth, kind="stable")
    return {name: v[order].astype(np.float32) for name, v in columns.values.items()}


def _layout(picture: LogPicture) -> Any:
    """What a page cannot change without being drawn anew."""
    tracks = [
        (
            [trace.name for trace in track.traces],
            track.shading and (track.shading.ends, len(track.shading.fills)),
        )
        for track in picture.tracks
    ]
    return len(picture.depth), tracks, [strip.name for strip in picture.strips]
