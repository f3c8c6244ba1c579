"""The same survey as programs export it, and names, units and dates that disagree."""

import io
import json
import random
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from dliswriter import DLISFile
from hypothesis import given
from hypothesis import strategies as st

from chartgen import ChartgenError, ChartgenWarning, interpret, invert_log, water_salinity
from chartgen.logs.hole import hole_diameter
from chartgen.logs.location import location
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.read import read_log
from chartgen.logs.second_look import with_true_units
from chartgen.logs.sondes import sonde_of, sondes_of

LAYOUTS = Path(__file__).parents[1] / "data" / "layouts"
RT = [4, 12, 30, 60, 8, 2.5]
FEET = np.arange(997.75, 1000.5, 0.5)
READINGS = {
    "SN": [4.3423, 13.6285, 32.2216, 57.6231, 9.0297, 2.6218],
    "LN": [4.147, 13.7576, 40.1793, 90.2901, 8.7367, 2.5418],
    "LAT": [4.053, 12.6509, 34.9096, 82.3756, 8.2651, 2.5152],
}
BOREHOLE = {"hole": "8in", "rm": 1.2}
SONDES = {"lat_in": 1, "conduct": 2}
pytestmark = pytest.mark.filterwarnings("error::chartgen.ChartgenWarning")


def assert_right(result, sondes=3):
    assert result.depth == pytest.approx(FEET * 0.3048)
    assert result.fit.rt == pytest.approx(RT, rel=0.02)
    assert result.fit.modelled.shape[1] == sondes


@pytest.mark.parametrize(
    "name", sorted(p.name for p in LAYOUTS.iterdir() if not p.name.startswith(("refuse", "casing")))
)
def test_each_layout_gives_the_clean_result(name):
    sondes = next((count for start, count in SONDES.items() if name.startswith(start)), 3)
    for command in (invert_log, interpret)[: 1 if name.endswith("dlis") else 2]:
        assert_right(command(LAYOUTS / name, **BOREHOLE if name.startswith("bare") else {}), sondes)


def test_wellcads_casing_is_not_open_hole():
    rt = invert_log(LAYOUTS / "casing_to.las").fit.rt
    assert np.isnan(rt[:100]).all() and rt[125:] == pytest.approx(12, rel=0.02)


def test_a_file_that_crashes_its_reader_is_one_refused_file(run):
    assert run("info", LAYOUTS / "refuse_damaged.dlis").refuses("damaged DLIS")


def as_rows(unit, scale, index, names, style, none):
    columns = {"DEPTH": FEET * scale} | {name: READINGS[name] for name in names}
    units = [unit] + ["ohm.m"] * len(names)
    headings = {
        "brackets": [[f"{name} ({u})" for name, u in zip(columns, units, strict=True)]],
        "dotted": [[f"{name}.{u}" for name, u in zip(columns, units, strict=True)]],
        "row": [list(columns), [unit] + [none] * len(names)],
    }["row" if " " in unit and style == "dotted" else style]
    rows = [[f"{value:.9g}" for value in row] for row in zip(*columns.values(), strict=True)]
    if index is None:
        return headings + rows
    heads = [[own, *row] for own, row in zip((index, "-"), headings, strict=False)]
    return heads + [[str(number), *row] for number, row in enumerate(rows)]


@given(
    depth=st.sampled_from([("ft", 1), ("m", 0.3048), ("0.1 in", 120), ("0.5 mm", 609.6)]),
    index=st.sampled_from([None, "", "FRAMENO", "Unnamed: 0"]),
    names=st.permutations(list(READINGS)),
    style=st.sampled_from(["brackets", "dotted", "row"]),
    none=st.sampled_from(["", "-", "ohmm"]),
    separator=st.sampled_from([",", ";", "\t", "xlsx"]),
)
def test_any_table_of_the_survey_gives_the_same_rt(
    tmp_path_factory, depth, index, names, style, none, separator
):
    rows = as_rows(*depth, index, names, style, none)
    path = tmp_path_factory.getbasetemp() / "layout"
    if separator == "xlsx":
        book, content = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(content)
        path.write_bytes(content.getvalue())
    else:
        path.write_text("\n".join(map(separator.join, rows)))
    assert_right(invert_log(path, **BOREHOLE))


