"""Running jobs on this machine's cores or on a Dask cluster. Outcomes come as they finish."""

import multiprocessing
import os
import threading
import warnings
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from pathlib import Path
from typing import Any

from chartgen.errors import ChartgenError
from chartgen.logs.read import LARGEST_FILE
from chartgen.support import files
from chartgen.support.threads import thread_count
from chartgen.wells.archive.job import Job, Outcome, failure, work, work_on_copies

Outcomes = Generator[tuple[Job, Outcome], None, None]


def on_cores(jobs: Sequence[Job], workers: int) -> Outcomes:
    """Each worker is a pool of one, so a well that kills its process takes no other with it."""
    if (workers := min(workers, len(jobs))) <= 1:
        yield from ((job, work(job)) for job in jobs)
        return
    context, threads = multiprocessing.get_context("spawn"), max(thread_count() // workers, 1)
    lifeline, held = context.Pipe(duplex=False)
    waiting, idle = deque(jobs), list[ProcessPoolExecutor]()
    running: dict[Future[Outcome], tuple[Job, ProcessPoolExecutor]] = {}
    with held:
        while waiting or running:
            while waiting and len(running) < workers:
                if not idle:
                    idle.append(ProcessPoolExecutor(1, context, _start_worker, (lifeline, threads)))
                job, pool = waiting.popleft(), idle.pop()
                running[pool.submit(work, job)] = job, pool
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, pool = running.pop(future)
                if error := future.exception():
                    yield job, failure(job, error)
                else:
                    idle.append(pool)
                    yield job, future.result()
        for pool in idle:
            pool.shutdown()


def _start_worker(lifeline: "multiprocessing.connection.Connection", threads: int) -> None:
    def leave_with_the_run() -> None:
        lifeline.poll(None)  # nothing is ever sent, so this returns when the other end closes
        os._exit(1)

    os.environ["CHARTGEN_THREADS"] = str(threads)
    threading.Thread(target=leave_with_the_run, daemon=True).start()


def on_cluster(jobs: Sequence[Job], address: str) -> Outcomes:
    """Files travel with the jobs, so the cluster needs no shared folder."""
    try:
        import distributed  # noqa: PLC0415 (an optional extra)
    except ImportError:
        raise ChartgenError("--scheduler needs Dask: pip install 'chartgen[cluster]'") from None
    if not jobs:
        return
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ChartgenError(f"--scheduler: no Dask scheduler at '{address}' ({error})") from None

    def submit(*task: Any) -> "distributed.Future":
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return client.submit(*task, pure=False)

    with client:
        # As a task rather than scattered data, this outlives the worker that holds it.
        inputs = jobs[0].settings.inputs
        companions = submit(dict, {str(path): Path(path).read_bytes() for path in inputs})
        waiting, finished = deque(jobs), distributed.as_completed(loop=client.loop)
        running: dict[distributed.Future, Job] = {}
        while waiting or running:
            room = 2 * max(len(client.nthreads()), 1)
            while waiting and len(running) < room:
                job = waiting.popleft()
                try:
                    content = files.read_bytes(job.log, LARGEST_FILE)
                except ChartgenError as error:
                    yield job, failure(job, error)
                    continue
                running[future := submit(work_on_copies, job, content, companions)] = job
                finished.add(future)
            if running:
                job = running.pop(future := next(finished))
                try:
                    outcome = future.result()
                except Exception as error:
                    outcome = failure(job, error)
                yield job, outcome
