"""Files from the Download menu, and those that an installed browser draws."""

import shutil
import struct
import subprocess
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from dashboard.reporting.exports import pictures, printout
from dashboard.reporting.exports.browser import find_browser
from dashboard.reporting.solved import Solved
from model import InputError, solve
from tests.lines import five_stations, interval
from tests.shuttle import shuttle, shuttle_day

NAMES = ("安河桥北", "</script><b>$x$", "西直门", "Зоопарк", "天宫院")
TITLE = "四号线 <i>peak"


def chinese_line(**tables):
    stations = [{"name": NAMES[0], "km": 0}]
    stations += [{"name": name, "km": km, "run": 120, "dwell": 30} for km, name in enumerate(NAMES[1:], 1)]
    return five_stations(name=TITLE, line={"stations": stations, "short_turn": NAMES[:3:2]}, **tables)


def svg_texts(content):
    texts = ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")
    return {"".join(text.itertext()) for text in texts}


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value


@pytest.fixture(scope="module")
def four_hours():
    try:
        find_browser()
    except InputError as error:
        pytest.skip(str(error))
    scenario = chinese_line(interval=[interval("22:00", "25:40")])
    return Solved(scenario, solve(scenario, time_limit=0.5))


def test_an_installed_browser_draws_names_as_they_are_written(four_hours):
    assert svg_texts(pictures.svg(four_hours)) >= {*NAMES, f"{TITLE}: short-turn plan"}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="reading a PDF needs poppler-utils")
def test_the_pdf_has_the_whole_day_and_then_a_few_hours_to_a_page(four_hours):
    read = subprocess.run(["pdftotext", "-", "-"], input=printout.pdf(four_hours), capture_output=True)
    pages = read.stdout.decode().split("\f")[:-1]
    # The last train arrives at 25:49:30.
    for number, (page, hours) in enumerate(
        zip(pages, ("All services", "22:00–24:00", "24:00–26:00"), strict=True), 1
    ):
        assert [text for text in (hours, f"Page {number} of 3", "四号线", *NAMES) if text not in page] == []
    assert ("25:00" in pages[1], "25:00" in pages[2]) == (False, True)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="reading a PDF needs poppler-utils")
def test_every_page_of_the_pdf_states_conflicts_and_the_last_lists_them():
    solved = Solved(shuttle(), shuttle_day([0, 1], locked=["U1"]))
    read = subprocess.run(["pdftotext", "-", "-"], input=printout.pdf(solved), capture_output=True)
    graph, listing = read.stdout.decode().split("\f")[:-1]
    assert all("This timetable has 1 conflict" in page for page in (graph, listing))
    assert ("Locked 1" in graph, "U1 is 1:00 behind U0 at West" in listing) == (True, True)


def test_the_plans_on_screen_download_as_pictures(serve, visit, monkeypatch):
    monkeypatch.setenv("TURNBACK_BROWSER", "none-installed")
    dashboard = visit(serve(chinese_line()))
    page = dashboard.page
    expect(page.locator("#status")).to_have_class("status done")
    fleet = dashboard.settled().figure("fleet").inner_text()
    page.get_by_role("button", name="Download", exact=True).click()

    drawing = download(page, "Train graph drawing")
    assert drawing.suggested_filename == "四号线-i-peak-short-turn.svg"
    texts = svg_texts(drawing.path().read_bytes())
    assert texts >= set(NAMES)
    assert any(text.startswith(f"Fleet {fleet}") for text in texts)
    assert any("Shows the whole day" in text for text in texts)

    page.evaluate(
        """async () => {
            const graph = document.querySelector("#train-graph .js-plotly-plot");
            await Plotly.relayout(graph, { "xaxis.range": [22500, 23400], "yaxis.range": [0.6, -0.05] });
            turnback.stepChain(graph, 1);
        }"""
    )
    texts = svg_texts(download(page, "Train graph drawing").path().read_bytes())
    assert any("Shows 06:15–06:30" in text and "is in bold" in text for text in texts)
    assert texts & {"06:00", "06:20", *NAMES} == {"06:20", *NAMES[:3]}

    page.locator("#download-plan").get_by_text("Full-length").click()
    picture = download(page, "Train graph picture")
    assert picture.suggested_filename == "四号线-i-peak-full-length.png"
    assert struct.unpack(">x3s12xI", picture.path().read_bytes()[:20]) == (b"PNG", 3200)

    page.get_by_role("button", name="Train graph to print").click()
    expect(page.locator("#download-notice")).to_contain_text("name Chrome, Chromium or Edge")
