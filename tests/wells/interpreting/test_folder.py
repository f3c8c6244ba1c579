"""Other people's files are kept, and wells are never mixed."""

import os
import re
import shutil
import warnings
from pathlib import Path

import lasio
import pytest

from chartgen import ChartgenError, ChartgenWarning, interpret, invert_archive, water_salinity
from chartgen.drawing.output import save
from chartgen.drawing.sheet import Sheet
from chartgen.wells.interpreting import unrecorded
from chartgen.wells.interpreting.joining import wells_among
from chartgen.wells.interpreting.writing import outputs


@pytest.fixture
def log(data, tmp_path, monkeypatch):
    """It writes a short log of a well of this name."""
    monkeypatch.chdir(tmp_path)
    text = (data / "awkward" / "clean.las").read_text()

    def write(path, well="A 1"):
        Path(path).parent.mkdir(exist_ok=True)
        Path(path).write_text(re.sub(r"(?m)^ *WELL *\..*$", f" WELL. {well} : Well", text))
        return path

    return write


def held(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_the_files_beside_a_hand_written_well_file_are_kept(log):
    Path("smith.toml").write_text(f'log = "{log("raw.las")}"\nplot = "pdf"\n')
    for name in ("smith.las", "smith.pdf"):
        Path(name).write_text("theirs")
    for title in ("One", "Two"):
        with pytest.warns(ChartgenWarning, match="is kept"):
            result = interpret("smith.toml", title=title)
        assert [path.name for path in result.files[:2]] == ["smith_new.las", "smith_new.pdf"]
    assert Path("smith.las").read_text() == Path("smith.pdf").read_text() == "theirs"


def test_a_run_that_fails_at_its_last_file_changes_nothing(log, monkeypatch):
    def unless_open(scratch, target):
        if target.name == "w.toml":
            raise PermissionError
        return os.replace(scratch, target)

    interpret(log("w.las"), "out", plot="none")
    before = held("out")
    monkeypatch.setattr(Path, "replace", unless_open)
    with pytest.raises(ChartgenError, match=r"w\.toml"):
        interpret("out/w.toml", error=0.1)
    assert held("out") == before


@pytest.mark.parametrize("path", ["w1.las", "other/w1.las"])
def test_another_well_does_not_take_the_place_of_one_that_was_moved(log, path):
    interpret(log("w1.las"), "out", plot="none")
    before = held("out")
    Path("moved").mkdir()
    shutil.move("w1.las", "moved")
    with pytest.raises(ChartgenError, match="another log"):
        interpret(log(path, "B 2"), "out")
    assert held("out") == before
    Path(path).unlink()
    with pytest.warns(ChartgenWarning, match="using the well file"):
        assert interpret("moved/w1.las", "out").files[0].name == "w1.las"


def test_a_well_that_takes_over_a_well_file_is_told_whose_the_old_results_are(log):
    def remarks(**options):
        with pytest.warns(ChartgenWarning) as caught:
            interpret("smith.toml", **options)
        return "\n".join(str(one.message) for one in caught)

    Path("smith.toml").write_text(f'log = "{log("raw.las")}"\nplot = "none"\n')
    interpret("smith.toml")
    log("raw.las", "B 2")
    first, second = remarks(), remarks(error=0.1)
    assert "names differ (a 1 and b 2)" in first and "smith.toml last served the other" in first
    assert all("smith.las is another well's" in text for text in (first, second))
    assert "edited" not in first + second and "last served" not in second


def test_a_page_of_water_that_is_no_longer_asked_for_is_named(log):
    interpret(log("w.las"), "out", plot="none", porosity=0.3, m=2, temperature=25, sand="all")
    Path("out/w.toml").write_text('log = "../w.las"\nplot = "none"\n')
    with pytest.warns(ChartgenWarning, match=r"earlier ones: w_water\.pdf"):
        interpret("out/w.toml")


def test_an_archive_keeps_a_well_whose_log_gave_way_to_another(log):
    invert_archive([log("in/w1.las")], "out")
    Path("out/summary.csv").write_text("mine")
    with pytest.warns(ChartgenWarning, match=r"summary_new\.csv"):
        (well,) = invert_archive([log("in/w1.las", "B 2")], "out")
    assert well.output == "in_w1.las" and lasio.read("out/w1.las").well.WELL.value == "A 1"
    assert Path("out/summary.csv").read_text() == "mine"


def test_a_second_frame_gets_a_place_of_its_own(tmp_path):
    def stem(scale, **options):
        frame = {"depth (m)": [1, 2, 3], "A16inM": [scale * r for r in (5, 6, 7)]}
        return interpret(frame, tmp_path, hole=0.2, rm=1, plot="none", **options).files[0].stem

    assert stem(1, title="First") == "log"
    before = held(tmp_path)
    with pytest.warns(ChartgenWarning, match="another well"):
        assert stem(2) == "log_2"
    assert before.items() <= held(tmp_path).items()
    assert "First" not in (tmp_path / "log_2.toml").read_text() and stem(1) == "log"


def test_a_survey_of_salinity_keeps_the_logs_of_its_folder(log):
    invert_archive([log("raw/w.las")], "rt")
    before = held("raw")
    water = {"porosity": 0.3, "m": 2, "temperature": 25, "sand": "all"}
    (well,) = water_salinity("rt", out="raw", **water).wells
    assert well.status == "done" and "w_new.las" in well.message
    assert before.items() <= held("raw").items()


def test_a_survey_of_salinity_reads_a_rerun_and_its_edited_forerunner_as_one_well(log):
    invert_archive([log("raw/w.las")], "rt")
    for name in ("w.las", "summary.csv"):
        Path("rt", name).write_text("# checked\n" + Path("rt", name).read_text())
    with pytest.warns(ChartgenWarning):
        invert_archive(["raw/w.las"], "rt", error=0.1)
    water = {"porosity": 0.3, "m": 2, "temperature": 25, "sand": "all"}
    with pytest.warns(ChartgenWarning, match=r"w\.las is left out, as w_new\.las"):
        (well,) = water_salinity("rt", **water).wells
    assert Path(well.file).name == "w_new.las" and well.status == "done"
    Path("rt/w.las").write_text(Path("rt/w.las").read_text().replace("A 1", "B 2"))
    assert [well.well for well in water_salinity("rt", **water).wells] == ["B 2", "A 1"]


def test_pictures_that_a_run_leaves_behind_are_named_if_the_results_changed(tmp_path):
    def remarks(**options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            interpret(tmp_path / "w.csv", tmp_path / "out", hole=0.2, **options)
        return [str(one.message) for one in caught if "still show" in str(one.message)]

    (tmp_path / "w.csv").write_text("depth (m),A16inM\n1,5\n2,6\n3,7")
    assert not remarks(rm=1, plot="html") + remarks(rm=1, plot="none")
    (remark,) = remarks(rm=2, plot="none")
    assert "w.html" in remark and not remarks(rm=3, plot="html")


def test_a_chart_replaces_a_chart_but_not_a_scan(run):
    for _ in range(2):
        assert run("chart es Dep-1").out.strip() == "Dep-1.pdf"
    Path("Dep-1.pdf").write_text("scan")
    assert "Dep-1_new.pdf" in run("chart es Dep-1").err and Path("Dep-1.pdf").read_text() == "scan"
    assert run("chart es Dep-1 --out Dep-1.pdf").status == 0
    assert Path("Dep-1.pdf").read_bytes().startswith(b"%PDF")


def test_only_files_of_one_name_are_joined(log):
    paths = [log(f"{n}.las", well) for n, well in enumerate(["1-12", "11-2", "1 - 12"])]
    assert wells_among(paths) == [["0.las", "2.las"], ["1.las"]]
    with pytest.warns(ChartgenWarning, match="names no well"):
        assert wells_among([*paths, log("3.las", "UNKNOWN")])[2:] == [["3.las"]]


def test_results_with_no_record_are_known_by_their_marks_and_their_order(tmp_path):
    paths = outputs(tmp_path, "w")
    paths["las"].write_bytes(b"~C\n P_SAND. : x\n~P\n CHARTGEN. 0.3.0 : x\n")
    save(Sheet(50, 50), paths["pdf"])
    os.utime(paths["las"], (100, 100))
    os.utime(paths["pdf"], (101, 101))
    assert unrecorded.unedited(paths) == [paths["las"], paths["pdf"]]
    for copied_or_edited in (101, 102):
        os.utime(paths["las"], (copied_or_edited, copied_or_edited))
        assert unrecorded.unedited(paths) == [paths["pdf"]]
    paths["pdf"].write_bytes(paths["pdf"].read_bytes() + b"note")
    assert unrecorded.unedited(paths) == []
