"""Time the graph of an imported day of 700 trips in Chromium: `python -m tests.benchmarks.imported_day`."""

import os
import shutil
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


def main():
    line = busy_line()
    table = stop_times_csv(line, Plan.from_dict(busy_day(line.track)))
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["TURNBACK_HOME"] = home
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with serving("line4-b", time_limit=1) as url:
            runs = [import_once(browser, url, table, number) for number in range(TRIES)]
    labels = ("The import", "From its end to the painted graph", "Baseline: Plotly alone redraws that graph")
    for label, seconds in zip(labels, zip(*runs, strict=True), strict=True):
        print(f"{label}: {median(seconds):.2f} s ({min(seconds):.2f} to {max(seconds):.2f})")


if __name__ == "__main__":
    main()
