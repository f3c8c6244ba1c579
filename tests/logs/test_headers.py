"""Headers that mislead. Each file holds the survey of clean.las."""

from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning, Flag, invert_log
from chartgen.logs.formats.las_header import parse
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Curve
from chartgen.logs.mud import mud_resistivity
from chartgen.logs.read import read_log
from chartgen.logs.sondes import sonde_of
from chartgen.logs.temperature import Heat

RT = [4, 12, 30, 60, 8, 2.5]
DATA = Path(__file__).parents[1] / "data"
CLEAN = (DATA / "awkward" / "clean.las").read_text()
MUD = "RM.OHMM 1.2 : Mud resistivity"
HEADERS = sorted(path.name for path in (DATA / "headers").iterdir() if "refuse" not in path.name)


@pytest.fixture
def edited(tmp_path):
    def save(*changes, column=None):
        text = CLEAN
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        if column:
            heading, values = column
            header, rows = text.replace("~Parameter", f"{heading}\n~Parameter").split("~ASCII\n")
            cells = zip(rows.splitlines(), np.broadcast_to(values, 6), strict=True)
            text = header + "~ASCII\n" + "".join(f"{row} {value}\n" for row, value in cells)
        (tmp_path / "log.las").write_text(text, encoding="utf-8")
        return tmp_path / "log.las"

    return save


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@pytest.mark.parametrize("name", HEADERS)
def test_a_misleading_header_gives_the_clean_result(name):
    assert invert_log(DATA / "headers" / name).fit.rt == pytest.approx(RT, rel=0.01)


def test_what_is_left_out_or_refused_names_the_remedy(run):
    folder = DATA / "headers"
    assert run("invert --out o.las", folder / "refuse_caliper_in_metres.las").refuses("--hole DS:m")
    assert "--curve LAT=" in run("invert --out o.las", folder / "short_lateral.las").out
    assert "RNML (a pad tool" in run("invert --out o.las", folder / "microlog.las").out
    fit = invert_log(folder / "gap_positive_null.las").fit
    assert np.flatnonzero(fit.flags & Flag.MISSING_READING).tolist() == [2]


@pytest.mark.parametrize("command", ["info", "invert --out o.las"])
def test_each_value_is_printed_with_its_line(run, command):
    said = run(command, DATA / "headers" / "two_runs.las").out
    assert "Mud: 1.2 ohm·m (run 2: line 23, 'RM.OHMM 1.2 : Mud resistivity'" in said
    assert "Hole: 8 in (curve CALI, line 16, 'CALI.IN : Caliper')" in said
    assert (
        "Sonde LN: A64inM (spacing in its description); line 14, 'LN.OHMM : 64 in normal'" in said
    )


@pytest.mark.parametrize(
    ("name", "description", "formula"),
    [
        ("SN", "18 in normal", "A18inM"),
        ("SN", 'Spacing 10"', "A10inM"),
        ("R16", "64-inch normal resistivity", "A64inM"),
        ("E1", "0.4 m normal", "A0.4M"),
        ("E1", "Normal, 162,6 cm", "A1.626M"),
        ("E1", "5 ft 4 in normal", "A64inM"),
        ("E1", "15 3/4 in normal", "A15.75inM"),
        ("E1", "16 in normal in an 8 in hole", "A16inM"),
        ("E1", "8 SHORT NORMAL", "A16inM"),
        ("E3", "18'8\" lateral", "A208inM32inN"),
        ("E3", "5.69 m lateral", "A208inM32inN"),
        ("E3", "Lateral, AO 48 in, MN 8 in", "A44inM8inN"),
        ("GZ3", "Градиент-зонд 2.25 м", "A2.0M0.5N"),
        ("KS1", "Extra Shallow Resistivity", "A0.4M0.1N"),
        ("SN_2", "", "A16inM"),
        ("LAT", "6 ft lateral", "None"),
        ("LAT", "Guard log", "LL3"),
        ("ILD", "Induction Laterolog, Deep", "6FF40"),
        ("X", "Deep induction", "6FF40"),
        ("BK", "", "BK3"),
        ("ILD", "Medium induction", "None"),
        ("ILM", "Induction", "None"),
        ("LLD", "Guard", "None"),
        ("AT90", "Deep array induction", "None"),
        ("RT", "6FF40", "None"),
        ("SN", "Long normal", "None"),
        ("SN", "Lateral", "None"),
        ("SN", "Spherically focussed", "None"),
        ("R32", "Array resistivity, 32 in", "None"),
        ("R16", "Phase resistivity, 16 in", "None"),
        ("MNOR", "2 in normal", "None"),
        ("X", "1.5 in normal", "None"),
        ("MGZ", "A0.025M0.025N", "None"),
        ("X", "Normalized resistivity, 16 in", "None"),
    ],
)
def test_a_curve_is_the_sonde_that_it_says(name, description, formula):
    sonde, _ = sonde_of(Curve(name, "OHMM", np.ones(1), description))
    assert str(sonde) == formula


@pytest.mark.parametrize(
    "heading", ["RM.OHMM : Medium", "RS.OHMM :", "RES.OHMM : RES", "RM.OHMM :"]
)
def test_a_formation_curve_is_never_the_mud(edited, heading):
    rock = [5, 11, 26, 50, 9, 3]
    assert invert_log(edited(column=(heading, rock))).fit.rt == pytest.approx(RT, rel=0.01)
    with pytest.raises(ChartgenError, match="`rm`"):
        invert_log(edited(MUD, "", column=(heading, rock)))


@pytest.mark.parametrize("heading", ["RS.OHMM :", "RES.OHMM : Mud resistivity"])
def test_a_true_mud_curve_of_such_a_name_is_used(edited, heading):
    assert invert_log(edited(MUD, "", column=(heading, 1.2))).fit.rt == pytest.approx(RT, rel=0.01)


