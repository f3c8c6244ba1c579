"""The cover and the contents."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.book.family import tool
from chartgen.book.names import tool_name
from chartgen.book.schema import Config
from chartgen.drawing import lettering
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import ACCENT, MIDDLE_GRID, MUTED, PAPER, Box, Sheet
from chartgen.physics.thick.curves import departure_curves
from chartgen.version import __version__

_ROW, _SECTION_ROW = 4.3, 10.0


class Line(NamedTuple):
    """One page in the contents."""

    section: str
    number: str
    title: str
    details: str


def cover(page: Page, config: Config) -> Sheet:
    sheet = page.sheet
    left, right = 22.0, sheet.width - 22
    art = Box(left, 0.27 * sheet.height, right, 0.70 * sheet.height)
    sheet.box(art, fill=ACCENT)
    _cover_curves(sheet, art)

    sheet.text(
        left,
        sheet.height - 26,
        "CHART BOOK FOR ELECTRIC WELL LOGS",
        11,
        style="bold",
        colour=ACCENT,
    )
    sheet.line((left, sheet.height - 31), (right, sheet.height - 31), colour=ACCENT, weight=1.6)
    title = lettering.Verbatim(" ".join(config.title.split()))
    size = next(
        (s for s in (34, 28, 23, 19) if len(lettering.wrap(title, s, art.width, "bold")) * s < 95),
        14,
    )
    sheet.paragraph(left, sheet.height - 37, art.width, title, size, style="bold")

    top = art.bottom - 7
    for name, value in {
        "Sondes": ",  ".join(map(tool_name, config.sondes)),
        "Holes": ",  ".join(map(config.units.diameter, config.hole_sizes[:12]))
        + " …" * (len(config.hole_sizes) > 12),
        "Tool": tool(config),
        "Rock": f"Anisotropic, λ = {config.anisotropy:g}; R_t and R_i are horizontal"
        if config.anisotropy != 1
        else "Isotropic",
        "Scale": f"{page.decade:.4g} mm to a decade, when printed on {config.album.paper} at 100%",
    }.items():
        sheet.paragraph(left, top, 20, name, 10.5, style="bold", colour=ACCENT)
        top = sheet.paragraph(left + 20, top, art.width - 20, value, 10.5) - 1.5
    credit = f"Computed with chartgen {__version__} from the theory of L. de Witte (1950)"
    sheet.text(left, 15, credit, 9, style="italic", colour=MUTED)
    return sheet


def _cover_curves(sheet: Sheet, art: Box) -> None:
    """Lateral departure curves, as an ornament."""
    spacings = np.geomspace(0.3, 600, 160)
    ratios = departure_curves("gradient", spacings, np.geomspace(0.25, 1500, 30), [(12.0, 4.0)])
    x = np.linspace(art.left, art.right, len(spacings))
    y = art.bottom + art.height * np.log(ratios / 0.15) / np.log(5000 / 0.15)
    lines = np.outer(10.0 ** np.arange(-1, 4), np.arange(1, 10)).ravel()
    across = art.left + art.width * np.log(lines / 0.3) / np.log(600 / 0.3)
    up = art.bottom + art.height * np.log(lines / 0.15) / np.log(5000 / 0.15)
    rules = [[(a, art.bottom), (a, art.top)] for a in across] + [
        [(art.left, u), (art.right, u)] for u in up
    ]
    sheet.lines(rules, "#3d648a", 0.3, clip=art)
    sheet.lines([np.column_stack([x, curve]) for curve in y], PAPER, 0.8, clip=art)


def contents(new_page: Callable[[], Page], lines: Sequence[Line]) -> list[Page]:
    """Linked contents, for pages that follow the cover and the contents in this order."""
    pages: list[Page] = []
    rows = []
    y, section = 0.0, None
    for line in lines:
        if y - _ROW - _SECTION_ROW * (line.section != section) < 22:
            pages.append(new_page())
            pages[-1].heading("Chart book", "Contents")
            y, section = pages[-1].free.top, None
        if line.section != section:
            y, section = y - _SECTION_ROW + 1.5, line.section
            pages[-1].sheet.text(pages[-1].free.left, y, section, 11, style="bold", colour=ACCENT)
            y -= 1.0
        y -= _ROW
        rows.append((pages[-1], y, line))
    for target, (page, y, line) in enumerate(rows, 1 + len(pages)):
        sheet, (left, _, right, _) = page.sheet, page.free
        sheet.text(left, y, line.number, 9, style="bold")
        sheet.text(left + 17, y, line.title, 9, limit=0.5 * (right - left) - 4)
        sheet.text(
            left + 17 + 0.5 * (right - left), y, line.details, 9, limit=0.5 * (right - left) - 27
        )
        sheet.text(right, y, str(target + 1), 9, align=1)
        sheet.line((left, y - _ROW / 2), (right, y - _ROW / 2), colour=MIDDLE_GRID, weight=0.15)
        sheet.links.append((Box(left, y - _ROW / 2, right, y + _ROW / 2), target))
    return pages
