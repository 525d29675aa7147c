"""A real server on loopback and a real Chromium."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from model.formats.scenario_file import scenario_to_toml
from tests.browser.driver import Dashboard

ROOT = Path(__file__).resolve().parents[2]
# Only a failing test waits this long.
PATIENCE_MS = 60_000
TIME_LIMIT = 2

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def browser():
    installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=installed)
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(f"Chromium did not start; install it, or run `playwright install chromium`: {error}")
        yield browser
        browser.close()


@contextmanager
def serving(*arguments, time_limit=TIME_LIMIT):
    arguments += ("--time-limit", str(time_limit))
    command = [sys.executable, "-m", "dashboard", "serve", *arguments, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


@pytest.fixture(scope="package")
def bundled_url():
    with serving() as url:
        yield url


@pytest.fixture
def serve(tmp_path):
    """Starts a server for a scenario of the test's own, and gives its address."""
    with ExitStack() as servers:

        def start(scenario, time_limit=TIME_LIMIT):
            path = tmp_path / "scenario.toml"
            path.write_text(scenario_to_toml(scenario), encoding="utf-8")
            return servers.enter_context(serving(str(path), time_limit=time_limit))

        yield start


@pytest.fixture
def visit(browser):
    """Opens the dashboard in a new tab. A console error, or a request to another host, fails the test."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    faults = []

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
    context.close()
    assert seen == []
