"""The Scan view's edits, files and pictures, without a browser."""

import io
import os
from pathlib import Path
from types import SimpleNamespace

import lasio
import numpy as np
import pytest
from PIL import Image

from chartgen import ChartgenError, ChartgenWarning, digitize
from chartgen.scans.image import Picture
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.jobs import Jobs
from chartgen.workbench.routing import Call
from chartgen.workbench.scan import physics, routes, tiles
from chartgen.workbench.well.session import ChangedOnDiskError
from tests.workbench.paper import SCAN_FILE, draw, place, share_at

SCALES = ["curve", 0, "scales"]


class User:
    def __init__(self, name):
        self.bench = Bench()
        self.session = self.bench.open(name).subject

    def ask(self, name, **asked):
        asked = {"version": self.session.state.version} | asked
        call = Call(self.session, asked, Jobs(), lambda path: self.bench.open(str(path)).number)
        return routes.ACTIONS[name](call)

    def edit(self, action, **asked):
        return self.ask("edit", action=action, **asked)

    def type(self, key, **values):
        return self.edit("type", key=key, values=values)

    def click(self, depth, share=None, **more):
        at = place(2, depth, share_at(depth) if share is None else share)
        return self.edit("add_point", curve=0, place=at, **more)

    @property
    def points(self):
        return np.array(self.session.state.scan.curves[0].points)


