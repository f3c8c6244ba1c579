"""A book follows its owner's units and tools."""

import re

import numpy as np
import pytest

from chartgen import apparent_resistivity, chart, list_charts
from chartgen.book import config
from chartgen.book.album import chart_page, front_sheets
from chartgen.book.build import _of_one_hole
from chartgen.book.catalogue import all_charts, catalogue, charts_for_programs, find_chart
from chartgen.book.export import chart_listing
from chartgen.book.lengths import FIELD, METRIC, BookUnits
from chartgen.book.names import tool_name
from chartgen.physics.tools import as_tool

NORMALS = """
sondes = ["A8inM", "A16inM", "A32inM", "A64inM"]
holes = ["6in", "12in"]
mandrel = "1.6in"
"""
ONE_THICKNESS_CHART = "album.thickness = { rs_rm = 5, rt_rm = [2, 50] }"


def drafted(text, number):
    settings = config.parse(text)
    return chart_page(settings, find_chart(all_charts(settings), number), is_draft=True)


def exported(text, number):
    settings = config.parse(text)
    return chart_listing(settings, find_chart(charts_for_programs(settings), number))


def printed(text):
    return {entry.number for entry in catalogue(config.parse(text))}


def opening_words(text):
    settings = config.parse(text)
    sheets = front_sheets(settings, catalogue(settings))
    return " ".join(getattr(mark, "text", "") for sheet in sheets for mark in sheet.marks)


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ('sondes = "A16inM"\nholes = "8in"', FIELD),
        ('sondes = "6FF40"\nholes = \'7 7/8"\'', FIELD),
        ('sondes = "A16inM"\nholes = "200mm"', METRIC),
        ('sondes = ["A2M0.5N", "A4M0.5N"]\nholes = "8 inches"', BookUnits("in", "m")),
        ('sondes = "6FF40"\nholes = 0.2032', METRIC),
        ('sondes = "A16inM"\nmandrel = "44mm"', METRIC),
        ('sondes = "A16inM"\nholes = "8in"\nalbum.units = "Metric"', METRIC),
        ('sondes = "A0.4M"\nholes = "216mm"\nalbum.units = "field"', FIELD),
    ],
)
def test_units_are_those_stated_or_else_those_written(text, units):
    assert config.parse(text).units == units


def test_lengths_are_spelt_as_people_say_them():
    inches = [FIELD.diameter(0.0254 * size) for size in (1.6, 6, 7.875, 12.25)]
    assert inches == ["1.6 in", "6 in", "7 7/8 in", "12.25 in"]
    assert (FIELD.thickness(1.2192), METRIC.thickness(1.2192)) == ("4 ft", "1.22 m")
    assert (FIELD.spacing(3.048), METRIC.diameter(0.216)) == ("10 ft", "216 mm")


@pytest.mark.parametrize(
    "name",
    [
        "16 in normal (A16inM)",
        "16 in normal (A0.4064M)",
        "18 ft 8 in lateral (A208inM32inN)",
        "2.25 m lateral (A2.0M0.5N)",
        "2.25 m inverted lateral (N0.5M2.0A)",
        "0.5 m normal (N6.0M0.5A)",
        "0.8 m induction (COILS_T0.4x1_R-0.4x1)",
        "6FF40 induction",
        "LL3 guard",
    ],
)
def test_a_tool_has_its_usual_name(name):
    formula = name.partition("(")[2].rstrip(")") or name.split()[0]
    assert tool_name(as_tool(formula)) == name


def test_a_book_of_normals_in_inches_has_no_lateral_and_no_metres():
    words = opening_words(NORMALS)
    for wanted in ("1.6 in mandrel", "16 in normal (A16inM)", "reading of the 8 in normal"):
        assert wanted in words
    for unwanted in ("lateral", "40.64", "0.4064", "305 mm", "metres"):
        assert unwanted not in words


def test_the_guide_names_only_the_families_that_are_printed():
    words = opening_words(NORMALS + 'album.families = "correction"')
    assert "(Cor)" in words
    assert not any(f"({prefix})" in words for prefix in ("Thk", "Dep", "App", "Tor"))


def test_a_mandrel_keeps_the_unit_that_it_is_written_in():
    assert drafted(NORMALS.replace("1.6in", "42mm"), "Cor-1").fixed["Tool"] == "42 mm mandrel"


