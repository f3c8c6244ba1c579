"""The help is in the user's words, and not in Python's."""

import re

import pytest

from chartgen.cli import COMMANDS


@pytest.mark.parametrize("command", COMMANDS.split())
def test_help_shows_no_types(run, command):
    text = run(f"{command} --help").out
    assert text.startswith(f"Usage: chartgen {command} [OPTIONS]")
    assert not re.search(r"[{}]|<[a-z]\S*>|x[<>]=|\.\.\.\]?\.\.\.", text)


def test_interpret_shows_an_example(run):
    text = run("interpret --help").out
    assert "[OPTIONS] LOG...\n" in text and "  chartgen interpret well.las\n" in text
