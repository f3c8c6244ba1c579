"""The album's pages at any values, with a bed's readings on them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chartgen.book.album import chart_page, chart_sheet
from chartgen.book.catalogue import Entry
from chartgen.book.export import as_csv, chart_listing
from chartgen.book.families import apparent, departure, palettes
from chartgen.book.schema import Config
from chartgen.drawing.lettering import number, plain
from chartgen.drawing.output import as_pdf
from chartgen.errors import ChartgenError, blaming
from chartgen.inversion.sounding.misfits import Readings, misfit_map
from chartgen.inversion.sounding.solve import solve
from chartgen.model.sonde import Sonde
from chartgen.physics.tools import as_tool
from chartgen.support import units
from chartgen.support.arrays import Array

FAMILIES = {
    "normal": "Departure curves, normal",
    "gradient": "Departure curves, lateral",
    "palette": "BKZ palette",
    "apparent": "Apparent resistivity",
}
RANGES = {"rt_rm": (0.01, 1e5), "ri_rm": (0.01, 1e5), "di_d0": (1, 100), "anisotropy": (0.5, 10)}
_OWN_PLACE = 1
"""Of the bed's curve among the album's. At either end it would move the frame."""


class View:
    """What the page's controls ask for."""

    def __init__(self, config: Config, asked: Mapping[str, Any]) -> None:
        self.family = asked["family"]
        self.rt_rm, self.ri_rm, self.di_d0, anisotropy = (_ratio(asked, name) for name in RANGES)
        with blaming("Hole"):
            self.hole = units.diameter(asked["hole"])
        with blaming("Rm"):
            self.rm = units.positive_number(asked["rm"])
        self.config = config.model_copy(update={"anisotropy": anisotropy})
        self.sonde = as_tool(asked["sonde"]) if self.family == "apparent" else None
        self.typed = {name: text for name, text in asked["readings"].items() if text.strip()}
        by_tool = {}
        for name, text in self.typed.items():
            with blaming(f"The reading of {name}"):
                by_tool[as_tool(name)] = units.positive_number(text)
        self.readings = Readings(by_tool, self.hole, self.rm, config.mandrel, anisotropy)

    def drawn(self) -> dict[str, Any]:
        """The curves, the bed's own curve, and its readings."""
        page = chart_page(config := self._with_own_curve(), self._entry(config), is_draft=True)
        (grid,) = page.sheet.grids
        lines = list(grid.lines)
        own = lines.pop(_OWN_PLACE)
        bed = self.rt_rm * self.rm, self.ri_rm * self.rm, self.di_d0 * self.hole
        modelled = self.readings.modelled(*bed) if self.typed else np.empty(0)
        return {
            "title": self._entry(config).plain_title,
            "note": plain(page.note),
            "axes": [[plain(axis.title), axis.start, axis.end] for axis in (grid.x, grid.y)],
            "x": _listed(own.x),
            "curves": [[number(line.name), _listed(line.y)] for line in lines],
            "own": _listed(own.y),
            "marks": self._marks(modelled),
            "modelled": dict(zip(self.typed, _listed(modelled), strict=True)),
            "misfit": _listed(self.readings.misfit(modelled)) if self.typed else None,
            "bed": bed,
            "hole": self.hole,
        }

    def fitted(self) -> dict[str, Any]:
        """What `solve` finds, which is for isotropic rock."""
        readings = self.readings._replace(anisotropy=1.0)
        found = solve(readings.by_tool, hole=self.hole, rm=self.rm, mandrel=readings.mandrel)
        rt, di, misfit = misfit_map(readings, found.rt)
        best = {"rt": found.rt, "ri": found.ri, "di": found.di}
        return {
            "solutions": [best, *found.alternatives],
            "interval": _listed(np.array([found.rt_low, found.rt_high])),
            "flags": [flag.replace("_", " ") for flag in found.flags],
            "map": {"rt": _listed(rt), "di": _listed(di / self.hole), "misfit": _listed(misfit)},
            "hole": self.hole,
            "rm": self.rm,
        }

    def pdf(self) -> bytes:
        return as_pdf([chart_sheet(self.config, self._entry(self.config))])

    def csv(self) -> bytes:
        return as_csv(chart_listing(self.config, self._entry(self.config)))

    def _entry(self, config: Config) -> Entry:
        invasion = (self.ri_rm, self.di_d0) if self.di_d0 > 1 else None
        if self.family in ("normal", "gradient"):
            family, chart = departure.FAMILY, departure.chart(config, self.family, invasion)
        elif self.family == "palette":
            family, chart = palettes.FAMILY, palettes.chart(config, invasion)
        elif isinstance(self.sonde, Sonde):
            family = apparent.FAMILY
            chart = apparent.chart(config, self.sonde, str(self.sonde), self.hole, self.di_d0)
        else:
            raise ChartgenError("apparent-resistivity charts are for normals and laterals")
        return Entry(family.heading, family.prefix, chart, in_book_rock=True)

    def _with_own_curve(self) -> Config:
        album, lists = self.config.album, {}
        for name, own in (("rt_rm", self.rt_rm), ("ri_rm", self.ri_rm)):
            usual = getattr(album, name)
            lists[name] = (*usual[:_OWN_PLACE], own, *usual[_OWN_PLACE:])
        return self.config.model_copy(update={"album": album.model_copy(update=lists)})

    def _marks(self, modelled: Array) -> dict[str, list[Any]]:
        marks: dict[str, list[Any]] = {"x": [], "measured": [], "modelled": [], "fill": []}
        for (tool, reading), own in zip(self.readings.by_tool.items(), modelled, strict=True):
            if not isinstance(tool, Sonde) or self.sonde not in (None, tool):
                continue
            x = tool.spacing / self.hole
            if self.sonde:
                x = self.ri_rm if apparent.reads_invasion(self.config, tool) else self.rt_rm
            marks["x"].append(x)
            marks["measured"].append(reading / self.rm)
            marks["modelled"].append(own / self.rm)
            marks["fill"].append("white" if tool.kind == "normal" else "black")
        return marks


def _ratio(asked: Mapping[str, Any], name: str) -> float:
    low, high = RANGES[name]
    with blaming(label := name.replace("_", "/")):
        value = units.number(asked[name])
    if not low <= value <= high:
        raise ChartgenError(f"{label} must be from {low:g} to {high:g}, not {value:g}")
    return value


def _listed(values: Array) -> Any:
    """For JSON, which has no NaN."""
    return np.ma.masked_invalid(values).tolist()
