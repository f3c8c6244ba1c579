import base64
import json
import signal
import socket
from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, apparent_resistivity, interpret, solve
from chartgen.book.config import load
from chartgen.support.progress import silent
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.charts import FAMILIES, View
from chartgen.workbench.jobs import CancelledError
from chartgen.workbench.session import ChangedOnDiskError

TWINS = {"A16inM": "6.97836", "A64inM": "11.64219", "A208inM32inN": "13.71529"}
CONTROLS = {"family": "normal", "sonde": "A16inM", "rt_rm": "12", "ri_rm": "7.3", "di_d0": "3.3"}
CONTROLS |= {"hole": "8in", "rm": "1", "anisotropy": "1", "readings": TWINS}


def test_only_the_page_of_this_run_is_answered(empty_bench, log, tmp_path):
    client, process = empty_bench
    port = client.address.port
    assert client.address.hostname == "127.0.0.1"
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", port), 1)
    assert client.request("/")[0] == 200
    assert client.request("/", Origin=f"http://localhost:{port}")[0] == 200
    for path, body in (("/", None), ("/results/a", None), ("/other", None), ("/api/cancel", {})):
        assert client.request(path, body, query="")[0] == 403
        assert client.request(path, body, query="token=%C3%A9")[0] == 403
        assert client.request(path, body, Host=f"example.org:{port}")[0] == 403
        assert client.request(path, body, Origin="http://example.org")[0] == 403
        assert client.request(path, body, Origin="null")[0] == 403
    for path in ("/well.las", "/results/well.las", "/results/..%2Fwell.las"):
        assert client.request(path)[0] == 404
    assert client.request("/api/open", {"name": str(log)})[0] == 400

    def upload(name, content):
        return client.request("/api/upload", content, f"{client.address.query}&name={name}")

    status, answer = upload("bad.las", b"~Version\nnonsense")
    assert status == 400 and json.loads(answer)["error"].startswith("bad.las")
    assert client.request("/api/upload", b"", **{"Content-Length": "300000000"})[0] == 413
    assert [path.name for path in tmp_path.iterdir()] == ["well.las"]
    assert upload("../up.las", log.read_bytes())[0] == 200
    assert (tmp_path / "up_rt" / "up_input.las").read_bytes() == log.read_bytes()
    assert client.ask("well", action="refit")["reload"]
    assert b"Verdict" in client.request("/")[1]

    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 0


@pytest.mark.parametrize("family", FAMILIES)
def test_a_chart_is_drawn_at_any_values(family):
    view = View(load("es").config, CONTROLS | {"family": family})
    drawn = json.loads(json.dumps(view.drawn(), allow_nan=False))
    exact = apparent_resistivity("A16inM", hole=0.2032, rm=1, rt=12, ri=7.3, di=3.3 * 0.2032)
    assert drawn["modelled"]["A16inM"] == pytest.approx(exact)
    if family in ("normal", "apparent"):
        at = np.log(drawn["marks"]["x"][0])
        assert np.interp(at, np.log(drawn["x"]), drawn["own"]) == pytest.approx(exact, rel=0.002)
    assert view.pdf().startswith(b"%PDF") and b"di/d0 = 3.3" in view.csv()


def test_fit_is_solve_and_its_map_is_lowest_at_the_solutions():
    found = View(load("es").config, CONTROLS).fitted()
    solved = solve({name: float(text) for name, text in TWINS.items()}, hole=0.2032, rm=1)
    assert found["solutions"][0]["rt"] == solved.rt
    assert found["solutions"][1:] == solved.alternatives != []
    misfit, rt = np.array(found["map"]["misfit"]), np.array(found["map"]["rt"])
    assert misfit[:, abs(rt - solved.rt).argmin()].min() < 0.01 and misfit[0, 0] > 0.5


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
