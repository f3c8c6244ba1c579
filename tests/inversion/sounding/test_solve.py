import pytest
from pypdf import PdfReader

from chartgen import apparent_resistivity, best_spacings, rate_sondes, solve

DE_WITTE = ["A22inM4inN", "A22inM", "A40inM"]
LATERALS = ["A0.4M0.1N", "A1.0M0.1N", "A2.0M0.5N", "A4.0M0.5N", "A8.0M1.0N"]


def readings(sondes, **bed):
    return {s: apparent_resistivity(s, hole=0.2032, rm=1.0, **bed) for s in sondes}


def as_options(found):
    return " ".join(f"--reading {s}={ra}" for s, ra in found.items()) + " --hole 8in --rm 1"


def test_both_solutions_of_an_ambiguous_survey_are_listed(run):
    found = {"A16inM": 6.97836, "A64inM": 11.64219, "A208inM32inN": 13.71529}
    result = run("solve --json", as_options(found)).json
    beds = sorted((bed["rt"], bed["ri"], bed["di"]) for bed in [result, *result["alternatives"]])
    assert beds[0] == pytest.approx((12, 4, 8 * 0.2032), rel=0.01)
    assert beds[-1] == pytest.approx((21.99, 4.724, 25.01 * 0.2032), rel=0.01)
    assert "ambiguous" in result["flags"] and result["rt_low"] < 12 < 22 < result["rt_high"]


@pytest.mark.parametrize(("rt", "ri", "n"), [(55, 11, 5), (30, 6, 4), (3, 11, 3), (2, 21, 8)])
def test_de_wittes_procedure_recovers_the_bed(rt, ri, n):
    found = readings(DE_WITTE, rt=rt, ri=ri, di=n * 0.2032)
    bed = solve(found, hole=0.2032, rm=1.0, method="dewitte")
    assert (bed.rt, bed.ri, bed.di) == pytest.approx((rt, ri, n * 0.2032), rel=0.01)
    assert any("Table II-D" in step for step in bed.steps)


def test_de_wittes_procedure_says_when_it_fails(run):
    found = dict(zip(DE_WITTE, (10, 30, 11), strict=True))
    assert "does not converge" in run("solve --method dewitte", as_options(found)).out
    assert run("solve --method dewitte --json", as_options(found)).json["rt"] is None
    assert run("solve --method dewitte", as_options({"A16inM": 3})).refuses("three sondes")


def test_a_sounding_that_fits_no_curve_gets_frydeckis_pairs(run):
    found = readings(LATERALS[:2], rt=10.0) | readings(LATERALS[3:], rt=10.0) | {LATERALS[2]: 40}
    result = run("solve --json --plot sounding.pdf", as_options(found)).json
    assert "poor_fit" in result["flags"]
    assert [pair["resistivity"] for pair in result["pairs"][::3]] == pytest.approx([10, 10], 1e-3)
    assert "Frydecki" in PdfReader("sounding.pdf").pages[0].extract_text()


def test_the_best_lateral_is_near_de_wittes():
    best = best_spacings()
    assert abs(best.lateral_am - 2.75) <= 0.25
    assert best.normal_errors[best.normal_am] <= 0.25 < best.normal_errors[best.normal_am - 0.5]


def test_ratings_rank_the_suites_and_scale_with_the_error(run):
    bkz, his = (rate_sondes(sondes, hole=0.2032) for sondes in (LATERALS, DE_WITTE))
    assert bkz.rt == pytest.approx(0.02, abs=0.005) and his.rt > 0.5
    assert rate_sondes(LATERALS, hole=0.2032, error=0.04).rt == pytest.approx(2 * bkz.rt, 0.01)
    assert run("design --sonde es --json").json["rating"]["rt"] == pytest.approx(0.06, abs=0.015)
