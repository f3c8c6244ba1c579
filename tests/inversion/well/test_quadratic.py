import numpy as np
import pytest
import scipy
from numpy.testing import assert_allclose

from chartgen.inversion.well.model import PER_BED
from chartgen.inversion.well.quadratic import Bordered, Factored, Quadratic


@pytest.mark.parametrize(("beds", "bandwidth"), [(1, 4), (2, 9), (23, 3), (23, 17), (9, 44)])
def test_the_banded_algebra_agrees_with_the_dense(beds, bandwidth):
    rng = np.random.default_rng(beds)
    size = PER_BED * beds
    root = np.tril(rng.standard_normal((size + 3, size + 3))) + 9 * np.eye(size + 3)
    root[:size, :size] = np.triu(root[:size, :size], -bandwidth)
    curvature, gradient = root @ root.T, rng.standard_normal(size + 3)
    found = Factored(Bordered.of(Quadratic(scipy.sparse.csr_array(curvature), gradient), beds))

    assert_allclose(found.whole_step(), -np.linalg.solve(curvature, gradient))
    covariance = np.linalg.inv(curvature[:size, :size])
    for bed, pair in enumerate(found.pair_covariances()):
        own = covariance[PER_BED * bed :, PER_BED * bed :][: 2 * PER_BED, : 2 * PER_BED]
        assert_allclose(pair[: len(own), : len(own)], own, atol=1e-12)
