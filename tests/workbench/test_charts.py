import csv
import io
import json

import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import ChartgenError, apparent_resistivity, solve
from chartgen.book.config import load, parse
from chartgen.workbench.charts.inputs import FAMILIES
from chartgen.workbench.charts.panel import first_family
from chartgen.workbench.charts.view import View

TWINS = {"A16inM": "6.97836", "A64inM": "11.64219", "A208inM32inN": "13.71529"}
CONTROLS = {"family": "normal", "sonde": "A16inM", "rt_rm": "12", "ri_rm": "7.3", "di_d0": "3.3"}
CONTROLS |= {"hole": "8in", "rm": "1", "anisotropy": "1", "readings": TWINS}
BED = {"hole": 0.2032, "rm": 1, "rt": 12, "ri": 7.3, "di": 3.3 * 0.2032}
THIN = {"thickness": "6", "depth_unit": "ft", "rs_rm": "2"}
LAYER = {"thickness": 6 * 0.3048, "shoulder": 2}


def view(book="es", **changes):
    return View(load(book).config if isinstance(book, str) else book, CONTROLS | changes)


def drawn(*book, **changes):
    return json.loads(json.dumps(view(*book, **changes).drawn(), allow_nan=False))


def on_own_curve(chart):
    return np.interp(np.log(chart["marks"]["x"][0]), np.log(chart["x"]), chart["own"][0])


@pytest.mark.parametrize("family", FAMILIES)
def test_a_chart_is_drawn_at_any_values_before_any_reading_is_typed(family):
    is_thin = family == "thin"
    chart = drawn(family=family, readings={}, **(THIN if is_thin else {}))
    exact = apparent_resistivity("A16inM", **BED, **(LAYER if is_thin else {}))
    assert chart["modelled"]["A16inM"] == chart["marks"]["modelled"][0] == pytest.approx(exact)
    if family in ("normal", "apparent", "thin"):
        assert on_own_curve(chart) == pytest.approx(exact, rel=0.003)


def test_a_moving_slider_gets_a_close_sketch_of_a_thin_bed():
    exact, sketch = (drawn(is_sliding=moves, **THIN) for moves in (False, True))
    assert sketch["is_sketch"] and not exact["is_sketch"]
    assert sketch["modelled"] == pytest.approx(exact["modelled"], rel=0.005)


def test_the_frame_holds_every_reading():
    readings = {"A0.4M0.1N": "0.03", "A8.0M1.0N": "9000"}
    for family in FAMILIES:
        chart = drawn("bkz", family=family, sonde="A0.4M0.1N", readings=readings, hole="40mm")
        (_, left, right), (_, low, high) = chart["axes"]
        marks = chart["marks"]
        assert all(low < y < high for y in marks["measured"] + marks["modelled"] if y)
        assert all(left < x < right for x in marks["x"] if x)


@pytest.mark.parametrize("book", ["slimhole", "penetration"])
def test_a_sonde_on_a_mandrel_opens_on_a_chart_that_describes_it(book):
    config = load(book).config
    hole = str(config.hole)
    chart = drawn(config, family=first_family(config), sonde="", readings={}, hole=hole)
    assert "mm mandrel" in chart["title"]
    assert on_own_curve(chart) == pytest.approx(chart["marks"]["modelled"][0], rel=0.003)


@pytest.mark.parametrize("tool", ["6FF40", "LL3"])
def test_a_tool_that_is_no_sonde_has_charts_of_its_own(tool):
    config = parse(f'sondes = ["{tool}"]\nholes = ["8in"]')
    own = {"sonde": tool, "readings": {tool: "9"}}
    chart = drawn(config, family=first_family(config), **own)
    assert on_own_curve(chart) == pytest.approx(apparent_resistivity(tool, **BED), rel=0.003)
    for family in FAMILIES:
        assert drawn(config, family=family, **own, **THIN)["misfit"] > 0


def test_fit_is_solve_and_its_map_is_lowest_at_the_solutions():
    found = view().fitted()
    solved = solve({name: float(text) for name, text in TWINS.items()}, hole=0.2032, rm=1)
    others = [one["rt"] for one in solved.alternatives]
    assert others and [one["rt"] for one in found["solutions"]] == [solved.rt, *others]
    misfit, rt = np.array(found["map"]["misfit"]), np.array(found["map"]["rt"])
    assert misfit[:, abs(rt - solved.rt).argmin()].min() < 0.01 and misfit[0, 0] > 0.5


@pytest.mark.parametrize("is_thin", [False, True])
def test_a_fit_keeps_the_anisotropy_and_a_choice_sets_what_it_says(is_thin):
    rock = {"hole": 0.2032, "rm": 2, "rt": 12, "anisotropy": 1.8, **(LAYER if is_thin else {})}
    readings = {name: str(apparent_resistivity(name, **rock)) for name in ("A16inM", "A64inM")}
    given = {"rm": "2", "anisotropy": "1.8", "readings": readings}
    given |= THIN | {"rs_rm": "1"} if is_thin else {}
    found = view(**given).fitted()
    best = found["solutions"][0]
    assert best["words"] == "Best: Rt 12 ohm·m, no invasion"
    assert drawn(**given, **best["controls"])["summary"] == f"{best['words'][6:]}, misfit 0.0%"
    assert found["map"]["misfit"][0][20] < 0.005 < 0.1 < found["map"]["misfit"][0][10]


@pytest.mark.parametrize(
    ("induction", "is_thin"), [(-400, False), (-20, False), (3, False), (-20, True)]
)
def test_an_induction_reading_has_the_misfit_of_solve(induction, is_thin):
    readings = {"A16inM": 30, "6FF40": induction}
    typed = {name: str(value) for name, value in readings.items()}
    given = {"readings": typed, **(THIN if is_thin else {})}
    best = view("ies", **given).fitted()["solutions"][0]
    solved = solve(readings, hole=0.2032, rm=1, **(LAYER if is_thin else {}))
    assert best["rt"] == pytest.approx(solved.rt)
    misfit = drawn("ies", **given, **best["controls"])["misfit"]
    assert misfit == pytest.approx(solved.misfit, rel=0.002)


def test_the_saved_files_hold_the_bed_its_readings_and_the_fit():
    shown = view(has_fit=True, of_well="The well has\nRt 11.")
    said = [shown.drawn()["summary"], *(one["words"] for one in shown.fitted()["solutions"])]
    page = PdfReader(io.BytesIO(shown.pdf())).pages[0].extract_text()
    text = shown.csv().decode("utf-8-sig")
    for words in (*said, "The well has Rt 11."):
        assert words in text and "".join(words.split()) in "".join(page.split())
    assert "13.72" in page

    rows = list(csv.reader(line for line in text.splitlines() if not line.startswith("#")))
    own = [float(y) for _, curve, _, y in rows if curve == "This bed"]
    assert own == pytest.approx(shown.drawn()["own"][0], rel=1e-6)
    assert {curve: x for panel, curve, x, _ in rows if panel == "2"} == TWINS
    assert b"Best" not in view().csv()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"thickness": "-2"}, "Thickness"),
        ({"mandrel": "10in"}, "smaller than the mandrel"),
        ({"readings": {"A16inM": "-3"}}, "reading of A16inM"),
        ({"readings": {}}, "at least one reading"),
        ({"rs_rm": "0"}, "Rs/Rm must be from"),
    ],
)
def test_a_refusal_names_the_field(change, message):
    with pytest.raises(ChartgenError, match=message):
        view(**change).fitted()
