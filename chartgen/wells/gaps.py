"""Where a stretch has no readings, because the log lacks them or the user left them out."""

from collections.abc import Iterator

import numpy as np

from chartgen.logs.verdict import DOUBTFUL, SOUND, UNUSABLE
from chartgen.support.arrays import Array
from chartgen.wells.stretches import Column, Finding, placed
from chartgen.wells.survey import Survey


def gaps(survey: Survey, order: Array, column: Column) -> Iterator[Finding]:
    """`order` puts the survey's depths from the top down. A long gap is only named."""
    excluded = survey.excluded[order]
    is_unread = np.isnan(survey.readings[order]).all(axis=1)
    is_blank = is_unread & column.is_inside & ~survey.is_closed[order]
    is_by_user = excluded.any(axis=1)
    is_spoilt = survey.disbelieved[order].any(axis=1)
    causes = {
        "You left out every reading": is_blank & is_by_user & ~is_spoilt,
        "The log has no reading": is_blank & ~is_by_user & ~is_spoilt,
    }
    for cause, where in causes.items():
        wording = placed(cause, ", so Rt is not measured there.")
        yield Finding(UNUSABLE, wording, where & column.is_covered)
        yield Finding(SOUND, wording, where & ~column.is_covered)
    for name, where in zip(survey.names, excluded.T, strict=True):
        wording = placed(f"You left out {name}", ", so Rt rests on the other curves.")
        yield Finding(DOUBTFUL, wording, where & ~is_unread & column.has_rt)
