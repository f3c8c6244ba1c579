"""A book follows its owner's units and tools."""

import pytest

from chartgen.book import config
from chartgen.book.lengths import FIELD, METRIC
from chartgen.book.names import tool_name
from chartgen.physics.tools import as_tool


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ('sondes = "A16inM"\nholes = "8in"', FIELD),
        ('sondes = "6FF40"\nholes = \'7 7/8"\'', FIELD),
        ('sondes = "A0.4M"\nholes = "8 inches"', FIELD),
        ('sondes = ["A2M0.5N", "A4M0.5N"]\nholes = "8in"', METRIC),
        ('sondes = "6FF40"\nholes = 0.2032', METRIC),
        ('sondes = "A16inM"\nholes = "8in"\nalbum.units = "Metric"', METRIC),
        ('sondes = "A0.4M"\nholes = "216mm"\nalbum.units = "field"', FIELD),
    ],
)
def test_units_are_those_stated_or_else_those_written(text, units):
    assert config.parse(text).units == units


def test_lengths_are_spelt_as_people_say_them():
    inches = [FIELD.diameter(0.0254 * size) for size in (1.6, 6, 7.875, 12.25)]
    assert inches == ["1.6 in", "6 in", "7 7/8 in", "12.25 in"]
    assert (FIELD.thickness(1.2192), METRIC.thickness(1.2192)) == ("4 ft", "1.22 m")
    assert (FIELD.spacing(3.048), METRIC.diameter(0.216)) == ("10 ft", "216 mm")


@pytest.mark.parametrize(
    "name",
    [
        "16 in normal (A16inM)",
        "16 in normal (A0.4064M)",
        "18 ft 8 in lateral (A208inM32inN)",
        "2.25 m lateral (A2.0M0.5N)",
        "2.25 m inverted lateral (N0.5M2.0A)",
        "0.5 m normal (N6.0M0.5A)",
        "0.8 m induction (COILS_T0.4x1_R-0.4x1)",
        "6FF40 induction",
        "LL3 guard",
    ],
)
def test_a_tool_has_its_usual_name(name):
    formula = name.partition("(")[2].rstrip(")") or name.split()[0]
    assert tool_name(as_tool(formula)) == name
