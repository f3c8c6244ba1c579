"""The HDF5 file. docs/tables.md describes its layout."""

import io
import os
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np

from chartgen.errors import ChartgenError
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.tools import as_tool
from chartgen.support.arrays import Array
from chartgen.support.files import PathLike
from chartgen.support.spool import Spool
from chartgen.tables.grid import Axes, Axis, axis_through
from chartgen.tables.thin import ThinTable
from chartgen.version import __version__

FORMAT = "chartgen tables"
FORMAT_VERSION = 2
"""Only a file for anisotropic rock or other tools than sondes has it. The rest have version 1."""
MASTERS = {"normal": "the ideal normal", "gradient": "the ideal lateral"}
_OWN = "_bed"
_EARTH_AXES = ("rt_rm", "ri_rm", "di_d0")
_THIN_AXES = ("rs_rm", *_EARTH_AXES, "thickness")
_LONG_NAMES = {
    "rt_rm": "Rt/Rm",
    "ri_rm": "Ri/Rm",
    "di_d0": "di/d0",
    "spacing_d0": "spacing/d0",
    "hole": "hole diameter",
    "rs_rm": "Rs/Rm of the shoulders",
    "thickness": "bed thickness",
    "depth": "depth below the middle of the bed",
}
_CHECKED_ATTRIBUTES = ("config", "mandrel", "sondes", "masters", "error_p99", "error_max")


@dataclass(frozen=True)
class Table:
    axes: Axes
    ratios: Array
    """Ra/Rm on the axes."""


@dataclass(frozen=True)
class Contents:
    masters: dict[str, Table]
    sondes: dict[Tool, Table]
    attributes: dict[str, Any]
    finite_beds: dict[str, Array]
    """The datasets under /thickness and /shapes, by path."""
    thin: dict[Tool, ThinTable]

    @property
    def anisotropy(self) -> float:
        return float(self.attributes.get("anisotropy", 1.0))


def create(image: io.BytesIO | Spool) -> h5py.File:
    """Open a new file in the dialect that xarray, netCDF, MATLAB and Octave all read.

    No write to `image` can fail. The HDF5 library crashes when a disk will not take one.
    """
    return h5py.File(image, "w", libver=("earliest", "v108"), track_order=True)


def is_a_tables_file(path: PathLike) -> bool:
    """Whole or damaged. A damaged one is of use to nobody, and is to be built again."""
    if not h5py.is_hdf5(path):
        return os.path.isfile(path) and not os.path.getsize(path)
    damaged = (OSError, KeyError, RuntimeError)
    with suppress(*damaged), open(path, "rb") as stream, h5py.File(stream, "r") as file:
        return str(file.attrs.get("format")) == FORMAT
    return os.access(path, os.R_OK)


def write_table(
    group: h5py.Group, name: str, axes: Sequence[Axis], ratios: Array, long_name: str
) -> h5py.Dataset:
    return write_array(group, name, {axis.name: axis.values for axis in axes}, ratios, long_name)


def write_array(
    group: h5py.Group, name: str, axes: Mapping[str, Array], ratios: Array, long_name: str
) -> h5py.Dataset:
    """Store an array with a dimension scale on every axis. A group's tables share their axes."""
    dataset = group.create_dataset(
        name,
        data=ratios,
        chunks=(1, *ratios.shape[1:]),
        compression="gzip",
        compression_opts=1,
        shuffle=True,
        fletcher32=True,
    )
    dataset.attrs.update(long_name=long_name, units="1")
    for dimension, (axis, values) in zip(dataset.dims, axes.items(), strict=True):
        dimension.attach_scale(_scale(group, axis, values))
    if renamed := [axis for axis in axes if f"{axis}{_OWN}" in group]:
        dataset.attrs["coordinates"] = " ".join(renamed)
    return dataset


def _scale(group: h5py.Group, axis: str, values: Array) -> h5py.Dataset:
    """A tree of datasets may not have two dimensions of one name that differ.

    So where the root has other values, the dimension gets a name of its own, and the axis is a
    coordinate along it.
    """
    root = group.file
    clashes = isinstance(root.get(axis), h5py.Dataset) and not np.array_equal(root[axis], values)
    name = axis + _OWN * clashes
    if name not in group:
        for path in dict.fromkeys([name, axis]):
            dataset = group.create_dataset(path, data=values, fletcher32=True)
            dataset.attrs["long_name"] = _LONG_NAMES[axis]
            dataset.attrs["units"] = "1" if "/" in _LONG_NAMES[axis] else "m"
        group[name].make_scale(name)
        if clashes:
            group[axis].dims[0].attach_scale(group[name])
    return group[name]


def sonde_group(file: h5py.File, parent: str, sonde: Tool, **attributes: float) -> h5py.Group:
    group = file.require_group(parent).create_group(sonde.formula, track_order=True)
    group.attrs.update(formula=sonde.formula, kind=sonde.kind, spacing=sonde.spacing, **attributes)
    return group


def write_sonde(file: h5py.File, sonde: Tool, axes: Axes, ratios: Array) -> h5py.Dataset:
    group = sonde_group(file, "sondes", sonde)
    return write_table(group, "ra_rm", axes, ratios, f"Ra/Rm of {sonde}")


