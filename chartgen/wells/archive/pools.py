"""Running jobs on this machine's cores. Outcomes come as they finish."""

import multiprocessing
import os
import threading
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait

from chartgen.support.threads import thread_count
from chartgen.wells.archive.job import Job, Outcome, failure, work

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
