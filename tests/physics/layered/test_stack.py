import numpy as np
import pytest
from numpy.testing import assert_allclose

from chartgen import Beds, Sonde, apparent_resistivity, simulate
from chartgen.forward import bed_thickness
from chartgen.model.sonde import pairs
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.fields import Electrodes, voltages
from chartgen.physics.layered.mesh import FINE, mesh_for
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.layered.stack import Layers, Stack

SONDES = ["A16inM", "A0.4M0.1N", "A2.0M0.5N", "N6.0M0.5A", "A8.0M1.0N", "A0.3M0.3N0.3B"]


def beds(boundaries, **values):
    return Beds(top=np.r_[-1e3, boundaries], bottom=np.r_[boundaries, 1e3], **values)


@pytest.mark.parametrize("mandrel", [None, 0.073, 0.2])
@pytest.mark.parametrize(
    ("rt", "zones"),
    [(55, [(11, 1.0)]), (1e4, [(1, 0.3)]), (0.02, [(40, 0.5)]), (20, [(30, 0.6), (3, 0.8)])],
)
def test_identical_beds_read_as_one_thick_bed(rt, zones, mandrel):
    (ri, di), *outer = zones
    model = beds([0, 0.7, 3], rt=rt, ri=ri, di=di, outer_zones=outer, hole=0.2, rm=1)
    for sonde, log in simulate(model, SONDES, [-2, 0.3, 3], mandrel=mandrel).items():
        thick = apparent_resistivity(sonde, hole=0.2, rm=1, rt=rt, zones=zones, mandrel=mandrel)
        assert_allclose(log, thick, rtol=5e-4)


def images(sonde, depth, upper, lower):
    signal = 0.0
    for a, m, sign in pairs(Sonde(sonde)):
        own, other = np.where(depth + a < 0, [[upper], [lower]], [[lower], [upper]])
        k, apart = (other - own) / (other + own), abs(a - m)
        mirrored = np.maximum(abs(2 * depth + a + m), apart)
        signal += sign * own * (1 / apart + k / mirrored)
    return signal / sum(sign / abs(a - m) for a, m, sign in pairs(Sonde(sonde)))


@pytest.mark.parametrize(("upper", "lower"), [(2, 50), (50, 2), (1, 1e4)])
def test_two_half_spaces_give_the_method_of_images(upper, lower):
    depth = np.arange(-12, 12, 0.05).round(2)  # this puts electrodes on the boundary
    model = beds([0], rt=[upper, lower], rm=[upper, lower], hole=0.2)
    for sonde, log in simulate(model, SONDES, depth).items():
        assert_allclose(log, images(sonde, depth, upper, lower), rtol=5e-4)


def random_beds(count, thinnest, contrast):
    rng = np.random.default_rng(4)
    return beds(
        np.cumsum(rng.uniform(thinnest, 3 * thinnest, count - 1)),
        rt=contrast ** rng.uniform(0, 1, count),
        ri=rng.uniform(2, 30, count),
        di=rng.uniform(0.35, 2, count),
        hole=rng.uniform(0.18, 0.3, count),
        rm=rng.uniform(0.5, 2, count),
    )


def test_reciprocity():
    logs = simulate(random_beds(12, 0.3, 300), ["A2.0M0.5N", "M2.0A0.5B"], np.arange(0, 8, 0.1))
    assert_allclose(*logs.values(), rtol=1e-6)


