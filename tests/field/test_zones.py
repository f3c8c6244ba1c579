"""One well's zones and pay, against the beds that its log was drawn from."""

import csv
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

from chartgen import ChartgenError, ChartgenWarning, interpret
from chartgen.field.profile import Profile, Ranged
from chartgen.field.zonal import summed_up
from chartgen.field.zoning import Named, Span, zoned
from chartgen.logs.read import read_log
from chartgen.logs.write import write_log
from chartgen.support.units import METRIC
from scripts import browser
from tests.field.conftest import EXAMPLES
from tests.workbench.conftest import chromium, one_chromium  # noqa: F401

LOG = EXAMPLES / "synthetic.las"
TOPS = "zone,top (m)\nCap,990\nMain <b>,1012\nSeal,1032\n=Lower,1048\n,1051\nBasement,1500"
ROCK = {"rw": 0.1, "porosity": 0.2, "m": 1.6, "pay": 0.5}
"""It gives the water sand's 1.31 ohm·m, and an Sw of 0.25 and 0.3 in the two oil sands."""
FIRST_COLUMNS = (
    "well zone top bottom top_elevation gross net rt rt_low rt_high tds tds_low tds_high "
    "sw sw_low sw_high pay verdict"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zones")
    (folder / "tops.csv").write_text(TOPS)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    with pytest.warns(ChartgenWarning, match="has no depth in the zone Basement"):
        return interpret(LOG, folder, tops=folder / "tops.csv", **ROCK)


@pytest.fixture
def again(result, folder, tmp_path):
    """Interpret the log with other options, from the fit that is kept."""

    def run(**options):
        (tmp_path / ".chartgen").mkdir(exist_ok=True)
        for kept in (folder / ".chartgen").glob("*.npz"):
            (tmp_path / ".chartgen" / kept.name).write_bytes(kept.read_bytes())
        (tmp_path / "synthetic.toml").unlink(missing_ok=True)
        return interpret(LOG, tmp_path, plot="none", **options)

    return run


def rows_of(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_each_zone_has_its_thicknesses_means_and_pay(result):
    cap, main, seal, lower, basement = result.zones
    assert (main.gross, main.net, main.pay) == approx((20, 20, 12), abs=0.3)
    assert main.pay_low < 12 < main.pay_high < 13
    assert main.rt_low < (12 * 21 + 8 * 1.31) / 20 < main.rt_high
    assert main.sw_low < (12 * 0.25 + 8) / 20 < main.sw_high
    assert (lower.bottom, lower.pay, lower.sw) == approx((1051, 3, 0.3), abs=0.2)
    assert seal.pay < 0.3 and main.verdict == "sound" and main.tds is None
    assert cap.gross == 22 and "Only partly logged" in cap.note and cap.rt is None
    assert basement.net is basement.bottom is None and "Not logged" in basement.note


def test_the_tables_have_their_columns_and_keep_the_users_text(result, folder):
    zones = rows_of(folder / "synthetic_zones.csv")
    assert [name.split(" (")[0] for name in zones[0]][:18] == FIRST_COLUMNS.split()
    assert [row["zone"] for row in zones][1:4] == ["Main <b>", "Seal", "'=Lower"]
    assert zones[1]["top (m)"] == "1012.0" and zones[1]["tds (mg/L)"] == ""
    pay = [row for row in rows_of(folder / "synthetic_pay.csv") if float(row["thickness (m)"]) > 1]
    ends = [float(row[end]) for row in pay for end in ("top (m)", "bottom (m)")]
    assert ends == approx([1012, 1024, 1048, 1051], abs=0.3)
    las = lasio.read(folder / "synthetic.las")
    assert las.keys()[-1] == "PAY" and np.nansum(las["PAY"]) * las.well.STEP.value == approx(
        15, abs=0.5
    )


def test_the_print_has_the_tops_and_what_was_used(result, folder):
    text = " ".join(
        " ".join(p.extract_text() for p in PdfReader(folder / "synthetic.pdf").pages).split()
    )
    assert "Rw 0.1 ohm·m; porosity 0.2; m=1.6" in text and text.count("Main <b>") >= 2
    (track,) = [
        t for t in result._picture().tracks if t.traces and t.traces[0].name.startswith("Sw")
    ]
    assert (track.scale.start, track.scale.end) == (0, 1)
    shaded = result.depth[np.isfinite(track.shading.fills[0].level)]
    assert 1018 in shaded.round(1) and 1028 not in shaded.round(1)


def test_the_report_shows_the_tops(result, folder, chromium):  # noqa: F811
    browser.open_report(chromium, folder / "synthetic.html")
    names = "[...document.querySelectorAll('#zone-names .name')].map((one) => one.textContent)"
    assert browser.until(chromium, names) == ["Cap", "Main <b>", "Seal", "=Lower"]
    assert not browser.errors(chromium)


def test_a_zone_has_its_own_rock_and_water_and_keeps_its_beds(result, again):
    own = {"name": "Main", "top": "1012m", "bottom": "1032m", "rw": 0.025}
    found = again(zone=[own], **ROCK)
    is_within = (found.depth >= 1012) & (found.depth < 1032)
    expected = result.saturation.sw * np.where(is_within, 0.5, 1)
    assert found.saturation.sw == approx(expected, nan_ok=True)
    assert found.beds.rt == approx(result.beds.rt)
    assert any(
        line.startswith("In Main: Used for Sw: Rw 0.025") for line in found.saturation.account
    )


def test_options_of_one_zone_alone_give_numbers_there_alone(again):
    water = {"name": "Wet", "top": "1025m", "bottom": "1031m", "porosity": 0.2, "m": 1.6}
    found = again(zone=[water], temperature="25C")
    has_number = found.depth[np.isfinite(found.salinity.tds)]
    assert (has_number.min(), has_number.max()) == approx((1025, 1031), abs=0.21)
    assert np.nanmedian(found.salinity.rw) == approx(0.1, rel=0.1)
    with pytest.warns(ChartgenWarning, match="not worked out outside the zones.*rw"):
        found = again(zone=[water | {"rw": 0.1}], pay=0.5)
    assert found.zones[0].sw == approx(1, abs=0.05) and found.zones[0].pay == 0


def test_a_zones_setting_and_di_are_held_in_it_alone(again):
    own = {"name": "Main", "top": "1011m", "bottom": "1033m", "setting": "carbonate", "di": "0.7m"}
    found = again(zone=[own])
    middles = np.searchsorted(found.depth, [1018, 1028, 1049.5])
    assert found.fit.di[middles[:2]] == approx(0.7, rel=0.01)
    assert found.fit.di[middles[2]] != approx(0.7, rel=0.001)
    assert found.fit.rt[middles[0]] > 10 * found.fit.rt[middles[1]]
    assert [one.setting for one in found.country if one.stated] == ["carbonate"]


def test_pay_needs_no_tops_and_the_least_porosity_keeps_tight_rock_out(again):
    (whole,) = again(**ROCK).zones
    assert whole.pay == approx(15, abs=0.5)
    tight = {"name": "Lower", "top": "1047m", "porosity": 0.04, "rw": 0.001}
    assert again(zone=[tight], **ROCK).zones[0].pay > 2.5
    (zone,) = again(zone=[tight], least_porosity=0.06, **ROCK).zones
    assert zone.pay == zone.net == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"zone": [{"name": "A"}]}, "has no depths"),
        ({"zone": [{"name": "A", "top": "1010m", "porosty": 0.2}]}, "Did you mean 'porosity'"),
        ({"zone": [{"name": "A", "top": "1010m", "rm": 1}]}, "of the whole well"),
        ({"pay": 0.5}, "rw"),
        ({"least_porosity": 0.1}, "needs `?(--)?porosity"),
        ({"tops": "nowhere.csv"}, "nowhere.csv"),
    ],
)
def test_bad_zones_are_refused_before_the_fit(options, words):
    def progress(*_):
        raise AssertionError("the fit began")

    with pytest.raises(ChartgenError, match=words):
        interpret(LOG, progress=progress, **options)


