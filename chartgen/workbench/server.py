"""The local server. It answers only the page that has the token of this run."""

import asyncio
import html
import json
import logging
import secrets
import signal
import tempfile
import threading
import warnings
import webbrowser
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

from tornado import httpserver, netutil, web

from chartgen.errors import ChartgenError, ChartgenWarning
from chartgen.logs.read import LARGEST_FILE
from chartgen.workbench import page
from chartgen.workbench.bench import Bench
from chartgen.workbench.charts import routes as charts
from chartgen.workbench.jobs import CancelledError, Jobs
from chartgen.workbench.routing import Call
from chartgen.workbench.well import routes as wells
from chartgen.workbench.well.session import ChangedOnDiskError

_LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_STATUS_OF = ((ChangedOnDiskError, 409), (ChartgenError | OSError, 400), (Exception, 500))


@web.stream_request_body
class _Guarded(web.RequestHandler):
    """A stranger is turned away before any of the body is read."""

    def initialize(self, bench: Bench, jobs: Jobs) -> None:
        self.bench, self.jobs = bench, jobs
        self.body = bytearray()

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        hosts, headers = self.settings["hosts"], self.request.headers
        origins = [None, *(f"http://{host}" for host in hosts)]
        token = self.given_token().encode()
        is_ours = headers.get("Host") in hosts and headers.get("Origin") in origins
        if not is_ours or not secrets.compare_digest(token, self.settings["token"].encode()):
            self._refuse(403, "open the address that chartgen workbench printed")
        elif int(headers.get("Content-Length", 0)) > LARGEST_FILE:
            self._refuse(413, f"the file is past the limit of {LARGEST_FILE / 1e6:g} MB")

    def given_token(self) -> str:
        return self.get_query_argument("token", "")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    async def answer(self, work: Callable[[], Any]) -> None:
        """Work in a thread, so that other requests are answered meanwhile."""
        try:
            found = await asyncio.to_thread(work)
        except CancelledError:
            self.finish({"cancelled": True})
        except Exception as error:
            status = next(code for kind, code in _STATUS_OF if isinstance(error, kind))
            self._refuse(status, str(error) if status < 500 else repr(error))
        else:
            self.finish(found)

    def _refuse(self, status: int, message: str) -> None:
        self.set_status(status)
        self.finish({"error": message})


class _Page(_Guarded):
    async def get(self) -> None:
        modules = f"/static/{self.settings['token']}"
        await self.answer(lambda: self.jobs.between(lambda: page.html(self.bench, modules)))


class _Module(_Guarded):
    """A script. The token is in its path, so that one module can import another."""

    def given_token(self) -> str:
        return str(self.path_args[0])

    def get(self, _: str, name: str) -> None:
        module = files(__package__) / "static" / name
        if not module.is_file():
            raise web.HTTPError(404)
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.finish(module.read_bytes())


class _Result(_Guarded):
    def get(self, name: str) -> None:
        call = Call(self.bench.well, {"name": name}, self.jobs)
        if not (file := self.bench.well and wells.FILES["results"](call)):
            raise web.HTTPError(404)
        self.set_header("Content-Type", file.media_type)
        self.finish(file.content)


class _Action(_Guarded):
    async def post(self, name: str) -> None:
        await self.answer(lambda: self._act(name))

    def _act(self, name: str) -> Any:
        bench, jobs = self.bench, self.jobs
        if name == "upload":
            own_name = self.get_query_argument("name", "")
            return jobs.run(lambda _: self._opened(bench.open_upload, own_name, bytes(self.body)))
        try:
            asked = dict(json.loads(self.body))
        except (ValueError, TypeError):
            raise ChartgenError("the request is not a JSON object") from None
        match name:
            case "progress":
                return {"progress": jobs.progress}
            case "cancel":
                jobs.cancel()
                return {}
            case "open":
                return jobs.run(lambda _: self._opened(bench.open_offered, asked["name"]))
        subject = bench.well or bench.book
        actions = {**charts.ACTIONS, **(wells.ACTIONS if bench.well else {})}
        if subject and name in actions:
            return actions[name](Call(subject, asked, jobs))
        raise ChartgenError(f"nothing that is open answers to '{name}'")

    def _opened(self, opening: Callable[..., None], *what: Any) -> dict[str, bool]:
        if self.bench.well and self.bench.well.session.status["unsaved"]:
            raise ChartgenError("save this well's edits, or undo them, before opening another file")
        opening(*what)
        return {"reload": True}


class _Unknown(_Guarded):
    def get(self) -> None:
        raise web.HTTPError(404)


def serve(
    source: str | None, port: int, opens_browser: bool, options: Mapping[str, Any] | None = None
) -> None:
    """Until Ctrl-C. `options` are those of `interpret`."""
    bench = Bench(options)
    if source:
        bench.open(source)
    logging.getLogger("tornado.access").disabled = True  # its lines would show the token
    with suppress(KeyboardInterrupt), tempfile.TemporaryDirectory() as private:
        asyncio.run(_run(bench, port, Path(private) if opens_browser else None))


async def _run(bench: Bench, port: int, private: Path | None) -> None:
    try:
        sockets = netutil.bind_sockets(port, _LOOPBACK)
    except OSError as error:
        raise ChartgenError(f"cannot listen on port {port}: {error.strerror}") from None
    port, token, jobs = sockets[0].getsockname()[1], secrets.token_urlsafe(32), Jobs()
    shared = {"bench": bench, "jobs": jobs}
    routes: Any = [
        ("/", _Page, shared),
        (r"/api/(\w+)", _Action, shared),
        (r"/static/([^/]+)/(\w+\.js)", _Module, shared),
        (r"/results/([^/]+)", _Result, shared),
        (r".*", _Unknown, shared),
    ]
    hosts = [f"{name}:{port}" for name in (_LOOPBACK, "localhost")]
    application = web.Application(routes, token=token, hosts=hosts)
    server = httpserver.HTTPServer(application, max_body_size=LARGEST_FILE)
    server.add_sockets(sockets)

    stopped = asyncio.Event()
    loop = asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stopped.set))
    warnings.simplefilter("always", ChartgenWarning)
    warnings.showwarning = jobs.keeping_warnings(warnings.showwarning)

    address = f"http://{hosts[0]}/?token={token}"
    print(address, "Ctrl-C stops the workbench.", sep="\n", flush=True)
    if private:
        _open_browser(address, private)
    await stopped.wait()
    jobs.cancel()
    server.stop()
    await server.close_all_connections()


def _open_browser(address: str, private: Path) -> None:
    """By way of a file, since other users can read a browser's command line."""
    door = private / "workbench.html"
    door.write_text(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">')
    threading.Thread(target=webbrowser.open, args=[door.as_uri()], daemon=True).start()
