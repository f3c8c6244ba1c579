"""One or two samples, screens, porosity from the logs, and the client's page."""

import re
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

from chartgen import ChartgenError, ChartgenWarning, water_salinity, water_saturation
from chartgen.fluids.logged_porosity import carbonate_line
from chartgen.fluids.salinity.page import for_a_client, water_page
from chartgen.fluids.salinity.settings import Settings
from chartgen.fluids.salinity.words import window_line
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.verdict import Stretch, Verdict, with_verdict
from chartgen.plots.water_page import sheet_of

WATER_WELL = Path(__file__).parents[2] / "examples" / "water_well.las"
DEPTH = np.arange(100, 140, 0.1).round(1)
ROOM = {"temperature": "25C", "ct": 0.5}
SANDS = {"sand": ["102:109.95", "115:119.95", "125:134.95"], **ROOM}


def well(tds=(500, 2000, 8000), items=(), **curves):
    """Three sands whose F is 10."""
    rt = np.select([DEPTH < 112, DEPTH < 122], [5e4 / tds[0], 5e4 / tds[1]], 5e4 / tds[2])
    made = [Curve("DEPT", "M", DEPTH), Curve("RT", "OHMM", rt)]
    for name, (unit, values) in curves.items():
        made.append(Curve(name, unit, values + 1e-4 * np.sin(DEPTH)))
    return Log("w.las", made, [Item("WELL", "", "W")], list(items))


def page_of(log, **options):
    return water_page(log, water_salinity(log, **options), Settings(**options), "W")


@pytest.mark.parametrize("sample", ["102:110=500mg/L", "335ft:360ft=1,000 µS/cm", "102-110=0.5g/L"])
def test_one_sample_gives_f_with_the_usual_scatter(sample):
    found = water_salinity(well(), sample=sample, **SANDS)
    assert found.calibration.formation_factor == approx(10) and found.calibration.samples == 1
    deep = np.searchsorted(DEPTH, 130)
    assert (found.tds_low[deep], found.tds[deep], found.tds_high[deep]) == approx(
        (4000, 8000, 16_000), rel=0.03
    )


def test_two_samples_narrow_it_only_if_they_agree():
    def spread(*samples):
        return water_salinity(well(), sample=samples, **SANDS).calibration.spread

    first = "102:110=500mg/L"
    assert (
        0.25 < spread(first, "115:120=2000mg/L") < spread(first) < spread(first, "115:120=6000mg/L")
    )


def test_the_same_sample_twice_is_one(tmp_path):
    (tmp_path / "s.csv").write_text("well,top,bottom,tds\n" + "W,102,110,500\n" * 3)
    once = water_salinity(well(), sample="102:110=500mg/L", **SANDS).calibration
    for more in (
        {"samples": tmp_path / "s.csv"},
        {"sample": ["102:110=500ppm", "335ft:361ft=500mg/L"]},
    ):
        with pytest.warns(ChartgenWarning, match="count as one sample"):
            found = water_salinity(well(), **more, **SANDS).calibration
        assert (found.samples, found.spread) == (1, once.spread)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sample": "102:110=500"}, "with a unit"),
        ({"sample": "102:110=5 ohmm"}, "no unit of TDS"),
        ({"sample": "102:=500mg/L"}, "both of its depths"),
        ({"sample": "302:310=500mg/L"}, "is outside w.las"),
        ({"screen": "302:310", "formation_factor": 10}, "is outside w.las"),
        ({"sample": "102:110=500mg/L", "method": "ratio", "rmf": 1, "ri": 9}, "Archie"),
    ],
)
def test_bad_samples_and_screens_are_refused(options, words):
    with pytest.raises(ChartgenError, match=words):
        water_salinity(well(), **options, **SANDS)


def test_a_screen_blends_its_sands_by_thickness():
    screens = ["106:120", "110.5:114", "130:150"]
    found = water_salinity(well(), formation_factor=10, screen=screens, **SANDS)
    blend, in_shale, too_long = found.screens
    assert (blend.sand, blend.tds) == approx((9, (4 * 500 + 5 * 2000) / 9), rel=0.01)
    assert in_shale.tds is None and too_long.unknown == approx(10, abs=0.1)


def test_a_sonic_gives_the_porosity_in_the_matrix_of_the_setting():
    def porosity(log, **options):
        return water_saturation(log, porosity="sonic", rw=0.1, **options).porosity[0]

    assert porosity(well(DT=("US/F", 82.2))) == approx(0.2, abs=1e-3)
    assert porosity(well(DT=("US/M", 82.2 / 0.3048))) == approx(0.2, abs=1e-3)
    limestone = well(items=[Item("SETTING", "", "carbonate")], DT=("US/F", 61.74))
    assert porosity(limestone) == approx(0.1, abs=1e-3)
    assert porosity(limestone, constants={"sonic_matrix": 61.74}) == approx(0, abs=1e-3)
    assert porosity(well(SONIC=("V/V", 0.15))) == approx(0.15, abs=1e-3)
    with pytest.raises(ChartgenError, match="needs a sonic curve"):
        porosity(well())


@pytest.mark.filterwarnings("error::chartgen.ChartgenWarning")
def test_a_porosity_that_the_logs_contradict_is_warned_of():
    log = well((1000, 2000, 8000), RHOB=("G/CC", 2.65 - 1.65 * 0.08))
    for work in (
        lambda porosity: water_saturation(log, porosity=porosity, rw=0.1),
        lambda porosity: water_salinity(log, porosity=porosity, m=1.3, **SANDS),
    ):
        with pytest.warns(ChartgenWarning, match="contradict .* 0.25: by the curve RHOB .* 0.08"):
            assert work(0.25).warnings
        assert not work("0.09:0.25").warnings


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@pytest.mark.parametrize("porosity", ["sonic", 0.2])
def test_tight_rock_is_no_aquifer(porosity):
    log = well(DT=("US/F", np.where(DEPTH < 112, 59.5, 82.2)))
    found = water_salinity(log, porosity=porosity, m=1.5, least_porosity=0.06, **SANDS)
    assert DEPTH[np.isfinite(found.tds)].min() == 115


