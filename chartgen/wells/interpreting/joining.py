"""Sorting files that hold one curve each into their wells."""

from collections.abc import Sequence

import numpy as np

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.log import Log
from chartgen.logs.read import read_log
from chartgen.logs.sondes import sondes_of
from chartgen.logs.vocabulary import letters


def wells_among(paths: Sequence[str]) -> list[list[str]]:
    """The files of each well, by its name in their headers. The first gives the depths."""
    with quietly():
        logs = {path: read_log(path) for path in paths}
    names = {letters(log.name) for log in logs.values()} - {""}
    wells: dict[str, list[str]] = {}
    for path, log in logs.items():
        if not letters(log.name) and len(names) > 1:
            raise ChartgenError(f"--join: {path} names no well, and the other files name several")
        wells.setdefault(letters(log.name) or min(names, default=""), []).append(path)
    return [
        sorted(own, key=lambda path: _merit(logs[path]), reverse=True) for own in wells.values()
    ]


def _merit(log: Log) -> tuple[bool, float, int]:
    has_sondes = any(verdict.sonde for verdict in sondes_of(log).values())
    return has_sondes, round(float(np.ptp(log.depth)), 2), len(log.depth)
