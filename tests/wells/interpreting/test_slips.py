"""What people mistype in a well file, and what they are told."""

import tomllib
from pathlib import Path

import pytest

from chartgen import ChartgenError, ChartgenWarning
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.well_file import read_well_file
from chartgen.wells.interpreting.well_file_edits import changed

BED = '[[bed]]\ntop = "1m"\nbottom = "3m"\n'


def plan(text):
    return plan_of(read_well_file("a.toml", text).said)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (r'log = "C:\Users\me\a.las"', 'Write: log = "C:/Users/me/a.las"'),
        (r"log = C:\logs\a b.las", 'Write: log = "C:/logs/a b.las"'),
        (r'log = "\\nas\logs\a.las"', 'Write: log = "//nas/logs/a.las"'),
        (r'log = "C:\new\temp.las"', 'write "C:/new/temp.las"'),
        (r'with = ["\\nas\temp\b.las"]', 'write "//nas/temp/b.las"'),
        ("rm = 1,2  # ohm", "Write: rm = 1.2"),
        ("rm = 1,200", "1.200 or 1200"),
        ("rm = .5", "Write: rm = 0.5"),
        ("rm: 1.2", "Write: rm = 1.2"),
        ("--rm 1.2@75F", 'Write: rm = "1.2@75F"'),
        ("rm = 1.2 ; mud", "Write: rm = 1.2 # mud"),
        ("```toml", "lines of backticks"),
        ("rm =", "Give it a value"),
        ("hole = 8in", 'Write: hole = "8in"'),
        ('hole = 8"', 'Write: hole = "8in"'),
        ('hole = "8in', 'Write: hole = "8in"'),
        ("hole = “8in”", 'Write: hole = "8in"'),
        ('hole = ["8in"]', "not a list"),
        ('hold out = "LN"', 'Write: hold_out = "LN"'),
        ("sondes_only = True", "Write: sondes_only = true"),
        ("boundaries = [5m, 7m]", 'Write: boundaries = ["5m", "7m"]'),
        ("curve = {LN = A64inM}", 'Write: curve = {LN = "A64inM"}'),
        ("rm = 1\nrm = 2", "on line 1 too"),
        (BED + 'top = "4m"', "start another [[bed]]"),
        (BED + "[bed]", "two brackets: [[bed]]"),
        (BED + "rt = 15:25", 'Write: rt = "15:25"'),
        (BED + "rt = 1e12", "not 1e+12"),
        (BED + "di = 900", "Did you mean 900mm?"),
        ("[[beds]]", "Head each bed with [[bed]]"),
        ("[[bed]", "Write: [[bed]]"),
        ("[well]", "no heading 'well'"),
        ("rt = 3", "under a [[bed]]"),
    ],
)
@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_slip_gets_its_line_and_advice(text, advice, ending):
    with pytest.raises(ChartgenError, match=rf"line {len(text.splitlines())}\b") as caught:
        plan(text + ending)
    assert advice in str(caught.value)


def test_what_toml_allows_is_read():
    assert read_well_file("a.toml", r"log = 'new\temp.las'").log == Path("new/temp.las").resolve()
    assert plan(BED.replace("[[bed]]", "[bed]")).beds[0].bottom == 3


def test_a_bare_di_that_may_be_inches_is_warned_of():
    with pytest.warns(ChartgenWarning, match=r"line 4: di: 24 has no unit.*24in"):
        assert plan(BED + "di = 24").beds[0].di == (24, 24)


@pytest.mark.parametrize("last", ["rm = 1", "rm = 1  # mud", "# a note", BED.strip(), "[curve]"])
def test_a_file_with_no_final_newline_can_be_edited(last):
    beds = [{"top": "1m", "bottom": "3m", "rt": 4}, {"top": "5m", "bottom": "6m"}]
    values = {"hole": "8in", "curve": {"LN": "none"}, "bed": beds}
    text = changed(f"format = 1\n{last}", Path("a.toml"), values)
    assert tomllib.loads(text).items() >= values.items() and last in text


IN_FEET = Path(__file__).parents[3] / "examples" / "water_well.las"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('exclude = "250-260ft"', '"250ft-260ft"$'),
        ('exclude = "SN=80m:90"', '"SN=80m:90m"$'),
        ("top = 125", '"125ft", or m in place of ft'),
        ('temperature = "77F@300"', '"77F@300ft"'),
        ('[[bed]]\ntop = 40\nbottom = "45m"', '"40m"$'),
    ],
)
def test_a_bare_depth_is_offered_the_unit_of_its_other_end_or_of_the_log(text, advice):
    with pytest.raises(ChartgenError, match=advice):
        plan(f"log = '{IN_FEET}'\n{text}")


def test_a_bare_temperature_that_is_too_hot_is_offered_fahrenheit(run, tmp_path):
    well = tmp_path / "a.toml"
    well.write_text(
        f"log = '{IN_FEET}'\ntemperature = 77\ntop = '200ft'\nbottom = '220ft'\nplot = 'none'"
    )
    assert 'write temperature = "77F"' in run("interpret", well).err
