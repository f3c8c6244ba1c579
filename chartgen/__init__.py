"""Departure charts, tables and inversion for electric well logs."""

from typing import TYPE_CHECKING

from chartgen.support.lazy import lazy_names
from chartgen.version import __version__

# Type checkers and editors read the first branch. At run time each name loads on first use.
if TYPE_CHECKING:
    from chartgen.book.build import build, chart, list_charts
    from chartgen.book.tables_file import Tables, open_tables
    from chartgen.errors import ChartgenError, ChartgenWarning
    from chartgen.field.section import section
    from chartgen.fluids.invasion_profile import invasion_profile
    from chartgen.fluids.salinity.results import SalinityFlag
    from chartgen.fluids.salinity.water_salinity import water_salinity
    from chartgen.fluids.saturation_results import SaturationFlag
    from chartgen.fluids.water_saturation import water_saturation
    from chartgen.forward.simulation import simulate
    from chartgen.forward.sp import sp_share
    from chartgen.forward.thick_bed import apparent_resistivity
    from chartgen.inversion.design import best_spacings, rate_sondes
    from chartgen.inversion.flags import Flag
    from chartgen.inversion.sounding.solve import solve
    from chartgen.logs.bed_file import read_beds
    from chartgen.model.beds import Beds
    from chartgen.model.sonde import Sonde
    from chartgen.wells.archive.run import invert_archive
    from chartgen.wells.digitize import digitize
    from chartgen.wells.interpreting.run import interpret
    from chartgen.wells.invert import invert_log
else:
    __getattr__ = lazy_names(
        __name__,
        {
            "Beds": "model.beds",
            "ChartgenError": "errors",
            "ChartgenWarning": "errors",
            "Flag": "inversion.flags",
            "SalinityFlag": "fluids.salinity.results",
            "water_salinity": "fluids.salinity.water_salinity",
            "SaturationFlag": "fluids.saturation_results",
            "Sonde": "model.sonde",
            "Tables": "book.tables_file",
            "apparent_resistivity": "forward.thick_bed",
            "best_spacings": "inversion.design",
            "build": "book.build",
            "chart": "book.build",
            "digitize": "wells.digitize",
            "interpret": "wells.interpreting.run",
            "invasion_profile": "fluids.invasion_profile",
            "invert_archive": "wells.archive.run",
            "invert_log": "wells.invert",
            "list_charts": "book.build",
            "open_tables": "book.tables_file",
            "rate_sondes": "inversion.design",
            "read_beds": "logs.bed_file",
            "section": "field.section",
            "simulate": "forward.simulation",
            "solve": "inversion.sounding.solve",
            "sp_share": "forward.sp",
            "water_saturation": "fluids.water_saturation",
        },
    )

__all__ = [
    "Beds",
    "ChartgenError",
    "ChartgenWarning",
    "Flag",
    "SalinityFlag",
    "SaturationFlag",
    "Sonde",
    "Tables",
    "__version__",
    "apparent_resistivity",
    "best_spacings",
    "build",
    "chart",
    "digitize",
    "interpret",
    "invasion_profile",
    "invert_archive",
    "invert_log",
    "list_charts",
    "open_tables",
    "rate_sondes",
    "read_beds",
    "section",
    "simulate",
    "solve",
    "sp_share",
    "water_salinity",
    "water_saturation",
]


def __dir__() -> list[str]:
    return sorted(__all__)