@given(
    title=st.sampled_from(["Log_{}[{}]", "Log_{}_{}", "Drilling_{}[{}]", "Log_{}"]),
    cuts=st.sets(st.integers(1, 5), max_size=2),
    seed=st.integers(0, 99),
)
def test_any_las_3_of_the_survey_gives_the_same_rt(tmp_path_factory, title, cuts, seed):
    """Each data set has a mud of its own, and its curves in an order of their own."""
    lines = [
        "~Version",
        "VERS. 3.0 :",
        "DLM. COMMA :",
        "~Well",
        "STOP.FT -999.25 :",
        "NULL. -999.25 :",
    ]
    shuffle = random.Random(seed)
    for number, rows in enumerate(np.split(np.arange(6), sorted(cuts)), 1):
        names = shuffle.sample(list(READINGS), 3)
        parameters, definition, data = (
            title.format(kind, number) for kind in ("Parameter", "Definition", "Data")
        )
        lines += [f"~{parameters}", f"RM.OHMM {1.2 * number:g} :", "BS.IN 8 :"]
        lines += [f"~{definition}", "DEPT.FT :", *(f"{name}.OHMM :" for name in names)]
        lines.append(f"~{data} | {definition}")
        lines += [
            ",".join(map(str, [FEET[row], *(number * READINGS[n][row] for n in names)]))
            for row in rows
        ]
    path = tmp_path_factory.getbasetemp() / "layout.las"
    path.write_text("\n".join(lines))
    number = 1 + np.searchsorted(sorted(cuts), np.arange(6), "right")
    plain = {name: number * np.array(values) for name, values in READINGS.items()}
    plain |= {"depth (ft)": FEET, "RMUD": 1.2 * number}
    assert invert_log(path).fit.rt == pytest.approx(invert_log(plain, hole="8in").fit.rt, rel=1e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("unit", "scale"), [("0.1 ft", 10), ("0.5 mm", 609.6), (None, 0.3048)])
def test_dlis_with_scaled_depths_zones_long_names_and_a_code_page(tmp_path, unit, scale):
    file = DLISFile()
    logical = file.add_logical_file()
    logical.add_origin("ORIGIN", well_name="XXXXXXXX")
    words = logical.add_long_name("L", quantity="Caliper")
    channels = [logical.add_channel("TDEP", data=FEET * scale, units=unit)]
    channels += [
        logical.add_channel(n, data=np.array(v), units="ohm.m") for n, v in READINGS.items()
    ]
    channels.append(logical.add_channel("X1", data=np.full(6, 8.0), units="in", long_name=words))
    logical.add_frame("MAIN", channels=channels, index_type="BOREHOLE-DEPTH")
    ends = [{"value": depth, "units": "m"} for depth in (0.0, 200.0, 400.0)]
    zones = [
        logical.add_zone(f"Z{n}", domain="BOREHOLE-DEPTH", minimum=ends[n], maximum=ends[n + 1])
        for n in range(2)
    ]
    logical.add_parameter("RM", values={"value": [9.0, 1.2], "units": "ohm.m"}, zones=zones)
    logical.add_parameter("BHT")
    file.write(path := tmp_path / "log.dlis", output_chunk_size=2**16)
    path.write_bytes(path.read_bytes().replace(b"XXXXXXXX", "Скважина".encode("cp1251")))
    assert_right(result := invert_log(path))
    assert "Скважина" in repr(result)


def test_all_the_sheets_of_a_workbook_count_toward_its_limit(tmp_path):
    book = openpyxl.Workbook()
    for _ in range(4):
        book.create_sheet()["CV30000"] = 1
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(ChartgenError, match="cells in all its sheets"):
        read_log(tmp_path / "sparse.xlsx")


def log_of(*curves, **header):
    items = [Item(name, "", value) for name, value in header.items()]
    return Log("log", [Curve("DEPT", "FT", FEET), *curves], items)


def curve(name, unit, values, words=""):
    return Curve(name, unit, np.broadcast_to(np.array(values, float), 6), words)


