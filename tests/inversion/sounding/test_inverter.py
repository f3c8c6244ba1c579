import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, Flag, apparent_resistivity, open_tables

HOLE = 0.2032


def random_beds(count, seed):
    random = np.random.default_rng(seed)
    rt, ri, di = np.exp(random.uniform(np.log([0.5, 2, 2]), np.log([300, 100, 12]), (count, 3))).T
    return {"rt": rt, "ri": ri, "di": di * HOLE}


def readings(tables, hole=HOLE, rm=1.0, **beds):
    return {s: apparent_resistivity(s, hole=hole, rm=rm, **beds) for s in tables.sondes}


def test_exact_bkz_readings_give_rt_within_one_percent(built):
    tables, beds = open_tables(built("bkz")), random_beds(2000, 1)
    fit = tables.invert(readings(tables, **beds), hole=HOLE, rm=1.0, error=0.001)
    assert np.mean(abs(fit.rt / beds["rt"] - 1) < 0.01) >= 0.99


@pytest.mark.parametrize("preset", ["dewitte", "es", "bkz"])
def test_the_interval_is_honest_in_noise(built, preset):
    tables, beds = open_tables(built(preset)), random_beds(2000, 2)
    random = np.random.default_rng(3)
    noisy = {s: ra * random.normal(1, 0.03, len(ra)) for s, ra in readings(tables, **beds).items()}
    fit = tables.invert(noisy, hole=HOLE, rm=1.0, error=0.03)
    assert np.mean((fit.rt_low <= beds["rt"]) & (beds["rt"] <= fit.rt_high)) >= 0.9
    assert ((fit.rt_low <= fit.rt) & (fit.rt <= fit.rt_high)).all()
    if preset == "bkz":
        assert np.median(abs(fit.rt / beds["rt"] - 1)) <= 0.03
        assert np.median(np.sqrt(fit.rt_high / fit.rt_low)) <= 1.1


def test_no_invasion_is_preferred_where_hole_and_mud_vary(es):
    rt, hole, rm = np.geomspace(0.5, 300, 9), np.linspace(0.15, 0.4, 9), np.linspace(0.3, 2, 9)
    fit = es.invert(readings(es, hole, rm, rt=rt), hole=hole, rm=rm)
    assert fit.rt == pytest.approx(rt, rel=1e-3)
    assert (fit.ri == fit.rt).all() and (fit.di == hole).all()


@pytest.mark.parametrize("count", [1, 2])
def test_too_few_sondes_give_the_corrected_rt_and_say_so(es, count):
    few = dict(list(readings(es, rt=30.0).items())[:count])
    fit = es.invert(few, hole=HOLE, rm=1.0)
    assert fit.rt == pytest.approx(30, rel=1e-3)
    assert fit.flags & Flag.ASSUMED_NO_INVASION


@pytest.mark.parametrize("known", [{"ri": 20.0}, {"di": 0.9}])
def test_a_known_ri_or_di_lets_two_sondes_find_the_rest(es, known):
    two = dict(list(readings(es, rt=3.0, ri=20.0, di=0.9).items())[::2])
    fit = es.invert(two, hole=HOLE, rm=1.0, error=0.01, **known)
    assert (fit.rt, fit.ri, fit.di) == pytest.approx((3, 20, 0.9), rel=0.01)
    assert not fit.flags & Flag.ASSUMED_NO_INVASION


def test_shallow_resistive_invasion_gives_u_alone(built):
    tables = open_tables(built("bkz"))
    found = readings(tables, rt=2.0, ri=40.0, di=1.3 * HOLE)
    fit = tables.invert(found, hole=HOLE, rm=1.0, error=0.02)
    assert fit.flags & Flag.UNRESOLVED
    assert fit.u == pytest.approx(38 * np.log(1.3), rel=0.05)


def test_gaps_and_impossible_readings_are_flagged(es):
    short, long, lateral = (np.full(5, ra) for ra in readings(es, rt=12.0).values())
    long[1], short[2], long[2], lateral[2], long[3] = np.nan, 0, -1, np.nan, 900
    short[4] = long[4] = lateral[4] = 1e-3
    fit = es.invert(dict(zip(es.sondes, (short, long, lateral), strict=True)), hole=HOLE, rm=1.0)
    assert fit.rt[:2] == pytest.approx(12, rel=1e-3) and np.isnan(fit.rt[2])
    assert (fit.flags & Flag.MISSING_READING).tolist() == [0, 1, 1, 0, 0]
    assert fit.flags[3] & Flag.POOR_FIT and fit.flags[4] & Flag.TABLE_EDGE


def test_a_hole_off_the_table_is_not_extrapolated(es):
    with pytest.warns(ChartgenWarning, match="hole"):
        fit = es.invert({"A16inM": 10.0}, hole=[0.2, 1.5], rm=1.0)
    assert np.isnan(fit.rt).tolist() == [False, True] and fit.flags[1] & Flag.TABLE_EDGE


@pytest.mark.parametrize(
    ("change", "word"), [({"rm": -1}, "rm"), ({"error": 5}, "error"), ({"di": 0.1}, "di")]
)
def test_bad_arguments_are_named(es, change, word):
    with pytest.raises(ChartgenError, match=word):
        es.invert({"A16inM": 10.0}, **{"hole": HOLE, "rm": 1.0} | change)
