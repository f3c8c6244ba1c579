import h5py
import numpy as np
import pandas as pd
import pytest
import xarray
from numpy.testing import assert_allclose

from chartgen import ChartgenError, ChartgenWarning, apparent_resistivity, build, open_tables
from chartgen.book.config import parse

TOOLS = ["A16inM", "A2.0M0.5N", "LL3", "6FF40"]
START = f'sondes = {TOOLS}\nholes = ["8in"]\n[tables]\n'
CONFIG = f"""{START}
rt_rm = [10, 20]
ri_rm = [5, 8]
di_d0 = [2, 3]
spacing_d0 = [2, 3]
thickness = {{ rt_rm = [20], rs_rm = [5] }}
[tables.thin]
rs_rm = {{ min = 3, max = 8, points = 4 }}
rt_rm = {{ min = 2, max = 15, points = 5 }}
ri_rm = {{ min = 8, max = 20, points = 4 }}
di_d0 = {{ min = 3, max = 5, points = 4 }}
thickness = {{ min = "3ft", max = "6ft", points = 8 }}
"""
BED = {"hole": 0.2032, "rm": 2, "rt": 20, "ri": 30, "di": 0.8, "thickness": 1.2, "shoulder": 10}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("thin")
    (folder / "thin.toml").write_text(CONFIG)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("chartgen.book.thin_tables._CHECK_POINTS", 20)
        return build(folder / "thin.toml", folder, tables_only=True).tables


@pytest.mark.parametrize("tool", TOOLS)
def test_lookups_hold_on_both_sides_of_the_shoulders_resistivity(path, tool):
    beds = BED | {"rt": [4.5, 9.99, 10, 27], "thickness": [[1.0], [1.7]]}
    found = open_tables(path).lookup(tool, **beds)
    assert_allclose(found, apparent_resistivity(tool, **beds), rtol=0.005)


def test_the_layout_and_the_check_are_in_the_file(path):
    with h5py.File(path) as file:
        table = file["thin/A2.0M0.5N/ra_rm"]
        names = [dimension[0].name.split("/")[-1].removesuffix("_bed") for dimension in table.dims]
        assert names == ["rs_rm", "rt_rm", "ri_rm", "di_d0", "thickness"]
        assert 0 < table.attrs["error_p99"] <= table.attrs["error_max"] < 0.01
    stored = xarray.open_datatree(path, engine="h5netcdf")["thin/LL3"]["ra_rm"]
    assert_allclose(open_tables(path).to_xarray()["thin/LL3"]["ra_rm"], stored)


@pytest.mark.parametrize(("name", "axis"), [("hole", "hole"), ("shoulder", "rs_rm")])
def test_a_point_off_the_table_is_named(path, name, axis):
    with pytest.warns(ChartgenWarning, match=f"1 on the axis {axis}"):
        found = open_tables(path).lookup("LL3", **BED | {name: BED[name] * np.array([1, 0.58])})
    assert np.isnan(found).tolist() == [False, True]


def test_a_file_without_them_says_how_to_get_them(data):
    with pytest.raises(ChartgenError, match="thin = true"):
        open_tables(data / "format_1.h5").lookup("A16inM", **BED)


def test_export_and_info_show_them(path, run):
    assert run("export", path, "--sonde A16inM --thin --every 3 --out t.csv").status == 0
    rows = pd.read_csv("t.csv", comment="#")
    beds = {"rt": rows.rt_rm, "ri": rows.ri_rm, "di": rows.di_d0 * 0.2032, "shoulder": rows.rs_rm}
    exact = apparent_resistivity("A16inM", hole=0.2032, rm=1, thickness=rows.thickness_m, **beds)
    assert_allclose(rows.ra_rm, exact, rtol=0.002)
    assert run("info --json", path).json["thin"]["LL3"]["thickness"]["points"] == 8
    assert "Thin beds, hole 0.2032 m: 6FF40" in run("info", path).out


def test_the_config_takes_true_false_or_axes():
    assert not parse(START + "thin = false").thin_axes()
    assert all(len(axes) == 5 for axes in parse(START + "thin = true").thin_axes().values())
    for text, words in [
        ("thin = 3", "true, false or a table"),
        ("thin = { thicknes = [1, 2] }", "Did you mean 'thickness'"),
        ("thin = { rs_rm = [9, 2] }", "tables.thin.rs_rm: min"),
        ("thin = { rs_rm = { points = 2000 } }", "past the limit"),
    ]:
        with pytest.raises(ChartgenError, match=words):
            parse(START + text)
