"""A well's bed, as the charts take it."""

from typing import Any

import numpy as np

from chartgen.wells.interpretation import fitted_mud
from chartgen.workbench.well.session import State


def on_charts(state: State, at: Any) -> dict[str, Any]:
    """The charts' controls and readings for the bed at this depth."""
    result, bed = state.result, state.layers.bed(at)
    survey, fit = result._survey, result.fit
    away = abs(result.depth - (bed.top + bed.bottom) / 2)
    row = np.where(np.isfinite(fit.rt), away, np.inf).argmin()
    hole, rm = survey.hole[row], fitted_mud(result)[row]
    readings = zip(survey.sondes, survey.readings[row], strict=True)
    ratios = {
        "rt_rm": fit.rt[row] / rm,
        "ri_rm": fit.ri[row] / rm,
        "di_d0": fit.di[row] / hole,
        "anisotropy": 1.0 if result.anisotropy is None else result.anisotropy[row],
        "rm": rm,
    }
    return {
        "controls": {name: f"{value:.4g}" for name, value in ratios.items()}
        | {"hole": f"{1000 * hole:.1f}mm"},
        "readings": {str(tool): f"{value:.4g}" for tool, value in readings if value > 0},
    }
