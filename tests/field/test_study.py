"""The tables and the section of a drawn field, whose truth is in scripts/example_field.py."""

import json
import os
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from pytest import approx

import chartgen.field.section as sections
from chartgen import ChartgenError, ChartgenWarning, interpret, section, water_salinity
from chartgen.field import line
from chartgen.logs.read import read_log
from chartgen.logs.write import write_log
from chartgen.plots.section.correlation import joined
from chartgen.plots.section.page import sheet_of
from chartgen.plots.section.picture import Band
from scripts.example_field import WELLS
from tests.field.conftest import EXAMPLES, OPTIONS
from tests.field.test_zones import rows_of

WEST_TO_EAST = [well.name for well in WELLS]


@pytest.fixture
def copy(study, tmp_path):
    return shutil.copytree(study, tmp_path / "study")


@pytest.fixture
def drawn(monkeypatch):
    """What `section` hands to the page."""
    pictures = []
    monkeypatch.setattr(sections, "sheet_of", lambda one: pictures.append(one) or sheet_of(one))
    return lambda *arguments, **options: section(*arguments, **options) and pictures[-1]


def test_the_zones_of_all_the_wells_hold_the_truth(study):
    rows = rows_of(study / "zones.csv")
    assert list(dict.fromkeys(row["well"] for row in rows)) == sorted(WEST_TO_EAST)
    for well in WELLS:
        own = [row for row in rows if row["well"] == well.name]
        tops = [top for top in well.tops if top]
        assert [float(row["top_elevation (ft)"]) for row in own] == [
            well.elevation - z for z in tops
        ]
        alder = {name: float(own[0][f"{name} (mg/L)"]) for name in ("tds", "tds_low", "tds_high")}
        assert alder["tds_low"] < well.tds[0] < alder["tds_high"] < 2 * alder["tds"]
        assert float(own[0]["net (ft)"]) == approx(tops[1] - tops[0], abs=1)
        assert own[1]["tds (mg/L)"] == "" and "vertical well" in own[0]["note"]


def test_the_bases_have_their_elevations(study):
    (mill,) = [row for row in rows_of(study / "salinity.csv") if row["well"] == "Mill 2"]
    assert float(mill["base_fresh_elevation_ft"]) == approx(1838 - 136, abs=1)
    features = json.loads((study / "salinity.geojson").read_text())["features"]
    places = sorted(feature["geometry"]["coordinates"] for feature in features)
    assert places == [[well.longitude, well.latitude] for well in WELLS]


@pytest.mark.parametrize(
    ("name", "count", "field"),
    [("salinity", 5, "base_fresh_elevation_ft"), ("zones", 28, "top_elevation_ft")],
)
def test_gdal_opens_the_maps(name, count, field, study):
    if not (shutil.which("ogrinfo") or os.environ.get("CHARTGEN_NEEDS_GDAL")):
        pytest.skip("GDAL is not installed")
    command = ["ogrinfo", "-ro", "-al", "-so", study / f"{name}.geojson"]
    told = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    for words in ("Geometry: Point", f"Feature Count: {count}", f"{field}: Real", "WGS 84"):
        assert words in told


def test_a_second_run_fits_nothing_and_keeps_every_well_and_every_edit(copy):
    table = (copy / "zones.csv").read_text()
    (copy / "zones.csv").write_text("my notes")
    logs = [EXAMPLES / "field" / f"{name}.las" for name in ("depot_4", "mill_2")]
    with pytest.warns(ChartgenWarning) as given:
        assert all(well.skipped for well in interpret(logs, copy, jobs=1, **OPTIONS))
    assert any("zones.csv was edited" in str(one.message) for one in given)
    assert (copy / "zones.csv").read_text() == "my notes"
    assert (copy / "zones_new.csv").read_text() == table


def test_wells_with_no_place_and_rows_with_no_well_are_named(copy, run):
    logs = shutil.copytree(EXAMPLES / "field", copy.parent / "logs")
    tops = (
        (EXAMPLES / "tops.csv").read_text().replace("River 5", "Riverside").replace(",78", ",78?")
    )
    (logs / "tops.csv").write_text(tops)
    for well_file in copy.glob("*.toml"):
        well_file.unlink()
    done = run("interpret logs --tops logs/tops.csv --plot none --jobs 1 --out study")
    assert done.status == 0 and "5 sound" in done.out and "zones.geojson" in done.out
    assert "match no log here: Riverside" in done.err
    assert "match no well of logs/tops.csv: River 5" in done.err
    assert "top is '78?', not a number" in done.err, "a well's own warning"
    assert "no location, and so are on no map: Depot 4" in done.err

    (logs / "tops.csv").write_text("zone,top\nA,50")
    assert run("interpret logs --tops logs/tops.csv").refuses("column that names the well")
    assert run("interpret logs --sample 50ft:60ft=400mg/L").refuses("--samples")