def test_an_sp_that_the_fit_rejected_tells_no_sands():
    spike = np.where(abs(DEPTH - 105) < 2, -80.0, 0.0)
    log = well(items=[Item("CHARTGEN", "", "0.4.0")], SP=("MV", spike), P_SAND=("", 0.3))
    with pytest.warns(ChartgenWarning, match="no gamma ray or SP that tells"):
        assert np.isfinite(water_salinity(log, formation_factor=10, **ROOM).tds).all()


def test_fresh_water_under_saline_water_is_said():
    with pytest.warns(ChartgenWarning, match="beneath saline"):
        page = page_of(well((500, 6700, 600)), formation_factor=10, **SANDS)
    words = " ".join(page.words["How deep the water goes"])
    assert "beneath saline water: the sand from 115.0 to 120.0 m holds about 6,700 mg/L" in words


def test_a_window_is_not_the_end_of_the_log():
    whole = well((500, 500, 500), [Item("CHARTGEN", "", "0.4.0")])
    cut = whole.rows(DEPTH < 131)
    for log, place in ((whole, "this log"), (cut, "the interval that was studied")):
        log = extended(log, [], window_line(whole, log))
        (words,) = page_of(log, formation_factor=10, **SANDS).words["How deep the water goes"]
        assert f"where {place} ends" in words


def test_a_sliver_is_no_aquifer_and_a_crowded_page_is_tidy(tidy):
    sands = ["101:101", *(f"{top}:{top + 1.5}" for top in range(103, 138, 2))]
    options = {"sample": ["103:105=500mg/L", "115:117=4000uS/cm"], "screen": ["103:109", "113:130"]}
    page = page_of(well(GR=("GAPI", 60.0)), sand=sands, **options, **ROOM)
    assert all(float(bottom) - float(top) > 1 for top, bottom, *_ in page.aquifers)
    assert [sample.tds for sample in page.samples] == approx([500, 2000])
    for paper in ("A4", "Letter"):
        tidy(sheet_of(with_a_long_verdict(page), paper), paper)


def with_a_long_verdict(page):
    return page._replace(verdict=["Verdict: doubtful", "A long reason. " * 50])


def test_the_client_reads_no_options_and_no_exponents():
    said = "Rt reaches 7.37e+03 ohm·m (see --rm). The hole is not stated; give --hole. Try --top."
    assert for_a_client(said) == "Rt reaches 7,370 ohm·m. The hole is not stated."


def test_a_consultant_with_one_sample_gets_the_page(run):
    options = "--sample 130ft:160ft=700mg/L --screen 130ft:217ft --plot none --json"
    found = run("interpret", WATER_WELL, options).json
    assert found["screens"][0]["tds"] == approx(1150, rel=0.1)
    assert found["bases"]["fresh"]["shallowest"] > 155 * 0.3048, "the sample shows that much"
    (page,) = PdfReader("water_well_rt/water_well_water.pdf").pages
    words = " ".join(page.extract_text().split())
    factor = f"fits it is {found['calibration']['formation_factor']:.3g}"
    assert all(text in words for text in (factor, "Water sample", "would blend to", "700 mg/L"))
    assert not re.search(r"--|\de\+|would settle|(above|below) the sands", words)

    Path("water_well_rt/water_well.toml").unlink()
    in_shale = run("interpret", WATER_WELL, "--sample 175ft:185ft=700mg/L --plot none")
    assert in_shale.status == 0 and "no salinity is given" in in_shale.err


def test_the_sonics_matrix_follows_the_setting_down_the_well():
    log = well(
        items=[Item("CHARTGEN", "", "0.4.0")], DT=("US/F", np.where(DEPTH < 120, 68.85, 61.74))
    )
    log = extended(log, [], carbonate_line(log, DEPTH >= 120))
    assert water_saturation(log, porosity="sonic", rw=0.1).porosity == approx(0.1, abs=1e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sample": "102:110=50mg/L", "formation_factor": 10}, "0.1 times that of the stated"),
        ({"sample": "102:110=50mg/L"}, "no clean sand"),
        ({"sample": ["102:110=500mg/L", "115:120=9000mg/L"]}, "disagree .* 4.5 times"),
    ],
)
def test_an_unlikely_sample_is_doubted_on_the_page_too(options, words, tidy):
    log = with_verdict(well(), Verdict("sound"))
    with pytest.warns(ChartgenWarning) as given:
        page = page_of(log, **options, **SANDS)
    assert any(re.search(words, str(one.message)) for one in given)
    assert re.search(words, page.verdict[-1])
    tidy(sheet_of(page, "A4"), words)


def test_the_page_says_where_rt_is_in_doubt_and_leaves_out_the_jargon():
    stretches = (Stretch(100, 122, "sound"), Stretch(122.1, 140, "doubtful"))
    log = with_verdict(well(), Verdict("doubtful", ("Check each sonde.",), (), stretches))
    page = page_of(log, formation_factor=10, **SANDS)
    assert "in doubt from 122.1 to 139.9 m" in page.verdict[-1] and "sonde" not in str(page.verdict)
    assert ["doubt" in row[-2] for row in page.aquifers] == [False, False, True]


def test_the_page_states_the_fitted_factor_of_a_stated_rock():
    page = page_of(well(), sample="102:110=500mg/L", formation_factor=8, **SANDS)
    assert "is 10, which is 1.25 times that of the stated rock" in page.words["Water samples"][1]
