"""The tables of thin invaded beds, beside one simulation for each node."""

import io
import time

import numpy as np

from benchmarks.measure import report, seconds
from benchmarks.models import HOLE
from chartgen import Beds, simulate
from chartgen.physics.layered.single_bed import Setting
from chartgen.physics.tools import as_tool
from chartgen.tables import store
from chartgen.tables.thin import ThinTable
from chartgen.tables.thin_grid import USUAL_EXTENTS, thin_axes

TOOLS = ("A16inM", "A64inM", "A208inM32inN", "LL3")
SIMULATED = 20
CHECKED = 1500
ALONG_A_LATERAL = 41
"""The depths at which a simulation seeks its peak."""


def simulated(
    formula: str, rs: float, rt: float, ri: float, di_d0: float, thickness: float
) -> None:
    half = thickness / 2
    beds = Beds(
        top=[-half - 1, -half, half],
        bottom=[-half, half, half + 1],
        rt=[rs, rt, rs],
        ri=[np.nan, ri, np.nan],
        di=[np.nan, di_d0 * HOLE, np.nan],
    )
    is_lateral = as_tool(formula).kind == "lateral"
    depth = np.linspace(-half, half, ALONG_A_LATERAL) if is_lateral else [0.0]
    simulate(beds, formula, depth, hole=HOLE, rm=1.0)


def measure(formula: str) -> None:
    tool = as_tool(formula)
    axes = thin_axes(tool, HOLE, 0.0, USUAL_EXTENTS)
    start = time.perf_counter()
    table = ThinTable.filled(tool, Setting(HOLE, 0.0), axes)
    filling = time.perf_counter() - start
    random = np.random.default_rng(1)
    points = np.array([axis.sample(random, CHECKED) for axis in axes])
    one = seconds(lambda: [simulated(formula, *node) for node in points.T[:SIMULATED]]) / SIMULATED
    report(f"{formula}: {table.ratios.size:,} nodes, s", filling)
    report("    times as fast as a simulation a node", one * table.ratios.size / filling, least=30)

    error = 100 * abs(table(*points) / table.exact(*points) - 1)
    report("    99% of lookups are within, %", np.percentile(error, 99), most=1)
    report("    all are within, %", error.max(), most=2)
    with store.create(image := io.BytesIO()) as file:
        store.write_thin(file, table)
    report("    MB", len(image.getbuffer()) / 1e6, most=50)


def main() -> None:
    for formula in TOOLS:
        measure(formula)
