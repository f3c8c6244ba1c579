"""The likelihood and the prior against differences, and the solver against their sum."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from chartgen import Beds, simulate
from chartgen.inversion.well import solver
from chartgen.inversion.well.knowledge import Stated
from chartgen.inversion.well.likelihood.misfit import Likelihood
from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import HOLE, REACH, RI, TOP, Freedom
from chartgen.inversion.well.objective import Objective
from chartgen.inversion.well.prior import shared
from chartgen.inversion.well.prior.terms import Tilt
from chartgen.inversion.well.start import starting_model
from chartgen.support.progress import silent

BEDS = Beds(
    top=[0, 4, 8, 10], bottom=[4, 8, 10, 14], rt=[4, 30, 3, 20], ri=[None, 12, None, None],
    di=[None, 0.8, None, None], hole=0.2, rm=1,
)  # fmt: skip
DEPTH = np.arange(0, 14, 0.2)
SUITES = {"electrodes": ["A16inM", "A64inM", "A2.0M0.5N"], "induction": ["A16inM", "6FF40"]}
NUDGE = 1e-4


def log_of(sondes):
    rng = np.random.default_rng(0)
    logs = {
        name: ra * np.exp(0.02 * rng.standard_normal(len(DEPTH)))
        for name, ra in simulate(BEDS, sondes, DEPTH).items()
    }
    is_sand = (DEPTH > 4) & (DEPTH < 8)
    return {"depth (m)": DEPTH, "SP": rng.standard_normal(len(DEPTH)) - 50 * is_sand, **logs}


@pytest.fixture(scope="module", params=SUITES)
def problem(request, whole):
    """Far from the solution, with a clip, an outvoted curve, a stated bed and a change of mud."""
    well = whole(log_of(SUITES[request.param]), hole=0.2, rm=1)
    logs = well.logs
    logs.readings.clipped[22:30, 0] = 1
    logs.readings.clipped[55:60, 0] = -1
    prior = replace(well.prior, statements=[Stated(8.05, 10.05, rt=(2, 4))])

    model = starting_model(logs, prior, np.array([3.93, 6.1, 8.05, 10.05]))
    model = model.with_mud_changes(np.array([8.05]), -0.3)
    model = model.at(
        model.vector + 0.03 * np.random.default_rng(1).standard_normal(len(model.vector))
    )
    model.shared[HOLE] = 0
    model.kinds[1] = [0, 0.7, 0.2, 0.1, 0]
    model = replace(model, mud_changes=np.array([-20.0]))  # it is not tied to a boundary

    rows = logs.rows(0.2)
    ignored = np.zeros(logs.ln_ra.shape, bool)
    ignored[:6, 1] = True
    noise = Noise.unknown(logs)._replace(
        spread=np.full(len(logs.sondes), 0.1), inflation=1 + DEPTH / 14
    )
    likelihood = Likelihood(logs, rows, noise, ignored, np.full(ignored.shape, 0.01), True)
    of_beds = prior.about(model, credit=0.5, level_credit=0.7)
    of_shared = shared.likeliest(model, shared.groups(of_beds.rocks, prior.free), None)
    tilt = Tilt(np.linspace(-1, 1, len(model.vector)))
    terms = [
        *of_beds.terms,
        of_beds.of_no_invasion(np.arange(5) == 0),
        tilt,
        of_shared.as_term(model, 2.0),
    ]
    return model, Objective(likelihood, terms)


def differences(value, model):
    nudges = NUDGE * np.eye(len(model.vector))
    ends = [[value(model.at(model.vector + s * nudge)) for nudge in nudges] for s in (1, -1)]
    return np.subtract(*ends) / (2 * NUDGE)


def test_the_likelihoods_gradient_is_that_of_its_value(problem):
    model, (likelihood, _) = problem
    gradient = likelihood.near(likelihood.sketch(model)).gradient
    expected = differences(lambda at: likelihood.values(likelihood.sketch(at)).sum(), model)
    gradient[model.columns.beds[0, TOP]] = 0  # the first bed has no top
    assert_allclose(gradient, expected, rtol=0.03, atol=0.01 * abs(expected).max())


def test_each_term_of_the_prior_has_the_gradient_of_its_value(problem):
    model, (_, terms) = problem
    model = model.at(model.vector + 0.01)
    model.beds[:, REACH] += 0.9  # beyond what is usual
    model.beds[:, RI] -= 4  # below what the mud allows
    for term in terms:
        expected = differences(lambda at, term=term: term.values(at).sum(), model)
        assert expected.any()
        assert_allclose(term.near(model).gradient, expected, rtol=1e-4, atol=1e-3)


def test_the_objective_is_their_sum(problem):
    model, objective = problem
    likelihood, terms = objective
    sketch = likelihood.sketch(model)
    parts = [likelihood.values(sketch), *(term.values(model) for term in terms)]
    assert objective.value(sketch) == pytest.approx(sum(map(np.sum, parts)))
    by_bed = objective.values(sketch, model.bed_at(DEPTH))
    assert by_bed.sum() == pytest.approx(objective.value(sketch))
    curvature = objective.near(sketch).curvature.toarray()
    assert np.linalg.eigvalsh(curvature).min() > 0


def test_no_step_of_a_fit_raises_its_objective(whole, monkeypatch):
    changes, lowered = [], solver.lowered

    def watched(objective, start, *others):
        end, region = lowered(objective, start, *others)
        changes.append(objective.value(end) - objective.value(start))
        return end, region

    monkeypatch.setattr(solver, "lowered", watched)
    whole(log_of(SUITES["electrodes"]), hole=0.2, rm=1).optimum(silent)
    assert len(changes) > 8 and max(changes) <= 0 and min(changes) < -10


def test_a_step_that_only_climbs_is_refused(problem, monkeypatch):
    model, objective = problem
    start = objective.likelihood.sketch(model)
    near = objective.near(start)
    uphill = near.gradient / near.curvature.diagonal()
    monkeypatch.setattr(solver, "_bounded_step", lambda *given: uphill.clip(*given[-2:]))
    region = solver.TrustRegion.widest(start.logs, model)
    end, shrunk = solver.lowered(objective, start, None, Freedom(), region)
    assert end is start and (shrunk.radius < region.radius).all()
