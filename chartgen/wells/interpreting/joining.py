"""Sorting files that hold one curve each into their wells."""

from collections.abc import Sequence

import numpy as np

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.identity import Identity, Label
from chartgen.logs.log import Log
from chartgen.logs.read import read_log
from chartgen.logs.sondes import sondes_of
from chartgen.model.tool import Tool


def wells_among(paths: Sequence[str]) -> list[list[str]]:
    """The files of each well, by its name in their headers. The first gives the depths."""
    with quietly():
        # Any unit serves here for a file that states two. It is settled when the well is read.
        logs = {path: read_log(path, depth_unit="m", is_final=False) for path in paths}
    labels = {path: Label.of(log) for path, log in logs.items()}
    wells: list[list[str]] = []
    for path in sorted(logs, key=lambda path: sum(map(bool, labels[path])), reverse=True):
        label = labels[path]
        possible = [own for own in wells if not any(label.contradicts(labels[p]) for p in own)]
        homes = [own for own in possible if any(label.confirms(labels[p]) for p in own)]
        if not homes and not label.name:
            homes = possible
            if len(homes) == 1:
                _require_no_rival(path, homes[0], logs)
        if len(homes) > 1 and label.name:
            raise ChartgenError(
                f"--join: {path} has no UWI, and {homes[0][0]} and {homes[1][0]} are two wells of "
                f"its name, {logs[path].name}"
            )
        if len(homes) > 1:
            raise ChartgenError(f"--join: {path} names no well, and the other files name several")
        if homes:
            homes[0].append(path)
        else:
            wells.append([path])
    wells = [sorted(own, key=paths.index) for own in wells]
    wells.sort(key=lambda own: paths.index(own[0]))
    return [sorted(own, key=lambda path: _merit(logs[path]), reverse=True) for own in wells]


def _require_no_rival(path: str, well: list[str], logs: dict[str, Log]) -> None:
    """With no name to go by, other readings of the same sonde may well be another well's."""
    log = logs[path]
    for other in well:
        if (shared := _sondes(log) & _sondes(logs[other])) and not Identity.of(log).is_same_well(
            Identity.of(logs[other]), is_same_file=False
        ):
            raise ChartgenError(
                f"--join: {path} names no well, and it and {other} have different readings of "
                f"{min(map(str, shared))}. If they are of one well, name one and give the other "
                "by --with"
            )


def _sondes(log: Log) -> set[Tool]:
    return {verdict.sonde for verdict in sondes_of(log).values() if verdict.sonde}


def _merit(log: Log) -> tuple[bool, float, int]:
    return bool(_sondes(log)), round(float(np.ptp(log.depth)), 2), len(log.depth)
