import re

import numpy as np
import pytest

from chartgen import ChartgenError, apparent_resistivity, list_charts
from chartgen.book import config, thin_curves, thin_example
from chartgen.book.album import chart_sheet, front_sheets, new_page
from chartgen.book.catalogue import catalogue, find_chart
from chartgen.book.export import chart_listing
from chartgen.drawing.lettering import plain
from chartgen.drawing.sheet import Text

FOOT, HOLE = 0.3048, 0.2032


@pytest.fixture(scope="module")
def es():
    return config.load("es").config


def own(sondes, section=""):
    return config.parse(
        f'sondes = {sondes}\nholes = ["200mm"]\nalbum.families = ["thin"]\n[album.thin]\n{section}'
    )


def page(settings, number):
    return chart_sheet(settings, find_chart(catalogue(settings), number))


def words(sheet):
    return plain(" ".join(mark.text for mark in sheet.marks if isinstance(mark, Text)))


def curves_at(grid, thickness):
    """Rt/Rm of each curve, and its Ra/Rm."""
    ra = [np.interp(np.log(thickness), np.log(line.x), np.log(line.y)) for line in grid.lines]
    return np.array([line.name for line in grid.lines]), np.exp(ra)


def read(rt, ra, reading):
    return np.exp(np.interp(np.log(reading), np.log(ra), np.log(rt)))


def test_only_a_config_that_names_the_family_has_it():
    assert sum(number.startswith("Thn") for number in list_charts("es")) == 18
    plain_config = config.parse('sondes = ["A16inM"]\nholes = ["8in"]')
    assert "thin" not in plain_config.families


@pytest.mark.parametrize(
    ("number", "panel", "sonde", "rs", "ri", "rt", "feet"),
    [
        ("Thn-4", 0, "A16inM", 1, 20, 50, 6),
        ("Thn-7", 0, "A64inM", 1, 5, 100, 3),
        ("Thn-14", 0, "A208inM32inN", 5, 5, 30, 12),
        ("Thn-18", 1, "A208inM32inN", 20, 20, 2, 25),
    ],
)
def test_an_exported_curve_is_the_solvers(es, number, panel, sonde, rs, ri, rt, feet):
    listing = chart_listing(es, find_chart(catalogue(es), number))
    x, y = np.transpose([row[2:] for row in listing.rows if row[:2] == (panel + 1, rt)])
    bed = {"rt": rt, "ri": ri, "di": 5 * HOLE, "thickness": feet * FOOT, "shoulder": rs}
    exact = apparent_resistivity(sonde, hole=HOLE, rm=1, **bed)
    assert np.interp(feet, x, y) == pytest.approx(exact, rel=0.005)
    assert f"Panel {panel + 1}: x is Bed thickness, ft" in "\n".join(listing.heading)


def test_a_normal_is_marked_as_reversed_under_its_spacing(es):
    case = next(case for case, number in thin_curves.cases(es).items() if number == "Thn-7")
    (panel,) = thin_curves.panels(es, case)
    spacings = panel.thickness * FOOT / case.tool.spacing
    assert panel.is_reversed[spacings < 0.9].all()
    assert not panel.is_reversed[spacings > 1.1].any()
    assert "Reversed" in words(page(es, "Thn-7"))


def test_a_lateral_has_a_panel_for_each_side_of_the_shoulders():
    settings = own(["A2M0.5N"], "rs_rm = [4, 50]\nri_rm = 10\nrt_rm = [1, 2, 10, 20]")
    upper, lower = (curves_at(grid, 5.0) for grid in page(settings, "Thn-1").grids)
    assert (upper[0].tolist(), lower[0].tolist()) == ([4, 10, 20], [1, 2, 4])
    assert upper[1][0] > 1.2 * lower[1][-1]
    (only,) = page(settings, "Thn-2").grids
    assert only.y.title.startswith("Lowest")


def test_a_page_names_those_on_either_side(es):
    expected = "Thn-7 for Rs/Rm = 1, Thn-9 for Rs/Rm = 20, Thn-11 for Ri/Rm = 20"
    assert expected in words(page(es, "Thn-8"))


def test_the_guides_example_can_be_read_off_the_pages_that_it_names(es):
    text = words(front_sheets(es, catalogue(es))[-1])

    def stated(pattern):
        return re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), text).groups()

    feet, ra, rm = map(float, stated(r"bed # ft thick.*? is # ohm.*?Rm = # ohm"))
    rs, ri, di_d0 = map(float, stated(r"Rs = # ohm·m, Ri = # ohm·m and di/d0 = #"))
    (rt,) = map(float, stated("and Rt = # ohm"))
    first, second = stated(r"on (Thn-\d+), and .*? on (Thn-\d+)")
    assert f"turn to {first}" in text
    names, on_first = curves_at(page(es, first).grids[0], feet)
    assert rm * read(names, on_first, ra / rm) == pytest.approx(rt, rel=0.02)
    bed = {"hole": HOLE, "rm": rm, "rt": rt, "ri": ri, "di": di_d0 * HOLE, "thickness": feet * FOOT}
    assert apparent_resistivity("A64inM", shoulder=rs, **bed) == pytest.approx(ra, rel=0.01)

    rs_rm, ra_rm, rt_rm = map(float, stated("With Rs/Rm = #.*?Ra/Rm = #.*?so Rt/Rm = #"))
    _, on_second = curves_at(page(es, second).grids[0], feet)
    assert read(names, np.sqrt(on_first * on_second), ra_rm) == pytest.approx(rt_rm, rel=0.02)
    exact = apparent_resistivity("A64inM", shoulder=rs_rm * rm, **bed)
    assert exact == pytest.approx(ra_rm * rm, rel=0.01)
    assert rt_rm * rm == pytest.approx(rt, rel=0.06)


@pytest.mark.parametrize("sonde", ["6FF40", "LL3", "N0.5M2A", "A0.25M"])
def test_each_kind_of_tool_gets_tidy_pages_and_its_own_example(sonde, tidy):
    settings = own([sonde], "rs_rm = 3\nri_rm = 10\ndi_d0 = [1, 3]\nrt_rm = [0.5, 1, 10, 20]")
    tidy(sheet := page(settings, "Thn-2"), sonde)
    assert "Thn-1 for di/d0 = 1" in words(sheet)
    worked = thin_example.example(settings)
    rt, ra = curves_at(sheet.grids[worked.panel], worked.thickness)
    assert read(rt, ra, worked.bracket.reading) == pytest.approx(worked.rt, rel=0.1)
    thin_example.draw(guide := new_page(settings), settings, [])
    tidy(guide.sheet, sonde)
    assert ("lateral" in words(guide.sheet)) == (sonde == "N0.5M2A")


def test_curves_that_cannot_be_read_give_no_example():
    settings = own(["A0.4M0.1N"], "rs_rm = 1\nri_rm = 100\ndi_d0 = 30\nrt_rm = [1, 1.1]")
    thin_example.draw(guide := new_page(settings), settings, [])
    assert "There is no example" in words(guide.sheet)


def test_one_curve_is_refused():
    with pytest.raises(ChartgenError, match=r"album\.thin\.rt_rm: needs two"):
        own(["A16inM"], "rt_rm = 5")