def test_no_curve_is_both_a_sonde_and_the_mud(edited):
    log = edited("SN.OHMM : 16 in normal", "RES.OHMM : Mud resistivity")
    assert invert_log(log, curves={"RES": "A16inM"}).fit.rt == pytest.approx(RT, rel=0.01)
    with pytest.raises(ChartgenError, match="both"):
        invert_log(log, curves={"RES": "A16inM"}, rm="RES")


@pytest.mark.parametrize(
    "lines",
    [
        "RM.OHMM 2.45 @ 70 : Rm\nBHT.DEGF 150 :",
        "RM. 2.45 OHMM at 21.1 oC :\nMRT.DEG_C 65.6 :\nTDL.FT 1000 :",
        "RM.OHMM 2.45 : Rm @ 70 F\nBHT.F 230 :\nTD.FT 2000 :",
        "RMS.OHMM 2.45 :\nMST.DEGF 70 :\nBHT.DEGF 250 :\nSHT.DEGF 50 :\nTD.M 609.6 :",
        "RM.OHMM 2.45 :\nRMBH.OHMM 1.2 @ 150 :",
        "RM.OHMM 0 :\nRM_BHT.OHMM 1.2 :\nBHT.DEGF 150 :\nTD.FT 0 :",
        "mud_res. 2.45 : mud res\nmud_temp. 70 : mud temp\nmax_temp. 150 :",
        "RMS. FLOW LINE : Mud sample source\nRM.OHMM1.2 :",
        ".RM.OHMM 1.2 : Mud resistivity: pit sample, 12:30",
        "RM1.OHMM 4.5 :\nBLI1.FT 500 :\nRM2.OHMM 1.2 :\nBLI2.FT 1500 :\nRM3.OHMM 0.3 :",
        "RM.OHMM 1.2 :\nTD.FT 1500 :\nRM.OHMM 0.3 :\nTD.FT 3000 :\nCSGL.FT 200 :\nCSGL.FT 1500 :",
    ],
)
def test_the_mud_is_found_at_its_depth(edited, lines):
    found, _ = mud_resistivity(read_log(edited(MUD, lines)), None, Heat())
    assert found.values == pytest.approx(1.2, rel=0.003)


def test_each_run_has_its_own_mud_and_bit(edited):
    runs = "RUN. 1 :\nBLI.FT 998.9 :\nRM.OHMM 3 :\nBS.IN 12 1/4 :\nRUN. 2 :\nRM.OHMM 1 :\nBS.IN 8 :"
    log = read_log(edited(MUD, runs, "CALI.IN : Caliper", "X.API :"))
    assert mud_resistivity(log, None, Heat()).found.values.tolist() == [3] * 3 + [1] * 3
    assert hole_diameter(log, None).values / 0.0254 == pytest.approx([12.25] * 3 + [8] * 3)
    with pytest.raises(ChartgenError, match=r"several runs.*`rm`"):
        invert_log(edited(MUD, f"RM.OHMM 3 :\n{MUD}"))


def test_a_differential_caliper_is_added_to_the_bit(edited):
    changes = ("CALI.IN : Caliper", "DCAL.IN :", "     8.0000", " -0.5")
    assert invert_log(edited(*changes, MUD, f"{MUD}\nBS.IN 8.5 :")).fit.di == pytest.approx(0.2032)
    with pytest.raises(ChartgenError, match="differential"):
        invert_log(edited(*changes))


def test_a_caliper_that_the_bit_contradicts_is_refused(edited):
    with pytest.raises(ChartgenError, match='hole="CALI:cm"'):
        invert_log(edited("     8.0000", " 20.32", MUD, f"{MUD}\nBS.IN 8 :"))


def test_a_temperature_that_cannot_be_applied_is_reported(edited):
    with pytest.warns(ChartgenWarning, match="`temperature` is not applied"):
        invert_log(edited(), temperature="150F")


@pytest.mark.parametrize(
    ("changes", "column"),
    [
        (("WELL. TEST", "Logged in the rain\n~~~~~~\n. . .\nWELL. TEST"), None),
        ((), ("WHEN. : Date and time", "1961-03-02 12:30:05")),
        ((), ("TIME. :", "12:30:05")),
        ((), ("DAY. :", "02-MAR-61")),
        (("SN.OHMM", "SN.(ohm m)", "LN.OHMM", "LN. [ohm.m]", "CALI.IN", "CALI..IN"), None),
    ],
)
def test_other_spellings_change_nothing(edited, changes, column):
    assert invert_log(edited(*changes, column=column)).fit.rt == pytest.approx(RT, rel=0.01)


def test_depth_in_tenths_of_an_inch(edited):
    log = read_log(edited(".FT ", "..1IN "))
    assert log.depth[0] == pytest.approx(997.75 * 0.00254)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("TIME. 12:30 : Time: local", ("TIME", "", "12:30", "Time: local")),
        ("LOC. Sec: 14 : Location", ("LOC", "", "Sec: 14", "Location")),
        ("RM . .77: Rm : sample", ("RM", "", ".77", "Rm : sample")),
        ("RM..77 :", ("RM", "", ".77", "")),
    ],
)
def test_a_line_is_parted_at_the_right_places(line, expected):
    assert parse(line, 1)[:4] == expected


def test_the_kansas_lateral_has_its_mud_at_depth(shared):
    survey = invert_log(shared / "logs" / "real" / "kansas_lateral_1959.las")._survey
    assert survey.rm[[0, -1]] == pytest.approx([0.74, 0.56], abs=0.01)
