"""Cased and dry hole gives no Rt, and no open hole is lost."""

import numpy as np
import pytest

from chartgen import Beds, ChartgenError, Flag, invert_log, simulate
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather, whole_log

ES = ["A16inM", "A64inM", "A208inM32inN"]
DEPTH = np.arange(0, 90, 0.25)
SHOE = 30.0
INSIDE = DEPTH < SHOE


def surveyed(path, settings):
    return gather(whole_log(path, settings), settings)


def open_hole(rt=(12, 12), edge=45):
    beds = Beds(top=[0, edge], bottom=[edge, 90], rt=rt, hole=0.2, rm=1.2)
    return np.column_stack(list(simulate(beds, ES, DEPTH).values()))


@pytest.fixture
def saved(tmp_path):
    def save(readings, exact=False):
        noise = np.exp(0.01 * np.random.default_rng(1).standard_normal(readings.shape))
        table = np.column_stack([DEPTH, np.where(exact, readings, readings * noise)])
        path = tmp_path / "log.csv"
        np.savetxt(path, table, "%.6g", ",", header=",".join(["depth", *ES]), comments="")
        return path

    return save


def closed(path, **options):
    return surveyed(path, Settings(hole=0.2, rm=1.2, **options)).is_closed


@pytest.mark.parametrize("beds", [None, "auto"])
@pytest.mark.parametrize("name", ["steel_stated", "steel_unstated"])
def test_steel_gives_no_rt_and_steers_nothing(data, name, beds):
    result = invert_log(data / "cased" / f"{name}.las", beds=beds, fit_rm=bool(beds))
    feet, fit = result.depth / 0.3048, result.fit
    assert (fit.flags[feet < 100] == Flag.NOT_OPEN_HOLE).all()
    assert np.isnan([fit.rt, fit.ri, fit.di, fit.rt_low, fit.rt_high])[:, feet < 100].all()
    assert fit.rt[feet > 101.5] == pytest.approx(12, rel=0.02)
    lateral_is_out = ~np.isnan(result._survey.readings[:, 2])
    assert feet[lateral_is_out].min() == pytest.approx(119, abs=0.5)


TO_SHOE = (SHOE - DEPTH[INSIDE])[:, None]
CLOSED = {
    "steel": [0.06, 0.24, 0.02],
    "zeros": 0.0,
    "limit": 2000.0,
    "own limits": [477.3, 731.9, 392.2],
    "plastic": TO_SHOE * [190, 760, 0] + [14, 14, 15000],
    "plastic off the scale": np.minimum(TO_SHOE * [190, 760, 900] + 14, 3000),
    "plastic with a step": 800 + TO_SHOE * [100, 120, 150],
}


@pytest.mark.parametrize("kind", CLOSED)
def test_the_readings_show_closed_hole(saved, kind):
    readings = open_hole()
    readings[INSIDE] = CLOSED[kind]
    is_clipped = np.isin(readings, [2000, 3000, 477.3, 731.9, 392.2])
    found = closed(saved(readings, exact=is_clipped))
    assert found[INSIDE].all() and not found[DEPTH > SHOE + 0.5].any()


def test_steel_below_the_water_is_found_too(saved):
    readings = open_hole()
    readings[INSIDE] = CLOSED["steel"]
    readings[DEPTH < 10] = 0
    assert closed(saved(readings))[INSIDE].all()


@pytest.mark.parametrize(
    ("rt", "edge"),
    [((8000, 8000), 45), ((20000, 3000), 45), ((2000, 5), 3), ((500, 10), 30), ((0.25, 20), 30)],
)
def test_open_hole_is_no_false_alarm(saved, rt, edge):
    for exact in (False, True):
        assert not closed(saved(open_hole(rt, edge), exact)).any()


def test_the_field_has_no_false_alarm(shared):
    real = shared / "logs" / "real"
    for path in [*(shared / "field" / "wells").iterdir(), real / "bkz_115.las"]:
        survey = surveyed(path, Settings(hole=0.216))
        assert not survey.is_closed.any(), path
        assert any(line.startswith("Mud") and "curve R" in line for line in survey.account), path
    assert not surveyed(real / "grimsel_normals.las", Settings(hole=0.1, rm=100)).is_closed.any()


@pytest.mark.parametrize("line", ["CBL.FT 150 :", 'CTD1.FT 7" @150 :', "X.M 45.72 : Casing shoe"])
def test_a_stated_shoe_is_believed(data, tmp_path, line):
    text = (data / "cased" / "steel_unstated.las").read_text()
    (tmp_path / "log.las").write_text(text.replace("~ASCII", f"{line}\n~ASCII"))
    assert surveyed(tmp_path / "log.las", Settings()).is_closed.sum() == 151


def test_the_user_has_the_last_word(data, run):
    path = data / "cased" / "steel_stated.las"
    assert not surveyed(path, Settings(casing="none")).is_closed.any()
    assert surveyed(path, Settings(casing="50ft")).is_closed.sum() == 51
    assert run("invert --out o.las --bottom 90ft", path).refuses("no open hole", "--casing none")


def test_a_well_that_is_all_in_plastic_is_refused(shared, run):
    path = shared / "logs" / "real" / "usgs_in_plastic_casing.las"
    assert run("invert --out o.las", path).refuses("casing_bottom", "--casing none")
    assert run("invert --out o.las --casing none", path).status == 0


def test_an_interval_is_excluded_from_one_curve_or_all(saved):
    readings = open_hole()
    readings[(DEPTH >= 10) & (DEPTH <= 20), 1] = 500
    exclude = ["A64inM=10:20", "60:70"]
    fit = invert_log(saved(readings), hole=0.2, rm=1.2, exclude=exclude).fit
    is_gap = (DEPTH >= 60) & (DEPTH <= 70)
    assert np.isnan(fit.rt[is_gap]).all() and fit.rt[~is_gap] == pytest.approx(12, rel=0.04)
    with pytest.raises(ChartgenError, match="300:320"):
        closed(saved(readings), exclude="10")
