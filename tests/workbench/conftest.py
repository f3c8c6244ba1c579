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


@pytest.fixture
def driver():
    if not ((browser.BROWSER and browser.DRIVER) or os.environ.get("CHARTGEN_NEEDS_BROWSER")):
        pytest.skip("Chromium and chromedriver are not installed")
    with browser.chromium() as driver:
        yield driver
