"""The page of a scan, and what it may ask."""

from collections.abc import Callable
from typing import Any

from chartgen.errors import ChartgenError, warn
from chartgen.plots.report.markup import Markup, script_data, tag
from chartgen.support.progress import Progress
from chartgen.workbench.controls import button
from chartgen.workbench.routing import Actions, Call, File, Files, Page
from chartgen.workbench.scan import overlay, panel, physics, tiles
from chartgen.workbench.scan.edits import EDITS
from chartgen.workbench.scan.session import Session
from chartgen.workbench.scan.text import without_line

_OUT_OF_DATE = "the scan was changed in another tab, and this one now shows it; try again"


def page(session: Session) -> Page:
    shown = _shown(session)
    choices = [button("Load it", id="load"), button("Overwrite it", id="overwrite")]
    moves = {"in": "Zoom in", "out": "Zoom out", "fit": "Whole width"}
    nav = tag(
        "nav",
        [button(words, id=f"zoom-{name}") for name, words in moves.items()],
        button("Hide tracing", id="hide", title="Or hold the space bar"),
        tag("span", id="hint"),
        tag("output", id="reading"),
    )
    sheet = tag("canvas", id="sheet", tabindex=0, aria_label="The scan, with its tracing")
    strip = tag("canvas", id="strip", title="The whole scan, with its doubts")
    desk = tag("section", nav, tag("div", sheet, strip), id="desk")
    parts = [
        tag("p", tag("span"), choices, id="on-disk", class_="notice", hidden=""),
        tag("main", desk, panel.editor(shown.pop("parts"))),
        tag("p", id="files", class_="notice", hidden=""),
        tag("p", id="fault", class_="notice", hidden=""),
        tag("p", id="remarks", class_="notice", hidden=""),
        script_data("scan", shown),
    ]
    return Page(session.state.scan.well or session.path.stem, "scan", parts, "scan.js", _tools())


def _tools() -> list[Markup]:
    names = {"next": "Next doubt", "undo": "Undo", "redo": "Redo", "save": "Save"}
    actions = [button(words, id=name) for name, words in names.items()]
    well = button("Open the well", id="open-well", title="Save, and interpret the LAS file")
    return [tag("span", id="status"), tag("div", actions, well)]


def _shown(session: Session) -> dict[str, Any]:
    state, picture = session.state, session.state.picture
    offered = session.check.offered(state) if session.check else {}
    remarks = state.tracing.warnings if state.tracing else []
    return {
        **session.status,
        **overlay.marks(state),
        "version": state.version,
        "image": {
            "name": f"{state.scan.image} {state.scan.page}".encode(errors="replace").decode(),
            "width": picture.width,
            "height": picture.height,
            "side": tiles.SIDE,
            "coarsest": tiles.coarsest_level(picture),
        },
        "doubts": [
            overlay.stretch(state, [one.curve], one.top, one.bottom) | {"why": one.why}
            for one in state.doubts
        ],
        "offers": {
            n: overlay.stretch(state, one.curves, one.top, one.bottom) for n, one in offered.items()
        },
        "fault": state.fault,
        "remarks": [without_line(remark) for remark in remarks],
        "files": [] if session.status["unsaved"] else [path.name for path in session.files],
        "folder": str(session.path.parent.resolve()),
        "parts": panel.parts(state, session.check),
    }


def _job(act: Callable[[Session, Call, Progress], Any]) -> Callable[[Call], Any]:
    """It is done only for a page that shows the latest version, and answers with the next."""

    def answer(call: Call) -> Any:
        def job(progress: Progress) -> dict[str, Any]:
            if call.asked.get("version") != call.subject.state.version:
                return _shown(call.subject) | {"refused": _OUT_OF_DATE}
            more = act(call.subject, call, progress)
            return _shown(call.subject) | (more or {})

        return call.jobs.run(job)

    return answer


def _edit(session: Session, call: Call, progress: Progress) -> None:
    progress("Tracing", 0, 0)
    try:
        changes = EDITS[call.asked["action"]](session.state, call.asked)
    except (LookupError, TypeError):
        raise ChartgenError("the scan file has nothing that this edit applies to") from None
    session.change(changes)


def _save(session: Session, call: Call, _: Progress) -> None:
    if not session.save(bool(call.asked.get("overwrites"))):
        call.jobs.forget_warnings()
        warn("The scan file is saved. No LAS file is written, since nothing is traced yet.")


def _open_well(session: Session, call: Call, _: Progress) -> dict[str, Any]:
    session.state.require_tracing()
    log = session.save()
    assert log
    return {"reload": True, "on": call.open(log)}


def _check(session: Session, _: Call, progress: Progress) -> None:
    session.check = physics.checked(session.state, session.path, progress)


def _correct(session: Session, call: Call, _: Progress) -> None:
    offered = session.check.offered(session.state) if session.check else {}
    if not (correction := offered.get(call.asked["offer"])):
        raise ChartgenError("that correction is no longer offered; check again")
    session.change(physics.changes_of(session.state, correction))


def _lines(call: Call) -> dict[str, Any]:
    state, asked = call.subject.state, call.asked
    lines = overlay.lines(state, asked["top"], asked["bottom"], asked["rows_a_pixel"])
    return {"version": state.version, "lines": lines}


def _tile(call: Call) -> File | None:
    content = tiles.tile(call.subject.state.picture, call.asked["name"])
    return File(content, "image/png") if content else None


def _result(call: Call) -> File | None:
    for path in call.subject.files:
        if path.name == call.asked["name"] and path.is_file():
            return File(path.read_bytes(), "text/plain; charset=utf-8")
    return None


ACTIONS: Actions = {
    "edit": _job(_edit),
    "undo": _job(lambda session, *_: session.step(-1)),
    "redo": _job(lambda session, *_: session.step(1)),
    "load": _job(lambda session, *_: session.load()),
    "save": _job(_save),
    "open_well": _job(_open_well),
    "check": _job(_check),
    "correct": _job(_correct),
    "lines": _lines,
}
FILES: Files = {"tiles": _tile, "results": _result}
