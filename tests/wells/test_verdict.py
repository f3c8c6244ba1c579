"""The verdict by stretch, the setting, and what is only assumed, on results made by hand."""

import csv
import re
import warnings
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from chartgen import Flag, read_beds
from chartgen.inversion.well.knowledge import Stated
from chartgen.logs import bed_file, write
from chartgen.logs.read import read_log
from chartgen.logs.verdict import verdict_of
from chartgen.support.units import IMPERIAL
from chartgen.wells.bed_remarks import stated_line
from chartgen.wells.interpretation import fitted_mud
from chartgen.wells.invert import write_bed_table
from chartgen.wells.picture import as_picture, bed_table
from chartgen.wells.spoilt import Spoilt
from tests.made_results import (
    BEDS,
    DEPTH,
    LN,
    SONDES,
    between,
    changed,
    dressed_result,
    judged,
    made_result,
)

EXAMPLE = Path(__file__).parents[2] / "examples" / "synthetic.las"


@pytest.fixture(scope="module")
def clean():
    return made_result()


def outline(result):
    return [(round(one.top), round(one.bottom), one.verdict) for one in result.stretches]


def test_one_bed_that_is_not_explained_is_doubted(clean):
    result = judged(changed(clean, between(1050, 1052), misfit=0.6))
    assert [verdict for *_, verdict in outline(result)] == ["sound", "doubtful", "sound"]
    assert "do not explain the curves" in result.stretches[1].reasons[0]


def with_survey(result, **fields):
    return replace(result, _survey=replace(result._survey, **fields))


def of_the_long_normal(where):
    return np.outer(where, np.array(SONDES) == LN)


def bridge(top, bottom):
    return Spoilt(LN, "bridged", top, bottom, "straight", "and is lost")


def outvoted(result, where):
    beds = SimpleNamespace(bed_at=lambda depth: np.zeros(len(depth), int), boundaries=[])
    solution = SimpleNamespace(
        faulty=of_the_long_normal(where),
        model=beds,
        posterior=SimpleNamespace(was_shale=np.zeros(1)),
    )
    indicators = SimpleNamespace(
        has_sp=False, has_gamma=False, gamma_shift=0, curves=list, depth=DEPTH
    )
    fitted = SimpleNamespace(
        logs=SimpleNamespace(depth=DEPTH),
        solution=solution,
        prior=SimpleNamespace(indicators=indicators, zones=()),
    )
    return replace(changed(result, where, flags=Flag.LEFT_OUT), _fitted=fitted)


def test_a_clean_well_is_one_sound_stretch(clean):
    result = judged(clean)
    assert result.verdict == "sound" and outline(result) == [(1000, 1100, "sound")]
    assert "to 2.0%, and Rt is usually known to ±20%" in result.stretches[0].reasons[0]


@pytest.mark.parametrize("depth", [DEPTH, DEPTH[::-1]], ids=["downward", "upward"])
@pytest.mark.parametrize(("top", "verdict"), [(1085, "doubtful"), (1030, "unusable")])
def test_junk_at_the_bottom_neither_hides_nor_condemns_the_rest(depth, top, verdict):
    result = judged(changed(made_result(depth), depth > top + 0.5, misfit=0.4))
    assert outline(result) == [(1000, top, "sound"), (top, 1100, "unusable")]
    assert result.verdict == verdict and "only to 40%" in result.stretches[1].reasons[0]
    assert "to 1100.0 m  unusable  Horizontal beds" in result.summary()


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("misfit", "contradict each other"),
        ("limit", "solver's limit"),
        ("flagged", "A reading is left out"),
        ("outvoted", f"{LN} is left out from 1060.6 to 1063.4 m, as it contradicts"),
        ("disbelieved", "not believed"),
        ("spoilt", f"{LN} is straight from 1060.6 to 1063.4 m, and is lost."),
        ("stated", "They contradict it."),
    ],
)
def test_a_fault_of_three_metres_is_doubted_there_alone(clean, fault, reason):
    where = between(1060.6, 1063.4)
    faulty = {
        "misfit": changed(clean, where, modelled=clean.fit.modelled[where] * [1, 1.3, 1]),
        "limit": changed(clean, where, flags=Flag.TABLE_EDGE),
        "flagged": changed(clean, where, flags=Flag.LEFT_OUT),
        "outvoted": outvoted(clean, where),
        "disbelieved": with_survey(clean, disbelieved=of_the_long_normal(where)),
        "spoilt": with_survey(clean, spoilt=[bridge(1060.6, 1063.4)]),
        "stated": clean,
    }
    result = judged(faulty[fault], [(1060.6, 1063.4, reason)] * (fault == "stated"))
    assert outline(result) == [
        (1000, 1060, "sound"),
        (1060, 1064, "doubtful"),
        (1064, 1100, "sound"),
    ]
    (told,) = result.stretches[1].reasons
    assert reason in told and reason in " ".join(result.reasons)
    assert result.verdict == "doubtful" and "96% sound and 4% doubtful" in result.reasons[0]


