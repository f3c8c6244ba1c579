"""The beliefs as a value, the posterior as a function, and wells that are drawn from the prior."""

from dataclasses import FrozenInstanceError, replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from chartgen import Beds, interpret, simulate
from chartgen.inversion.well import calibration, revision
from chartgen.inversion.well.beliefs import Beliefs
from chartgen.inversion.well.intervals import bed_intervals
from chartgen.inversion.well.knowledge import Stated
from chartgen.inversion.well.model import RT
from chartgen.inversion.well.posterior import laplace, posterior
from chartgen.inversion.well.prior.draw import drawn_well
from chartgen.inversion.well.results import bed_results
from chartgen.support.progress import silent
from chartgen.wells.whole_well import WholeWell
from scripts import calibrate
from scripts.benchmarks.geology import geological_well

NORMALS = ["A16inM", "A64inM"]
ES = [*NORMALS, "A208inM32inN"]


@pytest.fixture(scope="module")
def well(whole):
    truth = geological_well(15, seed=0)
    return whole({"depth (m)": truth.depth} | truth.logs(NORMALS), hole=0.216, rm=truth.stated_rm)


def test_the_beliefs_are_frozen_passed_in_and_part_of_the_key(well):
    with pytest.raises(FrozenInstanceError):
        Beliefs().gain = 0.1

    def with_beliefs(beliefs):
        return WholeWell(well.survey, well.settings, well.mandrel, None, False, beliefs)

    assert with_beliefs(Beliefs()).key == well.key
    calibrated = with_beliefs(Beliefs(gain=1e-4))
    assert calibrated.key != well.key != with_beliefs(Beliefs().in_setting("coal")).key
    assert abs(calibrated.optimum(silent).model.ln_gains).max() < 1e-3


def test_the_posterior_is_a_pure_function_of_the_solution(well):
    optimum = well.optimum(silent)
    before = optimum.model.vector.copy()
    row = calibration.of(well.logs, well.prior.indicators)
    first, again = (posterior(laplace(well.logs, well.prior, optimum), row) for _ in range(2))
    assert_array_equal(optimum.model.vector, before)
    assert_array_equal(bed_intervals(*first), bed_intervals(*again))

    wider = posterior(
        laplace(well.logs, well.prior, optimum), row._replace(stretch=2 * row.stretch)
    )
    assert_array_equal(wider[0].beds, first[0].beds)
    assert (
        np.median(np.ptp(bed_intervals(*wider), axis=0) / np.ptp(bed_intervals(*first), axis=0))
        > 1.2
    )


def test_a_lone_sondes_di_is_assumed_unless_it_is_stated(whole):
    depth = np.arange(0, 8, 0.2)
    rock = Beds(
        top=[0, 2, 6], bottom=[2, 6, 8], rt=[3, 8, 3], ri=[None, 25, None], di=[None, 1.0, None],
        hole=0.2, rm=1,
    )  # fmt: skip
    sp = np.random.default_rng(0).standard_normal(len(depth)) - 70 * (abs(depth - 4) < 2)
    log = {"depth (m)": depth, "SP": sp} | simulate(rock, ["A16inM"], depth)
    lone = whole(log, hole=0.2, rm=1)
    alone = lone.fitted(silent)
    told = revision.revised(alone, lone.patches(alone, [Stated(2, 6, di=(1, 1))], [], True))

    def assumed(fitted):
        return bed_results(fitted)["assumed"][fitted.solution.model.bed_at(4.0)]

    assert "di" in assumed(alone) and "di" not in assumed(told)


def test_the_table_has_a_row_of_the_scripts_choices_for_every_survey():
    table = calibration.table()
    assert set(table) == set(product(calibrate.SUITES, range(3)))
    for survey, row in table.items():
        assert row.credit == calibrate.CREDIT[survey.sondes]
        assert all(getattr(row, name) in choices for name, choices in calibrate.CHOICES.items())


def test_the_interval_holds_in_wells_that_are_drawn_from_the_prior(whole):
    depth, holds = np.arange(0, 30, 0.2), []
    rng = np.random.default_rng(0)
    rock = Beds(top=[0, 20], bottom=[20, 40], rt=[3, 9], hole=0.2, rm=1)
    blank = whole({"depth (m)": depth} | simulate(rock, ES, depth), hole=0.2, rm=1, setting="basin")
    plain = replace(blank.prior.beliefs, stated_mud=blank.prior.beliefs.stated_mud[:1])
    for _ in range(4):
        truth = drawn_well(replace(blank.prior, beliefs=plain), len(ES), rng)
        ra = blank.logs.modelled(truth) * np.exp(0.02 * rng.standard_normal((len(depth), len(ES))))
        log = {"depth (m)": depth} | dict(zip(blank.survey.names, ra.T, strict=True))
        fit = interpret(log, hole=0.2, rm=1).fit
        rt = np.exp(truth.beds[truth.bed_at(depth), RT])
        holds.extend((fit.rt_low < rt) & (rt < fit.rt_high))
    assert np.mean(holds) >= 0.9
