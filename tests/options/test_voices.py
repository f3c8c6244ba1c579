"""A message names what the user touched."""

import ast
import re
from pathlib import Path

import pytest

import chartgen
from chartgen import ChartgenError, ChartgenWarning
from chartgen.errors import options_named, speaking, warn
from chartgen.options.table import BY_KEYWORD, EVERY_KEY
from chartgen.options.voices import AS_FIELDS, AsKeys, AsKeywords
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.well_file import read_well_file

VOICES = [AsKeys(EVERY_KEY), AsKeywords(BY_KEYWORD), AS_FIELDS]


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("--rm: too low", ["rm: too low", "rm: too low", "Mud: too low"]),
        (
            "Give --with, or --rm 1.2@75F.",
            [
                'Give `with`, or rm = "1.2@75F".',
                'Give `with_logs`, or rm="1.2@75F".',
                "Give “More curves”, or 1.2@75F in “Mud”.",
            ],
        ),
        (
            "use --curve R1=none",
            [
                'use curve = {R1 = "none"}',
                'use curves={"R1": "none"}',
                "use none for R1 in “Curves”",
            ],
        ),
        (
            "as --depth-unit says",
            ["as `depth_unit` says", "as `depth_unit` says", "as “Depth unit” says"],
        ),
        ("a--rm.las and logs/--top and --every", ["a--rm.las and logs/--top and --every"] * 3),
    ],
)
def test_each_voice(written, spoken):
    assert [voice(written) for voice in VOICES] == spoken


def test_the_page_names_a_field_once():
    written = "--top is no use. Give --rm, like --rm 1.2 or --rm 1.2@75F, with --sheet NAME"
    spoken = "“First depth” is no use. Give “Mud”, like 1.2 or 1.2@75F, with “Sheet”"
    assert AS_FIELDS(written) == spoken


def test_no_message_of_the_package_keeps_the_flag_of_a_field():
    flags = "|".join(name.replace("_", "-") for name in EVERY_KEY)
    texts = [
        node.value
        for folder in ("logs", "fluids", "wells")
        for path in (Path(chartgen.__file__).parent / folder).rglob("*.py")
        if "--" in (source := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Constant) and "--" in str(node.value)
    ]
    assert len(texts) > 100
    assert [text for text in texts if re.search(rf"--({flags})(?![\w-])", AS_FIELDS(text))] == []


def test_the_page_hears_of_fields_and_not_of_lines():
    text = '[[bed]]\ntop = "1m"\nbottom = "3m"\ndi = 900\n'
    with pytest.raises(ChartgenError, match=r"^di: must be") as caught, speaking(AS_FIELDS):
        plan_of(read_well_file("a.toml", text).said)
    assert options_named(caught.value) == ("bed.di",)
    with pytest.warns(ChartgenWarning, match="give “Mud filtrate”"), speaking(AS_FIELDS):
        warn("give --rmf")


def test_a_run_speaks_of_keys_and_of_the_flags_that_were_typed(run, data):
    Path("a.toml").write_text(f'log = "{data.as_posix()}/awkward/clean.las"\nporosity = 0.3\n')
    assert run("interpret a.toml").refuses("needs `m`")
    assert run("interpret a.toml --formation-factor 5").refuses("--formation-factor and `porosity`")
    assert run("interpret", data / "awkward" / "clean.las", "--porosity 0.3").refuses("needs --m")