def write_thin(file: h5py.File, table: ThinTable, **errors: float) -> None:
    group = sonde_group(file, "thin", table.tool, hole=table.setting.hole)
    meaning = "mid-bed reading" if table.opposite is None else "peak reading"
    write_table(group, "ra_rm", table.axes, table.ratios, f"Ra/Rm, {meaning}").attrs.update(errors)
    if table.opposite is not None:
        write_table(group, "opposite", table.axes, table.opposite, "Ra/Rm, the other extreme")


def finish(file: h5py.File, sondes: Sequence[Tool], anisotropy: float, **attributes: Any) -> None:
    """Write the root attributes. HDF5 does not check their bytes, so they get a checksum."""
    if anisotropy != 1:
        attributes["anisotropy"] = anisotropy
    is_plain = anisotropy == 1 and all(isinstance(sonde, Sonde) for sonde in sondes)
    file.attrs.update(
        format=FORMAT,
        format_version=1 if is_plain else FORMAT_VERSION,
        chartgen_version=__version__,
        sondes=" ".join(sonde.formula for sonde in sondes),
        masters=" ".join(kind for kind in MASTERS if kind in file),
        **attributes,
    )
    file.attrs["checksum"] = _checksum(file.attrs)


def is_hdf5(path: PathLike) -> bool:
    return os.fspath(path).lower().endswith((".h5", ".hdf5")) or bool(h5py.is_hdf5(path))


def read_tables(path: PathLike) -> Contents:
    """Read and verify a whole file."""
    with _opened(path) as file:
        return contents_of(file)


def contents_of(file: h5py.File) -> Contents:
    attributes = {key: file.attrs[key] for key in file.attrs}
    if attributes["checksum"] != _checksum(attributes):
        raise ValueError("its attributes fail their checksum")
    mandrel = float(attributes["mandrel"])
    return Contents(
        {k: _read_table(file, k, "spacing_d0") for k in attributes["masters"].split()},
        {
            as_tool(formula): _read_table(file["sondes"][formula], "ra_rm", "hole", mandrel)
            for formula in attributes["sondes"].split()
        },
        attributes,
        {
            dataset.name: dataset[()]
            for parent in ("thickness", "shapes")
            if parent in file
            for group in file[parent].values()
            for dataset in group.values()
        },
        {
            as_tool(formula): _read_thin(file["thin"][formula], attributes)
            for formula in attributes["sondes"].split()
            if "thin" in file
        },
    )


@contextmanager
def _opened(path: PathLike) -> Iterator[h5py.File]:
    try:
        open(path, "rb").close()
    except OSError as error:
        raise ChartgenError(f"cannot read {path}: {error.strerror}") from None
    if not h5py.is_hdf5(path):
        raise ChartgenError(f"{path} is not a chartgen tables file: it is not HDF5")
    try:
        with open(path, "rb") as stream, h5py.File(stream, "r") as file:  # so it takes no lock
            if str(file.attrs.get("format")) != FORMAT:
                raise ChartgenError(f"{path} is an HDF5 file, but not a chartgen tables file")
            if (version := int(file.attrs["format_version"])) > FORMAT_VERSION:
                raise ChartgenError(
                    f"{path} has format version {version}, newer than the {FORMAT_VERSION} that "
                    f"chartgen {__version__} reads; upgrade chartgen"
                )
            yield file
    except ChartgenError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, MemoryError) as error:
        raise ChartgenError(f"{path} is truncated or corrupted; build it again ({error})") from None


def _read_table(group: h5py.Group, name: str, last_axis: str, mandrel: float = 0.0) -> Table:
    a, b, c, d = (axis_through(n, group[n][()], mandrel) for n in (*_EARTH_AXES, last_axis))
    return Table((a, b, c, d), _read_ratios(group, name, (a, b, c, d)))


def _read_thin(group: h5py.Group, root: Mapping[str, Any]) -> ThinTable:
    tool = as_tool(group.attrs["formula"])
    hole, mandrel, anisotropy = group.attrs["hole"], root["mandrel"], root.get("anisotropy", 1)
    setting = Setting(float(hole), float(mandrel), float(anisotropy))
    axes = tuple(axis_through(name, group[name][()]) for name in _THIN_AXES)
    opposite = _read_ratios(group, "opposite", axes) if tool.kind == "lateral" else None
    return ThinTable(tool, setting, axes, _read_ratios(group, "ra_rm", axes), opposite)


def _read_ratios(group: h5py.Group, name: str, axes: Sequence[Axis]) -> Array:
    if not all(axis.low > 0 and (np.diff(axis.values) > 0).all() for axis in axes):
        raise ValueError(f"the axes of {group[name].name} do not increase")
    if group[name].shape != tuple(axis.points for axis in axes):
        raise ValueError(f"{group[name].name} does not match its axes")
    ratios = group[name][()]
    may_be_negative = group.attrs.get("kind") == "induction"
    if not (np.isfinite(ratios).all() and (may_be_negative or ratios.min() > 0)):
        raise ValueError(f"{group[name].name} holds impossible values")
    return ratios


def _checksum(attributes: Any) -> int:
    keys = _CHECKED_ATTRIBUTES + ("anisotropy",) * ("anisotropy" in attributes)
    return zlib.crc32("\n".join(str(attributes[key]) for key in keys).encode())
