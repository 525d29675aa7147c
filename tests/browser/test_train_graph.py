"""The train graph's scripts, on a bare page with the hand-made plan of tests/lines.py."""

import math
import re
from pathlib import Path

import pytest
from flask import Flask
from playwright.sync_api import expect

from dashboard.reporting.figures.train_graph import train_graph
from dashboard.server.script_loading import PLOTLY, serve_scripts
from tests.fork import fork, fork_day
from tests.lines import START, five_station_plan, five_stations, interval

ASSETS = Path(__file__).resolve().parents[2] / "assets"
BARE_PAGE = """<link rel="stylesheet" href="/assets/css/graph.css">
<div id="graph" style="width: 1050px; height: 480px"></div>"""
PIXELS = """([time, level]) => {
  const { xaxis, yaxis } = graph._fullLayout, box = graph.getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.l2p(time), box.top + yaxis._offset + yaxis.l2p(level)];
}"""


@pytest.fixture
def page(server, context):
    """Served, so that the browser keeps Plotly compiled."""
    scripts = [PLOTLY, *(f"/assets/js/graph/{each.name}" for each in sorted(ASSETS.glob("js/graph/*.js")))]
    tags = "".join(f'<script src="{script}"></script>' for script in scripts)
    server.app = Flask(__name__, static_folder=ASSETS, static_url_path="/assets")
    server.app.add_url_rule("/", "page", lambda: BARE_PAGE + tags)
    serve_scripts(server.app)
    page = context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(f"http://127.0.0.1:{server.port}")
    draw(page, five_stations(), five_station_plan())
    yield page
    page.close()
    assert faults == []


def draw(page, scenario, plan):
    figure = train_graph(scenario, plan).to_json()
    page.evaluate("(figure) => turnback.draw(graph, JSON.parse(figure))", figure)


def at(page, after_start, level):
    return page.evaluate(PIXELS, [START + after_start, level])


def test_hover_names_the_service_chain_station_and_time(page):
    tip = page.locator(".graph-tip div")
    page.mouse.move(*at(page, 400, 0.208))
    expect(tip).to_have_text(["U1 · chain 2", "Short, to Cedar", "Birch: arrives 06:07, leaves 06:07:30"])
    page.mouse.move(*at(page, 700, -0.011))
    expect(tip).to_have_text(
        ["D0 to U3 · chain 4", "Turnaround of 5:30", "Alder: arrives 06:09:30, leaves 06:15"]
    )
    page.mouse.move(0, 0)
    expect(tip).to_have_count(0)


def test_a_click_lights_the_whole_chain_until_escape(page):
    page.evaluate("document.addEventListener('turnback:selection', (event) => window.heard = event.detail)")
    page.mouse.click(*at(page, 360, 0.125))
    expect(page.locator(".graph-caption")).to_contain_text("Chain 2 · 3 services · 06:05–06:39")
    expect(page.locator(".graph-lit path")).to_have_count(7)  # 3 services, 2 turnarounds, 2 depot moves
    assert page.evaluate("[heard.plan, heard.service, heard.chain]") == ["short-turn", "U1", 2]
    page.keyboard.press("Escape")
    expect(page.locator(".graph-lit path")).to_have_count(0)


def test_zoom_refines_the_times_and_survives_a_new_plan_with_the_selection(page):
    page.mouse.click(*at(page, 360, 0.125))
    page.mouse.move(*at(page, 290, 0.4))
    page.mouse.down()
    page.mouse.move(*at(page, 910, 0.4), steps=3)
    page.mouse.up()
    minutes = [f"06:{minute:02d}" for minute in range(5, 16)]
    expect(page.locator(".xtick text")).to_have_text(minutes)

    plan = five_station_plan()
    renumbered = tuple(each.model_copy(update={"chain": 7 - each.chain}) for each in plan.services)
    longer = five_stations(interval=[interval(end="07:00")])
    draw(page, longer, plan.model_copy(update={"services": renumbered}))
    expect(page.locator(".graph-caption")).to_contain_text("Chain 5 · 3 services")
    expect(page.locator(".xtick text")).to_have_text(minutes)

    draw(page, five_stations(name="Another line"), plan)
    expect(page.locator(".xtick text").first).to_have_text("06:00")
    expect(page.locator(".graph-lit path")).to_have_count(0)


