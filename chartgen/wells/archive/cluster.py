"""Running jobs on a Dask cluster. Outcomes come as they finish."""

import time
import warnings
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from chartgen.errors import ChartgenError, warn
from chartgen.logs.read import LARGEST_FILE
from chartgen.support import files
from chartgen.version import __version__
from chartgen.wells.archive.job import Job, Outcome, failure, work_on_copies
from chartgen.wells.archive.pools import Outcomes

# In seconds.
_TO_CONNECT = 10
_BEFORE_A_WARNING = 5.0
PATIENCE = 60.0
"""With a cluster that has no workers."""
_POLL = 0.2
_JOBS_A_WORKER = 2


def on_cluster(jobs: Sequence[Job], address: str) -> Outcomes:
    """Files travel with the jobs, so the cluster needs no shared folder."""
    try:
        import distributed  # noqa: PLC0415 (an optional extra)
    except ImportError:
        raise ChartgenError("--scheduler needs Dask: pip install 'chartgen[cluster]'") from None
    if not jobs:
        return
    try:
        client = distributed.Client(address, timeout=_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ChartgenError(f"--scheduler: no Dask scheduler at '{address}' ({error})") from None

    def submit(*task: Any) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return client.submit(*task, pure=False)

    with client:
        _check_versions(client, address)
        # As a task rather than scattered data, this outlives the worker that holds it.
        common = set.intersection(*(set(map(str, job.inputs)) for job in jobs))
        companions = submit(dict, {path: Path(path).read_bytes() for path in common})
        waiting = deque(jobs)
        suspects = deque[Job]()  # one of those that were on a worker when it died has killed it
        is_alone = False
        running: dict[Any, Job] = {}
        while waiting or suspects or running:
            room = _JOBS_A_WORKER * _workers(client, address)
            if not waiting and not running:
                waiting.append(suspects.popleft())
                is_alone = True
            while waiting and len(running) < room:
                job = waiting.popleft()
                try:
                    paths = {job.log, *map(str, job.inputs)} - common
                    own = {path: files.read_bytes(path, LARGEST_FILE) for path in paths}
                except ChartgenError as error:
                    yield job, failure(job, error)
                    continue
                running[submit(_work_as, __version__, job, own, companions)] = job
            finished = [future for future in running if future.done()]
            for future in finished:
                job = running.pop(future)
                try:
                    outcome = future.result()
                except Exception as error:
                    if isinstance(error, distributed.KilledWorker) and not is_alone:
                        suspects.append(job)
                        continue
                    outcome = failure(job, error)
                yield job, outcome
            time.sleep(0 if finished else _POLL)


def _workers(client: Any, address: str) -> int:
    """How many there are, once there are any."""
    start = time.monotonic()
    has_warned = False
    while not (count := len(client.nthreads())):
        waited = time.monotonic() - start
        if waited > PATIENCE:
            raise ChartgenError(
                f"--scheduler: {address} has had no workers for {PATIENCE:g} s. Start some with "
                f"'dask worker {address}' and run again; finished wells are kept"
            )
        if waited > min(_BEFORE_A_WARNING, PATIENCE / 2) and not has_warned:
            warn(f"{address} has no workers; waiting up to {PATIENCE:g} s for one")
            has_warned = True
        time.sleep(_POLL)
    return count


def _check_versions(client: Any, address: str) -> None:
    def installed() -> str | None:  # a nested function travels whole, and so needs no chartgen
        try:
            return str(__import__("chartgen").__version__)
        except ImportError:
            return None

    found = {f"the scheduler {address}": client.run_on_scheduler(installed)}
    _workers(client, address)
    found |= {f"the worker {name}": version for name, version in client.run(installed).items()}
    for machine, version in found.items():
        if version != __version__:
            has = f"has chartgen {version}" if version else "has no chartgen"
            raise ChartgenError(
                f"--scheduler: {machine} {has}. Install chartgen {__version__} on the scheduler "
                "and on every worker"
            )


def _work_as(
    version: str, job: Job, own: dict[str, bytes], companions: dict[str, bytes]
) -> Outcome:
    """A worker that joins later is checked here."""
    if version != __version__:
        raise RuntimeError(f"a worker has chartgen {__version__}, and this run has {version}")
    return work_on_copies(job, companions | own)
