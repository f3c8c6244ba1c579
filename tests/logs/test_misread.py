"""Files that contradict themselves, or whose names mislead. Each holds the survey of clean.las."""

from pathlib import Path

import numpy as np
import pytest

from chartgen import ChartgenError, ChartgenWarning
from chartgen.logs.bed_file import read_edges
from chartgen.logs.log import Curve, Log
from chartgen.logs.mud import filtrate_in_header
from chartgen.logs.sondes import sonde_of, sondes_of
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather, whole_log

pytestmark = pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")

DATA = Path(__file__).parents[1] / "data"
MISREAD = DATA / "misread"
HEADER, _ROWS = (DATA / "awkward" / "clean.las").read_text().split("~ASCII\n")
TABLE = np.loadtxt(_ROWS.splitlines())
DEPTH, SP, SN, LN, LAT, CALI = TABLE.T
MUD = "RM.OHMM 1.2 : Mud resistivity"
CALIPER = "CALI.IN : Caliper"
WITH_BIT = (MUD, f"{MUD}\nBS.IN 8 :")
SETTLED_BY = {
    "either_headings_in_other_order.las": {"sheet": "headings"},
    "either_two_depth_units.las": {"depth_unit": "ft"},
}


def survey_of(path, **options):
    settings = Settings(**options)
    return gather(whole_log(path, settings), settings)


@pytest.fixture
def read(tmp_path):
    def survey(*changes, columns=TABLE.T, title="~ASCII", end="", **options):
        text = HEADER
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        table = np.column_stack(np.broadcast_arrays(*columns))
        rows = "".join(" ".join(map(str, row)) + "\n" for row in table)
        (tmp_path / "log.las").write_text(f"{text}{title}\n{rows}{end}", encoding="utf-8")
        return survey_of(tmp_path / "log.las", **options)

    return survey


def is_clean(survey):
    assert len(survey.sondes) == 3
    readings = dict(zip(map(str, survey.sondes), survey.readings.T, strict=True))
    for sonde, expected in {"A16inM": SN, "A64inM": LN, "A208inM32inN": LAT}.items():
        assert readings[sonde] == pytest.approx(expected)
    assert survey.log.depth == pytest.approx(DEPTH * 0.3048)
    assert survey.hole == pytest.approx(0.2032, rel=0.002)
    assert survey.rm == pytest.approx(1.2, rel=0.003)
    return True


def last_is(values):
    return [*TABLE.T[:-1], values]


@pytest.mark.parametrize(
    "name", sorted(p.name for p in MISREAD.iterdir() if "casing" not in p.name)
)
def test_each_file_gives_the_clean_survey(name):
    options = SETTLED_BY.get(name, {})
    for option in options:
        with pytest.raises(ChartgenError, match=f"but.*--{option.replace('_', '-')}"):
            survey_of(MISREAD / name)
    assert is_clean(survey_of(MISREAD / name, **options))


@pytest.mark.parametrize(
    ("line", "level"),
    [
        ("DS.US/F : Shear slowness", 150),
        ("DS. : Shear slowness", 180),
        ("DS.US/M :", 400),
        ("C1.% :", 10),
        ("C1. : Methane", 10),
        ("C2.UNITS : Ethane", 10),
        ("C1.MMHO/M : Conductivity", 200),
        ("CAL.% : Calcite", 12),
        ("CAL.MV : Calibration", 12),
        ("HOLE.DEG : Hole deviation", 10),
        ("HOLE.FT : Hole depth", 1000),
        ("NPHC. : Caliper-corrected neutron porosity", 12),
        ("NPHC.PU : Caliper corrected", 12),
        ("XPOR.% : Porosity (caliper)", 12),
        ("GRC.GAPI : Gamma ray corrected for caliper", 15),
        ("GRC. : GR corrected for hole diameter", 15),
        ("BHV.FT3 : Hole volume from caliper", 12),
        ("CALI.GAPI : Gamma ray", 15),
        ("CALI. : Gamma ray", 15),
        ("C1.GU : Hydrocarbons", 9),
        ("X. : Caliper arm pressure", 12),
        ("BIT.FT : Bit depth", 1000),
    ],
)
def test_another_quantity_is_not_the_hole(read, line, level):
    assert is_clean(read(CALIPER, line, *WITH_BIT, columns=last_is(level + np.arange(6) / 5)))


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("C1.IN :", 8),
        ("C1.OHMM : Caliper 1", 8),
        ("DS.MM :", 203.2),
        ("X.IN : Caliper corrected", 8),
        ("X.IN : Caliper from density tool", 8),
        ("CALD.G/CC : Density caliper", 8),
        ("CALI.   CM : Caliper", 20.32),
        ("CALI. : Caliper (cm)", 20.32),
        ("CALI.NONE : Caliper", 8),
    ],
)
def test_a_caliper_is_known_by_the_weight_of_the_evidence(read, line, value):
    assert is_clean(read(CALIPER, line, columns=last_is(value)))


