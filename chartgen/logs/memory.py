"""Logs that are in memory: taking them in, and handing results out.

pandas and lasio are never imported for input. Their objects are known by what they can do.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Protocol, runtime_checkable

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import las_layout
from chartgen.logs.formats import cells, delimited, depth_column
from chartgen.logs.log import Curve, Item, Log, unique_names
from chartgen.support.arrays import Array
from chartgen.support.files import PathLike
from chartgen.support.lazy import optional


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


class _LasFile(Protocol):
    @property
    def curves(self) -> Any: ...


@runtime_checkable
class Result(Protocol):
    def _as_log(self) -> Log: ...


LogLike = PathLike | Mapping[str, Any] | _Frame | _LasFile | Result
"""A log's file, a DataFrame, a LASFile, a mapping of names to arrays, or an earlier result."""


class AlongALog:
    """What every result along a log can do."""

    def _as_log(self) -> Log:
        raise NotImplementedError

    def to_frame(self) -> Any:
        """A pandas DataFrame of the curves. Its index is the depth, named with the log's unit."""
        log = self._as_log()
        pandas = optional("pandas")
        depth, *curves = las_layout.conforming(log).curves
        index = pandas.Index(depth.values, name=f"depth ({log.lengths.of_depth})")
        frame = pandas.DataFrame({curve.name: curve.values for curve in curves}, index)
        frame.attrs["units"] = {curve.name: curve.unit for curve in curves}
        frame.attrs["descriptions"] = {curve.name: curve.words for curve in curves}
        frame.attrs["parameters"] = [tuple(item[:4]) for item in (*log.well, *log.parameters)]
        return frame

    def to_lasio(self) -> Any:
        """A lasio LASFile, with the header and the curves that a LAS file would have."""
        lasio = optional("lasio")
        log = las_layout.conforming(self._as_log())
        header = "\n".join(las_layout.header(log, las_layout.null_of(log)))
        file = lasio.read(header, ignore_data=True, mnemonic_case="preserve")
        for item, curve in zip(file.curves, log.curves, strict=True):
            item.data = curve.values.copy()
        return file


def is_in_memory(log: object) -> bool:
    return (
        isinstance(log, Log | Mapping | Result) or hasattr(log, "columns") or hasattr(log, "curves")
    )


def as_log(data: Any) -> Log:
    """The arrays are copied, so that the user's stay as they are."""
    if isinstance(data, Log):
        return data
    if isinstance(data, Result):
        return data._as_log()
    if hasattr(data, "curves") and hasattr(data, "params"):
        return _of_lasio(data)
    if hasattr(data, "columns") and hasattr(data, "index"):
        return _of_frame(data)
    if isinstance(data, Mapping):
        return _of_columns(list(data.items()), "the mapping", {})
    raise ChartgenError(
        "a log must be a file's name, a DataFrame, a LASFile, a mapping of names to arrays or an "
        f"earlier result, not {type(data).__name__}"
    )


def _of_frame(frame: Any) -> Log:
    columns = list(frame.items())
    has_depth = any(depth_column.is_depth(_name_and_unit(name)[0]) for name, _ in columns)
    if not has_depth:
        is_counter = frame.index.name is None and type(frame.index).__name__ == "RangeIndex"
        columns.insert(0, (frame.index.name or ("row" if is_counter else "depth"), frame.index))
    return _of_columns(columns, "the DataFrame", frame.attrs)


def _name_and_unit(heading: object) -> tuple[str, str]:
    return delimited.name_and_unit(str(heading).strip(), "")


def _of_columns(columns: list[tuple[Any, Any]], source: str, about: Mapping[str, Any]) -> Log:
    named = [_name_and_unit(heading) for heading, _ in columns]
    curves = []
    for name, (heading, column), (_, unit) in zip(
        unique_names([name for name, _ in named]), columns, named, strict=True
    ):
        unit = unit or about.get("units", {}).get(heading, "")
        words = about.get("descriptions", {}).get(heading, "")
        curves.append(Curve(name, unit, _values(column, name, source), words))
    lengths = {len(curve.values) for curve in curves}
    if len(lengths) != 1 or not min(lengths):
        sizes = (
            ", ".join(f"{curve.name} has {len(curve.values)}" for curve in curves) or "it has none"
        )
        raise ChartgenError(f"{source} must have columns of one length, with values: {sizes}")
    curves = depth_column.depth_first(curves, source)
    if curves[0].is_text:
        raise ChartgenError(f"{source}: the depth, {curves[0].name}, must be numbers")
    return Log(source, curves, parameters=[Item(*item) for item in about.get("parameters", ())])


def _values(column: Any, name: str, source: str) -> Array:
    if isinstance(column, np.ma.MaskedArray):
        column = np.ma.filled(column.astype(float), np.nan)
    values = np.asarray(column)
    if values.ndim != 1:
        raise ChartgenError(f"{source}: {name} must hold one value for each depth")
    if values.dtype.kind in "fiub":
        return np.where(np.isfinite(values), values.astype(float), np.nan)
    texts = [str(value).replace("<NA>", "") for value in values]
    mark = cells.decimal_mark(texts, False, source)
    return cells.column(texts, range(1, len(texts) + 1), name, mark, source, strict=False)


def _of_lasio(file: Any) -> Log:
    def items(section: Any) -> list[Item]:
        return [
            Item(one.original_mnemonic, one.unit, str(one.value).replace("nan", ""), one.descr)
            for one in section
        ]

    source = "the LASFile"
    log = _of_columns([(one.original_mnemonic, one.data) for one in file.curves], source, {})
    lines = [item.with_unit_in_place() for item in items(file.curves)]
    defined = dict(zip(unique_names([i.name for i in lines]), lines, strict=True))
    curves = [
        replace(curve, unit=item.unit or curve.unit, description=item.description, code=item.value)
        if (item := defined.get(curve.name))
        else curve
        for curve in log.curves
    ]
    return Log(source, curves, items(file.well), items(file.params), file.other.splitlines())
