"""What the commands need besides the public names. Like those, each loads on first use."""

from typing import TYPE_CHECKING

from chartgen.support.lazy import lazy_names

if TYPE_CHECKING:
    from chartgen.book.build import draw_chart
    from chartgen.book.config import load, preset_path, presets
    from chartgen.book.export import export_chart, export_table
    from chartgen.fluids.salinity.outputs import SALINITY_TABLE
    from chartgen.fluids.salinity.results import CAUTIONS, SALINITY_MEANINGS
    from chartgen.fluids.saturation_results import SATURATION_MEANINGS
    from chartgen.fluids.water_saturation import medians
    from chartgen.forward.simulation import depth_range
    from chartgen.forward.sp import is_sp, share_in_bed
    from chartgen.forward.thick_bed import sounding
    from chartgen.inversion.flags import MEANINGS
    from chartgen.physics.tools import as_tool
    from chartgen.tables.store import is_hdf5, read_tables
    from chartgen.wells.archive.run import INDEX, SUMMARY
    from chartgen.wells.describe import describe_log
    from chartgen.wells.digitize import trace_to_files
    from chartgen.wells.interpretation import water_notes
    from chartgen.wells.interpreting.run import named
    from chartgen.wells.interpreting.study_tables import tables_in
    from chartgen.wells.zone_picture import zone_lines
    from chartgen.workbench.server import serve
else:
    __getattr__ = lazy_names(
        __name__,
        {
            "draw_chart": "book.build",
            "preset_path": "book.config",
            "presets": "book.config",
            "export_chart": "book.export",
            "export_table": "book.export",
            "serve": "workbench.server",
            "load": "book.config",
            "depth_range": "forward.simulation",
            "is_sp": "forward.sp",
            "share_in_bed": "forward.sp",
            "sounding": "forward.thick_bed",
            "medians": "fluids.water_saturation",
            "SATURATION_MEANINGS": "fluids.saturation_results",
            "CAUTIONS": "fluids.salinity.results",
            "SALINITY_MEANINGS": "fluids.salinity.results",
            "SALINITY_TABLE": "fluids.salinity.outputs",
            "MEANINGS": "inversion.flags",
            "water_notes": "wells.interpretation",
            "named": "wells.interpreting.run",
            "tables_in": "wells.interpreting.study_tables",
            "zone_lines": "wells.zone_picture",
            "INDEX": "wells.archive.run",
            "SUMMARY": "wells.archive.run",
            "as_tool": "physics.tools",
            "describe_log": "wells.describe",
            "trace_to_files": "wells.digitize",
            "is_hdf5": "tables.store",
            "read_tables": "tables.store",
        },
    )

__all__ = [
    "CAUTIONS",
    "INDEX",
    "MEANINGS",
    "SALINITY_MEANINGS",
    "SALINITY_TABLE",
    "SATURATION_MEANINGS",
    "SUMMARY",
    "as_tool",
    "depth_range",
    "describe_log",
    "draw_chart",
    "export_chart",
    "export_table",
    "is_hdf5",
    "is_sp",
    "load",
    "medians",
    "named",
    "preset_path",
    "presets",
    "read_tables",
    "serve",
    "share_in_bed",
    "sounding",
    "tables_in",
    "trace_to_files",
    "water_notes",
    "zone_lines",
]
