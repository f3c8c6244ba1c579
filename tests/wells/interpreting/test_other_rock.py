"""Rock outside the basin, and logs that cannot know Rt."""

from dataclasses import replace

import numpy as np
import pytest

from chartgen import Beds, Flag, interpret, simulate
from scripts.benchmarks.earths import second
from scripts.benchmarks.geology import SAND, SHALE, TIGHT, geological_well

NORMALS = ["A16inM", "A64inM"]
KINDS = {"shale": SHALE, "sand": SAND, "tight": TIGHT}
SETTINGS = {"salt": "carbonate", "brine": "basin"}
HARD = {
    "granite": 145,
    "salt_mud": 123,
    "salt_mud_invaded": 109.25,
    "clipped": 129,
    "wrapped": 129,
    "bridged": 129,
    "mud_change": 145,
}
"""With a depth in metres at which Rt is hardest to tell."""


def of_depths(result, name):
    return result._bed_results[name][np.searchsorted(result.beds.top[1:], result.depth, "right")]


def is_sound(result):
    sound = [s for s in result.stretches if s.verdict == "sound"]
    return np.any(
        [(s.top <= result.depth) & (result.depth <= s.bottom) for s in sound] or [0 * result.depth],
        axis=0,
    )


def fitted(well, sondes=NORMALS, **options):
    log = {"depth (m)": well.depth} | well.logs(sondes)
    return interpret(log, hole=well.hole, rm=well.stated_rm, **options)


@pytest.mark.parametrize("case", ["carbonate", "salt", "brine", "crystalline", "alluvium", "coal"])
def test_each_setting_is_found_its_rock_is_named_and_the_interval_holds(case):
    holds, is_named, settings = [], [], []
    for seed in range(2):
        well = second.CASES[case](60, seed)
        result, clear = fitted(well), well.clear_of_boundaries
        holds.extend(((result.fit.rt_low < well.rt) & (well.rt < result.fit.rt_high))[clear])
        is_named.extend(([KINDS[rock] for rock in of_depths(result, "rock")] == well.kind)[clear])
        settings.extend(of_depths(result, "setting"))
    assert np.mean(holds) >= 0.9 and np.mean(is_named) >= 0.85
    assert np.mean(np.array(settings) == SETTINGS.get(case, case)) > 0.6


def layered(rt, thickness, sondes=NORMALS, hole=0.2, rm=1.0, **invasion):
    """A log with 1% noise, and each depth's bed."""
    edges = np.append(0, np.cumsum(thickness))
    depth = np.arange(0.1, edges[-1], 0.2)
    beds = Beds(top=edges[:-1], bottom=edges[1:], rt=rt, hole=hole, rm=rm, **invasion)
    rng = np.random.default_rng(0)
    log = {
        n: ra * np.exp(0.01 * rng.standard_normal(len(ra)))
        for n, ra in simulate(beds, sondes, depth).items()
    }
    return log | {"depth (m)": depth}, np.searchsorted(edges[1:], depth)


def test_the_setting_changes_along_a_well_and_can_be_stated():
    log, bed = layered(
        [12, 70, 10, 90, 14, 9000, 900, 14000], [8] * 5 + [20, 2, 20], hole=0.15, rm=10
    )
    settings = of_depths(interpret(log, hole=0.15, rm=10), "setting")
    assert set(settings[bed < 4]) <= {"alluvium", "coal"} and set(settings[bed > 5]) == {
        "crystalline"
    }
    stated = interpret(log, hole=0.15, rm=10, setting="carbonate")
    assert set(of_depths(stated, "setting")) == {"carbonate"} and "as stated" in stated.summary()
    assert "rather than carbonate" in stated.summary()


@pytest.mark.parametrize(
    ("curve", "in_shale", "porous", "tight"),
    [
        ("RHOB (g/cm3)", 2.45, 2.42, 2.70),
        ("NPHI (v/v)", 0.33, 0.16, 0.01),
        ("DT (us/ft)", 95, 70, 49),
    ],
)
def test_a_porosity_log_tells_two_beds_that_read_alike(curve, in_shale, porous, tight):
    log, bed = layered([6, 45, 6, 45, 6, 300], [8] * 6, ["6FF40"])
    noise = np.random.default_rng(1).standard_normal(len(bed))
    log["GR"] = np.where(bed % 2, 20, 110) + 3 * noise
    log[curve] = np.array([in_shale, porous, in_shale, tight, in_shale, tight])[bed] * (
        1 + 0.004 * noise
    )
    result = interpret(log, hole=0.2, rm=1)
    rocks = of_depths(result, "rock")
    assert np.mean(rocks[bed == 1] == "sand") > 0.8 and np.mean(rocks[bed == 3] == "tight") > 0.8
    assert f"the curve {curve.split()[0]}" in result.summary()


def test_limestone_at_the_top_of_a_deep_log_is_no_plastic_casing():
    assert np.isfinite(fitted(second.CASES["carbonate"](80, 100)).fit.rt).all()


