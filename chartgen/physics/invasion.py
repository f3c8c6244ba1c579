"""Where the filtrate goes: saturation against radius. Equation numbers are de Witte's.

`filtrate` is the volume that has passed a unit area of the wall, so it is a length.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Array

_SATURATIONS = 20_001
_FLUSHED_RINGS, _ANNULUS_RINGS = 80, 40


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


def corey(
    sw: ArrayLike,
    swi: float,
    sor: float,
    exponents: tuple[float, float] = (2.0, 2.0),
    end_points: tuple[float, float] = (1.0, 1.0),
) -> tuple[Array, Array]:
    """The relative permeabilities to water and to oil. Pairs are (water, oil)."""
    mobile = np.clip(np.subtract(sw, swi) / (1 - swi - sor), 0, 1)
    return end_points[0] * mobile ** exponents[0], end_points[1] * (1 - mobile) ** exponents[1]


def fractional_flow(krw: ArrayLike, kro: ArrayLike, viscosity_ratio: float) -> Array:
    """(5-4): water's share of the flow. The ratio is water's viscosity over oil's."""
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
    if swi + sor >= 1 - 1e-9:  # nothing but water moves
        edge = float(np.sqrt(r0**2 + scale / swi))
        return Rings(np.array([r0, edge]), np.array([swi]), np.array([swi]), edge, swi, edge)
    sw = np.linspace(swi, 1 - sor, _SATURATIONS)
    fw = flow(sw)
    chords = (fw[1:] - fw[0]) / (sw[1:] - swi)  # Welge's tangent is the steepest of these
    top = int(np.flatnonzero(chords >= chords.max() * (1 - 1e-11))[-1])
    front, salinity = chords[top], np.max(fw[sw > 0] / sw[sw > 0])
    speed = salinity * np.linspace(0, 1, _FLUSHED_RINGS + 1) ** 3
    if front > salinity * (1 + 1e-9):
        speed = np.r_[speed, np.linspace(salinity, front, _ANNULUS_RINGS + 1)[1:]]
    elif front < salinity * (1 - 1e-9):  # mobile water carries the filtrate past the front
        speed = np.union1d(speed, front)
    mean_sw = -np.diff(np.max(fw - speed[:, None] * sw, axis=1)) / np.diff(speed)
    radius, fronts = (np.sqrt(r0**2 + scale * x) for x in (speed, np.array([front, salinity])))
    flushed = np.where(speed[1:] <= salinity, mean_sw, 0.0)
    return Rings(radius, mean_sw, flushed, float(fronts[0]), float(sw[top + 1]), float(fronts[1]))


def retention_march(
    retained: Callable[[float], float], swi: float, r0: float, filtrate: float, porosity: float
) -> Rings:
    """(7-1), for the share of the pores that has `retained` filtrate once a volume has passed.

    Each ring takes the share at the mean of its inflow and outflow, which lies between de Witte's
    two bracketing marches. The filtrate's radius is that of a sharp front of the same volume,
    and the front is where 99% of it has been left behind.
    """
    piston = np.sqrt(r0**2 + 2 * r0 * filtrate / (porosity * retained(filtrate)))
    growth = (piston / r0) ** (1 / 150)
    radius, flux, shares = [r0], [r0 * filtrate], list[float]()
    while flux[-1] > 0:
        inner, inflow = radius[-1], flux[-1]
        outer = inner * growth ** (1 + len(radius) / 150)
        pores = (outer**2 - inner**2) * porosity / 2
        guess = max(inflow - pores * retained(inflow / inner), 0)
        share = retained((inflow / inner + guess / outer) / 2)
        outflow = inflow - pores * share
        if outflow < 1e-5 * flux[0]:
            share, outflow = min(inflow / pores, max(shares, default=1)), 0.0
        radius.append(outer)
        flux.append(outflow)
        shares.append(share)
    held = np.array(shares)
    front = float(np.interp(-0.01 * flux[0], -np.array(flux), radius))
    sw = np.maximum(held, swi)
    at_front = float(sw[min(int(np.searchsorted(radius, front)), len(sw)) - 1])
    return Rings(np.array(radius), sw, held, front, at_front, float(piston))
