"""The tables of thin invaded beds, for the usual hole: filled, stored and checked."""

from typing import Any

import numpy as np

from chartgen.book.schema import Config
from chartgen.errors import warn
from chartgen.support.progress import Progress
from chartgen.tables import store
from chartgen.tables.thin import ThinTable

_CHECK_POINTS = 500
_USUAL_ERROR = 0.01
_LARGEST_ERROR = 0.02
"""What the default grid keeps to, at 99% of points and at all."""


def write_thin_tables(file: Any, config: Config, progress: Progress) -> None:
    """Add the groups /thin/FORMULA, if the config asks for them."""
    for tool, axes in config.thin_axes().items():
        table = ThinTable.filled(tool, config.setting, axes, progress)
        random = np.random.default_rng(0)
        points = [axis.sample(random, _CHECK_POINTS) for axis in axes]
        error = abs(table(*points) / table.exact(*points) - 1)
        p99, largest = float(np.percentile(error, 99)), float(error.max())
        store.write_thin(file, table, error_p99=p99, error_max=largest)
        if not (p99 <= _USUAL_ERROR and largest <= _LARGEST_ERROR):
            warn(
                f"lookups in the thin-bed table of {tool} err by up to {largest:.1%}; "
                "give the axes of [tables.thin] more points"
            )
