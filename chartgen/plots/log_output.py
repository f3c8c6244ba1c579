"""Writing a picture of a log: as a print, an image or a report."""

from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from chartgen.drawing import log_print
from chartgen.drawing.log_picture import LogPicture
from chartgen.drawing.output import save, save_pages
from chartgen.drawing.print_layout import STRIP, Layout
from chartgen.errors import ChartgenError
from chartgen.plots.report.soundings import Soundings
from chartgen.support import files

_KINDS = ("pdf", "html", "png", "svg")
_DPI = 200
_MOST_PIXELS = 16_000


class LogPlot(NamedTuple):
    """What the user asked for, checked before any work is done."""

    path: files.PathLike
    kind: str
    layout: Layout

    @classmethod
    def of(
        cls, path: files.PathLike | None, scale: float | str | None, paper: str | None
    ) -> "LogPlot | None":
        layout = Layout.of(scale, paper)
        if not path:
            if any(layout):
                raise ChartgenError("--scale and --paper need --plot")
            return None
        if (kind := Path(path).suffix.lower().lstrip(".")) not in _KINDS:
            raise ChartgenError(
                f"cannot draw to {path}: the name must end in .pdf, .png or .svg, or in .html"
            )
        return cls(path, kind, layout)

    def write(self, picture: LogPicture, soundings: Soundings | None = None) -> None:
        if self.kind == "html":  # bokeh takes a second to load, and only this needs it
            report = import_module("chartgen.plots.report.page").report
            files.write_text(self.path, report(picture, soundings))
        elif self.kind != "pdf":
            sheet = log_print.strip(picture, self.layout)
            save(sheet, self.path, min(_DPI, int(_MOST_PIXELS * 25.4 / sheet.height)))
        elif self.layout.paper == STRIP:
            save_pages([log_print.strip(picture, self.layout)], self.path)
        else:
            save_pages(log_print.pages(picture, self.layout), self.path)
