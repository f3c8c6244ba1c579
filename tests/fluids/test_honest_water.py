"""No impossible water, and intervals that allow for what is not known."""

import csv
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

from chartgen import (
    ChartgenError,
    ChartgenWarning,
    SalinityFlag,
    SaturationFlag,
    relations,
    water_salinity,
    water_saturation,
)
from chartgen.fluids.salinity.aquifers import tight_line
from chartgen.fluids.salinity.page import water_page
from chartgen.fluids.salinity.settings import Settings
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.read import read_log
from chartgen.logs.temperature import Heat, ground_temperature
from chartgen.logs.write import write_log
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.water import what_water_lacks, with_water

KANSAS = {"RM": 2, "RMT": 88, "BHT": 110, "TD": 3000}
UNITS = {"RM": "OHMM", "RMF": "OHMM", "TD": "FT"}
SAND = {"porosity": 0.3, "m": 2, "sand": "all"}
ROOM = {"temperature": "25C"}


def saved(folder, header=KANSAS, **curves):
    """Ten depths from 300 ft. A curve is its values, or its unit and its values."""
    made = [Curve("DEPT", "FT", 300 + np.arange(10.0))]
    for name, given in ({"RT": ("OHMM", 40)} | curves).items():
        unit, values = given if isinstance(given, tuple) else ("", given)
        made.append(Curve(name, unit, np.full(10, values, float)))
    items = [Item(name, UNITS.get(name, "DEGF"), str(value)) for name, value in header.items()]
    write_log(Log("", made, [Item("WELL", "", "Smith")], items), Path(folder, "rt.las"))
    return Path(folder, "rt.las")


@pytest.mark.parametrize(
    ("bed", "cause"),
    [
        ({"rt": 200, "porosity": 0.01, "m": 2}, "`porosity`: 1% .* tight rock"),
        ({"rt": 290, "porosity": 0.01, "m": 2}, "`porosity`"),
        ({"rt": 50, "porosity": 0.01, "m": 2}, "`porosity`"),
        ({"rt": 300, "porosity": 0.01, "m": 2, "ct": 0.55}, "`porosity`"),
        ({"rt": 5, "porosity": 0.2, "m": 4}, "`m`"),
        ({"rt": 0.02, "porosity": 0.3, "m": 2}, "`rt`"),
        ({"rt": 10, "formation_factor": 1000}, "`formation_factor`"),
        ({"rt": 1, "ri": 100, "rmf": 0.5}, "`rmf`"),
        ({"ssp": -250, "rmf": 0.5}, "`ssp`"),
        ({"rt": 0.5, "formation_factor": 10, "ct": 1.9}, "`ct`"),
    ],
)
def test_beyond_saturation_there_is_a_flag_a_cause_and_no_number(bed, cause):
    with pytest.warns(ChartgenWarning, match=f"beyond saturation.*likely cause.*{cause}"):
        found = water_salinity(**bed, **ROOM)
    assert found.flags & SalinityFlag.BEYOND_SATURATION and not found.water_class
    assert np.isnan([found.tds, found.tds_low, found.tds_high, found.rw, found.conductance]).all()


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
def test_sands_beyond_saturation_are_still_sands(tmp_path):
    log, tight = saved(tmp_path), SAND | ROOM | {"porosity": 0.01}
    account = "\n".join(water_salinity(log, **tight).account)
    assert "fresh water: sands beyond saturation\n" in account and "no sands" not in account
    water_salinity(tmp_path, tmp_path / "out", **tight)
    (row,) = csv.DictReader((tmp_path / "out" / "salinity.csv").read_text().splitlines())
    assert row["base_fresh_where"] == "sands beyond saturation"


def test_a_folder_takes_the_stated_depth_unit(tmp_path):
    saved(tmp_path)
    (well,) = water_salinity(tmp_path, depth_unit="m", **SAND, **ROOM).wells
    assert well.depth_unit == "m" and sum(well.net_sand.values()) == approx(10)


