"""The tables of thin invaded beds, beside one simulation for each node, and `solve` in them."""

import io
import time

import numpy as np

from benchmarks.measure import report, seconds
from benchmarks.models import HOLE
from chartgen import Beds, apparent_resistivity, simulate, solve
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
SURVEYS = {
    "es": ("A16inM", "A64inM", "A208inM32inN"),
    "A16inM, 6FF40 and LL3": ("A16inM", "6FF40", "LL3"),
    "two normals": ("A16inM", "A64inM"),
}
LAYERS = 6
BEDS_A_LAYER = 4
"""They share a thickness and a shoulder, and so the tables that `solve` fills."""
NOISE = 0.03
EXACT_ERROR = 0.01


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


def measure_solve(name: str) -> None:
    tools = SURVEYS[name]
    random = np.random.default_rng(27)

    def between(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    times, covered, floors, errors, exact, listed = [], [], [], [], [], []
    for _ in range(LAYERS):
        known = {"hole": HOLE, "rm": 1.0, "thickness": between(0.5, 8), "shoulder": between(1, 30)}
        for index in range(BEDS_A_LAYER):
            rt, ri, di = between(1, 300), between(3, 100), HOLE * between(2, 10)
            true = {t: apparent_resistivity(t, rt=rt, ri=ri, di=di, **known) for t in tools}
            noisy = {t: ra * np.exp(NOISE * random.normal()) for t, ra in true.items()}
            start = time.process_time()
            bed = solve(noisy, error=NOISE, **known)
            if index == 0:
                times.append(time.process_time() - start)
            covered.append(bed.rt_low <= rt <= bed.rt_high)
            floors.append("floor_only" in bed.flags)
            errors.append(abs(np.log(bed.rt / rt)))
            if len(tools) >= 3 and index % 2 == 0:
                bed = solve(true, error=EXACT_ERROR, **known)
                found = np.array([bed.rt, *(other["rt"] for other in bed.alternatives)])
                exact.append(abs(bed.rt / rt - 1) < 0.01)
                listed.append(abs(found / rt - 1).min() < 0.01)
    report(f"solve, {name}: CPU seconds for a new thickness", np.median(times))
    report(f"    the interval holds Rt, % of {len(covered)}", 100 * np.mean(covered), least=90)
    report("    a floor only, %", 100 * np.mean(floors))
    report("    median error of Rt, %", 100 * np.expm1(np.median(errors)))
    if exact:
        report(f"    exact readings give Rt within 1%, of {len(exact)}", sum(exact))
        report("    or list it as a twin", sum(listed))


def main() -> None:
    for name in SURVEYS:
        measure_solve(name)
    for formula in TOOLS:
        measure(formula)
