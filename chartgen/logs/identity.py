"""Telling one well from another, by its name and by its readings."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chartgen.logs.log import Curve, Log
from chartgen.logs.sondes import sondes_of
from chartgen.support.arrays import Array

_NO_NAMES = {"", "well", "wellname", "unknown", "unnamed", "none", "na", "null", "999 25"}
_IDENTIFIERS = ("UWI", "API", "APIN", "UWID")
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
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def plain_name(name: str) -> str:
    """Without case and punctuation, but with its numbers apart: 1-12 is not 11-2."""
    text = unicodedata.normalize("NFKC", name.replace("№", " ")).casefold()
    letters_joined = re.sub(r"(?<=[^\W\d_])[\W_]+(?=[^\W\d_])", "", text)
    plain = " ".join(re.findall(r"\d+|[^\W\d_]+", letters_joined))
    return "" if plain in _NO_NAMES else plain


class Label(NamedTuple):
    """What a header calls its well. Either part may be empty."""

    name: str
    identifier: str

    @classmethod
    def of(cls, log: Log) -> "Label":
        item = log.item(*_IDENTIFIERS)
        identifier = plain_name(item.value if item else "").replace(" ", "")
        if re.fullmatch(r"\d{10}(00){1,2}", identifier):  # an API number, with no sidetrack
            identifier = identifier[:10]
        return cls(plain_name(log.name), identifier if identifier.strip("0") else "")

    def contradicts(self, other: "Label") -> bool:
        return any(a and b and a != b for a, b in zip(self, other, strict=True))

    def confirms(self, other: "Label") -> bool:
        agrees = any(a and a == b for a, b in zip(self, other, strict=True))
        return agrees and not self.contradicts(other)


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
