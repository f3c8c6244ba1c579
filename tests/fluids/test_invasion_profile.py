from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from chartgen import apparent_resistivity, invasion_profile, relations
from chartgen.physics.rocks.invasion import buckley_leverett

BED = {"filtrate": 0.25, "porosity": 0.25, "hole": 0.2, "rw": 0.1, "rmf": 1.0}
RUN = "profile --filtrate 25cm --porosity 0.25 --hole 0.2 --rw 0.1 --rmf 1"
OIL = "--swi 0.35 --sor 0.08 --viscosity-ratio 0.5"


def volume(radius, share):
    """Through a unit area of the wall, at a porosity of 0.25."""
    return 0.25 * np.diff(radius**2) @ share / (2 * radius[0])


def test_the_worked_example(run):
    found = run(RUN, OIL, "--json --plot profile.png").json
    assert found["front_radius"] == approx(0.6995, abs=5e-5)
    assert found["front_saturation"] == approx(0.6791, abs=5e-5)
    assert found["filtrate_radius"] == approx(0.5046, abs=5e-5)
    assert min(found["resistivity"]) < found["rt"] / 4  # the annulus
    assert Path("profile.png").stat().st_size > 10_000


@given(st.floats(0.01, 0.6), st.floats(0, 0.35), st.floats(1, 6), st.floats(1, 6), st.floats(-3, 2))
def test_filtrate_and_water_are_conserved(swi, sor, water, oil, log_ratio):
    def flow(sw):
        return relations.fractional_flow(
            *relations.corey(sw, swi, sor, (water, oil)), 10**log_ratio
        )

    rings = buckley_leverett(flow, swi, sor, 0.1, 0.25, 0.25)
    assert volume(rings.radius, rings.filtrate) == approx(0.25, rel=1e-6)
    assert volume(rings.radius, rings.sw - swi) == approx(0.25, rel=1e-6)
    assert (np.diff(rings.sw) < 1e-6).all()


def test_a_water_sand_is_its_own_step():
    found = invasion_profile(**BED, swi=1, rm=1.5)
    factor, di = 0.25**-1.6, 2 * np.sqrt(0.01 + 0.2)
    assert found.step[:3] == approx((0.1 * factor, factor, di))
    expected = apparent_resistivity("A16inM", hole=0.2, rm=1.5, rt=0.1 * factor, ri=factor, di=di)
    assert found.readings["A16inM"] == approx(expected)


def test_a_table_of_corey_values_gives_the_corey_profile(tmp_path):
    sw = np.linspace(0.35, 0.92, 30)
    rows = np.c_[100 * sw, *relations.corey(sw, 0.35, 0.08)][::-1]
    np.savetxt(tmp_path / "k.csv", rows, "%.8f", ";", header="Sw (%);Krw;Kro", comments="")
    found = invasion_profile(**BED, viscosity_ratio=0.5, permeabilities=tmp_path / "k.csv")
    assert found.front_radius == approx(0.6995, rel=1e-3)


@pytest.mark.parametrize("rows", ["0,0.8\n100,0.8", "0,0\n2,0.5\n6,0.9\n20,1", "40,1\n200,1"])
def test_the_march_conserves_filtrate(tmp_path, rows):
    (tmp_path / "x.csv").write_text("volume (cm),retained\n" + rows)
    found = invasion_profile(**BED, retention=tmp_path / "x.csv")
    assert volume(found.radius, found.filtrate_saturation) == approx(0.25, rel=1e-3)


def test_the_march_of_a_straight_retention_curve_is_exponential(tmp_path):
    """X = v makes (7-1) d(rv)/dr = −φ·rv."""
    (tmp_path / "x.csv").write_text("volume,retained\n0,0\n1,1")
    found = invasion_profile(**BED | {"porosity": 1.0}, retention=tmp_path / "x.csv")
    middle = (found.radius[1:] + found.radius[:-1])[:150] / 2
    expected = 0.1 * 0.25 * np.exp(0.1 - middle) / middle
    np.testing.assert_allclose(found.filtrate_saturation[:150], expected, rtol=0.005)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--swi 0.7 --sor 0.4 --viscosity-ratio 1", ["--swi", "--sor"]),
        ("--swi 0.3 --sor 0.1", ["--viscosity-ratio"]),
        ("--swi 35 --sor 0.1 --viscosity-ratio 1", ["--swi"]),
        (f"{OIL} --exponents 0.5:2", ["exponents"]),
        ("--viscosity-ratio 1 --permeabilities k.csv", ["k.csv", "line 3", "krw"]),
    ],
)
def test_refusals(run, options, words):
    Path("k.csv").write_text("sw,krw,kro\n0.2,0,1\n0.5,-0.1,0.3\n0.8,1,0")
    assert run(RUN, options).refuses(*words)
