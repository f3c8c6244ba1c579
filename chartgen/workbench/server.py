"""The local server's life: it starts, opens the browser, and keeps unsaved work when it stops."""

import asyncio
import logging
import secrets
import signal
import sys
import threading
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from tornado import httpserver, netutil

from chartgen.errors import ChartgenError, ChartgenWarning, option
from chartgen.logs.read import LARGEST_FILE
from chartgen.wells.interpreting.said import Said
from chartgen.workbench.bench import Bench
from chartgen.workbench.door import Door, open_browser
from chartgen.workbench.handlers import Run, application
from chartgen.workbench.jobs import Jobs

_LOOPBACK = "127.0.0.1"


def serve(
    source: str | None, port: int, opens_browser: bool, options: Mapping[str, Any] | None = None
) -> None:
    """Until Ctrl-C.

    `options` are those of `interpret`. They hold for `source` alone, or with none for every log.
    """
    options = {name: value for name, value in (options or {}).items() if value is not None}
    Said.of({name: value for name, value in options.items() if name != "defaults"})
    bench, jobs = Bench({} if source else options), Jobs()
    logging.getLogger("tornado.access").disabled = True  # its lines would show the token
    with warnings.catch_warnings():
        warnings.simplefilter("always", ChartgenWarning)
        warnings.showwarning = jobs.keeping_warnings(warnings.showwarning)
        if source:
            _open(bench, source, options)
        with suppress(KeyboardInterrupt):
            asyncio.run(_run(bench, jobs, port, opens_browser))


def _open(bench: Bench, source: str, options: Mapping[str, Any]) -> None:
    item = bench.open(source, options)
    if item.question:
        print(f"The page has a question about {source}, before it can be opened.", file=sys.stderr)
    elif options and not bench.well:
        raise ChartgenError(f"{option(next(iter(options)))} is for a log, and {source} is not one")


async def _run(bench: Bench, jobs: Jobs, port: int, opens_browser: bool) -> None:
    try:
        sockets = netutil.bind_sockets(port, _LOOPBACK)
    except OSError as error:
        raise ChartgenError(f"cannot listen on port {port}: {error.strerror}") from None
    run = Run(bench, jobs, Door(), secrets.token_urlsafe(32), sockets[0].getsockname()[1])
    server = httpserver.HTTPServer(application(run), max_body_size=LARGEST_FILE)
    server.add_sockets(sockets)
    stopped = _stopping()

    home = f"http://{_LOOPBACK}:{run.port}"
    print(f"{home}/?token={run.token}", "Ctrl-C stops the workbench.", sep="\n", flush=True)
    if opens_browser:
        run.door.unlock()
        door = f"{home}/door/{run.door.key}"
        threading.Thread(target=open_browser, args=[door], daemon=True).start()
    await stopped.wait()

    jobs.cancel()
    server.stop()
    for sentence in bench.rescue():
        with suppress(OSError):  # the terminal may be gone
            print(sentence, flush=True)
    await server.close_all_connections()


def _stopping() -> asyncio.Event:
    """Set by Ctrl-C, by a request to end, or by a closed terminal unless `nohup` ignores that."""
    stopped, loop = asyncio.Event(), asyncio.get_running_loop()
    numbers = [signal.SIGINT, signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)

    def stop(*_: Any) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(stopped.set)

    for number in numbers:
        signal.signal(number, stop)
    return stopped
