import csv
import json
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import (
    Beds,
    ChartgenError,
    ChartgenWarning,
    SalinityFlag,
    invert_log,
    relations,
    simulate,
    water_salinity,
)
from chartgen.logs.location import location
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.read import read_log
from chartgen.logs.sample_file import read_samples
from chartgen.logs.write import write_log

BED = {"porosity": 0.3, "m": 1.75, "temperature": "25C", "ct": 0.55}
OPTIONS = "--porosity 0.3 --m 1.75 --temperature 25C --ct 0.55"
FACTOR = 0.3**-1.75
DEPTH = np.arange(0.25, 100, 0.5)
TDS = np.repeat([500, np.nan, 800, np.nan, 2000, np.nan, 6000, np.nan, 20000, np.nan], 20)
IS_SAND = np.isfinite(TDS)


def result_file(path, name="7", tds=TDS, indicator="GR", header=()):
    """As `invert` would write it, for sands of 10 m between shales."""
    rt = np.where(IS_SAND, FACTOR * 5500 / tds, 4)
    indicators = {
        "GR": Curve("GR", "GAPI", np.where(IS_SAND, 30.0, 110.0)),
        "SP": Curve("SP", "MV", 40 + np.nan_to_num(-45 * np.log10(TDS / 1300))),
    }
    curves = [Curve("DEPT", "M", DEPTH), *([indicators[indicator]] if indicator else [])]
    curves += [Curve(n, "OHMM", rt * f) for n, f in {"RT": 1, "RT_LO": 0.9, "RT_HI": 1.1}.items()]
    curves.append(Curve("FLAGS", "", np.where(DEPTH < 2, 256.0, 0)))
    write_log(Log("", curves, [Item("WELL", "", name), *header]), path)
    return Path(path)


def test_the_worked_example(run):
    done = run("salinity --rt 10 --porosity 0.3 --m 1.75 --temperature 100F --ct 0.55 --json")
    found = done.json
    assert [found[key] for key in ("rw", "rw25", "conductance", "tds")] == pytest.approx(
        [1.216, 1.550, 6450, 3550], rel=1e-3
    )
    assert found["class"] == "moderately saline" and "look like fresh water" in done.err


@pytest.mark.parametrize(("ppm", "density"), [(5000, 1.0005), (200_000, 1.145)])
def test_sodium_chloride_is_the_default_and_is_in_milligrams_a_litre(ppm, density):
    rw_at_75f = 0.0123 + 3647.5 / ppm**0.955
    found = water_salinity(rt=10 * rw_at_75f, formation_factor=10, temperature="75F")
    assert found.tds == pytest.approx(ppm * density, rel=1e-3)
    assert "sodium chloride" in found.tds_method


@pytest.mark.parametrize(
    ("rt", "options"),
    [
        (10, {"ri": 25, "rmf": 5}),
        (relations.rock_resistivity(8, 2, 1, 5, 0.3), {"formation_factor": 8, "solids_n": 5}),
        (relations.shaly_sand_resistivity(0.2, 0.1, 2, 3, 2), {"method": "shaly-sand"}),
        (relations.dual_water_resistivity(0.25, 0.1, 2, 3, m=2), {"method": "dual-water"}),
    ],
)
def test_each_method_undoes_its_model(rt, options):
    shaly = {"porosity": 0.2, "clay": 0.1, "rcl": 3, "m": 2} if "method" in options else {}
    assert water_salinity(rt=rt, temperature="40C", **options, **shaly).rw == pytest.approx(2)


def test_the_sp_is_used_only_within_its_range():
    found = water_salinity(ssp=[-60, 300], rmf=1, temperature="50C")
    assert found.rw[0] == pytest.approx(0.167, rel=0.01) and found.tds_low[0] < found.tds[0]
    assert np.isnan(found.tds[1]) and found.flags[1] == (
        SalinityFlag.NO_SOLUTION | SalinityFlag.SP_OUT_OF_RANGE
    )


@pytest.mark.parametrize("missing", ["porosity", "m", "temperature"])
def test_nothing_is_invented(missing):
    with pytest.raises(ChartgenError, match=f"`{missing}`"):
        water_salinity(rt=10, **{name: value for name, value in BED.items() if name != missing})