def test_a_bare_shared_mnemonic_must_agree_with_the_bit(read):
    with pytest.raises(ChartgenError, match=r"C1.*bit size.*--hole"):
        read(CALIPER, "C1. :", *WITH_BIT, columns=last_is(13))


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("DCAL.IN :", [0.1, 0.1, 0.1, 0.1, 0.1, 8]),
        ("DCAL.IN : Caliper", [8, 8, 3.5, 3.5, 3.5, 3.5]),
        ("DCAL.IN : Density caliper", [-0.6] * 6),
        ("DCAL.IN :", [0, 0, 0, 0, 8, 8]),
        ("CALI.IN :", [8, 8, 8, 8, 4, 4]),
        ("CALI.MM :", [50, 50, 50, 50, 203.2, 203.2]),
    ],
)
def test_a_closed_caliper_gives_way_to_the_bit(read, line, values):
    assert is_clean(read(CALIPER, line, *WITH_BIT, columns=last_is(values)))


def test_a_washout_on_a_differential_caliper_is_kept(read):
    excess = np.array([0, 0.2, 2, 5, 8, 3])
    survey = read(CALIPER, "DCAL.IN :", *WITH_BIT, columns=last_is(excess))
    assert survey.hole / 0.0254 == pytest.approx(8 + excess)


@pytest.mark.parametrize("line", ["DCAL.MM : Differential caliper", "DCAL.IN :"])
@pytest.mark.parametrize("excess", [[0], [-3, -1], [7], [25, 40, 60], [0, 5, 60, 130, 150, 160]])
def test_a_differential_caliper_that_can_be_no_hole_is_still_added(read, line, excess):
    excess = np.resize(excess, len(DEPTH))
    columns = last_is(excess)
    with pytest.warns(ChartgenWarning, match=r"is added.*DCAL:mm\+bit"):
        survey = read(CALIPER, line, *WITH_BIT, columns=columns, hole="DCAL:mm")
    assert survey.hole * 1000 == pytest.approx(203.2 + excess)


def test_a_differential_caliper_that_may_be_the_hole_is_taken_for_it(read):
    with pytest.warns(ChartgenWarning, match=r"whole hole.*DCAL:in\+bit"):
        line = "DCAL.IN : Differential caliper"
        assert is_clean(read(CALIPER, line, MUD, f"{MUD}\nBS.IN 12 :", hole="DCAL:in"))


def test_what_the_user_states_is_final(read):
    assert is_clean(survey_of(MISREAD / "caliper_closed.las", hole="DCAL:in"))
    differential = (CALIPER, "DCAL.IN : Differential caliper", MUD, f"{MUD}\nBS.IN 12 :")
    assert is_clean(read(*differential, hole="DCAL:in"))
    assert is_clean(read(*differential, columns=last_is(-4), hole="DCAL:in+bit"))
    assert is_clean(read(*WITH_BIT, columns=last_is(9), curves={"CALI": "none"}))
    assert is_clean(read(".FT", ".M", depth_unit="ft"))
    assert is_clean(read("DEPT.FT", "DEPT.S", depth_unit="ft"))


