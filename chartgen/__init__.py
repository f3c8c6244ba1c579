"""Departure charts, tables and inversion for normal and lateral resistivity logs."""

from importlib import import_module
from typing import Any

from chartgen.version import __version__

# Each name is imported on first use, so that the command starts without numba or matplotlib.
_HOMES = {
    "Beds": "beds",
    "ChartgenError": "errors",
    "ChartgenWarning": "errors",
    "Flag": "inversion.flags",
    "SaturationFlag": "fluids.solution",
    "Sonde": "sonde",
    "Tables": "tables.lookup",
    "apparent_resistivity": "forward",
    "best_spacings": "inversion.design",
    "build": "book",
    "chart": "book",
    "invasion_profile": "fluids.profile",
    "invert_archive": "archive.run",
    "invert_log": "wells.invert",
    "list_charts": "book",
    "open_tables": "tables.lookup",
    "rate_sondes": "inversion.design",
    "read_beds": "beds",
    "simulate": "simulation",
    "solve": "inversion.bed",
    "water_saturation": "fluids.saturation",
}
__all__ = ["__version__"]
__all__ += list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chartgen' has no attribute '{name}'")
    return getattr(import_module(f"chartgen.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
