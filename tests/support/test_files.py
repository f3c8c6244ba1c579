import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import pytest

from chartgen import ChartgenError
from chartgen.drawing.output import save
from chartgen.drawing.sheet import Sheet
from chartgen.support import files

DIE = """
import os, sys
from chartgen.support.files import atomic
with atomic(sys.argv[1]):
    os._exit(9)
"""


def test_the_scratch_of_a_dead_run_is_cleared_and_that_of_a_live_one_is_not(tmp_path):
    (tmp_path / ".mine.part").touch()
    subprocess.run([sys.executable, "-c", DIE, tmp_path / "dead.h5"])
    assert len(list(tmp_path.iterdir())) == 2
    with files.atomic(tmp_path / "live.h5"):
        subprocess.run([sys.executable, "-c", DIE.replace("os._exit(9)", "pass"), tmp_path / "b"])
    assert sorted(path.name for path in tmp_path.iterdir()) == [".mine.part", "b", "live.h5"]


def test_a_file_that_is_held_open_is_named_and_kept(tmp_path, monkeypatch):
    def refuse(*paths):
        raise PermissionError

    (tmp_path / "book.pdf").write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(ChartgenError, match=r"book\.pdf.*holds it open"):
        files.write_text(tmp_path / "book.pdf", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_drawing_from_threads_leaves_the_callers_settings(tmp_path):
    before = dict(matplotlib.rcParams)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: save(Sheet(50, 50), tmp_path / f"{n}.pdf"), range(24)))
    assert dict(matplotlib.rcParams) == before
