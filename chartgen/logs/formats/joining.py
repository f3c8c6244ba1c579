"""Joining the data sets, frames or files of one well.

Those that continue each other are one log. One that only describes the hole lends it its curves.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from chartgen.logs import header, recognise
from chartgen.logs.identity import Label, sonde_curves
from chartgen.logs.log import Curve, Item, Log, merged, unique_names
from chartgen.logs.sondes import sondes_of
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH

_LENT = ("hole", "hole_excess", "bit", "mud", "conductivity", "temperature", "sp", "gamma")
_MOST_OVERLAP = 0.25
"""Of the shorter part. A part that repeats more of another is a second pass."""
_MOST_OVERLAP_OF_FILES = 0.5
"""The same for files, as for the curves of one file."""
_OF_THE_FILE = ("STRT", "STOP", "STEP", "NULL", "WELL", "DATE")


def joined(logs: Mapping[str, Log], wanted: str | None) -> dict[str, Log]:
    """The same parts, as far as they do not belong together. The one that is `wanted` stays."""
    electric = {name: log for name, log in logs.items() if _has_sondes(log)}
    others = {name: log for name, log in logs.items() if name not in electric}
    in_order = sorted(electric, key=lambda name: electric[name].depth.min())
    pieces = [_downward(electric[name]) for name in in_order]
    is_one_well = not any(_are_two_wells(*pair) for pair in combinations(pieces, 2))
    is_one_log = is_one_well and all(_continues(*pair) for pair in pairwise(pieces))
    if not wanted and len(pieces) > 1 and is_one_log:
        electric = {" and ".join(in_order): _end_to_end(pieces)}
    for name, log in electric.items():
        for lender, other in others.items():
            if _are_two_wells(log, other):
                continue
            if overlap(log, other) > 0 and any(recognise.find(k, other.curves[1:]) for k in _LENT):
                log = merged(log, other)
                log.remarks.append(f"Read too: the curves of {lender}, at the depths of {name}")
        electric[name] = log
    return electric | others


def spliced(log: Log, companions: Sequence[Log]) -> tuple[Log, list[Log]]:
    """The log with the companions that are further runs in its well, and the rest of them."""
    runs, rest = [log], []
    for other in companions:
        is_a_run = _has_sondes(other) and Label.of(log).confirms(Label.of(other))
        if is_a_run and all(_is_another_run(run, other) for run in runs):
            runs.append(other)
        else:
            rest.append(other)
    if len(runs) == 1:
        return log, rest
    spanning = []
    for other in rest:
        homes = [index for index, run in enumerate(runs) if _share_most_depths(run, other)]
        if len(homes) == 1 and not _are_two_wells(log, other):
            runs[homes[0]] = merged(runs[homes[0]], other)
        else:
            spanning.append(other)
    runs.sort(key=lambda run: run.depth.min())
    whole = _end_to_end([_downward(_with_own_lines(run, runs)) for run in runs])
    remarks = [remark for run in runs for remark in run.remarks]
    remarks.append(f"Spliced, from the top down: {', '.join(run.source for run in runs)}")
    return replace(whole, source=log.source, remarks=remarks), spanning


def _is_another_run(run: Log, other: Log) -> bool:
    """Other sondes over some of the same depths add to a run, and do not continue it."""
    has_same_sonde = bool(sonde_curves(run).keys() & sonde_curves(other).keys())
    if _share_most_depths(run, other):
        return False
    return has_same_sonde or overlap(run, other) <= SAME_DEPTH


def _share_most_depths(one: Log, other: Log) -> bool:
    shorter = min(np.ptp(one.depth), np.ptp(other.depth))
    return bool(overlap(one, other) > _MOST_OVERLAP_OF_FILES * shorter - SAME_DEPTH)


def _with_own_lines(run: Log, runs: list[Log]) -> Log:
    """A line of ~Well that differs between the runs, such as a mud's, is a parameter of its run."""

    def is_own(item: Item) -> bool:
        stated = [other.item(item.name.upper()) for other in runs]
        values = {line.value for line in stated if line}
        return len(values) > 1 and item.name.upper() not in _OF_THE_FILE

    shared = [item for item in run.well if not is_own(item)]
    own = [item for item in run.well if is_own(item)]
    parameters = [item._replace(line=0) for item in (*run.parameters, *own)]
    return replace(run, well=shared, parameters=parameters)


def _has_sondes(log: Log) -> bool:
    return any(verdict.sonde for verdict in sondes_of(log).values())


def _are_two_wells(one: Log, other: Log) -> bool:
    return Label.of(one).contradicts(Label.of(other))


def overlap(one: Log, other: Log) -> float:
    return float(min(one.depth.max(), other.depth.max()) - max(one.depth.min(), other.depth.min()))


def _continues(upper: Log, lower: Log) -> bool:
    shorter = min(np.ptp(upper.depth), np.ptp(lower.depth))
    return overlap(upper, lower) <= _MOST_OVERLAP * shorter and lower.depth[-1] > upper.depth[-1]


def _downward(log: Log) -> Log:
    return log.rows(np.argsort(log.depth, kind="stable"))


def _end_to_end(pieces: list[Log]) -> Log:
    """Where two overlap, the upper holds. Each keeps its own parameters, as a run."""
    first = pieces[0]
    ends = [-np.inf, *(piece.depth[-1] + SAME_DEPTH for piece in pieces)]
    pieces = [piece.rows(piece.depth > end) for piece, end in zip(pieces, ends, strict=False)]
    depths = [piece.curves[0].values * (piece.depth_unit / first.depth_unit) for piece in pieces]
    bounds = np.cumsum([0, *map(len, depths)])

    # Curves are one if they agree in name, unit and tool.
    curves: dict[tuple[object, ...], Curve] = {}
    for piece, (start, stop) in zip(pieces, pairwise(bounds), strict=True):
        verdicts = sondes_of(piece)
        for curve in piece.curves[1:]:
            key = curve.name.upper(), curve.unit.upper(), verdicts[curve.name].sonde, curve.is_text
            gaps: Array = np.full(bounds[-1], "" if curve.is_text else np.nan, curve.values.dtype)
            curves.setdefault(key, replace(curve, values=gaps)).values[start:stop] = curve.values
    names = unique_names([curve.name for curve in curves.values()], (first.curves[0].name,))
    renamed = [replace(c, name=name) for name, c in zip(names, curves.values(), strict=True)]
    depth = replace(first.curves[0], values=np.concatenate(depths))
    return replace(first, curves=[depth, *renamed], parameters=_by_run(pieces, depths))


def _by_run(pieces: list[Log], depths: list[Array]) -> list[Item]:
    first = pieces[0]
    shared = [item for item in first.parameters if all(item in p.parameters for p in pieces)]
    found = list(shared)
    for number, (piece, depth) in enumerate(zip(pieces, depths, strict=True), 1):
        own = [item for item in piece.parameters if item not in shared]
        if any(len(piece.parameters) > len(shared) for piece in pieces):
            found += header.of_run(own, number, depth[0], depth[-1], first.stated_depth_unit)
    return found
