"""The tables of finite beds: bed-thickness readings and log shapes, for the usual hole."""

from typing import Any

import numpy as np

from chartgen.book.schema import Config
from chartgen.forward import bed_thickness
from chartgen.model.sonde import Sonde
from chartgen.support.progress import Progress
from chartgen.tables import store


def solve_finite_beds(config: Config, progress: Progress) -> None:
    """Early in a build, so that the album and the file both find the readings ready."""
    grid = config.tables.thickness
    for done, sonde in enumerate(config.sondes, 1):
        bed_thickness.thickness_readings(sonde, config.setting, grid.rs_rm, grid.rt_rm)
        progress("Finite beds", done, len(config.sondes))


def write_finite_beds(file: Any, config: Config) -> None:
    """Add the groups /thickness/FORMULA and /shapes/FORMULA."""
    grid = config.tables.thickness
    hole = config.hole
    for sonde in config.sondes:
        group = store.sonde_group(file, "thickness", sonde, hole=hole)
        axes = {
            "rs_rm": np.array(grid.rs_rm),
            "rt_rm": np.array(grid.rt_rm),
            "thickness": bed_thickness.thicknesses(sonde),
        }
        readings = bed_thickness.thickness_readings(sonde, config.setting, grid.rs_rm, grid.rt_rm)
        for name, ratios in readings.items():
            store.write_array(group, name, axes, ratios, f"Ra/Rm, {bed_thickness.MEANINGS[name]}")
        if isinstance(sonde, Sonde):
            _write_shapes(file, config, sonde)


def _write_shapes(file: Any, config: Config, sonde: Sonde) -> None:
    group = store.sonde_group(
        file, "shapes", sonde, hole=config.hole, rs_rm=bed_thickness.SHAPE_SHOULDERS
    )
    shapes = bed_thickness.log_shapes(sonde, config.setting)
    axes = {
        "rt_rm": bed_thickness.SHAPE_BEDS,
        "thickness": shapes.thickness,
        "depth": shapes.depth,
    }
    store.write_array(group, "ra_rm", axes, shapes.ra_rm, f"Ra/Rm of {sonde}")
