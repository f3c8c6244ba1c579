"""The radial modes of horizontal layers.

In a layer the potential is a sum of modes φ(r)·e^{±κz}, where A φ = κ² B φ with A = ∫σh φ′φ′ r dr
and B = ∫σv φφ r dr. κ is called the mode's `decay`.
"""

import numpy as np

from chartgen.physics.layered.mesh import Mesh, at_points
from chartgen.support.arrays import Array

_LEAST_MU = 1e-15
_FADED = 70.0


def gram(left: Array, weight: Array, right: Array) -> Array:
    """Σ left·weight·right over the points, for each layer."""
    return (left * weight[..., None]).mT @ right


def fading(exponent: Array) -> Array:
    """e^−exponent, kept clear of subnormal numbers, which are slow."""
    return np.exp(-np.minimum(exponent, _FADED))


def vertical(sigma: Array, anisotropy: Array | float) -> Array:
    """σv = σh/λ² [layer, zone]. The first zone is the mud, which is isotropic."""
    sigma_v = sigma.copy()
    sigma_v[:, 1:] /= np.reshape(anisotropy, (-1, 1)) ** 2
    return sigma_v


def solve_modes(
    mesh: Mesh, edges: Array, sigma: Array, sigma_v: Array, walls: Array
) -> tuple[Array, Array]:
    """κ [layer, mode] and φ [layer, unknown, mode], scaled so that φᵀ B φ = 1.

    κ² spans twenty decades. Solving B φ = μ (A + B) φ keeps both ends of that range accurate.
    """
    x, weight, stretch = mesh.quadrature(edges)
    b_weight = weight * at_points(sigma_v, walls, x)
    a_weight = weight * at_points(sigma, walls, x) / stretch**2
    values = mesh.basis(edges, x)
    slopes = mesh.basis(edges, x, slopes=True)
    b = gram(values, b_weight, values)
    a_plus_b = b + gram(slopes, a_weight, slopes)

    # `whiten` turns A + B into the identity. Scaling it to a unit diagonal first saves digits.
    scale = np.diagonal(a_plus_b, axis1=1, axis2=2)[:, None] ** -0.5
    whiten = np.linalg.inv(np.linalg.cholesky(a_plus_b * scale * scale.mT)) * scale
    mu, vectors = np.linalg.eigh(whiten @ b @ whiten.mT)
    mu = np.maximum(mu, _LEAST_MU)
    shapes = whiten.mT @ vectors / np.sqrt(mu)[:, None]

    # κ² = 1/μ − 1 would cancel for the slowest modes, so they take the Rayleigh quotient instead.
    rayleigh = np.einsum("lpm,lp->lm", (slopes @ shapes) ** 2, a_weight)
    is_slow = mu > 0.5
    return np.sqrt(np.where(is_slow, rayleigh, 1 / mu - 1)), shapes
