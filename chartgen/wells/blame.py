"""Whether a poor fit is the fault of the logs, or of the beds that the user has stated.

The logs answer only for the misfit that they have without the stated beds too.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from chartgen.logs.verdict import DOUBTFUL, UNUSABLE
from chartgen.support.arrays import Array
from chartgen.wells.findings import Evidence
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.stretches import Finding


def at_best(result: Interpretation, alone: Interpretation, rows: Array) -> Interpretation:
    """At each depth, the closer of the two fits. `rows` are the result's among those of `alone`."""
    assert result.anisotropy is not None and alone.anisotropy is not None
    is_closer = alone.fit.misfit[rows] < result.fit.misfit

    def closer(own: Array, other: Array) -> Array:
        return np.where(is_closer, other[rows].T, own.T).T

    names = ("rt", "ri", "misfit", "modelled")
    curves = {name: closer(getattr(result.fit, name), getattr(alone.fit, name)) for name in names}
    anisotropy = closer(result.anisotropy, alone.anisotropy)
    fit = replace(result.fit, **curves)
    return replace(result, fit=fit, anisotropy=anisotropy, _fitted=alone._fitted)


def shared(as_stated: Evidence, best: Evidence, stated: str = "beds") -> Iterator[Finding]:
    """The findings on the fit. Each depth keeps its verdict, with the blame where it belongs."""

    def wording(where: Array, place: str) -> str:
        now, before = (np.nanmax(one.misfit[where]) for one in (as_stated, best))
        return (
            f"With the stated {stated} the misfit reaches {now:.0%}{place}, against "
            f"{before:.0%} without them."
        )

    def depths(findings: Iterable[Finding], verdict: str) -> Array:
        where = [one.where for one in findings if one.verdict == verdict and one.where is not None]
        return np.any([np.zeros(len(best.misfit), bool), *where], axis=0)

    check = f"Check what is stated of those {stated}."
    of_logs, of_both = list(best.of_the_fit()), list(as_stated.of_the_fit())
    yield from of_logs
    is_told = np.zeros(len(best.misfit), bool)
    for verdict, advice in ((UNUSABLE, f"Do not trust Rt there. {check}"), (DOUBTFUL, check)):
        is_told |= depths(of_logs, verdict)
        if (where := depths(of_both, verdict) & ~is_told).any():
            is_advised = verdict == DOUBTFUL and depths(of_both, UNUSABLE).any()
            yield Finding(verdict, wording, where, "" if is_advised else advice)
        is_told |= where
