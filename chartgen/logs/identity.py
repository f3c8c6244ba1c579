"""Telling one well from another, by its header and by its readings."""

import re
import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chartgen.errors import quietly
from chartgen.logs.location import location
from chartgen.logs.log import Curve, Log
from chartgen.logs.sondes import sondes_of
from chartgen.model.tool import Tool
from chartgen.support.arrays import Array

_NO_NAMES = {"", "well", "wellname", "unknown", "unnamed", "none", "na", "null", "999 25"}
_IDENTIFIERS = ("UWI", "API", "APIN", "UWID")
_REGIONS = {
    "country": ("CTRY", "COUNTRY"),
    "state": ("STAT", "STATE", "PROV", "PROVINCE"),
    "county": ("CNTY", "COUNTY", "COUN", "PARISH"),
}
_METRES_PER_DEGREE = 111_000
_SAME_SITE = 300.0
"""Metres. A change of datum moves a well by less."""
_SAME_GRID_SITE = 1000.0
"""The same on a map's grid, which may be in feet."""
_RUN = 12
"""Readings in a row. Two wells do not share so many by chance."""
_SKETCH = 128
"""Runs that stand for a log."""
_SHARED = 0.5
"""Two logs that share more of their runs than this are of one well."""
_PARTS = 64
"""Of a log's outline."""
_ALIKE = 0.9
"""The least correlation between the outlines of a log before and after its values were changed."""
_LONGEST_ABBREVIATION = 3
_DEPTH_SHIFTS = np.linspace(-2, 2, 17)
"""Metres by which two passes in one well may be off depth."""
_FEWEST_COMPARED = 30
_REPEATABILITY = 0.1
"""Of the logarithm of a reading, between two passes."""
_SAME_BEDS = 0.7
"""The least correlation between two passes whose levels differ."""
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def plain_name(name: str) -> str:
    """Without case and punctuation, but with its numbers apart: 1-12 is not 11-2."""
    text = unicodedata.normalize("NFKC", name.replace("№", " ")).casefold()
    letters_joined = re.sub(r"(?<=[^\W\d_])[\W_]+(?=[^\W\d_])", "", text)
    plain = " ".join(re.findall(r"\d+|[^\W\d_]+", letters_joined))
    return "" if plain in _NO_NAMES else plain


class Label(NamedTuple):
    """What a header calls its well, and where it puts it. Any part may be missing."""

    name: str
    identifier: str
    country: str = ""
    state: str = ""
    county: str = ""
    latitude: float | None = None
    longitude: float | None = None
    x: float | None = None
    y: float | None = None

    @classmethod
    def of(cls, log: Log) -> "Label":
        identifier = plain_name(_stated(log, _IDENTIFIERS)).replace(" ", "")
        if re.fullmatch(r"\d{10}(00){1,2}", identifier):  # an API number, with no sidetrack
            identifier = identifier[:10]
        country, state, county = (_stated(log, names) for names in _REGIONS.values())
        with quietly():
            site = location(log)
        names = plain_name(log.name), identifier if identifier.strip("0") else ""
        return cls(*names, country, state, county, site.latitude, site.longitude, site.x, site.y)

    def difference(self, other: "Label") -> str:
        """Why these are two wells, if the headers show it. One UWI outranks any place."""
        names = {"names": (self.name, other.name), "UWIs": (self.identifier, other.identifier)}
        for what, (ours, theirs) in names.items():
            if ours and theirs and ours != theirs:
                return f"their {what} differ ({ours} and {theirs})"
        if self.identifier and other.identifier:
            return ""
        for region in _REGIONS:
            ours, theirs = getattr(self, region), getattr(other, region)
            if _are_two_regions(ours, theirs):
                return f"their {region} differs ({ours} and {theirs})"
        return self._distance_in_words(other)

    def _distance_in_words(self, other: "Label") -> str:
        if self.latitude and self.longitude and other.latitude and other.longitude:
            north = _degrees_apart(self.latitude, other.latitude)
            east = _degrees_apart(self.longitude, other.longitude)
            metres = _METRES_PER_DEGREE * np.hypot(north, east * np.cos(np.radians(self.latitude)))
            return f"they lie {metres / 1000:,.1f} km apart" if metres > _SAME_SITE else ""
        if self.x and self.y and other.x and other.y:
            is_far = np.hypot(self.x - other.x, self.y - other.y) > _SAME_GRID_SITE
            return "their X and Y differ" if is_far else ""
        return ""

    def contradicts(self, other: "Label") -> bool:
        return bool(self.difference(other))

    def confirms(self, other: "Label") -> bool:
        pairs = (self.name, other.name), (self.identifier, other.identifier)
        return any(a and a == b for a, b in pairs) and not self.contradicts(other)


def _stated(log: Log, names: tuple[str, ...]) -> str:
    item = log.item(*names)
    return item.value if item and plain_name(item.value) else ""


