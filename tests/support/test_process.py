"""What chartgen shares with the rest of a process: BLAS's threads, and numba's cache."""

import os
import subprocess
import sys

OVERLAPPING = """
from threadpoolctl import threadpool_info, threadpool_limits
from chartgen.support.threads import serial_blas
with serial_blas():
    pass
threadpool_limits(2)
first, second = serial_blas(), serial_blas()
first.__enter__(), second.__enter__(), first.__exit__(None, None, None)
threads = lambda: {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}
print(*threads(), end=" ")
second.__exit__(None, None, None)
print(*threads())
"""
KERNEL = """
from chartgen.support.compiled import kernel
@kernel
def twice(x):
    return 2 * x
print(twice(21))
"""


def output(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)
    return done.stdout.strip() or done.stderr


def test_overlapping_calls_leave_blas_as_it_was():
    assert output("-c", OVERLAPPING) == "1 2"


def test_a_damaged_cache_is_compiled_again(tmp_path):
    (script := tmp_path / "kernels.py").write_text(KERNEL)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert output(script, env=environment) == "42"
    for ending, kept in (("nbi", 0), ("nbc", 200)):
        (path,) = tmp_path.rglob(f"*.{ending}")
        path.write_bytes(path.read_bytes()[:kept])
        assert output(script, env=environment) == "42"
        assert path.stat().st_size > kept
