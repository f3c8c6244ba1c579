"""Sharing numerical work among the cores, on a pool of threads.

Threads rather than numba's `parallel=True` keep chartgen safe to fork, and out of a fight with
BLAS.
"""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from contextvars import copy_context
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


class _SerialBlas:
    """BLAS has one setting for the whole process. The first to enter limits it, and the last to
    leave puts it back."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside = 0
        self._limit: Any = None

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._limit = _thread_pools().limit(limits=1, user_api="blas")
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                self._limit.restore_original_limits()


_SERIAL_BLAS = _SerialBlas()


def serial_blas() -> AbstractContextManager[Any]:
    """Hold BLAS to one thread, which is fastest for small matrices and gives repeatable sums."""
    return _SERIAL_BLAS


def thread_map(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """`function` of each item, in order, on all cores."""
    work = list(items)
    if len(work) <= 1:
        return [function(item) for item in work]
    with serial_blas():
        if thread_count() == 1:
            return [function(item) for item in work]
        with ThreadPoolExecutor(thread_count()) as pool:
            context = copy_context()
            return list(pool.map(lambda item: context.copy().run(function, item), work))


def blocks(count: int, size: int) -> list[slice]:
    """Slices of at most `size` that cover `range(count)`."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
