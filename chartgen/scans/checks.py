"""What can be wrong with a scan file whose values are each sound. Each fault has its key."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

import numpy as np

from chartgen.scans.places import Key

if TYPE_CHECKING:
    from chartgen.scans.scan_file import Curve, Edge, Scale, ScanFile, Track

Faults = Iterator[tuple[Key, str]]

LONGEST_LOG = 15_000.0
"""Metres, from the first depth to the last. No well is deeper."""
_NARROWEST_TRACK = 20
"""Pixels."""
_BEYOND_THE_IMAGE = 5
"""Pixels. A corner is marked only to within a few."""
_BEYOND_THE_TRACK = 0.05
"""Of its width. A pen runs a little past the edge."""
_BEYOND_THE_ENDS = 0.5
"""Metres."""
_SAME_ROW = 0.03
"""Of a track's width."""
_TURN_IT = "If the image is upside down or on its side, turn it first"


def faults(scan: "ScanFile") -> Faults:
    """Stop at the first: each check counts on those before it."""
    for index, track in enumerate(scan.tracks):
        for key, fault in _of_track(scan, track):
            yield ("track", index, *key), f"track {index + 1}: {fault}"
    depths = [edge.depth for track in scan.tracks for edge in track.edges]
    if depths and max(depths) - min(depths) > LONGEST_LOG:
        deepest = max(range(len(scan.tracks)), key=lambda index: scan.tracks[index].bottom.depth)
        stretch = scan.lengths.depths(min(depths), max(depths))
        yield ("track", deepest, "bottom"), f"the tracks run from {stretch}, longer than any well"
    names = ["DEPT"]
    for index, curve in enumerate(scan.curves):
        if curve.name.upper() in names:
            yield ("curve", index, "name"), f"the name {curve.name} is taken; give it another"
        names.append(curve.name.upper())
        for key, fault in _of_curve(scan, curve):
            yield ("curve", index, *key), f"{curve.name}: {fault}"


def off_the_image(scan: "ScanFile", width: int, height: int) -> Faults:
    for index, track in enumerate(scan.tracks):
        for key, edge in _marked(track):
            for side, (x, y) in (("left", edge.left), ("right", edge.right)):
                if max(-x, -y, x - width, y - height) > _BEYOND_THE_IMAGE:
                    yield (
                        ("track", index, *key, side),
                        f"track {index + 1}: the corner [{x:g}, {y:g}] is outside the image, which "
                        f"is {width} by {height} pixels. A corner is [x, y] from the top left",
                    )


def disagreements(scan: "ScanFile") -> Faults:
    """Tracks that stand side by side and give one line two depths. It is likely a slip."""
    for (first, one), (second, other) in combinations(enumerate(scan.tracks), 2):
        slack = _SAME_ROW * abs(other.top.left[0] - one.top.left[0])
        ends = {"top": (one.top, other.top), "bottom": (one.bottom, other.bottom)}
        level = {
            end: pair
            for end, pair in ends.items()
            if abs(pair[0].left[1] - pair[1].left[1]) < slack
        }
        unlike = [
            end for end, (a, b) in level.items() if abs(a.depth - b.depth) > slack * _pitch(one)
        ]
        overlap = one.top.depth < other.bottom.depth and other.top.depth < one.bottom.depth
        if len(level) == 2 and unlike and overlap:
            theirs, own = (scan.lengths.depth(edge.depth) for edge in ends[unlike[0]])
            yield (
                ("track", second, unlike[0]),
                f"track {second + 1} has {own} on the line where track {first + 1} has {theirs}",
            )


def unanchored(scan: "ScanFile") -> Faults:
    """Curves with no point, where nothing else tells which of a track's lines is theirs."""
    for index, curve in enumerate(scan.curves):
        if curve.points or curve.colour:
            continue
        tracks = {scale.track for scale in curve.scales}
        alike = [
            other.name
            for other in scan.curves
            if other is not curve
            and other.line == curve.line
            and any(scale.track in tracks for scale in other.scales)
        ]
        if amplified(scan, curve):
            alike.append("its amplified trace")
        if alike:
            yield (
                ("curve", index),
                f"{curve.name} has no point, and may be taken for {alike[0]}. "
                "Give it one on its main trace",
            )


def amplified(scan: "ScanFile", curve: "Curve") -> list["Scale"]:
    """The scales that show a part of an earlier one, enlarged."""
    pairs = combinations(curve.scales, 2)
    return [other for main, other in pairs if _is_amplified(scan, curve, main, other)]


def _is_amplified(scan: "ScanFile", curve: "Curve", main: "Scale", other: "Scale") -> bool:
    (top, bottom), (other_top, other_bottom) = scan.span(curve, main), scan.span(curve, other)
    shares = main.share(np.array([other.left, other.right]))
    is_within = bool(np.all((shares >= 0) & (shares <= 1))) and np.ptp(shares) < 1
    return is_within and main.track == other.track and top < other_bottom and other_top < bottom


