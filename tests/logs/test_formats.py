"""LAS 3, workbooks and DLIS; the LAS that we write; and files that are damaged at random."""

import io
import re
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import dliswriter
import lascheck
import lasio
import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from chartgen import ChartgenError, invert_log, read_beds, simulate
from chartgen.logs.formats import workbook
from chartgen.logs.read import read_log
from chartgen.physics.tools import as_tool
from chartgen.wells.describe import describe_log

RT = [4, 12, 30, 60, 8, 2.5]
DATA = Path(__file__).parents[1] / "data"
CLEAN = (DATA / "awkward" / "clean.las").read_text()
TABLE = np.loadtxt(CLEAN.split("~ASCII")[1].splitlines())
ROWS = [["Depth (ft)", "SP", "SN", "LN", "LAT", "CALI (in)"], *TABLE.tolist()]
LAS_3 = """~Version
VERS. 3.0 :
WRAP. NO :
DLM. COMMA :
~Well
NULL. -999.25 :
WELL. Test, 1 :
~Log_Parameter
RUN_DEPTH.FT 0, 500 : {F} | Run[1]
RM.OHMM 4.5 : Mud {F} | Run[1]
RUN_DEPTH.FT 500, 2000 : {F} | Run[2]
RM.OHMM 1.2 : Mud {F} | Run[2]
~Log_Definition
DEPT.FT : Depth {F}
SP.MV : {F}
SN.OHMM : {F10.4}
LN.OHMM : {F}
LAT.OHMM : {F}
CALI.IN : {F}
ROCK. : {S}
~Tops_Definition
TOPN. : Name {S}
TOPT.FT : {F}
~Tops_Data | Tops_Definition
Viking, 998
~Log_Data | Log_Definition
""" + "".join(",".join(map(str, row)) + ',"sand, fine"\n' for row in TABLE)


def excel(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def dlis(path, frames):
    file = dliswriter.DLISFile()
    logical = file.add_logical_file()
    logical.add_origin("ORIGIN", well_name="007")
    logical.add_parameter("RM", long_name="Mud", values={"value": [1.2], "units": "ohm.m"})
    for frame, columns in frames.items():
        depth = (120 * TABLE[:, 0]).astype("f4")
        channels = [logical.add_channel("TDEP", data=depth, units="0.1 in")]
        for n in columns:
            name, unit = ROWS[0][n].split()[0], "in" if n == 5 else "ohm.m" if n > 1 else "mV"
            channels.append(logical.add_channel(name, data=TABLE[:, n].astype("f4"), units=unit))
        logical.add_frame(frame, channels=channels, index_type="BOREHOLE-DEPTH")
    file.write(path, output_chunk_size=2**16)
    return path


def faults(path):
    """Depths that are off the multiples of their step are the input's, and are kept."""
    assert not re.search(r"(?i)\de[-+]?\d", Path(path).read_text("utf-8").split("~ASCII")[1])
    found = lascheck.read(str(path)).get_non_conformities()
    return [fault for fault in found if "divided by step" not in fault]


def test_las_3(run):
    Path("in.las").write_text(LAS_3)
    assert run("invert in.las --out out.las").status == 0
    out = read_log("out.las")
    assert out.curve("RT").values == pytest.approx(RT, rel=0.01)
    assert out.curve("ROCK").values[0] == "sand, fine" and "Viking, 998" in out.other
    assert not faults("out.las")


def test_a_workbook_with_a_title_and_other_sheets(run):
    titled = [["Well 7, logged in 1959"], [], *([None, *row] for row in ROWS)]
    Path("in.xlsx").write_bytes(
        excel(Notes=[["Read me"]], Tops=[["depth", "n"], [9, 1]], Log=titled)
    )
    assert "the sheet Log" in run("invert in.xlsx --rm 1.2 --out out.las").out
    assert lasio.read("out.las")["RT"] == pytest.approx(RT, rel=0.01)

    Path("two.xlsx").write_bytes(excel(Upper=ROWS[:4], Lower=ROWS[:1] + ROWS[4:]))
    assert run("info two.xlsx").refuses("Upper", "Lower", "--sheet")
    assert invert_log("two.xlsx", rm=1.2, sheet="lower").fit.rt == pytest.approx(RT[3:], rel=0.01)
    Path("beds.xlsx").write_bytes(excel(Log=ROWS, Beds=[["top", "bottom", "rt"], [0, 1.125, 5]]))
    assert read_beds("beds.xlsx").bottom == [1.125]


def test_a_workbook_past_a_limit_is_refused(run, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save("sparse.xlsx")
    assert run("info sparse.xlsx").refuses("10,000,000 cells")
    monkeypatch.setattr(workbook, "LARGEST_UNPACKED", 1_000_000)
    with zipfile.ZipFile("sparse.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2_000_000))
    assert run("info sparse.xlsx").refuses("1 MB unpacked")


def test_dlis(run, monkeypatch):
    dlis("in.dlis", {"SLOW": [1], "MAIN": [2, 3, 4, 5]})
    assert "the frame MAIN" in run("invert in.dlis --out out.las").out
    out = lasio.read("out.las")
    assert out["RT"] == pytest.approx(RT, rel=0.01) and out.index == pytest.approx(TABLE[:, 0])
    assert not faults("out.las") and read_log("out.las").name == "007"
    assert run("info", dlis(Path("two.dlis"), {"A": [2], "B": [3]})).refuses("'A'", "'B'")
    monkeypatch.setitem(sys.modules, "dlisio", None)
    assert run("info in.dlis").refuses("chartgen[dlis]")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"NULL. -999.25": "NULL. 0"},
        {"DEPT.FT": "md.feet", "-20.5000": "-2e-9", "-30.5000": "3e21"},
        {".FT ": ".cm ", "WELL. TEST 1": "DATE. 1 :\nDATE. 2 :\nWELL. TEST 1"},
    ],
)
def test_the_las_that_we_write_conforms(run, changes):
    text = CLEAN.replace(".7500 ", ".5000 ").replace(".2500 ", ".0000 ")
    for old, new in changes.items():
        text = text.replace(old, new)
    Path("in.las").write_text(text)
    run("invert in.las --out rt.las")
    run("saturation rt.las --r0 1 --rw 0.1 --out sw.las")
    for name in ("rt.las", "sw.las"):
        assert not faults(name) and lascheck.read(name).check_conformity()
        assert not np.isnan(lasio.read(name)["FLAGS"]).any()
    before, after = read_log("in.las"), read_log("rt.las")
    assert after.depth == pytest.approx(before.depth)
    assert (after.curve("SP").values == before.curve("SP").values).all()
    assert {i.value for i in before.well[4:]} <= {i.value for i in after.well}


