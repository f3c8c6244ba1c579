"""A Markov chain along the well: a bed is in the state of the one above, or is drawn anew."""

import numpy as np

from chartgen.support.arrays import Array

UNLIKELY = 1e-12


def normalised(weights: Array) -> Array:
    return weights / weights.sum(axis=-1, keepdims=True)


def along_the_well(before: Array, same: Array, by_logs: Array) -> Array:
    """The probabilities [bed, state], by the forward-backward algorithm.

    `before` [bed, state] are those before the logs, and `by_logs` their likelihoods. `same`
    [bed − 1] is the probability that a bed and the next are one body.
    """
    stays = same[:, None] * np.minimum(before[1:] / np.maximum(before[:-1], UNLIKELY), 1)
    drawn = normalised(before[1:] - stays * before[:-1] + UNLIKELY * before[1:])

    from_above, from_below = before.copy(), np.ones_like(before)
    for bed in range(1, len(before)):
        above = from_above[bed - 1] * by_logs[bed - 1]
        above /= above.sum()
        kept = above * stays[bed - 1]
        from_above[bed] = kept + (1 - kept.sum()) * drawn[bed - 1]
    for bed in reversed(range(len(before) - 1)):
        below = from_below[bed + 1] * by_logs[bed + 1]
        below /= below.sum()
        from_below[bed] = stays[bed] * below + (1 - stays[bed]) * (drawn[bed] @ below)
    return normalised(from_above * by_logs * from_below)
