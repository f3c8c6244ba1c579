"""Tables of tops and of places, as people keep them, and elevations in headers."""

import numpy as np
import pytest
from pytest import approx

from chartgen import ChartgenError, ChartgenWarning
from chartgen.logs.location import location
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.read import read_log
from chartgen.logs.tops_file import read_tops
from chartgen.logs.wells_file import read_places

FOOT = 0.3048
pytestmark = pytest.mark.filterwarnings("error::chartgen.ChartgenWarning")


def smith(*items, api="05-123-45678"):
    well = [Item("WELL", "", "Smith #1"), Item("API", "", api), *(Item(*item) for item in items)]
    return Log("logs/s_01.las", [Curve("DEPT", "FT", np.arange(1000.0, 1500))], well)


@pytest.fixture
def table(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_text(text, encoding)
        return tmp_path / "table.csv"

    return saved


def tops_in_feet(path, log=None):
    tops, _ = read_tops(path).of(log or smith())
    return [
        (n, round(top / FOOT, 1), bottom and round(bottom / FOOT, 1)) for n, top, bottom in tops
    ]


TWO_ZONES = [("Stone Corral", 1100.5, 1200), ("Chase", 1200, None)]
LAYOUTS = {
    "plain": "well,zone,top\nSmith 1,Stone Corral,1100.5\nSmith 1,Chase,1200\nSmith 11,Chase,9",
    "semicolons": "Well;Formation;Top, ft\nSMITH-1;Stone Corral;1100,5\nSMITH-1;Chase;1200",
    "tabs and a title": "Tops of 1998\n\nUWI\tSurface\tMD\n0512345678\tStone Corral\t1100.5\n"
    "05123456780000\tChase\t1200",
    "row of units": "wellName,set,MD,Zone Name\n,,m,unitless\ns_01,a,335.4324,Stone Corral\n"
    "s_01,a,365.76,Chase",
    "zero lost from the API number": "API,Fm,Depth\n512345678,Chase,1200\n"
    "512345678,Stone Corral,1100.5",
    "by file": "file|unit|top_ft\nC:\\logs\\S_01.LAS|Stone Corral|1100.5\ns_01.las|Chase|1200",
    "no well": "zone,top\nStone Corral,1100.5\nChase,1200",
    "no headings": "Stone Corral,1100.5\nChase,1200",
    "named once": "Well,Top,Depth (ft)\nJones,Chase,5\nSmith 1,Stone Corral,1100.5\n,Chase,1200",
    "aligned": "Well      Zone           Top\nSmith 1   Stone Corral   1100.5\n"
    "Smith 1   Chase          1200",
    "quoted": 'Well Surface MD\n"Smith 1" "Stone Corral" 1100.5\n"Smith 1" Chase 1200',
    "thousands": 'well,zone,top\nSmith 1,Stone Corral,"1,100.5"\nSmith 1,Chase,"1,200"',
    "units in the cells": "zone,top (m)\nStone Corral,1100.5 ft\nChase,1200'",
    "a column of units": "zone,top,unit\nStone Corral,1100.5,ft\nChase,365.76,m",
    "repeated row": "zone,top\nStone Corral,1100.5\nChase,1200\nChase,1200",
    "MD beside TVD": "zone,Top (TVD),MD\nStone Corral,1000,1100.5\nChase,1100,1200",
    "a column for each formation": "Well,Lat,KB,Stone Corral,Admire,Chase top,TD\n"
    "Jones,38,1500,1,2,3,4\nSmith 1,38,1500,1100.5,,1200,1500",
    "with units too": "API,Stone Corral (m),Chase_ft,Admire\n05-123-45678,335.4324,1200,-999.25",
    "the same of one well": "Stone Corral,Chase\n1100.5,1200",
    "a column for each well": "Formation,Jones,Smith 1\nStone Corral,3,1100.5\nChase,4,1200",
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_gives_the_same_tops(text, table):
    assert tops_in_feet(table(text)) == TWO_ZONES


@pytest.mark.parametrize("end", ["-9999", "", "NULL", "-999.25"])
def test_a_null_or_empty_name_ends_a_zone(end, table):
    path = table(f"zone,top\nA,1100\n{end},1150\n007,1200\n{end},1300")
    assert tops_in_feet(path) == [("A", 1100, 1150), ("007", 1200, 1300)]


def test_a_stated_bottom_ends_a_zone(table):
    by_rows = table("zone,top,base\nA,1100,1150\nB,1200,")
    assert tops_in_feet(by_rows) == [("A", 1100, 1150), ("B", 1200, None)]
    by_columns = table("well,A top,A base,Top of B\nSmith 1,1100,1150,1200")
    assert tops_in_feet(by_columns) == [("A", 1100, 1150), ("B", 1200, None)]


def test_cyrillic_tops_are_read_in_their_code_page(table):
    path = table("Скважина;Пласт;Кровля, м\nSmith 1;Васюганская свита;304,8", "cp1251")
    assert tops_in_feet(path) == [("Васюганская свита", 1000, None)]


def test_the_fields_own_tops(shared):
    tops, _ = read_tops(shared / "field/tops.csv").of(read_log(shared / "field/wells/101.las"))
    assert [top.name for top in tops] == ["ZoneA", "ZoneB", "ZoneCDE"]
    assert tops[-1][1:] == (2594.811, 2678.038)


def test_wells_of_one_name_are_told_apart_by_api_number(table):
    path = table("well,api,zone,top\nSmith 1,0512345678,A,1100\nSmith 1,0512399999,A,1300")
    assert tops_in_feet(path) == [("A", 1100, None)]
    with pytest.warns(ChartgenWarning, match="several wells named Smith #1"):
        assert tops_in_feet(path, smith(api="")) == []


def test_what_matches_nothing_is_reported(table):
    with pytest.warns(ChartgenWarning, match="no tops for logs/s_01.las.*Did you mean 'Smyth 1'"):
        assert tops_in_feet(table("well,zone,top\nSmyth 1,A,1100")) == []
    for depth in ("eroded", "", "#REF!"):
        with pytest.warns(ChartgenWarning, match="line 3: (top is 'eroded'|B has no depth)"):
            assert len(tops_in_feet(table(f"zone,top\nA,1100\nB,{depth}\nC,1200"))) == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("well,zone,TVDSS\nSmith 1,A,500", "no table of tops"),
        ("well,zone,top\n", "no table of tops|no tops"),
        ("zone,top\nA,-500", "not elevations"),
        ("zone,top,bottom\nA,1200,1100", "bottom of A is above its top"),
        (
            "well,zone,top\nSmith 1,Sand, upper,1100\nSmith 1,B,5\nSmith 1,C,6",
            "line 2.*more values",
        ),
    ],
)
def test_bad_tops_are_refused(text, words, table):
    with pytest.raises(ChartgenError, match=words):
        tops_in_feet(table(text))


