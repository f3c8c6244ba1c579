"""The answers to the Charts view. The page holds all the state, and sends it with each request."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.book.export import as_csv
from chartgen.book.schema import Config
from chartgen.drawing.grid import Line
from chartgen.drawing.lettering import number, plain
from chartgen.drawing.output import as_pdf
from chartgen.workbench.charts import words
from chartgen.workbench.charts.inputs import inputs_of
from chartgen.workbench.charts.saved import Saved, listing, sheet
from chartgen.workbench.charts.screen import fit_of, screen_of

_DIGITS = 6
"""Of the ratios that a solution sets."""


class View:
    """What the page's controls ask for."""

    def __init__(self, config: Config, asked: Mapping[str, Any]) -> None:
        self.config, self.asked = config, asked
        self.inputs = inputs_of(config, asked)

    def drawn(self) -> dict[str, Any]:
        """The curves, the bed's own curve, and its readings."""
        inputs, chart, modelled, misfit = screen = screen_of(self.config, self.inputs)
        setting, _, layer = inputs.around
        marks = {
            name: _listed([getattr(mark, name) for mark in chart.marks])
            for name in ("x", "measured", "modelled")
        }
        fills = ["white" if mark.tool.kind == "normal" else "black" for mark in chart.marks]
        ratios = {name: getattr(inputs, name) for name in ("rt_rm", "ri_rm", "di_d0", "rs_rm")}
        return {
            "title": plain(words.title(inputs, chart)),
            "note": plain(words.note(inputs, chart)),
            "is_sketch": inputs.is_sliding and (bool(layer) or inputs.family == "thin"),
            "summary": screen.summary,
            "axes": [[plain(axis.title), axis.start, axis.end] for axis in (chart.x, chart.y)],
            "x": _listed(chart.own[0].x),
            "curves": [[number(float(line.name)), _listed(line.y)] for line in chart.curves],
            "own": [_listed(line.y) for line in chart.own],
            "guides": [_ends(line) for line in chart.guides if np.isfinite(line.y).all()],
            "marks": marks | {"fill": fills},
            "modelled": {str(tool): _listed(ra) for tool, ra in modelled.items()},
            "misfit": _listed(misfit),
            "sliders": ratios | {"hole": setting.hole, "thickness": layer and layer.thickness},
        }

    def fitted(self) -> dict[str, Any]:
        """What `solve` finds, with the thickness, the shoulders and λ as they are set."""
        found, (rt, di_d0, misfit) = fit_of(self.inputs.readings)
        setting, rm, _ = self.inputs.around
        solutions = [
            {
                "words": choice,
                "rt": bed[0],
                "controls": {
                    name: f"{value / unit:.{_DIGITS}g}"
                    for name, value, unit in zip(
                        ("rt_rm", "ri_rm", "di_d0"), bed, (rm, rm, setting.hole), strict=True
                    )
                },
            }
            for choice, bed in zip(
                words.choices(self.inputs, found), words.solutions(found), strict=True
            )
        ]
        return {
            "solutions": solutions,
            "remarks": words.remarks(found),
            "map": {"rt": _listed(rt), "di": _listed(di_d0), "misfit": _listed(misfit)},
        }

    def pdf(self) -> bytes:
        return as_pdf([sheet(self.config, self._saved())])

    def csv(self) -> bytes:
        return as_csv(listing(self._saved()))

    def _saved(self) -> Saved:
        found = fit_of(self.inputs.readings) if self.asked.get("has_fit") else None
        of_well = " ".join(str(self.asked.get("of_well", "")).split())
        return Saved(screen_of(self.config, self.inputs), found, of_well)


def _ends(line: Line) -> list[list[float]]:
    return [line.x.tolist(), line.y.tolist()]


def _listed(values: ArrayLike) -> Any:
    """For JSON, which has no NaN."""
    numbers = np.asarray(values, float)
    return np.where(np.isfinite(numbers), numbers, np.array(None)).tolist()
