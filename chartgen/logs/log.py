"""A log in memory, as its file had it."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, suggest
from chartgen.logs import curve_units
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.support.intervals import spelt_stretches

NULLS = (-999.25, -999.0, -999.9, -999.99, -9999.0, -9999.25, -9999.99, -99999.0, -32768, -32767)
"""What stands for a gap in real files, whatever their NULL says."""
POSITIVE_NULLS = (999.25, 9999.0, 9999.25, 9999.99, 99999.0, 999999.0, 32767.0)
"""The same, but not in a depth."""
GREATEST_VALUE = 1e7
"""A larger value is a spike or an overflow."""


class Item(NamedTuple):
    """One line of a header."""

    name: str
    unit: str = ""
    value: str = ""
    description: str = ""
    line: int = 0
    """Its number in the file, or 0."""

    @property
    def quoted(self) -> str:
        """The line, for a message."""
        text = " ".join(f"{self.name}.{self.unit} {self.value} : {self.description}".split())
        return f"{f'line {self.line}' if self.line else 'the header'}, '{text.rstrip(' :')}'"

    def with_unit_in_place(self) -> "Item":
        """For a line of a number, or a curve's line: `BS.  IN 8` has its unit after a gap."""
        words = re.fullmatch(r"([^\d\s]\S*(?: [mмCF]\b)?)\s*(|[-+.\d].*)", self.value)
        if not self.unit and words and curve_units.quantities(words[1]):
            return self._replace(unit=words[1].strip("()[]"), value=words[2])
        return self


@dataclass(frozen=True)
class Curve:
    name: str
    unit: str
    values: Array
    """Floats with NaN for the file's own null, or else text."""
    description: str = ""
    code: str = ""
    """What a LAS file has between the unit and the colon."""
    heading: str = ""
    """The column's heading, if it came from delimited text."""
    digits: int | None = None
    """Significant digits to write. None keeps every value exactly."""
    line: int = 0
    """The number of the line that defines it, or 0."""

    @property
    def words(self) -> str:
        return f"{self.code} {self.description}".strip()

    @property
    def definition(self) -> Item:
        return Item(self.name, self.unit, self.code, self.description, self.line)

    @property
    def quoted(self) -> str:
        """The curve and its line, for a message."""
        return f"curve {self.name}" + (f", {self.definition.quoted}" if self.line else "")

    @property
    def is_text(self) -> bool:
        return self.values.dtype == object

    def numbers(self) -> Array:
        """The values, with NaN for undeclared nulls and spikes too."""
        if self.is_text:
            raise ChartgenError(f"the curve {self.name} holds text, not numbers")
        gap = np.isin(self.values, NULLS + POSITIVE_NULLS) | (abs(self.values) > GREATEST_VALUE)
        return np.where(gap, np.nan, self.values)

    def millivolts(self) -> Array:
        """The same for an SP, which may be in volts."""
        return self.numbers() * (1000 if self.unit.upper() == "V" else 1)

    def positives(self) -> Array:
        """The same for a quantity that cannot be zero or negative."""
        values = self.numbers()
        return np.where(values > 0, values, np.nan)


