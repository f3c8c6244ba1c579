"""Signs that a file of which there is no record is still as chartgen wrote it."""

import io
import re
from contextlib import suppress
from importlib import import_module
from pathlib import Path

_LONGEST_WRITING = 60.0
"""Seconds from one file of a run to another."""
_LARGEST_PDF = 500_000_000
_OUR_METADATA = {"/Producer", "/Title", "/Creator"}
_FOOTER = re.compile(rb"<footer>chartgen [\w.]+</footer></body></html>\n?\Z")


def content_of(path: Path) -> bytes:
    with suppress(OSError):
        return path.read_bytes() if path.is_file() else b""
    return b""


def written_at(path: Path) -> float:
    return path.stat().st_mtime


def is_of_one_run(path: Path, other: Path) -> bool:
    are_there = path.is_file() and other.is_file()
    return are_there and abs(written_at(path) - written_at(other)) <= _LONGEST_WRITING


def is_our_html(path: Path) -> bool:
    content = content_of(path)
    return content.startswith(b"<!DOCTYPE html>\n") and bool(_FOOTER.search(content[-100:]))


def is_our_pdf(path: Path) -> bool:
    """An editor appends to a PDF or signs it as its producer, and notes are annotations."""
    content = content_of(path) if path.is_file() and path.stat().st_size < _LARGEST_PDF else b""
    is_saved_once = content.endswith(b"%%EOF\n") and content.count(b"\nstartxref") == 1
    if not is_saved_once or b"/Producer (pypdf)" not in content:
        return False
    with suppress(Exception):  # whatever is wrong with it, it is then not ours
        reader = import_module("pypdf").PdfReader(io.BytesIO(content), strict=True)
        notes = [note.get_object() for page in reader.pages for note in page.get("/Annots", ())]
        is_for_print = "/PrintScaling" in (reader.viewer_preferences or ())
        return (
            (is_for_print or reader.metadata.get("/Creator", "").startswith("chartgen "))
            and set(reader.metadata) <= _OUR_METADATA
            and all(note["/Subtype"] == "/Link" for note in notes)
            and not any(page.rotation for page in reader.pages)
        )
    return False
