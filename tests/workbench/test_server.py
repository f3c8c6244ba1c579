import json
import os
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from tests.workbench.conftest import Client


def test_only_the_page_of_this_run_is_answered(empty_bench, log, tmp_path):
    client, process = empty_bench
    port = client.address.port
    assert client.address.hostname == "127.0.0.1"
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", port), 1)
    assert client.request("/")[0] == 200
    assert client.request("/", Origin=f"http://localhost:{port}")[0] == 200
    for path, body in (("/", None), ("/results/a", None), ("/other", None), ("/api/cancel", {})):
        assert client.request(path, body, query="")[0] == 403
        assert client.request(path, body, query="token=%C3%A9")[0] == 403
        assert client.request(path, body, Host=f"example.org:{port}")[0] == 403
        assert client.request(path, body, Origin="http://example.org")[0] == 403
        assert client.request(path, body, Origin="null")[0] == 403
    for path in ("/well.las", "/results/well.las", "/results/..%2Fwell.las"):
        assert client.request(path)[0] == 404
    assert client.request("/api/open", {"name": str(log)})[0] == 400
    token = client.address.query.removeprefix("token=").encode()
    for path in ("/", "/start", "/api/well", "/results/a", "/door/old", "/static/old/well.js"):
        status, page = client.request(path, query="token=old")
        assert status == 403 and page.startswith(b"<!DOCTYPE") and token not in page
    status, page = client.request("/other")
    assert status == 404 and b'href="/start?token=' + token in page

    def upload(name, content):
        return client.request("/api/upload", content, f"{client.address.query}&name={name}")

    status, answer = upload("bad.las", b"~Version\nnonsense")
    assert status == 400 and json.loads(answer)["error"].startswith("bad.las")
    assert client.request("/api/upload", b"", **{"Content-Length": "300000000"})[0] == 413
    assert [path.name for path in tmp_path.iterdir()] == ["well.las"]
    assert upload("../up.las", log.read_bytes())[0] == 200
    assert (tmp_path / "up_rt" / "up_input.las").read_bytes() == log.read_bytes()
    assert client.ask("prepare")["reload"]
    assert b"Verdict" in client.request("/")[1]

    assert client.request("/", query=f"{client.address.query}&on=9")[0] == 404
    status, answer = client.request("/api/bed", {})
    assert status in (400, 500) and b"KeyError" not in answer

    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 0


@pytest.mark.skipif(os.name == "nt", reason="it needs SIGHUP and echo")
def test_the_browser_gets_a_door_and_a_closed_terminal_loses_no_edit(log):
    command = [sys.executable, "-m", "chartgen", "workbench", log, "--rm", "1.3", "--top", "1050"]
    with subprocess.Popen(
        command,
        cwd=log.parent,
        env=os.environ | {"BROWSER": "echo"},
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as server:
        try:
            address, _, door = (server.stdout.readline().strip() for _ in range(3))
            client, path = Client(address), urlsplit(door).path
            assert client.address.query.removeprefix("token=") not in door
            assert client.request(path + "x", query="")[0] == 403
            assert client.request(path, query="", Host="example.org")[0] == 403
            assert [client.request(path, query="")[0] for _ in range(2)] == [302, 403]
            client.ask("prepare")
        finally:
            server.send_signal(signal.SIGHUP)
        assert "well_unsaved.toml" in server.stdout.read()
    assert "1.3" in (log.parent / "well_rt" / "well_unsaved.toml").read_text()