@pytest.fixture
def image(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return draw(Path("paper.png"))


@pytest.fixture
def user(image):
    Path("paper.toml").write_text(SCAN_FILE)
    return User("paper.toml")


def test_what_is_saved_keeps_its_comments_and_is_what_digitize_gives(user):
    user.click(110)
    user.edit("drag_blank", curve=0, places=[place(2, 122, 0.2), place(2, 120, 0.3)])
    user.type([], well="Smith <1>")
    assert user.ask("save")["files"] == ["paper.toml", "paper.las"]
    text = Path("paper.toml").read_text()
    assert all(words in text for words in ("# from the drawer", "# the resistivities", "# faint"))
    digitize("paper.toml", "again.las")
    assert Path("again.las").read_text() == Path("paper.las").read_text()
    log = lasio.read("paper.las")
    assert log.well.WELL.value == "Smith <1>" and "<1>" not in page.html(user.bench)
    assert np.isnan(log["SN"][abs(log.index - 121) < 0.9]).all()
    assert user.points == pytest.approx(np.array([[110, 20 * share_at(110)]]), abs=0.06)


def test_a_click_replaces_the_point_at_its_depth_and_can_be_undone(user):
    user.click(110, 0.5)
    user.click(110.05, 0.25)
    assert user.points[:, 1] == pytest.approx([5], abs=0.06)
    user.ask("undo")
    assert user.points[:, 1] == pytest.approx([10], abs=0.06)
    assert not user.ask("undo")["unsaved"] and user.session.state.text == SCAN_FILE
    assert user.ask("redo")["unsaved"]


def test_a_click_is_read_on_the_scale_that_is_meant(user):
    for right in ("200", "15"):
        user.edit("add_scale", key=SCALES, values={"track": "2", "left": "0", "right": right})
    user.click(110, 0.5, scale=1)
    assert user.points[-1, 1] == pytest.approx(100, abs=0.6)
    user.edit("remove", key=[*SCALES, 1])
    assert not len(user.points)

    traced = user.session.state.traced["SN"]
    traced.value[:], traced.scale[:] = 6.0, 0
    user.click(112, 0.41)
    assert user.points[-1, 1] == pytest.approx(0.41 * 15, abs=0.06)


def test_points_stay_on_their_ink_when_a_scale_or_a_depth_is_put_right(user):
    before = user.click(115)["curves"][0]["points"][0]["place"]
    user.type([*SCALES, 0], left="0,2", right="2000", log="log")
    after = user.type(["track", 1, "bottom"], depth="160")["curves"][0]["points"][0]["place"]
    assert after == pytest.approx(before, abs=1)
    assert user.points[0] == pytest.approx([130, 0.2 * 1e4 ** share_at(115)], rel=0.03)


@pytest.mark.parametrize(
    ("action", "asked", "words"),
    [
        ("type", {"key": [*SCALES, 0], "values": {"left": "x"}}, "^Left: 'x' is not a number"),
        ("type", {"key": [*SCALES, 0], "values": {"log": "log"}}, "^SN: a logarithmic scale"),
        ("type", {"key": ["curve", 0], "values": {"tool": "big"}}, "^Sonde: "),
        ("type", {"key": ["curve", 0], "values": {"name": " "}}, "^Name: it must be filled"),
        ("type", {"key": ["track", 1, "top"], "values": {"depth": "140"}}, "wrong order"),
        ("add_point", {"curve": 0, "place": place(1, 110, 0.5)}, "Click in track 2"),
        ("add_point", {"curve": 0, "place": place(2, 99, 0.5)}, "between its marked lines"),
        ("add_track", {"corners": [[1, 2]], "values": {}}, "all four corners"),
        ("remove", {"key": ["track", 1]}, "track 2 still has a scale of SN"),
        ("remove", {"key": [*SCALES, 0]}, "needs a scale"),
        ("remove", {"key": ["curve", 7]}, "nothing that this edit applies to"),
    ],
)
def test_a_bad_edit_is_refused_and_changes_nothing(user, action, asked, words):
    with pytest.raises(ChartgenError, match=words):
        user.edit(action, **asked)
    assert user.session.state.text == SCAN_FILE


def test_tracks_that_disagree_on_a_depth_are_remarked_on(user):
    (remark,) = user.type(["track", 1, "bottom"], depth="160")["remarks"]
    assert remark.startswith("track 2 has 160 m on the line where track 1 has 130 m")


def test_a_track_is_removed_and_the_scales_keep_theirs(user):
    user.edit("add_line", track=1, corners=[[700, 360], [400, 360]], values={"depth": "115"})
    user.edit("remove", key=["track", 0])
    scan = user.session.state.scan
    assert scan.curves[0].scales[0].track == 1 and scan.tracks[0].lines[0].left == (400, 360)


def test_a_corner_off_the_grid_is_kept_with_its_fault(user):
    corner = ["track", 0, "top", "left"]
    assert "track 1" in user.edit("move_corner", key=corner, place=[15, 60])["fault"]
    with pytest.warns(ChartgenWarning, match="No LAS file"):
        assert user.ask("save")["files"] == ["paper.toml"]
    assert User("paper.toml").session.state.fault
    assert not user.edit("move_corner", key=corner, place=[41, 61])["fault"]


def test_no_work_is_lost_to_another_tab_an_editor_or_a_stop(user):
    user.click(110)
    assert "another tab" in user.edit("remove", key=["curve", 0], version=1)["refused"]
    Path("paper.toml").write_text(SCAN_FILE + "# theirs\n")
    with pytest.raises(ChangedOnDiskError):
        user.ask("save")
    assert not Path("paper.las").exists()
    assert "paper_unsaved.toml" in user.bench.rescue()[0]
    assert len(User("paper_unsaved.toml").points) == 1
    assert not user.ask("load")["unsaved"] and "# theirs" in user.session.state.text
    user.ask("undo")
    assert len(user.points) == 1


def test_the_well_is_opened_anew_once_its_tracing_has_changed(user):
    Path("paper.las").write_text("the archive's")
    with pytest.warns(ChartgenWarning, match="paper_new.las"):
        first = user.ask("open_well")["on"]
        assert user.ask("open_well")["on"] == first
        user.type([*SCALES, 0], right="40")
        assert user.ask("open_well")["on"] != first
    assert [item.given.path.name for item in user.bench.items] == ["paper.toml", "paper_new.las"]
    assert Path("paper.las").read_text() == "the archive's"


def test_a_correction_becomes_points_in_place_of_those_there(user, monkeypatch):
    points = [(z, round(20 * share_at(z), 2)) for z in (110.0, 112.0)]
    offer = SimpleNamespace(
        curves=("SN",), top=109, bottom=113, reason="SN fits better.", points={"SN": points}
    )
    fitted = SimpleNamespace(corrections=[offer], verdict="doubtful")
    monkeypatch.setattr(physics, "interpret", lambda *_, **__: fitted)
    user.click(111)
    user.click(120)
    assert "SN fits better." in user.ask("check")["parts"]["doubts"]
    assert not user.ask("correct", offer=0)["offers"]
    assert user.points[:, 0] == pytest.approx([120, 110, 112], abs=0.06)
    assert user.ask("undo")["offers"]
    assert not user.type([*SCALES, 0], right="40")["offers"]
    assert sorted(os.listdir()) == ["paper.png", "paper.toml"]


def offer_by(user, monkeypatch, top, bottom, **values):
    points = {name: [(z, value(z)) for z in (110.0, 112.0)] for name, value in values.items()}
    offer = SimpleNamespace(curves=tuple(values), top=top, bottom=bottom, reason="", points=points)
    fitted = SimpleNamespace(corrections=[offer], verdict="doubtful")
    monkeypatch.setattr(physics, "interpret", lambda *_, **__: fitted)
    return user.ask("check")["parts"]["doubts"]


def test_a_factor_that_no_scale_gives_is_left_to_the_user(user, monkeypatch):
    said = offer_by(user, monkeypatch, 100, 130, SN=lambda z: 4 * share_at(z))
    assert "No scale of SN gives those values" in said
    assert "Correct it" not in said
    with pytest.raises(ChartgenError, match="No scale of SN"):
        user.ask("correct", offer=0)


def test_a_poor_fit_with_no_correction_is_not_called_right(user, monkeypatch):
    fitted = SimpleNamespace(corrections=[], verdict="unusable")
    monkeypatch.setattr(physics, "interpret", lambda *_, **__: fitted)
    assert "its verdict is “unusable”" in user.ask("check")["parts"]["doubts"]


def test_a_correction_with_no_points_is_refused(user, monkeypatch):
    assert "Correct it" not in offer_by(user, monkeypatch, 110, 111)
    with pytest.raises(ChartgenError, match="No point can be given"):
        user.ask("correct", offer=0)


def test_curves_that_are_exchanged_throughout_exchange_their_lines(user, monkeypatch):
    user.click(111)
    scale = {"track": "2", "left": "0", "right": "20"}
    user.edit("add_curve", values={"name": "LN", "line": "dashed", **scale})
    given = user.session.state.scan.curves[0].points
    on_ink = dict.fromkeys(("SN", "LN"), lambda z: 20 * share_at(z))
    offer_by(user, monkeypatch, 101, 129, **on_ink)
    assert not user.ask("correct", offer=0)["offers"]
    short, long = user.session.state.scan.curves
    assert (short.line, short.points, long.line, long.points) == ("dashed", (), "solid", given)


def test_an_image_finds_its_scan_file_and_takes_no_other(image):
    Path("paper.toml").write_text('log = "paper.las"')
    assert User("paper.png").session.path.name == "paper_2.toml"
    Path("paper_2.toml").write_text(SCAN_FILE)
    assert User("paper.png").session.state.text == SCAN_FILE


def test_a_scan_file_that_cannot_be_written_is_saved_in_the_current_folder(image, monkeypatch):
    Path("paper.toml").write_text(SCAN_FILE)
    Path("mine").mkdir()
    monkeypatch.chdir("mine")
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK or ".." not in str(path))
    with pytest.warns(ChartgenWarning, match="Save puts a copy"):
        user = User("../paper.png")
    user.ask("save")
    assert 'image = "../paper.png"' in Path("paper.toml").read_text()


