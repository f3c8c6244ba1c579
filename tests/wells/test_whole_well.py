from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.ndimage import gaussian_filter1d

from chartgen import Beds, ChartgenWarning, Flag, invert_log, read_beds, simulate
from chartgen.logs.read import read_log
from scripts.benchmarks.models import well_inside

SONDES = ["A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "N0.5M2.0A"]
MODEL = Beds(
    top=[0, 5, 9, 11], bottom=[5, 9, 11, 16], rt=[4, 50, 3, 20], ri=[None, 12, None, None],
    di=[None, 0.8, None, None], hole=0.2, rm=1,
)  # fmt: skip
DEPTH = np.arange(0, 16, 0.2)


def saved(folder, depth, logs, noise=0.02):
    rng = np.random.default_rng(7)
    noisy = [log * (1 + noise * rng.standard_normal(len(depth))) for log in logs.values()]
    header = ",".join(["depth", *logs])
    np.savetxt(folder / "log.csv", np.c_[depth, *noisy], delimiter=",", header=header, comments="")
    return folder / "log.csv"


def rt_errors(result, beds):
    return abs(result.fit.rt / beds.rt[np.searchsorted(beds.top[1:], result.depth, "right")] - 1)


@pytest.fixture
def reference(data, tmp_path):
    table = np.genfromtxt(data / "beds_logs.csv", delimiter=",", names=True, deletechars="")
    log = saved(tmp_path, table["depth"], {name: table[name] for name in table.dtype.names[1:]})
    return log, read_beds(data / "beds_model.csv")


def test_the_reference_beds_with_their_boundaries(reference, data, run):
    log, truth = reference
    done = run("invert", log, "--hole 0.2 --rm 0.8 --out r.las --beds", data / "beds_model.csv")
    assert done.status == 0, done.err
    found = np.genfromtxt("r_beds.csv", delimiter=",", names=True)
    thick = truth.bottom - truth.top >= 2
    assert_allclose(found["rt"][thick], truth.rt[thick], rtol=0.1)
    assert ((found["rt_low"] < truth.rt) & (truth.rt < found["rt_high"])).mean() >= 0.9
    assert (np.isnan(found["ri"]) == np.isnan(truth.ri)).all()
    las = lasio.read("r.las")
    again = simulate("r_beds.csv", "A16inM", las.index)["A16inM"]
    assert_allclose(las["A16INM_FIT"], again, rtol=0.01)


def test_the_reference_beds_are_found(reference):
    log, truth = reference
    depthwise = invert_log(log, hole=0.2, rm=0.8)
    assert "--beds auto" in depthwise.summary()
    auto = invert_log(log, hole=0.2, rm=0.8, beds="auto")
    error = np.median(rt_errors(auto, truth))
    assert error < min(0.05, np.median(rt_errors(depthwise, truth)) / 2)
    assert all(abs(auto.beds.top - top).min() < 0.1 for top in truth.top[1:])


def test_the_mud_and_a_depth_shift_are_fitted_with_the_beds(tmp_path):
    logs = simulate(MODEL, SONDES, DEPTH) | simulate(MODEL, SONDES[2], DEPTH + 0.6)
    log, plot = saved(tmp_path, DEPTH, logs), tmp_path / "log.png"
    result = invert_log(log, hole=0.2, rm=1.6, beds="auto", fit_rm=True, fit_shifts=True, plot=plot)
    assert result.rm_factor == pytest.approx(1 / 1.6, rel=0.03)
    assert_allclose(list(result.shifts.values()), [0, 0, 0.6, 0, 0], atol=0.05)
    assert np.median(rt_errors(result, MODEL)) < 0.03
    assert plot.stat().st_size > 10_000


def test_spikes_a_stuck_curve_and_a_gap_do_not_steer_an_upward_log(tmp_path):
    depth = DEPTH[::-1]
    logs = simulate(MODEL, SONDES, depth)
    logs[SONDES[1]][::9] *= 30
    logs[SONDES[3]][35:55] = 7.0
    for values in logs.values():
        values[68:71] = np.nan
    result = invert_log(saved(tmp_path, depth, logs), hole=0.2, rm=1, beds="auto")
    assert np.nanpercentile(rt_errors(result, MODEL), 90) < 0.05
    assert (result.fit.flags[::9] & Flag.POOR_FIT).all()
    assert np.isnan(result.fit.rt[68:71]).all()
    assert (result.fit.flags[68:71] == Flag.MISSING_READING).all()


@pytest.mark.parametrize(("known", "value"), [("ri", 12.0), ("di", 0.8)])
def test_a_known_value_is_kept(tmp_path, known, value):
    (tmp_path / "beds.csv").write_text("top,bottom\n0,5\n5,9\n9,11\n11,16\n16,500\n500,600")
    log = saved(tmp_path, DEPTH, simulate(MODEL, SONDES, DEPTH))
    result = invert_log(log, hole=0.2, rm=1, beds=tmp_path / "beds.csv", **{known: value})
    assert getattr(result.beds, known)[1] == pytest.approx(value, rel=1e-4)
    assert result.beds.rt[1] == pytest.approx(50, rel=0.1)


@pytest.mark.parametrize("depth", [DEPTH, DEPTH[:1]])
def test_one_sonde_assumes_no_invasion(tmp_path, depth):
    log = saved(tmp_path, depth, simulate(replace(MODEL, ri=None, di=None), SONDES[2], depth))
    fit = invert_log(log, hole=0.2, rm=1, beds="auto").fit
    assert (fit.flags & Flag.ASSUMED_NO_INVASION).all()
    assert fit.rt[0] == pytest.approx(4, rel=0.1)


def test_a_uniform_log_with_repeated_depths_is_one_bed(tmp_path):
    bed, depth = Beds(top=0, bottom=16, rt=20, ri=5, di=0.8, hole=0.2, rm=1), np.repeat(DEPTH, 2)
    log = saved(tmp_path, depth, simulate(bed, SONDES, depth))
    result = invert_log(log, hole=0.2, rm=1, beds="auto")
    assert result.fit.rt == pytest.approx(np.full(len(depth), 20), rel=0.01)
    assert np.ptp(result.fit.rt) == 0


def test_distant_beds_count_in_salt_mud(tmp_path):
    edges, depth = np.array([0, 5, 9, 17, 25, 28, 31, 38, 40]), np.arange(0, 40, 0.2)
    rt, ri = [54, 340, 17, 700, 8, 35, 770, 40], [None, 13, 4.5, None, 21, 7, 30, 4]
    di = [None, 1.4, 0.7, None, 1.3, 0.8, 1.0, 0.9]
    beds = Beds(top=edges[:-1], bottom=edges[1:], rt=rt, ri=ri, di=di, hole=0.2, rm=0.05)
    table = tmp_path / "beds.csv"
    np.savetxt(table, np.c_[beds.top, beds.bottom], delimiter=",", header="top,bottom", comments="")
    log = saved(tmp_path, depth, simulate(beds, SONDES, depth), noise=0.005)
    result = invert_log(log, hole=0.2, rm=0.05, beds=table)
    assert_allclose(result.beds.rt, rt, rtol=0.1)


def test_refusals(run, data):
    invert = ("invert", data / "awkward" / "clean.las", "--out r.las")
    assert run(*invert, "--fit-shifts").refuses("--beds")
    Path("feet.csv").write_text("top,bottom\n990,1000\n1000,1010")
    assert run(*invert, "--beds feet.csv").refuses("feet")
    Path("r_beds.csv").write_text("top,bottom\n300,310")
    assert run(*invert, "--beds r_beds.csv").refuses("r_beds.csv is an input")


def test_remo3d(remo3d):
    folder = remo3d.folder
    result = invert_log(
        folder / "logs.txt", with_logs=folder / "borehole.txt", beds=folder / "formation.txt"
    )
    assert_allclose(result.beds.rt, remo3d.beds.rt, rtol=0.05)


def test_a_real_well_follows_its_induction_log(shared):
    path = shared / "logs" / "real" / "bkz_115.las"
    depthwise, bedded = (
        invert_log(path, top=3325, bottom=3385, fit_rm=True, beds=beds) for beds in (None, "auto")
    )
    log = read_log(path)
    induction = -np.log(log.resampled(log.curve("CILA"), bedded.depth))
    before, after = (np.corrcoef(induction, np.log(r.fit.rt))[0, 1] for r in (depthwise, bedded))
    assert bedded.median_misfit < 0.06 and after > before
    assert bedded.fit.di.max() < 15 * 0.216


@pytest.fixture(scope="module")
def rough(data):
    """The reference well as the field delivers it, and each depth's true bed, away from edges."""
    truth = read_beds(data / "rough_model.csv")
    depth = read_log(data / "rough_logs.csv").depth
    bed, inside = well_inside(truth, depth)
    return SimpleNamespace(
        invert=partial(invert_log, data / "rough_logs.csv", hole=0.216, rm=0.65),
        rt=truth.rt[bed],
        anisotropy=truth.anisotropy[bed],
        inside=inside,
        sand=inside & np.isfinite(truth.ri[bed]),
        shale=inside & (truth.anisotropy[bed] > 1),
    )


def held(fit, rough):
    return ((fit.rt_low < rough.rt) & (rough.rt < fit.rt_high))[rough.inside].mean()


def test_a_rough_well_has_anisotropic_shales_and_invaded_sands(rough, tmp_path):
    result = rough.invert(tmp_path / "rt.las", beds="auto", fit_rm=True, fit_shifts=True)
    fit, error = result.fit, abs(result.fit.rt / rough.rt - 1)
    assert np.median(error[rough.sand]) < 0.08 and np.median(error[rough.shale]) < 0.05
    assert (abs(fit.ri / fit.rt - 1)[rough.shale] > 0.25).mean() < 0.1
    assert held(fit, rough) >= 0.9 and np.median(fit.rt_high / fit.rt_low) < 1.5
    out = lasio.read(tmp_path / "rt.las")
    assert np.median(abs(out["ANISO"] / rough.anisotropy - 1)[rough.shale]) < 0.1
    assert out.keys()[-2:] == ["U", "ANISO"] and "Gain of A0.4M0.1N" in result.summary()


def test_depth_by_depth_counts_its_own_error_among_thin_beds(rough):
    fit = rough.invert().fit
    assert held(fit, rough) >= 0.9 and np.median((fit.rt_high / fit.rt_low)[rough.inside]) < 3
    assert (abs(np.log(fit.rt / rough.rt))[rough.inside] < np.log(3)).all()


@pytest.mark.parametrize("beds", [None, "auto"])
def test_one_sondes_interval_allows_for_unseen_invasion(rough, data, beds):
    others = [curve.name for curve in read_log(data / "rough_logs.csv").curves[1:]]
    others.remove("A1.0M0.1N")
    assert held(rough.invert(beds=beds, curves=dict.fromkeys(others, "none")).fit, rough) >= 0.9


def test_a_gain_is_found_and_an_implausible_one_is_reported(tmp_path):
    logs = simulate(MODEL, SONDES, DEPTH)
    logs[SONDES[1]] *= 1.4
    log = saved(tmp_path, DEPTH, logs)
    with pytest.warns(ChartgenWarning, match=r"gain of .* for A1\.0M0\.1N .* formula"):
        gains = invert_log(log, hole=0.2, rm=1, beds="auto").gains
    assert gains[SONDES[1]] / gains[SONDES[3]] == pytest.approx(1.4, rel=0.1)
    held_still = invert_log(log, hole=0.2, rm=1, beds="auto", fit_gains=False, anisotropy=1)
    assert not held_still.gains and (held_still.anisotropy == 1).all()


def test_the_interval_holds_in_sands_that_few_sondes_hardly_see(data, tmp_path):
    cases = {
        "oil sands in salt mud": (["A16inM", "A64inM", "A208inM32inN"], 0.1, 30),
        "beyond an induction log": (["A16inM", "6FF40"], 0.5, 30),
        "short normals": (["A16inM", "A64inM"], 0.5, 1),
        "salt mud": (["A8inM", "A16inM", "A32inM", "A64inM"], 0.1, 1),
    }
    shares = {name: held_in_sands(data, tmp_path, *case) for name, case in cases.items()}
    assert np.mean(list(shares.values())) >= 0.9 and min(shares.values()) > 0.8, shares


def held_in_sands(data, tmp_path, sondes, rm, raised):
    beds = read_beds(data / "rough_model.csv")
    is_sand = np.isfinite(beds.ri)
    rt = np.where(is_sand, raised * beds.rt, beds.rt)
    beds = replace(beds, rt=rt, ri=raised**0.5 * beds.ri, hole=0.216, rm=rm)
    depth = np.arange(2, 80, 0.2)
    rng = np.random.default_rng(3)
    logs = simulate(beds, sondes, depth)
    for values in logs.values():
        wander = gaussian_filter1d(rng.standard_normal(len(depth)), 1.5)
        values *= np.exp(0.04 * rng.standard_normal() + 0.02 * wander / wander.std())

    fit = invert_log(saved(tmp_path, depth, logs, noise=0), hole=0.216, rm=rm, beds="auto").fit
    bed, inside = well_inside(beds, depth)
    return held(fit, SimpleNamespace(rt=rt[bed], inside=inside & is_sand[bed]))


def test_a_fit_is_the_same_on_any_number_of_threads(tmp_path, monkeypatch):
    log = saved(tmp_path, DEPTH, simulate(MODEL, SONDES[:3], DEPTH))

    def rt(threads):
        monkeypatch.setenv("CHARTGEN_THREADS", threads)
        return invert_log(log, hole=0.2, rm=1, beds="auto").fit.rt

    assert np.array_equal(rt("1"), rt("3"))
