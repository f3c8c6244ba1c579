"""Filling tables and looking them up."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import libdlf
import numpy as np
from scipy import integrate, special
from scipy.interpolate import RegularGridInterpolator

from benchmarks.measure import alone, report, seconds
from chartgen import apparent_resistivity, build, open_tables
from chartgen.book import config
from chartgen.book.schema_tables import Grid
from chartgen.physics.thick.curves import departure_curves
from chartgen.support.arrays import Array
from chartgen.tables import fill, store
from chartgen.tables.grid import size

AXES = Grid().master_axes()


def psi(x: Array, rt: Array, ri: Array, n: float) -> Array:
    """De Witte's (1-24) on the real axis, with cleared fractions and scaled Bessel functions."""
    i0, i1, k0, k1 = special.i0e(x), special.i1e(x), special.k0e(x), special.k1e(x)
    m, p, q = x * k0 * k1, x * i0 * k1, x * k0 * i1
    mn = n * x * special.k0e(n * x) * special.k1e(n * x) * np.exp(-2 * (n - 1) * x)
    pn = n * x * special.i0e(n * x) * special.k1e(n * x)
    c, d = ri - 1, ri / rt - 1
    over = c * m - d * mn + c * d * (m * pn - p * mn)
    return np.exp(-2 * x) * over / (1 + c * q + d * pn + c * d * (q * pn - x * i0 * i1 * mn))


def by_quad(rt: float, ri: float, n: float, spacing_d0: float) -> float:
    s = 2 * spacing_d0
    value, *_ = integrate.quad(
        lambda x: psi(x, rt, ri, n) * np.cos(s * x), 0, 20, limit=5000, full_output=True
    )
    return 1 + 2 / np.pi * s * value


def by_filter(n: float) -> Array:
    """One plane of the table by Key's 201-point cosine filter, vectorised over Rt and Ri."""
    base, _, cosine = libdlf.fourier.key_201_2012()
    rt, ri = AXES[0].values[:, None, None], AXES[1].values[:, None]
    columns = [psi(base / (2 * spacing), rt, ri, n) @ cosine for spacing in AXES[3].values]
    return 1 + 2 / np.pi * np.stack(columns, axis=-1)


def median_ratio(first: Callable[[], object], second: Callable[[], object]) -> float:
    """Of their times, in five runs."""
    return float(np.median([seconds(first) / seconds(second) for _ in range(5)]))


def filling() -> None:
    ours = seconds(lambda: fill.fill_master("normal", AXES), 9)
    rate = size(AXES) / ours
    report("master table, values a second", rate)

    random = np.random.default_rng(0)
    points = np.column_stack([random.choice(axis.values, 200) for axis in AXES])
    quad_rate = len(points) / seconds(lambda: [by_quad(*point) for point in points], 1)
    report("scipy.integrate.quad, values a second", quad_rate)
    report("times quad", rate / quad_rate, least=500_000)

    weights = fill.master_rule("normal", AXES).weights
    spectra = random.random((size(AXES[:2]), len(weights)))
    out = np.empty((len(spectra), weights.shape[1]))
    ratio = median_ratio(
        lambda: fill.fill_master("normal", AXES),
        lambda: [np.matmul(spectra, weights, out=out) for _ in AXES[2].values],
    )
    report("time over that of the bare matrix product", ratio, most=1.3)

    filter_rate = by_filter(5.0).size / seconds(lambda: by_filter(5.0))
    rt, ri = (grid.ravel() for grid in np.meshgrid(AXES[0].values, AXES[1].values, indexing="ij"))
    exact = departure_curves("normal", AXES[3].values, rt, [(ri, 5.0)])
    report("times a libdlf filter with NumPy", rate / filter_rate)
    report(
        "the filter's worst error, %", 100 * abs(by_filter(5.0).ravel() / exact.ravel() - 1).max()
    )


def lookups(path: Path) -> None:
    tables, table = open_tables(path), next(iter(store.read_tables(path).sondes.values()))
    random = np.random.default_rng(0)
    logs = np.column_stack([random.uniform(*np.log([a.low, a.high]), 10**6) for a in table.axes])
    rt, ri, di, hole = np.exp(logs.T.copy())
    model = {"hole": hole, "rm": 1.0, "rt": rt, "ri": ri, "di": di * hole}
    linear = RegularGridInterpolator([np.log(a.values) for a in table.axes], np.log(table.ratios))
    ours = seconds(lambda: tables.lookup(tables.sondes[0], **model))
    report("a million lookups, s", ours)
    ratio = median_ratio(lambda: linear(logs), lambda: tables.lookup(tables.sondes[0], **model))
    report("times SciPy's linear interpolator", ratio, least=10)
    exact = apparent_resistivity(tables.sondes[0], **model)
    error = 100 * abs(tables.lookup(tables.sondes[0], **model) / exact - 1)
    report("their error: 99th percentile, %", np.percentile(error, 99), most=0.05)
    report("their error: worst, %", error.max(), most=0.5)

    # Along a log, beds of 20 depths each wander by a few percent.
    ranges = np.log([[axis.low, axis.high] for axis in table.axes[:3]]).T * 0.9
    beds = np.repeat(random.uniform(*ranges, (50_000, 3)), 20, axis=0)
    logs = np.column_stack([beds + random.uniform(0, 0.05, beds.shape), np.log(0 * rt + 0.2)])
    rt, ri, di, _ = np.exp(logs.T.copy())
    model = {"hole": 0.2, "rm": 1.0, "rt": rt, "ri": ri, "di": di * 0.2}
    ours = seconds(lambda: tables.lookup(tables.sondes[0], **model))
    report("along a log, times SciPy's", seconds(lambda: linear(logs)) / ours, least=10)


def large_build(folder: str) -> float:
    """Build with ten times the values in every table. Return the fill's time over the default's."""
    text = config.load("dewitte").text
    settings = config.parse(text)
    for axis in (*AXES, settings.sonde_axes()[3]):
        points = round(axis.points * 10**0.25)
        text = text.replace(f"{axis.name} = {{", f"{axis.name} = {{ points = {points},")
    Path(folder, "large.toml").write_text(text)
    build(Path(folder, "large.toml"), folder, tables_only=True)
    large = config.parse(text).tables.master_axes()
    times = [seconds(lambda a=axes: fill.fill_master("normal", a)) for axes in (large, AXES)]
    return times[0] / times[1]


def main() -> None:
    filling()
    with tempfile.TemporaryDirectory() as folder:
        lookups(build("dewitte", folder, tables_only=True).tables)
        ratio, peak = alone(large_build, folder)
    report("ten times the values: time to fill over the default's", ratio)
    report("ten times the values: peak memory of the build, MB", peak, most=1000)
