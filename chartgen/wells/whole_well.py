"""Inverting a survey with its beds: from the depth-by-depth result to beds and curves."""

from chartgen.inversion.well.prior import USUAL_REACH
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.inversion.confidence import poor_fit
from chartgen.inversion.flags import WIDE, Flag, summed
from chartgen.inversion.sounding.inverter import Fit, distinct_readings
from chartgen.inversion.well import fit as iteration
from chartgen.inversion.well import layering
from chartgen.inversion.well.misfit import Logs
from chartgen.inversion.well.model import (
    REACH,
    RI,
    RT,
    ANISOTROPY,
    shared_unknowns,
    Freedom,
    Model,
)
from chartgen.model.beds import MOST_BEDS, Beds
from chartgen.model.tool import investigation
from chartgen.support.arrays import Array, rms
from chartgen.support.progress import Progress
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey

_MODEL_ERROR = 0.01
"""Of ln Rt, from the mesh and the stepped hole. No number of readings averages it away."""
_TRUST = True
_DOUBTFUL = Flag.POOR_FIT | Flag.THIN_BED | Flag.TABLE_EDGE


class Bedded(NamedTuple):
    fit: Fit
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
        survey.sondes, depth[rows], readings[rows], survey.hole[rows], survey.rm[rows], mandrel
    )
    if edges is not None:
        edges = _within_reach(edges, logs, settings)
    boundaries = layering.first_boundaries(logs) if edges is None else edges[1:-1]
    if len(boundaries) >= MOST_BEDS:
        raise ChartgenError(
            f"--beds auto would start from {len(boundaries) + 1:,} beds, past the limit of "
            f"{MOST_BEDS:,}; take the well in parts, with --top and --bottom"
        )
    free = Freedom(
        boundaries=edges is None,
        mud=settings.fit_rm,
        shifts=settings.fit_shifts,
        gains=settings.fit_gains,
        anisotropy=settings.anisotropy is None,
        ri=settings.ri is None,
        di=settings.di is None,
    )
    start = _start(logs, boundaries, depthwise, corrected, rows, rm_factor, settings)
    solution = iteration.fit(logs, start, free, settings.error, progress)

    model = solution.model
    beds = _beds(model, logs, edges)
    bed = np.searchsorted(model.boundaries, logs.depth, "right")
    results = _bed_results(solution, beds, logs, bed, depthwise, rows)

    def along(values: Array) -> Array:
        """From the fitted depths to all of the log's."""
        spread = np.full((len(depth), *values.shape[1:]), np.nan)
        spread[rows] = values
        return spread

    modelled = along(np.exp(logs.modelled(model)))
    errors = np.log(np.where(modelled > 0, modelled, np.nan) / readings)
    present = np.isfinite(errors).sum(axis=1)
    flags = np.nan_to_num(along(results["flags"][bed])).astype(int)
    flags |= Flag.MISSING_READING.value * (present < len(survey.sondes))
    flags |= Flag.POOR_FIT.value * poor_fit(np.nansum(errors**2, axis=1), present, settings.error)
    rt, ri = along(beds.rt[bed]), along(np.where(model.invaded, beds.ri, beds.rt)[bed])
    di = np.fmax(along(beds.di[bed]), survey.hole + 0 * rt)
    factor = model.mud_factor if settings.fit_rm else 1.0
    fit = Fit(
        rt,
        ri,
        di,
        along(results["rt_low"][bed]),
        along(results["rt_high"][bed]),
        (ri - rt) / (survey.rm * factor) * np.log(di / survey.hole),
        rms(errors),
        flags,
        modelled,
        np.full_like(depthwise.alternatives, np.nan),
    )
    return Bedded(fit, beds, results, factor, model.shifts, np.exp(model.ln_gains))


def _within_reach(edges: Array, logs: Logs, settings: Settings) -> Array:
    """The edges of the beds that some electrode comes near."""
    if edges[0] > logs.depth[-1] or edges[-1] < logs.depth[0]:
        raise ChartgenError(
            f"the beds of {settings.beds} run from {edges[0]:g} to {edges[-1]:g} m, and the log "
            f"from {logs.depth[0]:g} to {logs.depth[-1]:g} m; for feet, head a column 'top (ft)'"
        )
    reach = 2 * max(abs(offset) for sonde in logs.sondes for _, offset in sonde.electrodes)
    first, last = np.searchsorted(edges[1:-1], logs.depth[[0, -1]] + [-reach, reach])
    return edges[first : last + 2]


