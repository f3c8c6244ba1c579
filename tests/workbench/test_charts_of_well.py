"""A well's bed on the charts."""

import shutil

import numpy as np
import pytest

from chartgen import Beds, simulate
from chartgen.workbench.bench import Bench
from chartgen.workbench.charts.of_well import on_charts
from chartgen.workbench.charts.panel import first_family
from chartgen.workbench.charts.routes import config_of
from chartgen.workbench.charts.view import View
from tests.workbench.conftest import EXAMPLE


def opened(path):
    bench = Bench()
    bench.open(str(path))
    bench.well.session.refit(lambda *_: None)
    return bench.well


def view(well, at, **changes):
    config, bed = config_of(well), on_charts(well.state, at)
    asked = bed["controls"] | {"family": first_family(config), "readings": bed["readings"]}
    return View(config, asked | changes)


@pytest.fixture(scope="module")
def well(tmp_path_factory):
    return opened(shutil.copy(EXAMPLE, tmp_path_factory.mktemp("charts")))


def test_each_bed_explains_the_readings_that_it_brings(well):
    beds = well.state.result.beds
    for top, bottom, rt in zip(beds.top, beds.bottom, beds.rt, strict=True):
        shown = view(well, (top + bottom) / 2)
        assert shown.inputs.bed[0] == pytest.approx(rt, rel=0.002)
        assert shown.inputs.around.layer.thickness == pytest.approx(bottom - top, rel=0.002)
        assert shown.drawn()["misfit"] < 0.04


def test_the_fit_agrees_with_the_well_and_unlike_shoulders_are_told(well):
    assert view(well, 1028).fitted()["solutions"][0]["rt"] == pytest.approx(1.31, rel=0.05)
    bed = on_charts(well.state, 1028)
    told = bed["controls"]["well"]
    assert "like shoulders" in told["if_corrected"] and "lateral" in told["if_logged"]
    assert [name for name, ra in bed["readings"].items() if ra != told["logged"][name]] == [
        "A208inM32inN"
    ]


def test_a_log_with_only_an_induction_curve(tmp_path):
    depth = np.arange(0, 30, 0.25)
    beds = Beds(top=[0, 12, 17], bottom=[12, 17, 30], rt=[2, 10, 2], hole=0.2, rm=1.0)
    ild = simulate(beds, "6FF40", depth)["6FF40"]
    rows = "".join(f"{at} {ra:.4f}\n" for at, ra in zip(depth, ild, strict=True))
    header = "~V\nVERS. 2.0:\nWRAP. NO:\n~C\nDEPT.M:\nILD.OHMM:\n~P\nBS.MM 200:\nRM.OHMM 1:\n~A\n"
    (tmp_path / "ild.las").write_text(header + rows)
    shown = view(opened(tmp_path / "ild.las"), 14.5)
    assert "6FF40" in shown.drawn()["title"]
    assert shown.fitted()["solutions"][0]["rt"] == pytest.approx(10, rel=0.1)
