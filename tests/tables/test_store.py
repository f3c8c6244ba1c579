import shutil

import h5py
import numpy as np
import pytest
import xarray

from chartgen import ChartgenError, apparent_resistivity, build, open_tables
from chartgen.tables import make, store

MODEL = {"hole": 0.2, "rm": 1, "rt": 15, "ri": 6, "di": 0.5}


def test_a_file_of_format_1_still_opens(data):
    tables = open_tables(data / "format_1.h5")
    exact = apparent_resistivity("A2.0M0.5N", mandrel=0.042, **MODEL)
    assert tables.lookup("A2.0M0.5N", **MODEL) == pytest.approx(exact, rel=5e-4)
    finite_beds = store.read_tables(data / "format_1.h5").finite_beds
    assert finite_beds["/thickness/A2.0M0.5N/peak"].shape == (1, 1, 55)
    assert finite_beds["/shapes/A16inM/ra_rm"].shape == (2, 3, 801)


def test_xarray_reads_named_coordinates(built):
    with xarray.open_dataset(built("es")) as file:
        assert file["normal"].dims == ("rt_rm", "ri_rm", "di_d0", "spacing_d0")
        assert file.attrs["format_version"] == 1
        assert 0 < file.attrs["error_p99"] < file.attrs["error_max"] < 5e-3
        assert "A208inM32inN" in file.attrs["config"]
        node = file["normal"][20, 20, 50, 30].load()
    rt, ri, di, spacing = (float(node[axis]) for axis in ("rt_rm", "ri_rm", "di_d0", "spacing_d0"))
    exact = apparent_resistivity(f"A{spacing}M", hole=1, rm=1, rt=rt, ri=ri, di=di)
    assert float(node) == pytest.approx(exact, rel=1e-6)
    with xarray.open_dataset(built("es"), group="sondes/A16inM") as group:
        assert group["ra_rm"].dims == ("rt_rm", "ri_rm", "di_d0", "hole")


def truncate(path):
    path.write_bytes(path.read_bytes()[:9000])


def flip_a_value(path):
    with h5py.File(path) as file:
        offset = file["normal"].id.get_chunk_info(1).byte_offset + 40
    content = bytearray(path.read_bytes())
    content[offset] ^= 0xFF
    path.write_bytes(content)


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file["normal"] = np.ones(3)


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 3


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (truncate, "truncated or corrupted"),
        (flip_a_value, "truncated or corrupted"),
        (make_foreign, "not a chartgen tables file"),
        (make_newer, "format version 3, newer"),
        (lambda path: path.write_text("depth,rt"), "not HDF5"),
        (lambda path: path.unlink(), "No such file"),
    ],
)
def test_a_bad_file_is_refused_by_name(data, tmp_path, damage, words):
    path = shutil.copyfile(data / "format_1.h5", tmp_path / "mine.h5")
    damage(path)
    with pytest.raises(ChartgenError, match=f"mine.h5.*{words}"):
        open_tables(path)


def test_an_interrupted_build_leaves_the_earlier_files(data, tmp_path, monkeypatch):
    build(data / "format_1.toml", tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(make, "Spline", interrupt)
    with pytest.raises(KeyboardInterrupt):
        build(data / "format_1.toml", tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_xarray_opens_the_whole_tree(built):
    with xarray.open_datatree(built("es")) as tree:
        middle = tree["thickness/A16inM"].to_dataset(inherit=False)["mid"]
        assert tree["sondes/A16inM/ra_rm"].dims == ("rt_rm", "ri_rm", "di_d0", "hole")
        assert middle.shape[1] == len(middle["rt_rm"])


def test_a_file_that_another_library_holds_open_is_read(data):
    with h5py.File(data / "format_1.h5"), xarray.open_dataset(data / "format_1.h5"):
        assert open_tables(data / "format_1.h5").mandrel == 0.042