def test_a_dropped_image_is_kept_only_if_it_is_good(image):
    bench, content = Bench(), image.read_bytes()
    with pytest.raises(ChartgenError, match=r"^cut\.png: .*damaged"):
        bench.open_upload("cut.png", content[:900])
    with pytest.raises(ChartgenError, match="needs its image"):
        bench.open_upload("paper.toml", SCAN_FILE.encode())
    assert os.listdir() == ["paper.png"]
    assert bench.open_upload("a.png", content).subject.path == Path("a_scan/a.toml")
    assert Path("a_scan/a.png").read_bytes() == content


def test_tiles_cover_the_scan_and_no_more():
    pixels = np.random.default_rng(1).integers(0, 256, (3000, 1100), np.uint8)
    picture = Picture(pixels)
    opened = [Image.open(io.BytesIO(tiles.tile(picture, f"{n}.png"))) for n in ("0_2_1", "2_0_1")]
    assert np.array_equal(opened[0], pixels[512:1024, 1024:]) and opened[1].size == (275, 238)
    assert not any(tiles.tile(picture, f"{n}.png") for n in ("0_3_0", "3_0_0", "0_0_6", "x"))


def test_lines_lie_on_the_ink_and_break_at_a_null(user):
    user.edit("add_blank", key=["curve", 0, "blank"], values={"top": "114", "bottom": "116"})
    (pieces,) = user.ask("lines", top=0, bottom=720, rows_a_pixel=4)["lines"]
    assert not any(piece[0][1] < 360 < piece[-1][1] for piece in pieces)
    x, y = np.concatenate(pieces).T
    depth = 100 + (y - 60) / 20
    assert np.ptp(depth) > 28 and np.median(abs(x - place(2, depth, share_at(depth))[0])) < 1.5
