"""The benchmarks' synthetic wells are the rock that they claim to be."""

import numpy as np
import pytest

from scripts.benchmarks.earths import first, second
from scripts.benchmarks.geology import SAND, SHALE, TIGHT

LENGTH = 80
SEEDS = range(10)
FAMILIES = pytest.mark.parametrize("family", [first, second], ids=["first", "second"])


def wells_of(family, case):
    return [family.CASES[case](LENGTH, seed) for seed in SEEDS]


def test_the_second_family_has_each_case_of_the_first():
    assert set(second.CASES) == {*first.CASES, "basin"}


@FAMILIES
def test_a_seed_gives_one_well(family):
    for make in family.CASES.values():
        one, again, other = make(LENGTH, 1), make(LENGTH, 1), make(LENGTH, 2)
        for name in ("rt", "sp", "gamma"):
            assert np.array_equal(getattr(one, name), getattr(again, name))
            assert not np.array_equal(getattr(one, name), getattr(other, name))


@FAMILIES
def test_the_truth_is_that_of_the_beds(family):
    for case in family.CASES:
        for well in wells_of(family, case):
            bed = np.searchsorted(well.beds.top[1:], well.depth)
            assert np.array_equal(well.rt, well.beds.rt[bed])
            assert np.isfinite([well.sp, well.gamma]).all()
            assert np.isnan(well.beds.ri[bed][well.kind != SAND]).all()
            assert well.clear_of_boundaries.mean() > 0.5


@FAMILIES
def test_brine_sands_deflect_the_sp_to_the_left(family):
    wells = wells_of(family, "brine")
    deflections = [
        np.median(well.sp[well.kind == SAND]) - np.median(well.sp[well.kind == SHALE])
        for well in wells
    ]
    assert np.median(deflections) < -50


@FAMILIES
def test_tight_rock_in_salt_mud_is_thousands_of_times_the_mud(family):
    wells = wells_of(family, "salt")
    contrast = np.hstack([well.rt[well.kind == TIGHT] / np.mean(well.beds.rm) for well in wells])
    assert np.median(contrast) > 3000


@FAMILIES
def test_crystalline_rock_has_no_shale_and_no_invasion(family):
    for well in wells_of(family, "crystalline"):
        assert SHALE not in well.kind
        assert np.isnan(well.beds.ri).all()
