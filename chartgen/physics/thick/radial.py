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
from typing import Any, NamedTuple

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
from chartgen.support.compiled import inlined, kernel, twin_of
from chartgen.support.threads import blocks, thread_map

Bessel = tuple[complex, complex, complex, complex]
"""The scaled I0, x·I1, K0 and x·K1 of one argument."""
Ratio = tuple[complex, complex]
"""A numerator and a denominator."""

_MODELS_AT_ONCE = 256
"""Their spectra stay in the processor's cache."""
_MODELS_OF_A_PLANE = 600
_LIMIT, _RESIDUE, _POLE = range(3)
"""The terms of a spectrum, which is limit + residue/(σt + pole)."""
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
    terms = _pole_terms(polynomials(), rule.log_k, 1 / ri_rm, sizes, rule.mandrel_radius)
    for rows in blocks(len(ri_rm), max(1, _MODELS_OF_A_PLANE // len(rt_rm))):
        integrals = _pole_spectra(terms[rows], 1 / rt_rm) @ rule.weights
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


@inlined
def _reflection(y: Ratio, sigma: float, outer: Bessel, decay: complex) -> Ratio:
    """B = (σ·x·K1 − Y·K0)/(σ·x·I1 + Y·I0) of a zone, from Y at its outer face.

    `decay` is e^{−2k·thickness}, which the scaling of the Bessel functions leaves over.
    """
    i0, x_i1, k0, x_k1 = outer
    y_over, y_under = y
    over = decay * (sigma * x_k1 * y_under - k0 * y_over)
    under = sigma * x_i1 * y_under + i0 * y_over
    return over, under


@inlined
def _admittance(b: Ratio, sigma: float, inner: Bessel) -> Ratio:
    """Y = σ·(x·K1 − B·x·I1)/(K0 + B·I0) at a zone's inner face."""
    i0, x_i1, k0, x_k1 = inner
    b_over, b_under = b
    over = sigma * (x_k1 * b_under - x_i1 * b_over)
    under = k0 * b_under + i0 * b_over
    return over, under


@inlined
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


@inlined
def _as_pole(
    sigma: float, faces: tuple[Bessel, ...], decays: tuple[complex, complex], mandrel: bool
) -> tuple[complex, complex, complex]:
    """The limit, the residue and the pole, for an invaded zone of this conductivity.

    The formation's Y is (σt·x·K1, K0) and every step is linear, so its two parts travel apart.
    They end as the spectrum (a·σt + b)/(c·σt + d).
    """
    front, rock_wall, wall, tool = faces
    in_zone, in_mud = decays
    with_sigma_t = _reflection((front[X_K1], 0j), sigma, front, in_zone)
    without_sigma_t = _reflection((0j, front[K0]), sigma, front, in_zone)
    a, c = _through_mud(_admittance(with_sigma_t, sigma, rock_wall), wall, tool, in_mud, mandrel)
    b, d = _through_mud(_admittance(without_sigma_t, sigma, rock_wall), wall, tool, in_mud, mandrel)
    over_c = c.conjugate() * (1 / (c.real**2 + c.imag**2))
    return a * over_c, (b - a * over_c * d) * over_c, d * over_c


@kernel
def _pole_terms(
    table: Array, log_k: Array, sigma_i: Array, geometry: Geometry, tool_radius: float
) -> Array:
    """[ri, term, real or imaginary part, node] of the spectrum."""
    hole, invaded, anisotropy = geometry
    terms = np.empty((3, 2, len(log_k), len(sigma_i)))  # in this order, the loop vectorises
    mandrel = tool_radius > 0
    for node in range(len(log_k)):
        k = RAY * np.exp(log_k[node])
        front = _bessel(table, log_k[node] + np.log(invaded / anisotropy))
        rock_wall = _bessel(table, log_k[node] + np.log(hole / anisotropy))
        wall = _bessel(table, log_k[node] + np.log(hole))
        tool = _bessel(table, log_k[node] + np.log(tool_radius)) if mandrel else wall
        in_zone = np.exp(-2 * (invaded - hole) / anisotropy * k)
        in_mud = np.exp(-2 * (hole - tool_radius) * k)
        faces = front, rock_wall, wall, tool
        for i in range(len(sigma_i)):
            limit, residue, pole = _as_pole(sigma_i[i], faces, (in_zone, in_mud), mandrel)
            terms[_LIMIT, _REAL, node, i] = limit.real
            terms[_LIMIT, _IMAGINARY, node, i] = limit.imag
            terms[_RESIDUE, _REAL, node, i] = residue.real
            terms[_RESIDUE, _IMAGINARY, node, i] = residue.imag
            terms[_POLE, _REAL, node, i] = pole.real
            terms[_POLE, _IMAGINARY, node, i] = pole.imag
    return np.ascontiguousarray(terms.transpose(3, 0, 1, 2))


@kernel
def _pole_spectra(terms: Array, sigma_t: Array) -> Array:
    """The spectra [rt × ri, 2 × node], in real arithmetic so that the loop vectorises."""
    ri_count, _, _, nodes = terms.shape
    spectra = np.empty((len(sigma_t) * ri_count, 2 * nodes))
    for i in range(ri_count):
        term = terms[i]
        for j, sigma in enumerate(sigma_t):
            real = spectra[j * ri_count + i, :nodes]
            imaginary = spectra[j * ri_count + i, nodes:]
            for n in range(nodes):
                over_re, over_im = term[_RESIDUE, _REAL, n], term[_RESIDUE, _IMAGINARY, n]
                under_re, under_im = term[_POLE, _REAL, n] + sigma, term[_POLE, _IMAGINARY, n]
                scale = 1 / (under_re * under_re + under_im * under_im)
                fraction_re = (over_re * under_re + over_im * under_im) * scale
                fraction_im = (over_im * under_re - over_re * under_im) * scale
                real[n] = term[_LIMIT, _REAL, n] + fraction_re
                imaginary[n] = term[_LIMIT, _IMAGINARY, n] + fraction_im
    return spectra


# The twins take the same steps, for all nodes and models at once.


def _bessels(table: Array, log_x: Array) -> Any:
    position = ((log_x - LOWEST_LOG) / PIECE_WIDTH).clip(0, len(table) - 1e-9)
    piece = position.astype(int)
    t = (2 * (position - piece) - 1)[..., None]
    values = table[piece, 0]
    for power in range(1, TERMS):
        values = values * t + table[piece, power]
    return tuple(np.moveaxis(values, -1, 0))


@twin_of(_spectra)
def _spectra_by_numpy(
    table: Array, log_k: Array, sigma: Array, radius: Array, tool_radius: float, anisotropy: Array
) -> Array:
    k = RAY * np.exp(log_k)
    sigma, radius, anisotropy = sigma.T[..., None], radius.T[..., None], anisotropy[:, None]
    face = _bessels(table, log_k + np.log(radius[-1] / anisotropy))
    y: Any = sigma[-1] * face[X_K1], face[K0]
    for zone in range(len(radius) - 1, 0, -1):
        decay = np.exp(-2 * (radius[zone] - radius[zone - 1]) / anisotropy * k)
        over, under = _reflection(y, sigma[zone], face, decay)
        face = _bessels(table, log_k + np.log(radius[zone - 1] / anisotropy))
        y = _admittance((over / under, 1), sigma[zone], face)
    wall = face if (anisotropy == 1).all() else _bessels(table, log_k + np.log(radius[0]))
    tool = _bessels(table, log_k + np.log(tool_radius)) if tool_radius else wall
    decay = np.exp(-2 * (radius[0] - tool_radius) * k)
    spectra = np.divide(*_through_mud(y, wall, tool, decay, tool_radius > 0))
    return np.hstack([spectra.real, spectra.imag])


@twin_of(_pole_terms)
def _pole_terms_by_numpy(
    table: Array, log_k: Array, sigma_i: Any, geometry: Geometry, tool_radius: float
) -> Array:
    hole, invaded, anisotropy = geometry
    k = RAY * np.exp(log_k)
    radii = invaded / anisotropy, hole / anisotropy, hole, tool_radius or hole
    faces = tuple(zip(*_bessels(table, log_k + np.log(radii)[:, None]), strict=True))
    in_zone: Any = np.exp(-2 * (invaded - hole) / anisotropy * k)
    in_mud: Any = np.exp(-2 * (hole - tool_radius) * k)
    terms = np.array(_as_pole(sigma_i[:, None], faces, (in_zone, in_mud), tool_radius > 0))
    terms = terms.swapaxes(0, 1)
    return np.stack([terms.real, terms.imag], axis=2)


@twin_of(_pole_spectra)
def _pole_spectra_by_numpy(terms: Array, sigma_t: Array) -> Array:
    limit, residue, pole = np.moveaxis(terms[:, :, _REAL] + 1j * terms[:, :, _IMAGINARY], 1, 0)
    spectra = (limit + residue / (sigma_t[:, None, None] + pole)).reshape(-1, pole.shape[1])
    return np.hstack([spectra.real, spectra.imag])
