"""What the solver lowers: −ln of the likelihood, plus −ln of the prior."""

from typing import NamedTuple

import numpy as np

from chartgen.inversion.well.likelihood.logs import Sketch
from chartgen.inversion.well.likelihood.misfit import Likelihood
from chartgen.inversion.well.prior import terms
from chartgen.inversion.well.prior.terms import Term, Tilt
from chartgen.inversion.well.quadratic import Quadratic
from chartgen.support.arrays import Array


class Objective(NamedTuple):
    """Nothing in it changes while the solver works."""

    likelihood: Likelihood
    prior: list[Term | Tilt]

    def values(self, sketch: Sketch, bed_of_row: Array) -> Array:
        """[bed]: each one's share of the value, with the readings that are counted with it."""
        model = sketch.model
        of_logs = np.bincount(bed_of_row, self.likelihood.values(sketch), len(model.beds))
        return of_logs + sum(term.values(model) for term in self.prior)

    def value(self, sketch: Sketch) -> float:
        of_prior = sum(term.values(sketch.model).sum() for term in self.prior)
        return float(self.likelihood.values(sketch).sum() + of_prior)

    def near(self, sketch: Sketch) -> Quadratic:
        """The gradient and the Gauss-Newton curvature."""
        return self.likelihood.near(sketch).plus(terms.near(self.prior, sketch.model))
