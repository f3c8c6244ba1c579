"""The two pages of introduction: the sondes in their borehole, and a worked example."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chartgen.book import guide_example
from chartgen.book.catalogue import Entry
from chartgen.book.guide_steps import steps
from chartgen.book.lengths import BookUnits
from chartgen.book.names import has_trade_name, own_units, usual_name
from chartgen.book.schema import Config
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, INK, MUTED, PAPER, TINT, WARM, Box, Sheet
from chartgen.model.coils import Coils
from chartgen.model.guard import Guard
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool

_SYMBOLS = {
    "R_a": "apparent resistivity, the reading",
    "R_m": "mud resistivity at the bed's temperature",
    "R_i": "resistivity of the invaded zone",
    "R_t": "true resistivity of the bed",
    "R_s": "resistivity of the shoulder beds",
    "d_0": "diameter of the hole",
    "d_i": "diameter of the invaded zone",
    "A, B": "current electrodes",
    "M, N": "potential electrodes",
    "O": "record point, between the closest pair",
    "AM": "spacing of a normal",
    "AO": "spacing of a lateral",
}
_SYMBOLS_OF_KINDS = {"O": "lateral", "AO": "lateral", "AM": "normal"}
_OF_ELECTRODES = ("A, B", "M, N")
_KEYS = {
    Sonde: "Filled marks are current electrodes, and open marks potential electrodes. An electrode "
    "that is not shown is far away.",
    Guard: "A guard's three electrodes are at one potential, and the middle one measures.",
    Coils: "Of coils, T transmits and R receives, with the turns beside them.",
}


def _symbols(config: Config) -> dict[str, str]:
    unused = [symbol for symbol, kind in _SYMBOLS_OF_KINDS.items() if kind not in config.kinds]
    if not config.electrode_sondes:
        unused += _OF_ELECTRODES
    return {symbol: meaning for symbol, meaning in _SYMBOLS.items() if symbol not in unused}


def _key(tools: Sequence[Tool]) -> str:
    sentences = ["Each sonde is drawn from top to bottom, not to scale."]
    sentences.append("The arrow is its record point.")
    sentences += [key for kind, key in _KEYS.items() if any(isinstance(t, kind) for t in tools)]
    if any(map(has_trade_name, tools)):
        sentences.append("The dimensions of a tool with a trade name are nominal.")
    return " ".join(sentences)


def sondes(page: Page, config: Config, entries: Sequence[Entry]) -> None:
    sheet, (left, bottom, right, top) = page.sheet, page.free
    figure = Box(left, top - 0.45 * page.free.height, left + 0.55 * page.free.width, top - 8)
    _borehole(sheet, figure, has_pair="lateral" in config.kinds)
    symbols = _symbols(config)
    for y, (symbol, meaning) in zip(
        np.linspace(figure.top - 3, figure.bottom + 3, len(symbols)), symbols.items(), strict=True
    ):
        sheet.text(figure.right + 7, y, symbol, 10)
        sheet.text(figure.right + 19, y, meaning, 9.5, limit=right - figure.right - 19)

    sheet.text(left, figure.bottom - 11, "The sondes of this book", 12, style="bold", colour=ACCENT)
    page.notes(_key(config.sondes))
    pitch = (right - left) / len(config.sondes)
    for index, sonde in enumerate(config.sondes):
        column = Box(
            left + index * pitch, bottom + 16, left + (index + 1) * pitch, figure.bottom - 18
        )
        _name(sheet, column, sonde)
        column = column._replace(top=column.top - 4)
        units = config.units if config.album.units else own_units(sonde)
        if isinstance(sonde, Sonde):
            _sonde(sheet, column, sonde, units)
        elif isinstance(sonde, Guard):
            _guard(sheet, column, sonde, units)
        elif isinstance(sonde, Coils):
            _coils(sheet, column, sonde, units)


def _borehole(sheet: Sheet, box: Box, has_pair: bool) -> None:
    x, _ = box.middle
    hole, invaded = 0.085 * box.width, 0.29 * box.width
    low, high = box.bottom + 0.16 * box.height, box.top - 0.16 * box.height
    sheet.box(box, fill="#d9d9d9")
    sheet.box(Box(box.left, low, box.right, high), INK, fill="#f5ecd3")
    sheet.box(Box(x - invaded, low, x + invaded, high), INK, fill="#bcd0e3")
    sheet.box(Box(x - hole, box.bottom, x + hole, box.top), INK, fill=TINT, weight=1.0)
    sheet.box(box, INK, weight=0.9)
    middle = (low + high) / 2
    for at, y, symbol, word in (
        (x + (hole + invaded) / 2, middle, "R_i", "invaded"),
        ((x + invaded + box.right) / 2, middle, "R_t", "bed"),
        ((x + hole + box.right) / 2, (high + box.top) / 2 + 2, "R_s", "shoulder"),
        (x, low + 21, "R_m", "mud"),
    ):
        sheet.text(at, y, symbol, 13, align=0.5)
        sheet.text(at, y - 5.5, word, 9, style="italic", align=0.5)
    electrodes = {"A": high - 9, "M": middle + 4} | ({"N": middle - 4} if has_pair else {})
    sheet.line((x, box.top), (x, min(electrodes.values())), weight=1.2)
    for letter, y in electrodes.items():
        sheet.dot(x, y, 1.3, fill=INK if letter == "A" else PAPER)
        sheet.text(x + 2.5, y, letter, 10)
    for half, y, symbol in ((invaded, low + 5, "d_i"), (hole, box.bottom + 5, "d_0")):
        sheet.arrow((x, y), (x - half, y))
        sheet.arrow((x, y), (x + half, y))
        sheet.text(x, y + 3.4, symbol, 11, align=0.5)


def _type_size(box: Box) -> float:
    return min(9.5, box.width / 2)


def _name(sheet: Sheet, box: Box, tool: Tool) -> None:
    """Like `16 in`, `normal` and `A16inM`, on a line each."""
    before_kind = usual_name(tool).removesuffix(f" {tool.kind}")
    length = before_kind.removesuffix(" inverted")
    kind = usual_name(tool).removeprefix(f"{length} ")
    x, size = box.middle[0], _type_size(box)
    centred: dict[str, Any] = {"align": 0.5, "limit": box.width - 2}
    sheet.text(x, box.top, length, 10, style="bold", **centred)
    sheet.text(x, box.top - 4.5, kind, size, style="bold", **centred)
    if not has_trade_name(tool):
        sheet.text(x, box.top - 9.5, tool.formula, size, colour=MUTED, **centred)


def _guard(sheet: Sheet, box: Box, guard: Guard, units: BookUnits) -> None:
    x, size = box.middle[0], _type_size(box)
    top, bottom = box.top - 15, box.bottom + 5
    middle = (top + bottom) / 2
    sheet.line((x, box.top - 10), (x, bottom), weight=1.2)
    outer = (guard.length - guard.centre) / 2 - guard.gap
    parts = (
        (middle + 6, top, outer),
        (middle - 5, middle + 5, guard.centre),
        (bottom, middle - 6, outer),
    )
    for low, high, length in parts:
        sheet.box(Box(x - 1.3, low, x + 1.3, high), INK, fill=INK if length != outer else MUTED)
        sheet.text(
            x - 3.6, (low + high) / 2, units.spacing(length), size - 1.5, align=0.5, angle=90
        )
    sheet.arrow((x + 6, middle), (x + 1.6, middle), WARM)


def _coils(sheet: Sheet, box: Box, array: Coils, units: BookUnits) -> None:
    x, size = box.middle[0], _type_size(box)
    coils = sorted([(*c, "T") for c in array.transmitters] + [(*c, "R") for c in array.receivers])
    depths = np.array([depth for depth, _, _ in coils])
    ys = np.linspace(box.top - 19, box.bottom + 5, len(coils))
    sheet.line((x, box.top - 10), (x, ys[-1]), weight=1.2)
    for (_, turns, letter), y in zip(coils, ys, strict=True):
        sheet.box(Box(x - 1.8, y - 1, x + 1.8, y + 1), INK, fill=INK if letter == "T" else PAPER)
        sheet.text(x + 2.8, y, f"{letter} {number(turns)}", size, limit=box.width / 2 - 3)
    for gap, y in zip(np.diff(depths), (ys[1:] + ys[:-1]) / 2, strict=True):
        sheet.text(
            x - 3, y, units.spacing(gap), size - 1.5, align=0.5, angle=90, limit=ys[0] - ys[1] - 1
        )
    record = float(np.interp(0, depths, ys))
    sheet.arrow((x + 5, record), (x + 0.6, record), WARM)


def _sonde(sheet: Sheet, box: Box, sonde: Sonde, units: BookUnits) -> None:
    x, size = box.middle[0], _type_size(box)
    depths = np.array([depth for _, depth in sonde.electrodes])
    drawn = np.concatenate([[0], np.cumsum(np.sqrt(np.diff(depths) / np.ptp(depths)) + 0.15)])
    ys = box.top - 19 - (box.height - 24) * drawn / drawn[-1] * (0.55 if len(depths) == 2 else 1)
    sheet.line((x, box.top - 10), (x, ys[-1]), weight=1.2)
    for (letter, _), y in zip(sonde.electrodes, ys, strict=True):
        sheet.dot(x, y, 1.3, fill=INK if letter in "AB" else PAPER)
        sheet.text(x + 2.4, y, letter, size)
    for gap, y in zip(np.diff(depths), (ys[1:] + ys[:-1]) / 2, strict=True):
        sheet.text(x - 2.6, y, units.spacing(gap), size - 1.5, align=0.5, angle=90)
    record = float(np.interp(0, depths, ys))
    sheet.arrow((x + 5, record), (x + 0.6, record), WARM)


def usage(page: Page, config: Config, entries: Sequence[Entry]) -> None:
    sheet, (left, _, right, top) = page.sheet, page.free
    top -= 4
    for index, step in enumerate(steps(config, entries), 1):
        sheet.paragraph(left, top, 6, str(index), 10, style="bold", colour=ACCENT)
        top = sheet.paragraph(left + 6, top, right - left - 6, step, 10) - 1.8

    sheet.text(left, top - 5, "Example", 12, style="bold", colour=ACCENT)
    page.free = page.free._replace(top=top - 9)
    guide_example.draw(page, config, entries)
