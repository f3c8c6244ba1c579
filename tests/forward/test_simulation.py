from pathlib import Path

import h5py
import lasio
import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose

from chartgen import Beds, ChartgenError, apparent_resistivity, read_beds, simulate

HEAD = "top,bottom,rt,ri,di\n"
RUN = "simulate beds.csv --sonde es --hole 8in --rm 1.2 --top 100 --bottom 300 --step 100"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,10,4,,\n11,20,5,,", ["row 2", "gap"]),
        ("0,10,4,,\n9,20,5,,", ["row 2", "overlap"]),
        ("10,20,4,,\n0,10,5,,", ["row 2", "unsorted"]),
        ("0,10,4,,\n10,20,5,,\n20,30,-5,,", ["row 3", "rt must be positive"]),
        ("0,10,4,3,-1", ["row 1", "di must be positive"]),
        ("0,10,4,3,", ["row 1", "ri and di"]),
        ("0,10,4,3,0.1", ["row 1", "smaller than the hole"]),
        ("0,10,4,,\n10,20,five,,", ["line 3"]),
    ],
)
def test_a_bad_bed_file_is_refused_with_its_row(run, rows, words):
    Path("beds.csv").write_text(HEAD + rows)
    assert run(RUN, "--out log.csv").refuses(*words)
    assert not Path("log.csv").exists()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Top;Bottom;Rt;Ri;Di\r\n0;10,5;4;;\r\n10,5;16;40;15;0,8\r\n;;;;\r\n", "utf-8-sig"),
        ("Модель\n\ntop\tbottom\trt\tri\tdi\n0\t10.5\t4\t\t\n10.5\t16\t40\t15\t0.8\n", "utf-16"),
        ("name,rt,top,bottom,ri,di (mm)\nclay,4,0,10.5\nsand,40,10.5,16,15,800\n", "ascii"),
    ],
)
def test_bed_files_as_spreadsheets_save_them(tmp_path, text, encoding):
    (tmp_path / "beds.csv").write_bytes(text.encode(encoding))
    beds = read_beds(tmp_path / "beds.csv")
    assert_allclose([beds.bottom, beds.rt, beds.di], [[10.5, 16], [4, 40], [np.nan, 0.8]])


@pytest.mark.parametrize(("name", "options"), [("log.csv", "--hole 8in --rm 1.2"), ("log.las", "")])
def test_invert_reads_back_what_simulate_writes(run, name, options):
    Path("beds.csv").write_text(HEAD + "0,150,4,,\n150,250,30,,\n250,400,8,,")
    assert run(RUN, f"--out {name} --plot model.png").status == 0
    assert Path("model.png").stat().st_size > 10_000
    assert run(f"invert {name} --out result.las {options}").status == 0
    assert_allclose(lasio.read("result.las")["RT"], [4, 30, 8], rtol=0.02)


def test_one_bed_and_depths_in_any_order():
    log = simulate(Beds(top=0, bottom=1, rt=20), "A16inM", [[5, -3], [0, 5]], hole=0.2, rm=1)
    thick = apparent_resistivity("A16inM", hole=0.2, rm=1, rt=20)
    assert_allclose(log["A16inM"], np.full((2, 2), thick), rtol=1e-4)


def test_the_greatest_contrast_works_and_more_is_refused():
    def log(rt):
        return simulate(Beds(top=[0, 1e5], bottom=[1e5, 2e5], rt=[rt, 1]), "A1M", 0, hole=0.2, rm=1)

    thick = apparent_resistivity("A1M", hole=0.2, rm=1, rt=1e6)
    assert log(1e6)["A1M"] == pytest.approx(thick, rel=0.002)
    with pytest.raises(ChartgenError, match="limit"):
        log(2e8)


def test_the_tables_hold_finite_beds(built):
    with xarray.open_dataset(built("es"), group="thickness/A64inM") as table:
        thickest = table["mid"].sel(rs_rm=5, rt_rm=20).isel(thickness=-1)
        thick = apparent_resistivity("A64inM", hole=0.2032, rm=1, rt=20)
        assert thickest == pytest.approx(thick, rel=0.02)
    with h5py.File(built("es")) as file:
        assert file["shapes/A208inM32inN/ra_rm"].shape == (2, 3, 801)
