"""The statistical model, on a well whose truth is known."""

from pathlib import Path

import numpy as np
import pytest

from chartgen import (
    Beds,
    ChartgenError,
    Flag,
    interpret,
    invert_log,
    simulate,
    water_salinity,
    water_saturation,
)
from chartgen.logs.read import read_log
from scripts.benchmarks.geology import HOLE, SAND, SHALE, geological_well

SYNTHETIC = Path(__file__).parents[3] / "examples" / "synthetic.las"
SN, LN, LAT = "A16inM", "A64inM", "A208inM32inN"
CHANCE = 0.015
"""Two fits of one well differ by this much in ln Rt, for no cause but where they stop."""


def test_sands_are_invaded_and_shales_are_anisotropic(well):
    result, truth = well.best, well.truth
    assert result.verdict == "sound" and not result.left_out and not result.assumed
    assert well.error(result) < 0.1 and well.held(result) >= 0.9
    shale = truth.kind == SHALE
    assert result.p_sand[truth.in_sand].mean() > 0.85 and result.p_sand[shale].mean() < 0.1
    assert (result.fit.ri == result.fit.rt)[shale].mean() > 0.9
    assert np.median(result.anisotropy[shale]) > 1.2 > np.median(result.anisotropy[truth.in_sand])


def test_an_oil_sand_does_not_read_as_the_water_sand_below_it():
    """One lateral cannot tell Rt from Ri, so the prior decides which of them changes."""
    edges, depth = np.array([0, 15, 23, 33, 50]), np.arange(2, 48, 0.2)
    beds = Beds(
        top=edges[:-1],
        bottom=edges[1:],
        rt=[4, 40, 4, 4],
        ri=[np.nan, 25, 12, np.nan],
        di=[np.nan, 0.7, 0.7, np.nan],
        anisotropy=[1.7, 1, 1, 1.7],
        hole=0.216,
        rm=1,
    )
    is_sand = (depth > 15) & (depth < 33)
    noise = np.random.default_rng(0).standard_normal(len(depth))
    logs = simulate(beds, "A2.0M0.5N", depth) | {"SP": noise - 50 * is_sand, "depth (m)": depth}
    rt = interpret(logs, hole=0.216, rm=1).fit.rt
    assert np.interp([19, 28], depth, rt) == pytest.approx([40, 4], rel=0.4)


def test_shallow_sondes_with_no_sp_or_gamma_ray_say_what_they_may_miss(well):
    shallow = well.fit(without=["SP", "GR", LAT], rows=well.middle)
    assert "can pass for other rock" in " ".join(shallow.reasons)
    assert "can pass for other rock" not in " ".join(well.best.reasons)


@pytest.mark.parametrize("sondes", [[LN], [SN, LN, LAT]])
def test_the_interval_holds_in_sands_even_where_they_are_not_resolved(sondes):
    holds = []
    for seed in range(4):
        well = geological_well(60, seed)
        curves = {"depth (m)": well.depth} | well.logs(sondes)
        fit = interpret(curves, hole=HOLE, rm=well.stated_rm).fit
        holds.extend(((fit.rt_low < well.rt) & (well.rt < fit.rt_high))[well.in_sand])
    assert np.mean(holds) >= 0.9


@pytest.mark.parametrize(
    "fault", ["drifting", "flat", "reversed", "dead", "junk", "runs off", "jumps", "not in mV"]
)
def test_a_faulty_sp_does_no_harm(well, fault):
    sp, depth = well.logs["SP"], well.truth.depth
    noise = np.random.default_rng(1).standard_normal(len(sp))
    faulty = {
        "drifting": sp + 1.5 * (depth - depth[0]),
        "flat": 10 + noise,
        "reversed": -sp,
        "dead": np.where(depth > depth.mean(), 0, sp),
        "junk": np.cumsum(noise),
        "runs off": np.where(depth > depth[-1] - 5, 2400, sp),
        "jumps": sp + 2400 * (depth > depth[-1] - 25),
        "not in mV": 1000 * sp,
    }
    assert well.error(well.fit(SP=faulty[fault])) < well.error_without("SP") + CHANCE


@pytest.mark.parametrize("fault", ["radioactive sands", "hot shale", "off depth"])
def test_a_misleading_gamma_ray_does_no_harm(well, fault):
    gamma, truth = well.logs["GR"], well.truth
    is_upper = truth.depth < truth.depth.mean()
    faulty = {
        "radioactive sands": gamma + 90 * ((truth.kind == SAND) & is_upper),
        "hot shale": gamma + 200 * ((truth.kind == SHALE) & (truth.depth < truth.depth[150])),
        "off depth": np.roll(gamma, 15),
    }
    assert well.error(well.fit(GR=faulty[fault])) < well.error_without("GR") + CHANCE


def test_an_unknown_mud_and_hole_are_carried_into_the_interval(well):
    result = well.fit(options={"hole": None, "rm": None})
    assert (result.fit.flags & Flag.ASSUMED_BOREHOLE).all()
    assert well.held(result) >= 0.9 and well.error(result) < 0.15
    assert [text.split()[1] for text in result.assumed] == ["hole", "mud", "the"]
    assert "would narrow Rt most" in result.assumed[-1]
    assert result.summary().startswith("Verdict: ") and result.assumed[0] in result.summary()
    assert not (well.best.fit.flags & Flag.ASSUMED_BOREHOLE).any()


