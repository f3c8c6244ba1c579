"""What the page is told of a well, and what it may ask to change."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from chartgen.drawing.log_picture import LogPicture
from chartgen.errors import ChartgenError, speaking
from chartgen.options.voices import AS_FIELDS
from chartgen.plots.log_tracks import with_room_to_blur
from chartgen.plots.report.page import strip_data, zone_data, zone_table
from chartgen.plots.report.tracks import Columns
from chartgen.support import units
from chartgen.support.progress import Progress, silent
from chartgen.wells.interpretation import rock_lines, verdict_lines, water_lines
from chartgen.workbench.charts.of_well import on_charts
from chartgen.workbench.well import fields, findings
from chartgen.workbench.well.edits import Layers, with_stretch
from chartgen.workbench.well.sent import Sent
from chartgen.workbench.well.session import Session, State

_VERSIONS = count()
"""No two wells share one."""
_BEHIND = "The well was changed in another tab, and this one now shows it."


class Seen(NamedTuple):
    """The well as some tab shows it."""

    text: str
    layers: Layers
    said: Mapping[str, Any]


class WellView:
    """Every answer has a version, which comes back with the page's next edit."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.version = next(_VERSIONS)
        self._sent: Sent | None = None
        self._seen: dict[int, Seen] = {}

    @property
    def state(self) -> State:
        if not self.session.state:
            raise ChartgenError("the well has not been fitted yet")
        return self.session.state

    def picture(self) -> LogPicture:
        """A di that comes to be assumed does not change its layout."""
        picture = self.state.picture
        return replace(picture, tracks=list(map(with_room_to_blur, picture.tracks)))

    def act(self, asked: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
        """With `redraw` the page is to be drawn anew, and with `refused` nothing was changed."""
        self._note_version()
        is_behind = asked["version"] != self.version
        if asked["action"] == "load":  # a fault in that file is told by its line
            remarks = {"remark": _loaded(self.session, progress)}
        else:
            with speaking(AS_FIELDS):
                remarks = self._done(asked, is_behind, progress)
        if "refused" not in remarks:
            self.version = next(_VERSIONS)
        changes = self._sent.changes(self.picture()) if self._sent and not is_behind else None
        return self._described() | remarks | (changes or {"redraw": True})

    def preview(self, asked: Mapping[str, Any], progress: Progress = silent) -> dict[str, Any]:
        """The modelled curves and the boundaries that `act` will give. Nothing is changed."""
        if asked["version"] != self.version or not self._sent:
            return {}
        refits = asked["action"] == "refit"
        with speaking(AS_FIELDS):
            values = {} if refits else self._keys(asked, self._seen[self.version])
            told = self.session.foreseen(values, refits, progress)
        return self._sent.preview(self.state, told) if told else {}

    def whole(self, picture: LogPicture, columns: Columns) -> dict[str, Any]:
        """For a new page."""
        self._sent = Sent(picture, columns)
        return self._described()

    def sounding(self, at: Any) -> dict[str, Any]:
        """A bed's depths, held values and water, and the charts' controls at its middle."""
        version, state = self.version, self.state
        layers, lengths = state.layers, state.base.work.log.lengths
        bed, metres = layers.bed(at), units.METRES_PER[lengths.of_depth]
        return {
            "version": version,
            "changedOnDisk": self.session.is_changed_on_disk,
            "top": round(bed.top / metres, 3),
            "bottom": round(bed.bottom / metres, 3),
            "held": fields.shown_of_bed(bed.held),
            "water": findings.water(state.result, layers.metres(at)),
        } | on_charts(state, at)

    def _done(
        self, asked: Mapping[str, Any], is_behind: bool, progress: Progress
    ) -> dict[str, str]:
        """What the user should be told of it."""
        session, action = self.session, asked["action"]
        if action == "refit":
            session.refit(progress)
        elif action == "save":
            session.save(asked.get("overwrites") is True, progress)
        elif action in ("undo", "redo"):
            if is_behind:
                return {"refused": f"{_BEHIND} Press {action.title()} again if you still mean it."}
            session.step(-1 if action == "undo" else 1, progress)
        elif not (seen := self._seen.get(asked["version"])):
            return {"refused": f"{_BEHIND} Your edit was not made."}
        elif clashes := session.change(self._keys(asked, seen), progress, seen.text):
            return {"refused": f"{_BEHIND} Your edit was not made: {'; '.join(clashes)}."}
        return {"remark": f"{_BEHIND} The edits of both are kept."} if is_behind else {}

    def _keys(self, asked: Mapping[str, Any], seen: Seen) -> dict[str, Any]:
        log, left_out = self.state.base.work.log, list(seen.said.get("exclude", ()))
        match asked["action"]:
            case "move":
                return seen.layers.move(asked["at"], asked["to"])
            case "hold":
                held = fields.typed_of_bed(asked["values"], self.state.result._survey)
                return seen.layers.hold(asked["at"], held)
            case "split" | "merge" | "free" as edit:
                return dict(getattr(seen.layers, edit)(asked["at"]))
            case "exclude":
                ends = asked["top"], asked["bottom"]
                return {"exclude": with_stretch(left_out, asked["curve"], *ends, log)}
            case "include":
                return {"exclude": [one for one in left_out if one != asked["stretch"]] or None}
            case "settings":
                return fields.typed(asked["values"], seen.said, log)
        raise ChartgenError(f"there is no action '{asked['action']}'")

    def _note_version(self) -> None:
        if state := self.session.state:
            self._seen[self.version] = Seen(state.text, state.layers, state.plan.said.values)

    def _described(self) -> dict[str, Any]:
        state, session = self.state, self.session
        result, plan, picture = state.result, state.plan, state.picture
        metres, said = units.METRES_PER[picture.unit], plan.said.values
        self._note_version()
        stated = [*plan.boundaries, *(end for bed in plan.beds for end in (bed.top, bed.bottom))]
        account = [*rock_lines(result), *result._survey.account, *water_lines(result)]
        return session.status | {
            "version": self.version,
            "file": str(session.place.well_file),
            "changedOnDisk": session.is_changed_on_disk,
            "refitted": state.is_refitted,
            "verdict": list(map(AS_FIELDS, verdict_lines(result, beside_stretches=False))),
            "overall": list(map(AS_FIELDS, verdict_lines(result)[1:])),
            "misfit": f"{result.median_misfit:.1%}",
            "boundaries": picture.boundaries.tolist(),
            "stated": [depth / metres for depth in stated],
            "meanings": [lane.meaning for lane in picture.lanes],
            "strips": strip_data(picture, AS_FIELDS),
            "zones": zone_data(picture),
            "zoneTable": _zone_table(picture),
            "zoneNote": picture.zone_note,
            "account": list(map(AS_FIELDS, dict.fromkeys(account))),
            "settings": fields.shown(said, result._survey.log),
            "fitted": findings.fitted(result),
            "excluded": list(said.get("exclude", ())),
            "folder": str(session.place.folder),
            "files": [path.name for path in session.files],
        }


def _zone_table(picture: LogPicture) -> str:
    """As HTML, in which the user's text is escaped."""
    zones = [zone._replace(note=AS_FIELDS(zone.note)) for zone in picture.zones]
    return zone_table(replace(picture, zones=zones)) if zones else ""


def _loaded(session: Session, progress: Progress) -> str:
    name, has_edits = session.place.well_file.name, session.status["unsaved"]
    clashes = session.load(progress)
    if not clashes:
        return f"Loaded {name}{', and kept your edits' * has_edits}."
    return (
        f"Loaded {name}. It prevails where both were changed: {'; '.join(clashes)}. "
        "Your other edits are kept, and Undo brings back those that gave way."
    )
