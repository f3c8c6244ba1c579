import numpy as np
import pytest

from chartgen import ChartgenError, Sonde, apparent_resistivity
from chartgen.support import units


def test_arrays_broadcast_and_gaps_stay_gaps():
    rt = np.array([[5.0], [np.nan], [50.0]])
    ra = apparent_resistivity("A16inM", hole=[0.2, 0.3], rm=1, rt=rt)
    assert ra.shape == (3, 2)
    assert np.isnan(ra[1]).all()
    assert ra[2, 1] == pytest.approx(apparent_resistivity("A16inM", hole=0.3, rm=1, rt=50))
    assert apparent_resistivity("A16inM", hole=0.2, rm=1, rt=[]).shape == (0,)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rt": -1}, "rt must be positive"),
        ({"ri": 5, "di": 0.1}, "di .* is smaller than hole"),
        ({"ri": 5}, "ri and di go together"),
        ({"mandrel": 0.3}, "smaller than mandrel"),
        ({"zones": [(3, 0.8), (4, 0.5)]}, "zone 2"),
        ({"rt": [1, 2], "rm": [1, 2, 3]}, "do not broadcast"),
        ({"rm": "salty"}, "rm must be a number"),
    ],
)
def test_bad_models_are_refused(change, words):
    with pytest.raises(ChartgenError, match=words):
        apparent_resistivity("A16inM", **{"hole": 0.2, "rm": 1, "rt": 10} | change)


@pytest.mark.parametrize("spelling", ["a2,0m0,5n", "А2.0М0.5N", "A200cmM500mmN", "A 2 M 0.5 N"])
def test_spellings_of_one_sonde(spelling):
    assert Sonde(spelling) == Sonde("A2.0M0.5N")


def test_kind_spacing_and_record_point():
    lateral, normal = Sonde("A208inM32inN"), Sonde("N6.0M0.5A")
    assert (lateral.kind, normal.kind) == ("lateral", "normal")
    assert lateral.spacing == pytest.approx(units.length("18ft8in"))
    assert dict(normal.electrodes) == {"N": -6.25, "M": -0.25, "A": 0.25}


@pytest.mark.parametrize("formula", ["", "A", "A2", "A2B", "A2M1M", "A0M", "A-1M", "A2X", "M1A1N"])
def test_malformed_formulas(formula):
    with pytest.raises(ChartgenError, match="sonde"):
        Sonde(formula)


@pytest.mark.parametrize(
    ("text", "metres"),
    [("8in", 0.2032), ("216mm", 0.216), ("7 7/8 in", 0.200025), ("0,2", 0.2), ("1ft6in", 0.4572)],
)
def test_lengths(text, metres):
    assert units.length(text) == metres


def test_temperatures():
    assert units.temperature("212F") == pytest.approx(units.temperature("100 °C"))
