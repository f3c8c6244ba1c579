"""Handing a result's zones to its picture: their depths, and their rows of a table."""

from collections.abc import Callable, Sequence
from math import isinf, isnan
from typing import NamedTuple

from chartgen.drawing.lettering import number
from chartgen.drawing.log_picture import Cell, NamedZone
from chartgen.field.zone import WHOLE_LOG, Zone
from chartgen.support.units import METRES_PER
from chartgen.wells.interpretation import Interpretation

_OF_MEANS = (
    "Net is the permeable rock that the log shows. The means are over that rock, and each has its "
    "95% interval beneath it."
)
_OF_PAY = "Beneath the pay are the least and the most that the intervals allow."
_OF_ELEVATIONS = "Elevations are above sea level, and assume a vertical well."
_MOST_LISTED = 30


class ZonesShown(NamedTuple):
    zones: list[NamedZone]
    columns: list[Cell]
    note: str


def zones_shown(zones: Sequence[Zone], unit: str) -> ZonesShown:
    """A column that no zone has a value in is left out."""
    metres = METRES_PER[unit]

    def length(value: float) -> str:
        return f"{value / metres:z.1f}".replace("-", "−")

    headings: dict[str, tuple[Cell, Callable[[float], str]]] = {
        "top": (Cell("Top", unit), length),
        "bottom": (Cell("Bottom", unit), length),
        "top_elevation": (Cell("Top elev.", unit), length),
        "gross": (Cell("Gross", unit), length),
        "net": (Cell("Net", unit), length),
        "rt": (Cell("Rt", "ohm·m"), lambda value: number(value, 3)),
        "tds": (Cell("TDS", "mg/L"), lambda value: f"{float(f'{value:.3g}'):,.0f}"),
        "sw": (Cell("Sw"), lambda value: f"{value:.2f}"),
        "pay": (Cell("Pay", unit), length),
        "verdict": (Cell("Verdict"), str),
    }
    cells = {
        name: [_cell(zone, name, spelt) for zone in zones] for name, (_, spelt) in headings.items()
    }
    names = [name for name, column in cells.items() if any(cell.text for cell in column)]
    shown = [
        NamedZone(
            name=zone.name,
            top=zone.top / metres,
            bottom=(zone.top if zone.bottom is None else zone.bottom) / metres,
            has_top=len(zones) > 1 or zone.name != WHOLE_LOG,
            cells=[cells[name][row] for name in names],
            note=zone.note[:1].upper() + zone.note[1:],
        )
        for row, zone in enumerate(zones)
    ]
    notes = {"net": _OF_MEANS, "pay": _OF_PAY, "top_elevation": _OF_ELEVATIONS}
    note = " ".join(text for name, text in notes.items() if name in names)
    return ZonesShown(shown, [headings[name][0] for name in names], note)


def zone_lines(result: Interpretation) -> list[str]:
    """The zones and the pay, as tables for the terminal."""
    if not result.zones:
        return []
    lengths = result._survey.log.lengths
    shown = zones_shown(result.zones, lengths.of_depth)
    rows = [["Zone", *(", ".join(filter(None, cell)) for cell in shown.columns)]]
    for zone in shown.zones:
        rows.append(
            [zone.name, *(f"{c.text} ({c.beneath})" if c.beneath else c.text for c in zone.cells)]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines.append("The means are over the net rock. In brackets are 95% intervals.")
    lines += [f"{zone.name}: {zone.note}" for zone in shown.zones if zone.note]
    if result._pay is not None:
        lines.append("Pay:" if result._pay else "Pay: none")
    for name, pay in (result._pay or [])[:_MOST_LISTED]:
        place = lengths.depths(pay.top, pay.bottom)
        lines.append(
            f"  {place}, Sw {pay.sw:.2f}, {pay.verdict}"
            + f", in {name}" * (name not in ("", WHOLE_LOG))
        )
    if (more := len(result._pay or []) - _MOST_LISTED) > 0:
        lines.append(f"  and {more} more, which the table of pay lists")
    return lines


def _cell(zone: Zone, name: str, spelt: Callable[[float], str]) -> Cell:
    value, low, high = (getattr(zone, name + end, None) for end in ("", "_low", "_high"))
    if isinstance(value, str):
        return Cell(value)
    if value is None or isnan(value) or isinf(value):
        return Cell("")
    if low is None or isnan(low):
        return Cell(spelt(value))
    if high is None or isnan(high) or isinf(high):
        return Cell(spelt(value), f"{spelt(low)} or more")
    return Cell(spelt(value), f"{spelt(low)} to {spelt(high)}")