def test_a_brine_keeps_its_number_and_its_interval_ends_at_saturation():
    found = water_salinity(rt=0.4, rt_low=0.2, rt_high=0.5, formation_factor=10, **ROOM)
    assert 250_000 < found.tds < found.tds_high == 320_000 and not found.flags


def test_a_mud_samples_temperature_is_not_the_grounds(tmp_path):
    found = water_salinity(saved(tmp_path), ct=0.6, **SAND)
    assert found.tds[0] == approx(0.6e4 / relations.rw_at_25(3.6, 15 + (43.33 - 15) / 10), rel=1e-3)
    for degrees in (9, 26):
        stated = water_salinity(saved(tmp_path), ct=0.6, temperature=degrees, **SAND)
        assert found.tds_low[0] < stated.tds[0] < found.tds_high[0]
        assert stated.tds_low[0] == stated.tds_high[0] and not stated.assumed
    assert (found.flags == SalinityFlag.ASSUMED_TEMPERATURE).all()


@pytest.mark.parametrize(
    ("header", "words"),
    [
        (KANSAS | {"SHT": 55}, ""),
        ({"RM": 2, "RMT": 88, "BHT": 88, "SHT": 55, "TD": 310}, "copy of the mud sample's"),
        (KANSAS | {"SHT": 88}, "15 °C is taken for the surface"),
        ({"BHT": 110, "SHT": 55}, "for want of a total depth"),
    ],
)
def test_what_is_assumed_of_the_ground(tmp_path, header, words):
    ground = ground_temperature(read_log(saved(tmp_path, header)), Heat())
    assert words in ground.assumed and bool(ground.assumed) == bool(words)
    assert ground.values[0] - ground.doubt[0] < 17


def test_only_the_gaps_of_a_temperature_curve_are_assumed(tmp_path):
    found = water_salinity(saved(tmp_path, TEMP=("DEGC", [14] * 8 + [np.nan] * 2)), **SAND)
    assert found.flags.tolist() == [0] * 8 + [SalinityFlag.ASSUMED_TEMPERATURE] * 2


def test_an_assumed_temperature_is_stated_wherever_the_result_is(run):
    log, words = saved("."), "temperature is assumed"
    options = "--porosity 0.3 --m 2 --sand all"
    assert words in run("salinity rt.las --out w.las --plot w.pdf", options).out
    assert words in run("salinity rt.las --out all --json", options).json["wells"][0]["assumed"]
    assert words in run("saturation rt.las --rw 1@75F --porosity 0.3 --out s.las").out
    for name, curve in (("w.las", "TDS"), ("s.las", "SW")):
        assert words in lasio.read(name).params[f"{curve}NOTE_B"].value
    assert words in PdfReader("w.pdf").pages[0].extract_text()
    with open("all/salinity.csv", encoding="utf-8-sig") as file:
        assert words in next(csv.DictReader(file))["assumed"]
    assert words in repr(water_saturation(log, rw="1@75F", porosity=0.3))
    assert words in repr(water_salinity(log, **SAND))
    page = water_page(read_log(log), water_salinity(log, **SAND), Settings(**SAND), "")
    assert "assumed, not measured" in " ".join(page.words["What was used"])

    run("salinity w.las --out again.las --temperature 15C", options)
    assert words not in Path("again.las").read_text(encoding="utf-8-sig")


def test_with_no_ct_the_interval_allows_for_natural_waters():
    found = water_salinity(rt=50, formation_factor=10, **ROOM)
    assert (found.conductance, found.tds) == approx((2000, 971), rel=1e-3)
    assert (found.tds_low, found.tds_high) == approx((971, 1500), rel=0.01)
    assert found.probabilities["fresh"] < 0.1 and found.water_class == "fresh"
    stated = water_salinity(rt=50, formation_factor=10, ct=0.6, **ROOM)
    assert stated.tds_low == stated.tds_high == approx(1200)


