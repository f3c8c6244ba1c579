"""A tracing over its scan, cut into pages that are each large enough to check."""

from collections.abc import Iterator
from itertools import cycle
from math import ceil
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from PIL import Image

from chartgen.drawing import lettering, output
from chartgen.drawing.lettering import Verbatim
from chartgen.drawing.sheet import ACCENT, MUTED, PAPERS, Box, Raster, Sheet
from chartgen.errors import ChartgenError
from chartgen.scans.scan_file import Curve
from chartgen.scans.tracing import Tracing
from chartgen.support import files, units
from chartgen.support.arrays import Array

_COLOURS = ("#d7191c", "#0066dd", "#00944d", "#c000c0", "#e67e00", "#00a3b4", "#7a4a12", "#5b3fd0")
_INK_SHOWN = 0.45
"""The scan is paled to this share of its darkness, so that the tracing stands out."""
_MARGIN = 12.0
"""In mm, as are the next four."""
_FOR_DEPTHS = 12.0
_LANE = 1.8
"""Each curve has one beside the scan, for its doubts."""
_LEGEND_ROW = 4.2
_LARGE_ENOUGH = 75.0
"""For a track's width. More would only add pages."""
_PIXELS_PER_MM = 10
_PNG_DPI = 170
_MOST_SIDE_BY_SIDE = 16
"""Pages in a PNG or an SVG."""
_OVERLAP = 0.01
"""Of a page, shown again on the next."""


def write_plot(tracing: Tracing, path: files.PathLike) -> None:
    """A PDF has A4 pages. Any other picture has them side by side."""
    pages = _Pages(tracing)
    width, height = PAPERS["A4"]
    if files.picture_format(path) == "pdf":
        sheets = (pages.draw(Sheet(width, height), number) for number in range(pages.count))
        output.save_pages(sheets, path)
        return
    if pages.count > _MOST_SIDE_BY_SIDE:
        raise ChartgenError(
            f"cannot draw to {path}: the scan takes {pages.count} pages; name a .pdf"
        )
    sheet = Sheet(pages.count * width, pages.needed_height)
    for number in range(pages.count):
        pages.draw(sheet, number, number * width)
    output.save(sheet, path, _PNG_DPI)


class _Window(NamedTuple):
    """The part of the scan that begins at the pixel `x`, `y` and fills a box of the sheet."""

    box: Box
    x: float
    y: float
    mm_per_pixel: float

    def places(self, x: Array, y: Array) -> Array:
        across, down = (self.mm_per_pixel * (own + 0.5) for own in (x - self.x, y - self.y))
        return np.column_stack([self.box.left + across, self.box.top - down])


