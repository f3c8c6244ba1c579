"""Turning cells of text into numbers, however they were typed."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from chartgen.errors import ChartgenError, warn
from chartgen.support.arrays import Array

PLAIN = {ord("−"): "-"} | {0xFEE0 + code: chr(code) for code in range(33, 127)}
"""Turns a typeset minus and full-width characters into ASCII."""
_THOUSAND = 1000
_GAP = re.compile(r"|\*+|[-–—.?]+|#.*|-?nan|n/?a|null|none|[-+]?inf(inity)?|-?1\.#\w+", re.I)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,\s'’])\d{3}(\1\d{3})*(?:(?!\1)[.,]\d*)?")


def _trimmed(cell: str) -> str:
    return cell.strip().translate(PLAIN).lstrip("'")


def is_numeric(cell: str) -> bool:
    cell = _trimmed(cell)
    return bool(_NUMBER.fullmatch(cell.replace(",", ".")) or _GROUPED.fullmatch(cell))


def decimal_mark(cells: Iterable[str], commas_separate: bool, source: str) -> str:
    """The file's decimal mark. `1,234` alone could be either, so other cells decide."""
    certain, doubtful = set(), {}
    for cell in islice(cells, 50_000):
        if (marks := re.findall("[.,]", cell)) and is_numeric(cell):
            grouped = _GROUPED.fullmatch(_trimmed(cell))
            if not grouped or grouped[1] != marks[-1]:
                certain.add(marks[-1])
            elif len(marks) == 1:
                doubtful[marks[0]] = cell
    if len(certain) == 1:
        return certain.pop()
    if len(doubtful) == 2 or ("," in doubtful and commas_separate):
        raise ChartgenError(
            f"{source}: '{doubtful[',']}' could have a decimal comma or a thousands separator; "
            "save the file without thousands separators"
        )
    return "," if "," in doubtful else "."


def _value(cell: str, mark: str) -> float | None:
    """NaN for a gap and None for text."""
    cell = _trimmed(cell)
    if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] != mark:
        cell = cell.replace(grouped[1], "")
    if _NUMBER.fullmatch(cell := cell.replace(",", ".")):
        return float(cell.lower().replace("d", "e"))
    return np.nan if _GAP.fullmatch(cell) else None


def column(
    cells: Sequence[str], lines: Sequence[int], name: str, mark: str, source: str, strict: bool
) -> Array:
    """Floats, or text if most cells are text. Stray text is a gap, unless `strict` refuses it."""
    if mark == "." and "_" not in "".join(cells):
        try:
            plain = np.array([cell or "nan" for cell in cells], float)
            return np.where(np.isfinite(plain), plain, np.nan)
        except ValueError:
            pass
    values = [_value(cell, mark) for cell in cells]
    texts = [row for row, value in enumerate(values) if value is None]
    numbers = np.array(values, float)
    _settle_stray_marks(cells, numbers, lines, mark, source)
    if texts:
        problem = f"{source}, line {lines[texts[0]]}: {name} is '{cells[texts[0]]}', not a number"
        if strict:
            raise ChartgenError(problem)
        if len(texts) >= np.isfinite(numbers).sum():
            return text(cells)
        warn(f"{problem}; {len(texts)} such cell(s) are taken as gaps")
    return np.where(np.isinf(numbers), np.nan, numbers)


def _settle_stray_marks(
    cells: Sequence[str], numbers: Array, lines: Sequence[int], mark: str, source: str
) -> None:
    """`13,758` among decimal points is thousands or a slip. The nearest plain values tell which."""
    stray = "," if mark == "." else r"\."
    doubtful = np.array([bool(re.fullmatch(rf"-?[1-9]\d?\d?{stray}\d{{3}}", c)) for c in cells])
    plain = np.flatnonzero(~doubtful & (abs(numbers) > 0))
    rows = np.flatnonzero(doubtful)
    if not len(plain) or not len(rows):
        return
    around = np.interp(rows, plain, np.log(abs(numbers[plain])))
    slips = rows[np.log(abs(numbers[rows])) - around > np.log(_THOUSAND) / 2]
    if len(slips):
        numbers[slips] /= _THOUSAND
        row = slips[0]
        warn(f"{source}, line {lines[row]}: '{cells[row]}' is taken as {numbers[row]:g}")


def text(cells: Sequence[str]) -> Array:
    return np.array(cells, object)