def _pitch(track: "Track") -> float:
    """Metres in a pixel."""
    return (track.bottom.depth - track.top.depth) / (track.bottom.left[1] - track.top.left[1])


def _marked(track: "Track") -> list[tuple[Key, "Edge"]]:
    lines: list[tuple[Key, Edge]] = [(("lines", n), line) for n, line in enumerate(track.lines)]
    lines.sort(key=lambda marked: marked[1].depth)
    return [(("top",), track.top), *lines, (("bottom",), track.bottom)]


def _of_track(scan: "ScanFile", track: "Track") -> Faults:
    spelt = scan.lengths.depth
    yield from _of_order(scan, track.top.depth, track.bottom.depth, ("bottom", "depth"))
    for index, line in enumerate(track.lines):
        if not track.top.depth < line.depth < track.bottom.depth:
            yield (
                ("lines", index),
                f"the line at {spelt(line.depth)} is not between its top and bottom",
            )
    for key, edge in _marked(track):
        across, down = edge.right[0] - edge.left[0], edge.right[1] - edge.left[1]
        corners = f"the corners at {spelt(edge.depth)}"
        if abs(down) > abs(across):
            yield key, f"{corners} are not side by side; a corner is [x, y]. {_TURN_IT}"
        if across < 0:
            yield key, f"{corners} are swapped: left lies to the right of right. {_TURN_IT}"
        if across < _NARROWEST_TRACK:
            yield key, f"{corners} are only {across:g} pixels apart"
    for (_, upper), (key, lower) in pairwise(_marked(track)):
        if upper.depth == lower.depth:
            yield key, f"two lines are marked as {spelt(lower.depth)}"
        if lower.left[1] <= upper.left[1] or lower.right[1] <= upper.right[1]:
            yield (
                key,
                (
                    f"the corners at {spelt(lower.depth)} are not below those at "
                    f"{spelt(upper.depth)}, so the corners or the depths are in the wrong order. "
                    f"y counts down from the top. {_TURN_IT}"
                ),
            )


def _of_order(scan: "ScanFile", top: float | None, bottom: float | None, key: Key) -> Faults:
    if top is not None and bottom is not None and bottom <= top:
        yield (
            key,
            (
                f"the depths are in the wrong order: the bottom, {scan.lengths.depth(bottom)}, "
                f"must be deeper than the top, {scan.lengths.depth(top)}"
            ),
        )


def _of_curve(scan: "ScanFile", curve: "Curve") -> Faults:
    if not curve.scales:
        yield ("scales",), "it needs a scale, like scales = [{ track = 1, left = 0, right = 20 }]"
    yield from _of_order(scan, curve.top, curve.bottom, ("bottom",))
    for index, (top, bottom) in enumerate(curve.blank):
        yield from _of_order(scan, top, bottom, ("blank", index))
    for index, scale in enumerate(curve.scales):
        for key, fault in _of_scale(scan, curve, scale):
            yield ("scales", index, *key), fault
    for index, (depth, value) in enumerate(curve.points):
        if fault := _of_point(scan, curve, depth, value):
            yield ("points", index), f"the point at {scan.lengths.depth(depth)} {fault}"


def _of_scale(scan: "ScanFile", curve: "Curve", scale: "Scale") -> Faults:
    if not 1 <= scale.track <= len(scan.tracks):
        yield (
            ("track",),
            f"there is no track {scale.track}. The file has {len(scan.tracks)}, counted from 1",
        )
    if scale.left == scale.right:
        yield (), f"a scale has {scale.left:g} at both its edges"
    if scale.log and min(scale.left, scale.right) <= 0:
        yield (
            (),
            (
                f"a logarithmic scale cannot reach zero, and this one runs from {scale.left:g} to "
                f"{scale.right:g}. Give the values at the track's edges, like 0.2 and 2000"
            ),
        )
    yield from _of_order(scan, scale.top, scale.bottom, ("bottom",))
    top, bottom = scan.span(curve, scale)
    if bottom <= top:
        track = scan.tracks[scale.track - 1]
        stretch = scan.lengths.depths(track.top.depth, track.bottom.depth)
        yield (), f"its top and bottom leave it nothing of track {scale.track}, from {stretch}"


def _of_point(scan: "ScanFile", curve: "Curve", depth: float, value: float) -> str:
    spans = [scan.span(curve, scale) for scale in curve.scales]
    in_force = [
        scale
        for scale, (top, bottom) in zip(curve.scales, spans, strict=True)
        if top - _BEYOND_THE_ENDS <= depth <= bottom + _BEYOND_THE_ENDS
    ]
    if not in_force:
        stretches = dict.fromkeys(scan.lengths.depths(*span) for span in spans)
        return f"is outside the curve's depths, {' and '.join(stretches)}"
    if any(-_BEYOND_THE_TRACK <= scale.share(value) <= 1 + _BEYOND_THE_TRACK for scale in in_force):
        return ""
    ranges = ", ".join(f"{scale.left:g} to {scale.right:g}" for scale in in_force)
    return f"has the value {value:g}, which is off every scale there: {ranges}"