@pytest.mark.parametrize(
    ("items", "feet"),
    [
        ([("EREF", "M", "304.8"), ("EKB", "FT", "5")], 1000),
        ([("EKB", "F", "1,298"), ("EGL", "F", "1293")], 1298),
        ([("EKB", "F", "0.0000"), ("EGL", "F", "1037")], 1037),
        ([("EKB", "", "1298"), ("EGL", "", "1293"), ("LMF", "", "G.L.")], 1293),
        ([("EPD", "FT", "1293"), ("APD", "FT", "11"), ("LMF", "", "KB")], 1304),
        ([("elev_kb", "", "NA"), ("elev_gl", "", "984"), ("log_meas_from", "", "LSD")], 984),
        ([("EGL", "", "-30.48 m")], -100),
        ([("EKB", "FT", "-999.25"), ("EPD", "FT", "0")], None),
    ],
)
def test_the_header_gives_the_elevation_of_the_depths_zero(items, feet):
    assert location(smith(*items)).elevation == (feet and approx(feet * FOOT))


def test_the_table_of_wells_overrules_the_header(table):
    log = smith(("LATI", "", "40"), ("LONG", "", "-100"), ("GDAT", "", "NAD27"), ("EKB", "", "5"))
    path = table("Well Name;Lat;Long;Elevation, m\nSmith 1;38,5;98°30'W;0\nJones;1;2;3")
    with pytest.warns(ChartgenWarning, match="(itude|elevation) .*, and its header"):
        place = location(read_places(path).placed(log))
    assert (place.latitude, place.longitude, place.elevation) == (38.5, -98.5, 0)

    place = location(read_places(table("api,x,y,KB (ft)\n0512345678,1500,2500,")).placed(log))
    assert (place.x, place.y, place.elevation) == (1500, 2500, approx(5 * FOOT))
    assert place.latitude == approx(40, abs=0.01)