def test_ranges_are_carried_through():
    exact = water_salinity(rt=15, **BED).tds
    found = water_salinity(rt=15, rt_low=10, rt_high=18, **BED)
    assert [found.tds_low, found.tds_high] == pytest.approx([exact / 1.2, exact * 1.5], rel=0.01)
    found = water_salinity(rt=15, **BED | {"ct": (0.45, 0.65)})
    assert found.tds_high == pytest.approx(exact * 0.65 / 0.55, rel=0.01)
    assert found.probabilities["slightly saline"] == pytest.approx(0.5, abs=0.05)
    with pytest.warns(ChartgenWarning, match="very fresh"):
        assert water_salinity(rt=200, **BED).flags == SalinityFlag.VERY_FRESH


@pytest.mark.parametrize("indicator", ["GR", "SP"])
def test_only_aquifers_get_a_number(run, indicator):
    result_file("rt.las", indicator=indicator)
    cutoff = "--sp-cutoff 5" if indicator == "SP" else ""
    assert run("salinity rt.las --out w.las --plot w.pdf", cutoff, OPTIONS).status == 0
    out = lasio.read("w.las")
    assert out["TDS"][4:] == pytest.approx(TDS[4:], rel=1e-4, nan_ok=True)
    assert np.isnan(out["TDS"][:4]).all() and (out["TDS_FLAGS"][:4] == 2).all()
    assert (out["TDS_FLAGS"][~IS_SAND] == 1).all() and out["TDS_CLASS"][85] == 2
    assert "Base of fresh water: 30.0 m" in PdfReader("w.pdf").pages[0].extract_text()


def test_an_edge_with_the_rt_of_a_shale_gets_no_number(tmp_path):
    log = read_log(result_file(tmp_path / "rt.las"))
    log.curve("GR").values[[60, 79]] = 30
    write_log(log, tmp_path / "edges.las")
    found = water_salinity(tmp_path / "edges.las", **BED)
    assert found.tds[4:] == pytest.approx(TDS[4:], rel=1e-4, nan_ok=True)


@pytest.mark.parametrize(("row", "tds"), [(59, 5000), (80, 500)])
def test_the_edge_of_a_sand_does_not_move_a_base(tmp_path, row, tds):
    edged = TDS.copy()
    edged[row] = tds
    (well,) = water_salinity(result_file(tmp_path / "rt.las", tds=edged), **BED).wells
    base = well.bases["fresh"]
    assert (base.depth, base.shallowest, base.deepest) == (30, 30, 40)


def test_with_nothing_to_tell_shale_by_the_user_is_warned(tmp_path):
    log = result_file(tmp_path / "rt.las", indicator=None)
    with pytest.warns(ChartgenWarning, match="`sand`"):
        assert water_salinity(log, **BED).flags[30] == SalinityFlag.UNKNOWN_ROCK
    found = water_salinity(log, sand=["20:50"], shale="30:40", **BED)
    assert np.isfinite(found.tds).sum() == 40


def test_a_survey_reports_each_well_and_goes_on_past_a_bad_one(run):
    Path("in").mkdir()
    place = [Item("UWI", "", "0042"), Item("LATI", "", "30.5"), Item("LONG", "", "97°30'W")]
    result_file("in/a.las", "=1+1", header=place)
    result_file("in/b.las", tds=0.9 * TDS / 100)
    Path("in/bad.las").write_text("~Version\nnonsense")
    Path("in/summary.csv").write_text("file,well")
    assert run("salinity in --out out --plot html", OPTIONS).refuses("bad.las")
    with open("out/salinity.csv") as file:
        first, fresh, bad = csv.DictReader(file)
    assert (first["well"], first["identifier"], bad["status"]) == ("'=1+1", "0042", "refused")
    bases = ["base_fresh_m", "base_fresh_deepest_m", "base_slightly_saline_m", "net_fresh_m"]
    assert [float(first[name]) for name in bases] == [30, 40, 50, 18]
    assert (fresh["base_fresh_m"], fresh["base_fresh_where"]) == ("", "below the sands")
    (point,) = json.loads(Path("out/salinity.geojson").read_text())["features"]
    assert point["geometry"]["coordinates"] == [-97.5, 30.5] and Path("out/a.html").exists()


