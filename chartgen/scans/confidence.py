"""How likely a path is to be within a twentieth of the track of its curve.

It is a logistic regression on signs that the path has gone astray. The weights were fitted to drawn
surveys of seeds under 100, and to real scans.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, special

from chartgen.scans.course import Floats


class Signs(NamedTuple):
    """By row."""

    lead: Floats
    """Over the best rival, in rows of ink."""
    is_seen: NDArray[np.bool_]
    """Whether the path is on ink of its own."""
    stray: Floats
    """Ink beside the path that no curve accounts for, from 0 to 1."""
    has_company: bool
    """Whether other curves share its track."""


class _Weights(NamedTuple):
    """In the logarithm of the odds that a path is astray."""

    always: float
    lead: float
    company: float
    unseen_in_company: float
    stray: float
    stray_in_gaps: float


_SOLID = _Weights(-2.97, -0.87, 1.68, 10.1, 4.15, 9.08)
_BROKEN = _Weights(-0.2, -1.25, 0, 4.1, 4.3, 2.3)
_NEARBY, _OF_A_LEAD, _OF_STRAY_INK, _OF_A_STRETCH = 4, 40, 100, 400
"""The lengths, in pens, over which the signs are averaged."""
_EVEN_ODDS = 3.0
"""The lead that makes a path e times as likely as its rival."""


def confidence_of(signs: Signs, is_solid: bool, pen: float) -> Floats:
    """It is never more than the path's lead alone allows, so it is 0 where two lines tie."""

    def mean(values: Floats | NDArray[np.bool_], pens: int) -> Floats:
        return np.asarray(ndimage.uniform_filter1d(values.astype(float), round(pens * pen)))

    weights = _SOLID if is_solid else _BROKEN
    log_lead = mean(np.log1p(signs.lead), _OF_A_LEAD)
    astray = weights.always + weights.lead * log_lead
    astray += weights.stray * mean(signs.stray, _OF_STRAY_INK)
    astray += weights.stray_in_gaps * mean(signs.stray * ~signs.is_seen, _NEARBY)
    if signs.has_company:
        astray += weights.company + weights.unseen_in_company * mean(~signs.is_seen, _OF_A_STRETCH)
    return np.minimum(special.expit(-astray), np.tanh(np.expm1(log_lead) / _EVEN_ODDS / 2))
