"""Where the sondes, the hole and the mud come from."""

from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, Flag, apparent_resistivity, invert_log
from chartgen.logs.log import Curve
from chartgen.logs.sondes import sonde_of
from chartgen.logs.spoilage.straight_lines import frozen_ends
from chartgen.physics.rocks.waters import arps
from chartgen.support.units import celsius

DEPTH = np.arange(1000.0, 1400, 20)
RT = np.geomspace(2, 60, len(DEPTH))
ES = {"SN": "A16inM", "LN": "A64inM", "LAT": "A208inM32inN"}


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, columns, depth=DEPTH):
        table = np.column_stack(np.broadcast_arrays(depth, *columns.values()))
        np.savetxt(name, table, "%.8g", ",", header=",".join(["depth", *columns]), comments="")
        return Path(name)

    return write


def survey(rm, hole=0.2032, rt=RT):
    return {name: apparent_resistivity(s, hole=hole, rm=rm, rt=rt) for name, s in ES.items()}


def test_arps_rule():
    assert arps(0.153, celsius(75), celsius(150)) == pytest.approx(0.0798, abs=5e-5)


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"TEMP (degC)": 20 + 0.03 * DEPTH}, {}),
        ({"TEMP (F)": 68 + 0.054 * DEPTH}, {}),
        ({}, {"temperature": "20C@0", "gradient": "30C/km"}),
        ({}, {"temperature": ["20C@0", "80C@2000"]}),
    ],
)
def test_the_mud_follows_the_temperature(save, columns, options):
    log = save("log.csv", survey(arps(1.2, celsius(75), 20 + 0.03 * DEPTH)) | columns)
    fit = invert_log(log, hole="8in", rm="1.2@75F", error=0.002, **options).fit
    assert fit.rt == pytest.approx(RT, rel=1e-3) and (fit.ri == fit.rt).all()


def test_a_sample_temperature_needs_the_wells(save):
    with pytest.raises(ChartgenError, match="`temperature`"):
        invert_log(save("log.csv", survey(1.0)), hole="8in", rm="1.2@75F")


def test_caliper_and_conductivity_come_from_other_files(save):
    def hole(depth):
        return 0.2 + (depth - 1000) * 1e-4

    other = np.arange(1500.0, 900, -7)
    companions = [
        save("caliper.csv", {"CALI (mm)": 1000 * hole(other)}, other),
        save("fluid.csv", {"COND (uS/cm)": 5000.0}, other),
    ]
    result = invert_log(save("log.csv", survey(2.0, hole(DEPTH))), with_logs=companions)
    assert result.fit.rt == pytest.approx(RT, rel=1e-3)
    assert result.fit.di == pytest.approx(hole(DEPTH))


def test_fit_rm_finds_the_factor_and_reports_it(save):
    result = invert_log(save("log.csv", survey(0.6)), hole="8in", rm=1.0, fit_rm=True)
    assert result.rm_factor == pytest.approx(0.6, rel=0.01)
    assert "Mud factor: 0.60" in result.summary()


def test_a_named_curve_overrides_its_mnemonic(save, run):
    log = save("log.csv", survey(1.0) | {"SN": survey(1.0)["LN"], "NPHI": 0.2})
    said = run("invert --out o.csv --hole 8in --rm 1 --curve sn=A64inM --top 1100", log).out
    assert "SN: A64inM (from --curve)" in said and "Left out: NPHI" in said
    assert np.genfromtxt("o.csv", delimiter=",", names=True)["RT"] == pytest.approx(RT[5:], 1e-3)


@pytest.mark.parametrize("amplify", [lambda ra: 5 * ra, lambda ra: np.minimum(ra, 10)])
def test_an_amplified_trace_that_disagrees_is_left_out(save, amplify):
    log = save("log.csv", survey(1.0) | {"ASN": amplify(survey(1.0)["SN"])})
    result = invert_log(log, hole="8in", rm=1)
    assert "ASN (it is SN amplified" in result.summary()
    assert result.fit.rt == pytest.approx(RT, 1e-3)


def test_two_curves_of_one_sonde_that_disagree_are_reported(save):
    log = save("log.csv", survey(1.0) | {"R16": 2 * survey(1.0)["SN"]})
    with pytest.warns(ChartgenWarning, match="SN and R16 are both .* by a factor of 2.00"):
        invert_log(log, hole="8in", rm=1)


def test_a_boundary_is_flagged_and_beds_are_suggested(save):
    depth = np.arange(0, 40, 0.5)
    log = save("log.csv", survey(1.0, rt=np.where(depth < 20, 3.0, 30.0)), depth)
    result = invert_log(log, hole="8in", rm=1.0)
    thin = depth[result.fit.flags & Flag.THIN_BED > 0]
    assert 13 < thin.min() < 17 and 23 < thin.max() < 27
    assert "--beds auto" in result.summary()


@pytest.mark.parametrize(
    ("name", "unit", "description", "formula"),
    [
        ("GZ5", "Ом*м", "зонд А8.0М0.5N", "A8.0M0.5N"),
        ("KS3", "omm", "", "A2.0M0.5N"),
        ("RES(16N)", "OHM-M", "", "A16inM"),
        ("R64", "OHM/M", "", "A64inM"),
        ("LAT", "DEG", "Latitude", "None"),
        ("RES", "OHM", "Single point", "None"),
        ("RT", "OHMM", "Induction", "None"),
    ],
)
def test_sondes_are_recognised(name, unit, description, formula):
    assert str(sonde_of(Curve(name, unit, np.ones(1), description))[0]) == formula


def test_a_frozen_end_is_left_out_but_a_flat_log_is_not():
    lively = np.r_[10 + np.sin(np.arange(50)), np.full(20, 7.0)]
    assert frozen_ends(lively).tolist() == [False] * 50 + [True] * 20
    assert not frozen_ends(np.full(70, 7.0)).any()


def test_the_real_wells_invert(shared, recwarn):
    real = shared / "logs" / "real"
    as_logged, fitted = (invert_log(real / "bkz_115.las", fit_rm=f) for f in (False, True))
    assert not [warning for warning in recwarn if "does not fit" in str(warning.message)]
    assert 0.45 < fitted.rm_factor < 0.65 and fitted.median_misfit < as_logged.median_misfit
    grimsel = [real / f"grimsel_{name}.las" for name in ("normals", "caliper", "fluid")]
    for result in (
        invert_log(real / "bkz_101.las", hole="216mm"),
        invert_log(grimsel[0], with_logs=grimsel[1:], mandrel=0.042),
    ):
        assert np.isfinite(result.fit.rt).mean() > 0.8
