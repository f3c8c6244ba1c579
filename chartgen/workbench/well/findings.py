"""What the fit found, in the words that stand beside the fields."""

import numpy as np

from chartgen.drawing.lettering import number
from chartgen.fluids.salinity.results import SALINITY_MEANINGS
from chartgen.fluids.saturation_results import SATURATION_MEANINGS
from chartgen.wells.interpretation import Interpretation, fitted_mud


def fitted(result: Interpretation) -> dict[str, str]:
    """By the name of a field, what the fit took in place of its value."""
    survey, lengths = result._survey, result._survey.log.lengths
    has_rt = np.isfinite(result.fit.rt)
    if not has_rt.any():
        return {}
    found = {"rm": f"Fitted: {number(np.median(fitted_mud(result)[has_rt]), 3)} ohm·m"}
    if result.rm_factor and "rm" not in survey.unknown:
        found["rm"] += f" (×{result.rm_factor:.2f})"
    how = "Fitted" if "hole" in survey.unknown else "Used"
    found["hole"] = f"{how}: {lengths.hole(float(np.median(survey.hole[has_rt])))}"
    if result.setting and not result._settings.setting:
        found["setting"] = f"Found: {result.setting}"
    for name in survey.names:
        parts = [f"gain {result.gains[name]:.2f}"] if name in result.gains else []
        if name in result.shifts:
            parts.append(f"shift {lengths.depth(result.shifts[name], '+z.2f')}")
        found[f"curve.{name}"] = f"Fitted: {', '.join(parts)}" if parts else ""
    return found


def water(result: Interpretation, depth: float) -> list[dict[str, str]]:
    """The TDS and the Sw at a depth in metres, if they were asked for."""
    row = abs(result.depth - depth).argmin()
    found = []
    if tds := result.salinity:
        values = [np.asarray(curve)[row] for curve in (tds.tds, tds.tds_low, tds.tds_high)]
        flags = [text for flag, text in SALINITY_MEANINGS.items() if int(tds.flags[row]) & flag]
        found.append(_fact("TDS, mg/L", values, flags))
    if (sw := result.saturation) and sw.sw is not None:
        curves = [np.nan if curve is None else curve for curve in (sw.sw, sw.sw_low, sw.sw_high)]
        values = [np.broadcast_to(curve, result.depth.shape)[row] for curve in curves]
        raised = int(np.broadcast_to(sw.flags, result.depth.shape)[row])
        flags = [text for flag, text in SATURATION_MEANINGS.items() if raised & flag]
        found.append(_fact("Sw", values, flags))
    return found


def _fact(label: str, values: list[float], flags: list[str]) -> dict[str, str]:
    value, low, high = (number(one, 3) if np.isfinite(one) else "" for one in values)
    interval = f"95% from {low} to {high}" if low and high else ""
    notes = [interval, *(meaning.partition(":")[0] for meaning in flags)]
    return {
        "label": label,
        "value": value or "–",
        "note": "; ".join(filter(None, notes)),
        "meaning": "\n".join(flags),
    }
