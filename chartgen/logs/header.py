"""What a log's header states, run by run."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units, vocabulary
from chartgen.logs.found import Found
from chartgen.logs.log import NULLS, POSITIVE_NULLS, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH

_EVERY_RUN = 0
_NUMBER = r"\d*[.,]?\d+(?:[eE][-+]?\d+)?"
_TIED = re.compile(r"(?i)\brun[a-z_]*(?:\[|_)(\d+)")
"""How LAS 3 ties a line to a run, as in `| RUN_Depth[2]`."""
_TIES = re.compile(r"(?i)\(run[^()]*\)$")
_UNITS: dict[str, Callable[[str], object]] = {
    "resistivity": curve_units.ohm_metres,
    "temperature": lambda unit: curve_units.degrees(unit) or unit.upper().startswith("DEG"),
    "length": curve_units.metres,
    "depth": lambda unit: curve_units.metres(unit) in (1.0, units.FOOT),
}


class _Statement(NamedTuple):
    run: int
    rank: int
    item: Item


class Run(NamedTuple):
    """One trip of the tools into the well."""

    header: "Header"
    number: int

    def item(self, meaning: str) -> Item | None:
        """The best line with a meaning of the vocabulary that holds for this run."""
        statements = self.header.statements(meaning)
        own = [s for s in statements if s.run == self.number]
        shared = [s for s in statements if s.run == _EVERY_RUN or len(self.header.runs) == 1]
        best = min(own or shared, key=lambda statement: statement.rank, default=None)
        return best.item if best else None

    def depth(self, meaning: str) -> float | None:
        item = self.item(meaning)
        return self.header.depth_of(item) if item else None

    def extent(self) -> tuple[float | None, float | None]:
        """Its top and its bottom, in metres, where they are stated."""
        if both := self.item("run_depths"):
            ends = [both._replace(value=end) for end in re.findall(r"[\d.]*\d", both.value)]
            depths = [depth for end in ends if (depth := self.header.depth_of(end)) is not None]
            if len(depths) == 2:
                return min(depths), max(depths)
        top, bottom = self.depth("run_top"), self.depth("run_bottom")
        if top is not None and bottom is not None and top > bottom:
            return bottom, top
        return top, bottom


class Header:
    def __init__(self, log: Log) -> None:
        self.log = log
        self._statements: dict[str, list[_Statement]] = {}

    def statements(self, meaning: str) -> list[_Statement]:
        """The lines that have a meaning, a fitting unit and a value."""
        if meaning not in self._statements:
            entry = vocabulary.meanings("header")[meaning]
            found = []
            for item, run in self._items:
                evidence = entry.weigh(_without_run(item.name), _TIES.sub("", item.description))
                if evidence.holds and _is_stated(item, meaning) and _has_unit(item, entry.unit):
                    found.append(_Statement(run, evidence.rank, item))
            self._statements[meaning] = found
        return self._statements[meaning]

    @cached_property
    def runs(self) -> list[Run]:
        varying = ("mud", "bottom_mud", "bit", "run_top", "run_bottom", "run_depths")
        numbers = {s.run for meaning in varying for s in self.statements(meaning)} - {_EVERY_RUN}
        return [Run(self, number) for number in sorted(numbers) or [1]]

    @cached_property
    def run_rows(self) -> list[Array] | None:
        """Where each run holds, or None if the header does not tell. Of two, the upper holds."""
        depth = self.log.depth
        if len(self.runs) == 1:
            return [np.ones(len(depth), bool)]
        tops, bottoms = zip(*(run.extent() for run in self.runs), strict=True)
        order = list(range(len(self.runs)))
        for ends in (tops, bottoms):
            if None not in ends:
                order.sort(key=ends.__getitem__)
        joints: list[float] = []
        for upper, lower in pairwise(order):
            guesses = (bottoms[upper], tops[lower], self._own_depth(upper, "total_depth"))
            joint = next((z for z in guesses if z is not None), self._own_depth(lower, "shoe"))
            if joint is None or (joints and joint <= joints[-1]):
                return None
            if bottoms[upper] is not None and bottoms[upper] == bottoms[lower]:
                return None
            is_lowers_first = bottoms[upper] is None and tops[lower] is not None
            joints.append(joint - 2 * SAME_DEPTH * is_lowers_first)
        place = np.searchsorted(joints, depth - SAME_DEPTH)
        return [place == order.index(index) for index in range(len(self.runs))]

    def by_run(self, find: Callable[[Run], Found | None], what: str, option: str) -> Found | None:
        """What `find` gives for each run, at that run's depths."""
        rows = self.run_rows
        used = [n for n in range(len(self.runs)) if rows is None or rows[n].any()]
        found = {n: one for n in used if (one := find(self.runs[n]))}
        if not found:
            return None
        first = next(iter(found.values()))
        if rows is None:
            if all(np.allclose(one.values, first.values, equal_nan=True) for one in found.values()):
                return first
            raise ChartgenError(
                f"{self.log.source} has several runs that differ in {what}, and does not say where "
                f"each begins: {'; '.join(one.origin for one in found.values())}. Invert each "
                f"run by itself, with --top, --bottom and {option}"
            )
        if len(self.runs) == 1:
            return first
        values = np.full(len(self.log.depth), np.nan)
        for n, one in found.items():
            values[rows[n]] = one.values[rows[n]]
        origins = [
            f"run {self.runs[n].number}: {found[n].origin if n in found else 'not stated'}"
            for n in used
        ]
        return Found(values, "; ".join(origins), first.curves)

    def depth_of(self, item: Item) -> float | None:
        """In metres. A casing's line may give its size first, as in `8 5/8 @ 265`."""
        text = re.split(r"@|\bat\b|\bto\b", item.value.lower())[-1].strip()
        text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text) if self.log.is_imperial else text
        own_unit = units.FOOT if self.log.is_imperial else 1.0
        try:
            return units.signed_length(text, curve_units.metres(item.unit) or own_unit)
        except ChartgenError:
            return None

    def _own_depth(self, index: int, meaning: str) -> float | None:
        run = self.runs[index]
        is_own = any(statement.run == run.number for statement in self.statements(meaning))
        return run.depth(meaning) if is_own else None

    @cached_property
    def _items(self) -> list[tuple[Item, int]]:
        """Each line and its run: by its own number, the RUN line above, or its being a repeat."""
        items = self.log.parameters
        run_line = vocabulary.meanings("header")["run"]
        starts = [run_line.weigh(_without_run(item.name), "").holds for item in items]
        has_blocks = sum(starts) > 1 and not any(_TIED.search(i.description) for i in items)
        in_all = Counter(item.name.upper() for item in items)
        numbered = {_without_run(i.name).upper() for i in items if _without_run(i.name) != i.name}
        so_far: Counter[str] = Counter()
        found = []
        for item, block in zip(items, np.cumsum(starts).tolist(), strict=True):
            name = item.name.upper()
            so_far[name] += 1
            runs = _own_runs(item)
            if not runs and has_blocks and block:
                runs = [block]
            elif not runs:
                runs = [so_far[name] if in_all[name] > 1 or name in numbered else _EVERY_RUN]
            found += [(item, run) for run in runs]
        return found + [(item, _EVERY_RUN) for item in self.log.well]


