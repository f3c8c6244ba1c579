"""Decorators that compile a function with numba, as a serial kernel that releases the GIL.

A kernel calls only kernels of its own file, because numba's cache watches that file alone.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_HANDING_OVER = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile, keeping IEEE arithmetic but for fused multiply-adds."""
    return cast(Function, _Waiting(function, fastmath={"contract"}))


def summing_kernel(function: Function) -> Function:
    """Compile and let numba reorder sums, which it must do to vectorise them."""
    return cast(Function, _Waiting(function, fastmath={"contract", "reassoc", "nsz"}))


def inlined(function: Function) -> Function:
    """Compile a small helper into each kernel that calls it."""
    return cast(Function, _Waiting(function, inline="always"))


class _Waiting:
    """A kernel that goes to numba, with the others of its file, when one of them is first called.

    So a refusal of bad input never waits for numba to load.
    """

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        self._function = function
        self._options: dict[str, Any] = options | {"nogil": True, "error_model": "numpy"}
        self._compiled: Any = None

    def __call__(self, *arguments: Any) -> Any:
        with _HANDING_OVER:
            if self._compiled is None:
                module = self._function.__globals__
                for name, value in list(module.items()):
                    if isinstance(value, _Waiting):
                        module[name] = value._hand_over()
        return self._compiled(*arguments)

    def _hand_over(self) -> Any:
        from numba import njit  # noqa: PLC0415 (it takes 0.4 s to load)

        try:
            self._compiled = njit(cache=True, **self._options)(self._function)
            _forgive_damage(self._compiled._cache)
        except RuntimeError:  # nowhere to write the cache
            self._compiled = njit(**self._options)(self._function)
        return self._compiled


def _forgive_damage(cache: Any) -> None:
    """Make numba compile again where a file of its cache is empty or cut, and not give up."""
    load, save = cache.load_overload, cache.save_overload

    def load_or_forget(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:
            with suppress(OSError):
                cache.flush()
            return None

    def save_if_possible(*arguments: Any) -> None:
        with suppress(Exception):
            save(*arguments)

    cache.load_overload, cache.save_overload = load_or_forget, save_if_possible
