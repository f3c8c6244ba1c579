"""Curves that the contractor has corrected for the hole, which a model with a hole cannot fit.

Such a correction takes the reading for that of a thick, uninvaded bed. Here it is undone.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chartgen.model.tool import Tool, conductivity_error
from chartgen.physics.thick.radial import Zones
from chartgen.physics.tools import thick_bed_readings
from chartgen.support.arrays import Array
from chartgen.wells.channels import named_channel
from chartgen.wells.survey import Survey


def uncorrected(survey: Survey, names: Sequence[str], mandrel: float) -> Survey:
    held = survey.held_out
    channels = survey.channels + ([held.channel] if held else [])
    columns = [*survey.readings.T, *([held.readings] if held else [])]
    account = list(survey.account)
    chosen = {named_channel(survey.log, channels, name, "--corrected").curve.name for name in names}
    for index, (curve, tool, _) in enumerate(channels):
        if curve.name in chosen:
            columns[index] = _as_measured(tool, columns[index], survey, mandrel)
            account.append(f"Corrected for the hole: {curve.name}; that is undone for the fit")
    held = held._replace(readings=columns.pop()) if held else None
    return replace(survey, readings=np.column_stack(columns), held_out=held, account=account)


def _as_measured(tool: Tool, corrected: Array, survey: Survey, mandrel: float) -> Array:
    known = np.isfinite(corrected * survey.hole * survey.rm)
    known &= (corrected > 0) | (conductivity_error(tool) > 0)
    measured = np.full(len(corrected), np.nan)
    if known.any():
        zones = Zones(np.column_stack([survey.rm, corrected])[known], survey.hole[known, None])
        measured[known] = thick_bed_readings([tool], zones, mandrel)[:, 0]
    return measured
