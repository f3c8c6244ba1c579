import json
import signal
import socket

import pytest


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

    def upload(name, content):
        return client.request("/api/upload", content, f"{client.address.query}&name={name}")

    status, answer = upload("bad.las", b"~Version\nnonsense")
    assert status == 400 and json.loads(answer)["error"].startswith("bad.las")
    assert client.request("/api/upload", b"", **{"Content-Length": "300000000"})[0] == 413
    assert [path.name for path in tmp_path.iterdir()] == ["well.las"]
    assert upload("../up.las", log.read_bytes())[0] == 200
    assert (tmp_path / "up_rt" / "up_input.las").read_bytes() == log.read_bytes()
    assert client.ask("well", action="refit")["reload"]
    assert b"Verdict" in client.request("/")[1]

    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 0
