"""Making a tables file: fill each table, store it, and check it against the kernel."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from chartgen.forward.thick_bed import sounding
from chartgen.model.tool import Tool, conductivity_error
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import blocks
from chartgen.tables import fill, store
from chartgen.tables.grid import Axes, size
from chartgen.tables.lookup import linear_readings
from chartgen.tables.spline import Spline

CHECK_POINTS = 4000
_VALUES_AT_ONCE = 40_000_000


def make_tables(
    file: Any,
    sondes: Sequence[Tool],
    sonde_axes: Axes,
    mandrel: float,
    master_axes: Axes | None = None,
    config_text: str = "",
    progress: Progress = silent,
    anisotropy: float = 1.0,
    check_points: int = CHECK_POINTS,
) -> tuple[float, float]:
    """Fill an open file. Return the lookup's 99th-percentile and largest errors in any table."""
    errors: list[tuple[float, float]] = []
    total = len(sondes) + (len(store.MASTERS) if master_axes else 0)

    def check(
        dataset: Any, ratios: Any, axes: Axes, exact: Callable[..., Array], tool: Tool | None = None
    ) -> None:
        random = np.random.default_rng(len(errors))
        points = [axis.sample(random, check_points) for axis in axes]
        is_linear = tool and conductivity_error(tool)
        lookup = (
            partial(linear_readings, tool, axes) if tool and is_linear else Spline(axes, ratios)
        )
        error = abs(lookup(*points) / exact(*points) - 1)
        errors.append((float(np.percentile(error, 99)), float(error.max())))
        dataset.attrs["error_p99"], dataset.attrs["error_max"] = errors[-1]
        progress("Tables", len(errors), total)

    progress("Tables", 0, total)
    if master_axes:
        for kind, meaning in store.MASTERS.items():
            ratios = fill.fill_master(kind, master_axes, anisotropy)
            dataset = store.write_table(file, kind, master_axes, ratios, f"Ra/Rm of {meaning}")
            if ratios.size > _VALUES_AT_ONCE:  # read back, so that only one copy is in memory
                ratios = dataset
            check(
                dataset,
                ratios,
                master_axes,
                partial(fill.exact_master, kind, anisotropy=anisotropy),
            )
    for batch in blocks(len(sondes), max(1, _VALUES_AT_ONCE // size(sonde_axes))):
        tables: Any = fill.fill_sondes(sondes[batch], sonde_axes, mandrel, anisotropy)
        datasets = [
            store.write_sonde(file, sonde, sonde_axes, table)
            for sonde, table in zip(sondes[batch], tables, strict=True)
        ]
        tables = datasets if tables.size > _VALUES_AT_ONCE else tables
        for sonde, dataset, ratios in zip(sondes[batch], datasets, tables, strict=True):
            exact = partial(_exact_sonde, sonde, mandrel, anisotropy)
            check(dataset, ratios, sonde_axes, exact, sonde)

    p99, largest = (float(worst) for worst in np.max(errors, axis=0))
    store.finish(
        file,
        sondes,
        anisotropy,
        config=config_text,
        mandrel=mandrel,
        error_p99=p99,
        error_max=largest,
    )
    return p99, largest


def _exact_sonde(
    sonde: Tool, mandrel: float, anisotropy: float, rt: Array, ri: Array, di: Array, hole: Array
) -> Array:
    return sounding(
        [sonde],
        hole=hole,
        rm=1.0,
        rt=rt,
        ri=ri,
        di=di * hole,
        mandrel=mandrel,
        anisotropy=anisotropy,
    )[:, 0]