class _Pages:
    def __init__(self, tracing: Tracing) -> None:
        self._tracing, self._scan = tracing, tracing.scan
        curves = self._scan.curves
        self._colours = dict(zip(curves, cycle(_COLOURS), strict=False))
        self._paths = {curve: tracing.on_image(curve) for curve in curves}
        rims = [p.to_image(p.depth, side) for p in tracing.papers for side in p.share[[0, -1]]]
        x, y = np.hstack(rims)
        self._left, self._right = int(x.min()), ceil(x.max())
        self._top, self._bottom = int(y.min()), ceil(y.max())

        width, height = PAPERS["A4"]
        self._heading = _MARGIN + 9 + _LEGEND_ROW * (ceil(len(curves) / 2) + 1)
        room = width - 2 * _MARGIN - _FOR_DEPTHS - _LANE * (len(curves) + 1)
        narrowest = min(len(paper.share) for paper in tracing.papers)
        self._mm_per_pixel = min(room / (self._right - self._left), _LARGE_ENOUGH / narrowest)
        most_rows = (height - self._heading - _MARGIN) / (1 + _OVERLAP) / self._mm_per_pixel
        self.count = ceil((self._bottom - self._top) / most_rows)
        self._rows = ceil((self._bottom - self._top) / self.count)
        filled = self._rows * (1 + _OVERLAP) * self._mm_per_pixel
        self.needed_height = self._heading + filled + _MARGIN

    def draw(self, sheet: Sheet, number: int, offset: float = 0.0) -> Sheet:
        """One page, counted from 0, that begins `offset` mm from the sheet's left."""
        top = self._top + number * self._rows
        bottom = min(top + round(self._rows * (1 + _OVERLAP)), self._bottom)
        left, upper = offset + _MARGIN + _FOR_DEPTHS, sheet.height - self._heading
        width, height = self._mm_per_pixel * np.array([self._right - self._left, bottom - top])
        box = Box(left, upper - height, left + width, upper)
        window = _Window(box, self._left, top, self._mm_per_pixel)
        self._legend(sheet, offset, number)
        sheet.marks.append(Raster(self._paled(top, bottom, box), box))
        self._depths(sheet, window)
        for lane, curve in enumerate(self._scan.curves, 1):
            x, y = self._paths[curve]
            if len(rows := np.flatnonzero((y >= top) & (y <= bottom))):
                shown = slice(rows[0], rows[-1] + 1)
                sheet.lines(
                    [window.places(x[shown], y[shown])], self._colours[curve], 0.55, clip=box
                )
            self._points(sheet, window, curve)
            self._doubts(sheet, window, curve, box.right + _LANE * lane)
        return sheet

    def _paled(self, top: int, bottom: int, box: Box) -> Array:
        image = Image.fromarray(self._tracing.picture.region(self._left, top, self._right, bottom))
        image.thumbnail((_PIXELS_PER_MM * box.width, image.height), Image.Resampling.BOX)
        return np.asarray(image.point(lambda level: round(255 - _INK_SHOWN * (255 - level))))

    def _legend(self, sheet: Sheet, offset: float, number: int) -> None:
        left, right = offset + _MARGIN, offset + PAPERS["A4"][0] - _MARGIN
        top, half = sheet.height - _MARGIN, (right - left) / 2
        title = Verbatim(self._scan.well or self._scan.image.name)
        sheet.text(left, top - 1, title, 13, style="bold", limit=right - left - 45)
        where = f", {number + 1} of {self.count}" if self.count > 1 else ""
        sheet.text(right, top - 1, f"Tracing over the scan{where}", 8, align=1, colour=MUTED)
        sheet.line((left, top - 4.5), (right, top - 4.5), colour=ACCENT, weight=1.0)
        for index, (curve, colour) in enumerate(self._colours.items()):
            x, y = left + index % 2 * half, top - 8 - index // 2 * _LEGEND_ROW
            sheet.line((x, y), (x + 6, y), colour=colour, weight=1.4)
            sheet.text(x + 8, y, Verbatim(_caption(curve)), 8.5, limit=half - 10)
        key = "A ring is a given point. A bar on the right marks a stretch that is worth a look."
        sheet.text(left, sheet.height - self._heading + _LEGEND_ROW, key, 7.5, colour=MUTED)

    def _depths(self, sheet: Sheet, window: _Window) -> None:
        """Those of the leftmost track at each height, since runs may lie one below another."""
        unit, box = units.METRES_PER[self._scan.depth_unit], window.box
        taken: list[float] = []
        for paper in sorted(self._tracing.papers, key=lambda one: one.to_image(one.depth[0], 0)[0]):
            levels = window.places(*paper.to_image(paper.depth, 0))[:, 1]
            shown = paper.depth[(levels >= box.bottom - 0.5) & (levels <= box.top + 0.5)] / unit
            if len(shown) < 2:
                continue
            count = ceil(len(shown) * self._mm_per_pixel / 15)
            for depth in MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(shown[0], shown[-1]):
                level = float(np.interp(depth * unit, paper.depth, levels))
                is_clear = all(abs(level - other) > 4 for other in taken)
                if shown[0] - 1e-6 <= depth <= shown[-1] + 1e-6 and is_clear:
                    taken.append(level)
                    label = f"{lettering.number(depth, 6)} {self._scan.depth_unit}"
                    sheet.text(box.left - 2, level, label, 7.5, align=1)
                    sheet.line((box.left - 1.3, level), (box.left, level))

    def _points(self, sheet: Sheet, window: _Window, curve: Curve) -> None:
        for x, y in self._given(curve):
            across, up = window.places(np.array(x), np.array(y))[0]
            if window.box.bottom <= up <= window.box.top:
                sheet.dot(across, up, 1.0, self._colours[curve], None)

    def _given(self, curve: Curve) -> Iterator[tuple[float, float]]:
        """Each point on the scale that the curve was read on there, or else the first with room."""
        own = self._tracing.traced[curve.name]
        for depth, value in curve.points:
            read_on = own.scale[abs(own.depth - depth).argmin()]
            scales = [curve.scales[read_on]] if read_on >= 0 else []
            scales += [one for one in curve.scales if 0 <= one.share(value) <= 1]
            if scales:
                paper = self._tracing.papers[scales[0].track - 1]
                yield paper.to_image(depth, scales[0].share(value))

    def _doubts(self, sheet: Sheet, window: _Window, curve: Curve, x: float) -> None:
        papers = [self._tracing.papers[scale.track - 1] for scale in curve.scales]
        for doubt in self._tracing.traced[curve.name].doubts:
            middle = (doubt.top + doubt.bottom) / 2
            paper = next((p for p in papers if p.depth[0] <= middle <= p.depth[-1]), papers[0])
            top, bottom = window.places(*paper.to_image([doubt.top, doubt.bottom], 1))[:, 1]
            bar = Box(
                x - _LANE / 3,
                max(bottom - 0.2, window.box.bottom),
                x + _LANE / 3,
                min(top + 0.2, window.box.top),
            )
            if bar.height > 0:
                sheet.box(bar, fill=self._colours[curve])


def _caption(curve: Curve) -> str:
    scales = ", ".join(f"{scale.left:g} to {scale.right:g}" for scale in curve.scales)
    return f"{curve.name}   {scales} {curve.unit}".strip()