def test_the_keyboard_goes_from_chain_to_chain_zooms_and_pans(page):
    page.keyboard.press("Tab")
    for key, chain in (("ArrowDown", 1), ("ArrowDown", 4), ("ArrowDown", 2), ("ArrowUp", 4)):
        page.keyboard.press(key)  # U0 and D0 leave at 06:00, and U1 at 06:05.
        expect(page.locator(".graph-caption")).to_contain_text(f"Chain {chain} ·")

    def after(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.evaluate("graph._fullLayout.xaxis.range")

    start, end = after()
    quarter = (end - start) / 4
    assert after("+") == pytest.approx([start + quarter, end - quarter])
    assert after(*["ArrowRight"] * 3) == pytest.approx([end - 2 * quarter, end])
    assert after("Home") == pytest.approx([start, end])


def test_a_service_is_hovered_and_lit_in_both_bands_but_not_between_them(page):
    draw(page, fork(), fork_day())
    tip = page.locator(".graph-tip div")
    page.mouse.move(*at(page, 985, 0.1045))
    expect(tip).to_have_text(["X2 · chain 4", "Express, to Fir", "Birch: passes at about 06:17"])
    page.mouse.move(*at(page, 600, 0.52))
    expect(tip).to_have_count(0)
    page.mouse.move(*at(page, 735, 0.779))
    expect(tip).to_have_text(["A1 · chain 2", "Branch, to Fir", "Elm: arrives 06:12, leaves 06:12:30"])
    page.mouse.click(*at(page, 735, 0.779))
    assert page.locator(".graph-lit path").first.get_attribute("d").count("M") == 2


def test_zoomed_in_each_line_carries_its_service_and_train(page):
    draw(page, fork(), fork_day())
    labels = page.locator(".graph-labels text")
    expect(labels).to_have_count(0)
    page.evaluate("(range) => void Plotly.relayout(graph, {'xaxis.range': range})", [START, START + 700])
    expect(labels).to_have_text(["M1 · 1", "A1 · 2", "A1 · 2", "M2 · 3"])


def is_drawn(page, name, after_start, level):
    """Whether a line of the traces so named has a corner at this time and level."""
    x, y = at(page, after_start, level)
    box = page.locator(".graph-traces svg").evaluate("(picture) => picture.getBoundingClientRect().toJSON()")
    paths = page.locator(f'.graph-traces [data-name="{name}"] path').all()
    tenths = [int(number) for path in paths for number in re.findall(r"-?\d+", path.get_attribute("d"))]
    corners = zip(tenths[::2], tenths[1::2], strict=True)
    return any(math.dist((box["x"] + a / 10, box["y"] + b / 10), (x, y)) < 1 for a, b in corners)


def test_lines_and_marks_lie_on_the_axes_through_a_pan_a_zoom_and_a_reset(page):
    def u1_is_in_place():
        return is_drawn(page, "Short", 420, 0.25) and not is_drawn(page, "Full-length", 420, 0.26)

    def ranges():
        return page.evaluate("[...graph._fullLayout.xaxis.range, ...graph._fullLayout.yaxis.range]")

    whole = ranges()
    assert u1_is_in_place()
    expect(page.locator('[data-name="Pull-out"] .point')).to_have_count(6)
    expect(page.locator('[data-name="Short"] path').first).to_have_css("stroke-dasharray", "6px, 2px")

    page.evaluate("Plotly.relayout(graph, {dragmode: 'pan'})")
    page.mouse.move(500, 200)
    page.mouse.down()
    page.mouse.move(560, 230, steps=3)
    assert ranges() != whole
    assert u1_is_in_place()
    page.mouse.up()

    page.evaluate("(range) => Plotly.relayout(graph, {'xaxis.range': range})", [START + 400, START + 500])
    assert u1_is_in_place()
    page.evaluate("Plotly.relayout(graph, {'xaxis.autorange': true, 'yaxis.autorange': true})")
    assert ranges() == pytest.approx(whole)
    assert u1_is_in_place()


def test_another_plan_on_the_same_axes_is_drawn_and_hovered(page):
    plan = five_station_plan()
    fewer = tuple(each for each in plan.services if each.chain != 2)
    draw(page, five_stations(), plan.model_copy(update={"services": fewer}))
    assert not is_drawn(page, "Short", 420, 0.25)
    expect(page.locator('[data-name="Pull-out"] .point')).to_have_count(5)
    draw(page, five_stations(), plan)
    page.mouse.move(*at(page, 400, 0.208))
    expect(page.locator(".graph-tip div").first).to_have_text("U1 · chain 2")
