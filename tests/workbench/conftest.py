import json
import os
import shutil
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from scripts import browser

EXAMPLE = Path(__file__).parents[2] / "examples" / "synthetic.las"


class Client:
    def __init__(self, address):
        self.address = urlsplit(address)

    def request(self, path, body=None, query=None, **headers):
        connection = HTTPConnection(self.address.hostname, self.address.port, timeout=120)
        target = f"{path}?{self.address.query if query is None else query}"
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", target, body, headers)
        response = connection.getresponse()
        return response.status, response.read()

    def ask(self, name, **asked):
        status, content = self.request(f"/api/{name}", asked)
        assert status == 200, content
        return json.loads(content)


@pytest.fixture
def log(tmp_path):
    return Path(shutil.copy(EXAMPLE, tmp_path / "well.las"))


@pytest.fixture
def empty_bench(tmp_path):
    with browser.workbench(tmp_path) as (address, process):
        yield Client(address), process


def _started(start, *programs):
    if not (all(programs) or os.environ.get("CHARTGEN_NEEDS_BROWSER")):
        pytest.skip(f"{start.__name__} or its driver is not installed")
    with start() as driver:
        yield driver


@pytest.fixture(scope="session")
def one_chromium():
    yield from _started(browser.chromium, browser.BROWSER, browser.DRIVER)


@pytest.fixture(scope="session")
def one_firefox():
    yield from _started(browser.firefox, browser.FIREFOX, browser.GECKODRIVER)


def _as_new(driver):
    browser.resize(driver, *browser.WINDOW)
    browser.errors(driver)
    return driver


@pytest.fixture
def chromium(one_chromium):
    return _as_new(one_chromium)


@pytest.fixture(params=["chromium", "firefox"])
def driver(request):
    return _as_new(request.getfixturevalue(f"one_{request.param}"))
