"""The real server, in a process of its own on loopback."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest

from dashboard.server.guards import LARGEST_REQUEST
from dashboard.server.plan_requests import ROUTE
from model import load_scenario

ROOT = Path(__file__).parents[3]
PATIENCE = 120

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Ctrl-C is sent as a POSIX signal")


@contextmanager
def serving(*arguments):
    with subprocess.Popen(
        [sys.executable, "-m", "turnback", "serve", "--no-browser", *arguments],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would otherwise pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def send(port, path="/", body=None, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def test_a_busy_port_is_refused_in_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with serving("--port", str(port)) as server:
            complaint = server.communicate(timeout=PATIENCE)[1]
    assert (server.returncode, len(complaint.splitlines())) == (2, 1)
    assert f"port {port}" in complaint


def test_it_refuses_what_it_should_carries_on_and_stops_quietly_in_mid_solve():
    with serving("--port", "0", "--time-limit", "600", "--allow-host", "plans.example") as server:
        port = re.search(r"http://127\.0\.0\.1:(\d+)", server.stdout.readline())[1]
        status, message = send(port, Host="other.example")
        assert (status, "--allow-host" in message) == (400, True)
        assert send(port, Host="plans.example")[0] == 200
        assert send(port, ROUTE, "", **{"Content-Length": str(LARGEST_REQUEST + 1)})[0] == 413

        question = json.dumps({"tab": "test", "scenario": load_scenario("line4-day").to_dict()})
        answer = {"pending": True}
        while answer["pending"]:
            answer = json.loads(send(port, ROUTE, question, **{"Content-Type": "application/json"})[1])
        assert not answer["done"]
        server.send_signal(signal.SIGINT)
        assert server.communicate(timeout=PATIENCE) == ("", "")
        assert server.returncode == 0
