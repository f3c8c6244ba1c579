"""Sharing numerical work among the cores, on a pool of threads.

Threads rather than numba's `parallel=True` keep chartgen safe to fork, and out of a fight with
BLAS.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

import scipy
from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")
Result = TypeVar("Result")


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
    _ = scipy.linalg  # loads SciPy's own BLAS, so that the controller sees it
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
