"""A real server on loopback and a real Chromium."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from werkzeug.serving import make_server

from dashboard.server.app import create_app
from dashboard.server.solver import Solver
from model.optimise.budget import Budget
from model.optimise.front import search_key
from model.optimise.planning import search_for
from tests.browser.driver import Dashboard

ROOT = Path(__file__).resolve().parents[2]
# The first is Chromium without its own windows and menus, which takes less of the processor.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# Only a failing test waits this long.
PATIENCE_MS = 60_000
# A small line's search ends with a proof long before this, however slow the machine.
TIME_LIMIT = 50

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package", autouse=True)
def loud_faults():
    """A callback's own fault reaches the console, and so fails the test, instead of becoming a notice."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TURNBACK_DEBUG", "1")
        yield


@pytest.fixture(scope="package")
def context(tmp_path_factory):
    """A profile on disk, as a user has. A private window would compile every script again for each tab."""
    installed = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        try:
            context = playwright.chromium.launch_persistent_context(
                tmp_path_factory.getbasetemp() / "profile",
                executable_path=installed,
                viewport={"width": 1440, "height": 900},
            )
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(f"Chromium did not start; install it, or run `playwright install chromium`: {error}")
        with context:
            context.set_default_timeout(PATIENCE_MS)
            yield context


@pytest.fixture(scope="package")
def browser(context):
    return context.browser


@contextmanager
def serving(*arguments, time_limit=TIME_LIMIT):
    """The `serve` command, in a process of its own."""
    arguments += ("--time-limit", str(time_limit))
    command = [sys.executable, "-m", "turnback", "serve", *arguments, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


@pytest.fixture
def bundled_url(serve):
    """Opens on Line 4, which is not proven in a test's time: assert only what holds of any plan."""
    return serve(None)


@pytest.fixture(scope="session")
def server():
    """Each test puts its own app here. At one address, the browser compiles the scripts only once."""
    server = make_server("127.0.0.1", 0, app=None, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield server
    server.shutdown()


@pytest.fixture(scope="session")
def search_once():
    """The real search, remembered from one test to the next, since most plan the same line."""
    fronts = {}

    def remembered(scenario, strategy, budget, on_front):
        key = search_key(scenario, strategy)
        if key not in fronts:
            # Only a small line of format 1 soon ends with a proof. Other tests assert what holds of any plan.
            budget = budget if scenario.has_zone and scenario.total_services < 200 else Budget(0.2)
            fronts[key] = search_for(scenario)(scenario, strategy, budget, on_front)
        return fronts[key]

    return remembered


@pytest.fixture
def serve(server, search_once, monkeypatch, tmp_path):
    """Serves a scenario of the test's own, with no variants saved, and gives the address."""
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path / "home"))
    solver = Solver(search_once, time_limit=TIME_LIMIT)

    def start(scenario):
        server.app = create_app(scenario, solver).server
        return f"http://127.0.0.1:{server.port}"

    yield start
    solver.close(timeout=TIME_LIMIT)


@pytest.fixture
def visit(context):
    """Opens the dashboard in a new tab. A console error, or a request to another host, fails the test."""
    faults, others = [], context.pages

    def open_tab(url):
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        own = (url, f"blob:{url}")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(url)
        return Dashboard(page).settled()

    yield open_tab
    seen = list(faults)
    for page in set(context.pages) - set(others):
        page.evaluate("localStorage.clear()")
        page.close()
    assert seen == []