def test_an_sp_that_slopes_across_resistive_rock_is_no_sand():
    log, bed = layered([6, 70, 8, 70, 6], [10, 12, 8, 12, 10], ["6FF40"])
    noise = np.random.default_rng(1).standard_normal(len(bed))
    log["SP"] = np.interp(log["depth (m)"], [10, 22, 30, 42], [0, -70, -70, 0]) + noise / 2
    rocks = of_depths(interpret(log, hole=0.2, rm=1), "rock")
    for index, rock in enumerate(["shale", "tight", "sand", "tight", "shale"]):
        assert np.mean(rocks[bed == index] == rock) > 0.8


def test_a_large_sp_tells_a_deeply_invaded_brine_sand_from_an_oil_sand():
    nothing = np.nan
    invasion = {"ri": [nothing, 18, nothing], "di": [nothing, 2.0, nothing]}
    log, bed = layered([4, 0.8, 4], [12, 10, 12], ["A16inM", "A32inM"], rm=1.5, **invasion)
    noise = np.random.default_rng(1).standard_normal(len(bed))
    log |= {"SP": noise - 100 * (bed == 1), "GR": np.where(bed == 1, 25, 110) + 3 * noise}
    fit = interpret(log, hole=0.2, rm=1.5).fit
    middle = len(bed) // 2
    assert fit.rt[middle] < 2 and fit.rt_low[middle] < 0.8 < fit.rt_high[middle]


def test_a_floor_is_flagged_in_salt_mud_and_not_in_fresh():
    for rm, is_floor in ((0.04, True), (2.0, False)):
        log, bed = layered([4, 1500, 4], [12, 6 if is_floor else 20, 12], rm=rm)
        fit, middle = interpret(log, hole=0.2, rm=rm).fit, len(bed) // 2
        assert bool(fit.flags[middle] & Flag.FLOOR_ONLY) == is_floor
        assert fit.rt_low[middle] < 1500 < fit.rt_high[middle]
        assert not (fit.flags[:20] & Flag.FLOOR_ONLY).any()


@pytest.mark.parametrize(
    ("sondes", "assumed"),
    [
        (["6FF40"], "ri di"),
        (["A16inM"], "di"),
        (["A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "A8.0M1.0N"], ""),
    ],
)
def test_invasion_that_is_only_the_priors_is_marked(sondes, assumed):
    invasion = {"ri": [np.nan, 25, np.nan], "di": [np.nan, 1.0, np.nan]}
    log, bed = layered([4, 3, 4], [12, 14, 12], sondes, **invasion)
    noise = np.random.default_rng(1).standard_normal(len(bed))
    log |= {"SP": noise - 70 * (bed == 1), "GR": np.where(bed == 1, 25, 110) + 3 * noise}
    assert of_depths(interpret(log, hole=0.2, rm=1), "assumed")[len(bed) // 2] == assumed


@pytest.mark.parametrize("factor", [0.1, 6])
def test_a_change_of_mud_is_found_fitted_and_doubted(factor):
    well = geological_well(50, seed=1)
    change = well.beds.top[np.searchsorted(well.beds.top, 1028)]
    factors = np.where(well.beds.top >= change, factor, 1)
    well = well._replace(
        beds=replace(well.beds, rm=well.beds.rm * factors, ri=well.beds.ri * factors**0.8)
    )
    result = fitted(well, ["A8inM", *NORMALS])
    ((depth, found),) = result._mud_changes
    assert depth == pytest.approx(change, abs=3) and found == pytest.approx(factor, rel=0.4)
    assert np.mean((result.fit.rt_low < well.rt) & (well.rt < result.fit.rt_high)) >= 0.9
    assert not is_sound(result)[well.depth > change].any()
    assert is_sound(result)[:100].all(), result.reasons


@pytest.mark.parametrize("name", HARD)
def test_a_hard_log_holds_the_truth_wherever_it_is_sound(data, name):
    own = data / "hard" / f"{name}_beds.csv"
    beds = np.genfromtxt(
        own if own.exists() else own.with_name("spoilt_beds.csv"), delimiter=",", names=True
    )
    result = interpret(data / "hard" / f"{name}.las")
    rt = beds["rt"][np.searchsorted(beds["top"][1:], result.depth)]
    is_honest = (result.fit.rt_low < rt) & (rt < result.fit.rt_high) | ~is_sound(result)
    is_clear = abs(result.depth[:, None] - beds["top"][1:]).min(axis=1) > 0.6
    assert is_honest[abs(result.depth - HARD[name]).argmin()] and is_honest[is_clear].mean() > 0.98


def test_the_kansas_surveys_shale_and_limestone_and_its_junk(shared):
    result = interpret(shared / "logs" / "real" / "kansas_es_1965.las", top="2600ft")
    feet, rocks = result.depth / 0.3048, of_depths(result, "rock")
    assert np.mean(rocks[(feet > 2713) & (feet < 2772)] == "shale") > 0.9  # the Maquoketa
    assert np.mean(rocks[(feet > 2810) & (feet < 2892)] == "shale") < 0.1  # the Viola
    assert not is_sound(result)[feet > 3000].any() and is_sound(result)[feet < 2780].any()


def test_a_bed_with_no_readings_has_no_interval(data):
    result = interpret(data / "hard" / "bridged.las", top=112, bottom=145)
    found, bed = result._bed_results, np.searchsorted(result.beds.bottom, [114, 129])
    assert np.isnan(found["rt_low"][bed]).tolist() == [False, True]
    assert (found["flags"][bed] & Flag.LEFT_OUT > 0).tolist() == [False, True]
