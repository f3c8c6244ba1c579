"""Handing an inversion's result to its plot."""

from pathlib import Path

import numpy as np

from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.inversion.readings import plain
from chartgen.logs import recognise
from chartgen.plots.inverted_log import InvertedLog
from chartgen.wells.interpretation import Interpretation


def as_picture(result: Interpretation) -> InvertedLog:
    survey = result._survey
    fit = result.fit
    order = np.argsort([sonde.spacing for sonde in survey.sondes], kind="stable")
    labels = [
        curve.name if curve.name == sonde.formula else f"{curve.name}  {sonde}"
        for curve, sonde, _ in survey.channels
    ]
    return InvertedLog(
        title=survey.log.name or Path(survey.log.source).name,
        remark=_remark(result),
        depth=survey.log.curves[0],
        hole=survey.hole,
        sp=recognise.find("sp", survey.log.curves[1:]),
        labels=[labels[n] for n in order],
        readings=plain(survey.sondes, survey.readings)[:, order],
        modelled=plain(survey.sondes, fit.modelled)[:, order],
        rt=fit.rt,
        rt_low=fit.rt_low,
        rt_high=fit.rt_high,
        ri=fit.ri,
        di=fit.di,
        misfit=fit.misfit,
        error=result._error,
        boundaries=result.beds.top[1:] / survey.log.depth_unit if result.beds else None,
        flags={flags.names(f)[0].replace("_", " "): fit.flags & f.value > 0 for f in Flag},
    )


def _remark(result: Interpretation) -> str:
    method = "Thick beds, depth by depth"
    if result.beds:
        method = f"{len(result.beds.rt)} beds fitted together"
    mud = np.nanmedian(result._survey.rm) * (result.rm_factor or 1.0)
    fitted = f", fitted as {result.rm_factor:.2f} times the given value" if result.rm_factor else ""
    return (
        f"{method}.  Median misfit {result.median_misfit:.1%} for a reading error of "
        f"{100 * result._error:g}%.  Median R_m {mud:.3g} ohm·m{fitted}."
    )
