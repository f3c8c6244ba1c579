"""Array types, and the checks that turn a caller's numbers into arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chartgen.errors import ChartgenError

Array = NDArray[Any]

ROUNDING = 1e-9
"""Lengths this close, relatively, are one length that was converted in two ways."""
ANISOTROPY_LIMITS = (0.1, 10.0)


def numbers(name: str, value: ArrayLike) -> Array:
    """`value` as floats, with NaN for masked entries."""
    try:
        if value is None:
            raise TypeError
        if isinstance(value, np.ma.MaskedArray):
            return np.ma.filled(value.astype(float), np.nan)
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise ChartgenError(f"{name} must be a number or an array, not {value!r}") from None


def positive(name: str, value: ArrayLike) -> Array:
    """`value` as floats above zero. NaN stands for a gap and passes."""
    array = numbers(name, value)
    if array.size and array.min() > 0 and array.max() < np.inf:
        return array
    if (bad := (array <= 0) | (array == np.inf)).any():
        raise ChartgenError(f"{name} must be positive and finite, not {array[bad][0]:g}")
    return array


def broadcast(**arrays: Array) -> list[Array]:
    """The arrays in their common shape."""
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
        raise ChartgenError(f"the shapes do not broadcast together: {shapes}") from None


def require_nested(inner_name: str, inner: ArrayLike, outer_name: str, outer: ArrayLike) -> None:
    """Refuse an outer diameter that is smaller than the one inside it."""
    small, large = np.broadcast_arrays(inner, outer)
    if (bad := large < small * (1 - ROUNDING)).any():
        raise ChartgenError(
            f"{outer_name} ({large[bad][0]:g} m) is smaller than {inner_name} "
            f"({small[bad][0]:g} m); both are diameters"
        )


def check_error(error: float) -> float:
    if not (np.ndim(error) == 0 and 0 < numbers("error", error) < 1):
        raise ChartgenError(f"error must be a fraction between 0 and 1, like 0.05, not {error}")
    return float(error)


def check_anisotropy(anisotropy: ArrayLike) -> Array:
    """λ as floats within its limits. NaN stands for a gap and passes."""
    values = positive("anisotropy", anisotropy)
    low, high = ANISOTROPY_LIMITS
    if (bad := (values < low) | (values > high)).any():
        raise ChartgenError(
            f"anisotropy is √(Rv/Rh) and must be from {low:g} to {high:g}, not {values[bad][0]:g}"
        )
    return values


def span(values: Array) -> str:
    """`200 to 216`, or one number where all the known values agree."""
    low = f"{np.nanmin(values):.4g}"
    high = f"{np.nanmax(values):.4g}"
    return low if low == high else f"{low} to {high}"


def rms(errors: Array) -> Array:
    """The root mean square over the last axis, without the gaps. NaN where there are only gaps."""
    count = np.isfinite(errors).sum(axis=-1)
    return np.sqrt(np.nansum(errors**2, axis=-1) / np.where(count, count, np.nan))


def kept_apart(positions: Array, gap: float) -> Array:
    """Positions that ascend along the last axis, each moved on to be `gap` past the one before."""
    least = gap * np.arange(positions.shape[-1])
    return np.maximum.accumulate(positions - least, axis=-1) + least


def running_median(values: Array, size: int) -> Array:
    """Over an odd `size`, mirrored at the ends. SciPy's reads stray memory on a shorter array."""
    padded = np.pad(values, size // 2, mode="reflect")
    return np.median(np.lib.stride_tricks.sliding_window_view(padded, size), axis=1)


def window(length: float, step: float) -> int:
    """The odd number of rows, `step` apart, that spans about `length`."""
    return 2 * round(length / (2 * max(step, ROUNDING**0.5))) + 1


def filled(values: Array) -> Array:
    """With each gap bridged by a straight line, and the ends held level."""
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known]) if len(known) else values


def bed_means(values: Array, bed: Array, count: int) -> Array:
    """Of the known values in each of `count` beds, or NaN where a bed has none."""
    known = np.isfinite(values)
    size = np.bincount(bed[known], minlength=count)
    return np.bincount(bed[known], values[known], count) / np.where(size, size, np.nan)
