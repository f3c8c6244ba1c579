"""Naming all that a calculation lacks in one message."""

from collections.abc import Callable, Iterator
from typing import Any

from chartgen.errors import ChartgenError, MissingError

_STAND_INS: dict[str, Any] = {
    "temperature": "25C",
    "porosity": 0.2,
    "m": 2.0,
    "rw": 0.1,
    "rmf": 1.0,
    "ssp": -20.0,
    "solids_n": 10.0,
    "rcl": 2.0,
    "clay": 0.1,
    "nphi": 0.2,
    "density": 2.3,
    "r0": 1.0,
    "rt": 10.0,
    "ri": 10.0,
}


def lacks(attempt: Callable[[dict[str, Any]], object]) -> Iterator[str]:
    """Each complaint of something missing. `attempt` is tried again with a stand-in for each."""
    stand_ins: dict[str, Any] = {}
    while True:
        try:
            attempt(stand_ins)
        except MissingError as error:
            yield str(error)
            (name, *_) = error.options
            if name in stand_ins or name not in _STAND_INS:
                return
            stand_ins[name] = _STAND_INS[name]
        except ChartgenError:
            if not stand_ins:
                raise
            return
        else:
            return


def refuse_if_any(complaints: list[str]) -> None:
    distinct = list(dict.fromkeys(complaints))
    if len(distinct) > 1:
        raise ChartgenError("\n  - ".join([f"{len(distinct)} things are missing:", *distinct]))
    if distinct:
        raise ChartgenError(distinct[0])
