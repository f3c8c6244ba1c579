"""What was traced from a scan: the curves at common depths, and what is worth a look."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chartgen.scans import checks
from chartgen.scans.image import Picture
from chartgen.scans.paper import Paper
from chartgen.scans.scan_file import Curve, ScanFile
from chartgen.scans.tracer import Traced
from chartgen.support import units
from chartgen.support.arrays import Array

_STEPS = {"m": (0.01, 0.02, 0.05, 0.1), "ft": (0.05, 0.1, 0.25, 0.5)}
"""A log takes the longest of these that loses none of the tracing's detail."""
_NEARLY = 1.05
_SELDOM = 0.1
"""Of the depths."""
_ROUNDING = 1e-6
"""Of a step."""


class Look(NamedTuple):
    """A stretch that is worth a look."""

    curve: str
    """Its name, or like `Track 2` where the doubt is of the paper's grid."""
    top: float
    """In metres."""
    bottom: float
    """In metres."""
    why: str
    """In words."""


@dataclass(frozen=True, eq=False)
class Tracing:
    scan: ScanFile
    picture: Picture
    papers: list[Paper]
    traced: dict[str, Traced]
    """Each curve at depths of its own."""

    @cached_property
    def stated_depth(self) -> Array:
        """Round depths that cover all the curves, in the unit of the tracks."""
        unit = units.METRES_PER[self.scan.depth_unit]
        finest = min(map(_step, self.traced.values())) / unit
        steps = _STEPS[self.scan.depth_unit]
        step = max((one for one in steps if one <= _NEARLY * finest), default=steps[0])
        spans = [self.scan.span(one, scale) for one in self.scan.curves for scale in one.scales]
        first = math.ceil(np.min(spans) / unit / step - _ROUNDING)
        last = math.floor(np.max(spans) / unit / step + _ROUNDING)
        return (step * np.arange(first, max(first, last) + 1)).round(6)

    @property
    def depth(self) -> Array:
        """The same in metres."""
        return self.stated_depth * units.METRES_PER[self.scan.depth_unit]

    @cached_property
    def sampled(self) -> dict[str, Traced]:
        """Each curve at those depths."""
        return {name: resampled(one, self.depth) for name, one in self.traced.items()}

    @property
    def looks(self) -> list[Look]:
        """From the top down."""
        found = [
            Look(name, float(doubt.top), float(doubt.bottom), doubt.why)
            for name, one in self.traced.items()
            for doubt in one.doubts
        ]
        found += [
            Look(f"Track {number}", float(top), float(bottom), why)
            for number, paper in enumerate(self.papers, 1)
            for top, bottom, why in paper.unsure
        ]
        return sorted(found, key=lambda look: look.top)

    @property
    def warnings(self) -> list[str]:
        scan = self.scan
        faults = [*checks.disagreements(scan), *checks.unanchored(scan)]
        slips = [f"{scan.place(*key)}: {fault}" for key, fault in faults]
        unfound = [
            f"{curve.name} is not found on the paper. Check its track and its line, or give a point"
            for curve in scan.curves
            if np.isnan(self.traced[curve.name].value).all()
        ]
        unused = [
            f"{curve.name} is seldom within its amplified scale, {scale.left:g} to "
            f"{scale.right:g}. If the tracing follows the amplified trace, move its points to the "
            "main one"
            for curve in scan.curves
            for scale in checks.amplified(scan, curve)
            if np.mean(abs(scale.share(self.traced[curve.name].value) - 0.5) < 0.5) < _SELDOM
        ]
        of_paper = [remark for paper in self.papers for remark in paper.warnings]
        return slips + of_paper + unfound + unused

    def coverage(self, curve: Curve) -> float:
        """The share of its own depths at which it has a value."""
        depth, is_drawn = self.depth, np.zeros(len(self.depth), bool)
        for top, bottom in (self.scan.span(curve, scale) for scale in curve.scales):
            is_drawn |= (depth >= top) & (depth <= bottom)
        has_value = np.isfinite(self.sampled[curve.name].value)
        return float((has_value & is_drawn).sum() / max(is_drawn.sum(), 1))

    def on_image(self, curve: Curve) -> tuple[Any, Any]:
        """Its x and y in the scan. NaN lifts the pen, at a null and where the scale changes."""
        own = self.traced[curve.name]
        x, y = np.full((2, len(own.depth)), np.nan)
        for index, scale in enumerate(curve.scales):
            rows = (own.scale == index) & np.isfinite(own.value)
            paper = self.papers[scale.track - 1]
            x[rows], y[rows] = paper.to_image(own.depth[rows], scale.share(own.value[rows]))
        changes = np.flatnonzero(np.diff(own.scale)) + 1
        return np.insert(x, changes, np.nan), np.insert(y, changes, np.nan)


def _step(traced: Traced) -> float:
    return float(traced.depth[1] - traced.depth[0]) if len(traced.depth) > 1 else math.inf


def resampled(traced: Traced, depth: Array) -> Traced:
    """A value is blended only from two neighbours on one scale, so no null is bridged."""
    last = len(traced.depth) - 1
    place = np.interp(depth, traced.depth, np.arange(last + 1))
    above, nearest = place.astype(int), np.rint(place).astype(int)
    below = np.minimum(above + 1, last)
    blend = traced.value[above] + (place - above) * (traced.value[below] - traced.value[above])
    is_one_stroke = np.isfinite(blend) & (traced.scale[above] == traced.scale[below])
    value = np.where(is_one_stroke, blend, traced.value[nearest])
    is_within = abs(depth - traced.depth[nearest]) <= (_step(traced) if last else 0)
    value = np.where(is_within, value, np.nan)
    confidence = np.where(is_within, traced.confidence[nearest], np.nan)
    scale = np.where(np.isnan(value), -1, traced.scale[nearest])
    return Traced(depth, value, confidence, scale, traced.doubts)