def test_pages_left_out_keep_their_numbers(tmp_path):
    (path := tmp_path / "mine.toml").write_text(NORMALS)
    titles = list_charts(path)
    left_out = titles.keys() - printed(NORMALS)
    assert left_out == {*(f"Dep-{n}" for n in range(14, 27)), "Flu-2", "Flu-4", "Ani-2"}
    assert titles["Dep-14"] == "Departure curves for the lateral: no invasion"
    assert titles["Thk-4"] == "Bed thickness for A16inM: mid-bed reading, Rs/Rm = 1"
    assert chart(path, "Dep-14").axes
    assert printed(NORMALS + 'album.kinds = "lateral"') == titles.keys()


def test_the_correction_chart_has_the_usual_holes_between():
    curves = {line.name: line for line in drafted(NORMALS, "Cor-2").sheet.grids[0].lines}
    assert list(curves) == ["6 in", "7 in", "8 in", "9 in", "10 in", "12 in"]
    ra = apparent_resistivity("A16inM", hole=0.2032, rm=1, rt=100, mandrel=0.04064)
    assert ra * np.interp(ra, curves["8 in"].x, curves["8 in"].y) == pytest.approx(100, rel=2e-3)
    in_export = list(dict.fromkeys(row[1] for row in exported(NORMALS, "Cor-2").rows))
    assert in_export[:3] == ["6 in", "12 in", "7 in"]


def test_each_hole_has_its_thickness_charts_after_those_of_the_usual_one():
    text = NORMALS + ONE_THICKNESS_CHART
    for number, hole in (("Thk-2", 0.1524), ("Thk-6", 0.3048)):
        _, feet, ra = drafted(text, number).sheet.grids[0].lines[1]
        bed = {"rt": 50, "shoulder": 5, "thickness": 6 * 0.3048}
        exact = apparent_resistivity("A16inM", hole=hole, rm=1, mandrel=0.04064, **bed)
        assert np.interp(6, feet, ra) == pytest.approx(exact, rel=3e-3)
    assert "Thk-24" in printed(NORMALS)
    assert "Thk-13" not in printed(NORMALS + 'usual_hole = "6in"')
    assert "Thk-24" in printed(NORMALS + 'usual_hole = "6in"\nalbum.thickness.each_hole = true')


def test_a_page_is_in_feet_and_its_export_in_metres_unless_units_are_stated():
    text = NORMALS + ONE_THICKNESS_CHART
    (grid,) = drafted(text, "Thk-2").sheet.grids
    assert grid.x.title == "Bed thickness, ft"
    assert grid.lines[0].x[0] == pytest.approx(1.6 / 12)
    assert exported(text, "Thk-2").rows[0][2] == pytest.approx(0.04064)
    assert exported(text + '\nalbum.units = "field"', "Thk-2").rows[0][2] == pytest.approx(1.6 / 12)


def test_a_programs_figure_keeps_its_axes_in_metres():
    (axes,) = chart("es", "Thk-1").axes
    assert axes.get_xlim() == pytest.approx((0.07, 20))  # the album has 0.25 to 60 ft


def test_the_opening_pages_hold_sixteen_tools(tidy):
    sondes = [f"N{gap}inM{200 + gap}inA" for gap in range(20, 34)] + ["LL3", "6FF40"]
    settings = config.parse(f'sondes = {sondes}\nholes = "8in"\nalbum.families = "correction"')
    for index, sheet in enumerate(front_sheets(settings, catalogue(settings))):
        tidy(sheet, index)


def test_the_one_hole_of_the_thin_and_sp_charts_is_named():
    text = NORMALS + 'tables.thin = true\nalbum.families = ["correction", "sp"]\n'
    words = opening_words(text)
    assert "Spontaneous potential, for the 6 in hole" in words
    assert "correction, for the" not in words
    second = config.parse(text + 'usual_hole = "12in"')
    (note,) = _of_one_hole(second, catalogue(second))
    assert note.startswith("For the 12 in hole only: the SP charts, and the thin-bed tables")
    single = config.parse(text.replace(', "12in"', ""))
    assert not _of_one_hole(single, catalogue(single))


def test_a_book_without_app_charts_has_its_example_on_a_correction_chart():
    words = opening_words(NORMALS + 'album.families = "correction"')
    words = " ".join(words.split())
    reading, factor = map(float, re.search(r"reads (\S+) ohm.* factor (\S+)\. So", words).groups())
    bed = {"hole": 0.1524, "rm": 0.5, "mandrel": 0.04064, "rt": factor * reading}
    assert apparent_resistivity("A64inM", **bed) == pytest.approx(reading, rel=0.01)