@pytest.mark.parametrize(
    "changes",
    [
        (".FT", ".футы"),
        (".FT", ".  FT"),
        (".FT", ".", ": Depth", ": Depth (ft)"),
        (".FT", ".", "DEPT.", "DEPTH_FT."),
        ("DEPT.FT", "DEPT.NO_UNIT"),
        ("DEPT.FT : Depth", "DEPT.M : Depth in feet"),
        ("STRT.FT 997.7500", "STRT.M 304.114", "STOP.FT 1000.2500", "STOP.M 304.876"),
        (".OHMM", ".  OHMM"),
        (".OHMM", ".unitless"),
        (".OHMM", ".N/A"),
        (CALIPER, "X.API :", MUD, f"{MUD}\nBS.  MM  203.2 :"),
        (CALIPER, "X.API :", MUD, f"{MUD}\nBS.NO_UNIT 8 :"),
        (CALIPER, "X.API :", MUD, f"{MUD}\nBS. 20.32 : Bit size (cm)"),
        ("SN.OHMM", "= = = = =\nSN.OHMM"),
        ("SN.OHMM", "Resistivity curves\nSN.OHMM"),
        ("~Curve", "~Curve\nMNEM.UNIT  API CODE : DESCRIPTION\n----.---- ---- : ----"),
        ("~Curve", "~Curve\n~Parameter"),
        ("~Curve", "~Curve\n~Curve information"),
        ("~Curve", "~Curve\n~ASCII"),
        ("LN.OHMM", "~Other\nLN.OHMM"),
        ("LN.OHMM", "~Curve\nLN.OHMM"),
        ("SN.OHMM : 16 in normal", '16".OHMM :', "LN.OHMM : 64 in normal", '64".OHMM :'),
    ],
)
def test_other_spellings_give_the_clean_survey(read, changes):
    assert is_clean(read(*changes))


@pytest.mark.filterwarnings("error")
def test_a_range_in_another_unit_is_no_cause_for_a_warning(read):
    read("STRT.FT 997.7500", "STRT.M 304.114", "STOP.FT 1000.2500", "STOP.M 304.876")
    survey_of(MISREAD / "vertical_depth_first.las")


@pytest.mark.parametrize(
    "changes", [("STRT.FT", "STRT.M"), ("STOP.FT", "STOP.M", "STRT.FT", "STRT.")]
)
def test_two_units_of_depth_are_refused(read, changes):
    with pytest.raises(ChartgenError, match=r"in FT by.*in M by.*--depth-unit"):
        read(*changes)


@pytest.mark.parametrize(
    "lines",
    [
        "TVD.M :\nMD.FT :",
        "DEPT.FT : True vertical depth\nDEPTH.FT :",
        "ELEV.FT :\nZ.FT : Measured depth",
        "TIME.S :\nDEPT.FT :",
    ],
)
def test_the_measured_depth_need_not_be_first(read, lines):
    assert is_clean(read("DEPT.FT : Depth", lines, columns=[DEPTH - 20, *TABLE.T]))


@pytest.mark.parametrize(
    "title",
    ["~A Depth SP LN SN LAT CAL", "~A\n# DEPT SP LN SN LAT CALI", "~A\nDEPT SP LN SN LAT CALI"],
)
def test_headings_that_the_values_cannot_judge_are_refused(read, title):
    with pytest.raises(ChartgenError, match=r"SN LN.*LN SN.*--sheet"):
        read(title=title)
    assert is_clean(read(title=title, sheet="definitions"))


def test_the_order_that_the_values_bear_out_is_followed(read):
    title = "~A DEPT[FT] SN SP LN LAT CALI"
    assert is_clean(read(title=title))
    assert is_clean(read(title=title, columns=[DEPTH, SN, SP, LN, LAT, CALI]))


def test_a_depth_that_is_listed_late_is_not_guessed(read):
    late = ("DEPT.FT : Depth\n", "", CALIPER, f"{CALIPER}\nDEPT.FT :")
    with pytest.raises(ChartgenError, match=r"column 6.*column 1.*--sheet depth-first"):
        read(*late, columns=[DEPTH, [3, 1, 2, 5, 4, 6], SN, LN, LAT, CALI])
    assert is_clean(read(*late, sheet="depth-first"))


@pytest.mark.parametrize("end", ["39", "END OF DATA", "1000.75 -80.5", "0\n0\n"])
def test_a_fragment_after_the_last_row_is_reported(read, end):
    with pytest.warns(ChartgenWarning, match="line 26.*follows the last"):
        assert is_clean(read(end=end))


