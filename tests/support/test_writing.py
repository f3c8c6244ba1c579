import errno
import os
import stat
from pathlib import Path

import pytest

from chartgen import ChartgenError, ChartgenWarning
from chartgen.support import files, keeping

NAMES = ("a.las", "b.pdf", "c.html")


def held(folder):
    return {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}


def write_all(folder, text="new"):
    with files.together():
        for name in NAMES:
            files.write_text(folder / name, text)


def refuse(*_):
    raise PermissionError


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("culprit", NAMES)
@pytest.mark.parametrize("error", [PermissionError(), OSError(errno.EIO, "x"), KeyboardInterrupt()])
def test_a_set_is_rolled_back(tmp_path, monkeypatch, culprit, error, has_links):
    def unless_it_is_the_culprit(scratch, target):
        if target.name == culprit:
            raise error
        return os.replace(scratch, target)

    for name in ("a.las", "c.html"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(Path, "replace", unless_it_is_the_culprit)
    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    with pytest.raises((ChartgenError, KeyboardInterrupt)) as raised:
        write_all(tmp_path)
    assert raised.type is KeyboardInterrupt or culprit in str(raised.value)
    assert held(tmp_path) == {"a.las": "old", "c.html": "old"}


def test_a_full_disk_names_the_file_and_leaves_nothing(tmp_path):
    with pytest.raises(OSError, match=r"b\.pdf: No space") as raised, files.together():
        files.write_text(tmp_path / "out" / "a.las", "new")
        with files.atomic(tmp_path / "out" / "b.pdf"):
            raise OSError(errno.ENOSPC, "No space left on device")
    assert raised.value.errno == errno.ENOSPC and not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_a_new_file_has_the_usual_mode_and_a_replaced_one_its_own(tmp_path):
    (tmp_path / "a.las").touch(mode=0o600)
    before = os.umask(0o002)
    try:
        write_all(tmp_path)
    finally:
        os.umask(before)
    modes = [stat.S_IMODE((tmp_path / name).stat().st_mode) for name in NAMES]
    assert modes == [0o600, 0o664, 0o664]


def test_only_what_was_recorded_and_is_unedited_is_replaced(tmp_path):
    def write(text):
        with keeping.Record(tmp_path, "well").writing():
            write_all(tmp_path, text)

    (tmp_path / "b.pdf").write_text("scan")
    with pytest.warns(ChartgenWarning, match=r"b\.pdf .* kept.*b_new\.pdf"):
        write("first")
    (tmp_path / "b_new.pdf").write_text("notes")
    (tmp_path / "c.html").write_text("notes")
    with pytest.warns(ChartgenWarning):
        write("second")
    found = held(tmp_path)
    assert [found[name] for name in ("b.pdf", "b_new.pdf", "c.html")] == ["scan", "notes", "notes"]
    assert {found[name] for name in ("a.las", "b_new2.pdf", "c_new.html")} == {"second"}
    assert keeping.written_as(tmp_path, "b.pdf", "well").name == "b_new2.pdf"
