"""Choosing among the sheets, frames or data sections of one file."""

from collections.abc import Mapping

from chartgen.errors import ChartgenError, suggest
from chartgen.logs import recognise
from chartgen.logs.log import Log
from chartgen.logs.sondes import sondes_of
from chartgen.logs.source import Source

_OF_THE_HOLE = ("hole", "mud", "conductivity", "conductance", "temperature")
_LISTED_CURVES = 8


class PartError(ChartgenError):
    """A file can be read in several ways, and `--sheet` has to name one."""

    def __init__(self, message: str, parts: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.parts = parts or {}
        """What each name would give."""


def chosen(parts: Mapping[str, Log | ChartgenError], source: Source, noun: str) -> Log:
    """The part that the user named, or else the only one that is of most use."""
    if source.part is not None:
        names = [name for name in parts if name.casefold() == source.part.casefold()]
        if not names:
            advice = suggest(source.part, parts)
            message = f"{source.name} has no {noun} '{source.part}'. {advice}"
            raise PartError(message, _described(parts))
        parts = {names[0]: parts[names[0]]}
    logs = {name: log for name, log in parts.items() if isinstance(log, Log)}
    if not logs:
        causes = "; ".join(str(error) for error in parts.values())
        raise ChartgenError(causes or f"{source.name} has no {noun} with a log")

    most = max(map(_use, logs.values()))
    best = {name: log for name, log in logs.items() if _use(log) == most}
    if len(best) > 1:
        listed = "; ".join(f"'{name}' ({_contents(log)})" for name, log in best.items())
        raise PartError(
            f"{source.name} has several {noun}s with logs: {listed}. Choose one with --sheet NAME",
            _described(best),
        )
    ((name, log),) = best.items()
    if len(parts) > 1:
        others = [f"{n} ({part})" if n not in logs else n for n, part in parts.items() if n != name]
        log.remarks.append(f"Read: the {noun} {name}. --sheet chooses another: {', '.join(others)}")
    return log


def _use(log: Log) -> tuple[bool, bool, bool]:
    has_sondes = any(verdict.sonde for verdict in sondes_of(log).values())
    has_result = any(curve.name.upper() == "RT" for curve in log.curves)
    describes_hole = any(recognise.find(kind, log.curves[1:]) for kind in _OF_THE_HOLE)
    return has_sondes, has_result and not has_sondes, describes_hole and not has_sondes


def _described(parts: Mapping[str, Log | ChartgenError]) -> dict[str, str]:
    return {name: _contents(log) for name, log in parts.items() if isinstance(log, Log)}


def _contents(log: Log) -> str:
    depth, *curves = log.curves
    names = ", ".join(curve.name for curve in curves[:_LISTED_CURVES])
    return f"{depth.values[0]:g} to {depth.values[-1]:g}: {names}"
