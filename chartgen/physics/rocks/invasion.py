"""Where the filtrate goes: saturation against radius. Equation numbers are de Witte's.

`filtrate` is the volume that has passed a unit area of the wall, so it is a length.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.support.arrays import ROUNDING, Array
from chartgen.support.keywords import spellchecked

_SATURATIONS = 20_001
_FLUSHED_RINGS = 80
_ANNULUS_RINGS = 40
_TIE = 1e-11
"""Chords whose slopes are this close are one chord."""
_MARCH_RINGS = 150
"""About this many rings reach a sharp front. They widen further out."""
_SPENT = 1e-5
_AT_FRONT = 0.01
"""The shares of the filtrate still flowing where the march ends, and at the front."""


class Rings(NamedTuple):
    """The invaded rock as concentric rings, each with its mean saturations."""

    radius: Array
    """[ring + 1], from the wall outward."""
    sw: Array
    filtrate: Array
    """The share of the pores that holds filtrate."""
    front_radius: float
    front_saturation: float
    filtrate_radius: float


@spellchecked
def corey(
    sw: ArrayLike,
    swi: float,
    sor: float,
    exponents: tuple[float, float] = (2.0, 2.0),
    end_points: tuple[float, float] = (1.0, 1.0),
) -> tuple[Array, Array]:
    """The relative permeabilities to water and to oil. Pairs are (water, oil).

    >>> found = corey(0.5, swi=0.2, sor=0.2)
    >>> [round(float(value), 3) for value in found]
    [0.25, 0.25]
    """
    mobile = np.clip(np.subtract(sw, swi) / (1 - swi - sor), 0, 1)
    water_exponent, oil_exponent = exponents
    water_end, oil_end = end_points
    return water_end * mobile**water_exponent, oil_end * (1 - mobile) ** oil_exponent


@spellchecked
def fractional_flow(krw: ArrayLike, kro: ArrayLike, viscosity_ratio: float) -> Array:
    """(5-4): water's share of the flow. The ratio is water's viscosity over oil's.

    >>> print(f"{fractional_flow(krw=0.25, kro=0.25, viscosity_ratio=0.5):.3g}")
    0.667
    """
    return np.divide(krw, np.add(krw, np.multiply(kro, viscosity_ratio)))


def buckley_leverett(
    flow: Callable[[Array], Array],
    swi: float,
    sor: float,
    r0: float,
    filtrate: float,
    porosity: float,
) -> Rings:
    """(5-8), with its fronts, for the fractional `flow` as a function of Sw.

    Let ξ = (r² − r0²)·φ/(2 r0 q), which (5-8) equates to dfw/dSw. The water within ξ is
    1 − max(fw − ξ·Sw), the maximum being over Sw. That holds across every front, whatever the
    curve's shape, so the rings hold exactly the water that went in.
    """
    scale = 2 * r0 * filtrate / porosity

    def radius(xi: ArrayLike) -> Array:
        return np.sqrt(r0**2 + scale * np.asarray(xi))

    if swi + sor >= 1 - ROUNDING:  # nothing but water moves
        edge = float(radius(1 / swi))
        return Rings(np.array([r0, edge]), np.array([swi]), np.array([swi]), edge, swi, edge)
    sw = np.linspace(swi, 1 - sor, _SATURATIONS)
    fw = flow(sw)
    chords = (fw[1:] - fw[0]) / (sw[1:] - swi)
    tangent = np.flatnonzero(chords >= chords.max() * (1 - _TIE))[-1]  # Welge's
    water_front = chords[tangent]
    filtrate_front = np.max(fw[sw > 0] / sw[sw > 0])

    xi = filtrate_front * np.linspace(0, 1, _FLUSHED_RINGS + 1) ** 3  # crowded toward the wall
    if water_front > filtrate_front * (1 + ROUNDING):
        annulus = np.linspace(filtrate_front, water_front, _ANNULUS_RINGS + 1)
        xi = np.append(xi, annulus[1:])
    elif water_front < filtrate_front * (1 - ROUNDING):  # mobile water carries the filtrate on
        xi = np.union1d(xi, water_front)
    water_beyond = np.max(fw - xi[:, None] * sw, axis=1)
    mean_sw = -np.diff(water_beyond) / np.diff(xi)
    return Rings(
        radius=radius(xi),
        sw=mean_sw,
        filtrate=np.where(xi[1:] <= filtrate_front, mean_sw, 0.0),
        front_radius=float(radius(water_front)),
        front_saturation=float(sw[tangent + 1]),
        filtrate_radius=float(radius(filtrate_front)),
    )


def retention_march(
    retained: Callable[[float], float], swi: float, r0: float, filtrate: float, porosity: float
) -> Rings:
    """(7-1), for the share of the pores that has `retained` filtrate once a volume has passed.

    Each ring takes the share at the mean of its inflow and outflow, which lies between de Witte's
    two bracketing marches. The filtrate's radius is that of a sharp front of the same volume,
    and the front is where 99% of it has been left behind.
    """
    piston = np.sqrt(r0**2 + 2 * r0 * filtrate / (porosity * retained(filtrate)))
    growth = (piston / r0) ** (1 / _MARCH_RINGS)
    radius = [r0]
    flux = [r0 * filtrate]  # r·q
    shares: list[float] = []
    while flux[-1] > 0:
        inner = radius[-1]
        inflow = flux[-1]
        outer = inner * growth ** (1 + len(radius) / _MARCH_RINGS)
        pores = (outer**2 - inner**2) * porosity / 2
        guess = max(inflow - pores * retained(inflow / inner), 0)
        share = retained((inflow / inner + guess / outer) / 2)
        outflow = inflow - pores * share
        if outflow < _SPENT * flux[0]:
            share = min(inflow / pores, max(shares, default=1))
            outflow = 0.0
        radius.append(outer)
        flux.append(outflow)
        shares.append(share)
    held = np.array(shares)
    front = float(np.interp(-_AT_FRONT * flux[0], -np.array(flux), radius))
    sw = np.maximum(held, swi)
    at_front = float(sw[min(int(np.searchsorted(radius, front)), len(sw)) - 1])
    return Rings(np.array(radius), sw, held, front, at_front, float(piston))
