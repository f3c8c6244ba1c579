from pathlib import Path

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from chartgen import SaturationFlag, relations, water_saturation

SHALY = "--gr 45 --gr-sand 20 --gr-clay 120"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--rt 40 --rw 0.1 --porosity 20% --m 2", {"sw": 0.25, "formation_factor": 25}),
        ("--rt 40 --rw 0.1 --r0 2.5 --rt-low 10 --rt-high 250", {"sw_low": 0.1, "sw_high": 0.5}),
        ("--rt 40 --ri 75 --rw 0.1 --rm 1 --m 2", {"sw": 0.25, "porosity": 0.2}),
        ("--rt 82800 --rw 1009 --core 13.6:190 --core 1009:8500 --rf 50", {"sw": 0.2158}),
        ("--rt 10 --rw 0.153@75F --temperature 150F --formation-factor 20", {"rw": 0.0798}),
        ("--ssp -70.975 --rmf 1 --temperature 75F", {"rw": 0.10131}),
        (f"{SHALY} --nphi 0.3 --porosity neutron", {"clay": 0.25, "porosity": 0.175}),
        (f"{SHALY} --nphi 0.3 --porosity neutron --set nphi_clay=0.4", {"porosity": 0.2}),
        ("--density 2.284 --nphi 0.35 --porosity density-neutron", {"clay": 0.3, "porosity": 0.2}),
        (
            f"{SHALY} --neutron 3000 --marker 1000:0.4 --marker 5000:0.025 --porosity larionov",
            {"clay": 0.225, "porosity": 0.1 - 0.1375 * 0.225},
        ),
        (f"{SHALY} --neutron 1 --marker 1 --marker 5 --porosity frydecki", {"porosity": 0.3}),
        (
            "--gr 29 --gr-sand 20 --nphi 0.3 --porosity szewczyk --set szewczyk_a=0.02 "
            "--set szewczyk_b=0.5",
            {"porosity": 0.24},
        ),
        (
            "--model dual-water --rt 14.706 --rw 0.1 --nphi 0.2 --clay 0.08 --rcl 2 --m 2",
            {"sw": 0.5},
        ),
        ("--r0 20 --rw 2 --double-layer 0.5:0.5", {"true_formation_factor": 25}),
    ],
)
def test_one_bed(run, options, expected):
    found = run("saturation", options, "--json").json
    assert {key: found[key] for key in expected} == approx(expected, rel=1e-3)
    assert found["flags"] == []
    assert run("saturation", options).status == 0


def test_de_wittes_two_routes():
    rt, ri = relations.rock_resistivity(14, [0.1, 1.2], [0.36, 0.6], 2, 0.5)
    bed = {"rt": rt, "ri": ri, "rw": 0.1, "rmf": 1.2}
    leg = tuple(relations.rock_resistivity(14, [0.1, 1.2], 1, 2, 0.5))
    for known in ({"solids_n": 2, "rf": 0.5}, {"water_leg": leg}):
        found = water_saturation(**bed, **known)
        assert (found.sw, found.formation_factor, found.rf) == approx((0.36, 14, 0.5))


@pytest.mark.parametrize(
    ("options", "flag", "sw"),
    [
        ("--rt 1 --rw 0.1 --formation-factor 40", "sw_above_one", 2.0),
        ("--rt 0.01 --ri 900 --rw 1 --rmf 1", "no_solution", None),
        ("--rt 9 --ssp 900 --rmf 10 --temperature 20C --porosity 0.2", "sp_out_of_range", None),
        (
            "--rt 400 --ssp 0 --rmf 10 --temperature 20C --formation-factor 10",
            "sp_out_of_range",
            0.5,
        ),
        (f"--rt 9 --rw 1 {SHALY} --nphi 0.1 --porosity neutron", "porosity_out_of_range", None),
        ("--gr 200 --gr-sand 20 --gr-clay 120", "clay_out_of_range", None),
    ],
)
def test_what_is_not_physical_is_flagged_and_not_clipped(run, options, flag, sw):
    found = run("saturation", options, "--json").json
    assert flag in found["flags"] and found["sw"] == (sw and approx(sw))


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("", "--rt"),
        ("--rt 10", "--rw"),
        ("--rt 10 --rw 0.1", "--porosity"),
        ("--rt -1 --rw 0.1 --porosity 0.2", "--rt"),
        ("--rt 10 --rw 0.1 --porosity 20", "--porosity"),
        ("--rt 10 --rw 0.1 --porosity 0.2 --model dewit", "dewitte"),
        ("--rt 10 --rw 0.1 --core 1:10 --core 2:5", "--core"),
        ("--rt 10 --rw 0.1@75F --porosity 0.2", "--temperature"),
        ("--set nphi_cly=1", "nphi_clay"),
    ],
)
def test_refusals(run, options, word):
    assert run("saturation", options).refuses(word)


def test_from_the_example_log_to_its_saturations(run):
    example = Path(__file__).parents[2] / "examples" / "synthetic.las"
    assert run("invert", example, "--beds auto --out rt.las").status == 0
    assert run("saturation rt.las --rw 0.1 --rmf 0.9 --out rt.las").refuses("is an input")
    assert run("saturation rt.las --rw 0.1 --rmf 0.9 --out sw.las").status == 0
    las = lasio.read("sw.las")
    shale, oil, water = np.searchsorted(las.index, [1005, 1018, 1028])
    assert_allclose(las["SW"][[oil, water]], [0.25, 1], rtol=0.1)
    assert las["PHI"][oil] == approx(0.2, rel=0.1)
    assert las["SW_LO"][oil] < las["SW"][oil] < las["SW_HI"][oil]
    assert np.isnan(las["SW"][shale]) and int(las["SW_FLAGS"][shale]) & SaturationFlag.DOUBTFUL_RI


def test_drahoss_synthetic_logs(tmp_path):
    clay = np.linspace(0, 1, 21)
    nphi = 0.3 + 0.2 * clay
    rt = relations.dual_water_resistivity(nphi, clay, 4.6, 10)
    rows = np.c_[np.arange(21), 20 + 100 * clay, 100 * nphi, rt]
    np.savetxt(tmp_path / "l.csv", rows, delimiter=",", header="depth,GR,NPHI (%),PEN", comments="")
    rock = {"rt": "PEN", "rw": 4.6, "rcl": 10, "gr_sand": 20, "gr_clay": 120}
    found = water_saturation(tmp_path / "l.csv", model="dual-water", **rock)
    assert_allclose(found.synthetic_dual_water, rt)
    assert_allclose(found.sw, 1)
    assert found.correlations["dual_water"] == approx(1)
    assert 0.9 < found.correlations["dewitte"] < 1
    plain = water_saturation(tmp_path / "l.csv", **rock)
    assert plain.correlations == found.correlations
