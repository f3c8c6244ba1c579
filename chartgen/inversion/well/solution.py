"""A fitted well: its model, and what lies around that."""

from dataclasses import replace
from typing import NamedTuple

from chartgen.inversion.well import calibration
from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import TOP, Model
from chartgen.inversion.well.optimum import Optimum
from chartgen.inversion.well.posterior import Posterior, laplace, posterior
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.support.arrays import Array


class Solution(NamedTuple):
    model: Model
    posterior: Posterior
    shared_covariance: Array
    faulty: Array
    """[depth, curve]: what was left out, because the other curves contradict it."""
    noise: Noise

    @classmethod
    def at(cls, logs: Logs, prior: Prior, optimum: Optimum) -> "Solution":
        row = calibration.of(logs, prior.indicators)
        model, found = posterior(laplace(logs, prior, optimum), row)
        model = replace(model, is_pinned=optimum.model.is_pinned)
        model.beds[0, TOP] = optimum.model.beds[0, TOP]
        return cls(model, found, optimum.shared_covariance, optimum.faulty, optimum.noise)


class Fitted(NamedTuple):
    logs: Logs
    prior: Prior
    solution: Solution
    modelled: Array
    """Ra [depth, sonde]."""