def test_invert_names_all_that_is_missing(well):
    with pytest.raises(ChartgenError, match=r"`hole`.*`rm`"):
        invert_log({"depth (m)": well.truth.depth, SN: well.logs[SN]})


def test_a_clipped_curve_is_a_bound(well):
    end = np.percentile(well.logs[LN], 80)
    result = well.fit(**{LN: np.minimum(well.logs[LN], end)})
    beyond = well.logs[LN] > 1.2 * end
    assert "clipped" in result.left_out[LN]
    assert np.median(result.fit.modelled[beyond, 1] / well.logs[LN][beyond]) > 0.9
    assert well.error(result) < well.error_without(LN) + CHANCE


@pytest.mark.parametrize("fault", ["junk", "off scale", "a stretch", "stuck"])
def test_a_curve_that_contradicts_the_others_is_left_out(well, fault):
    good, depth = well.logs[LN], well.truth.depth
    stretch = abs(depth - depth.mean()) < 8
    faulty = {
        "junk": good[::-1],
        "off scale": 5 * good,
        "a stretch": np.where(stretch, 3 * good, good),
        "stuck": np.where(stretch, good[stretch][0], good),
    }
    result = well.fit(**{LN: faulty[fault]})
    assert list(result.left_out) == [LN]
    assert well.error(result) < well.error_without(LN) + 2 * CHANCE


@pytest.mark.parametrize("fault", ["junk", "off scale", "a stretch"])
def test_of_two_curves_at_odds_neither_is_blamed(well, fault):
    good, depth = well.logs[LN], well.truth.depth
    stretch = abs(depth - depth.mean()) < 8
    faulty = {"junk": good[::-1], "off scale": 5 * good, "a stretch": good * (1 + 2 * stretch)}
    rows = slice(None) if fault == "a stretch" else well.middle  # most of the log is to be good
    result = well.fit(without=[LAT], rows=rows, **{LN: faulty[fault]})
    assert result.verdict != "sound" and "cannot be told" in " ".join(result.reasons)

    water = water_salinity(result, porosity=0.25, m=2, temperature=30)
    saturation = water_saturation(result, rw=0.1, porosity=0.25)
    assert water.verdict == saturation.verdict == result.verdict
    assert water.account[0] == saturation.account[0] == f"Verdict: {result.verdict}"


@pytest.mark.parametrize("beds", [None, "auto"])
def test_a_window_only_chooses_what_is_reported(beds):
    part = invert_log(SYNTHETIC, top=1014, bottom=1019.8, beds=beds)
    whole = invert_log(SYNTHETIC, beds=beds)
    rows = np.isin(whole.depth, part.depth)
    assert part.depth[[0, -1]] == pytest.approx([1014, 1019.8])
    assert part.fit.rt == pytest.approx(whole.fit.rt[rows], rel=0.03)


@pytest.mark.parametrize("how", ["cut", "excluded"])
@pytest.mark.parametrize("command", [invert_log, interpret])
def test_the_interval_allows_for_the_rock_beyond_a_logs_end(command, how):
    log = read_log(SYNTHETIC)
    inside = (log.depth > 1013.99) & (log.depth < 1019.81)
    if how == "cut":
        fit = command(log.rows(inside)).fit
    else:
        fit = command(log, exclude=[":1013.9", "1019.9:"]).fit
    solved = np.isfinite(fit.rt)
    assert solved.sum() == inside.sum()
    assert np.mean(((fit.rt_low < 21) & (fit.rt_high > 21))[solved]) > 0.9
    assert 10 < np.nanmedian(fit.rt) < 42


def test_no_advice_repeats_an_option_and_no_warning_comes_twice(run, well, tmp_path):
    log = well.truth.save(tmp_path / "log.csv", well.logs | {LN: well.logs[LN][::-1]})
    heading, *rows = Path(log).read_text().splitlines()
    Path(log).write_text("\n".join([heading, *np.array(rows)[well.middle]]))
    done = run("invert", log, "--out r.las --hole 0.4 --rm 9 --beds auto --fit-rm --fit-shifts")
    said = done.out + done.err
    assert done.status == 0 and "Warning" in done.err
    assert not [word for word in ("--fit-rm", "--fit-shifts", "(--hole", "(--rm") if word in said]
    assert len(set(said.splitlines())) == len(said.splitlines())


@pytest.mark.parametrize("name", ["alberta_normal_induction", "kansas_induction_a"])
def test_a_real_well_without_its_mud_and_hole_keeps_its_rt_in_the_interval(shared, name):
    log = read_log(shared / "logs" / "real" / f"{name}.las")
    window = {"top": np.median(log.depth) - 20, "bottom": np.median(log.depth) + 20}
    full = interpret(log, **window)
    curves = [curve for curve in log.curves if not curve.name.startswith("CAL")]
    bare = interpret(type(log)(log.source, curves), **window)
    assert not full.assumed and len(bare.assumed) == 3
    assert np.mean((bare.fit.rt_low < full.fit.rt) & (full.fit.rt < bare.fit.rt_high)) > 0.9
