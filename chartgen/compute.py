"""How numerical work runs: serial numba kernels that release the GIL, on a pool of threads.

Threads rather than `parallel=True` keep chartgen safe to fork and out of a fight with BLAS.
A kernel calls only kernels of its own file, because numba's cache watches that file alone.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")


def _compile(function: Function, **options: Any) -> Function:
    from numba import njit

    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # nowhere to write the cache
        return njit(**options)(function)


def kernel(function: Function) -> Function:
    """Compile with numba, keeping IEEE arithmetic but for fused multiply-adds."""
    return _compile(function, fastmath={"contract"})


def summing_kernel(function: Function) -> Function:
    """Compile with numba and let it reorder sums, which it must do to vectorise them."""
    return _compile(function, fastmath={"contract", "reassoc", "nsz"})


def inlined(function: Function) -> Function:
    """Compile a small helper into each kernel that calls it."""
    return _compile(function, inline="always")


def thread_count() -> int:
    """`CHARTGEN_THREADS`, or else the cores that this process may use."""
    setting = os.environ.get("CHARTGEN_THREADS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _thread_pools() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that the controller sees it)

    return ThreadpoolController()


def serial_blas() -> AbstractContextManager[Any]:
    """Hold BLAS to one thread, which is fastest for small matrices and gives repeatable sums."""
    return _thread_pools().limit(limits=1, user_api="blas")


def thread_map(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """`function` of each item, in order, on all cores."""
    work = list(items)
    if len(work) <= 1:
        return [function(item) for item in work]
    with serial_blas():
        if thread_count() == 1:
            return [function(item) for item in work]
        with ThreadPoolExecutor(thread_count()) as pool:
            return list(pool.map(function, work))


def blocks(count: int, size: int) -> list[slice]:
    """Slices of at most `size` that cover `range(count)`."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
