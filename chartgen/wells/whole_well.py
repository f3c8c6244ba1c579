"""Inverting a survey with its beds: from the depth-by-depth result to beds and curves."""

from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.inversion.confidence import poor_fit
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import relative_errors
from chartgen.inversion.sounding.inverter import Fit
from chartgen.inversion.well import layering
from chartgen.inversion.well.fit import fit
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import Freedom
from chartgen.inversion.well.results import as_beds, bed_results
from chartgen.inversion.well.start import Known, starting_model
from chartgen.model.beds import MOST_BEDS, Beds
from chartgen.support.arrays import Array, rms
from chartgen.support.progress import Progress
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey


class Bedded(NamedTuple):
    fit: Fit
    anisotropy: Array
    """At each depth."""
    beds: Beds
    bed_results: dict[str, Array]
    """rt_low, rt_high and flags of each bed."""
    rm_factor: float
    shifts: Array
    gains: Array


def invert_beds(
    survey: Survey,
    depthwise: Fit,
    corrected: Array,
    rm_factor: float,
    edges: Array | None,
    mandrel: float,
    settings: Settings,
    progress: Progress,
) -> Bedded:
    """`edges` are the user's tops and last bottom, or None to find them."""
    depth, readings = survey.log.depth, survey.readings
    rows = np.flatnonzero(np.isfinite(readings).any(axis=1) & np.isfinite(survey.hole * survey.rm))
    rows = rows[np.argsort(depth[rows], kind="stable")]
    logs = Logs(
        survey.sondes,
        depth[rows],
        readings[rows],
        survey.hole[rows],
        survey.rm[rows],
        mandrel,
        settings.error,
    )
    if edges is not None:
        edges = _within_reach(edges, logs, settings)
    boundaries = layering.first_boundaries(logs) if edges is None else edges[1:-1]
    if len(boundaries) >= MOST_BEDS:
        raise ChartgenError(
            f"--beds auto would start from {len(boundaries) + 1:,} beds, past the limit of "
            f"{MOST_BEDS:,}; take the well in parts, with --top and --bottom"
        )
    first = Fit(**{name: values[rows] for name, values in vars(depthwise).items()})
    known = Known(settings.ri, settings.di, settings.anisotropy)
    start = starting_model(logs, boundaries, first, corrected[rows], rm_factor, known)
    solution = fit(logs, start, _freedom(settings), settings.error, progress)

    model = solution.model
    beds = as_beds(model, logs, edges)
    results = bed_results(solution, logs, first)
    bed = np.searchsorted(model.boundaries, logs.depth, "right")

    def along(values: Array) -> Array:
        """From the fitted depths to all of the log's."""
        spread = np.full((len(depth), *values.shape[1:]), np.nan)
        spread[rows] = values
        return spread

    modelled = along(logs.modelled(model))
    errors = relative_errors(survey.sondes, modelled, readings, settings.error)
    present = np.isfinite(errors).sum(axis=1)
    flags = np.nan_to_num(along(results["flags"][bed])).astype(int)
    flags |= Flag.MISSING_READING.value * (present < len(survey.sondes))
    flags |= Flag.POOR_FIT.value * poor_fit(np.nansum(errors**2, axis=1), present, settings.error)

    rt = along(beds.rt[bed])
    ri = along(np.where(model.invaded, beds.ri, beds.rt)[bed])
    di = along(np.fmax(beds.di[bed], survey.hole[rows]))
    factor = model.mud_factor if settings.fit_rm else 1.0
    curves = Fit(
        rt=rt,
        ri=ri,
        di=di,
        rt_low=along(results["rt_low"][bed]),
        rt_high=along(results["rt_high"][bed]),
        u=(ri - rt) / (survey.rm * factor) * np.log(di / survey.hole),
        misfit=rms(errors),
        flags=flags,
        modelled=modelled,
        alternatives=np.full_like(depthwise.alternatives, np.nan),
    )
    anisotropy = along(beds.anisotropy[bed])
    return Bedded(curves, anisotropy, beds, results, factor, model.shifts, np.exp(model.ln_gains))


def _freedom(settings: Settings) -> Freedom:
    return Freedom(
        boundaries=settings.beds == "auto",
        mud=settings.fit_rm,
        shifts=settings.fit_shifts,
        gains=settings.fit_gains,
        anisotropy=settings.anisotropy is None,
        ri=settings.ri is None,
        di=settings.di is None,
    )


def _within_reach(edges: Array, logs: Logs, settings: Settings) -> Array:
    """The edges of the beds that some electrode comes near."""
    top, bottom = logs.depth[[0, -1]]
    if edges[0] > bottom or edges[-1] < top:
        raise ChartgenError(
            f"the beds of {settings.beds} run from {edges[0]:g} to {edges[-1]:g} m, and the log "
            f"from {top:g} to {bottom:g} m; for feet, head a column 'top (ft)'"
        )
    reach = 2 * abs(logs.offsets).max()
    first, last = np.searchsorted(edges[1:-1], [top - reach, bottom + reach])
    return edges[first : last + 2]
