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

from chartgen.model.sonde import Sonde, distances, pairs
from chartgen.physics.thick.bessel import RAY, scaled_bessel
from chartgen.support.arrays import Array

STEP = 0.135
"""In ln|k|. The error falls as exp(−π²/(2·step))."""
TABLE_STEP = 0.16
"""Enough for a table in single precision."""
_FLAT_BELOW = 0.5
"""The integrand has no structure where |k| times the longest length is under this."""
_DEAD_ABOVE = 46.0
"""It has fallen to rounding error where |k| times the damping length is over this."""
_TAIL = 3.2
"""How far in t the nodes run below the span. They have by then crowded to k = 0."""
_NEGLIGIBLE = 1e-100
_BAND_STEP = 0.25
_BAND_DAMPING = 1e-4
"""The integrand of a band falls only as a power of k, so it is followed down to this length."""
_SMALL = 1e-3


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


def reach(radius: float, contrast: float, anisotropy: float = 1.0) -> float:
    """How far current can be channelled along a conductive core of this radius, in metres."""
    return radius * sqrt(contrast * (1 + log(contrast))) / min(anisotropy, 1.0)


def table_reach(
    rt_rm: Array, ri_rm: Array, di_d0: Array, hole_radius: float, anisotropy: float = 1.0
) -> float:
    """The longest `reach` in a table: along the mud, or along a conductive invaded zone."""
    along_mud = reach(hole_radius, max(rt_rm.max(), ri_rm.max(), 1.0))
    along_invasion = reach(hole_radius * di_d0.max(), max(rt_rm.max() / ri_rm.min(), 1.0))
    return max(along_mud, along_invasion) / min(anisotropy, 1.0)


def sonde_rule(
    sondes: Sequence[Sonde],
    hole_radius: float,
    earth_reach: float,
    mandrel_radius: float = 0.0,
    step: float = STEP,
) -> Rule:
    """The rule for holes no narrower than `hole_radius` and earths of at most `earth_reach`."""
    apart = distances(sondes)
    to_wall_and_back = 0.0 if mandrel_radius else 2 * hole_radius
    span = _span(min(apart) + to_wall_and_back, max(*apart, earth_reach), step)
    return _sonde_rule(tuple(sondes), span, mandrel_radius)


def ideal_rule(
    kind: str, spacings: Array, hole_radius: float, earth_reach: float, step: float = STEP
) -> Rule:
    """The rule for the two-electrode `normal` or the ideal lateral, `gradient`, at each spacing."""
    span = _span(spacings.min() + 2 * hole_radius, max(spacings.max(), earth_reach), step)
    k, dk = _nodes(span)
    kz = k[:, None] * spacings  # [node, spacing]
    # (1-15): Ra/Rm = 1 + (2/π) z ∫ ψ cos(kz) dk
    weights = 2 / np.pi * dk[:, None] * spacings * np.exp(1j * kz)
    if kind == "gradient":  # (2/π) z² ∫ k ψ sin(kz) dk
        weights *= -1j * kz
    return Rule(np.log(abs(k)), _real_weights(weights))


def band_rule(distances: Array, mandrel_radius: float, earth_reach: float) -> Rule:
    """The rule for W(z) = ∫ S (1 − cos kz)/k² dk at each distance, on a mandrel.

    The mutual resistance of two bands of even current is a second difference of W.
    """
    span = _span(_BAND_DAMPING, max(distances.max(), earth_reach), _BAND_STEP)
    k, dk = _nodes(span)
    ikz = 1j * k[:, None] * distances
    # On the real axis, ikz adds nothing to the real part. It keeps the integrand finite at k = 0.
    series = -(ikz**2) / 2 * (1 + ikz / 3 * (1 + ikz / 4))
    shape = np.where(abs(ikz) < _SMALL, series, ikz - np.expm1(ikz))
    return Rule(np.log(abs(k)), _real_weights(shape * (dk / k**2)[:, None]), mandrel_radius)


def _span(damping: float, longest: float, step: float) -> Span:
    """For an integrand that decays over the length `damping`, and varies up to `longest`."""
    low = floor(log(_FLAT_BELOW / longest) / step)
    high = ceil(log(_DEAD_ABOVE / damping) / step)
    return Span(low, high, step)


def _nodes(span: Span) -> tuple[Array, Array]:
    """k and dk. Below the span the nodes spread double-exponentially toward k = 0."""
    low, high, step = span
    t = step * np.arange(low - ceil(_TAIL / step), high + 1)
    stretch = np.exp(step * low - t)
    k = RAY * np.exp(t - stretch)
    dk = step * k * (1 + stretch)
    return k, dk


@lru_cache(maxsize=256)
def _sonde_rule(sondes: tuple[Sonde, ...], span: Span, mandrel_radius: float) -> Rule:
    k, dk = _nodes(span)
    columns = []
    for sonde in sondes:
        terms = [(abs(m - a), sign) for a, m, sign in pairs(sonde)]
        signal = dk * sum(sign * np.exp(1j * k * z) for z, sign in terms)
        if mandrel_radius:  # Ra is defined by the same tool's signal in a uniform medium
            _, _, k0, x_k1 = scaled_bessel(k * mandrel_radius).T
            uniform = (signal @ (k0 / x_k1)).real
        else:
            uniform = np.pi / 2 * sum(sign / z for z, sign in terms)
        columns.append(signal / uniform)
    return Rule(np.log(abs(k)), _real_weights(np.column_stack(columns)), mandrel_radius)


def _real_weights(weights: Array) -> Array:
    stacked = np.concatenate([weights.real, -weights.imag])
    stacked[abs(stacked) < _NEGLIGIBLE] = 0.0  # subnormal numbers slow a matrix product
    return stacked
