"""The gamma index and the SP's shale line, where the user states neither."""

from types import SimpleNamespace

import numpy as np
import pytest

from chartgen import water_salinity, water_saturation
from chartgen.fluids.shale_lines import sp_deflection
from chartgen.inversion.well.indicators import Indicators
from chartgen.logs.read import read_log

DEPTH = np.arange(0.1, 200, 0.2)
ROCK = {"rt": "RT", "porosity": 0.3, "m": 1.75}


def test_a_hot_shale_does_not_make_the_others_look_like_sands():
    bed = (DEPTH // 10).astype(int)
    gamma = np.tile([30.0, 110, 70, 110], 5)[bed]
    gamma[bed == 7] = 400
    log = {"depth (m)": DEPTH, "RT (ohm.m)": 10 + 0 * DEPTH, "GR": gamma}
    clay = water_saturation(log, rw=0.5, rcl=4, **ROCK).clay
    assert clay[[25, 75, 125, 375]] == pytest.approx([0, 1, 0.5, 1])
    stated = water_saturation(log, rw=0.5, rcl=4, gr_clay=230, **ROCK).clay
    assert stated[[25, 75, 375]] == pytest.approx([0, 0.4, 1.85])


@pytest.mark.parametrize("direction", [1, -1])
def test_a_drifting_shale_line_is_followed_past_thick_brine_sands(direction):
    is_sand = DEPTH % 25 > 7
    sp = 20 + 0.1 * DEPTH - 70 * is_sand + np.random.default_rng(0).normal(0, 1, len(DEPTH))
    curves = {"depth (m)": DEPTH, "RT (ohm.m)": np.where(is_sand, 0.8, 3), "SP (mV)": sp}
    log = {name: values[::direction] for name, values in curves.items()}
    found = water_salinity(log, temperature="25C", **ROCK)
    assert (np.isfinite(found.rw) == is_sand[::direction]).all()


@pytest.mark.parametrize("stated", [{}, {"sp_shale": 20}])
def test_an_sp_that_runs_off_is_a_gap_and_hides_no_sand(stated):
    is_sand = DEPTH % 25 > 12
    sp = 20 - 70 * is_sand + np.random.default_rng(0).normal(0, 1, len(DEPTH))
    is_off = (DEPTH > 175) & (DEPTH < 186)

    def with_sp_there(value):
        log = {"depth (m)": DEPTH, "RT (ohm.m)": np.where(is_sand, 0.8, 3)}
        log["SP (mV)"] = np.where(is_off, value, sp)
        return water_salinity(log, temperature="25C", **ROCK, **stated)

    found = with_sp_there(-1900)
    assert (np.isfinite(found.rw) == is_sand)[~is_off].all()
    assert found.flags[is_off].all()
    assert (found.flags == with_sp_there(np.nan).flags).all()
    assert "SP is off scale from 175.1 to 185.9 m, and is left out" in found.account


@pytest.mark.parametrize("has_gamma", [False, True])
@pytest.mark.parametrize(("ssp", "rt_of_sand"), [(-70, 0.8), (25, 60)], ids=["brine", "fresh"])
def test_the_shale_line_is_the_one_that_the_fit_uses(has_gamma, ssp, rt_of_sand):
    is_sand = DEPTH % 25 > 12
    noise = np.random.default_rng(0).normal(size=(2, len(DEPTH)))
    sp = 20 + 0.05 * DEPTH + ssp * is_sand + noise[0]
    gamma = np.where(is_sand, 30, 110) + 4 * noise[1] if has_gamma else np.nan * DEPTH
    rt = np.where(is_sand, rt_of_sand, 5.0)
    log = read_log({"depth (m)": DEPTH, "SP (mV)": sp})
    rock = SimpleNamespace(gr_sand=None, gr_clay=None)
    values = SimpleNamespace(get={"rt": rt, "gr": gamma}.get, rock=rock, log=log, account=[])
    found = sp_deflection(values, log, None)
    of_the_fit = Indicators.of(DEPTH, 0.2, np.log(rt), sp, gamma, {}).deflection
    assert found == pytest.approx(of_the_fit, abs=1e-6)
    assert found == pytest.approx(ssp * is_sand + noise[0], abs=2)