def test_salinity_reads_the_results_and_not_the_tables(study, tmp_path):
    found = water_salinity(study, tmp_path, porosity=0.3, m=1.75)
    assert [well.status for well in found.wells] == ["done"] * 5
    assert found.wells[0].elevation == approx(1812 * 0.3048)


def test_a_section_runs_along_the_line_of_the_wells(study, drawn, tidy):
    picture = drawn(study)
    assert [column.name for column in picture.columns] == WEST_TO_EAST
    assert picture.ends == ("W", "E") and picture.unit == "ft"
    mill = picture.columns[1]
    assert (mill.bands[0].top, mill.base.level) == approx((44 - 1838, 136 - 1838), abs=1)
    assert np.hypot(*(picture.places[1] - picture.places[0])) == approx(7050, rel=0.01)
    tidy(sheet_of(picture), "five wells")


def test_a_section_hangs_from_a_top_in_the_order_given(study, drawn):
    picture = drawn(study, ["river_5.las", "MILL-2"], datum="elm sandstone")
    assert [column.name for column in picture.columns] == ["River 5", "Mill 2"]
    tops = [b.top for c in picture.columns for b in c.bands if b.name == "Elm Sandstone"]
    assert tops == [0, 0]
    with pytest.warns(ChartgenWarning, match="no top of Cedar Sand.*Depot 4, River 5"):
        assert len(drawn(study, datum="Cedar Sand").columns) == 3


@pytest.mark.parametrize("count", [2, 7, 8, 18, 30, 40])
def test_a_section_stays_legible(count, study, drawn, tidy):
    picture = drawn(study)
    columns = [picture.columns[n % 5]._replace(name=f"Municipal well {n}") for n in range(count)]
    places = np.column_stack([np.arange(count) ** 1.2, np.arange(count) % 3]) * 1000.0
    sheet = sheet_of(picture._replace(columns=columns, places=places))
    tidy(sheet, count)
    assert min(run.size for mark in sheet.marks for run in getattr(mark, "runs", ())) >= 6


def test_the_command_writes_each_format(study, run):
    for kind in ("pdf", "png", "svg"):
        assert run("section", study, f"--out s.{kind}").out == f"s.{kind}\n"
    text = PdfReader("s.pdf").pages[0].extract_text()
    assert all(words in text for words in ("Cedar Sand", "Base of fresh water", "vertical wells"))
    assert Image.open("s.png").width > 2000
    assert run("section", study, "mil_2 depot_4 --out s.pdf").refuses("Did you mean 'Mill 2'")
    assert run("section", study, "mill_2 --out s.pdf").refuses("two wells or more")
    assert run("section", study, "--datum Elm --out s.pdf").refuses("no zone 'Elm'")
    assert run("section", EXAMPLES / "field", "--out s.pdf").refuses("holds no results")


def test_a_well_with_no_elevation_is_not_hung_from_the_sea(copy):
    log = read_log(copy / "mill_2.las")
    write_log(replace(log, well=[i for i in log.well if i.name != "EREF"]), copy / "mill_2.las")
    with pytest.raises(ChartgenError, match="no elevation: Mill 2"):
        section(copy, ["Mill 2", "Depot 4", "River 5"])


def test_joined_zones_never_cross_and_a_missing_one_thins_out():
    def bands(names):
        return [Band(name, 10 * n, 10 * n + 10) for n, name in enumerate(names)]

    pairs = list(joined(bands("ABCD"), bands("ACDE")))
    assert [(a.name, b.top, b.is_absent) for a, b in pairs] == [
        ("A", 0, False),
        ("B", 10, True),
        ("C", 10, False),
        ("D", 20, False),
    ]
    assert len(list(joined(bands("AB"), bands("BA")))) == 1


def test_wells_along_a_meridian_run_northward():
    places = np.array([(5, 900), (0, 0), (np.nan, np.nan), (-5, 400)])
    assert line.along_their_line(places).tolist() == [1, 3, 0, 2]
