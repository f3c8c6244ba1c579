"""Logs and results in memory, as a notebook has them."""

import subprocess
import sys
from pathlib import Path

import lasio
import nbclient
import nbformat
import numpy as np
import pandas as pd
import pytest

import chartgen
from chartgen import ChartgenError, invert_log, water_salinity, water_saturation

EXAMPLES = Path(__file__).parents[2] / "examples"
RT = [4, 12, 30, 60, 8, 2.5]
BOREHOLE = {"hole": 0.2032, "rm": 1.2}


@pytest.fixture
def las(data):
    return lasio.read(data / "awkward" / "clean.las")


def test_each_kind_of_log_gives_the_files_rt(las):
    frame = las.df()
    kinds = [
        (las, {}),
        (frame, {"depth_unit": "ft", **BOREHOLE}),
        (frame.rename_axis("depth (ft)"), BOREHOLE),
        (frame.rename_axis("MD_ft").reset_index().astype("Float64"), BOREHOLE),
        ({"SN": list(las["SN"]), "LN (ohm.m)": las["LN"], "depth [ft]": las.index}, BOREHOLE),
        (invert_log(las), {}),
        (invert_log(las).to_frame(), {}),
        (invert_log(las).to_lasio(), {}),
    ]
    for log, options in kinds:
        result = invert_log(log, **options)
        assert result.fit.rt == pytest.approx(RT, rel=0.01)
        assert result.depth[0] == pytest.approx(997.75 * 0.3048)


def test_a_log_in_memory_has_a_files_checks(las):
    depth = las.index
    for log, cause in (
        (las.df(), "depth_unit"),
        ({"depth (m)": depth, "SN": depth[1:]}, "one length"),
        ({"depth (m)": depth[[0, 2, 1]], "SN": depth[:3]}, "one way"),
        (pd.DataFrame({"SN (ohm.m)": las["SN"]}), "headed depth"),
        (np.ones((3, 3)), "must be a file's name"),
    ):
        with pytest.raises(ChartgenError, match=cause):
            invert_log(log, **BOREHOLE)


def test_one_result_goes_into_the_next_with_plain_numbers(las, es):
    result = invert_log(las, tables=es)
    by_number = water_salinity(
        result, formation_factor=10, temperature=40.0, gradient=0.03, sand="all"
    )
    by_text = water_salinity(
        result, formation_factor=10, temperature="40C", gradient="30C/km", sand="all"
    )
    assert by_number.tds == pytest.approx(by_text.tds)
    frame = water_saturation(by_number, rw=0.1, formation_factor=10).to_frame()
    assert frame["SW"].to_numpy() == pytest.approx(np.power(RT, -0.5), rel=0.01)
    assert frame.index.name == "depth (ft)" and {"RT", "TDS"} <= set(frame)


def test_results_are_short_to_show_and_can_be_drawn(las):
    las.well["WELL"].value = "<b>"
    result = invert_log(las, beds=chartgen.Beds(top=[300, 304.5], bottom=[304.5, 310], rt=1))
    water = water_salinity(result, formation_factor=10, temperature=40, sand="all")
    saturation = water_saturation(result, rw=0.1, formation_factor=10)
    for thing in (result, result.fit, result.beds, water, saturation):
        assert len(repr(thing)) < 1000 and thing._repr_html_().startswith("<table>")
    assert "<b>" not in result._repr_html_() and len(result.beds.to_frame()) == 2
    assert all(thing.figure().axes for thing in (result, water, saturation))


def test_tables_come_out_as_a_tree(es):
    table = es.to_xarray()["sondes/A16inM"]["ra_rm"]
    node = table.isel(rt_rm=30, ri_rm=20, di_d0=10, hole=2)
    hole = float(node.hole)
    bed = {"rt": float(node.rt_rm), "ri": float(node.ri_rm), "di": float(node.di_d0) * hole}
    assert float(node) == pytest.approx(es.lookup("A16inM", hole=hole, rm=1, **bed), rel=1e-5)


def test_the_optional_libraries_are_not_imported():
    program = (
        "import sys, chartgen; "
        "chartgen.interpret({'depth (m)': range(20), 'SN': [5.0] * 20}, hole=0.2, rm=1); "
        "print(*{'pandas', 'lasio', 'xarray'} & set(sys.modules), end='.')"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).stdout == b"."


def test_the_example_notebook_runs():
    notebook = nbformat.read(EXAMPLES / "water_well.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": EXAMPLES}}).execute()
    shown = [
        output["data"]
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        if "data" in output
    ]
    assert any("image/png" in one for one in shown)
    assert any("fresh, slightly saline" in one.get("text/html", "") for one in shown)
