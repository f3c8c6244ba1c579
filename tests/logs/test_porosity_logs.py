"""Density, neutron, sonic and microlog curves, each brought to one scale."""

import numpy as np
import pytest

from chartgen.logs.log import Curve, Log
from chartgen.logs.porosity_logs import porosity_logs
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather

POROSITY = np.array([0.02, 0.1, 0.2, 0.3])
DENSITY = 2.71 - 1.71 * POROSITY
SLOWNESS = 47.6 + 141.4 * POROSITY


@pytest.mark.parametrize(
    ("kind", "curve"),
    [
        ("density", Curve("RHOB", "G/CC", DENSITY)),
        ("density", Curve("RHOB", "K/M3", 1000 * DENSITY)),
        ("density", Curve("DPHI", "%", 100 * POROSITY)),
        ("density", Curve("DPHI", "PU", POROSITY)),
        ("density", Curve("X", "V/V", (2.65 - DENSITY) / 1.65, "Density porosity (sandstone)")),
        ("neutron", Curve("NPHI", "", 100 * POROSITY)),
        ("neutron", Curve("NEUT", "%", 100 * POROSITY)),
        ("neutron", Curve("NPHI", "V/V", POROSITY + 0.04, "NEUTRON POROSITY (SANDSTONE)")),
        ("sonic", Curve("DT", "US/F", SLOWNESS)),
        ("sonic", Curve("DT", "мкс/м", SLOWNESS / 0.3048)),
        ("sonic", Curve("AC", "", SLOWNESS / 0.3048)),
        ("sonic", Curve("SPOR", "PU", 100 * POROSITY)),
    ],
)
def test_every_scale_gives_the_limestone_porosity(kind, curve):
    ((found, reading),) = porosity_logs([curve]).items()
    assert found == kind and reading.curves[0] is curve
    assert reading.values == pytest.approx(POROSITY)


@pytest.mark.parametrize(
    "curve",
    [
        Curve("НГК", "усл.ед", np.array([1.2, 2.0, 4.5])),
        Curve("NGK", "", np.array([1.2, 2.0, 4.5])),
        Curve("NEUT", "API", np.array([400.0, 900, 2000])),
        Curve("CNL", "", np.array([400.0, 900, 2000])),
    ],
)
def test_counts_are_no_porosity(curve):
    ((kind, reading),) = porosity_logs([curve]).items()
    assert kind == "neutron counts" and (reading.values == curve.values).all()


@pytest.mark.parametrize(
    "curve",
    [
        Curve("DTS", "US/F", 1.8 * SLOWNESS, "Shear slowness"),
        Curve("DT", "US/F", 1.8 * SLOWNESS, "Delta-T shear"),
        Curve("DT", "DEGC", POROSITY),
        Curve("DRHO", "G/CC", POROSITY, "Bulk density correction"),
        Curve("DEN", "CPS", 9000 * DENSITY),
        Curve("MNOR", "OHMM", DENSITY),
    ],
)
def test_other_curves_are_not_taken(curve):
    assert not porosity_logs([curve])


def test_what_no_rock_gives_is_a_gap():
    curve = Curve("RHOB", "G/CC", np.array([2.71, 2.71, 2.71, 0.0, 7.8, -999.25]))
    assert np.isnan(porosity_logs([curve])["density"].values).tolist() == [False] * 3 + [True] * 3


@pytest.mark.parametrize("names", [("MNOR", "MINV"), ("MN", "MI"), ("МПЗ", "МГЗ")])
def test_a_microlog_is_positive_over_mudcake(names):
    normal = Curve(names[0], "OHMM", np.array([6.0, 2.0]))
    inverse = Curve(names[1], "OHMM", np.array([3.0, 2.0]))
    assert porosity_logs([inverse, normal])["microlog"].values == pytest.approx([np.log(2), 0])


def test_a_survey_has_them_unless_they_are_refused():
    curves = [
        Curve("DEPT", "M", np.arange(4.0)),
        Curve("SN", "OHMM", 1 / POROSITY),
        Curve("RHOB", "G/CC", DENSITY),
        Curve("DT", "US/F", SLOWNESS),
    ]
    settings = Settings(hole=0.2, rm=1.0, top=1.0, curves={"DT": "none"})
    survey = gather(Log("log", curves), settings)
    assert list(survey.porosity_logs) == ["density"] and "RHOB" not in " ".join(survey.account)
    assert survey.reported().porosity_logs["density"].values == pytest.approx(POROSITY[1:])
