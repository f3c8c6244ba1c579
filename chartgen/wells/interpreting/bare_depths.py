"""Refusing a depth that has no unit in a well file, with the unit that was likely meant."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, quietly
from chartgen.logs.read import read_log
from chartgen.options.key import Key
from chartgen.options.kinds import with_depth_unit

_UNIT = re.compile(r"\d\s*(ft|m)\b", re.IGNORECASE)


class BareDepths(NamedTuple):
    table: Mapping[str, Any]
    """The well file, as it was written."""
    folder: Path

    def refuse(self, key: Key, value: Any, other_end: Any = "") -> None:
        """The advice has the unit of an interval's other end, or else the log's own first."""
        if (text := str(value)) == key.depths(text):
            return
        written = _UNIT.search(f"{text.rpartition('=')[2]} {other_end}")
        unit = written[1].lower() if written else self._unit_of_log()
        advice = f'write "{with_depth_unit(key.kind, text, unit)}"'
        if not written:
            advice += f", or {'m' if unit == 'ft' else 'ft'} in place of {unit}"
        raise ChartgenError(f"a depth needs its unit: {advice}")

    def _unit_of_log(self) -> str:
        """Metres, if the file names no log that can be read."""
        log, sheet, unit = (self.table.get(name) for name in ("log", "sheet", "depth_unit"))
        if unit in ("m", "ft"):
            return str(unit)
        if not isinstance(log, str):
            return "m"
        path = self.folder / log.replace("\\", "/")
        try:
            with quietly():
                return read_log(path, None if sheet is None else str(sheet)).lengths.of_depth
        except (ChartgenError, OSError):
            return "m"
