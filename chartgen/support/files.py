"""Reading text in whatever encoding it was saved, and writing files whole or not at all."""

import codecs
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeGuard

from chartgen.errors import ChartgenError, warn
from chartgen.support.writing import atomic, require_writable, together, write_bytes

__all__ = ["atomic", "require_writable", "together", "write_bytes"]

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CYRILLIC_PAGES = ("cp1251", "cp866", "koi8_r")
_COMMON_RUSSIAN = frozenset("оеаинтсрвлкмдпу")


def is_path(value: object) -> TypeGuard[PathLike]:
    return isinstance(value, str | os.PathLike) and bool(value)


def read_bytes(path: PathLike, limit: int) -> bytes:
    """A file's content, refused at once if it is longer than `limit` bytes."""
    try:
        with open(path, "rb") as file:
            too_long = os.fstat(file.fileno()).st_size > limit
            content = b"" if too_long else file.read(limit + 1)
    except OSError as error:
        raise ChartgenError(f"cannot read {path}: {error.strerror}") from None
    if too_long or len(content) > limit:
        raise ChartgenError(f"{path} is larger than the limit of {limit / 1e6:g} MB")
    return content


def decode(content: bytes, name: PathLike, report_guess: bool = False) -> str:
    """Text with plain line ends, from UTF-8, -16 or -32 or a Cyrillic or Western code page.

    A code page is a guess, which `report_guess` warns of.
    """
    encoding = next((coding for mark, coding in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ChartgenError(f"{name} is not text, or is damaged {encoding.upper()}") from None
        text = content.decode(page := code_page(content), errors="replace")
        if report_guess:
            warn(f"{name} is not valid UTF-8 and is read as {page}; save it as UTF-8")
    text = text.rstrip("\x1a\x00").replace("\ufeff", "")
    if "\x00" in text:
        raise ChartgenError(f"{name} is not a text file")
    return re.sub(r"\r+\n?", "\n", text)


def code_page(content: bytes) -> str:
    """Guess a one-byte encoding.

    General detectors fail on a log, which is digits with a few abbreviations. Runs of high bytes
    mean Cyrillic, and the right page is the one that turns them into common Russian letters.
    """
    sample = content[:200_000]
    as_utf8 = re.sub(r"[\x00-\x7f]", "", sample.decode(errors="replace"))
    if 4 * as_utf8.count("\ufffd") < len(as_utf8):  # but for a few stray bytes
        return "utf-8"
    high = bytes(byte for byte in sample if byte > 127)
    if 2 * sum(map(len, re.findall(rb"[\x80-\xff]{2,}", sample))) < len(high):
        return "cp1252"

    def score(page: str) -> float:
        text = high.decode(page, errors="replace")
        return sum(
            (c.lower() in _COMMON_RUSSIAN) + 0.1 * c.islower() - (not c.isalpha()) for c in text
        )

    return max(_CYRILLIC_PAGES, key=score)


def refuse_overwrite(outputs: Iterable[PathLike | None], inputs: Iterable[object]) -> None:
    """Refuse outputs that are inputs, or each other, under whatever name or link."""
    sources = {_identity(path) for path in inputs if is_path(path) and os.path.exists(path)}
    named = set()
    for target in filter(None, outputs):
        if os.path.exists(target) and _identity(target) in sources:
            raise ChartgenError(f"{target} is an input and will not be replaced; name another file")
        if os.path.realpath(target) in named:
            raise ChartgenError(f"{target} is named for two different outputs")
        named.add(os.path.realpath(target))


def _identity(path: PathLike) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_dev, status.st_ino


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding=encoding, newline="\n")


def picture_format(path: PathLike) -> str:
    if (kind := Path(path).suffix.lower().lstrip(".")) not in ("pdf", "png", "svg"):
        raise ChartgenError(f"cannot draw to {path}: the name must end in .pdf, .png or .svg")
    return kind