@pytest.mark.parametrize(
    "lines",
    [
        "RM.OHMM@DEGF 2.45@70 :\nBHT.DEGF 150 :",
        "RM.OHM-M/DEGC 2.45/21.1 :\nBHT.  DEGC 65.6 :",
        "RMT.OHMM,F 2.45, 70 :\nBHT.DEGF 150 :",
        "RMT. 2.45 @ 70 : Rm at measured temperature\nBHT.DEGF 150 :",
        "RMT. 70 : Rm meas. temp.\nRMS.OHMM 2.45 : Mud resistivity temp. 70\nBHT.DEGF 150 :",
        "RM.OHMM 2.45 @ 70 :\nBHT.DEGF 212 :\nTMAX.DEGF 150 :",
        "RM.OHMM 2.45 @ 70 :\nBHT.DEGC 100 :\nMRT.DEGC 65.6 :",
        "RM.OHMM 2.45 @ 70 :\nMRT.DEGF 200 : Default\nBHT.DEGF 150 :",
        "RM.OHMM 1.2 @ 70 :\nBHT.DEGF 212 : Bottom hole temperature (used in calculations)",
        "RM.OHMM 1 : Mud resistivity used in calculations\nRMS.OHMM 1.2 :",
    ],
)
def test_the_mud_is_the_measured_one(read, lines):
    assert is_clean(read(MUD, lines))


def test_a_temperature_is_never_the_mud(read):
    with pytest.raises(ChartgenError, match="no mud resistivity"):
        read(MUD, "RM.OHMM : Rm\nRMT. 75 : Rm meas. temp.")


@pytest.mark.parametrize(
    "lines",
    [
        "RMFS.OHMM 0.9 :\nMFST.DEGC 25 :",
        "RMFS. MEASURED : Source\nRMF.OHMM_DEGC 0.9 @ 25 :",
        "X.OHMM 0.9 : Resistivity of mud filtrate\nY.DEGF 77 : Mud filtrate temperature",
    ],
)
def test_the_filtrate_is_found(read, lines):
    found = filtrate_in_header(read(MUD, f"{MUD}\n{lines}").log, np.full(6, 25.0))
    assert found.values == pytest.approx(0.9)


@pytest.mark.parametrize(
    "lines",
    [
        "CSGL. 0 ft - 100 ft :",
        "CSGL.FT 0-100 :",
        "CSGL. 0 – 30.48 m :",
        "CSGL.FT surface to 100 :",
        "CSG. 0' - 100' : Casing",
        'CSGL.FT 8-5/8" @ 100 :',
        "CSGL. from 0 to 100 ft (steel) :",
        "CSGD.FT 120 :\nX.FT 100 : Casing depth, logger",
        "A.FT 120 : Casing shoe (driller)\nB.FT 100 : Casing shoe (logger)",
        "CSG.FT 120 : Casing, driller\nCSG.FT 100 : Casing, logger",
        "CASB.FT 120 : Casing bottom, driller\nSHOE.FT 100 :",
        "CSGL.FT -999.25 :\nCSGD.FT 100 :",
    ],
)
def test_the_shoe_is_the_loggers(read, lines):
    survey = read(MUD, f"{MUD}\n{lines}", columns=[np.arange(6) * 50, *TABLE.T[1:]])
    assert any(line.startswith("Not open hole down to 100 ft") for line in survey.account)


@pytest.mark.parametrize(
    ("line", "gap", "upper", "lower", "scale"),
    [
        ("SN.OHMM :", -999.25, 3, 3, 1),
        ("SN.OHMM :", 0, 4, 3, 1),
        ("SN2.OHMM : 16 in normal, run 2", -999.25, 2, 2, 1),
        ("R16.OHM-CM :", -999.25, 3, 3, 100),
    ],
)
def test_the_runs_of_one_sonde_are_one_curve(read, line, gap, upper, lower, scale):
    first, second = np.where(np.arange(6) < upper, SN, gap), SN * scale
    second[:lower] = gap
    columns = [DEPTH, SP, first, LN, LAT, CALI, second]
    assert is_clean(read(CALIPER, f"{CALIPER}\n{line}", columns=columns))


