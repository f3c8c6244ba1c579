"""An SP curve is corrected with the fitted beds before it gives Rw."""

from dataclasses import replace

import numpy as np
import pytest

from chartgen import (
    Beds,
    ChartgenWarning,
    SalinityFlag,
    SaturationFlag,
    interpret,
    simulate,
    water_salinity,
    water_saturation,
)
from chartgen.fluids import sp_inversion
from chartgen.fluids.fitted_beds import borehole_items, fitted_beds
from chartgen.forward.simulation import bed_at
from chartgen.logs.bed_file import write_beds
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.read import read_log
from chartgen.logs.write import write_log
from chartgen.relations import rw_from_sp
from chartgen.wells.bed_remarks import invasion_line

pytestmark = pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")

NONE = np.nan
THICKNESS, RT, RI, DI, SSP = np.array(
    [
        (8, 3, NONE, NONE, NONE),
        (2, 30, 20, 0.5, -70),
        (0.6, 4, NONE, NONE, NONE),
        (2, 15, 25, 0.6, -50),
        (8, 3, NONE, NONE, NONE),
        (0.8, 90, 60, 0.8, -70),
        (8, 3, NONE, NONE, NONE),
    ]
).T
EDGES = 1000 + np.append(0, THICKNESS.cumsum())
BEDS = Beds(top=EDGES[:-1], bottom=EDGES[1:], rt=RT, ri=RI, di=DI, ssp=SSP, hole=0.2, rm=1.0)
DEPTH = np.arange(1000.05, EDGES[-1], 0.1).round(2)
BED = bed_at(BEDS, DEPTH)
MIDDLES = np.searchsorted(DEPTH, (EDGES[1:] + EDGES[:-1]) / 2)[1::2]
WATER = {"rmf": 0.8, "temperature": 50.0}
RW = rw_from_sp(SSP[1::2], **WATER)


@pytest.fixture(scope="module")
def curves():
    """Of a perfect fit."""
    return {
        "DEPT": ("M", DEPTH),
        "SP": ("MV", simulate(BEDS, "SP", DEPTH)["SP"]),
        "RT": ("OHMM", RT[BED]),
        "RI": ("OHMM", np.where(np.isnan(RI), RT, RI)[BED]),
        "DI": ("M", DI[BED]),
    }


def written(path, curves, header=None, rows=slice(None)):
    listed = [Curve(name, unit, values[rows]) for name, (unit, values) in curves.items()]
    write_log(Log("well", listed, [], borehole_items(BEDS) if header is None else header), path)
    return path


@pytest.mark.parametrize("rows", [slice(None), slice(None, None, -1)])
def test_salinity_finds_the_water_of_thin_resistive_sands(curves, tmp_path, rows):
    log, out = written(tmp_path / "w.las", curves, rows=rows), tmp_path / "out.las"
    with pytest.warns(ChartgenWarning, match="too large to trust"):
        found = water_salinity(log, out, method="sp", sp_shale=0.0, **WATER)
    rw, flags = found.rw[rows], found.flags[rows]
    assert (rw_from_sp(curves["SP"][1][MIDDLES], **WATER) > 1.3 * RW).all()
    assert rw[MIDDLES] == pytest.approx(RW, rel=0.08)
    assert (np.isfinite(rw) == np.isfinite(SSP[BED])).all()
    assert (flags[MIDDLES] & SalinityFlag.LARGE_SP_CORRECTION > 0).tolist() == [False, False, True]
    width = (found.tds_high / found.tds)[rows][MIDDLES]
    assert width[2] > 1.2 * width[1]
    most = abs(found.sp_correction[rows][MIDDLES]).max()
    assert f"by {most:.1f} mV at most" in " ".join(found.account)
    assert read_log(out).curves[-1].name == "SP_CORR"
    again = water_salinity(out, method="sp", sp_shale=0.0, **WATER)
    assert again.rw == pytest.approx(found.rw, nan_ok=True)


def test_saturation_corrects_a_named_curve_from_its_shale_line(curves, tmp_path):
    shifted = {
        "SP": ("MV", curves["SP"][1] + 40),
        "GR": ("API", np.where(np.isnan(SSP), 110, 25.0)[BED]),
    }
    log = written(tmp_path / "w.las", curves | shifted)
    found = water_saturation(log, ssp="SP", formation_factor=20, **WATER)
    assert found.rw[MIDDLES[:2]] == pytest.approx(RW[:2], rel=0.08)
    assert found.flags[MIDDLES[2]] & SaturationFlag.LARGE_SP_CORRECTION
    true_sw = np.sqrt(20 * RW / RT[1::2])
    assert ((found.sw_low[MIDDLES] < true_sw) & (true_sw < found.sw_high[MIDDLES])).all()
    assert "the correction of the SP" in found.ranges
    assert "The SP is corrected" in " ".join(found.account)


