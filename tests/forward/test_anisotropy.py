import csv

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

from chartgen import Beds, ChartgenError, apparent_resistivity, build, open_tables, simulate
from chartgen.book import config
from chartgen.book.album import chart_sheet
from chartgen.book.catalogue import catalogue
from chartgen.tables import store

MODEL = {"hole": 0.2, "rm": 1, "rt": 15, "ri": 6, "di": 0.5}


def test_the_reference_thick_beds(data):
    for row in csv.DictReader((data / "anisotropy.csv").open()):
        sonde, expected = row.pop("sonde"), float(row.pop("ra"))
        model = {name: float(value) for name, value in row.items() if value}
        assert apparent_resistivity(sonde, **model) == pytest.approx(expected, rel=1e-7)


def test_the_reference_stack(data):
    table = np.genfromtxt(data / "rough_exact.csv", delimiter=",", names=True, deletechars="")
    depth, *sondes = table.dtype.names[:11]
    logs = simulate(data / "rough_model.csv", sondes, table[depth], hole=0.216, rm=0.5)
    for sonde in sondes:
        assert_allclose(logs[sonde], table[sonde], rtol=0.002)


def test_it_broadcasts_and_a_very_long_sonde_reads_the_horizontal_value():
    lambdas = [0.5, 1, 3, np.nan]
    ra = apparent_resistivity("A900M", hole=0.2, rm=1, rt=[[2], [5]], anisotropy=lambdas)
    assert_allclose(ra, [[2, 2, 2, np.nan], [5, 5, 5, np.nan]], rtol=1e-4)


@pytest.mark.parametrize("anisotropy", [0.1, 0.6, 2.0, 10.0])
def test_like_beds_read_as_one_thick_bed(anisotropy):
    beds = Beds(top=[0, 1], bottom=[1, 2], anisotropy=anisotropy, **MODEL)
    thick = apparent_resistivity("A2.0M0.5N", anisotropy=anisotropy, **MODEL)
    assert simulate(beds, "A2.0M0.5N", 1.3)["A2.0M0.5N"] == pytest.approx(thick, rel=1e-3)


def test_the_command_and_its_refusals(run, tmp_path):
    command = "forward --sonde A16inM --hole 0.2 --rm 1 --rt 5 --json --anisotropy"
    expected = apparent_resistivity("A16inM", hole=0.2, rm=1, rt=5, anisotropy=1.5)
    assert run(command, "1,5").json["readings"]["A16inM"] == pytest.approx(expected)
    assert run(command, "40").refuses("anisotropy", "0.1 to 10")
    (tmp_path / "b.csv").write_text("top,bottom,rt,anisotropy\n0,1,3,\n1,2,3,40")
    command = "simulate b.csv --sonde A16inM --hole 0.2 --rm 1 --out a.las"
    assert run(command, "--top 0 --bottom 1 --step 0.5").refuses("row 2")


def test_a_book_is_for_its_rock_throughout(data, tmp_path):
    for path in (build(data / "format_2.toml", tmp_path).tables, data / "format_2.h5"):
        tables = open_tables(path)
        exact = apparent_resistivity("A2.0M0.5N", mandrel=0.042, anisotropy=1.5, **MODEL)
        assert tables.anisotropy == 1.5
        assert tables.lookup("A2.0M0.5N", **MODEL) == pytest.approx(exact, rel=5e-4)
        contents = store.read_tables(path)
        assert contents.attributes["format_version"] == 2  # which a reader of version 1 refuses
        thick = apparent_resistivity(
            "A16inM", hole=0.2032, rm=1, rt=20, mandrel=0.042, anisotropy=1.5
        )
        thickest = contents.finite_beds["/thickness/A16inM/mid"][0, 0, -1]
        assert thickest == pytest.approx(thick, rel=0.02)
    settings = config.load(data / "format_2.toml").config
    sheet = chart_sheet(settings, catalogue(settings)[0])
    assert "λ = 1.5" in [getattr(mark, "text", "") for mark in sheet.marks]


def test_a_file_that_has_lost_its_anisotropy_is_refused(data, tmp_path):
    path = tmp_path / "mine.h5"
    path.write_bytes((data / "format_2.h5").read_bytes())
    with h5py.File(path, "r+") as file:
        del file.attrs["anisotropy"]
    with pytest.raises(ChartgenError, match="corrupted"):
        open_tables(path)
