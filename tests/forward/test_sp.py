import json
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import Beds, ChartgenError, read_beds, simulate, sp_share
from chartgen.forward.sp import share_in_bed

ROOT = Path(__file__).parents[2]
BED = {"hole": 0.2, "rm": 1.0, "rt": 20.0, "thickness": 1.5, "shoulder": 3.0}


def test_shares_match_finite_elements():
    table = np.genfromtxt(ROOT / "tests/data/sp.csv", delimiter=",", names=True)
    bed = {name: table[name] for name in BED}
    ri, di = np.where(np.isnan(table["ri"]), [bed["rt"], bed["hole"]], [table["ri"], table["di"]])
    assert sp_share(**bed, ri=ri, di=di) == pytest.approx(table["share"], abs=3e-4)


def test_arrays_broadcast_and_nan_gives_nan():
    found = sp_share(**BED | {"rt": [[50.0], [np.nan], [20.0]], "thickness": [4.0, 1.5]})
    assert found.shape == (3, 2) and np.isnan(found[1]).all()
    assert found[2, 1] == pytest.approx(sp_share(**BED))
    assert found[0, 1] < found[0, 0] < found[2, 0]
    assert sp_share(**BED | {"rt": []}).shape == (0,)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ri": 5.0}, "ri and di go together"),
        ({"ri": 5.0, "di": 0.1}, "di"),
        ({"thickness": -1.0}, "thickness"),
        ({"thickness": None, "shoulder": None}, "thickness"),
        ({"shoulder": 1e12}, "differ by more"),
    ],
)
def test_bad_beds_are_refused(change, message):
    with pytest.raises(ChartgenError, match=message):
        sp_share(**BED | change)


def test_in_a_uniform_earth_the_log_is_dolls_solid_angle():
    edges, di = np.array([0, 2, 2.5, 3, 6, 9]), np.array([0.2, 0.9, 0.2, 0.5, 1.4])
    ssp = np.array([0, -80, 0, 30, -50])
    beds = Beds(top=edges[:-1], bottom=edges[1:], rt=1, ri=1, di=di, ssp=ssp)
    depth = np.linspace(0, 12, 121)
    below = np.hstack([-1e9, edges[1:-1], 1e9]) - depth[:, None]
    top, bottom = (z / np.hypot(z, di / 2) for z in (below[:, :-1], below[:, 1:]))
    found = simulate(beds, "SP", depth, hole=0.2, rm=1)["SP"]
    assert found == pytest.approx((bottom - top) @ ssp / 2, abs=0.05)


def test_the_log_has_the_share_with_zones_a_mandrel_and_anisotropy():
    def only(value):
        return [np.nan, value, np.nan]

    zones = {"ri": only(30), "di": only(0.6), "outer_zones": [(only(4), only(0.9))]}
    beds = Beds(
        top=[-9, 0, 1.5], bottom=[0, 1.5, 9], rt=[3, 20, 3], ssp=only(-100), anisotropy=1.5, **zones
    )
    (found,) = simulate(beds, "SP", [0.75], hole=0.2, rm=1, mandrel=0.09)["SP"]
    share = share_in_bed(**BED, zones=[(30, 0.6), (4, 0.9)], mandrel=0.09, anisotropy=1.5)
    assert found == pytest.approx(-100 * share, abs=0.1)


def test_forward_prints_the_share_beside_other_sondes(run):
    bed = [f"--{name}={value}" for name, value in BED.items()]
    readings = json.loads(run("forward --sonde SP --sonde A16inM --json", *bed).out)["readings"]
    assert list(readings) == ["SP", "A16inM"]
    assert readings["SP"] == pytest.approx(sp_share(**BED))
    assert "1.0000 of the static SP" in run("forward --sonde SP", *bed[:3]).out


@pytest.mark.parametrize("sondes", [["SP"], ["A16inM", "sp", "A64inM"]])
def test_the_sp_is_written_and_drawn(sondes, tmp_path):
    files = {"out": tmp_path / "sp.las", "plot": tmp_path / "sp.pdf"}
    depth = np.linspace(1000, 1040, 41)
    logs = simulate(ROOT / "examples/sp_beds.csv", sondes, depth, hole=0.2, rm=1, **files)
    assert list(logs) == sondes
    written = lasio.read(files["out"]).curves["SP"]
    assert written.unit == "MV"
    assert written.data == pytest.approx(logs.get("SP", logs.get("sp")), abs=1e-4)
    assert "Static SP" in PdfReader(files["plot"]).pages[1].extract_text()


def test_the_column_ssp_is_needed_and_has_a_unit(tmp_path):
    with pytest.raises(ChartgenError, match="needs the column ssp"):
        simulate(ROOT / "examples/beds.csv", "SP", [1010.0], hole=0.2, rm=1)
    path = tmp_path / "beds.csv"
    path.write_text("top,bottom,rt,SSP (V)\n0,1,3,\n1,2,9,-0.08\n")
    assert read_beds(path).ssp == pytest.approx([np.nan, -80], nan_ok=True)
    path.write_text("top,bottom,rt,ssp\n0,1,3,\n1,2,9,-9999.5\n")
    with pytest.raises(ChartgenError, match=r"row 2 .* ssp is in mV"):
        read_beds(path)