def test_one_depth_on_a_limit_is_not_sound_but_a_spike_is(clean):
    assert judged(changed(clean, 700, flags=Flag.TABLE_EDGE)).verdict == "doubtful"
    spike = judged(changed(clean, 700, flags=Flag.LEFT_OUT, misfit=2))
    assert spike.verdict == "sound" and "left out" in spike.stretches[0].reasons[1]


def test_stretches_do_not_flicker(clean):
    where = between(1060.5, 1081.5) & (DEPTH % 3 < 1.5)
    result = judged(changed(clean, where, flags=Flag.TABLE_EDGE))
    assert [verdict for *_, verdict in outline(result)] == ["sound", "doubtful", "sound"]


def test_a_curve_that_is_outvoted_everywhere_is_only_named(clean):
    result = judged(outvoted(clean, between(1000, 1100)))
    assert result.verdict == "sound" and list(result.left_out) == [LN]


@pytest.mark.parametrize("bottom", [999, 1020, 1100], ids=["nowhere", "in part", "everywhere"])
def test_implausible_values_are_told_of_a_curve_that_is_left_out(clean, bottom):
    gains, shifts = dict.fromkeys(SONDES, 1.0) | {LN: 0.55}, {LN: 2.0}
    result = replace(clean, gains=gains, shifts=shifts, rm_factor=3.0)
    told = " ".join(judged(outvoted(result, between(1000, bottom))).reasons)
    for value in (f"gain of 0.55 for {LN}", f"shift of +2.00 m for {LN}", "mud factor of 3.00"):
        assert f"{value} is implausible" in told


def test_cased_hole_is_in_no_stretch_and_lost_readings_are_unusable(clean):
    no_rt = changed(clean, DEPTH > 1080, rt=np.nan, misfit=np.nan)
    cased = judged(no_rt)
    assert cased.verdict == "sound" and outline(cased) == [(1000, 1080, "sound")]
    stuck = [Spoilt(name, "stuck", 1080.1, 1100, "stuck", "and is lost") for name in SONDES]
    lost = judged(with_survey(no_rt, spoilt=stuck))
    assert lost.verdict == "doubtful" and outline(lost)[1:] == [(1080, 1100, "unusable")]


def test_a_curve_that_runs_on_alone_below_the_others_is_doubted(clean):
    def alone(where):
        readings = clean._survey.readings.copy()
        readings[where, 1:] = np.nan
        return judged(with_survey(clean, readings=readings))

    assert outline(alone(DEPTH > 1080.5))[1:] == [(1080, 1100, "doubtful")]
    assert alone(DEPTH > 1094).verdict == alone(DEPTH < 1020).verdict == "sound"


def test_a_change_of_mud_is_told_and_used(clean):
    result = judged(replace(clean, rm_factor=0.8, _mud_changes=((1050.0, 2.5),)))
    upper, lower = result.stretches
    assert (upper.verdict, lower.verdict) == ("sound", "doubtful") and lower.top < 1050
    assert "mud seems to change near 1050 m" in lower.reasons[0]
    assert fitted_mud(result)[[0, -1]] == pytest.approx([0.8, 2])


