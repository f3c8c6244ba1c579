"""All that the Charts view shows, for the page and for the saved files."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from chartgen.book.schema import Config
from chartgen.errors import ChartgenError
from chartgen.inversion.sounding.misfits import MisfitMap, Readings, misfit_map
from chartgen.inversion.sounding.solve import Solution
from chartgen.model.tool import Tool
from chartgen.support.threads import serial_blas
from chartgen.workbench.charts import words
from chartgen.workbench.charts.curves import Chart, chart_of
from chartgen.workbench.charts.inputs import Inputs


class Found(NamedTuple):
    solution: Solution
    map: MisfitMap


class Screen(NamedTuple):
    inputs: Inputs
    chart: Chart
    modelled: Mapping[Tool, float]
    misfit: float
    """NaN if there are no readings."""

    @property
    def summary(self) -> str:
        bed = words.of_bed(self.inputs, *self.inputs.bed)
        return bed + (f", misfit {self.misfit:.1%}" if np.isfinite(self.misfit) else "")


def screen_of(config: Config, inputs: Inputs) -> Screen:
    model = inputs.around.sketched if inputs.is_sliding else inputs.around.modelled
    with serial_blas():
        ra = model(inputs.tools, *inputs.bed)
        modelled = dict(zip(inputs.tools, ra.tolist(), strict=True))
        chart = chart_of(config, inputs, modelled)
    misfit: Any = np.nan
    if inputs.measured:
        misfit = inputs.readings.misfit(np.array([modelled[tool] for tool in inputs.measured]))
    return Screen(inputs, chart, modelled, float(misfit))


@lru_cache(maxsize=8)  # the saved files want the fit that is on the screen
def fit_of(readings: Readings) -> Found:
    if not readings.tools:
        raise ChartgenError("type at least one reading, and then fit")
    solution = readings.solved()
    return Found(solution, misfit_map(readings, solution.rt))
