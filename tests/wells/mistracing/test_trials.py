import json
from dataclasses import asdict
from functools import partial

import numpy as np
import pytest

from chartgen import interpret
from chartgen.logs.log import Curve, Log
from chartgen.logs.traced import PaperScale, scale_item
from chartgen.logs.write import write_log
from chartgen.support.units import METRIC
from chartgen.wells.mistracing import trials
from chartgen.wells.mistracing.slips import slips
from chartgen.wells.mistracing.stretch import likeliest
from scripts.benchmarks.geology import HOLE, geological_well

TOOLS = {"SN": "A16inM", "LN": "A64inM", "LAT": "A208inM32inN"}
WELL = geological_well(30, seed=4)
DEPTH = WELL.depth


@pytest.fixture(scope="module")
def right():
    logs = WELL.logs(list(TOOLS.values()))
    return {name: logs[tool] for name, tool in TOOLS.items()}


def scale(right, track=2, top=0.0, bottom=np.inf):
    return PaperScale(track, 0, right, False, top, bottom)


def interpreted(folder, logs, scales=(), rows=slice(None), out=None):
    curves = [Curve(name, "OHMM", values[rows], TOOLS[name]) for name, values in logs.items()]
    items = [scale_item(n, name, one, METRIC) for n, (name, one) in enumerate(scales, 1)]
    log = Log("traced", [Curve("DEPT", "M", DEPTH[rows]), *curves], [], items)
    write_log(log, folder / "traced.las")
    return interpret(folder / "traced.las", hole=HOLE, rm=WELL.stated_rm, out=out, plot="none")


def assert_passes_through(correction, right):
    for name, points in correction.points.items():
        depth, value = np.array(points).T
        assert len(depth) >= 3
        assert value == pytest.approx(np.interp(depth, DEPTH, right[name]), rel=0.002)


def test_right_logs_get_no_correction_and_cost_no_trial(right, tmp_path, monkeypatch):
    monkeypatch.setattr(trials, "rough_fit", None)
    assert interpreted(tmp_path, right).corrections == []


def test_exchanged_normals_are_told_in_a_log_that_runs_upward(right, tmp_path):
    inside = (DEPTH > 1017.95) & (DEPTH < 1024.05)
    short, long = np.where(inside, [right["LN"], right["SN"]], [right["SN"], right["LN"]])
    result = interpreted(tmp_path, right | {"SN": short, "LN": long}, rows=slice(None, None, -1))
    (found,) = result.corrections
    assert (found.kind, found.curves) == ("exchanged", ("SN", "LN"))
    assert (found.top, found.bottom) == pytest.approx((1018, 1024), abs=0.3)
    assert found.corrected_misfit < 0.03 < 0.1 < found.misfit
    assert_passes_through(found, right)
    assert "SN and LN fit far better from 1018 to 1024 m if they are exchanged" in result.summary()
    (there,) = [one for one in result.stretches if one.top < 1021 < one.bottom]
    assert there.verdict != "sound"
    assert json.loads(json.dumps(asdict(found)))["curves"] == ["SN", "LN"]


@pytest.mark.filterwarnings("ignore:using the well file")
def test_a_wrong_scale_is_named_among_those_of_the_paper(right, tmp_path, monkeypatch):
    inside = (DEPTH > 1009.95) & (DEPTH < 1014.05)
    scales = [("LN", scale(right, bottom=2000)) for right in (50, 200)]
    slipped = np.where(inside, right["LN"] / 4, right["LN"])
    run = partial(interpreted, tmp_path, right | {"LN": slipped}, scales, out=tmp_path / "results")
    (found,) = run().corrections
    assert found.reason.startswith(
        "LN fits far better from 1010 to 1014 m on its scale of 0 to 200 than on that of 0 to 50"
    )
    assert_passes_through(found, right)
    monkeypatch.setattr(trials, "rough_fit", None)
    assert run().corrections == [found]  # kept with the fit


def test_curves_on_unlike_scales_exchange_their_places():
    ra = np.array([[10.0, 5.0], [30.0, 5.0]])
    _, by_place, *_ = slips(np.array([1.0, 2.0]), ra, [[scale(20)], [scale(50)]])
    np.testing.assert_allclose(by_place.undone, [[2, 25], [2, np.nan]])


def test_a_scale_is_tried_only_where_it_is_drawn():
    scales = [[scale(20), scale(60, top=1.5), scale(70, track=3)]]
    first, second, *usual = slips(np.array([1.0, 2.0]), np.full((2, 1), 6.0), scales)
    np.testing.assert_allclose(np.hstack([first.undone, second.undone]), [[np.nan] * 2, [18, 2]])
    assert [one.undone[0, 0] for one in usual] == pytest.approx([60, 0.6, 30, 1.2])


@pytest.mark.parametrize("rows", [slice(0, 30), slice(40, 70), slice(80, 100), slice(0, 100)])
def test_a_stretch_ends_at_its_jumps_or_with_the_log(rows):
    residuals, change = np.zeros((100, 1)), np.full((100, 1), np.log(10))
    residuals[rows] = np.log(10)
    residuals[10] = residuals[55] = np.nan
    assert likeliest(residuals, change, 0.1, 0.3).rows == rows


def test_a_smooth_misfit_is_no_change_of_scale():
    residuals = np.sin(np.linspace(0, np.pi, 200))[:, None]
    assert likeliest(residuals, np.full((200, 1), np.log(10)), 0.1, 0.3).support < 0
