"""The finite-bed solver, beside sparse finite elements."""

import time

import numpy as np
import skfem
from scipy.sparse.linalg import splu
from skfem.helpers import dot, grad

from benchmarks.measure import alone, report, seconds
from benchmarks.models import BKZ, HOLE, RM, invaded_beds
from chartgen import Beds, Sonde, simulate
from chartgen.model.sonde import pairs

SONDES = BKZ[:5]


def simulation_seconds(count: int) -> float:
    beds, depth = invaded_beds(count), 0.05 + 0.1 * np.arange(20 * count)
    runs = max(1000 // count, 1)  # equal work for each size, so that noise weighs alike
    return seconds(lambda: [simulate(beds, SONDES, depth) for _ in range(runs)], 2) / runs


def finite_elements(beds: Beds, depth: np.ndarray) -> tuple[np.ndarray, float]:
    """Ra [depth, sonde] at every 20th depth, and the seconds that all depths would take.

    One mesh of quadratic elements is factored once, and each current electrode is solved once.
    """
    start, far = time.perf_counter(), np.geomspace(0.2, 1e4, 20)
    r = np.unique(np.r_[0, HOLE / 2 * np.r_[0.5, 0.8, 1, 1.15, 1.5], beds.di / 2, 1 + far])
    z = np.arange(depth[0] - 9.05, depth[-1] + 1, 0.05)
    mesh = skfem.MeshQuad.init_tensor(r, np.r_[z[0] - far[::-1], z, z[-1] + far])
    basis = skfem.Basis(mesh, skfem.ElementQuad2())
    radius, level = basis.global_coordinates().value
    bed = np.searchsorted(beds.top[1:], level)
    rho = np.where(radius < beds.di[bed] / 2, beds.ri[bed], beds.rt[bed])
    weight = 2 * np.pi * radius / np.where(radius < HOLE / 2, RM, rho)
    form = skfem.BilinearForm(lambda u, v, w: w.weight * dot(grad(u), grad(v)))
    free = np.flatnonzero(basis.doflocs[0] < r[-1] * 0.999)
    matrix = form.assemble(basis, weight=weight)[free][:, free].tocsc()
    factors = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    axis = {round(b, 3): n for n, (a, b) in enumerate(basis.doflocs[:, free].T) if a == 0}
    once, start = time.perf_counter() - start, time.perf_counter()

    def reading(sonde: Sonde, at: float) -> float:
        current = np.zeros(len(free))
        current[axis[round(at + pairs(sonde)[0][0], 3)]] = 1
        potential = factors.solve(current)
        signal = sum(sign * potential[axis[round(at + m, 3)]] for _, m, sign in pairs(sonde))
        return 4 * np.pi * signal / sum(sign / abs(m - a) for a, m, sign in pairs(sonde))

    logs = np.array([[reading(Sonde(s), at) for s in SONDES] for at in depth[::20]])
    sources = {round(at + pairs(Sonde(s))[0][0], 3) for s in SONDES for at in depth}
    return logs, once + (time.perf_counter() - start) / logs.size * len(sources)


def main() -> None:
    (short, small), (long, large) = (alone(simulation_seconds, count) for count in (100, 1000))
    report("10,000 readings through 100 beds, s", short)
    report("times ReMo3D's 0.11 s a reading", 0.11 * 10_000 / short, least=1000)
    report("ten times the beds and depths, times as long", long / short, most=12)
    report("peak memory for 100 beds, MB", small)
    report("peak memory for 1,000 beds, MB", large, most=10 * round(small))

    beds, depth = invaded_beds(20), 0.05 + 0.1 * np.arange(400)
    theirs, their_time = finite_elements(beds, depth)
    ours = np.column_stack(list(simulate(beds, SONDES, depth[::20]).values()))
    report("20 beds: scikit-fem's greatest difference, %", 100 * abs(theirs / ours - 1).max())
    report("20 beds: times scikit-fem", their_time / simulation_seconds(20))