def _are_two_regions(one: str, other: str) -> bool:
    """KS may be Kansas, and Kern may be Kern County. A code in digits may be any name."""
    short, long = sorted((plain_name(name).replace(" ", "") for name in (one, other)), key=len)
    if not short or short.isdigit() != long.isdigit():
        return False
    if short.isdigit():
        return int(short) != int(long)
    is_abbreviation = len(short) <= _LONGEST_ABBREVIATION and re.match(".*".join(short), long)
    return not (is_abbreviation or short in long)


def _degrees_apart(one: float, other: float) -> float:
    """Headers often leave out the sign, and one may be the other with fewer decimals."""
    one, other = abs(one), abs(other)
    is_rounded = any(one == round(other, n) or other == round(one, n) for n in (1, 2))
    return 0.0 if is_rounded else abs(one - other)


def conflict_of_readings(one: Log, other: Log) -> str:
    """Why these are two wells, if a sonde that both have shows other beds at the same depths."""
    theirs = sonde_curves(other)
    for sonde, curve in sonde_curves(one).items():
        if sonde in theirs:
            twin = replace(theirs[sonde], values=theirs[sonde].positives())
            passes = (other.resampled(twin, one.depth + shift) for shift in _DEPTH_SHIFTS)
            verdicts = {_are_alike(curve.positives(), values) for values in passes}
            if False in verdicts and True not in verdicts:
                return f"they have different readings of {sonde} at the same depths"
    return ""


def sonde_curves(log: Log) -> dict[Tool, Curve]:
    return {v.sonde: log.curve(name) for name, v in sondes_of(log).items() if v.sonde}


def _are_alike(one: Array, other: Array) -> bool | None:
    """In level, or in shape, as after a change of mud. None if they share too few depths."""
    both = (one > 0) & (other > 0)
    if both.sum() < _FEWEST_COMPARED:
        return None
    ours, theirs = np.log(one[both]), np.log(other[both])
    if np.median(abs(ours - theirs)) < _REPEATABILITY:
        return True
    ours, theirs = ours - ours.mean(), theirs - theirs.mean()
    return bool(ours @ theirs >= _SAME_BEDS * np.linalg.norm(ours) * np.linalg.norm(theirs))


class Identity(NamedTuple):
    label: Label
    sketch: list[int]
    """The least hashes of its runs of readings, which survive a cut, a shift and some edits."""
    outline: list[float]
    """Its mean logarithm in equal parts, which survives a new calibration or fewer digits."""

    @classmethod
    def of(cls, log: Log) -> "Identity":
        verdicts = sondes_of(log)
        numeric = [curve for curve in log.curves[1:] if not curve.is_text]
        sondes = [c for c in numeric if c.name in verdicts and verdicts[c.name].sonde]
        curves = sondes or numeric
        hashes = [_hashed_runs(curve.numbers()) for curve in curves]
        least = np.unique(np.concatenate([np.empty(0, np.uint64), *hashes]))[:_SKETCH]
        return cls(Label.of(log), least.tolist(), _outline(curves[0]) if curves else [])

    def is_same_well(self, other: "Identity", is_same_file: bool) -> bool:
        """A file that was changed where it lies needs only the same name and the same shape."""
        if self.label.contradicts(other.label):
            return False
        is_revised = is_same_file and self.label.confirms(other.label) and self._is_like(other)
        return is_revised or self._shares_readings(other)

    def _is_like(self, other: "Identity") -> bool:
        if not self.outline or len(self.outline) != len(other.outline):
            return False
        ours, theirs = (np.array(own) - np.mean(own) for own in (self.outline, other.outline))
        return bool(ours @ theirs >= _ALIKE * np.linalg.norm(ours) * np.linalg.norm(theirs))

    def _shares_readings(self, other: "Identity") -> bool:
        sketches = self.sketch, other.sketch
        reach = min((own[-1] for own in sketches if len(own) == _SKETCH), default=np.inf)
        ours, theirs = ({run for run in own if run <= reach} for own in sketches)
        return len(ours & theirs) > _SHARED * min(len(ours), len(theirs))


def _outline(curve: Curve) -> list[float]:
    values = curve.positives()
    logarithms = np.log(values[np.isfinite(values)])
    parts = np.array_split(logarithms, min(_PARTS, len(logarithms))) if len(logarithms) else []
    return [round(float(part.mean()), 3) for part in parts]


def _hashed_runs(values: Array) -> Array:
    """A run has the same hash upward as downward."""
    values = values[np.isfinite(values)].astype(np.float32)
    if not len(values):
        return np.empty(0, np.uint64)
    bits = values.view(np.uint32).astype(np.uint64) * _MIXER
    bits = (bits ^ (bits >> np.uint64(29))) * _MIXER
    return np.asarray(sliding_window_view(bits, min(_RUN, len(bits))).sum(axis=1))
