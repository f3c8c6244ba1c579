import csv
from itertools import pairwise

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special

from chartgen import apparent_resistivity
from chartgen.model.sonde import Sonde
from chartgen.physics.thick import bessel, radial
from chartgen.physics.thick.curves import departure_curves, reading_plane

resistivities = st.floats(-2, 3).map(lambda power: 10**power)
holes = st.floats(0.08, 0.5)
ratios = st.floats(1.001, 25)
sondes = st.sampled_from(["A16inM", "A2.0M0.5N", "N6.0M0.5A", "A0.3B0.5M1.1N", "M1A0.1B"])
mandrels = st.sampled_from([None, 0.05])


def test_every_reference_reading(data):
    with open(data / "radial.csv") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 346
    for row in rows:
        zones = [tuple(map(float, z.split(":"))) for z in row["zones"].replace(";", " ").split()]
        ra = apparent_resistivity(
            row["sonde"],
            hole=float(row["hole_m"]),
            rm=float(row["rm"]),
            rt=float(row["rt"]),
            zones=zones,
            mandrel=float(row["mandrel_m"] or 0),
        )
        assert ra == pytest.approx(float(row["ra"]), rel=1e-8), row


def test_de_wittes_tables(data):
    with open(data / "de_witte_tables.csv") as file:
        for row in csv.DictReader(file):
            am, an = float(row["am_d0"]), float(row["an_d0"] or 0)
            sonde = f"A{am}M{an - am}N" if an else f"A{am}M"
            earth = {key: float(row[f"{key}_rm"]) for key in ("rt", "ri")}
            ra = apparent_resistivity(sonde, hole=1, rm=1, di=float(row["di_d0"]), **earth)
            assert ra == pytest.approx(float(row["exact"]), rel=1e-5)


def psi_as_printed(x, rt, ri, n):
    """De Witte's (1-24), in arithmetic that does not overflow."""

    def products(x):
        i0, i1 = mpmath.besseli(0, x), mpmath.besseli(1, x)
        k0, k1 = (mpmath.mpf(special.kve(order, x)) * mpmath.exp(-x) for order in (0, 1))
        return x * k0 * k1, x * i0 * i1, x * i0 * k1, x * k0 * i1

    (m, nn, p, q), (mn, _, pn, _) = products(x), products(n * x)
    c, d = ri - 1, ri / rt - 1
    over = m / d - mn / c + m * pn - p * mn
    return float(over / (1 / (c * d) + q / d + pn / c + q * pn - nn * mn))


@pytest.mark.parametrize(("rt", "ri", "n"), [(55, 11, 5), (0.5, 21, 2), (30, 0.4, 8)])
def test_against_equation_1_24_on_the_real_axis(rt, ri, n):
    def integral(weight):
        edges = [0, *np.geomspace(1e-9, 20, 22)]
        return sum(
            integrate.quad(lambda x: psi_as_printed(x, rt, ri, n) * weight(x), a, b, epsabs=1e-10)[
                0
            ]
            for a, b in pairwise(edges)
        )

    s1, s2 = 5.5, 6.5
    model = {"hole": 2.0, "rm": 1, "rt": rt, "ri": ri, "di": 2.0 * n}
    normal = 1 + 2 / np.pi * s1 * integral(lambda x: np.cos(s1 * x))
    lateral = 1 + 2 / np.pi / (1 / s1 - 1 / s2) * integral(
        lambda x: np.cos(s1 * x) - np.cos(s2 * x)
    )
    ideal = 1 + 2 / np.pi * s1**2 * integral(lambda x: x * np.sin(s1 * x))
    assert apparent_resistivity("A5.5M", **model) == pytest.approx(normal, rel=1e-7)
    assert apparent_resistivity("A5.5M1N", **model) == pytest.approx(lateral, rel=1e-7)
    assert departure_curves("gradient", np.array([s1 / 2]), rt, [(ri, n)]) == pytest.approx(ideal)


def test_the_compiled_spectrum_equals_its_numpy_twin():
    log_k, sigma, radius = np.linspace(-9, 3, 40), [1.0, 0.1, 2.0, 0.02], [0.1, 0.3, 0.5]
    k = bessel.RAY * np.exp(log_k)
    iv, kv = special.iv, special.kv
    y = sigma[-1] * k * radius[-1] * kv(1, k * radius[-1]) / kv(0, k * radius[-1])
    for zone in (2, 1, 0):
        s, kb, ka = sigma[zone], k * radius[zone], k * radius[zone - 1]
        b = (s * kb * kv(1, kb) - y * kv(0, kb)) / (s * kb * iv(1, kb) + y * iv(0, kb))
        y = s * ka * (kv(1, ka) - b * iv(1, ka)) / (kv(0, ka) + b * iv(0, ka))
    found = radial._spectra(
        bessel.polynomials(), log_k, np.array([sigma]), np.array([radius]), 0.0, np.ones(1)
    )
    np.testing.assert_allclose(found[0, :40] + 1j * found[0, 40:], b, rtol=1e-10)


@pytest.mark.parametrize("mandrel", [0.0, 0.07, 0.2])
def test_a_plane_equals_separate_models(mandrel):
    rt, ri = np.geomspace(0.01, 1e4, 7), np.geomspace(0.1, 1e3, 5)
    plane = reading_plane(Sonde("A1M0.1N"), rt, ri, 0.2, 0.9, mandrel)
    separate = apparent_resistivity(
        "A1M0.1N", hole=0.2, rm=1, rt=rt[:, None], ri=ri, di=0.9, mandrel=mandrel
    )
    np.testing.assert_allclose(plane, separate, rtol=1e-7)


@given(sondes, holes, resistivities, ratios, mandrels)
def test_a_uniform_medium_reads_itself(sonde, hole, r, n, mandrel):
    ra = apparent_resistivity(sonde, hole=hole, rm=r, rt=r, ri=r, di=n * hole, mandrel=mandrel)
    assert ra == pytest.approx(r, rel=1e-9)


@given(holes, resistivities, resistivities, ratios, st.floats(0.1, 10), resistivities)
def test_scaling_lengths_and_resistivities(hole, rt, ri, n, size, r):
    one = apparent_resistivity("A1M0.25N", hole=hole, rm=1, rt=rt, ri=ri, di=n * hole)
    scaled = apparent_resistivity(
        f"A{size}M{size / 4}N", hole=hole * size, rm=r, rt=rt * r, ri=ri * r, di=n * hole * size
    )
    assert scaled == pytest.approx(one * r, rel=1e-6)


@given(sondes, holes, resistivities, resistivities, ratios, mandrels)
def test_reciprocity(sonde, hole, rt, ri, n, mandrel):
    model = {"hole": hole, "rm": 1, "rt": rt, "ri": ri, "di": n * hole, "mandrel": mandrel}
    swapped = sonde.translate(str.maketrans("ABMN", "MNAB"))
    assert apparent_resistivity(swapped, **model) == pytest.approx(
        apparent_resistivity(sonde, **model), rel=1e-9
    )


@given(sondes, holes, resistivities, resistivities, ratios, mandrels)
def test_equal_zones_merge(sonde, hole, rt, ri, n, mandrel):
    model = {"hole": hole, "rm": 1, "rt": rt, "mandrel": mandrel}
    split = [(ri, hole * n**0.5), (ri, hole * n), (rt, 2 * hole * n)]
    assert apparent_resistivity(sonde, zones=split, **model) == pytest.approx(
        apparent_resistivity(sonde, ri=ri, di=hole * n, **model), rel=1e-7
    )
