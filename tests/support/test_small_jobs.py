import json
import os
import subprocess
import sys

import pytest

JOBS = {
    "forward --sonde A16inM --sonde A2.0M0.5N --hole 8in --rm 1 --rt 20 --zone 50:0.5m --zone 2:1m "
    "--mandrel 73mm --anisotropy 1.5": ("readings", 1e-10),
    "forward --sonde LL3 --sonde A64inM --hole 8in --rm 1 --rt 20": ("readings", 1e-8),
    "solve --reading A16inM=14 --reading A64inM=30 --reading A208inM32inN=40 --hole 0.2 --rm 1": (
        "rt",
        1e-3,
    ),
}


@pytest.mark.parametrize("job", JOBS)
def test_a_small_job_compiles_nothing_and_gives_the_same(job, run, tmp_path, monkeypatch):
    caches = {"NUMBA_CACHE_DIR": str(tmp_path / "numba"), "CHARTGEN_CACHE": str(tmp_path)}
    command = [sys.executable, "-m", "chartgen", *job.split(), "--json"]
    done = subprocess.run(command, capture_output=True, check=True, env=os.environ | caches)
    assert not (tmp_path / "numba").exists() and not done.stderr

    for module in ("support.compiled", "tables.cache"):
        monkeypatch.setattr(f"chartgen.{module}.is_small_job", lambda: False)
    key, tolerance = JOBS[job]
    assert json.loads(done.stdout)[key] == pytest.approx(run(job, "--json").json[key], tolerance)
