"""The thick-bed kernel: electrodes on the axis of concentric zones.

At each wavenumber the potential in a zone is K0(kr) + B·I0(kr), and the admittance
Y = −σ r V′/V is continuous between zones. Y is carried inward from the formation to the mud,
whose B is de Witte's ψ; for one invaded zone this is his (1-24), without its singular cases.
On a mandrel the spectrum is 1/Y at the tool's surface instead.

Y and B travel as (numerator, denominator), which makes every step linear. Conductivities are
relative to the mud's.
"""

from collections.abc import Sequence

import numpy as np

from chartgen.arrays import Array
from chartgen.compute import blocks, inlined, kernel, thread_map
from chartgen.physics.bessel import LOWEST_LOG, PIECE_WIDTH, RAY, TERMS, polynomials
from chartgen.physics.quadrature import Rule, reach, sonde_rule
from chartgen.sonde import Sonde

Bessel = tuple[complex, complex, complex, complex]
Ratio = tuple[complex, complex]


def readings(
    sondes: Sequence[Sonde], resistivity: Array, diameter: Array, mandrel: float = 0.0
) -> Array:
    """Ra [model, sonde] in ohm·m.

    `resistivity` is [model, zone] from the mud to the formation, and `diameter` the outer
    diameter in metres of each zone but the last.
    """
    radius = np.maximum.accumulate(np.maximum(diameter, mandrel), axis=1) / 2
    contrast = (resistivity.max(axis=1) / resistivity.min(axis=1)).max()
    rule = sonde_rule(sondes, radius.min(), reach(radius.max(), contrast), mandrel / 2)
    return resistivity[:, :1] * ratios(rule, resistivity, radius)


def ratios(rule: Rule, resistivity: Array, radius: Array) -> Array:
    """Ra/Rm [model, column of the rule], for unrelated models."""
    conductivity = np.ascontiguousarray(resistivity[:, :1] / resistivity)
    radius = np.ascontiguousarray(radius)
    table = polynomials()

    def solve(rows: slice) -> Array:
        spectra = _spectra(table, rule.log_k, conductivity[rows], radius[rows], rule.mandrel_radius)
        return rule.offset + spectra @ rule.weights

    return np.concatenate(thread_map(solve, blocks(len(radius), 256)))


