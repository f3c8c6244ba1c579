"""What each of the user's actions changes in the scan file."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, blaming
from chartgen.physics.tools import as_tool
from chartgen.scans.paper import Paper
from chartgen.scans.places import Key
from chartgen.scans.scan_file import Curve
from chartgen.scans.slips import value_at
from chartgen.support import units
from chartgen.workbench.scan.state import State, is_on_track
from chartgen.workbench.scan.text import Change

Asked = Mapping[str, Any]
Edit = Callable[[State, Asked], list[Change]]

LABELS = {
    "well": "Well",
    "hole": "Hole",
    "rm": "Rm",
    "name": "Name",
    "unit": "Unit",
    "tool": "Sonde",
    "line": "Line",
    "colour": "Ink",
    "track": "Track",
    "left": "Left",
    "right": "Right",
    "log": "Grid",
    "top": "From",
    "bottom": "To",
    "depth": "Depth",
}
"""Of the fields, by their keys in the scan file."""
LOGARITHMIC = "log"
_OF_A_SCALE = ("track", "left", "right", "log")
_NEEDED = ("name", "track", "left", "right", "depth")
_ON_A_TRACE = 0.04
"""Of a track's width."""
_SAME_DEPTH = 4
"""Pixels. A new point replaces one that is as near as this."""


def _stored(state: State, name: str, typed: str) -> Any:
    """A field's text as the file holds it. An empty field is no key."""
    text = typed.strip()
    with blaming(LABELS[name]):
        if not text and name in _NEEDED:
            raise ChartgenError("it must be filled in")
        if not text:
            return None
        if name in ("top", "bottom", "depth"):
            return _depth(state, text)
        if name in ("track", "left", "right"):
            number = units.number(text)
            return int(number) if number.is_integer() else number
        if name == "tool":
            as_tool(text)
    return text == LOGARITHMIC if name == "log" else text


def _depth(state: State, text: str) -> str:
    if units.is_number(text) and not state.scan.tracks:
        raise ChartgenError(f"the first depths need their unit, like {text}ft or {text}m")
    units.signed_length(text)
    return text + state.scan.depth_unit * units.is_number(text)


def _table(state: State, typed: Mapping[str, str]) -> dict[str, Any]:
    stored = {name: _stored(state, name, text) for name, text in typed.items()}
    return {name: value for name, value in stored.items() if value is not None}


def _added(state: State, key: Key, value: Any) -> Change:
    return Change((*key, len(value_at(state.stated, key) or ())), value)


def _pixel(place: Any) -> list[int]:
    return [round(place[0]), round(place[1])]


def _edge(state: State, depth: str, corners: Any) -> dict[str, Any]:
    left, right = sorted(map(_pixel, corners))
    return {"depth": _stored(state, "depth", depth), "left": left, "right": right}


def _type(state: State, asked: Asked) -> list[Change]:
    """Fields of a table that is there. Its points stay where they are on the paper."""
    key = tuple(asked["key"])
    values = {name: _stored(state, name, text) for name, text in asked["values"].items()}
    changes = [Change((*key, name), value) for name, value in values.items()]
    if "scales" in key:
        return changes + _points_read_again(state, key[1], key[3], values)
    if "depth" in values:
        return changes + _points_moved(state, key, units.signed_length(values["depth"]))
    return changes


def _points_on(state: State, index: int, scale: int) -> list[int]:
    curve = state.scan.curves[index]
    return [n for n, point in enumerate(curve.points) if state.scale_of(curve, *point) == scale]


def _points_read_again(state: State, index: int, scale: int, values: Asked) -> list[Change]:
    curve = state.scan.curves[index]
    old = curve.scales[scale]
    new = old.model_copy(update={name: values[name] for name in _OF_A_SCALE if name in values})
    if new == old or (new.log and min(new.left, new.right) <= 0):
        return []
    points = {n: curve.points[n] for n in _points_on(state, index, scale)}
    return [
        Change(("curve", index, "points", n), state.point(depth, new.value(old.share(value))))
        for n, (depth, value) in points.items()
    ]


def _points_moved(state: State, key: Any, new_depth: float) -> list[Change]:
    """`key` is that of a marked line, which gets a new depth."""
    track = state.scan.tracks[key[1]]
    edge = track.lines[key[3]] if key[2] == "lines" else getattr(track, key[2])
    before = [one.depth for one in track.edges]
    after = [new_depth if one is edge else one.depth for one in track.edges]
    return [
        Change(("curve", index, "points", n, 0), state.written(np.interp(depth, before, after)))
        for index, curve in enumerate(state.scan.curves)
        for n, (depth, value) in enumerate(curve.points)
        if curve.scales[state.scale_of(curve, depth, value)].track == key[1] + 1
    ]


def _add_track(state: State, asked: Asked) -> list[Change]:
    """Its four corners come in any order."""
    corners, depths = sorted(asked["corners"], key=lambda corner: corner[1]), asked["values"]
    if len(corners) != 4:
        raise ChartgenError("click all four corners of the new track, or cancel it")
    top, bottom = (
        _edge(state, depths["top"], corners[:2]),
        _edge(state, depths["bottom"], corners[2:]),
    )
    return [_added(state, ("track",), {"top": top, "bottom": bottom})]


def _add_line(state: State, asked: Asked) -> list[Change]:
    if len(asked["corners"]) != 2:
        raise ChartgenError("click both ends of the new depth line, or cancel it")
    edge = _edge(state, asked["values"]["depth"], asked["corners"])
    return [_added(state, ("track", asked["track"], "lines"), edge)]


