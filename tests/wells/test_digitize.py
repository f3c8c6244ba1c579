import shutil
from dataclasses import replace
from pathlib import Path

import lasio
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import chartgen
from chartgen.logs import recognise
from chartgen.logs.read import read_log
from chartgen.logs.sondes import sonde_of
from chartgen.logs.traced import confidence_curve, scale_curve, scales_of
from chartgen.logs.vocabulary import meanings
from chartgen.plots.traced_scan import write_plot
from chartgen.scans import scan_file
from chartgen.scans.digitize import Digitizer
from chartgen.wells import traced_log
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather


@pytest.fixture(scope="module")
def tracing(data):
    return Digitizer().traced(scan_file.read(data / "scan_format_1.toml"))


@pytest.fixture
def scan(data, tmp_path):
    """Write smith.toml, with one text changed."""
    shutil.copy(data / "scan_format_1.png", tmp_path)

    def written(old="", new=""):
        text = (data / "scan_format_1.toml").read_text("utf-8")
        (tmp_path / "smith.toml").write_text(text.replace(old, new, 1), "utf-8")
        return tmp_path / "smith.toml"

    return written


def test_the_las_file_states_all_that_interpret_needs(tracing, scan, run):
    path = traced_log.write(tracing, scan())
    las = lasio.read(path)
    assert las.keys() == ["DEPT", "SN", "LAT", "SN_CONF", "SN_SCALE", "LAT_CONF"]
    assert (las.curves[0].unit, las.index[0], las.index[-1]) == ("FT", 2000, 2100)
    assert las.well["WELL"].value == "Smith 1"
    np.testing.assert_allclose(las["SN"], tracing.sampled["SN"].value, rtol=1e-4)

    said = run("info", path).out
    assert said.count("Sonde ") == 2
    for words in ("SN: A16inM", "LAT: A208inM32inN", "Hole: 7.875 in", "Mud: 2.4", "RMT"):
        assert words in said

    log = read_log(path)
    assert scales_of(log, "SN")[1] == pytest.approx((1, 0, 200, False, 633.984, 640.08))
    assert scales_of(log, "LAT")[0][:4] == (2, 1, 100, True)


@pytest.mark.parametrize("name", ["A2.0M0.5N", "CALIPER", "GAMMA", "MUD_RES", "SP", "N16"])
def test_a_note_on_a_curve_is_never_taken_for_a_log(name):
    for note in (confidence_curve(name, np.ones(9)), scale_curve(name, np.ones(9))):
        assert not sonde_of(note).sonde
        assert not any(recognise.find(kind, [note]) for kind in meanings("curves"))


def test_the_notes_are_not_reported_as_curves_left_out(tracing):
    survey = gather(traced_log.as_log(tracing), Settings(rm=2.4))
    assert survey.names == ["SN", "LAT"]
    assert not [name for name in survey.left_out if name.endswith(("_CONF", "_SCALE"))]


def test_a_doubt_of_the_paper_is_listed_and_stays_with_the_log(tracing):
    paper = replace(tracing.papers[1], unsure=((620, 622, "torn"),), warnings=("it is torn",))
    torn = replace(tracing, papers=[tracing.papers[0], paper])
    assert ("Track 2", 620, 622, "torn") in torn.looks
    assert "it is torn" in traced_log.as_log(torn).other


def test_the_command_keeps_a_log_that_it_did_not_write(scan, run):
    Path("smith.las").write_text("the archive's")
    outcome = run("digitize", scan().name, "--plot check.png")
    assert outcome.out.startswith("smith_new.las  ")
    assert "from 2000 to 2100 ft" in outcome.out
    assert Path("smith.las").read_text() == "the archive's"
    with Image.open("check.png") as picture:
        assert len(picture.getcolors(10**6)) > 100
    assert run("digitize smith.toml").out.startswith("smith_new.las  ")


def test_a_pdf_shows_the_scan_under_its_tracing(tracing, tmp_path):
    named = replace(tracing, scan=tracing.scan.model_copy(update={"well": "R_t $1"}))
    write_plot(named, tmp_path / "check.pdf")
    (page,) = PdfReader(tmp_path / "check.pdf").pages
    assert len(page.images) == 1
    assert all(words in page.extract_text() for words in ("R_t $1", "2050 ft", "1 to 100"))


def test_a_curve_on_the_image_lies_on_its_ink(tracing):
    x, y = (own[np.isfinite(own)] for own in tracing.on_image(tracing.scan.curves[1]))
    pixels = tracing.picture.region(0, 0, 700, 680)
    assert np.mean(pixels[np.rint(y).astype(int), np.rint(x).astype(int)] == 0) > 0.95


@pytest.mark.parametrize(
    ("old", "new", "options", "words"),
    [
        ('"A16inM"', '"A16"', "", "line 21"),
        ('"LAT"', '"sn conf"', "", "SN_CONF twice"),
        ("[670, 640]", "[6700, 640]", "", "outside the image"),
        ("[30, 40]", "[14, 40]", "", "line 9: track 1: the top left corner"),
        ("scan_format_1.png", "lost.png", "", "cannot read lost.png"),
        ("", "", "--out a.csv", "must end in .las"),
        ("", "", "--plot a.gif", "must end in .pdf"),
        ("", "", "--plot scan_format_1.png", "is an input"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(scan, run, old, new, options, words):
    assert run("digitize", scan(old, new).name, options).refuses(words)
    assert len(list(Path().iterdir())) == 2


def test_a_tool_that_interpret_would_not_take_is_warned_of(scan):
    with pytest.warns(chartgen.ChartgenWarning, match="will not take SN as A16inM .mV is not"):
        traced_log.check(scan_file.read(scan('"ohm.m"', '"mV"')))


@pytest.mark.parametrize("command", ["digitize", "info"])
def test_an_image_in_place_of_a_file_points_to_the_workbench(data, run, command):
    assert run(command, data / "scan_format_1.png").refuses("image", "chartgen workbench")


def test_a_scan_file_in_place_of_a_well_file_points_to_digitize(scan, run):
    assert run("interpret", scan()).refuses("is a scan file", "chartgen digitize")


@pytest.mark.parametrize(
    "more, taken_for",
    [
        ("scales = [{ track = 2, left = 1, right = 100, log = true }]", "LAT"),
        (
            "line = 'dotted'\n"
            "scales = [{ track = 2, left = 0, right = 20 }, { track = 2, left = 0, right = 4 }]",
            "its amplified trace",
        ),
    ],
)
def test_a_curve_that_nothing_tells_from_another_line_is_warned_of(scan, more, taken_for):
    path = scan()
    path.write_text(f"{path.read_text('utf-8')}\n[[curve]]\nname = 'X'\n{more}\n", "utf-8")
    said = Digitizer().traced(scan_file.read(path)).warnings
    assert any(f"X has no point, and may be taken for {taken_for}." in one for one in said)


def test_an_amplified_scale_that_the_tracing_never_enters_is_warned_of(scan):
    path = scan("right = 200, top", "right = 3, top")
    with pytest.warns(chartgen.ChartgenWarning, match="SN is seldom within its amplified scale"):
        chartgen.digitize(path)