def test_five_centimetre_beds_of_great_contrast_have_converged():
    boundaries = np.arange(0, 2, 0.05)
    rt = np.resize([1, 1e4], len(boundaries) + 1)
    halved = np.arange(0, 1.96, 0.025)
    whole, split = (
        simulate(model, SONDES, np.arange(-1, 3, 0.05), hole=0.2, rm=1)
        for model in (beds(boundaries, rt=rt), beds(halved, rt=rt[np.arange(1, 81) // 2]))
    )
    for sonde in SONDES:
        assert (whole[sonde] > 0).all()
        assert_allclose(whole[sonde], split[sonde], rtol=1e-4)


def test_a_reading_is_continuous_as_an_electrode_crosses_a_boundary():
    log = simulate(beds([0], rt=[1, 1e4], hole=0.2, rm=1), "A0.4M", 0.2 + np.r_[-1e-7, 0, 1e-7])
    assert_allclose(log["A0.4M"], log["A0.4M"][1], rtol=1e-5)


def test_the_reference_logs(data):
    expected = np.genfromtxt(data / "beds_logs.csv", delimiter=",", names=True, deletechars="")
    sondes = expected.dtype.names[1:]
    logs = simulate(data / "beds_model.csv", sondes, expected["depth"], hole=0.2, rm=0.8)
    for sonde in sondes:
        assert_allclose(logs[sonde], expected[sonde], rtol=2e-3)


def test_remo3d_with_its_caliper(remo3d):
    depth, hole, rm = remo3d.borehole
    boundaries = np.unique(np.r_[(depth[1:] + depth[:-1]) / 2, remo3d.beds.top[1:]].round(6))
    middles = np.r_[depth[0], (boundaries[1:] + boundaries[:-1]) / 2, depth[-1]]
    bed = np.searchsorted(remo3d.beds.top[1:], middles)
    model = beds(
        boundaries,
        **{name: getattr(remo3d.beds, name)[bed] for name in ("rt", "ri", "di")},
        hole=np.interp(middles, depth, hole),
        rm=np.interp(middles, depth, rm),
    )
    for sonde, log in simulate(model, remo3d.logs, remo3d.depth).items():
        assert_allclose(log, remo3d.logs[sonde], rtol=0.015)


@pytest.mark.parametrize("formula", ["A64inM", "A2.0M0.5N"])
def test_thickness_readings_are_those_of_the_whole_log(formula):
    sonde = Sonde(formula)
    table = bed_thickness.thickness_readings(sonde, Setting(0.2, 0.0), [5.0], [0.5, 50.0])
    for row, rt in enumerate([0.5, 50.0]):
        for column in (5, 19, 40):
            half = bed_thickness.thicknesses(sonde)[column] / 2
            model = beds([-half, half], rt=[5, rt, 5], hole=0.2, rm=1)
            inside, around = np.linspace(-half, half, 801), np.linspace(-1, 1, 801) * (half + 0.25)
            log, wider = simulate(model, sonde, [inside, around])[formula]
            peak = wider.max() if rt > 5 else wider.min()
            expected = {"mid": log[400], "mean": log.mean(), "peak": peak}
            for name, values in table.items():
                assert values[0, row, column] == pytest.approx(expected[name], rel=0.005)


def test_log_shapes_show_the_reversal_the_blind_zone_and_the_false_peak():
    shoulders = apparent_resistivity("A64inM", hole=0.2, rm=1, rt=bed_thickness.SHAPE_SHOULDERS)
    normal = bed_thickness.log_shapes(Sonde("A64inM"), Setting(0.2, 0.0))
    thin = normal.ra_rm[1, 0]
    assert thin[400] < thin.max() / 1.2 and thin.max() > shoulders
    lateral = bed_thickness.log_shapes(Sonde("A4.0M0.5N"), Setting(0.2, 0.0))
    thin, below = lateral.ra_rm[1, 0], lateral.depth - lateral.thickness[0] / 2
    assert thin[(below > 1) & (below < 3)].max() < 0.7 * bed_thickness.SHAPE_SHOULDERS
    assert below[below > 1][thin[below > 1].argmax()] == pytest.approx(4.25, abs=0.5)


def test_sensitivities_match_finite_differences():
    model, sondes = random_beds(6, 0.6, 50), [Sonde(s) for s in SONDES[:3]]
    depth, mesh = np.arange(2.03, 6, 0.5), mesh_for(sondes, model.hole, 0.0, FINE)
    x = np.c_[
        np.log(np.c_[model.rm, model.ri, model.rt, model.di]), model.top, np.linspace(0.1, 0.7, 6)
    ]

    def stack(x):
        layers = Layers(
            x[1:, 4], np.exp(x[:, :3]), np.c_[model.hole, np.exp(x[:, 3])], np.exp(x[:, 5])
        )
        return Stack(layers, mesh)

    found = sensitivity.sensitivities(stack(x), Electrodes.of(sondes, np.zeros(3)), depth, 4.0)
    for unknown in range(6):
        step = np.zeros_like(x)
        step[3, unknown] = 1e-3
        up, down = (voltages(stack(x + s), sondes, depth, np.zeros(3)) for s in (step, -step))
        expected = np.log(up / down).ravel() / 2e-3
        actual = found.slopes[:, 3 - found.first_layer, unknown]
        assert_allclose(actual, expected, atol=0.01 * abs(expected).max())