def test_a_floor_is_sound_but_a_wide_interval_is_not(clean):
    wide = changed(clean, DEPTH > 1030.5, rt_high=10 * clean.fit.rt[DEPTH > 1030.5])
    assert outline(judged(wide)) == [(1000, 1030, "sound"), (1030, 1100, "doubtful")]
    assert judged(changed(wide, DEPTH > 1030.5, flags=Flag.FLOOR_ONLY)).verdict == "sound"
    assert "from 1010 to 1019.9 m: it is at least 800 ohm·m" in dressed_result().summary()


def test_the_setting_and_the_assumed_values_are_told(clean):
    result = judged(clean)
    assert [(one.top, one.setting) for one in result.country] == [
        (1000, "basin"),
        (1010, "carbonate"),
    ]
    assert result.setting == "carbonate" and not result.country[0].stated
    assert "Assumed, not measured: di in 2 and Ri in 1 of 3 invaded beds" in result.summary()
    stated = judged(made_result(setting="carbonate", top=1020))
    assert "Setting: carbonate throughout, as stated" in stated.summary()


def test_a_result_file_keeps_its_stretches(tmp_path):
    write.write_log(dressed_result()._as_log(), tmp_path / "rt.las")
    log = read_log(tmp_path / "rt.las")
    assert (verdict_of(log).doubts(log.depth) == between(1039.5, 1046.4)).all()
    assert log.item("SETTING").value == "carbonate"


def test_the_bed_file_has_its_new_columns_last_and_still_shows_an_edit(clean, tmp_path):
    write_bed_table(judged(clean), path := tmp_path / "a_beds.csv", IMPERIAL)
    rows = list(csv.DictReader(path.read_text().splitlines()))
    new = ["setting", "assumed", "ri_low", "ri_high", "di_low (in)", "di_high (in)", "verdict"]
    assert list(rows[0])[11:] == ["p_sand", "rock", "check", *new]
    assert [rows[2][name] for name in new[:4]] == ["carbonate", "ri di", "6", "24"]
    assert float(rows[2]["di_high (in)"]) == pytest.approx(1.4 / 0.0254)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read_beds(path).di == pytest.approx(BEDS.di, rel=1e-5, nan_ok=True)
    assert bed_file.free_name(path) == path
    path.write_text(path.read_text().replace("basin", "coal"))
    assert bed_file.free_name(path).name == "a_new_beds.csv"


def test_a_bed_has_the_worst_verdict_that_does_more_than_graze_it(clean, tmp_path):
    result = judged(changed(clean, between(1020, 1029.9), flags=Flag.TABLE_EDGE))
    write_bed_table(result, path := tmp_path / "a_beds.csv")
    verdicts = [row["verdict"] for row in csv.DictReader(path.read_text().splitlines())]
    assert verdicts == ["sound", "sound", "doubtful", "sound", "sound"]
    assert list(bed_table(dressed_result())["Verdict"]) == [*["sound"] * 3, "doubtful", "sound"]


def test_a_spoilt_curve_is_told_once_and_drawn():
    made = made_result()
    gap = of_the_long_normal(between(1060, 1070))
    spoilt = [bridge(1060, 1064), bridge(1066, 1070)]
    result = judged(with_survey(made, spoilt=spoilt, rejected=np.where(gap, 7.0, np.nan)))
    picture = as_picture(result)
    printed = [*picture.verdict, *(r for part in picture.strips[0].parts for r in part.remarks)]
    for text in (result.summary(), " ".join(printed), " ".join(result.reasons)):
        assert text.count(f"{LN} is straight") == 1
    traces = {trace.name: trace.values for track in picture.tracks for trace in track.traces}
    assert ((traces[f"{LN}, left out"] == 7) == between(1060, 1070)).all()


