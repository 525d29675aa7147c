"""The tabs under the train graph, and the zoom and selection that they share."""

import pytest
from playwright.sync_api import expect

from tests.lines import START, five_stations

ZOOM = {"xaxis.range": [START + 30, START + 240], "yaxis.range": [0.6, 0.249]}


@pytest.fixture
def dashboard(serve, visit):
    # At weight 1 every target is met, so up services leave Alder every five minutes from 06:00.
    dashboard = visit(serve(five_stations(objective={"deviation_weight": 1})))
    dashboard.page.evaluate(
        "() => { window.graphOf = (id) => document.querySelector(`#${id} .js-plotly-plot`) }"
    )
    expect(dashboard.page.locator("#status.working")).to_have_count(0)
    return dashboard.settled()


def zoom(page, name):
    expect(page.locator(f"#{name} .graph-overlay")).to_be_attached()
    page.evaluate("async ([name, zoom]) => { await Plotly.relayout(graphOf(name), zoom) }", [name, ZOOM])


def expect_zoom(page, name, axis, zoomed=True):
    page.wait_for_function(
        """([name, axis, range, zoomed]) =>
            (String(graphOf(name)?._fullLayout?.[axis]?.range) === String(range)) === zoomed""",
        arg=[name, axis, ZOOM[f"{axis}.range"], zoomed],
    )


def test_the_tabs_follow_one_selection_and_one_zoom(dashboard):
    page = dashboard.page
    assert not page.evaluate("'dash_ag_grid' in window")
    dashboard.show("Timetable")
    expect(page.locator("#timetable-count")).to_have_text("18 services")
    page.locator("#enlarge-details").click()
    page.get_by_role("gridcell", name="U001", exact=True).first.click()
    caption = page.locator("#train-graph .graph-caption")
    expect(caption).to_contain_text("06:00–")
    services = page.locator("#train-graph .graph-lit :is(.piece-full, .piece-short)").count()
    marked = page.locator('.ag-row-selected [col-id="service"]')
    expect(marked).to_have_count(services)
    page.keyboard.press("Enter")
    expect(marked).to_have_count(0)
    page.keyboard.press("Space")
    expect(marked).to_have_count(services)

    # Only the first service each way runs between 06:00:30 and 06:04.
    zoom(page, "train-graph")
    expect(page.locator("#timetable-count")).to_have_text("2 of 18 services in the zoom")
    # Birch lies at the very top, where its name would run into the heading.
    expect(page.locator("#train-graph .ytick text")).to_have_text(["Cedar"])
    dashboard.show("Train diagram")
    expect(page.locator("#train-diagram .graph-lit .piece-bar")).to_have_count(services)
    expect_zoom(page, "train-diagram", "xaxis")

    dashboard.show("Playback")
    page.get_by_role("slider", name="Time", exact=True).press("Home")
    expect(page.locator("#playback-time")).to_have_text("06:00:30")
    expect(page.locator("#playback-counts")).to_contain_text("2 running")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator("#playback-time")).to_have_text("06:04:00")
    expect(page.locator(".time-cursor")).to_have_attribute("data-time", "06:04")

    dashboard.show("Compare")
    zoom(page, "left-graph")
    for axis in ("xaxis", "yaxis"):
        expect_zoom(page, "right-graph", axis)
    page.locator("#right-graph .nsewdrag").dblclick(force=True)
    for axis in ("xaxis", "yaxis"):
        expect_zoom(page, "left-graph", axis, zoomed=False)