@dataclass(frozen=True)
class Log:
    """The first curve is the depth."""

    source: str
    curves: list[Curve]
    well: list[Item] = field(default_factory=list)
    parameters: list[Item] = field(default_factory=list)
    other: list[str] = field(default_factory=list)
    """Free text: a title, remarks, and sections that LAS 2.0 does not define."""
    remarks: list[str] = field(default_factory=list)
    """What the reader chose, for the user to see."""

    @property
    def stated_depth_unit(self) -> str:
        """As the file spells it. If it is empty, metres are assumed."""
        start = self.item("STRT")
        own = curve_units.stated(self.curves[0].unit)
        return own or curve_units.stated(start.unit if start else "")

    @property
    def depth_unit(self) -> float:
        """Metres in one unit of the depth curve."""
        unit = self.stated_depth_unit or "m"
        if (scale := curve_units.metres(unit)) is None:
            raise ChartgenError(
                f"{self.source}: the first curve, {self.curves[0].name}, must be a depth in "
                f"metres or feet, but its unit is '{unit}'. If it is a depth, give --depth-unit"
            )
        return scale

    @property
    def depth(self) -> Array:
        """In metres."""
        return self.curves[0].values * self.depth_unit

    @property
    def is_imperial(self) -> bool:
        return curve_units.is_imperial(self.stated_depth_unit)

    @property
    def lengths(self) -> units.Lengths:
        """The units that its user reads."""
        return units.IMPERIAL if self.is_imperial else units.METRIC

    @property
    def name(self) -> str:
        well = self.item("WELL", "WELL_NAME", "WN")
        return well.value if well else ""

    def item(self, *names: str) -> Item | None:
        """The first of these header items that has a value."""
        items = [item for item in (*self.parameters, *self.well) if item.value]
        return next((i for name in names for i in items if i.name.upper() == name), None)

    def curve(self, name: str) -> Curve:
        for same in (str, str.casefold):
            for curve in self.curves:
                if same(name) in (same(curve.name), same(curve.heading)):
                    return curve
        advice = suggest(name, [curve.name for curve in self.curves])
        raise ChartgenError(f"{self.source} has no curve '{name}'. {advice}")

    def stretches(self, where: Array) -> str:
        """In words, like `from 300 to 320 m`."""
        return spelt_stretches(self.depth, where, self.lengths)

    def rows(self, rows: Array) -> "Log":
        return replace(self, curves=[replace(c, values=c.values[rows]) for c in self.curves])

    def resampled(self, curve: Curve, depth: Array) -> Array:
        """A curve at other depths, in metres. Neither a gap nor an end is bridged."""
        values, order = curve.numbers(), np.argsort(self.depth, kind="stable")
        own = self.depth[order]
        at = np.interp(depth, own, np.arange(len(own)), left=np.nan, right=np.nan)
        for end, index in ((own[0], 0), (own[-1], len(own) - 1)):
            at[abs(depth - end) < 1e-6] = index
        at = np.round(at, 6)
        above, below = (
            values[order][f(np.nan_to_num(at)).astype(int)] for f in (np.floor, np.ceil)
        )
        blend = above + (below - above) * (at % 1)
        # Zero is a gap in many curves, and a blend with it would pass for a measurement.
        return np.where((above * below == 0) & (np.nanmin(values, initial=0) >= 0), 0 * at, blend)


def unique_names(names: list[str], taken: tuple[str, ...] = (), suffix: str = "") -> list[str]:
    """The names, changed where they repeat or are `taken`, in any letter case."""
    used, result = {name.upper() for name in taken}, []
    wanted = {name.upper() for name in names}
    for name in names:
        new, count = name, 1
        while new.upper() in used or (new != name and new.upper() in wanted):
            new = (
                f"{name}_{suffix}{count if count > 1 else ''}" if suffix else f"{name}_{count + 1}"
            )
            count += 1
        used.add(new.upper())
        result.append(new)
    return result


def extended(log: Log, curves: list[Curve], parameters: list[Item]) -> Log:
    """A log with computed curves added. An input curve whose name is wanted gets `_IN`."""
    names = unique_names([c.name for c in log.curves], tuple(c.name for c in curves), "IN")
    kept = [
        curve if name == curve.name else replace(curve, name=name, heading="")
        for name, curve in zip(names, log.curves, strict=True)
    ]
    earlier = [i for i in log.parameters if i.name not in [item.name for item in parameters]]
    return replace(
        log, curves=kept + [replace(c, digits=6) for c in curves], parameters=earlier + parameters
    )


def merged(log: Log, other: Log) -> Log:
    """`log` with the curves of `other` at its own depths, and the parameters that it lacks."""
    extra = [curve for curve in other.curves[1:] if not curve.is_text]
    names = unique_names([curve.name for curve in extra], tuple(c.name for c in log.curves))
    added = [
        replace(
            curve, name=name, values=other.resampled(curve, log.depth), heading="", digits=7, line=0
        )
        for name, curve in zip(names, extra, strict=True)
    ]
    lacking = [
        item._replace(line=0)
        for item in other.parameters
        if item.value and not log.item(item.name.upper())
    ]
    return replace(
        log, curves=log.curves + added, parameters=log.parameters + lacking, remarks=[*log.remarks]
    )