def _medians(values: Array, bed: Array, count: int) -> Array:
    """Of each bed's known values, or NaN where it has none."""
    known = np.isfinite(values)
    ordered = np.r_[values[known][np.lexsort((values[known], bed[known]))], np.nan]
    size = np.bincount(bed[known], minlength=count)
    return ordered[np.where(size, np.cumsum(size) - (size + 1) // 2, -1)]


def _start(
    logs: Logs,
    boundaries: Array,
    depthwise: Fit,
    corrected: Array,
    rows: Array,
    rm_factor: float,
    settings: Settings,
) -> Model:
    """The table inversion where it can be trusted, and hole-corrected readings elsewhere."""
    bed, count = np.searchsorted(boundaries, logs.depth, "right"), len(boundaries) + 1

    def by_bed(values: Array) -> Array:
        medians = _medians(values, bed, count)
        known = np.flatnonzero(np.isfinite(medians))
        return np.interp(np.arange(count), known, medians[known])

    order = np.argsort([investigation(sonde) for sonde in logs.sondes])
    ln_ra = np.where(np.isnan(corrected[rows]), logs.ln_ra, np.log(corrected[rows]))[:, order]
    shallow = ln_ra[np.arange(len(rows)), np.isfinite(ln_ra).argmax(axis=1)]
    trusted = (depthwise.flags[rows] & _DOUBTFUL.value == 0) & np.isfinite(depthwise.rt[rows])
    hole = logs.borehole.means(boundaries)[0]
    trusted &= _TRUST
    trusted &= depthwise.di[rows] < 12 * hole[bed]  # deeper is mostly a second solution
    rt = by_bed(np.where(trusted, np.log(depthwise.rt[rows]), np.nanmedian(ln_ra, axis=1)))
    ri = by_bed(np.where(trusted, np.log(depthwise.ri[rows]), shallow))
    invaded = trusted & (depthwise.ri != depthwise.rt)[rows]
    ratio = np.where(invaded, depthwise.di[rows] / hole[bed], np.exp(np.exp(USUAL_REACH)))
    reach = by_bed(np.log(np.log(ratio.clip(2, 12))))

    sondes = distinct_readings(logs.sondes, np.isfinite(logs.ln_ra)).astype(float)
    enough = (by_bed(sondes) > 1) | (settings.ri is not None and settings.di is not None)
    if settings.ri is not None:
        ri[:] = np.log(settings.ri)
    if settings.di is not None:
        enough &= settings.di > 1.001 * hole
        reach = np.log(np.log(np.maximum(settings.di / hole, 1.001)))
    beds = np.c_[rt, np.where(enough, ri, rt), reach, np.full(count, np.log(settings.anisotropy or 1)), np.r_[0, boundaries]]
    return Model(beds, shared_unknowns(np.log(rm_factor), USUAL_REACH, 0, 0, len(logs.sondes)), enough)


def _beds(model: Model, logs: Logs, edges: Array | None) -> Beds:
    inner = model.boundaries if edges is not None else model.boundaries.round(3)
    ends = logs.depth[[0, -1]] if edges is None else edges[[0, -1]]
    ends = np.where(np.isnan(ends), logs.depth[[0, -1]], ends)
    top = min(ends[0], np.min(inner, initial=ends[1]) - (edges is None) * logs.step - 0.001)
    bottom = max(ends[1], np.max(inner, initial=top) + (edges is None) * logs.step + 0.001)
    hole, rm = logs.borehole.means(model.boundaries)
    rt, ri, reach = np.exp(model.beds[:, [RT, RI, REACH]].T)
    return Beds(
        top=np.r_[top, inner],
        bottom=np.r_[inner, bottom],
        rt=rt,
        ri=np.where(model.invaded, ri, np.nan),
        di=np.where(model.invaded, hole * np.exp(reach), np.nan),
        hole=hole,
        rm=rm * model.mud_factor,
        anisotropy=np.exp(model.beds[:, ANISOTROPY]),
    )


def _bed_results(
    solution: iteration.Solution,
    beds: Beds,
    logs: Logs,
    bed: Array,
    depthwise: Fit,
    rows: Array,
) -> dict[str, Array]:
    model, count = solution.model, len(beds.rt)
    doubt = np.sqrt(np.diagonal(solution.covariance, axis1=1, axis2=2))
    half = 1.96 * np.hypot(doubt[:, RT], _MODEL_ERROR)
    low = np.exp(np.minimum(model.beds[:, RT], solution.free_rt) - half)
    high = np.exp(np.maximum(model.beds[:, RT], solution.free_rt) + half)

    # A bed so thick that its edges tell little keeps the second solution that the tables found.
    first_flags = depthwise.flags[rows]
    twofold = first_flags & (Flag.AMBIGUOUS | _DOUBTFUL).value == Flag.AMBIGUOUS
    ambiguous = _medians(twofold.astype(float), bed, count) == 1
    low = np.where(ambiguous, np.fmin(low, _medians(depthwise.rt_low[rows], bed, count)), low)
    high = np.where(ambiguous, np.fmax(high, _medians(depthwise.rt_high[rows], bed, count)), high)

    sondes = distinct_readings(logs.sondes, np.isfinite(logs.ln_ra)).astype(float)
    raised = {
        Flag.MISSING_READING: np.bincount(bed, minlength=count) == 0,
        Flag.AMBIGUOUS: ambiguous,
        Flag.UNRESOLVED: model.invaded & (np.minimum(doubt[:, RI], doubt[:, REACH]) > 0.2),
        Flag.TABLE_EDGE: solution.at_limit,
        Flag.THIN_BED: np.diff(np.r_[-np.inf, model.boundaries, np.inf]) < logs.resolution,
        Flag.ASSUMED_NO_INVASION: ~model.invaded & (_medians(sondes, bed, count) < 2),
        Flag.WIDE_INTERVAL: high > WIDE * low,
    }
    return {"rt_low": low, "rt_high": high, "flags": summed(raised)}
