import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, apparent_resistivity, open_tables
from chartgen.tables.fill import exact_master

RANGES = {"rt": (0.01, 1e4), "ri": (0.1, 1e3), "di": (1, 30)}


def points(ranges, count=20_000):
    """Log-uniform values, with a tenth of each axis's values on its two edges."""
    random = np.random.default_rng(1)
    return [a * (b / a) ** random.uniform(-0.05, 1.05, count).clip(0, 1) for a, b in ranges]


def assert_accurate(found, exact):
    error = abs(found / exact - 1)
    assert np.percentile(error, 99) < 5e-4
    assert error.max() < 5e-3


@pytest.mark.parametrize(
    ("preset", "holes"),
    [
        ("dewitte", (0.1143, 0.508)),
        ("es", (0.1143, 0.508)),
        ("bkz", (0.12, 0.45)),
        ("slimhole", (0.0508, 0.4064)),
        ("penetration", (0.044, 0.044)),
    ],
)
def test_a_preset_is_accurate_to_its_edges(built, preset, holes):
    assert built(preset).stat().st_size <= 100e6
    tables = open_tables(built(preset))
    rt, ri, di, hole = points([*RANGES.values(), holes])
    model = {"hole": hole, "rm": 2.0, "rt": 2 * rt, "ri": 2 * ri, "di": di * hole}
    for sonde in tables.sondes:
        exact = apparent_resistivity(sonde, mandrel=tables.mandrel, **model)
        assert_accurate(tables.lookup(sonde, **model), exact)


@pytest.mark.parametrize("kind", ["normal", "gradient"])
def test_the_master_tables_are_accurate(es, kind):
    rt, ri, di, spacing = points([*RANGES.values(), (0.2, 300)])
    found = es.master(kind, rt_rm=rt, ri_rm=ri, di_d0=di, spacing_d0=spacing)
    assert_accurate(found, exact_master(kind, rt, ri, di, spacing))


def test_no_invasion_covers_the_whole_rt_axis(es):
    rt = np.geomspace(0.01, 1e4, 50)
    exact = apparent_resistivity("A64inM", hole=0.2, rm=1, rt=rt)
    assert_accurate(es.lookup("A64inM", hole=0.2, rm=1, rt=rt), exact)


def test_outside_gives_nan_and_one_warning(es):
    with pytest.warns(ChartgenWarning, match="2 on the axis rt_rm") as caught:
        ra = es.lookup("A16inM", hole=0.2, rm=1, rt=[10, 2e4, 3e4, np.nan], ri=5, di=0.5)
    assert len(caught) == 1
    assert np.isnan(ra).tolist() == [False, True, True, True]


def test_a_sonde_is_found_under_any_spelling(es):
    model = {"hole": 0.2, "rm": 1, "rt": 9}
    assert es.lookup("m0,4064a", **model) == es.lookup("A16inM", **model)
    with pytest.raises(ChartgenError, match="no sonde A1M; they hold A16inM"):
        es.lookup("A1M", **model)
