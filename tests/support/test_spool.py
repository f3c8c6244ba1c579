import h5py
import numpy as np
import pytest

from chartgen.support.spool import Spool


@pytest.mark.parametrize("room", [100, 30_000, 10**8])
def test_a_file_is_whole_though_the_temporary_folder_fills(room, tmp_path):
    resource = pytest.importorskip("resource")
    values = np.arange(20_000.0)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with Spool() as spool:
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        try:
            with h5py.File(spool, "w") as file:
                file.create_dataset("values", data=values, chunks=(1000,))
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        spool.save(tmp_path / "kept.h5")
    with h5py.File(tmp_path / "kept.h5") as file:
        assert np.array_equal(file["values"], values)
