"""Time the graph of an imported day of 700 trips in Chromium: `python -m tests.benchmarks.imported_day`.

Given a scenario file that names a timetable, it times "Planned" and a headway slider on that line instead.
"""

import os
import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from model import Plan
from model.formats.timetables.stop_times_file import stop_times_csv
from tests.benchmarks.browser import TRIES, Bench, typical
from tests.benchmarks.timetable import TRIPS, busy_day, busy_line
from tests.browser.conftest import serving

# The import is the first slow request after the click. Gives the time to its end, and on to the graph.
TIMES = """(trips) => {
    const { input, graphs } = stopwatch.marks;
    const drawn = graphs.find((each) => each.time > input && each.services === trips);
    const requests = performance.getEntriesByType("resource").filter((each) => each.startTime > input);
    const ended = requests.find(({ name, duration }) => name.includes("_dash-update") && duration > 200)
        ?.responseEnd;
    return drawn && [ended - input, drawn.time - ended];
}"""
# From the last press to the first train graph painted after it, and to the first with its headline figures.
PLAN_TIMES = """() => {
    const next = stopwatch.marks.paintings.find((time) => time > stopwatch.marks.press);
    const whole = stopwatch.wait("press");
    return next && whole && [next - stopwatch.marks.press, whole];
}"""


def import_once(browser, url, table, number):
    """A name of its own makes each import one that the server has not drawn before."""
    bench = Bench(browser, url)
    with bench.page as page:
        bench.first_graph()
        for tab in ("Line", "Import"):
            page.get_by_role("tab", name=tab, exact=True).click()
        content = table.replace(b"\nT", f"\nRun{number}-".encode())
        page.locator("#feed-upload input").set_input_files(
            {"name": "day.csv", "mimeType": "text/csv", "buffer": content}
        )
        page.wait_for_selector("#feed-import:enabled")
        page.wait_for_timeout(2000)
        page.evaluate("performance.clearResourceTimings()")
        bench.board.press("Import")
        importing, drawing = page.wait_for_function(TIMES, arg=TRIPS, polling=250).json_value()
        bench.rest()
        return importing / 1000, drawing / 1000, typical(bench.bare_redraw)


def until_planned(bench, action):
    action()
    times = bench.page.wait_for_function(PLAN_TIMES, polling=250).json_value()
    bench.rest()
    return [each / 1000 for each in times]


def time_imports(browser):
    line = busy_line()
    table = stop_times_csv(line, Plan.from_dict(busy_day(line.track)))
    with serving("line4-b", time_limit=1) as url:
        runs = [import_once(browser, url, table, number) for number in range(TRIES)]
    show(
        ("The import", "From its end to the painted graph", "Baseline: Plotly alone redraws that graph"), runs
    )


def time_planning(browser, scenario):
    """Each move is to a new headway for the first area in the middle interval, with no search running."""
    with serving(scenario, time_limit=5) as url:
        bench = Bench(browser, url)
        page, board = bench.page, bench.board
        bench.first_graph()
        first = until_planned(bench, page.locator("#shown-choice").get_by_text("Planned").click)
        intervals = page.locator(".target-map [role=option]")
        if intervals.count():
            intervals.nth(intervals.count() // 2).click()
        slider = board.slider("headway, ").first
        name, value = slider.get_attribute("aria-label"), int(slider.get_attribute("aria-valuenow"))
        step = 90 if value < 600 else -90
        moves = [until_planned(bench, bench.click_on(name, value + step * (at + 1))) for at in range(TRIES)]
    show(("Planned, to the graph (it loads the optimiser)", "Planned, to the headline figures"), [first])
    show(("A headway, to the graph", "A headway, to the headline figures"), moves)


def show(labels, runs):
    for label, seconds in zip(labels, zip(*runs, strict=True), strict=True):
        print(f"{label}: {median(seconds):.2f} s ({min(seconds):.2f} to {max(seconds):.2f})")


def main(scenario=None):
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["TURNBACK_HOME"] = home
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        if scenario:
            time_planning(browser, str(Path(scenario).absolute()))
        else:
            time_imports(browser)


if __name__ == "__main__":
    main(*sys.argv[1:])