def test_advice_is_given_once(clean):
    where = between(1020, 1025) | between(1060, 1065)
    summary = judged(changed(clean, where, flags=Flag.TABLE_EDGE)).summary()
    assert summary.count("solver's limit") == 2 and summary.count("lie beyond it.") == 1


def test_left_out_has_every_reason_of_every_curve():
    made = made_result(exclude=[f"{LN}=1010:1015"])
    why = judged(outvoted(made, between(1060, 1065))).left_out[LN]
    assert "excluded from 1010 to 1015 m" in why and "left out from 1060 to 1065 m" in why
    assert "held out" in made_result(hold_out=LN)._survey.left_out[LN]


def test_the_usual_margin_does_not_jump_with_the_share_of_wide_intervals(clean):
    def margin(top):
        wide = changed(clean, top < DEPTH, rt_high=2.4 * clean.fit.rt[top < DEPTH])
        return int(re.search(r"±(\d+)%", judged(wide).reasons[0])[1])

    assert 20 < margin(1051) <= margin(1049) <= margin(1051) + 3


def test_a_log_with_no_sp_or_gamma_ray_is_warned_of_first(clean):
    result = judged(outvoted(clean, between(1060, 1065)))
    assert result.summary().splitlines()[1].startswith("  Warning: The log has no SP or gamma ray")
    assert as_picture(result).verdict[1].startswith("Warning: The log has no SP or gamma ray")


def test_a_stated_bed_is_acknowledged():
    bed = Stated(304.8, 307.848, "sand", rt=(20, 20), ri=(8, 12))
    assert stated_line(bed, True, IMPERIAL) == (
        "Stated bed from 1000 to 1010 ft: sand, Rt 20 ohm·m, Ri 8 ohm·m to 12 ohm·m"
    )
    assert "not used" in stated_line(bed, False, IMPERIAL)


def test_the_json_has_the_stretches(run):
    found = run("interpret", EXAMPLE, "--plot none --json").json
    (stretch,) = found["stretches"]
    assert list(stretch) == ["top", "bottom", "verdict", "reasons"]
    assert [stretch["top"], stretch["bottom"]] == pytest.approx(read_log(EXAMPLE).depth[[0, -1]])
    assert stretch["verdict"] == found["verdict"] == "sound" and stretch["reasons"]
    assert found["setting"] == found["country"][0]["setting"] == "basin"


@pytest.mark.parametrize("rt", [5, np.nan], ids=["bridged", "blank"])
@pytest.mark.parametrize("cause", ["You left out every reading", "The log has no reading"])
def test_a_gap_is_unusable_and_its_cause_is_named(cause, rt):
    result = made_result(exclude="1060m:1063m")
    if "log" in cause:
        result = with_survey(result, excluded=np.zeros_like(result._survey.excluded))
    result = judged(changed(result, between(1060, 1063), rt=rt))
    assert [verdict for *_, verdict in outline(result)] == ["sound", "unusable", "sound"]
    (reason,) = result.stretches[1].reasons
    assert reason.startswith(cause)


def test_one_excluded_curve_is_a_doubt_of_the_users_making():
    result = made_result(exclude=f"{LN}=1060m:1063m")
    result = judged(changed(result, between(1060, 1063), flags=Flag.LEFT_OUT))
    (reason,) = result.stretches[1].reasons
    assert result.stretches[1].verdict == "doubtful" and reason.startswith(f"You left out {LN}")


def test_an_excluded_end_is_in_no_stretch():
    result = made_result(exclude="1080m:1100m")
    result = judged(changed(result, between(1080, 1100), rt=np.nan, flags=Flag.LEFT_OUT))
    assert outline(result) == [(1000, 1080, "sound")]


def test_a_long_gap_is_named_and_is_in_no_stretch():
    result = made_result(exclude="1060m:1080m")
    result = judged(changed(result, between(1060, 1080), rt=np.nan, flags=Flag.LEFT_OUT))
    assert outline(result) == [(1000, 1060, "sound"), (1080, 1100, "sound")]
    assert "You left out every reading from 1060" in result.summary()
