"""Timing and reporting."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

RELEASE = os.environ.get("CHARTGEN_RELEASE")
"""A checkout of release 0.2, to compare with."""


def command_seconds(*arguments: object, folder: str, **environment: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "chartgen", *map(str, arguments)]
    subprocess.run(
        command, check=True, capture_output=True, cwd=folder, env=os.environ | environment
    )
    return time.perf_counter() - start


def seconds(work: Callable[[], Any], repeats: int = 3) -> float:
    """The shortest of several runs, which leaves out compiling."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def alone(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """What `work` returns in a process of its own, and that process's peak memory in MB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_with_peak, work, arguments).result()


def _with_peak(work: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, float]:
    result = work(*arguments)
    unit = 1 if sys.platform == "darwin" else 1024
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def report(name: str, value: float, least: float | None = None, most: float | None = None) -> None:
    limits = [f"at least {least:,g}"] if least is not None else []
    limits += [f"at most {most:,.4g}"] if most is not None else []
    holds = (least is None or value >= least) and (most is None or value <= most)
    verdict = f"{', '.join(limits)}: {'holds' if holds else 'FALLS SHORT'}" if limits else ""
    figure = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.4g}"
    print(f"  {name:<66}{figure:>13}  {verdict}".rstrip(), flush=True)
