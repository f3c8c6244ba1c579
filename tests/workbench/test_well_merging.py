import tomllib
from pathlib import Path

import pytest

from chartgen.workbench.well.merging import merged


def bed(top, bottom, **held):
    keys = "".join(f"{name} = {value}\n" for name, value in held.items())
    return f'[[bed]]\ntop = "{top}m"\nbottom = "{bottom}m"\n{keys}'


@pytest.mark.parametrize(
    ("base", "mine", "theirs", "both", "clashes"),
    [
        ("rm = 1", "rm = 2", "rm = 1\nm = 2", "rm = 2\nm = 2", 0),
        ("rm = 1", "", "rm = 1\nm = 2", "m = 2", 0),
        ("rm = 1", "rm = 2", "rm = 2", "rm = 2", 0),
        ("rm = 1", "rm = 2\nm = 2", "rm = 3", "rm = 3\nm = 2", 1),
        ("rm = 1", "rm = 2", "", "", 1),
        ("", 'samples = "../s.csv"', "m = 2", 'samples = "../s.csv"\nm = 2', 0),
        (
            "",
            'curve = {A = "none"}',
            'curves = {B = "none"}',
            'curves = {A = "none", B = "none"}',
            0,
        ),
        ('curve = {A = "none"}', "", 'curve = {A = "none", B = "x"}', 'curve = {B = "x"}', 0),
        (
            'sand = "1m:2m"',
            'sand = "3m:4m"',
            'sand = ["1m:2m", "5m:6m"]',
            'sand = ["5m:6m", "3m:4m"]',
            0,
        ),
        ("", bed(1, 2, rt=5), bed(2, 3, rt=6), bed(2, 3, rt=6) + bed(1, 2, rt=5), 0),
        (bed(1, 2), bed(1, 2, rt=5), bed(1, 2, ri=6), bed(1, 2, rt=5, ri=6), 0),
        (bed(1, 2), bed(1, 2, rt=5, di=1), bed(1, 2, rt=6), bed(1, 2, rt=6, di=1), 1),
        (bed(1, 2), "", "m = 2\n" + bed(1, 2), "m = 2", 0),
        (bed(1, 2), bed(1, 2, rt=5), "", "", 1),
        (bed(1, 4), bed(1, 2) + bed(2, 4), bed(1, 5), bed(1, 5), 1),
        ("", bed(1, 4), 'boundaries = ["2m"]', 'boundaries = ["2m"]', 1),
        ("", bed(1, 4), 'boundaries = ["4m"]', 'boundaries = ["4m"]\n' + bed(1, 4), 0),
    ],
)
def test_two_sets_of_edits_are_joined(base, mine, theirs, both, clashes):
    found = merged(base, mine, theirs, Path("folder/well.toml"))
    assert tomllib.loads(found.text) == tomllib.loads(both)
    assert len(found.clashes) == clashes