def test_the_owners_page_tells_a_doubtful_class_and_a_sand_with_no_number(tmp_path):
    log = saved(tmp_path, RT=("OHMM", [50] * 7 + [0.2] * 3))
    options = {"formation_factor": 10, "sand": "all", **ROOM}
    with pytest.warns(ChartgenWarning, match="at 3 depths from 307 to 309 ft"):
        found = water_salinity(log, **options)
    page = water_page(read_log(log), found, Settings(**options), "")
    assert [row[-2:] for row in page.aquifers] == [["fresh", "4%"]] and page.is_sand.all()
    assert "between 307 ft and 309 ft" in page.words["Take care"][0]


def test_the_sp_allows_for_hard_water_where_it_is_fresh():
    fresh = water_salinity(ssp=0, rmf=1.6, ct=0.6, temperature="75F")
    assert fresh.rw == approx(1.6) and not fresh.flags
    assert fresh.tds_low < fresh.tds / 2.7 and fresh.tds_high > 1.3 * fresh.tds
    salty = water_salinity(ssp=-60, rmf=1, ct=0.6, temperature="75F")
    assert salty.tds_low > salty.tds / 1.5
    assert water_salinity(ssp=0, rmf=8, **ROOM).flags == SalinityFlag.SP_OUT_OF_RANGE


@pytest.mark.parametrize(
    ("other", "name"), [({"ri": 100, "rmf": 1}, "ratio"), ({"ssp": -50, "rmf": 1}, "SP")]
)
def test_methods_that_differ_by_over_three_times_are_told(other, name):
    with pytest.warns(ChartgenWarning, match=f"disagree.*{name}.* times lower"):
        found = water_salinity(rt=20, formation_factor=10, **other, **ROOM)
    assert found.flags == SalinityFlag.METHODS_DISAGREE and found.rw == approx(2)
    assert not water_salinity(rt=20, formation_factor=40, **other, **ROOM).warnings


def test_a_logs_own_sp_and_filtrate_check_archies_rule(tmp_path):
    log = saved(tmp_path, KANSAS | {"RMF": 1.5}, SP=("MV", -60))
    with pytest.warns(ChartgenWarning, match="by the SP is .* lower at 10 depths"):
        found = water_salinity(log, sp_shale=0, **SAND)
    assert (found.flags & SalinityFlag.METHODS_DISAGREE).all()


def test_two_routes_to_sw_that_differ_are_told():
    bed = {"rt": 40, "ri": 75, "rw": 0.1, "rmf": 0.75}
    with pytest.warns(ChartgenWarning, match="disagree.*4.0 times higher"):
        assert water_saturation(**bed, formation_factor=25 / 16).flags
    assert not water_saturation(**bed, formation_factor=25).flags


@pytest.mark.parametrize(
    ("options", "low", "high"),
    [
        ("--porosity 0.15:0.25 --m 2 --rw 0.1", 0.2, 1 / 3),
        ("--porosity 15:25% --m 2 --rw 0.1", 0.2, 1 / 3),
        ("--porosity 0.2 --porosity-error 0.05 --m 2 --rw 0.1", 0.2, 1 / 3),
        ("--porosity 0.2 --m 1.8:2.2 --rw 0.1", 0.25 * 0.2**0.1, 0.25 / 0.2**0.1),
        ("--porosity 0.2 --m 2 --rw 0.064:0.136@25C --temperature 25C", 0.2, 0.25 * 1.36**0.5),
        (
            "--porosity 0.2 --m 2 --rw 0.064:0.136 --rt-low 40 --rt-high 62.5",
            0.25 * 0.8 ** np.sqrt(2),
            0.25 * 1.36**0.5,
        ),
    ],
)
def test_a_range_enters_the_interval_of_sw(run, options, low, high):
    found = run("saturation --rt 40 --json", options).json
    assert (found["sw_low"], found["sw"], found["sw_high"]) == approx((low, 0.25, high))


