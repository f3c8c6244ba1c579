"""Decorators that compile a function with numba, as a serial kernel that releases the GIL.

A kernel calls only kernels of its own folder, and is compiled again when any file there changes.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_HANDING_OVER = threading.RLock()


_IS_SMALL_JOB = ContextVar("is_small_job", default=False)


@dataclass
class _Policy:
    on_compiling: Callable[[], None] | None = None


_POLICY = _Policy()


def kernel(function: Function) -> Function:
    """Compile, keeping IEEE arithmetic but for fused multiply-adds."""
    return cast(Function, _Waiting(function, fastmath={"contract"}))


def summing_kernel(function: Function) -> Function:
    """Compile and let numba reorder sums, which it must do to vectorise them."""
    return cast(Function, _Waiting(function, fastmath={"contract", "reassoc", "nsz"}))


def inlined(function: Function) -> Function:
    """Compile a small helper into each kernel that calls it."""
    return cast(Function, _Waiting(function, inline="always"))


def instruction(function: Callable[..., Any]) -> Any:
    """Make one of numba's intrinsics, which only a kernel can call."""
    return _Waiting(function, is_intrinsic=True)


def twin_of(original: Any) -> Callable[[Function], Function]:
    """Mark a NumPy function that does what a kernel does, for a `small_job`."""

    def adopt(twin: Function) -> Function:
        original.twin = twin
        return twin

    return adopt


@contextmanager
def small_job() -> Iterator[None]:
    """Spare the second that numba takes to load: a kernel runs as its twin, or else as Python."""
    before = _IS_SMALL_JOB.set(True)
    try:
        yield
    finally:
        _IS_SMALL_JOB.reset(before)


def is_small_job() -> bool:
    return _IS_SMALL_JOB.get()


def when_compiling(tell: Callable[[], None]) -> None:
    """`tell` is called once, when a kernel is first missing from the cache."""
    _POLICY.on_compiling = tell


class _Waiting:
    """A kernel that goes to numba, with those that it may call, when it is first called.

    So a refusal of bad input never waits for numba to load.
    """

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        self.twin = self._function = function
        self._options: dict[str, Any] = options | {"nogil": True, "error_model": "numpy"}
        self._compiled: Any = None

    def __call__(self, *arguments: Any) -> Any:
        if is_small_job():
            import numpy as np  # noqa: PLC0415 (the command line starts without it)

            with np.errstate(all="ignore"):
                return self.twin(*arguments)
        with _HANDING_OVER:
            self._hand_over()
        return self._compiled(*arguments)

    def _hand_over(self) -> Any:
        if self._compiled is not None:
            return self._compiled
        from numba import extending, njit  # noqa: PLC0415 (it takes 0.4 s to load)

        if "is_intrinsic" in self._options:
            self._compiled = extending.intrinsic(self._function)
            return self._compiled
        try:
            self._compiled = njit(cache=True, **self._options)(self._function)
            stamps = _stamps(Path(self._function.__code__.co_filename).parent)
            self._compiled._cache._cache_file._source_stamp = stamps
            _forgive_damage(self._compiled._cache)
        except RuntimeError:  # nowhere to write the cache
            self._compiled = njit(**self._options)(self._function)
        module = self._function.__globals__
        for name, value in list(module.items()):
            if isinstance(value, _Waiting):
                module[name] = value._hand_over()
        return self._compiled


@cache
def _stamps(folder: Path) -> list[tuple[float, int]]:
    return [(path.stat().st_mtime, path.stat().st_size) for path in sorted(folder.glob("*.py"))]


def _forgive_damage(cache: Any) -> None:
    """Make numba compile again where a file of its cache is empty or cut, and not give up."""
    load, save = cache.load_overload, cache.save_overload

    def load_or_forget(*arguments: Any) -> Any:
        try:
            found = load(*arguments)
        except Exception:
            found = None
            with suppress(OSError):
                cache.flush()
        if found is None and (tell := _POLICY.on_compiling):
            _POLICY.on_compiling = None
            tell()
        return found

    def save_if_possible(*arguments: Any) -> None:
        try:
            save(*arguments)
        except Exception:  # the index is written first, and may now point to an older kernel
            with suppress(OSError):
                Path(cache._cache_file._index_path).unlink()

    cache.load_overload, cache.save_overload = load_or_forget, save_if_possible
