"""The steps before and after a fit, which `invert` and `interpret` share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding.inverter import Fit
from chartgen.logs.bed_file import read_edges
from chartgen.logs.log import Log
from chartgen.model.beds import Beds
from chartgen.plots.shown import attach
from chartgen.support.arrays import Array, positive, require_nested
from chartgen.tables.lookup import TableSet
from chartgen.tables.store import read_tables
from chartgen.wells import blame
from chartgen.wells.borehole import Assuming
from chartgen.wells.held_out import predict
from chartgen.wells.hole_corrected import uncorrected
from chartgen.wells.interpretation import Interpretation, as_log, fitted_mud
from chartgen.wells.picture import as_picture
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey, around_mandrel, gather
from chartgen.wells.verdict import Contradiction, judged

_SAME = 1e-6
_ONLY_BOUNDARIES = (
    "Beds: only the boundaries are taken from --beds. To hold a bed's values, state it as a "
    "[[bed]] "
    "in the well file of `chartgen interpret`"
)


def given_edges(settings: Settings) -> Array | None:
    if isinstance(beds := settings.beds, Beds):
        return np.append(beds.top, beds.bottom[-1])
    return read_edges(beds) if beds and beds != "auto" else None


def given_tables(settings: Settings) -> TableSet | None:
    if not (given := settings.tables):
        return None
    tables = given if isinstance(given, TableSet) else TableSet(read_tables(given))
    stated = [
        ("--mandrel", settings.mandrel, tables.mandrel, " m"),
        ("--anisotropy", None if settings.beds else settings.anisotropy, tables.anisotropy, ""),
    ]
    for option, value, stored, unit in stated:
        if value is not None and abs(value - stored) > _SAME:
            raise ChartgenError(f"{option} is {value:g}{unit}, but {given} is for {stored:g}{unit}")
    return tables


def surveyed(
    log: Log, settings: Settings, tables: TableSet | None, assuming: Assuming | None = None
) -> tuple[Survey, float]:
    """The survey as the sondes measured it, and the mandrel's diameter."""
    mandrel = float(positive("mandrel", settings.mandrel)) if settings.mandrel else 0.0
    mandrel = tables.mandrel if tables else mandrel
    survey = gather(log, settings, tables.sondes if tables else (), assuming)
    survey = uncorrected(around_mandrel(survey, mandrel), settings.corrected, mandrel)
    if settings.di is not None:
        require_nested("the hole", np.nanmedian(survey.hole), "--di", settings.di)
    if settings.beds and settings.beds != "auto":
        survey.account.append(_ONLY_BOUNDARIES)
    return survey, mandrel


def finished(
    found: Interpretation,
    mandrel: float,
    warns: bool,
    contradictions: Sequence[Contradiction] = (),
    alone: Interpretation | None = None,
    stated: str = "beds",
) -> Interpretation:
    """The depths that were asked for, with their verdict.

    If beds are stated, `alone` is what the logs give without them.
    """
    whole = found._survey
    rows = whole.is_reported
    flags = found.fit.flags | Flag.ASSUMED_BOREHOLE.value * whole.is_assumed
    fit = replace(found.fit, flags=np.where(whole.is_closed, Flag.NOT_OPEN_HOLE.value, flags))
    result = replace(
        found,
        fit=Fit(**{name: values[rows] for name, values in vars(fit).items()}),
        anisotropy=None if found.anisotropy is None else found.anisotropy[rows],
        p_sand=None if found.p_sand is None else found.p_sand[rows],
        _survey=whole.reported(),
        _corrected=found._corrected[rows],
    )
    survey = result._survey
    if held := survey.held_out:
        rm = fitted_mud(result)
        predicted = predict(held, survey, result.fit, result.beds, rm, mandrel, result._rock)
        result = replace(result, held_out=predicted)
    at_best = blame.at_best(result, alone, rows) if alone else None
    result = judged(result, contradictions, warns, at_best, stated)
    attach(result, as_log(result), partial(as_picture, result))
    return result
