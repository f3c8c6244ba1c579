"""The thick-bed kernel: electrodes on the axis of concentric zones.

At each wavenumber the potential in a zone is K0(kr) + B·I0(kr), and the admittance
Y = −σ r V′/V is continuous between zones. Y is carried inward from the formation to the mud,
whose B is de Witte's ψ; for one invaded zone this is his (1-24), without its singular cases.
On a mandrel the spectrum is 1/Y at the tool's surface instead.

Y and B travel as (numerator, denominator), which makes every step linear. Conductivities are
relative to the mud's.

In anisotropic rock σ is the horizontal conductivity, and k/λ takes the place of k. The mud keeps k.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.model.sonde import Sonde
from chartgen.physics.thick.bessel import (
    I0,
    K0,
    LOWEST_LOG,
    PIECE_WIDTH,
    RAY,
    TERMS,
    X_I1,
    X_K1,
    polynomials,
)
from chartgen.physics.thick.quadrature import Rule, reach, sonde_rule
from chartgen.support.arrays import Array
from chartgen.support.compiled import inlined, kernel
from chartgen.support.threads import blocks, thread_map

Bessel = tuple[complex, complex, complex, complex]
"""The scaled I0, x·I1, K0 and x·K1 of one argument."""
Ratio = tuple[complex, complex]
"""A numerator and a denominator."""

_MODELS_AT_ONCE = 256
"""Their spectra stay in the processor's cache."""
_A, _B, _C, _D = range(4)
"""The terms of a spectrum (a·σt + b)/(c·σt + d)."""
_REAL, _IMAGINARY = range(2)


class Zones(NamedTuple):
    """Thick beds, each as concentric zones from the mud to the formation."""

    resistivity: Array
    """[model, zone], in ohm·m."""
    diameter: Array
    """[model, zone − 1]: the outer diameter of each zone but the last, in metres."""
    anisotropy: Array | float = 1.0
    """[model]: λ = √(Rv/Rh) of all the rock."""


class Geometry(NamedTuple):
    """All that a bed of one invaded zone has, besides its resistivities."""

    hole_radius: float
    invaded_radius: float
    anisotropy: float = 1.0


def readings(sondes: Sequence[Sonde], zones: Zones, mandrel: float = 0.0) -> Array:
    """Ra [model, sonde] in ohm·m."""
    resistivity = zones.resistivity
    radius = np.maximum.accumulate(np.maximum(zones.diameter, mandrel), axis=1) / 2
    contrast = (resistivity.max(axis=1) / resistivity.min(axis=1)).max()
    earth_reach = reach(radius.max(), contrast, np.min(zones.anisotropy))
    rule = sonde_rule(sondes, radius.min(), earth_reach, mandrel / 2)
    rm = resistivity[:, :1]
    return rm * ratios(rule, resistivity, radius, zones.anisotropy)


def ratios(rule: Rule, resistivity: Array, radius: Array, anisotropy: Array | float = 1.0) -> Array:
    """Ra/Rm [model, column of the rule], for unrelated models."""
    rm = resistivity[:, :1]
    sigma = np.ascontiguousarray(rm / resistivity)
    radius = np.ascontiguousarray(radius)
    lambdas = np.full(len(radius), anisotropy, float)
    table = polynomials()

    def solve(rows: slice) -> Array:
        spectra = _spectra(
            table, rule.log_k, sigma[rows], radius[rows], rule.mandrel_radius, lambdas[rows]
        )
        return rule.offset + spectra @ rule.weights

    return np.concatenate(thread_map(solve, blocks(len(radius), _MODELS_AT_ONCE)))


