"""Logs as people save them, through the whole of `invert`."""

import csv
import shutil
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import Flag, invert_log
from chartgen.logs import read
from chartgen.logs.read import read_log

RT = [4, 12, 30, 60, 8, 2.5]
AWKWARD = Path(__file__).parents[1] / "data" / "awkward"
CLEAN = (AWKWARD / "clean.las").read_text()
TABLE = (AWKWARD / "semicolons.csv").read_text(encoding="utf-8-sig")
PLAIN = TABLE.split("\n", 2)[2].replace(",", ".").replace(";", ",")


@pytest.mark.parametrize(
    "name", sorted(p.name for p in AWKWARD.iterdir() if "refuse" not in p.name)
)
def test_an_awkward_file_gives_the_clean_result(run, name):
    assert run("invert --out out.las", AWKWARD / name).status == 0
    out = lasio.read("out.las")
    assert out["RT"][out.index.argsort()] == pytest.approx(RT, rel=0.01)
    assert np.count_nonzero(out["FLAGS"].astype(int) & Flag.MISSING_READING) == ("gap_" in name)


def test_the_refused_files_name_their_cause(run):
    assert run("invert --out o.las", AWKWARD / "refuse_blank_rm.las").refuses("mud res", "--rm")
    assert run("invert --out o.las", AWKWARD / "refuse_short_row.las").refuses("line 2")
    assert not Path("o.las").exists()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-16"),
        CLEAN.lower().encode(),
        CLEAN.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r").encode(),
        PLAIN.replace("(", "（").replace(")", "）").replace("9", "９").encode(),
        PLAIN.upper().replace(",", "\t").encode("utf-16-le"),
        ("Скважина 7, 1959\n,,,\n" + PLAIN + ",,,\n").encode("cp1251"),
        ("sep=;\n" + TABLE).encode(),
        ('"' + TABLE.strip().replace(";", '","').replace("\n", '"\n"') + '"').encode(),
    ],
    ids=range(9),
)
def test_another_way_of_saving_changes_nothing(content, tmp_path):
    (tmp_path / "log.txt").write_bytes(content)
    result = invert_log(tmp_path / "log.txt")
    assert result.fit.rt == pytest.approx(RT, rel=0.01)
    assert result.depth[0] == pytest.approx(997.75 * 0.3048)


def test_the_output_keeps_the_input(run):
    text = CLEAN.replace("TEST 1", "007").replace("SP.MV", "RT.MV").replace("4.3423", "4.34231234")
    Path("in.las").write_text(text.replace("~ASCII", "BHT.DEGF : Blank\n~ASCII"))
    run("invert in.las --out out.las")
    before, after = lasio.read("in.las"), lasio.read("out.las")
    assert (after.data[:, :6] == before.data).all()
    assert [c.unit for c in after.curves[:6]] == [c.unit for c in before.curves]
    assert after.keys()[1] == "RT_IN" and after.params["BHT"].value == ""
    assert after.keys()[6:15] == [
        "RT",
        "RI",
        "DI",
        "RT_LO",
        "RT_HI",
        "MISFIT",
        "FLAGS",
        "SN_FIT",
        "SN_BC",
    ]
    assert after["LN_FIT"] == pytest.approx(before["LN"], rel=1e-3)
    assert after["LAT_BC"] == pytest.approx(RT, rel=1e-3)
    assert read.read_log("out.las").name == "007"
    assert invert_log("out.las").fit.rt == pytest.approx(RT, rel=0.01)


def test_text_stays_text_in_a_csv_and_a_plot(run):
    Path("in.las").write_text(CLEAN.replace("SP.MV", "=1+1.MV").replace("TEST 1", "$5_a$ 100%"))
    run("invert in.las --out out.csv --plot out.pdf")
    with open("out.csv") as file:
        assert next(csv.reader(file))[1] == "'=1+1"
    assert "$5_a$ 100%" in PdfReader("out.pdf").pages[0].extract_text()


def test_an_input_is_never_replaced(run):
    shutil.copy(AWKWARD / "clean.las", "in.las")
    Path("link.las").symlink_to("in.las")
    assert run("invert in.las --out ./link.las").refuses("is an input")
    assert Path("in.las").read_text() == CLEAN


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"   1V1.00RECORD 8192Default Storage Set\0\0", "DLIS"),
        (b"%PDF-1.4", "PDF"),
        (b"PK\x03\x04\0\0", "spreadsheet"),
        (b"\n", "empty"),
        (PLAIN.replace("997.7500", "#REF!").encode(), "line 2: the depth is missing"),
        (PLAIN.replace("998.7500", "#N/A").encode(), "line 4: the depth is missing"),
        (CLEAN.replace("  998.7500", "  997.0000").encode(), "one way"),
        (CLEAN.replace("CALI.IN : Caliper", "X.API : Other").encode(), "--hole"),
        (b'depth,SN\n"1,000",5\n"1,001",6\n', "thousands"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_named(run, content, words):
    Path("log.dat").write_bytes(content)
    assert run("invert log.dat --out out.las").refuses("log.dat", words)


def test_a_file_past_the_limit_is_refused_unread(run):
    with open("huge.las", "wb") as file:
        file.truncate(read.LARGEST_FILE + 1)
    assert run("info huge.las").refuses("200 MB")


@pytest.mark.parametrize("gap", ["", "NaN", "n/a", "#N/A"])
def test_a_gap_in_the_first_row_of_two_columns_loses_no_row(tmp_path, gap):
    (tmp_path / "log.csv").write_text(f"depth,SN\n10,{gap}\n11,{gap}\n12,5\n13,6")
    log = read_log(tmp_path / "log.csv")
    assert log.depth.tolist() == [10, 11, 12, 13]
    assert np.isnan(log.curve("SN").values[:2]).all()