def test_the_step_is_true_or_zero(tmp_path):
    for depth, step in (
        (np.arange(30) / 10, 0.1),
        ([0, 1, 2.5], 0),
        (np.arange(9) * 0.1524, 0.1524),
    ):
        simulate(DATA / "beds_model.csv", "A16inM", depth, hole=0.2, rm=1, out=tmp_path / "a.las")
        assert lasio.read(tmp_path / "a.las").well["STEP"].value == step


SCRAPS = [*".:~#,;\"'-@/|{}[]() \t\n0eE", "1e999", "nan", "-999.25", "~A", "~C", "RM.", "9" * 400]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS) | st.text(max_size=3)),
    min_size=1,
    max_size=5,
)
SAMPLES = {
    "las": (DATA / "headers" / "rm_at_bottom.las").read_text(),
    "runs": (DATA / "headers" / "two_runs.las").read_text(),
    "wrapped": (DATA / "awkward" / "wrapped_even.las").read_text(),
    "las 3": LAS_3,
    "csv": (DATA / "awkward" / "semicolons.csv").read_text(encoding="utf-8-sig"),
}
MANY = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])


def mutated(text, edits):
    for place, cut, scrap in edits:
        at = int(place * len(text))
        text = text[:at] + scrap + text[at + cut :]
    return text


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@pytest.mark.parametrize("kind", SAMPLES)
@MANY
@given(edits=EDITS)
def test_a_damaged_log_is_read_or_refused(tmp_path, kind, edits):
    (tmp_path / "log").write_text(mutated(SAMPLES[kind], edits), "utf-8", "replace")
    with suppress(ChartgenError):
        assert describe_log(tmp_path / "log").account


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@MANY
@given(edits=EDITS, packed=st.booleans())
def test_a_damaged_workbook_is_read_or_refused(tmp_path, edits, packed):
    content = excel(Log=ROWS)
    (tmp_path / "log").write_bytes(
        mutated(content.decode("latin-1"), edits).encode("latin-1", "replace")
    )
    if not packed:
        with (
            zipfile.ZipFile(io.BytesIO(content)) as old,
            zipfile.ZipFile(tmp_path / "log", "w") as new,
        ):
            for name in old.namelist():
                text = old.read(name).decode()
                text = mutated(text, edits) if "sheet1" in name else text
                new.writestr(name, text.encode(errors="replace"))
    with suppress(ChartgenError):
        assert describe_log(tmp_path / "log").account


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@MANY
@given(edits=EDITS)
def test_a_damaged_bed_file_is_read_or_refused(tmp_path, edits):
    text = mutated((DATA / "rough_model.csv").read_text(), edits)
    (tmp_path / "beds.csv").write_text(text, "utf-8", "replace")
    with suppress(ChartgenError):
        assert (read_beds(tmp_path / "beds.csv").rt > 0).all()


@MANY
@given(formula=st.sampled_from(["A18ft8inM32inN", "B0,2A0.05M", "N6.0M0.5A"]), edits=EDITS)
def test_a_damaged_formula_is_read_or_refused(formula, edits):
    with suppress(ChartgenError):
        tool = as_tool(mutated(formula, edits))
        assert as_tool(tool.formula) == tool
