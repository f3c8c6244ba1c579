import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import ChartgenError, apparent_resistivity, solve

ES = ["A16inM", "A64inM", "A208inM32inN"]
LAYER = {"hole": 0.2, "rm": 2.0, "thickness": 1.2, "shoulder": 6.0}
"""The tests that share it and `ES` share one table."""
OPTIONS = "--hole 0.2m --rm 2 --thickness 1.2m --shoulder 6"


def readings(tools, **bed):
    return {tool: apparent_resistivity(tool, **(LAYER | bed)) for tool in tools}


def as_options(found):
    return " ".join(f"--reading {tool}={ra}" for tool, ra in found.items())


def every_rt(bed):
    return [bed.rt, *(other["rt"] for other in bed.alternatives)]


def text_of(path):
    return " ".join(PdfReader(path).pages[0].extract_text().split())


@pytest.mark.parametrize("rt", [40.0, 2.0], ids=["above the shoulder", "below it"])
def test_exact_readings_give_the_bed_back(rt):
    bed = solve(readings(ES, rt=rt, ri=16.0, di=0.7), error=0.01, **LAYER)
    assert pytest.approx(rt, rel=0.002) in every_rt(bed)
    assert bed.rt_low < rt < bed.rt_high and bed.misfit < 1e-4


def test_an_uninvaded_bed_is_found_so():
    bed = solve(readings(ES, rt=20.0), **LAYER)
    assert bed.rt == pytest.approx(20, rel=1e-3)
    assert (bed.ri, bed.di, bed.u) == (bed.rt, 0.2, 0)


def test_a_floor_is_called_a_floor(run, tmp_path):
    found = as_options(readings(ES, rt=700.0, ri=12.0, di=2.0))
    result = run("solve", found, OPTIONS, "--plot bed.pdf")
    assert "Flag: floor only" in result.out
    assert 50 < float(result.out.split("at least ")[1].split()[0]) < 700
    text = text_of(tmp_path / "bed.pdf")
    assert "this thin bed" in text and "at least" in text and "palette" not in text


def test_the_misfit_is_the_exact_solvers():
    found = readings(ES, rt=40.0, ri=16.0, di=0.7)
    found["A64inM"] *= 2
    bed = solve(found, di=0.7, **LAYER)
    modelled = readings(ES, rt=bed.rt, ri=bed.ri, di=bed.di)
    misses = np.log([modelled[tool] / found[tool] for tool in ES])
    assert bed.misfit == pytest.approx(np.sqrt(np.mean(misses**2)), rel=1e-6)
    assert "poor_fit" in bed.flags and bed.pairs == []


def test_a_normal_that_reverses_gives_twins():
    found = readings(["A64inM"], rt=1000.0)
    bed = solve(found, di=0.2, error=0.01, **LAYER)
    low, high = sorted(every_rt(bed))
    assert high == pytest.approx(1000, rel=0.01) and low < LAYER["shoulder"]
    assert readings(["A64inM"], rt=low) == pytest.approx(found, rel=1e-4)
    assert "ambiguous" in bed.flags


@pytest.mark.parametrize("tool", ["6FF40", "LL3", "A2.0M0.5N"])
def test_every_kind_of_tool_with_known_invasion_and_a_mandrel(tool):
    known = {"ri": 16.0, "di": 0.5, "mandrel": 0.08}
    bed = solve(readings([tool], rt=11.0, **known), **known, **LAYER)
    assert (bed.rt, bed.ri, bed.di) == pytest.approx((11, 16, 0.5), rel=1e-3)


def test_with_too_few_tools_the_interval_allows_for_invasion():
    bed = solve(readings(["A16inM"], rt=5.0, ri=14.0, di=0.8), error=0.01, **LAYER)
    assert "assumed_no_invasion" in bed.flags
    assert bed.rt_low < 5 < 8 < bed.rt < bed.rt_high


def test_readings_that_say_nothing_give_no_floor():
    bed = solve({"A64inM": 6.0}, di=0.2, **(LAYER | {"thickness": 0.001}), error=0.5)
    assert (bed.rt_low, bed.rt_high) == pytest.approx((0.02, 20_000))
    assert "floor_only" not in bed.flags and "table_edge" in bed.flags


@pytest.mark.filterwarnings("error")
def test_a_reading_below_zero_is_plotted_at_the_end_of_the_range(tmp_path):
    bed = solve({"6FF40": -500.0}, di=0.2, plot=tmp_path / "bed.pdf", **LAYER)
    assert {"poor_fit", "table_edge"} <= set(bed.flags)
    assert "6FF40 reads below zero" in text_of(tmp_path / "bed.pdf")


def test_tools_without_a_palette_have_a_plot_in_a_thick_bed(run, tmp_path):
    assert run("solve --reading 6FF40=12 --hole 8in --rm 1 --plot bed.pdf").status == 0
    assert "this thick bed" in text_of(tmp_path / "bed.pdf")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"method": "dewitte"}, "dewitte is for thick beds"),
        ({"shoulder": None}, "go together"),
        ({"thickness": -1.0}, "thickness"),
        ({"thickness": np.nan}, "thickness must be one number"),
        ({"thickness": [1.0, 2.0]}, "thickness must be one number"),
        ({"shoulder": 1e7}, "shoulder/rm"),
        ({"ri": 1e5}, "ri/rm"),
        ({"di": 0.1}, "di"),
    ],
)
def test_bad_input_is_refused(change, words):
    with pytest.raises(ChartgenError, match=words):
        solve({"A16inM": 10.0}, **(LAYER | change))
