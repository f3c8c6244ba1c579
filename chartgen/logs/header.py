"""What a log's header states, run by run."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import curve_units, vocabulary
from chartgen.logs.found import Found
from chartgen.logs.header_lines import NUMBER, plain, rank_of, without_run
from chartgen.logs.log import NULLS, POSITIVE_NULLS, Item, Log
from chartgen.support import units
from chartgen.support.arrays import Array
from chartgen.support.intervals import SAME_DEPTH

_EVERY_RUN = 0
_TIED = re.compile(r"(?i)\brun[a-z_]*(?:\[|_)(\d+)")
"""How LAS 3 ties a line to a run, as in `| RUN_Depth[2]`."""
_RANGE_MARK = re.compile(r"(?<=.)(?:\bto\b|\bдо\b|\.{2,}|[–—]|(?<!\de)-(?!\d+/\d))|^to\b")


class _Statement(NamedTuple):
    run: int
    rank: tuple[int, int]
    """By its words, and then by its mnemonic. The least is the best."""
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
            self._statements[meaning] = [
                _Statement(run, rank, item)
                for item, run in self._items
                if (rank := rank_of(item, meaning)) and self._is_stated(item, meaning)
            ]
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
        """In metres, or None. Of a range, like `0 - 100 ft`, it is the deeper end.

        A casing's line may give its size first, as in `8 5/8 @ 265`.
        """
        text = re.split(r"@|\bat\b", item.value.lower())[-1]
        text = re.sub(r"\(.*\)|^\s*(from|от)\b", "", text).strip()
        text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text) if self.log.is_imperial else text
        ends = [end.strip() for end in _RANGE_MARK.split(text)]
        own_unit = units.FOOT if self.log.is_imperial else 1.0
        last_unit = curve_units.metres(re.sub(r".*\d", "", ends[-1]))
        bare = last_unit or curve_units.metres(item.unit) or own_unit
        depths = []
        for end in ends:
            with suppress(ChartgenError):
                depths.append(units.signed_length(end, bare))
        return max(depths, default=None)

    def _is_stated(self, item: Item, meaning: str) -> bool:
        """Whether the value is a number that is no gap. Most blanks are written as zero."""
        start = re.match(NUMBER, item.value)
        number = float(start[0].replace(",", ".")) if start else 0.0
        if number in (*np.abs(NULLS), *POSITIVE_NULLS):
            return False
        if meaning == "shoe":
            return (self.depth_of(item) or 0) > 0
        return number > 0 or (bool(start) and meaning in ("run_top", "run_depths"))

    def _own_depth(self, index: int, meaning: str) -> float | None:
        run = self.runs[index]
        is_own = any(statement.run == run.number for statement in self.statements(meaning))
        return run.depth(meaning) if is_own else None

    @cached_property
    def _items(self) -> list[tuple[Item, int]]:
        """Each line and its run: by its own number, the RUN line above, or its being a repeat."""
        items = self.log.parameters
        run_line = vocabulary.meanings("header")["run"]
        starts = [run_line.weigh(without_run(item.name), "").holds for item in items]
        has_blocks = sum(starts) > 1 and not any(_TIED.search(i.description) for i in items)
        in_all = Counter(map(_kind_of_line, items))
        numbered = {without_run(i.name).upper() for i in items if without_run(i.name) != i.name}
        so_far: Counter[tuple[str, int]] = Counter()
        found = []
        for item, block in zip(items, np.cumsum(starts).tolist(), strict=True):
            name, kind = item.name.upper(), _kind_of_line(item)
            so_far[kind] += 1
            runs = _own_runs(item)
            if not runs and has_blocks and block:
                runs = [block]
            elif not runs:
                runs = [so_far[kind] if in_all[kind] > 1 or name in numbered else _EVERY_RUN]
            found += [(item, run) for run in runs]
        found += [(item, _EVERY_RUN) for item in self.log.well]
        return [(plain(item), run) for item, run in found]


def _kind_of_line(item: Item) -> tuple[str, int]:
    """A line that repeats another's kind is of a later run. The driller's repeats no logger's."""
    shoe = vocabulary.meanings("header")["shoe"]
    return item.name.upper(), shoe.precedence("", item.description) > 0


def _own_runs(item: Item) -> list[int]:
    """Those that a line is tied to, or that its description or else its mnemonic names."""
    numbers = (
        _TIED.findall(item.description)
        or re.findall(r"(?i)\brun[\W_]*(\d{1,2})\b", item.description)[:1]
        or re.findall(r"\[(\d+)\]$", item.name)
        or re.findall(r"(?<=\D)(\d)$", item.name)
    )
    return [int(number) for number in numbers]


def of_run(items: list[Item], number: int, top: float, bottom: float, unit: str) -> list[Item]:
    """Lines that hold between two depths, as LAS 3 would state them."""
    interval = f"RUN_Depth[{number}]"
    tied = [item._replace(description=f"{item.description} ({interval})".strip()) for item in items]
    return [Item(interval, unit, f"{top:.10g} to {bottom:.10g}", "Run interval"), *tied]
