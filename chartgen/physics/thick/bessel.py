"""Modified Bessel functions on the ray arg x = π/4, as polynomials that numba can evaluate.

On the ray they depend on the one real variable ln|x|, and are so smooth in it that short pieces
of polynomial match SciPy to about 1e-13.
"""

from functools import cache

import numpy as np
import scipy

from chartgen.support.arrays import Array

RAY = complex(np.exp(0.25j * np.pi))
LOWEST_LOG, HIGHEST_LOG = -90.0, 18.0
"""The range of ln|x| that the pieces cover."""
PIECE_WIDTH = 0.25
TERMS = 11
"""Of each piece's polynomial."""
I0, X_I1, K0, X_K1 = range(4)
"""The order of the four functions."""


def scaled_bessel(x: Array) -> Array:
    """I0·e^−x, x·I1·e^−x, K0·e^x and x·K1·e^x, along a new last axis."""
    phase = np.exp(-1j * x.imag)  # SciPy's ive removes only the real part of the exponent
    i0 = scipy.special.ive(0, x) * phase
    i1 = scipy.special.ive(1, x) * phase
    k0 = scipy.special.kve(0, x)
    k1 = scipy.special.kve(1, x)
    return np.stack([i0, x * i1, k0, x * k1], axis=-1)


@cache
def polynomials() -> Array:
    """Coefficients [piece, power, function] of `scaled_bessel`, highest power first.

    The variable runs from −1 to 1 across each piece.
    """
    local = np.polynomial.chebyshev.chebpts1(TERMS)
    centres = np.arange(LOWEST_LOG, HIGHEST_LOG, PIECE_WIDTH) + PIECE_WIDTH / 2
    x = RAY * np.exp(centres[:, None] + local * PIECE_WIDTH / 2)
    return np.ascontiguousarray(np.linalg.solve(np.vander(local), scaled_bessel(x)))
