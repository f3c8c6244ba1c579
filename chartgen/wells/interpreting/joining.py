"""Sorting files that hold some curves or one run each into their wells."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, quietly, warn
from chartgen.logs.formats.joining import overlap
from chartgen.logs.identity import Identity, Label, conflict_of_readings, sonde_curves
from chartgen.logs.log import Log
from chartgen.logs.read import read_log
from chartgen.model.tool import Tool


class _File(NamedTuple):
    path: str
    log: Log
    label: Label
    sondes: set[Tool]

    @property
    def is_named(self) -> bool:
        return bool(self.label.name or self.label.identifier)


def wells_among(paths: Sequence[str]) -> list[list[str]]:
    """The files of each well. The first gives the depths. A file in doubt stands alone."""
    readable = [file for path in paths if (file := _read(path))]
    wells: list[list[_File]] = []
    for file in sorted(readable, key=_how_well_known, reverse=True):
        if home := _home_of(file, wells):
            home.append(file)
        else:
            wells.append([file])
    in_order = (sorted(own, key=lambda file: paths.index(file.path)) for own in wells)
    groups = [[file.path for file in sorted(own, key=_merit, reverse=True)] for own in in_order]
    groups += [[path] for path in paths if not any(file.path == path for file in readable)]
    return sorted(groups, key=lambda own: min(map(paths.index, own)))


def _read(path: str) -> _File | None:
    """A file's faults are told when its turn comes."""
    try:
        with quietly():
            # Any unit serves here for a file that states two. It is settled when the well is read.
            log = read_log(path, depth_unit="m", is_final=False)
    except ChartgenError:
        return None
    return _File(path, log, Label.of(log), set(sonde_curves(log)))


def _home_of(file: _File, wells: list[list[_File]]) -> list[_File] | None:
    """The one well that it can be of. If it only seems to be of some, a warning says why not."""
    seeming = [well for well in wells if _seems_of(file, well)]
    objections = [_objection(file, well) for well in seeming]
    homes = [well for well, objection in zip(seeming, objections, strict=True) if not objection]
    if not file.is_named and len(seeming) > 1:
        why = "it names no well, and the other files are of several"
    elif len(homes) == 1:
        return homes[0]
    elif homes:
        why = f"it may be of the well of {homes[0][0].path} or of that of {homes[1][0].path}"
    elif objections:
        why = objections[0]
    else:
        return None
    warn(f"--join: {file.path} is kept apart: {why}. To add it to a well, give it by --with")
    return None


def _seems_of(file: _File, well: list[_File]) -> bool:
    name, identifier = file.label.name, file.label.identifier
    return not file.is_named or any(
        (name and name == other.label.name) or (identifier and identifier == other.label.identifier)
        for other in well
    )


def _objection(file: _File, well: list[_File]) -> str:
    for other in well:
        if why := file.label.difference(other.label) or _conflict(file, other):
            return f"it and {other.path} seem to be two wells, as {why}"
    may_be_a_run = file.is_named and file.sondes
    if not may_be_a_run and all(overlap(file.log, other.log) < 0 for other in well):
        return f"it has no depths in common with {well[0].path}"
    return ""


def _conflict(file: _File, other: _File) -> str:
    """With no name to go by, any other readings of the same sonde may well be another well's."""
    if file.label.identifier and other.label.identifier:
        return ""
    if file.is_named:
        return conflict_of_readings(file.log, other.log)
    shared = file.sondes & other.sondes
    if not shared or Identity.of(file.log).is_same_well(Identity.of(other.log), is_same_file=False):
        return ""
    return f"it names no well, and they have different readings of {min(map(str, shared))}"


def _how_well_known(file: _File) -> tuple[bool, bool, bool, int]:
    label = file.label
    return file.is_named, bool(label.identifier), bool(file.sondes), sum(map(bool, label))


def _merit(file: _File) -> tuple[bool, float, int]:
    return bool(file.sondes), round(float(np.ptp(file.log.depth)), 2), len(file.log.depth)
