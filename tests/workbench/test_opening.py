"""Files that open, that ask a question first, and that are refused."""

import os
from pathlib import Path

import pytest

from chartgen import ChartgenError, ChartgenWarning
from chartgen.plots.report.markup import tag
from chartgen.support.progress import silent
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.door import Door, is_another_users
from chartgen.workbench.routing import Page, View
from chartgen.workbench.views import VIEWS
from chartgen.workbench.well.session import Session
from tests.workbench.logs import table, workbook


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench()


@pytest.mark.parametrize("is_dropped", [True, False])
def test_a_workbook_is_asked_about_until_it_opens(bench, tmp_path_factory, is_dropped):
    bench.options = {"hole": "CALI"}
    path = workbook(tmp_path_factory.mktemp("given") / "two.xlsx")
    item = bench.open_upload(path.name, path.read_bytes()) if is_dropped else bench.open(str(path))
    assert item.question.names == ["sheet"] and list(item.question.sheets) == ["Upper", "Lower"]

    typed = {"sheet": "Lower"}
    item.answer(typed)
    shown = page.html(bench)
    assert 'data-curve="P1"' in shown and "--curve" not in shown and "--sheet" not in shown
    typed |= {"curve": {"P1": "A16inM", "P2": "nonsense"}}
    item.answer(typed)
    assert str(item.question).startswith("Curves: 'nonsense'") and 'value="A16inM"' in page.html(
        bench
    )
    typed |= {"curve": {"P1": "A16inM", "P2": " "}}
    item.answer(typed)
    assert "hole" in item.question.names and not bench.well and not os.listdir()

    item.answer(typed | {"hole": "8"})
    for line in ('sheet = "Lower"', 'hole = "8in"', '"A16inM"'):
        assert line in bench.well.session.text
    assert os.listdir() == ["two_rt"] * is_dropped


def test_depths_in_an_unknown_unit_are_asked_about(bench, log):
    item = bench.open_upload("odd.las", log.read_text().replace(".M ", ".Q ").encode())
    assert item.question.names == ["depth_unit"] and str(item.question).startswith("odd.las")
    item.answer({"depth_unit": "ft"})
    assert 'depth_unit = "ft"' in bench.well.session.text


def test_a_refused_file_leaves_nothing(bench, monkeypatch):
    options = {"hole": "8in", "rm": 1.2}
    bench = Bench(options)
    with pytest.raises(ChartgenError, match=r"^short\.csv has too few depths"):
        bench.open_upload("short.csv", table(rows=2))
    assert not os.listdir() and not bench.items

    def refuse(*_):
        raise ChartgenError("too many beds; take the well in parts, with --top and --bottom")

    monkeypatch.setattr(Session, "refit", refuse)
    item = bench.open_upload("long.csv", table(rows=40))
    item.prepare(silent)
    assert item.question.names == ["top", "bottom"] and not os.listdir()


def test_all_that_was_opened_stays_open(bench, log):
    well = bench.open(str(log))
    book = bench.open_offered("es")
    assert bench.open(str(log)) is well and bench.items == [well, book]
    start = page.of_start(bench, page.Links("T"))
    assert 'href="/?token=T&amp;on=2"' in start and "the 18 ft 8 in lateral" in start
    assert "<small></small>" not in start


def test_a_log_does_not_take_the_folder_of_another_well(bench, log):
    Path("other.las").write_text(log.read_text().replace("SYNTHETIC", "OTHER"))
    Path("well_rt").mkdir()
    Path("well_rt/well.toml").write_text('log = "../other.las"\n')
    with pytest.warns(ChartgenWarning, match="well_2_rt"):
        bench.open(str(log))
    assert bench.well.session.place.folder == Path("well_2_rt")


def test_the_door_closes_in_time(monkeypatch):
    door = Door()
    assert not door.admits(door.key)
    monkeypatch.setattr("chartgen.workbench.door.LIFETIME", -1)
    door.unlock()
    assert not door.admits(door.key)


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="no users by number")
def test_another_users_connection_is_told_from_ours(tmp_path, monkeypatch):
    row = "0: 0100007F:{:04X} 0100007F:1F40 01 0:0 00:0 0 {} 0 1\n".format
    (tmp_path / "tcp").write_text("headings\n" + row(1, os.getuid()) + row(2, os.getuid() + 1))
    monkeypatch.setattr("chartgen.workbench.door._SOCKET_TABLES", [tmp_path / "tcp"])
    assert [is_another_users(port, 8000) for port in (1, 2, 3)] == [False, True, False]


def test_a_new_view_is_one_entry(bench, monkeypatch):
    notes = View(
        "note",
        takes=lambda path: path.suffix == ".note",
        open=lambda given: given.content.decode(),
        page=lambda text: Page("Note", "note", [tag("p", text)], "requests.js"),
        rescue=lambda text: f"Kept {text}",
    )
    monkeypatch.setattr("chartgen.workbench.bench.VIEWS", (notes, *VIEWS))
    bench.open_upload("a.note", b"<b>")
    assert "<p>&lt;b&gt;</p>" in page.html(bench) and "Start</a>" in page.html(bench)
    assert bench.rescue() == ["Kept <b>"]


def test_a_guess_is_asked_about_once(bench):
    rows = "".join(f"{100 + n / 5},10,12\n" for n in range(40))
    item = bench.open_upload("bare.csv", f"Depth,SN,QQ\n{rows}".encode())
    assert item.question.names == ["depth_unit", "curve"] and "QQ" in str(item.question)
    assert not os.listdir()
    item.answer({"depth_unit": "ft", "curve": {"QQ": ""}})
    assert 'depth_unit = "ft"' in bench.well.session.text
