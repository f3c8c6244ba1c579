from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import ChartgenError, invert_log
from chartgen.drawing import log_print
from chartgen.drawing.print_layout import Layout
from chartgen.drawing.sheet import PAPERS, Text
from chartgen.wells.picture import as_picture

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