@pytest.mark.parametrize(
    ("name", "words", "formula"),
    [("LN16", "Long normal", "A16inM"), ("SN_64", "", "A64inM"), ("LN2", "Long normal", "A64inM"),
     ("KS", "Potential Resistivity", "N6.0M0.5A"), ("KS", "", "None")],
)  # fmt: skip
def test_a_number_in_a_mnemonic_is_a_spacing(name, words, formula):
    assert str(sonde_of(curve(name, "OHMM", 5, words)).sonde) == formula


@pytest.mark.parametrize(
    ("name", "unit", "values", "true_unit"),
    [
        ("CILD", "OHMM", 1000 / np.array(RT), "mS/m"),
        ("CILD", "OHMM", RT, "OHMM"),
        ("ILD", "OHMM", 1000 / np.array(RT), "mS/m"),
        ("ILD", "MMHO/M", RT, "ohm.m"),
    ],
)
def test_the_values_tell_a_conductivity_from_a_resistivity(name, unit, values, true_unit):
    log = with_true_units(log_of(curve("SN", "OHMM", READINGS["SN"]), curve(name, unit, values)))
    assert log.curve(name).unit == true_unit and bool(log.remarks) == (unit != true_unit)


@pytest.mark.parametrize(
    ("date", "is_early"), [("12-JAN-57", True), ("1959", True), ("3/2/78", False)]
)
def test_an_induction_log_from_before_the_6ff40_is_said_to_be(date, is_early):
    sonde, why = sondes_of(log_of(curve("ILD", "OHMM", RT), DATE=date))["ILD"]
    assert str(sonde) == "6FF40" and ("came in 1960" in why) == is_early


@pytest.mark.parametrize(
    ("name", "unit", "value", "header"),
    [
        ("CALI", "GAPI", 8.5, {}),
        ("DCAL", "IN", 8.5, {"BS": "7.875"}),
        ("DCAL", "GAPI", 0.5, {"BS": "8"}),
    ],
)
def test_the_values_tell_what_a_caliper_reads(name, unit, value, header):
    found = hole_diameter(log_of(curve(name, unit, value), **header), None)
    assert found.values == pytest.approx(8.5 * 0.0254)


@pytest.mark.parametrize(
    ("header", "longitude"),
    [
        ({"STAT": "Queensland", "LATI": "-26.5", "LONG": "148.8"}, 148.8),
        ({"STAT": "QLD", "LATI": "26.5", "LONG": "148.8"}, 148.8),
        ({"STAT": "WA", "LATI": "31.9 S", "LONG": "115.8"}, 115.8),
        ({"STAT": "Kansas", "LATI": "38.5", "LONG": "98.2"}, -98.2),
    ],
)
def test_only_an_american_longitude_lacks_its_sign(header, longitude):
    with pytest.warns(ChartgenWarning, match="west") if longitude < 0 else nullcontext():
        assert location(log_of(**header)).longitude == longitude


def test_nad27_is_converted_and_another_datum_is_marked(tmp_path):
    """Meades Ranch, the origin of NAD27, is at 39°13′26.71″ N, 98°32′31.75″ W in NAD83."""
    text = (LAYOUTS / "spacing_in_name.las").read_text()
    place = "LATI. 39 13 26.686 :\nLONG. -98 32 30.506 :\nGDAT. {} :\n~Curve"
    for datum in ("NAD27", "Pulkovo 1942"):
        (tmp_path / "log.las").write_text(text.replace("~Curve", place.format(datum)))
        invert_log(tmp_path / "log.las", tmp_path / "rt" / f"{datum}.las")
    water_salinity(
        tmp_path / "rt", tmp_path / "water", formation_factor=9, temperature=20, sand="all"
    )
    nad27, other = json.loads((tmp_path / "water" / "salinity.geojson").read_text())["features"]
    assert nad27["geometry"]["coordinates"] == pytest.approx([-98.542152, 39.224087], abs=8e-5)
    assert (
        "NAD27" in nad27["properties"]["datum"] and "not converted" in other["properties"]["datum"]
    )
