import codecs
from pathlib import Path

import pytest

from chartgen.logs.read import read_log
from chartgen.logs.write import write_csv


@pytest.mark.parametrize(
    ("heading", "note", "is_marked"),
    [("T (degC)", "sand", False), ("T (°C)", "sand", True), ("T (degC)", "песок", True)],
)
def test_a_csv_file_is_marked_as_utf8_only_where_excel_needs_it(tmp_path, heading, note, is_marked):
    path = tmp_path / "a.csv"
    write_csv(path, ["depth (m)", heading, "note"], [(10, 20, "shale"), (11, 21, note)])
    assert path.read_bytes().startswith(codecs.BOM_UTF8) == is_marked
    assert path.read_text("utf-8-sig") == f"depth (m),{heading},note\n10,20,shale\n11,21,{note}\n"
    assert read_log(path).depth.tolist() == [10, 11]


def test_a_charts_curves_are_marked(run):
    assert run("export es Ani-1 --out a.csv").status == 0
    content = Path("a.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8 + b"# Ani-1") and "λ".encode() in content
