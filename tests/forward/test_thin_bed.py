import numpy as np
import pytest
from numpy.testing import assert_allclose

from chartgen import Beds, ChartgenError, apparent_resistivity, simulate
from chartgen.physics.layered.face_solve import through_face, through_face_by_numpy
from chartgen.physics.layered.lanes import LANES


@pytest.mark.parametrize("sonde", ["A16inM", "A64inM"])
def test_normals_read_the_reference_values(data, sonde):
    bed = np.genfromtxt(data / "thin_beds.csv", delimiter=",", names=True)
    given = {name: bed[name] for name in ("hole", "rm", "rt", "thickness", "shoulder")}
    ri = np.where(np.isnan(bed["ri"]), bed["rt"], bed["ri"])
    found = apparent_resistivity(sonde, ri=ri, di=np.fmax(bed["di"], bed["hole"]), **given)
    assert_allclose(found, bed[sonde], rtol=5e-4)


@pytest.mark.parametrize(("rt", "thickness"), [(40, 0.7), (1.5, 3.0)])
@pytest.mark.parametrize("tool", ["N6.0M0.5A", "A2.0M0.5N", "M1.0A0.2B", "LL3", "6FF40"])
def test_every_kind_of_tool_reads_what_its_log_shows(tool, rt, thickness):
    half, common = thickness / 2, {"hole": 0.2, "rm": 0.5, "mandrel": 0.06}
    invasion = {"ri": [np.nan, 12, np.nan], "di": [np.nan, 0.7, np.nan], "anisotropy": 1.3}
    beds = Beds(top=[-9, -half, half], bottom=[-half, half, 9], rt=[4, rt, 4], **invasion)
    reach = {"A2.0M0.5N": half + 0.25, "M1.0A0.2B": half + 0.1}.get(tool, 0)
    log = simulate(beds, tool, np.linspace(-reach, reach, 401), **common)[tool]
    found = apparent_resistivity(
        tool, rt=rt, ri=12, di=0.7, anisotropy=1.3, thickness=thickness, shoulder=4, **common
    )
    assert found == pytest.approx(log.max() if rt > 4 else log.min(), rel=0.003)


def test_a_very_thick_bed_with_several_zones_reads_as_a_thick_one():
    bed = {"hole": 0.2, "rm": 1, "rt": [30, np.nan], "zones": [(10, 0.5), (3, 0.9)]}
    thin = apparent_resistivity("A64inM", thickness=5000, shoulder=2, **bed)
    assert_allclose(thin, apparent_resistivity("A64inM", **bed), rtol=1e-3)


def test_forward_takes_a_thickness_with_its_shoulder(run):
    command = "forward --sonde A16inM --hole 8in --rm 1 --rt 50 --ri 12 --di 0.8 --json"
    found = run(command, "--thickness 120cm --shoulder 3").json["readings"]["A16inM"]
    assert found == pytest.approx(12.2520, rel=5e-4)
    assert run(command, "--thickness 6ft").refuses("thickness and shoulder go together")
    with pytest.raises(ChartgenError, match="thickness must be from"):
        apparent_resistivity("A16inM", hole=0.2, rm=1, rt=5, thickness=1e-6, shoulder=2)


@pytest.mark.parametrize("nodes", [8, 11])
def test_the_kernel_agrees_with_its_twin(nodes):
    random = np.random.default_rng(0)
    rows, columns = np.tril_indices(nodes)
    of_bed = random.random((2, 3, len(rows), LANES)) + nodes * (rows == columns)[:, None]
    loads = [random.random((media, 3, 5, nodes, LANES)) for media in (2, 4)]
    given = of_bed, random.random((4, len(rows))), *loads, np.array([[0, 4], [2, 2], [3, 1]])
    assert_allclose(through_face(*given), through_face_by_numpy(*given), rtol=1e-10)
