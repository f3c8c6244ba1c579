"""A well's bed, as the charts take it."""

from typing import Any

import numpy as np

from chartgen.book.names import usual_name
from chartgen.drawing.lettering import number
from chartgen.wells.one_bed import OneBed, one_bed
from chartgen.workbench.charts.inputs import spelt_length
from chartgen.workbench.well.session import State

_MOST_NAMED = 2
"""More corrections than this are only counted."""


def on_charts(state: State, at: Any) -> dict[str, Any]:
    """The charts' controls and readings for the bed at this depth."""
    result, span = state.result, state.layers.bed(at)
    beds, lengths = result.beds, result._survey.log.lengths
    assert beds
    index = int(np.searchsorted(beds.top[1:], (span.top + span.bottom) / 2, "right"))
    bed = one_bed(result, index, state.base.work.well.mandrel)
    (hole, mandrel, anisotropy), rm, layer = bed.around
    assert layer
    numbers = {
        "rt_rm": bed.rt / rm,
        "ri_rm": bed.ri / rm,
        "di_d0": bed.di / hole,
        "rs_rm": layer.shoulder / rm,
        "anisotropy": anisotropy,
        "rm": rm,
    }
    low, high = (result._bed_results[end][index] for end in ("rt_low", "rt_high"))
    interval = f" ({number(low, 3)} to {number(high, 3)})" if np.isfinite(low * high) else ""
    depths = lengths.depths(beds.top[index], beds.bottom[index])
    controls = {name: f"{value:.4g}" for name, value in numbers.items()} | {
        "thickness": spelt_length(layer.thickness, lengths.of_depth),
        "hole": spelt_length(hole, lengths.of_hole),
        "mandrel": spelt_length(mandrel, lengths.of_hole) if mandrel else "",
        "depth_unit": lengths.of_depth,
        "hole_unit": lengths.of_hole,
    }
    logged = {str(tool): f"{value:.4g}" for tool, value in bed.logged.items()}
    neighbours = [
        f"{number(beds.rt[other], 3)} {side}"
        for other, side in ((index - 1, "above"), (index + 1, "below"))
        if 0 <= other < len(beds.rt)
    ]
    of_well = {
        "origin": f"The well has Rt {number(bed.rt, 3)}{interval} from {depths}.",
        "logged": logged,
        **_cautions(bed, " and ".join(neighbours)),
    }
    corrected = {str(tool): f"{value:.4g}" for tool, value in bed.corrected.items()}
    return {"controls": controls | {"well": of_well}, "readings": logged | corrected}


def _cautions(bed: OneBed, neighbours: str) -> dict[str, str]:
    """What to say with the corrected readings, and with those of the log."""
    if not bed.corrected:
        return {}
    limit = f"Its neighbours have Rt {neighbours}, but the charts take like shoulders."
    changes = ", ".join(
        f"{usual_name(tool)} {number(bed.logged[tool], 3)} to {number(value, 3)}"
        for tool, value in bed.corrected.items()
    )
    if len(bed.corrected) > _MOST_NAMED:
        most = max(abs(value / bed.logged[tool] - 1) for tool, value in bed.corrected.items())
        changes = f"{len(bed.corrected)} readings, by up to {most:.0%}"
    return {
        "if_corrected": f"{limit} The well's model corrects for that ({changes}), "
        "so a fit here is no independent check.",
        "if_logged": f"{limit} The readings are not corrected for that ({changes}), "
        "so a fit here can be far off.",
    }
