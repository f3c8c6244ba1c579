import base64
import csv
from contextlib import chdir
from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, interpret
from chartgen.logs.read import read_log
from chartgen.plots.report.tracks import Columns
from chartgen.support.progress import silent
from chartgen.wells.interpreting.keys import KEYS
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.jobs import CancelledError
from chartgen.workbench.well import fields
from chartgen.workbench.well.session import ChangedOnDiskError, Session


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
    picture = bench.well.picture()
    bench.well.whole(picture, Columns(picture))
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
    assert 1024.5 in tops() and well.sounding(1018)["held"] == {"rock": "sand", "rt": "25"}
    for _ in range(4):
        act(well, "undo")
    assert (tops() == first).all() and not well.session.status["unsaved"]
    for _ in range(4):
        act(well, "redo")

    assert not act(well, "exclude", curve="LN", top="1030", bottom="1035")["refitted"]
    act(well, "settings", values={"porosity": "0.25", "m": "2", "temperature": "40C"})
    act(well, "save")
    again = interpret(well.session.place.well_file)
    assert again.fit.rt == pytest.approx(well.state.result.fit.rt, rel=1e-6)
    assert 25 in again.beds.rt.round(6) and again.salinity


def test_a_bed_at_an_end_of_the_log_is_edited_without_a_sliver_beyond_it(well):
    before = well.state.result.beds
    act(well, "move", at=before.top[1], to=before.top[1] + 0.5)
    act(well, "hold", at=before.top[0] + 1, values={"rt": "3"})
    act(well, "hold", at=before.bottom[-1] - 1, values={"rt": "4"})
    assert len(well.state.result.beds.top) == len(before.top)
    act(well, "refit")
    beds, fit = well.state.result.beds, well.state.result.fit
    assert (beds.top[0], beds.bottom[-1]) == (before.top[0], before.bottom[-1])
    assert beds.rt[[0, -1]] == pytest.approx([3, 4], rel=1e-3)
    assert fit.rt[[0, -1]] == pytest.approx([3, 4], rel=1e-3)


def test_the_preview_of_an_edit_is_what_the_edit_gives(well):
    preview = well.preview({"action": "move", "at": 1024, "to": 1025, "version": well.version})
    assert 1025 in preview["boundaries"] and len(preview["changes"]) == 3
    act(well, "move", at=1024, to=1025)
    for name, (first, (_, text)) in preview["changes"].items():
        values = np.frombuffer(base64.b64decode(text), "<f4")
        assert values == pytest.approx(
            well._sent.values[name][first : first + len(values)], rel=1e-5
        )


def test_an_edit_that_is_refused_or_cancelled_changes_nothing(well):
    def cancel(*_):
        raise CancelledError

    before = well.session.text, well.state
    with pytest.raises(ChartgenError, match=r"^Rt: must be positive"):
        act(well, "hold", at=1018, values={"rt": "-1"})
    with pytest.raises(ChartgenError, match="must lie inside"):
        act(well, "move", at=1024, to=900)
    with pytest.raises(CancelledError):
        act(well, "settings", cancel, values={"rm": "2", "curve.LAT": "none"})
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


def test_every_option_has_a_field(well):
    bench = Bench()
    bench.open(str(well.session.log))
    bench.well.session.state = well.state
    html = page.html(bench)
    assert "<b>x" not in html
    assert [name for name in KEYS if f' name="{name}"' not in html] == []
    assert 'name="curve.LAT"' in html


def test_a_bare_number_has_the_unit_beside_its_field():
    feet = read_log(Path(__file__).parents[2] / "examples" / "water_well.las")
    texts = {"hole": "8", "di": "24", "temperature": "70; 80@300", "sand": "125:165", "rm": " "}
    assert fields.typed(texts, {}, feet) == {
        "hole": "8in",
        "di": "24in",
        "temperature": ["70F", "80F@300ft"],
        "sand": ["125ft:165ft"],
        "rm": None,
    }
    in_a_file = {"hole": 0.2, "temperature": [40], "curve": {"r8": "none"}}
    shown = fields.shown(in_a_file, feet)
    assert (shown["hole"], shown["temperature"], shown["curve.R8"]) == ("0.2m", "40C", "none")
    assert fields.typed({"curve.R8": ""}, in_a_file, feet) == {"curve": {"r8": None}}