def fill_plane(
    rule: Rule, rt_rm: Array, ri_rm: Array, hole_radius: float, invaded_radius: float, out: Array
) -> None:
    """Write Ra/Rm for every Rt/Rm and Ri/Rm of one geometry into `out` [rt, ri, column]."""
    terms = _bilinear_terms(
        polynomials(), rule.log_k, 1 / ri_rm, hole_radius, invaded_radius, rule.mandrel_radius
    )
    for rows in blocks(len(ri_rm), max(1, 256 // len(rt_rm))):  # a block stays in the cache
        product = _bilinear_spectra(terms[rows], 1 / rt_rm) @ rule.weights
        np.add(product.reshape(len(rt_rm), -1, product.shape[1]), rule.offset, out=out[:, rows])


@inlined
def _bessel(table: Array, log_x: float) -> Bessel:
    """The scaled I0, x·I1, K0 and x·K1 at x = RAY·e^log_x."""
    position = min(max((log_x - LOWEST_LOG) / PIECE_WIDTH, 0.0), len(table) - 1e-9)
    piece = int(position)
    t = 2 * (position - piece) - 1
    i0 = i1 = k0 = k1 = 0j
    for power in range(TERMS):
        i0 = complex(i0.real * t, i0.imag * t) + table[piece, power, 0]
        i1 = complex(i1.real * t, i1.imag * t) + table[piece, power, 1]
        k0 = complex(k0.real * t, k0.imag * t) + table[piece, power, 2]
        k1 = complex(k1.real * t, k1.imag * t) + table[piece, power, 3]
    return i0, i1, k0, k1


@kernel
def _reflection(y: Ratio, sigma: float, outer: Bessel, decay: complex) -> Ratio:
    """B of a zone from Y at its outer face. `decay` is e^{−2k·thickness}, from the scaling."""
    i0, i1, k0, k1 = outer
    return decay * (sigma * k1 * y[1] - k0 * y[0]), sigma * i1 * y[1] + i0 * y[0]


@kernel
def _admittance(b: Ratio, sigma: float, inner: Bessel) -> Ratio:
    """Y at a zone's inner face, from its B."""
    i0, i1, k0, k1 = inner
    return sigma * (k1 * b[1] - i1 * b[0]), k0 * b[1] + i0 * b[0]


@kernel
def _through_mud(y: Ratio, wall: Bessel, tool: Bessel, decay: complex, mandrel: bool) -> Ratio:
    """The spectrum, from Y at the wall of the hole."""
    b = _reflection(y, 1.0, wall, decay)
    if not mandrel:
        return b
    numerator, denominator = _admittance(b, 1.0, tool)
    return denominator, numerator


@kernel
def _spectra(table: Array, log_k: Array, sigma: Array, radius: Array, tool_radius: float) -> Array:
    """The real and then the imaginary parts of each model's spectrum."""
    nodes = len(log_k)
    spectra = np.empty((len(sigma), 2 * nodes))
    k = RAY * np.exp(log_k)
    log_radius, log_tool, mandrel = np.log(radius), np.log(tool_radius), tool_radius > 0
    for model in range(len(sigma)):
        for node in range(nodes):
            face = _bessel(table, log_k[node] + log_radius[model, -1])
            y = (sigma[model, -1] * face[3], face[2])
            for zone in range(radius.shape[1] - 1, 0, -1):
                thickness = radius[model, zone] - radius[model, zone - 1]
                if thickness > 0:
                    b = _reflection(y, sigma[model, zone], face, np.exp(-2 * thickness * k[node]))
                    face = _bessel(table, log_k[node] + log_radius[model, zone - 1])
                    y = _admittance((b[0] / b[1], 1 + 0j), sigma[model, zone], face)
            tool = _bessel(table, log_k[node] + log_tool) if mandrel else face
            decay = np.exp(-2 * (radius[model, 0] - tool_radius) * k[node])
            numerator, denominator = _through_mud(y, face, tool, decay, mandrel)
            value = numerator / denominator
            spectra[model, node], spectra[model, nodes + node] = value.real, value.imag
    return spectra


@kernel
def _bilinear_terms(
    table: Array, log_k: Array, sigma_i: Array, hole: float, invaded: float, tool_radius: float
) -> Array:
    """a, b, c and d [ri, real and imaginary part of each, node] of S = (a·σt + b)/(c·σt + d)."""
    terms = np.empty((len(sigma_i), 8, len(log_k)))
    for node in range(len(log_k)):
        k = RAY * np.exp(log_k[node])
        front = _bessel(table, log_k[node] + np.log(invaded))
        wall = _bessel(table, log_k[node] + np.log(hole))
        tool = _bessel(table, log_k[node] + np.log(tool_radius)) if tool_radius > 0 else wall
        zone_decay = np.exp(-2 * (invaded - hole) * k)
        mud_decay = np.exp(-2 * (hole - tool_radius) * k)
        for i, sigma in enumerate(sigma_i):
            for part, start in enumerate(((front[3], 0j), (0j, front[2]))):
                y = _admittance(_reflection(start, sigma, front, zone_decay), sigma, wall)
                over, under = _through_mud(y, wall, tool, mud_decay, tool_radius > 0)
                terms[i, 2 * part, node], terms[i, 2 * part + 1, node] = over.real, over.imag
                terms[i, 2 * part + 4, node], terms[i, 2 * part + 5, node] = under.real, under.imag
    return terms


@kernel
def _bilinear_spectra(terms: Array, sigma_t: Array) -> Array:
    """The spectra [rt × ri, 2 × node], in real arithmetic so that the loop vectorises."""
    count, _, nodes = terms.shape
    spectra = np.empty((len(sigma_t) * count, 2 * nodes))
    for i in range(count):
        t = terms[i]
        for j, sigma in enumerate(sigma_t):
            real, imaginary = spectra[j * count + i, :nodes], spectra[j * count + i, nodes:]
            for n in range(nodes):
                over_re, over_im = t[0, n] * sigma + t[2, n], t[1, n] * sigma + t[3, n]
                under_re, under_im = t[4, n] * sigma + t[6, n], t[5, n] * sigma + t[7, n]
                scale = 1 / (under_re * under_re + under_im * under_im)
                real[n] = (over_re * under_re + over_im * under_im) * scale
                imaginary[n] = (over_im * under_re - over_re * under_im) * scale
    return spectra
