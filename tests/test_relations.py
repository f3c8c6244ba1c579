"""Each relation against its paper's example, or a limit that can be worked by hand."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from chartgen import relations as r
from chartgen.support.units import celsius


@pytest.mark.parametrize(
    ("waters", "rocks", "rw", "r0"),
    [([12.3, 156300], [549, 4025], 342.7, 3281), ([11.9, 1024], [367.7, 2876], 106.6, 1702)],
    ids=["Saugus", "Modelo"],
)
def test_two_waters_predict_a_third(waters, rocks, rw, r0):
    factor, solids_n = r.core_calibration(waters, rocks, 30)
    assert r.rock_resistivity(factor, rw, 1, solids_n, 30) == approx(r0, abs=0.5)


def test_many_waters_give_back_their_rock_and_a_clean_rock_has_no_solids():
    waters = np.array([0.05, 0.4, 3, 20])
    assert_allclose(r.core_calibration(waters, r.rock_resistivity(15, waters, 1, 4)), [15, 4])
    assert r.core_calibration(waters, 15 * waters) == (approx(15), np.inf)


def test_berea():
    rf = np.array([100, 50, 10])
    factor, solids_n = r.core_calibration([13.6, 1009], [190, 8500], rf)
    sw = r.dewitte_saturation(82800, factor, 1009, solids_n, rf)
    assert_allclose(sw, [0.2300, 0.2158, 0.2015], atol=5e-5)


def test_table_vii_a():
    found = r.rock_resistivity(16.98, [29.70, 66.98], [0.434, 0.444], 1554, 33)
    assert_allclose(found, [2690, 5510], rtol=3e-4)


def test_archie_is_the_clean_limit():
    assert r.archie_saturation(40, 2.5) == 0.25
    assert r.archie_saturation(64, 1, n=3) == approx(0.25)
    assert r.dewitte_saturation(40, 25, 0.1, np.inf) == approx(0.25)
    assert r.formation_factor(0.2, 2) == approx(25)
    assert r.porosity_from_factor(10**1.6) == approx(0.1)


@pytest.mark.parametrize("flushing", [2, 3])
def test_rt_and_ri_give_back_the_rock(flushing):
    sw, solids = np.array([0.1, 0.35, 0.8]), (2.0, 0.5)
    rt = r.rock_resistivity(14, 0.1, sw, *solids)
    ri = r.rock_resistivity(14, 1.2, sw ** (1 / flushing), *solids)
    assert_allclose(r.saturation_and_factor(rt, ri, 0.1, 1.2, *solids, flushing), [sw, [14] * 3])
    leg = r.rock_resistivity(14, [0.1, 1.2], 1, *solids)
    *found, crossings = r.saturation_and_rf(rt, ri, *leg, 0.1, 1.2, flushing, near=0.45)
    assert_allclose(found, [sw, [0.5] * 3], rtol=1e-6)
    # A second rock reads the same as the first of these.
    other, rf, _ = r.saturation_and_rf(rt[0], ri[0], *leg, 0.1, 1.2, flushing, near=0.01)
    factor, solids_n = r.core_calibration([0.1, 1.2], leg, rf)
    same = r.rock_resistivity(factor, [0.1, 1.2], [other, other ** (1 / flushing)], solids_n, rf)
    assert crossings[0] == 2 and rf < 0.4 and same == approx([rt[0], ri[0]])


def test_shaly_sands_at_their_limits():
    for model in (r.shaly_sand_resistivity, r.dual_water_resistivity):
        assert model(0.2, 0, 0.1, 2, m=2) == approx(2.5)
    assert r.shaly_sand_resistivity(0, 1, 0.1, 2) == approx(2)
    assert r.dual_water_resistivity(0.4, 1, 0.1, 2, nphi_clay=0.4) == approx(2)
    assert r.shaly_sand_resistivity(0.25, 0.25, 1, 3, m=2) == approx(6)
    assert r.dual_water_saturation(40, 0.2, 0, 0.1, 0.5, m=2) == approx(0.25)
    assert r.dual_water_saturation(25 / 1.7, 0.2, 0.2, 0.1, 0.5, m=2) == approx(0.5)


def test_clay_and_porosity():
    assert r.log_index(45, 20, 120) == 0.25
    assert r.larionov_clay(1) == 0.9
    assert r.neutron_porosity(0.3, 0.2) == approx(0.2)
    assert r.larionov_porosity(0.3, 0.4) == approx(0.245)
    assert r.neutron_hydrogen(3000, (1000, 0.4), (5000, 0.025)) == approx(0.1)
    assert_allclose(r.frydecki_porosity([1, 0, 0], [0, 0, 1]), [0.025, 0.4, 0], atol=3e-4)
    corners = r.density_neutron([2.65, 2.53, 1, 2.284], [0, 0.5, 1, 0.35])
    assert_allclose(corners, [[0, 0, 1, 0.2], [0, 1, 0, 0.3]], atol=1e-12)


def test_szewczyk_is_fitted_to_core():
    assert r.szewczyk_porosity(0.3, 29, 20, 0.02, 0.5) == approx(0.24)
    gamma = np.array([25, 40, 70, 110])
    core = r.szewczyk_porosity(0.3, gamma, 20, 0.004, 0.8)
    assert_allclose(r.szewczyk_constants(0.3, gamma, core, 20), [0.004, 0.8], rtol=1e-5)


def test_vendelshtein():
    assert r.apparent_formation_factor(20, 2) == r.true_formation_factor(20, 2, 1, 0.5) == 10
    assert r.true_formation_factor(20, 2, 0.5, 0.5) == approx(25)


def test_waters():
    assert r.arps(0.153, celsius(75), celsius(150)) == approx(0.0798, abs=5e-5)
    assert r.mixed_water(0.5, 1, 3) == approx(1.5)
    assert r.filtrate_resistivity(2) == 1.5
    # At 75 °F, K is 70.975 mV, so this SP makes Rwe a tenth of 0.85 Rmf.
    assert r.rw_from_sp(-70.975, 1, celsius(75)) == approx((77 * 0.085 + 5) / (146 - 377 * 0.085))
    assert r.rw_from_sp(0, 0.08, celsius(75)) == approx(0.08)
    assert r.rw_from_sp(-50, 1.5, celsius(75)) == approx(0.2962, abs=5e-5)
    assert np.isnan(r.rw_from_sp([-900, 900], 10, 20)).all()


@pytest.mark.parametrize("temperature", [10, celsius(75), 60])
@pytest.mark.parametrize("rmf", [0.06, 0.1, 0.1118, 0.2, 1.5, 10])
def test_rw_from_the_sp_is_one_relation_both_ways(rmf, temperature):
    assert r.rw_from_sp(0, rmf, temperature) == approx(rmf)
    ssp = np.arange(-70 if rmf > 0.1 else -10, 40, 0.05)  # no water is saltier than saturated
    rw = r.rw_from_sp(ssp, rmf, temperature)
    steps = np.diff(np.log(rw))
    assert (steps > 0).all() and steps.max() < 0.002
    assert_allclose(r.rw_from_sp(-ssp, rw, temperature), rmf)


def test_flow():
    assert_allclose(r.corey([0.2, 0.5, 0.8], 0.2, 0.2), [[0, 0.25, 1], [1, 0.25, 0]])
    assert r.fractional_flow(0.25, 0.25, 0.5) == approx(2 / 3)
