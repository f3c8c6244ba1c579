import numpy as np
import pytest

from chartgen.logs.identity import Identity, plain_name
from chartgen.logs.log import Curve, Item, Log


def identity(values, name="", uwi=""):
    curves = [Curve("DEPT", "M", np.arange(len(values)) / 10), Curve("A16inM", "OHMM", values)]
    return Identity.of(Log("log", curves, [Item("WELL", "", name), Item("UWI", "", uwi)]))


def readings(seed):
    return np.exp(2 + np.random.default_rng(seed).normal(0, 0.03, 3000).cumsum()).round(1)


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("1-12", "11-2", False),
        ("1-12", "112", False),
        ("Smith 1A", "Smith 1", False),
        ("15/9-19", "15/91-9", False),
        ("Smith #1", "SMITH-1", True),
        ("Mc Coy1", "McCoy 1", True),
        ("Скв. №12", "скв 12", True),
        ("UNKNOWN", "", True),
    ],
)
def test_names_that_are_plainly_the_same(one, other, is_same):
    assert (plain_name(one) == plain_name(other)) == is_same


def test_a_log_that_is_cut_turned_or_mended_is_still_its_well():
    whole = readings(1)
    mended = np.where(np.arange(3000) % 200, whole, np.nan)
    for changed in (whole[500:1100], whole[::-1], mended):
        assert identity(whole).is_same_well(identity(changed), is_same_file=False)


def test_other_readings_or_another_name_are_another_well():
    first = identity(readings(1), "A 1", "15-001-00001")
    assert not first.is_same_well(identity(readings(2)), is_same_file=True)
    assert not first.is_same_well(identity(readings(2), "A 1"), is_same_file=False)
    assert not first.is_same_well(identity(readings(2), "A 1"), is_same_file=True)
    assert first.is_same_well(identity(1.1 * readings(1), "A 1"), is_same_file=True)
    assert not first.is_same_well(identity(readings(1), "A 2"), is_same_file=True)
    assert not first.is_same_well(identity(readings(1), "A 1", "1500100002"), is_same_file=True)
