"""The wavenumber integrals of de Witte's (1-15), (1-25) and (1-26) as weighted sums.

The earth's spectrum S(k) is analytic in the right half-plane, so ∫ S cos(kz) dk is the real part
of ∫ S e^{ikz} dk along the ray arg k = π/4, where the integrand dies before it can oscillate. The
trapezoid rule in ln|k| then converges exponentially, and one set of nodes serves every spacing:

    Ra/Rm = offset + [Re S, Im S] @ weights
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, floor, log, sqrt
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Array
from chartgen.physics.bessel import RAY, scaled_bessel
from chartgen.sonde import Sonde, pairs

STEP = 0.135
"""In ln|k|. The error falls as exp(−π²/(2·step))."""
TABLE_STEP = 0.16
"""Enough for a table in single precision."""


class Span(NamedTuple):
    """The nodes, in steps of ln|k|, between which the integrand has structure."""

    low: int
    high: int
    step: float


@dataclass(frozen=True)
class Rule:
    """Nodes and weights that turn a spectrum into the readings of several sondes."""

    log_k: Array
    """ln|k| of each node, with k in 1/m."""
    weights: Array
    """[2 × node, sonde]: for the real parts of the spectrum, then for the imaginary parts."""
    mandrel_radius: float = 0.0

    @property
    def offset(self) -> float:
        """The mud's own field, which is left out of the spectrum of bare electrodes."""
        return 0.0 if self.mandrel_radius else 1.0


def reach(radius: float, contrast: float) -> float:
    """How far current can be channelled along a conductive core of this radius, in metres."""
    return radius * sqrt(contrast * (1 + log(contrast)))


def sonde_rule(
    sondes: Sequence[Sonde],
    hole_radius: float,
    earth_reach: float,
    mandrel_radius: float = 0.0,
    step: float = STEP,
) -> Rule:
    """The rule for holes no narrower than `hole_radius` and earths of at most `earth_reach`."""
    distances = [abs(m - a) for sonde in sondes for a, m, _ in pairs(sonde)]
    damping = min(distances) + (0.0 if mandrel_radius else 2 * hole_radius)
    span = _span(damping, max(*distances, earth_reach), step)
    return _sonde_rule(tuple(sondes), span, mandrel_radius)


def ideal_rule(
    kind: str, spacings: Array, hole_radius: float, earth_reach: float, step: float = STEP
) -> Rule:
    """The rule for the two-electrode `normal` or the ideal lateral, `gradient`, at each spacing."""
    span = _span(spacings.min() + 2 * hole_radius, max(spacings.max(), earth_reach), step)
    k, dk = _nodes(span)
    kz = k[:, None] * spacings
    weights = 2 / np.pi * dk[:, None] * spacings * np.exp(1j * kz)
    if kind == "gradient":
        weights *= -1j * kz
    return Rule(np.log(abs(k)), _real_weights(weights))


def _span(damping: float, longest: float, step: float) -> Span:
    return Span(floor(log(0.5 / longest) / step), ceil(log(46 / damping) / step), step)


def _nodes(span: Span) -> tuple[Array, Array]:
    """k and dk. Below the span the nodes spread double-exponentially toward k = 0."""
    low, high, step = span
    t = step * np.arange(low - ceil(3.2 / step), high + 1)
    stretch = np.exp(step * low - t)
    k = RAY * np.exp(t - stretch)
    return k, step * k * (1 + stretch)


@lru_cache(maxsize=256)
def _sonde_rule(sondes: tuple[Sonde, ...], span: Span, mandrel_radius: float) -> Rule:
    k, dk = _nodes(span)
    columns = []
    for sonde in sondes:
        terms = [(abs(m - a), sign) for a, m, sign in pairs(sonde)]
        signal = dk * sum(sign * np.exp(1j * k * z) for z, sign in terms)
        if mandrel_radius:  # Ra is defined by the same tool's signal in a uniform medium
            _, _, k0, k1 = scaled_bessel(k * mandrel_radius).T
            uniform = (signal @ (k0 / k1)).real
        else:
            uniform = np.pi / 2 * sum(sign / z for z, sign in terms)
        columns.append(signal / uniform)
    return Rule(np.log(abs(k)), _real_weights(np.column_stack(columns)), mandrel_radius)


def _real_weights(weights: Array) -> Array:
    stacked = np.concatenate([weights.real, -weights.imag])
    stacked[abs(stacked) < 1e-100] = 0.0  # subnormal numbers slow a matrix product
    return stacked
