"""How well a result predicts a curve that the fit did not read."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chartgen.forward.simulation import simulate
from chartgen.forward.thick_bed import sounding
from chartgen.inversion.readings import plain
from chartgen.inversion.sounding.inverter import Fit
from chartgen.model.beds import Beds
from chartgen.support.arrays import Array
from chartgen.support.showing import Shown
from chartgen.wells.survey import HeldOut, Survey

_FEWEST_DEPTHS = 3


@dataclass(frozen=True, repr=False)
class Prediction(Shown):
    """A curve that was held out of the fit, beside what the result says that it should read."""

    curve: str
    """Its name."""
    predicted: Array
    """In ohm·m, at each depth."""
    ratio: float
    """The median of predicted over measured."""
    error: float
    """The median of |ln(predicted/measured)|."""
    correlation: float
    """Of the two logarithms."""


def predict(
    held: HeldOut,
    survey: Survey,
    fit: Fit,
    beds: Beds | None,
    rm: Array,
    mandrel: float,
    anisotropy: float,
) -> Prediction:
    """`anisotropy` is that of a result with no beds."""
    tool = held.channel.sonde
    solved = np.isfinite(fit.rt)
    predicted = np.full(len(solved), np.nan)
    if beds:
        logs = simulate(beds, tool, survey.log.depth[solved], mandrel=mandrel)
        predicted[solved] = logs[str(tool)]
    else:
        bed: dict[str, Any] = {
            "hole": survey.hole,
            "rm": rm,
            "rt": fit.rt,
            "ri": fit.ri,
            "di": fit.di,
        }
        predicted = sounding([tool], **bed, mandrel=mandrel, anisotropy=anisotropy)[:, 0]

    pair = np.log(plain([tool], np.stack([predicted, held.readings])))
    pair = pair[:, np.isfinite(pair).all(axis=0)]
    ratio = error = correlation = np.nan
    if pair.shape[1] >= _FEWEST_DEPTHS:
        difference = pair[0] - pair[1]
        ratio = float(np.exp(np.median(difference)))
        error = float(np.median(abs(difference)))
        correlation = float(np.corrcoef(pair)[0, 1]) if np.ptp(pair, axis=1).all() else np.nan
    return Prediction(held.channel.curve.name, predicted, ratio, error, correlation)
