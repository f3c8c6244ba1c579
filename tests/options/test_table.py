"""The table of options, and the commands that are made from it."""

from typing import get_type_hints

import pytest
import typer

from chartgen import ChartgenError, interpret, invert_log, water_salinity, water_saturation
from chartgen.cli import app, library
from chartgen.drawing.sheet import PAPERS
from chartgen.fluids.rock import MODELS, POROSITIES, RockOptions
from chartgen.fluids.salinity.settings import METHODS, SalinityOptions
from chartgen.model.rocks import ROCKS, SETTINGS
from chartgen.options.kinds import QUANTITIES, Kind
from chartgen.options.table import BED_KEYS, BY_KEYWORD, EVERY_KEY
from chartgen.support.arrays import ANISOTROPY_LIMITS
from chartgen.support.units import IMPERIAL, METRIC
from chartgen.wells.interpreting.keys import KEYS, PLOTS
from chartgen.wells.interpreting.well_file import read_well_file
from chartgen.wells.settings import InvertOptions

NUMBERS = [key for key in KEYS.values() if key.kind in QUANTITIES and key.shape != "table"]


def flags(command):
    return {option.opts[0] for option in typer.main.get_command(app).commands[command].params}


def test_the_table_agrees_with_the_library():
    known = {"setting": SETTINGS, "method": METHODS, "model": MODELS, "plot": PLOTS}
    known |= {"porosity": POROSITIES, "paper": [*PAPERS, "strip"]}
    for name, choices in known.items():
        assert list(EVERY_KEY[name].choices) == list(choices)
    assert tuple(BED_KEYS["rock"].choices) == ROCKS
    assert tuple(KEYS["anisotropy"].bounds) == ANISOTROPY_LIMITS
    assert len({key.label for key in EVERY_KEY.values()}) == len(EVERY_KEY)


@pytest.mark.parametrize(
    ("command", "keywords"),
    [("invert", InvertOptions), ("salinity", SalinityOptions), ("saturation", RockOptions)],
)
def test_a_command_has_its_functions_keywords(command, keywords):
    names = {BY_KEYWORD[keyword].name for keyword in get_type_hints(keywords)}
    own = {flag[2:].replace("-", "_") for flag in flags(command)} & EVERY_KEY.keys()
    assert own - {"plot", "scale", "paper", "draw"} == names


def test_the_workbench_takes_the_options_of_interpret(run, monkeypatch):
    served = {}
    monkeypatch.setattr(library, "serve", lambda *_, **given: served.update(given))
    assert run("workbench a.las --ct 0.55 --curve R=none --with b.las").status == 0
    assert served["options"] == {"ct": "0.55", "curves": ["R=none"], "with_logs": ["b.las"]}
    assert {f"--{name}".replace("_", "-") for name in KEYS} <= flags("workbench")


def test_a_long_help_opens_with_the_usual_few(run):
    _, usual, rest = run("interpret --help").out.partition("Most wells need only these:")
    first = [line.split()[0] for line in rest.split("\n\n")[0].split("\n") if line[2:4] == "--"]
    assert usual and " ".join(first) == "--out --hole --rm --temperature --curve --top --bottom"
    assert "\nSaturation:\n  --rw" in rest


@pytest.mark.parametrize(
    ("key", "typed", "in_feet", "in_metres"),
    [
        (BED_KEYS["di"], "24", "24in", "24m"),
        (BED_KEYS["di"], "20:30in", "20in:30in", "20in:30in"),
        (KEYS["hole"], "7 7/8", "7 7/8in", "7 7/8mm"),
        (KEYS["hole"], "CALI:mm", "CALI:mm", "CALI:mm"),
        (KEYS["temperature"], "60@900", "60F@900ft", "60C@900m"),
        (KEYS["gradient"], "2", "2F/100ft", "2C/km"),
        (KEYS["exclude"], "R2=10:20m", "R2=10ft:20m", "R2=10m:20m"),
        (KEYS["casing"], "none", "none", "none"),
        (KEYS["rm"], "1.2", "1.2", "1.2"),
    ],
)
def test_a_bare_number_gets_the_unit_beside_its_field(key, typed, in_feet, in_metres):
    assert key.completed(typed, IMPERIAL) == in_feet
    assert key.completed(typed, METRIC) == in_metres


@pytest.mark.parametrize("key", NUMBERS, ids=lambda key: key.name)
def test_an_impossible_value_is_refused_in_a_file_and_as_a_keyword(key):
    name, is_depth = key.name, key.kind is Kind.DEPTH
    line = f'{name} = "1e12m"' if is_depth else f"{name} = 1e12"
    with pytest.raises(ChartgenError, match=f"^a.toml, line 1: {name}: "):
        read_well_file("a.toml", line)
    with pytest.raises(ChartgenError, match=f"^{name}: "):
        interpret("a.las", **{name: 1e12})


def test_each_command_and_function_refuses_the_impossible(run, data):
    log = data / "awkward" / "clean.las"
    assert run("invert", log, "--out a.las --di 900").refuses("--di", "Did you mean 900mm")
    assert run("interpret", log, "--rm 1e12").refuses("--rm: must be from")
    assert run("salinity --rt 1e12 --formation-factor 5").refuses("--rt: must be from")
    assert run("forward --sonde A16inM --hole 8in --rm 1 --rt 1e12").refuses("--rt")
    with pytest.raises(ChartgenError, match=r"^di: must be from"):
        invert_log(log, di=900)
    with pytest.raises(ChartgenError, match=r"^rw: must be from"):
        water_saturation(rt=10, rw=(0.1, 1e12), porosity=0.2)
    with pytest.raises(ChartgenError, match=r"^rt: must be from"):
        water_salinity(rt=1e12, formation_factor=5, temperature=20)
    with pytest.raises(ChartgenError, match=r"^The bed at 5: rt: must be from"):
        interpret(log, bed=[{"top": 5, "bottom": 6, "rt": 1e12}])


def test_what_is_rare_but_possible_passes():
    text = """
        rm = 0.008
        bottom = "99999m"
        top = "-300ft"
        mandrel = 0
        hole = "72in"
        di = "12m"
        ri = 2e6
        gradient = "900C/km"
        porosity = "0.1:2%"
        rw = "5000:9000@5C"
    """
    assert len(read_well_file("a.toml", text).said.values) == 10