def test_an_american_longitude_without_its_sign():
    header = [
        Item("latitude", "", "30.88"),
        Item("longitude", "", "97.71"),
        Item("CTRY", "", "USA"),
    ]
    with pytest.warns(ChartgenWarning, match="west"):
        assert location(Log("", [Curve("DEPT", "FT", DEPTH)], header)).longitude == -97.71


SAMPLES = "Well,Top (m),Bottom (m),TDS (mg/L),Conductance\n" + (
    "007,22,28,960,1600\n007,42,48,2400,\n007,62,68,,12000\n007,82,88,24000.5,40000\n"
)


@pytest.mark.parametrize(
    "content",
    [
        SAMPLES.encode(),
        ("Water samples, 2020\n\n" + SAMPLES.replace(",", ";").replace(".", ",")).encode("utf-16"),
    ],
    ids=["plain", "awkward"],
)
def test_a_calibration_finds_the_formation_factor_and_ct(tmp_path, content):
    (tmp_path / "samples.csv").write_bytes(content)
    log = result_file(tmp_path / "rt.las", "007")
    found = water_salinity(log, temperature="25C", samples=tmp_path / "samples.csv")
    assert found.calibration.formation_factor == pytest.approx(1.1 * FACTOR, rel=1e-3)
    assert found.calibration.ct == pytest.approx(0.6, rel=1e-3)
    assert found.calibration.leave_one_out < 1e-3 and "Leave-one-out" in " ".join(found.account)
    assert found.tds[45] == pytest.approx(960, rel=1e-3)


def test_the_leave_one_out_error_is_of_samples_that_were_left_out(tmp_path):
    rows = "well,top,bottom,tds\n7,22,28,800\n7,42,48,2000\n7,62,68,12000\n8,1,2,50\n"
    (tmp_path / "samples.csv").write_text(rows)
    options = {"temperature": "25C", "ct": 0.55, "samples": tmp_path / "samples.csv"}
    with pytest.warns(ChartgenWarning, match="line 5 is not used"):
        found = water_salinity(result_file(tmp_path / "rt.las"), **options)
    assert found.calibration.leave_one_out == pytest.approx(np.log(2) / 2, rel=1e-3)


def test_from_raw_logs_to_salinity(tmp_path):
    edges, tds = np.array([0, 6, 12, 17, 22, 28, 33, 40]), np.array([700, 2500, 9000])
    beds = Beds(
        top=edges[:-1], bottom=edges[1:], rt=np.insert(FACTOR * 5500 / tds, range(4), 4),
        ri=[None, 25] * 3 + [None], di=[None, 0.7] * 3 + [None], anisotropy=[1.4, 1] * 3 + [1.4],
    )  # fmt: skip
    sondes, depth = ["A16inM", "A64inM", "A208inM32inN"], np.arange(0, 40, 0.2)
    simulate(beds, sondes, depth, hole=0.2, rm=3, out=tmp_path / "raw.las")
    invert_log(tmp_path / "raw.las", tmp_path / "rt.las", beds="auto")
    found = water_salinity(tmp_path / "rt.las", sand=["6:12", "17:22", "28:33"], **BED)
    middles = np.searchsorted(depth, [9, 19.5, 30.5])
    assert found.tds[middles] == pytest.approx(tds, rel=0.1)
    assert ((found.tds_low[middles] < tds) & (tds < found.tds_high[middles])).all()


@pytest.mark.parametrize(
    ("headings", "units"),
    [
        ("well,top (ft),bottom (ft),tds (g/L)", ",-,-,-"),
        ("well,top (ft),bottom (ft),tds", ",,,g/L"),
        ("well,top,bottom,tds (g/L)", ",ft,ft,"),
    ],
)
def test_a_line_of_units_adds_to_the_headings_of_samples(tmp_path, headings, units):
    (tmp_path / "s.csv").write_text(f"{headings}\n{units}\nA,100,200,2\n")
    samples = read_samples(tmp_path / "s.csv")
    assert (*samples.top, *samples.tds) == pytest.approx((30.48, 2000))