def test_a_bad_edit_is_refused_in_the_words_of_the_page(well):
    for action, asked, message in [
        ("exclude", {"curve": "", "top": "", "bottom": ""}, "both of its ends"),
        ("exclude", {"curve": "LN", "top": "1030", "bottom": "1030"}, "is empty"),
        ("exclude", {"curve": "LN", "top": "1030.05", "bottom": "1030.1"}, "is empty"),
        ("exclude", {"curve": "", "top": "1030", "bottom": "10350"}, "outside the log"),
        ("settings", {"values": {"sand": "20:30"}}, "^Aquifers: 20 m is outside the log"),
        ("settings", {"values": {"hole": "0.2"}}, "^Hole: .*0.2mm"),
        ("settings", {"values": {"porosity": "0.3"}}, "“Cementation exponent m”"),
        ("hold", {"at": 1018, "values": {"di": "24"}}, "^di: 24m is beyond"),
    ]:
        with pytest.raises(ChartgenError, match=message):
            act(well, action, **asked)
    assert not well.session.status["unsaved"]


def test_a_di_that_is_held_in_an_uninvaded_bed_is_shown_and_written(well):
    act(well, "hold", at=1036, values={"di": "0.6"})
    result = well.state.result
    assert np.interp(1036, result.depth, result.fit.di) == pytest.approx(0.6)
    assert "di" not in result._bed_results["assumed"][np.searchsorted(result.beds.bottom, 1036)]
    act(well, "settings", values={"plot": "none"})
    act(well, "save")
    folder = well.session.place.folder
    written = read_log(folder / "well.las")
    assert np.interp(1036, written.depth, written.curve("DI").values) == pytest.approx(0.6)
    lines = (folder / "well_beds.csv").read_text().splitlines()
    beds = csv.DictReader(line for line in lines if not line.startswith("#"))
    di = next(name for name in beds.fieldnames if name.split()[0] == "di")
    assert 0.6 in [float(bed[di] or "nan") for bed in beds]


def test_the_verdict_blames_an_edit_and_not_the_log(well):
    for held in ({"rt": "200"}, {"rock": "shale"}):
        act(well, "hold", at=1018, values=held)
        answer = act(well, "refit")
        words = " ".join(answer["verdict"])
        assert "doubtful" in words and "Check what is stated" in words
        assert not any(blame in words for blame in ("each other", "sonde", "which of them"))


def test_the_scales_follow_an_edit(well):
    before = act(well, "refit")["scales"]
    after = act(well, "hold", at=1040.5, values={"rt": "5000"})["scales"]
    assert "200" in before["words"] and "200" not in after["words"]
    assert max(scale[1] for scale in after["columns"].values() if scale) >= 5000


def test_a_refit_of_stated_beds_reports_its_rounds_and_can_be_cancelled(well):
    stages = []

    def cancel(stage, *_):
        stages.append(stage)
        if len(stages) == 2:
            raise CancelledError

    act(well, "split", at=1018)
    before = well.state
    with pytest.raises(CancelledError):
        well.preview({"action": "refit", "version": well.version}, cancel)
    assert stages == ["Stated beds"] * 2 and well.state is before and not before.is_refitted


def test_the_water_and_the_fitted_values_are_told(well):
    water = {"porosity": "0.25", "m": "2", "temperature": "40", "ct": "0.55", "rw": "0.1"}
    fitted = act(well, "settings", values=water)["fitted"]
    result = well.state.result
    assert f"×{result.rm_factor:.2f}" in fitted["rm"]
    assert f"gain {result.gains['LAT']:.2f}, shift" in fitted["curve.LAT"]
    row = abs(result.depth - 1018).argmin()
    tds, sw = well.sounding(1018)["water"]
    assert float(tds["value"]) == pytest.approx(result.salinity.tds[row], rel=5e-3)
    assert float(sw["value"]) == pytest.approx(result.saturation.sw[row], rel=5e-3)
    assert tds["note"].startswith("95% from") and sw["note"].startswith("95% from")


