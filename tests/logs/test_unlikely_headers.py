"""Temperatures that no well has, and header lines whose unit is wrong."""

import warnings

import numpy as np
import pytest
from pytest import approx

from chartgen import ChartgenError, ChartgenWarning, water_salinity
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.mud import mud_resistivity
from chartgen.logs.temperature import Heat, ground_temperature, temperature

RM = Item("RM", "OHMM", "4")
ROOM = Heat(["25C"])


def log_of(*items, heat=None, bottom=100.0):
    curves = [Curve("DEPT", "M", np.linspace(30, bottom, 5))]
    if heat:
        curves.append(Curve("TEMP", heat[0], np.full(5, float(heat[1])), *heat[2:]))
    return Log("a.las", curves, [], list(items))


@pytest.mark.parametrize("find", [temperature, ground_temperature])
@pytest.mark.parametrize(
    ("log", "words"),
    [
        (log_of(heat=("DEGF", 25)), "ice. A value in °C may have been marked as °F.*TEMP:C"),
        (log_of(heat=("DEGC", 77)), "too hot.*in °F may have been marked as °C"),
        (log_of(heat=("DEGF", 55), bottom=2500), "too cold.*marked as °F"),
        (log_of(Item("BHT", "DEGC", "90"), Item("TD", "M", "100")), "too hot"),
    ],
)
def test_an_unlikely_temperature_names_its_slip(find, log, words):
    with pytest.warns(ChartgenWarning, match=words):
        find(log, Heat())


def test_a_frozen_bed_warns():
    with pytest.warns(ChartgenWarning, match="ice.*marked as °F"):
        water_salinity(rt=10.0, porosity=0.3, m=1.75, temperature="25F")


def test_usual_temperatures_and_the_users_scale_pass():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        temperature(log_of(heat=("DEGC", 4)), Heat())
        temperature(log_of(heat=("DEGC", 150), bottom=3000), Heat())
        stated = temperature(log_of(heat=("DEGF", 25, "Temperature, deg F")), Heat(["TEMP:C"]))
    assert stated.values == approx(25)


@pytest.mark.parametrize(
    "line", [("DEGC", "77", "Mud sample temperature, deg F"), ("DEGF", "25", "Rm temp (°C)")]
)
def test_the_scale_that_the_value_bears_out_is_followed(line):
    with pytest.warns(ChartgenWarning, match="in spite of its unit"):
        assert mud_resistivity(log_of(RM, Item("RMT", *line)), None, ROOM).found.values == approx(4)


def test_a_curves_scale_is_settled_likewise():
    with pytest.warns(ChartgenWarning, match="in spite of its unit"):
        found = temperature(log_of(heat=("DEGF", 25, "Temperature in Celsius")), Heat())
    assert found.values == approx(25)


def test_a_very_hot_sample_warns():
    with pytest.warns(ChartgenWarning, match="sample at 77 °C.*marked as °C"):
        mud_resistivity(log_of(RM, Item("RMT", "DEGC", "77")), None, ROOM)


@pytest.mark.parametrize(
    ("items", "both"),
    [
        ([RM, Item("RMT", "DEGC", "40", "Rm temp, deg F")], "°C and its description °F"),
        ([Item("RM", "OHMM", "400", "Mud resistivity (ohm-cm)")], "OHMM and its.*ohm-cm"),
    ],
)
def test_what_the_value_cannot_settle_is_refused(items, both):
    with pytest.raises(ChartgenError, match=both):
        mud_resistivity(log_of(*items), None, ROOM)


@pytest.mark.parametrize("line", [("US/CM", "2500"), ("MS/M", "250"), ("", "2.5 mS/cm")])
def test_the_headers_mud_may_be_a_conductivity(line):
    assert mud_resistivity(log_of(Item("RM", *line)), None, Heat()).found.values == approx(4)


def test_a_bit_in_the_wrong_unit():
    with pytest.raises(ChartgenError, match="--hole 8in"):
        hole_diameter(log_of(Item("BS", "MM", "8", "Bit size")), None)
    with pytest.raises(ChartgenError, match="CM by its unit and in inches"):
        hole_diameter(log_of(Item("BS", "CM", "8", "Bit size, inches")), None)
    with pytest.warns(ChartgenWarning, match="in spite of its unit"):
        found = hole_diameter(log_of(Item("BS", "MM", "8", "Bit size, inches")), None)
    assert found.values == approx(0.2032)
