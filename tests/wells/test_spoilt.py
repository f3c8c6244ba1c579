"""Clips, back-up scales and bridges are found, and clean logs are left alone."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.ndimage import gaussian_filter1d

from chartgen import Beds, Flag, invert_log, simulate
from chartgen.logs.read import read_log
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather

SONDES = ["A16inM", "A64inM", "A208inM32inN"]
EDGES = np.array([0, 9, 15, 22, 31, 38, 42, 50, 57, 66, 71, 80.0])
RT = np.array([4, 18, 5, 160, 3.5, 11, 6, 110, 4.5, 9, 3])
FACES = {"top": EDGES[:-1], "bottom": EDGES[1:]}


@cache
def exact(step, rm):
    depth = np.arange(1, 79, step)
    logs = simulate(Beds(**FACES, rt=RT, hole=0.2, rm=rm), SONDES, depth)
    return depth, np.column_stack([logs[sonde] for sonde in SONDES])


def logged(step=0.2, noise=0.015, rm=1.0, blur=0.01):
    depth, readings = exact(step, rm)
    wander = gaussian_filter1d(np.random.default_rng(1).normal(size=readings.shape), blur, axis=0)
    return depth, readings * np.exp(noise * wander / wander.std())


def as_log(depth, readings, **others):
    return {"depth (m)": depth} | dict(zip(SONDES, readings.round(4).T, strict=True)) | others


def surveyed(depth, readings, settings=None, **others):
    log = read_log(as_log(depth, readings, **others))
    return gather(log, Settings(hole=0.2, rm=1.0, **settings or {}))


def jittered(values, jitter):
    return values * np.exp(jitter * np.random.default_rng(2).normal(size=np.shape(values)))


def kinds(survey):
    return {(one.curve, one.kind) for one in survey.spoilt}


@pytest.mark.parametrize("rm", [0.04, 1.0])
@pytest.mark.parametrize("step", [0.1, 0.2, 0.5])
@pytest.mark.parametrize(("noise", "blur"), [(0, 1), (0.01, 0.01), (0.02, 1.5)])
def test_a_clean_log_is_left_alone(rm, step, noise, blur):
    depth, readings = logged(step, noise, rm, blur)
    survey = surveyed(depth, readings)
    assert not survey.spoilt and not survey.clipped.any()
    assert_array_equal(survey.readings, readings.round(4))


@pytest.mark.parametrize(
    ("level", "jitter", "curve", "step"),
    [
        (50, 0, 0, 0.2),
        (50, 0.006, 0, 0.1),
        (37, 0.003, 1, 0.2),
        (20, 0.01, 1, 0.2),
        (40, 0.005, 2, 0.1),
    ],
)
def test_a_clip_is_a_floor(level, jitter, curve, step):
    depth, readings = logged(step)
    true = readings[:, curve].copy()
    readings[:, curve] = np.where(true > level, jittered(level + 0 * true, jitter), true)
    survey = surveyed(depth, readings)
    assert kinds(survey) == {(SONDES[curve], "clipped")}
    assert survey.clipped[true > level, curve].mean() > 0.97
    assert not survey.clipped[true < 0.9 * level, curve].any()


@pytest.mark.parametrize("drift", ["smooth", "in steps"])
def test_a_clip_whose_level_drifts_is_a_floor(drift):
    depth, readings = logged(0.1)
    true, wander = readings[:, 1].copy(), 0.02 * np.sin(depth / 2)
    level = jittered(40 * np.exp(wander), 0.002)
    if drift == "in steps":
        level = 40 + 0.3 * np.round(wander / 0.008)
    readings[:, 1] = np.minimum(true, level)
    survey = surveyed(depth, readings)
    assert kinds(survey) == {(SONDES[1], "clipped")}
    assert survey.clipped[true > level, 1].mean() > 0.97
    assert not survey.clipped[true < 35, 1].any()


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("top", "back_up", "step"),
    [
        (50, lambda true: true / 10, 0.2),
        (20, lambda true: true / 10, 0.1),
        (62.5, lambda true: true / 5, 0.2),
        (25, lambda true: np.where(true > 125, true / 25, true / 5), 0.1),
        (100, lambda true: true % 100, 0.1),
    ],
)
def test_a_back_up_scale_is_restored(top, back_up, step, direction):
    depth, true = (values[::direction] for values in logged(step))
    survey = surveyed(depth, np.where(true > top, back_up(true), true))
    is_floor = survey.clipped == 1
    assert {kind for _, kind in kinds(survey)} == {"rescaled"}
    assert_allclose(survey.readings[~is_floor], true[~is_floor], rtol=0.01)
    assert (survey.readings[is_floor] < 1.01 * true[is_floor]).all()
    assert is_floor[true > top].mean() < 0.25


@pytest.mark.parametrize(
    ("line", "jitter", "digits", "ends", "noise"),
    [
        (np.linspace, 0, 4, (19, 35), 0.015),
        (np.geomspace, 0, 4, (26, 34), 0.015),
        (np.linspace, 0, 2, (47, 60), 0.015),
        (np.geomspace, 0.003, 4, (5, 45), 0.015),
        (np.linspace, 0, 4, (12, 26), 0),
    ],
)
def test_a_bridge_is_left_out(line, jitter, digits, ends, noise):
    depth, readings = logged(noise=noise)
    gap = (depth > ends[0]) & (depth < ends[1])
    readings[gap, 1] = jittered(line(*readings[gap, 1][[0, -1]], gap.sum()), jitter)
    survey = surveyed(depth, readings.round(digits))
    (found,) = survey.spoilt
    assert found[:2] == (SONDES[1], "bridged")
    assert (found.top, found.bottom) == pytest.approx(ends, abs=1)
    assert survey.disbelieved[gap, 1].mean() > 0.95
    assert survey.left_out[SONDES[1]].startswith("a straight line from")
    assert_array_equal(np.isfinite(survey.rejected), survey.disbelieved)


@pytest.mark.parametrize("is_all_lost", [False, True])
def test_a_straight_sp_is_left_out_only_with_other_curves(is_all_lost):
    depth, readings = logged()
    sp = np.random.default_rng(3).normal(size=len(depth)) - 30 * (np.sin(depth / 3) > 0)
    gap = (depth > 19) & (depth < 35)
    for values in (sp, *readings.T[: 3 if is_all_lost else 1]):
        values[gap] = np.linspace(*values[gap][[0, -1]], gap.sum())
    survey = surveyed(depth, readings, SP=sp)
    assert np.isnan(survey.indicators["sp"].numbers()[gap]).mean() == pytest.approx(
        float(is_all_lost), abs=0.05
    )


@pytest.mark.parametrize(("unit", "millivolts"), [("mV", 1), ("V", 1000)])
@pytest.mark.parametrize("direction", [1, -1])
def test_an_sp_that_runs_off_is_left_out_but_a_brine_sand_is_not(unit, millivolts, direction):
    depth, readings = (values[::direction] for values in logged())
    sp = np.random.default_rng(3).normal(size=len(depth)) - 240 * (abs(depth - 26) < 4)
    sp += 500 + np.interp(depth, [72, 74], [0, 2300])
    survey = surveyed(depth, readings, **{f"SP ({unit})": sp / millivolts})
    (found,) = survey.spoilt
    assert found[:4] == ("SP", "off scale", pytest.approx(72.2), pytest.approx(depth.max()))
    assert_array_equal(np.isnan(survey.indicators["sp"].numbers()), depth > 72.1)


def test_only_the_reported_stretches_are_listed_and_flagged():
    depth, readings = logged()
    for top in (19, 47):
        gap = (depth > top) & (depth < top + 14)
        readings[gap, 1] = np.linspace(*readings[gap, 1][[0, -1]], gap.sum())
    assert [one.top > 40 for one in surveyed(depth, readings, {"top": 40}).spoilt] == [True]
    flags = invert_log(as_log(depth, readings), hole=0.2, rm=1).fit.flags[gap][1:-1]
    assert (flags & Flag.LEFT_OUT).all() and not (flags & Flag.MISSING_READING).any()


def test_a_reading_that_is_left_out_is_missing_only_where_no_rt_is_left():
    depth, readings = logged(step=0.4)
    depth, readings = depth[depth < 45], readings[depth < 45]
    gap = (depth > 19) & (depth < 35)
    for values in readings.T:
        values[gap] = np.linspace(*values[gap][[0, -1]], gap.sum())
    fit = invert_log(as_log(depth, readings), hole=0.2, rm=1).fit
    assert np.isnan(fit.rt[gap][2:-2]).all() and (fit.flags[gap][2:-2] & Flag.LEFT_OUT).all()
    assert_array_equal(fit.flags & Flag.MISSING_READING > 0, np.isnan(fit.rt))


def real(path):
    return gather(read_log(path), Settings(hole=0.2, rm=1.0))


@pytest.mark.parametrize(
    ("name", "kind"), [("clipped", "clipped"), ("wrapped", "rescaled"), ("bridged", "bridged")]
)
def test_the_hard_logs(shared, name, kind):
    survey = real(shared / "logs" / "hard" / f"{name}.las")
    at_130 = [one[:2] for one in survey.spoilt if one.top < 130 < one.bottom]
    assert sorted(at_130) == sorted((curve, kind) for curve in survey.names)


@pytest.mark.parametrize(
    ("well", "clipped"),
    [("11178", ["PZ"]), ("11272", ["PZ"]), ("11148", ["BK", "PZ"]), ("948", [])],
)
def test_the_clips_of_the_second_field(shared, well, clipped):
    survey = real(shared / "field" / "second" / f"{well}.las")
    assert sorted(kinds(survey)) == [(name, "clipped") for name in clipped]


def test_the_kansas_survey(shared):
    survey = real(shared / "logs" / "real" / "kansas_es_1965.las")
    feet = survey.log.depth / 0.3048
    assert np.isnan(survey.readings[feet > 3005]).all()
    normals = [survey.names.index(name) for name in ("SN", "LN")]
    assert survey.clipped[(feet > 2810) & (feet < 2890)][:, normals].all()
    assert not survey.disbelieved[(feet > 2900) & (feet < 2925)].any()