def _move_corner(_: State, asked: Asked) -> list[Change]:
    return [Change(tuple(asked["key"]), _pixel(asked["place"]))]


def _add_curve(state: State, asked: Asked) -> list[Change]:
    curve = _table(state, asked["values"])
    scale = {name: curve.pop(name) for name in _OF_A_SCALE if name in curve}
    return [_added(state, ("curve",), curve | {"scales": [scale]})]


def _add_scale(state: State, asked: Asked) -> list[Change]:
    return [_added(state, tuple(asked["key"]), _table(state, asked["values"]))]


def _add_blank(state: State, asked: Asked) -> list[Change]:
    ends = _table(state, asked["values"])
    if len(ends) < 2:
        raise ChartgenError("a stretch to leave out needs both its depths")
    return [_added(state, tuple(asked["key"]), [ends["top"], ends["bottom"]])]


def _drag_blank(state: State, asked: Asked) -> list[Change]:
    state.require_tracing()
    places = np.transpose(asked["places"])
    middle = places.mean(axis=1)

    def distance(paper: Paper) -> float:
        return math.dist(paper.to_image(paper.from_image(*middle)[0], 0.5), middle)

    scales = state.scan.curves[asked["curve"]].scales
    nearest = min((state.papers[scale.track - 1] for scale in scales), key=distance)
    depths, _ = nearest.from_image(*places)
    ends = [state.written(depth) for depth in sorted(depths)]
    return [_added(state, ("curve", asked["curve"], "blank"), ends)]


class _Reading(NamedTuple):
    """Of a place on the paper, by one of a curve's scales."""

    scale: int
    depth: float
    share: float


def _add_point(state: State, asked: Asked) -> list[Change]:
    state.require_tracing()
    curve = state.scan.curves[asked["curve"]]
    readings = []
    for n, scale in enumerate(curve.scales):
        depth, share = map(float, state.papers[scale.track - 1].from_image(*asked["place"]))
        is_allowed = asked.get("scale") in (None, n) and n in state.scales_in_force(curve, depth)
        if is_allowed and is_on_track(share):
            readings.append(_Reading(n, depth, share))
    if not readings:
        tracks = " or ".join(dict.fromkeys(str(scale.track) for scale in curve.scales))
        raise ChartgenError(
            f"that place is on no scale of {curve.name} that is in force there. "
            f"Click in track {tracks} between its marked lines, or choose another curve"
        )
    n, depth, share = _meant(state, curve, readings)
    paper = state.papers[curve.scales[n].track - 1]
    reach = _SAME_DEPTH * (paper.depth[1] - paper.depth[0])
    point = depth, curve.scales[n].value(share)
    return with_points(state, asked["curve"], (depth - reach, depth + reach), [point])


def _meant(state: State, curve: Curve, readings: list[_Reading]) -> _Reading:
    """On the scale that the tracing is on, unless the click is on its amplified trace."""
    order = state.scales_at(curve, readings[0].depth)
    usual = min(readings, key=lambda one: [*order, one.scale].index(one.scale))
    traced = state.traced[curve.name]
    value = np.interp(usual.depth, traced.depth, traced.value)
    breadths = [abs(scale.right - scale.left) for scale in curve.scales]
    misses = {
        one: abs(curve.scales[one.scale].share(value) - one.share)
        for one in readings
        if breadths[one.scale] <= breadths[usual.scale]
    }
    nearest = min(misses, key=misses.__getitem__)
    return nearest if misses[nearest] < _ON_A_TRACE else usual


def with_points(
    state: State, index: int, stretch: tuple[float, float], points: list[tuple[float, float]]
) -> list[Change]:
    """These take the place of a curve's points in a stretch."""
    key, (top, bottom) = ("curve", index, "points"), stretch
    old = state.scan.curves[index].points
    gone = [Change((*key, n), None) for n, (z, _) in enumerate(old) if top <= z <= bottom]
    new = [Change((*key, len(old) + n), state.point(*point)) for n, point in enumerate(points)]
    return new + gone[::-1]


def _remove(state: State, asked: Asked) -> list[Change]:
    key = tuple(asked["key"])
    if value_at(state.stated, key) is None:
        raise LookupError(key)
    match key:
        case "track", index:
            return [*_tracks_renumbered(state, index + 1), Change(key, None)]
        case "curve", index, "scales", scale:
            if len(state.scan.curves[index].scales) == 1:
                raise ChartgenError("a curve needs a scale; change this one, or remove the curve")
            points = reversed(_points_on(state, index, scale))
            return [Change(key, None), *(Change((*key[:2], "points", n), None) for n in points)]
    return [Change(key, None)]


def _tracks_renumbered(state: State, removed: int) -> list[Change]:
    curves = state.scan.curves
    if users := [c.name for c in curves if any(scale.track == removed for scale in c.scales)]:
        raise ChartgenError(f"track {removed} still has a scale of {', '.join(users)}")
    return [
        Change(("curve", index, "scales", n, "track"), scale.track - 1)
        for index, curve in enumerate(curves)
        for n, scale in enumerate(curve.scales)
        if scale.track > removed
    ]


EDITS: Mapping[str, Edit] = {
    "type": _type,
    "add_track": _add_track,
    "add_line": _add_line,
    "move_corner": _move_corner,
    "add_curve": _add_curve,
    "add_scale": _add_scale,
    "add_blank": _add_blank,
    "drag_blank": _drag_blank,
    "add_point": _add_point,
    "remove": _remove,
}