def test_a_well_files_zones_amend_the_table():
    tops = [("A", 10, 20), ("B", 20, 30), ("C", 30, None)]
    found = zoned(tops, [Named("b", 22), Named("New", 35)])
    assert [span[:3] for span in found] == [
        ("A", 10, 22),
        ("B", 22, 30),
        ("C", 30, 35),
        ("New", 35, None),
    ]


def sand(depth, is_net=True):
    ones = np.ones(len(depth))
    rt, unknown = Ranged(10 * ones, 8 * ones, 13 * ones), Ranged(*[np.nan * ones] * 3)
    yes, no = ones > 0, ones < 0
    words = np.full(len(depth), "sound", object)
    return Profile(
        depth, rt, unknown, unknown, ones, np.nan * ones, yes & is_net, yes, no, no, words
    )


@pytest.mark.parametrize("thickness", [1, 400])
def test_a_shared_error_does_not_average_away(thickness):
    zone = summed_up(sand(np.arange(0, 500, 0.1)), Span("A", 10, 10 + thickness), 100, METRIC)
    assert (zone.rt_low, zone.rt_high, zone.net, zone.top_elevation) == approx(
        (8, 13, thickness, 90)
    )


def test_a_shale_takes_no_means_from_the_edge_of_the_next_sand():
    depth = np.arange(0, 20, 0.1)
    zone = summed_up(sand(depth, depth < 10.15), Span("Shale", 10, 15), None, METRIC)
    assert zone.net < 0.3 and zone.rt is None and "edge" in zone.note


def test_a_later_run_tells_of_tables_that_it_leaves_behind(again, tmp_path):
    again(**ROCK)
    with pytest.warns(ChartgenWarning, match="earlier run.*synthetic_zones.csv"):
        again()
    assert Path(tmp_path, "synthetic_zones.csv").exists()


def test_a_log_that_runs_upward_has_the_same_zones(result, folder, tmp_path):
    log = read_log(LOG)
    write_log(log.rows(np.arange(len(log.depth))[::-1]), tmp_path / "up.las")
    (tmp_path / "tops.csv").write_text(TOPS.replace("Seal,1032", "Gone,1032\nSeal,1032"))
    found = interpret(tmp_path / "up.las", tops=tmp_path / "tops.csv", **ROCK)
    gone = found.zones.pop(2)
    assert gone.gross == 0 and "no thickness" in gone.note
    for own, other in zip(found.zones, result.zones, strict=True):
        for name in ("net", "sw", "pay_high"):
            expected = getattr(other, name)
            assert getattr(own, name) == (None if expected is None else approx(expected, rel=0.01))
    assert found.to_frame()["PAY"].tolist()[::-1] == approx(
        result.to_frame()["PAY"].tolist(), nan_ok=True
    )