def _own_runs(item: Item) -> list[int]:
    """Those that a line is tied to, or that its description or else its mnemonic names."""
    numbers = (
        _TIED.findall(item.description)
        or re.findall(r"(?i)\brun[\W_]*(\d{1,2})\b", item.description)[:1]
        or re.findall(r"\[(\d+)\]$", item.name)
        or re.findall(r"(?<=\D)(\d)$", item.name)
    )
    return [int(number) for number in numbers]


def _without_run(name: str) -> str:
    return re.sub(r"(?i)(?<=\D)((_R(UN)?|[_:])?\d|\[\d+\])$", "", name)


def of_run(items: list[Item], number: int, top: float, bottom: float, unit: str) -> list[Item]:
    """Lines that hold between two depths, as LAS 3 would state them."""
    interval = f"RUN_Depth[{number}]"
    tied = [item._replace(description=f"{item.description} ({interval})".strip()) for item in items]
    return [Item(interval, unit, f"{top:.10g} to {bottom:.10g}", "Run interval"), *tied]


def _has_unit(item: Item, kind: str) -> bool:
    return not item.unit or kind not in _UNITS or bool(_UNITS[kind](item.unit))


def _is_stated(item: Item, meaning: str) -> bool:
    """Whether the value begins with a number that is no gap. Most blanks are written as zero."""
    if not (start := re.match(_NUMBER, item.value)):
        return False
    number = float(start[0].replace(",", "."))
    may_be_zero = meaning in ("run_top", "run_depths")
    return (number > 0 or may_be_zero) and number not in (*np.abs(NULLS), *POSITIVE_NULLS)