def test_a_pair_is_a_range_unless_there_are_two_beds():
    assert water_saturation(rt=40, rw=0.1, m=2, porosity=(0.15, 0.25)).sw_low == approx(0.2)
    beds = water_saturation(rt=(40, 40), rw=0.1, m=2, porosity=(0.2, 0.25))
    assert beds.sw == approx([0.25, 0.2])


def test_in_interpret_ranges_enter_sw_and_each_gap_has_its_flag(tmp_path):
    nan = np.nan
    path = saved(
        tmp_path,
        RT=("OHMM", [nan, nan, *[40] * 8]),
        FLAGS=[256, *[0] * 9],
        DPHI=[20, 20, nan, -3, *[20] * 6],
    )
    said = {"porosity": "DPHI:%", "m": [1.8, 2.2], "rw": [0.064, 0.136], "sand": "0ft:308.5ft"}
    *_, found = with_water(read_log(path), plan_of(Said.of(said)))
    reasons = ["NOT_OPEN_HOLE", "UNSOLVED", "MISSING_INPUT", "POROSITY_OUT_OF_RANGE"]
    expected = [SaturationFlag[name] | SaturationFlag.NO_SOLUTION for name in reasons]
    assert found.flags.tolist() == [*expected, *[0] * 5, SaturationFlag.SHALE]
    assert found.ranges == ["m", "Rw"] and found.sw[5] == approx(0.25) and found.sw_low[5] < 0.2


@pytest.mark.parametrize(
    ("curve", "given"),
    [
        (("", 20), "DPHI:%"),
        (("V/V", 20), "DPHI:pu"),
        (("%", 0.2), "DPHI:v/v"),
        (("PERC", 20), "DPHI"),
    ],
)
def test_a_stated_unit_is_final(tmp_path, curve, given):
    log = saved(tmp_path, DPHI=curve, T=("DEGC", 77))
    found = water_salinity(log, porosity=given, m=2, sand="all", temperature="T:F")
    assert found.rw25 == approx(1.6)
    assert water_saturation(log, porosity=given, m=2, rw=0.1).sw == approx(0.25)
    with pytest.raises(ChartgenError, match="% or v/v"):
        water_saturation(log, porosity="DPHI:ohmm", rw=0.1)


@pytest.mark.parametrize(
    ("method", "curves", "lacking"),
    [
        ("density-neutron", {"NPHI": 0.3}, "density"),
        ("density-neutron", {"RHOB": 2.2}, "nphi"),
        ("density-neutron", {}, "density"),
        ("neutron", {"GR": np.arange(10)}, "nphi"),
        ("larionov", {"GR": np.arange(10)}, "nphi"),
    ],
)
def test_a_method_of_porosity_names_the_log_that_it_lacks(tmp_path, method, curves, lacking):
    log = saved(tmp_path, **curves)
    with pytest.raises(ChartgenError, match=f"`{lacking}`"):
        water_salinity(log, porosity=method, m=2)
    with pytest.raises(ChartgenError, match=f"`{lacking}`"):
        water_saturation(log, porosity=method, rw=0.1)
    plan = plan_of(Said.of({"porosity": method, "m": 2}))
    assert f"--{lacking}" in " ".join(what_water_lacks(read_log(log), plan))


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
def test_tight_rock_is_no_aquifer_and_the_page_tells_of_ice(tmp_path):
    log, is_tight = read_log(saved(tmp_path, RT=("OHMM", 16412))), np.arange(10) % 7 < 3
    lines = [Item("CHARTGEN", "", "0.3.0"), *tight_line(log, is_tight)]
    write_log(extended(log, [], lines), path := tmp_path / "fit.las")
    given = {"porosity": 0.02, "m": 2, "temperature": "25F"}
    found = water_salinity(path, **given)
    assert (np.isnan(found.tds) == is_tight).all()
    page = water_page(read_log(path), found, Settings(**given), "Granite")
    assert (page.is_sand == ~is_tight).all()
    assert [row[2] for row in page.aquifers] == ["16,400"]
    assert "ice" in page.words["Take care"][0]
    assert np.isfinite(water_salinity(path, sand="all", **given).tds).all()