def test_an_edit_from_an_older_tab_is_merged_or_refused(well):
    old = well.version
    act(well, "hold", at=1018, values={"rt": "25"})
    merged = act(well, "hold", version=old, at=1028, values={"rt": "1.5"})
    assert merged["redraw"] and [bed.rt[0] for bed in well.state.plan.beds] == [25, 1.5]
    text = well.session.text
    refused = act(well, "hold", version=old, at=1018, values={"rt": "30"})
    assert "rt is 25 there, and 30 here" in refused["refused"]
    assert "refused" in act(well, "undo", version=old) and well.session.text == text


def test_a_well_file_that_changed_on_disk_is_loaded_with_the_edits(well):
    path, first = well.session.place.well_file, well.session.text
    act(well, "hold", at=1018, values={"rt": "25"})
    act(well, "settings", values={"title": "Mine"})
    path.parent.mkdir(exist_ok=True)
    path.write_text(first + "rm = oops\n")
    with pytest.raises(ChartgenError, match="line 5"):
        act(well, "load")
    path.write_text(first + 'title = "Theirs"  # why\npaper = "A3"\n')
    assert well.sounding(1018)["changedOnDisk"]
    answer = act(well, "load")
    assert "title is Theirs there, and Mine here" in answer["remark"]
    assert answer["unsaved"] and not answer["changedOnDisk"]
    assert all(part in well.session.text for part in ("# why", '"A3"', "rt = 25"))
    assert act(well, "undo")["settings"]["title"] == "Mine"
    assert all(part in well.session.text for part in ("# why", '"A3"', "rt = 25"))
    while act(well, "undo")["undo"]:
        assert '"A3"' in well.session.text
    assert well.session.text == path.read_text()


def test_undo_after_loading_brings_back_only_my_side_of_a_bed(well):
    path = well.session.place.well_file
    act(well, "hold", at=1018, values={"rt": "27"})
    theirs = 'paper = "A3" # why\n' + well.session.text.replace("rt = 27", "rt = 29\nri = 9")
    path.parent.mkdir(exist_ok=True)
    path.write_text(theirs)
    act(well, "load")
    act(well, "undo")
    assert well.session.text == theirs.replace("rt = 29", "rt = 27")


def test_options_are_unsaved_edits_and_those_are_rescued(log):
    bench = Bench()
    with chdir(log.parent):
        bench.open(str(log))
        assert bench.well.session.rescue() is None
        place = bench.well.session.place
        sessions = [Session(log, place, {"rm": rm, "top": "1010"}) for rm in (1.5, 2.5)]
        assert "well_unsaved.toml" in sessions[0].rescue()
        assert "well_unsaved_2.toml" in sessions[1].rescue()
        assert 'rm = 1.5\ntop = "1010m"' in (place.folder / "well_unsaved.toml").read_text()
        assert not place.well_file.exists()


def test_zones_outlast_edits_and_are_saved_with_their_table(well, log):
    session = well.session
    (log.parent / "tops.csv").write_text("zone,top (m)\nMain,1012\nSeal,1032")
    session.change({"tops": log.parent / "tops.csv", "rw": 0.1, "porosity": 0.2}, silent)
    session.save(False, silent)
    path = session.place.well_file
    path.write_text(path.read_text() + '\n[[zone]]\nname = "main"  # mine\nrw = 0.025\n')
    session.change({"pay": 0.4}, silent)
    assert session.load(silent) == []
    act(well, "hold", at=1018, values={"rt": "20"})
    session.save(False, silent)
    main, _ = session.state.result.zones
    assert main.pay == pytest.approx(12, abs=0.3) and "# mine" in path.read_text()
    assert [zone.name for zone in well.picture().zones] == ["Main", "Seal"]
    assert interpret(path).zones[0].sw == pytest.approx(main.sw) == pytest.approx(0.28, abs=0.03)