@pytest.mark.parametrize("lack", ["no fitted beds", "hole and mud"])
def test_without_beds_the_run_says_that_it_is_not_corrected(curves, tmp_path, lack):
    smooth = {"RT": ("OHMM", 10 + np.sin(DEPTH))} if "beds" in lack else {}
    log = written(tmp_path / "w.las", curves | smooth, header=[])
    for found in (
        water_salinity(log, method="sp", sp_shale=0.0, sand="all", **WATER),
        water_saturation(log, ssp="SP", formation_factor=20, **WATER),
    ):
        (said,) = found.assumed
        assert "not corrected" in said and lack in said and said in found.account
        assert found.rw == pytest.approx(rw_from_sp(curves["SP"][1], **WATER))
        assert found.sp_correction is None


def test_a_static_sp_is_left_alone(curves, tmp_path):
    log = written(tmp_path / "w.las", curves | {"SSP": ("MV", SSP[BED])})
    for ssp in ("SSP", SSP[BED]):
        found = water_saturation(log, ssp=ssp, formation_factor=20, **WATER)
        assert found.rw[MIDDLES] == pytest.approx(RW) and found.sp_correction is None


def test_the_hole_and_mud_come_from_the_header_or_the_bed_table(curves, tmp_path):
    rough = replace(BEDS, hole=[0.2, 0.2, 0.3, 0.2, 0.2, 0.25, 0.25])
    ours = fitted_beds(read_log(written(tmp_path / "a.las", curves, borehole_items(rough))))
    assert ours.hole == pytest.approx(rough.hole) and ours.top[1:] == pytest.approx(EDGES[1:-1])
    write_beds(rough, dict.fromkeys(("rt_low", "rt_high", "flags"), RT), tmp_path / "b_beds.csv")
    assert fitted_beds(read_log(written(tmp_path / "b.las", curves, []))).hole == pytest.approx(
        rough.hole
    )
    header = [Item("BS", "IN", "10"), Item("RM", "OHMM", "2"), Item("RMFAC", "", "0.8")]
    stated = fitted_beds(read_log(written(tmp_path / "c.las", curves, header)))
    assert (stated.hole[0], stated.rm[0]) == pytest.approx((0.254, 1.6))


def test_a_long_well_is_solved_in_parts_and_keeps_its_gaps(curves, monkeypatch):
    monkeypatch.setattr(sp_inversion, "_BEDS_AT_ONCE", 2)
    monkeypatch.setattr(sp_inversion, "_NEIGHBOURS", 3)
    sp = np.where(DEPTH < 1003, np.nan, curves["SP"][1])
    static, _ = sp_inversion.corrected(BEDS, DEPTH, sp, np.isfinite(SSP[BED]) * 1.0)
    assert static[MIDDLES] == pytest.approx(SSP[1::2], abs=2)
    assert (np.isnan(static) == np.isnan(sp)).all()


def test_interpret_corrects_with_the_beds_that_it_fits(tmp_path):
    sondes = ["A16inM", "A64inM", "A2.0M0.5N", "SP"]
    simulate(BEDS, sondes, DEPTH[30:170:2], out=tmp_path / "w.las")
    found = interpret(tmp_path / "w.las", method="sp", ssp="SP", formation_factor=20, n=2, **WATER)
    middles = (MIDDLES[:2] - 30) // 2
    for water in (found.salinity, found.saturation):
        assert water.rw[middles] == pytest.approx(RW[:2], rel=0.2)
    assert [name for name in found.to_frame() if "SP_CORR" in name] == [
        found.to_frame().columns[-1]
    ]


@pytest.mark.parametrize("assumed", ["di", "di ri", "ri"])
def test_a_correction_that_rests_on_an_assumed_di_says_so(curves, tmp_path, assumed):
    line = invasion_line(BEDS, {"assumed": ["", assumed, "", "", "", "", ""]})
    header = [*borehole_items(BEDS), Item("INVASION", "", line)]
    log = written(tmp_path / "w.las", curves, header)
    found = water_salinity(log, method="sp", sp_shale=0.0, **WATER)
    for lines in (found.assumed, found.account):
        assert ("only assumed, in 1 of 3 invaded beds" in " ".join(lines)) == ("di" in assumed)