@pytest.mark.parametrize("west", ["98.5-", "-9.85E+01", "−98.5", "W98 30"])
def test_a_western_longitude_keeps_its_sign(west, table):
    placed = read_places(table(f"well,lat,lon\nSmith 1,38,{west}")).placed(smith())
    assert location(placed).longitude == -98.5


def test_doubts_about_a_place_are_told(table):
    log = smith(("EKB", "FT", "1300"))
    with pytest.warns(ChartgenWarning, match="4265.09 ft, and its header 1300 ft"):
        read_places(table("well,elevation (m)\nSmith 1,1300")).placed(log)
    with pytest.warns(ChartgenWarning, match="no unit.*taken in ft"):
        read_places(table("well,elevation\nSmith 1,1300")).placed(log)
    for text, words in {
        "well,lat,lon\nSmith 1,-98.5,38.5": "exchanged",
        "well,lat\nSmith 1,38.5": "no column longitude",
        "well,lat,lon\nSmith 1,38,-98\nSmith 1,39,-98": "lines 2 and 3",
    }.items():
        with pytest.raises(ChartgenError, match=words):
            read_places(table(text)).placed(log)


def test_columns_that_are_no_tops_make_no_zones(table):
    headings = "KID,Rng,Casing,Water level,Stone Corral,Stone Corral SS,Chase,Chase thickness"
    assert tops_in_feet(table(f"{headings}\ns_01,12,300,55,1100.5,400,1200,90")) == TWO_ZONES


def test_a_thickness_ends_a_zone(table):
    assert tops_in_feet(table("zone,top,thickness (ft)\nA,1100,30")) == [("A", 1100, 1130)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("well,A,B,C\nSmith 1,1100,0,1200", "top of B is 0"),
        ("well,zone,top\nSmith 1,A,1100\nSmit 1,B,1150\nSmith 1,C,1200", "line 3: 'Smit 1'"),
        (
            "well,zone,top\nJ,Lansing,1\nK,Lansing,2\nSmith 1,Lansng,1100\nSmith 1,C,1200",
            "zone 'Lansng'. Did you mean 'Lansing'",
        ),
    ],
)
def test_slips_in_a_table_are_told(text, words, table):
    with pytest.warns(ChartgenWarning, match=words):
        assert [top for _, top, _ in tops_in_feet(table(text))] == [1100, 1200]


def test_a_junk_uwi_does_not_hide_the_api_number(table):
    log = smith(("UWI", "", "1.0"))
    assert tops_in_feet(table("api,zone,top\n0512345678,A,1100"), log) == [("A", 1100, None)]


def test_the_height_of_the_bushing_is_added_to_the_ground(table):
    placed = read_places(table("well,ground (ft),KB height\nSmith 1,1830,8")).placed(smith())
    assert location(placed).elevation == approx(1838 * FOOT)