def fill_plane(rule: Rule, rt_rm: Array, ri_rm: Array, geometry: Geometry, out: Array) -> None:
    """Write Ra/Rm for every Rt/Rm and Ri/Rm of one geometry into `out` [rt, ri, column]."""
    sizes = Geometry(*map(float, geometry))
    terms = _bilinear_terms(polynomials(), rule.log_k, 1 / ri_rm, sizes, rule.mandrel_radius)
    for rows in blocks(len(ri_rm), max(1, _MODELS_AT_ONCE // len(rt_rm))):
        integrals = _bilinear_spectra(terms[rows], 1 / rt_rm) @ rule.weights
        integrals = integrals.reshape(len(rt_rm), -1, integrals.shape[1])
        np.add(integrals, rule.offset, out=out[:, rows])


@inlined
def _bessel(table: Array, log_x: float) -> Bessel:
    """At x = RAY·e^log_x, by Horner's rule on the piece that holds it."""
    position = (log_x - LOWEST_LOG) / PIECE_WIDTH
    position = min(max(position, 0.0), len(table) - 1e-9)
    piece = int(position)
    t = 2 * (position - piece) - 1
    i0 = x_i1 = k0 = x_k1 = 0j
    for power in range(TERMS):
        i0 = complex(i0.real * t, i0.imag * t) + table[piece, power, I0]
        x_i1 = complex(x_i1.real * t, x_i1.imag * t) + table[piece, power, X_I1]
        k0 = complex(k0.real * t, k0.imag * t) + table[piece, power, K0]
        x_k1 = complex(x_k1.real * t, x_k1.imag * t) + table[piece, power, X_K1]
    return i0, x_i1, k0, x_k1


@kernel
def _reflection(y: Ratio, sigma: float, outer: Bessel, decay: complex) -> Ratio:
    """B = (σ·x·K1 − Y·K0)/(σ·x·I1 + Y·I0) of a zone, from Y at its outer face.

    `decay` is e^{−2k·thickness}, which the scaling of the Bessel functions leaves over.
    """
    i0, x_i1, k0, x_k1 = outer
    y_over, y_under = y
    over = decay * (sigma * x_k1 * y_under - k0 * y_over)
    under = sigma * x_i1 * y_under + i0 * y_over
    return over, under


@kernel
def _admittance(b: Ratio, sigma: float, inner: Bessel) -> Ratio:
    """Y = σ·(x·K1 − B·x·I1)/(K0 + B·I0) at a zone's inner face."""
    i0, x_i1, k0, x_k1 = inner
    b_over, b_under = b
    over = sigma * (x_k1 * b_under - x_i1 * b_over)
    under = k0 * b_under + i0 * b_over
    return over, under


@kernel
def _through_mud(y: Ratio, wall: Bessel, tool: Bessel, decay: complex, mandrel: bool) -> Ratio:
    """The spectrum, from Y at the wall of the hole: ψ, or 1/Y on a mandrel."""
    psi = _reflection(y, 1.0, wall, decay)
    if not mandrel:
        return psi
    y_over, y_under = _admittance(psi, 1.0, tool)
    return y_under, y_over


@kernel
def _spectra(
    table: Array, log_k: Array, sigma: Array, radius: Array, tool_radius: float, anisotropy: Array
) -> Array:
    """[model, 2 × node]: the real and then the imaginary parts of each model's spectrum."""
    nodes = len(log_k)
    spectra = np.empty((len(sigma), 2 * nodes))
    k = RAY * np.exp(log_k)
    log_radius = np.log(radius)
    log_tool = np.log(tool_radius)
    mandrel = tool_radius > 0
    for model in range(len(sigma)):
        log_lambda = np.log(anisotropy[model])
        for node in range(nodes):
            log_rock_k = log_k[node] - log_lambda
            # In the formation, Y = σt·x·K1/K0.
            face = _bessel(table, log_rock_k + log_radius[model, -1])
            y = (sigma[model, -1] * face[X_K1], face[K0])
            for zone in range(radius.shape[1] - 1, 0, -1):
                thickness = radius[model, zone] - radius[model, zone - 1]
                if thickness > 0:
                    decay = np.exp(-2 * thickness / anisotropy[model] * k[node])
                    b_over, b_under = _reflection(y, sigma[model, zone], face, decay)
                    face = _bessel(table, log_rock_k + log_radius[model, zone - 1])
                    # Dividing here keeps the terms from overflowing across many zones.
                    y = _admittance((b_over / b_under, 1 + 0j), sigma[model, zone], face)
            if log_lambda:  # the wall, as the mud sees it
                face = _bessel(table, log_k[node] + log_radius[model, 0])
            tool = _bessel(table, log_k[node] + log_tool) if mandrel else face
            decay = np.exp(-2 * (radius[model, 0] - tool_radius) * k[node])
            over, under = _through_mud(y, face, tool, decay, mandrel)
            spectrum = over / under
            spectra[model, node] = spectrum.real
            spectra[model, nodes + node] = spectrum.imag
    return spectra


@kernel
def _bilinear_terms(
    table: Array, log_k: Array, sigma_i: Array, geometry: Geometry, tool_radius: float
) -> Array:
    """[ri, term, real or imaginary part, node] of the spectrum (a·σt + b)/(c·σt + d).

    The formation's Y is (σt·x·K1, K0) and every step is linear, so its two parts travel apart.
    """
    hole, invaded, anisotropy = geometry
    terms = np.empty((len(sigma_i), 4, 2, len(log_k)))
    mandrel = tool_radius > 0
    for node in range(len(log_k)):
        k = RAY * np.exp(log_k[node])
        front = _bessel(table, log_k[node] + np.log(invaded / anisotropy))
        rock_wall = _bessel(table, log_k[node] + np.log(hole / anisotropy))
        wall = _bessel(table, log_k[node] + np.log(hole))
        tool = _bessel(table, log_k[node] + np.log(tool_radius)) if mandrel else wall
        zone_decay = np.exp(-2 * (invaded - hole) / anisotropy * k)
        mud_decay = np.exp(-2 * (hole - tool_radius) * k)
        with_sigma_t = ((front[X_K1], 0j), _A, _C)
        without_sigma_t = ((0j, front[K0]), _B, _D)
        for i, sigma in enumerate(sigma_i):
            for y_front, above, below in (with_sigma_t, without_sigma_t):
                b = _reflection(y_front, sigma, front, zone_decay)
                y_wall = _admittance(b, sigma, rock_wall)
                over, under = _through_mud(y_wall, wall, tool, mud_decay, mandrel)
                terms[i, above, _REAL, node] = over.real
                terms[i, above, _IMAGINARY, node] = over.imag
                terms[i, below, _REAL, node] = under.real
                terms[i, below, _IMAGINARY, node] = under.imag
    return terms


@kernel
def _bilinear_spectra(terms: Array, sigma_t: Array) -> Array:
    """The spectra [rt × ri, 2 × node], in real arithmetic so that the loop vectorises."""
    ri_count, _, _, nodes = terms.shape
    spectra = np.empty((len(sigma_t) * ri_count, 2 * nodes))
    for i in range(ri_count):
        term = terms[i]
        for j, sigma in enumerate(sigma_t):
            real = spectra[j * ri_count + i, :nodes]
            imaginary = spectra[j * ri_count + i, nodes:]
            for n in range(nodes):
                over_re = term[_A, _REAL, n] * sigma + term[_B, _REAL, n]
                over_im = term[_A, _IMAGINARY, n] * sigma + term[_B, _IMAGINARY, n]
                under_re = term[_C, _REAL, n] * sigma + term[_D, _REAL, n]
                under_im = term[_C, _IMAGINARY, n] * sigma + term[_D, _IMAGINARY, n]
                scale = 1 / (under_re * under_re + under_im * under_im)
                real[n] = (over_re * under_re + over_im * under_im) * scale
                imaginary[n] = (over_im * under_re - over_re * under_im) * scale
    return spectra