@pytest.mark.parametrize(
    ("name", "description", "formula"),
    [
        ("ILD", "Deep laterolog", "None"),
        ("RILD", "Spherically focused", "None"),
        ("ILD", "Lateral", "None"),
        ("ILD", "Deep focused induction", "6FF40"),
        ("64''", "", "A64inM"),
        ("16″", "Resistivity", "A16inM"),
        ("18'8\"", "", "A208inM32inN"),
        ("R1", '16"', "A16inM"),
        ("R1", "ПЗ", "N6.0M0.5A"),
        ("R1", "Зонд ГЗ-2", "A1.0M0.1N"),
        ("R1", "ГЗ 4.25 м", "A4.0M0.5N"),
        ("KS3", "ГЗ", "A2.0M0.5N"),
        ("KS3", "ПЗ", "None"),
        ("R1", "ГЗ", "A2.0M0.5N"),
        ("KS", "Градиент-зонд", "A2.0M0.5N"),
        ("GZ", "", "A2.0M0.5N"),
        ("GZ7", "ГЗ", "None"),
        ("R1", "ГЗ обращённый", "None"),
    ],
)
def test_a_sonde_is_known_by_all_that_is_said_of_it(name, description, formula):
    assert str(sonde_of(Curve(name, "OHMM", np.ones(1), description)).sonde) == formula


@pytest.mark.parametrize(("other", "is_lone"), [("ПЗ", True), ("ГЗ", False), ("ГЗ-3", False)])
def test_only_a_lone_gz_is_assumed_to_be_the_standard_one(other, is_lone):
    curves = [("DEPT", "M", ""), ("R1", "OHMM", "ГЗ"), ("R2", "OHMM", other)]
    log = Log("", [Curve(name, unit, np.arange(1.0, 4), words) for name, unit, words in curves])
    sonde, why = sondes_of(log)["R1"]
    assert str(sonde) == ("A2.0M0.5N" if is_lone else "None")
    assert ("assumed" if is_lone else "--curve R1=") in why


@pytest.mark.parametrize("mark", [",", " ", "\t"])
def test_headings_may_be_spacings_and_a_fragment_may_follow(tmp_path, mark):
    headings = mark.join(["depth(ft)", '16"', '64"', "18'8\""])
    np.savetxt(
        tmp_path / "a.csv",
        TABLE[:, [0, 2, 3, 4]],
        "%.4f",
        mark,
        header=headings,
        footer="39",
        comments="",
    )
    assert is_clean(survey_of(tmp_path / "a.csv", hole="8in", rm=1.2))


@pytest.mark.parametrize(
    "text",
    [
        "top,bottom,rt\n,10,5\n10,20,3\n20,30,4",
        "top,bottom\n,10\n# sands\n10,20\n20,30",
        "top,bottom,rt\n-,-,-\n,10,5\n10,20,3\n20,30,4",
        "top;bottom;rock\nm;m;\n;10;soil\n10;20;clay\n20;30;sand",
        "bed,top,bottom,rock,note\nA,,10,soil,dry\nB,10,20,clay,wet\nC,20,30,sand,wet",
    ],
)
def test_the_first_bed_needs_no_top(tmp_path, text):
    (tmp_path / "beds.csv").write_text(text)
    assert read_edges(tmp_path / "beds.csv") == pytest.approx([np.nan, 10, 20, 30], nan_ok=True)


@pytest.mark.parametrize("row", [",,soil", "-,-,soil", ",,5"])
def test_a_first_bed_with_no_depth_is_refused(tmp_path, row):
    (tmp_path / "beds.csv").write_text(f"top,bottom,rock\n{row}\n10,20,clay\n20,30,sand")
    with pytest.raises(ChartgenError, match=r"line 2.*bottom is missing"):
        read_edges(tmp_path / "beds.csv")


@pytest.mark.parametrize("units", ["", ",ft,ft\n"])
def test_a_first_bed_with_only_a_name_is_not_dropped(tmp_path, units):
    (tmp_path / "beds.csv").write_text(f"name,top,bottom\n{units}Soil,,\nA,10,20\nB,20,30")
    with pytest.raises(ChartgenError, match=r"row 1 of the beds.*bottom is missing"):
        read_edges(tmp_path / "beds.csv")


def test_a_casing_may_be_a_range():
    survey = survey_of(MISREAD / "casing_as_range.las")
    assert survey.is_closed.tolist() == [True] * 101 + [False] * 200


def test_info_takes_the_option_that_its_refusal_names(run):
    log = MISREAD / "either_two_depth_units.las"
    assert run("info", log).refuses("--depth-unit")
    assert "1000.25 ft" in run("info --depth-unit ft", log).out
