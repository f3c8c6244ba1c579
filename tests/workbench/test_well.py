import base64
from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, interpret
from chartgen.support.progress import silent
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.jobs import CancelledError
from chartgen.workbench.well.session import ChangedOnDiskError


@pytest.fixture(scope="module")
def memory():
    """The fit of the example, which the first test makes and the others recall."""
    return {}


@pytest.fixture
def well(log, monkeypatch, memory):
    monkeypatch.chdir(log.parent)
    log.write_text(log.read_text().replace("SYNTHETIC EXAMPLE", "</script><b>x"))
    bench = Bench()
    bench.open(str(log))
    session = bench.well.session
    if memory:
        session.place.remember(memory)
    session.refit(silent)
    memory.update(session.state.base.memory)
    assert "<b>x" not in page.html(bench)
    return bench.well


def act(well, action, progress=silent, **more):
    return well.act({"action": action, "version": well.version, **more}, progress)


def test_every_edit_is_in_the_well_file(well):
    def tops():
        return well.state.result.beds.top

    first, edge = tops(), tops()[abs(tops() - 1024).argmin()]
    act(well, "split", at=1018)
    assert 1018 in tops()
    act(well, "merge", at=1018)
    assert not ((tops() > 1013) & (tops() < 1023)).any()
    act(well, "hold", at=1018, values={"rock": "sand", "rt": "25", "di": ""})
    act(well, "move", at=edge, to=1024.5)
    assert 1024.5 in tops() and well.sounding(1018)["held"] == {"rock": "sand", "rt": 25}
    for _ in range(4):
        act(well, "undo")
    assert (tops() == first).all() and not well.session.status["unsaved"]
    for _ in range(4):
        act(well, "redo")

    assert not act(well, "exclude", curve="LN", top="1030", bottom="1035")["refitted"]
    act(well, "settings", values={"porosity": "0.25", "m": "2", "temperature": "40C"}, curves={})
    act(well, "save")
    again = interpret(well.session.place.well_file)
    assert again.fit.rt == pytest.approx(well.state.result.fit.rt, rel=1e-6)
    assert 25 in again.beds.rt.round(6) and again.salinity


def test_the_preview_of_an_edit_is_what_the_edit_gives(well):
    preview = well.preview({"action": "move", "at": 1024, "to": 1025, "version": well.version})
    assert 1025 in preview["boundaries"] and len(preview["changes"]) == 3
    act(well, "move", at=1024, to=1025)
    for name, (first, (_, text)) in preview["changes"].items():
        values = np.frombuffer(base64.b64decode(text), "<f4")
        assert values == pytest.approx(well._sent[name][first : first + len(values)], rel=1e-5)


def test_an_edit_that_is_refused_or_cancelled_changes_nothing(well):
    def cancel(*_):
        raise CancelledError

    before = well.session.text, well.state
    with pytest.raises(ChartgenError, match="rt"):
        act(well, "hold", at=1018, values={"rt": "-1"})
    with pytest.raises(ChartgenError, match="must lie inside"):
        act(well, "move", at=1024, to=900)
    with pytest.raises(CancelledError):
        act(well, "settings", cancel, values={"rm": "2"}, curves={"LAT": "none"})
    assert well.session.text == before[0] and well.state is before[1]


def test_a_save_loses_nothing(well, monkeypatch):
    folder, path = well.session.place.folder, well.session.place.well_file
    act(well, "save")
    path.write_text(theirs := path.read_text() + "# mine\n")
    (folder / "well_beds.csv").write_text("top,bottom\n1,2\n")
    act(well, "split", at=1018)
    with pytest.raises(ChangedOnDiskError):
        act(well, "save")
    saved = {file: file.read_bytes() for file in folder.iterdir() if file.is_file()}
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("chartgen.plots.log_output.LogPlot.write", lambda *_: 1 / 0)
        act(well, "save", overwrites=True)
    replace = Path.replace

    def unless_open(scratch, target):
        if target.name == "well.pdf":
            raise PermissionError
        return replace(scratch, target)

    with monkeypatch.context() as patch, pytest.raises(ChartgenError, match=r"well\.pdf"):
        patch.setattr(Path, "replace", unless_open)
        act(well, "save", overwrites=True)
    assert well.session.status["unsaved"]
    assert saved == {file: file.read_bytes() for file in folder.iterdir() if file.is_file()}
    assert path.read_text() == theirs
    with pytest.warns(ChartgenWarning, match="is kept"):
        act(well, "save", overwrites=True)
    assert "1018m" in path.read_text() and (folder / "well_new_beds.csv").is_file()
