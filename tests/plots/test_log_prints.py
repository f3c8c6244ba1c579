from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import ChartgenError, invert_log
from chartgen.drawing import log_print
from chartgen.drawing.print_layout import Layout
from chartgen.drawing.sheet import PAPERS, Text
from chartgen.wells.picture import as_picture
from tests.made_results import dressed_result

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def cased(data):
    result = invert_log(data / "cased" / "steel_stated.las")
    return as_picture(result)


def texts(sheet):
    return {mark.text: mark for mark in sheet.marks if isinstance(mark, Text)}


@pytest.mark.parametrize(
    ("scale", "paper", "ratio"),
    [("5in=100ft", "letter", 240), ("1:500", "A4", 500), (200, "A3", 200)],
)
def test_pages_are_at_true_scale_in_the_logs_own_unit(cased, scale, paper, ratio, tidy):
    heading, *pages = log_print.pages(cased, Layout.of(scale, paper))
    assert any("Not open hole" in text for text in texts(heading))
    first = texts(pages[0])
    labels = [m for m in pages[0].marks if isinstance(m, Text) and m.x < 20 and m.text.isdigit()]
    depths, heights = np.array([(float(label.text), label.y) for label in labels]).T
    assert np.diff(heights) / np.diff(depths) == pytest.approx(-304.8 / ratio)
    assert "NOT OPEN HOLE" in first
    for index, page in enumerate([heading, *pages]):
        assert (page.width, page.height) == PAPERS[paper.capitalize()]
        assert not index or {"Depth, ft", "SP", "Hole", "Rt, 95%"} <= texts(page).keys()
        tidy(page, index)


def test_stretches_settings_floors_and_assumed_values_are_printed(tidy):
    picture = as_picture(dressed_result())
    heading, tracks, *_, table = pages = log_print.pages(picture, Layout.of(500, "A4"))
    words = " ".join(texts(heading))
    assert "1039.5 to 1046.5 m Doubtful. Rt, Ri, di or λ is on the solver's limit." in words
    assert "basin from 1000 to 1010 m, carbonate from 1010 to 1100 m; found" in words
    legend = {"Verdict", "sound", "doubtful", "Setting, found", "carbonate", "Rt is at least"}
    assert legend | {"assumed di", "Ri, assumed"} <= texts(tracks).keys()
    assert {"at least 800", "open", "40", "(0.9)", "(12)", "(0.7)", "0.5"} <= texts(table).keys()
    assert not {"2000", "5000", "0.9", "0.7"} & texts(table).keys()
    for index, page in enumerate(pages):
        tidy(page, index)

    rt, floor, *_ = next(track for track in picture.tracks if track.shows_beds).traces
    is_floor = (picture.depth >= 1010) & (picture.depth < 1020)
    assert (np.isnan(rt.band[1]) == is_floor).all()
    low, high = floor.bands()[-1]
    assert (low[is_floor] == 800).all() and high[is_floor] == pytest.approx(floor.scale.end)


def test_every_command_prints(run):
    pictures = "--scale 1:200 --paper A4 --plot"
    run("invert --out rt.las", EXAMPLES / "synthetic.las", pictures, "invert.pdf")
    run("saturation rt.las --rw 0.1 --porosity 0.2", pictures, "saturation.pdf")
    well = "--sonde es --hole 8in --rm 1 --top 1000 --bottom 1060 --step 0.5 --out s.las"
    run("simulate", EXAMPLES / "beds.csv", well, pictures, "simulate.pdf")
    run("invert --out all", EXAMPLES / "synthetic.las", pictures, "pdf")
    for name, pages in {"invert": 3, "saturation": 3, "simulate": 4, "all/synthetic": 3}.items():
        book = PdfReader(f"{name}.pdf")
        assert len(book.pages) == pages and book.viewer_preferences.print_scaling == "/None"
    run(
        "invert --out rt.las --scale 1:100 --paper strip --plot strip.pdf",
        EXAMPLES / "synthetic.las",
    )
    (strip,) = PdfReader("strip.pdf").pages
    assert strip.mediabox.height > 600 * 72 / 25.4


def test_a_layout_that_cannot_be_printed_is_refused(cased):
    for scale, paper, cause in (("5in", None, "1:500"), ("1:0", None, "1:500"), (None, "A5", "A4")):
        with pytest.raises(ChartgenError, match=cause):
            Layout.of(scale, paper)
    with pytest.raises(ChartgenError, match="5 m"):
        log_print.strip(cased, Layout.of(10, "strip"))
