"""The answers to requests. Only the page that has the token of this run gets any."""

import asyncio
import json
import secrets
import traceback
from collections.abc import Callable
from importlib.resources import files
from typing import Any, NamedTuple

from tornado import web

from chartgen.errors import ChartgenError
from chartgen.logs.read import LARGEST_FILE
from chartgen.options.voices import AS_FIELDS
from chartgen.support.progress import Progress
from chartgen.workbench import page
from chartgen.workbench.bench import Bench, Item
from chartgen.workbench.door import Door, is_another_users
from chartgen.workbench.jobs import CancelledError, Jobs
from chartgen.workbench.routing import Call
from chartgen.workbench.well.session import ChangedOnDiskError

_HEADERS = {
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_OLD_ADDRESS = (
    "Each run of the workbench has an address of its own. "
    "Open the one that chartgen workbench printed in its terminal."
)
_NOWHERE = "Nothing that is open on the workbench has this address."
_OUR_FAULT = "chartgen met a fault of its own. The terminal has the details, for a bug report."
_HEADINGS = {403: "This address is no longer in use", 404: "There is no such page"}


class Run(NamedTuple):
    """What one run of the workbench consists of."""

    bench: Bench
    jobs: Jobs
    door: Door
    token: str
    port: int

    @property
    def hosts(self) -> list[str]:
        return [f"{name}:{self.port}" for name in ("127.0.0.1", "localhost")]


@web.stream_request_body
class _Guarded(web.RequestHandler):
    """A stranger is turned away before any of the body is read."""

    links: page.Links | None = None
    """Set once the request is known to be ours."""

    def initialize(self, run: Run) -> None:
        self.run, self.bench, self.jobs = run, run.bench, run.jobs
        self.body = bytearray()

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        hosts, headers = self.run.hosts, self.request.headers
        origins = [None, *(f"http://{host}" for host in hosts)]
        is_local = headers.get("Host") in hosts and headers.get("Origin") in origins
        if not (is_local and self.has_key()):
            self.refuse(403, _OLD_ADDRESS)
        elif int(headers.get("Content-Length", 0)) > LARGEST_FILE:
            self.refuse(413, f"the file is past the limit of {LARGEST_FILE / 1e6:g} MB")
        else:
            self.links = page.Links(self.run.token)

    def has_key(self) -> bool:
        return self.is_token(self.get_query_argument("token", ""))

    def is_token(self, text: str) -> bool:
        return secrets.compare_digest(text.encode(), self.run.token.encode())

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def item(self) -> Item:
        """The one that the address names, or else the latest."""
        number = self.get_query_argument("on", "")
        if not (item := self.bench.item(number) if number else self.bench.latest):
            raise web.HTTPError(404)
        return item

    def call(self, item: Item, asked: dict[str, Any]) -> Call:
        return Call(item.subject, asked, self.jobs, lambda path: self.bench.open(str(path)).number)

    async def answer(self, work: Callable[[], Any]) -> None:
        """Work in a thread, so that other requests are answered meanwhile."""
        try:
            found = await asyncio.to_thread(work)
        except CancelledError:
            self.finish({"cancelled": True})
        except web.HTTPError:
            raise
        except ChartgenError as error:
            status = 409 if isinstance(error, ChangedOnDiskError) else 400
            self.refuse(status, AS_FIELDS(str(error)))
        except OSError as error:
            parts = error.filename, error.strerror or error
            self.refuse(400, ": ".join(str(part) for part in parts if part))
        except Exception:
            traceback.print_exc()
            self.refuse(500, _OUR_FAULT)
        else:
            self.finish(found)

    def write_error(self, status_code: int, **_: Any) -> None:
        words = _OUR_FAULT if status_code >= 500 else _NOWHERE
        self.refuse(status_code, words if self.links else _OLD_ADDRESS)

    def refuse(self, status: int, message: str) -> None:
        """A script gets JSON, and a person a page."""
        self.set_status(status)
        if self.request.method == "POST":
            self.finish({"error": message})
        else:
            heading = _HEADINGS.get(status, "This page cannot be shown")
            self.finish(page.notice(heading, message, self.links))


class _Door(_Guarded):
    def has_key(self) -> bool:
        connection: Any = self.request.connection
        _, their_port = connection.context.address
        is_ours = self.request.method == "GET" and not is_another_users(their_port, self.run.port)
        return is_ours and self.run.door.admits(self.path_args[0])

    def get(self, _: str) -> None:
        self.redirect(f"/?token={self.run.token}")


class _Page(_Guarded):
    async def get(self, start: str | None) -> None:
        links = page.Links(self.run.token)
        if start or not self.bench.latest:
            await self.answer(lambda: page.of_start(self.bench, links))
            return
        item = self.item()

        def drawn() -> str:
            return page.of_item(item, links, self.jobs.fresh_warnings() if item.is_ready else ())

        await self.answer(lambda: self.jobs.between(drawn) if item.is_ready else drawn())


class _Module(_Guarded):
    """A script. The token is in its path, so that one module can import another."""

    def has_key(self) -> bool:
        return self.is_token(self.path_args[0])

    def get(self, _: str, name: str) -> None:
        module = files(__package__) / "static" / name
        if not module.is_file():
            raise web.HTTPError(404)
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.finish(module.read_bytes())


class _File(_Guarded):
    async def get(self, folder: str, name: str) -> None:
        item = self.item()
        if not (item.is_ready and folder in item.view.files):
            raise web.HTTPError(404)

        def content() -> bytes:
            if not (file := item.view.files[folder](self.call(item, {"name": name}))):
                raise web.HTTPError(404)
            self.set_header("Content-Type", file.media_type)
            return file.content

        await self.answer(content)


class _Action(_Guarded):
    async def post(self, name: str) -> None:
        await self.answer(lambda: self._act(name))

    def _act(self, name: str) -> Any:
        bench, jobs = self.bench, self.jobs
        if name == "upload":
            own_name = self.get_query_argument("name", "")
            return self._opened(lambda: bench.open_upload(own_name, bytes(self.body)))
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
                return self._opened(lambda: bench.open_offered(str(asked.get("name"))))
            case "answer":
                return self._redrawn(lambda _: self._answer_question(asked))
            case "prepare":
                return self._redrawn(self.item().prepare)
        item = self.item()
        if item.subject is None or name not in item.view.actions:
            raise ChartgenError(f"nothing that is open answers to '{name}'")
        return item.view.actions[name](self.call(item, asked))

    def _opened(self, opening: Callable[[], Item]) -> dict[str, Any]:
        def job(_: Progress) -> dict[str, Any]:
            self.jobs.forget_warnings()
            return {"reload": True, "on": opening().number}

        return self.jobs.run(job)

    def _answer_question(self, typed: dict[str, Any]) -> None:
        self.jobs.forget_warnings()
        self.item().answer(typed)

    def _redrawn(self, job: Callable[[Progress], None]) -> dict[str, Any]:
        def done(progress: Progress) -> dict[str, Any]:
            job(progress)
            return {"reload": True}

        return self.jobs.run(done)


class _Unknown(_Guarded):
    def get(self) -> None:
        raise web.HTTPError(404)


def application(run: Run) -> web.Application:
    handlers = {
        r"/(start)?": _Page,
        r"/door/([^/]+)": _Door,
        r"/api/(\w+)": _Action,
        r"/static/([^/]+)/(\w+\.js)": _Module,
        r"/(\w+)/(.+)": _File,
        r".*": _Unknown,
    }
    return web.Application([(path, handler, {"run": run}) for path, handler in handlers.items()])
