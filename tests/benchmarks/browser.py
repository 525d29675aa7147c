"""Time the dashboard in Chromium: `python -m tests.benchmarks.browser [SCENARIO ...]`.

Each time runs from the user's action to the painted frame that has the new plan's graph and headline figures,
by the page's own clock (browser.js), and is the median of a few tries. The baseline is plain Plotly redrawing
the whole figure. It is timed beside each move, since the machine's speed varies.
"""

import json
import shutil
import sys
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from dashboard.server import held_plans
from model.optimise.budget import DEFAULT_TIME_LIMIT
from tests.browser.conftest import serving
from tests.browser.driver import Dashboard

SCENARIOS = ("line4-b", "line4-day")
TRIES = 3
WEIGHT = "Weight on headways"
# On both scenarios each picks a plan of its own, which is not the opening one.
WEIGHTS = (0.2, 0.5, 0.05, 0.3, 0.99)
WHOLE_PLOTLY = "/_dash-component-suites/plotly/package_data/plotly.min.js"


class Bench:
    def __init__(self, browser, url):
        self.url = url
        self.page = browser.new_page(viewport={"width": 1440, "height": 900})
        self.page.set_default_timeout(120_000)
        self.page.add_init_script(path=Path(__file__).with_suffix(".js"))
        self.board = Dashboard(self.page)

    def rest(self):
        self.page.wait_for_selector("#status.done")
        self.board.settled()
        self.page.wait_for_timeout(500)

    def until_redrawn(self, action, *, since="input", recounted=False):
        """If `recounted`, only a new number of services will do: the last search may still be improving."""
        before = self.page.evaluate("window.stopwatch?.marks.graphs.at(-1)?.services") if recounted else None
        action()
        wait = self.page.wait_for_function(
            "(given) => stopwatch.wait(...given)", arg=[since, before], polling=250
        )
        return wait.json_value() / 1000

    def click_on(self, name, value):
        """Move a slider by a click on its track."""
        spot = self.board.spot_on(name, value)
        return lambda: self.page.mouse.click(*spot)

    def first_graph(self):
        seconds = self.until_redrawn(lambda: self.page.goto(self.url))
        self.rest()
        return seconds

    def bare_redraw(self):
        return self.page.evaluate("stopwatch.bareRedraw()") / 1000

    def weight(self, value):
        with self.board.all_held():
            seconds = self.until_redrawn(self.click_on(WEIGHT, value), since="press")
        self.rest()
        return seconds

    def weight_unheld(self, value):
        seconds = self.until_redrawn(self.click_on(WEIGHT, value), since="press")
        self.rest()
        return seconds

    def beside_baseline(self, move, values):
        """The median seconds of a move, and the median of its ratios to a redraw timed just before."""
        pairs = [(self.bare_redraw(), move(value)) for value in values]
        return median(seconds for _, seconds in pairs), median(seconds / bare for bare, seconds in pairs)

    def headway(self, step):
        """A headway that has not been planned before, while the last search is still running."""
        value = int(self.board.slider(self.peak_slider()).get_attribute("aria-valuenow")) + step
        seconds = self.until_redrawn(self.click_on(self.peak_slider(), value), since="press", recounted=True)
        self.board.settled()
        return seconds

    def peak_slider(self):
        return "Area 2 headway, 07:00"

    def back_and_forth(self):
        """The wait after a long drag, and how many settings were sent to be planned on the way."""
        asked = set()

        def note(request):
            if request.url.endswith("/_answer"):
                asked.add(str(request.post_data_json["scenario"]))

        def drag():
            self.board.slider(self.peak_slider()).hover()
            box = self.board.slider(self.peak_slider()).bounding_box()
            self.page.mouse.down()
            for offset in (50, 15, 50, 15, 30):
                self.page.mouse.move(box["x"] + offset, box["y"] + 5, steps=8)
            self.page.mouse.up()

        self.rest()
        self.page.on("request", note)
        seconds = self.until_redrawn(drag)
        self.page.remove_listener("request", note)
        return seconds, len(asked)

    def highlight(self):
        spot = self.page.locator("#train-graph .graph-traces .point").last.bounding_box()
        self.page.evaluate("stopwatch.marks.lit = 0")
        self.page.mouse.click(spot["x"] + spot["width"] / 2, spot["y"] + spot["height"] / 2)
        self.page.wait_for_function("stopwatch.marks.lit")
        seconds = self.page.evaluate("stopwatch.marks.lit - stopwatch.marks.input") / 1000
        self.page.keyboard.press("Escape")
        self.page.wait_for_timeout(600)
        return seconds

    def slow_frame(self, tool):
        """The time that nine in ten frames keep to, during a drag across the graph with a tool."""
        area = self.page.locator("#train-graph .nsewdrag").first
        area.hover()
        self.page.locator(f'#train-graph .modebar-btn[data-val="{tool}"][data-attr="dragmode"]').click()
        box = area.bounding_box()
        self.page.mouse.move(box["x"] + 200, box["y"] + 150)
        self.page.mouse.down()
        self.page.evaluate("void stopwatch.recordFrames()")
        self.page.mouse.move(box["x"] + 500, box["y"] + 150, steps=40)
        times = self.page.evaluate("stopwatch.frameTimes()")
        self.page.mouse.up()
        self.rest()
        return quantiles(times, n=10)[-1] / 1000


def is_held(url):
    return url.endswith(held_plans.ROUTE)


def typical(measure):
    return median(measure() for _ in range(TRIES))


def first_visit(browser, url):
    bench = Bench(browser, url)
    with bench.page:
        return bench.first_graph()


def bare_visit(browser, url, figure):
    """A first visit to a page that has only the whole of Plotly, and the train graph."""
    with Bench(browser, url).page as page:
        page.goto(f"{url}/no-such-page")
        return page.evaluate("(given) => stopwatch.bareStart(...given)", [WHOLE_PLOTLY, figure]) / 1000


def rows(browser, url):
    """What was measured, the seconds that it took, and for a slider their ratio to the baseline's."""
    first_visit(browser, url)  # waits for the opening search
    yield "First graph, first visit", typical(lambda: first_visit(browser, url))
    bench = Bench(browser, url)
    bench.page.route(is_held, lambda route: route.abort())
    bench.first_graph()
    yield "Weight, to a plan that is not held", *bench.beside_baseline(bench.weight_unheld, WEIGHTS)
    bench.page.close()
    bench = Bench(browser, url)
    bench.first_graph()
    figure = bench.page.evaluate("stopwatch.bareFigure()")
    yield "Baseline: Plotly alone loads and draws it", typical(lambda: bare_visit(browser, url, figure))
    yield "First graph, later visits", typical(bench.first_graph)
    bench.page.goto("about:blank")  # ends the last visit's own requests for plans
    with bench.board.all_held():
        bench.first_graph()
    traces = len(json.loads(figure)["data"])
    yield f"Baseline: Plotly alone redraws the graph ({traces} traces)", typical(bench.bare_redraw)
    yield "Weight, to a plan not shown before", *bench.beside_baseline(bench.weight, WEIGHTS)
    yield "Weight, to a plan shown before", *bench.beside_baseline(bench.weight, WEIGHTS)
    yield "Chain highlight", typical(bench.highlight)
    # From here on a search is running, which would slow the baseline and flatter the ratio.
    bare = median(bench.bare_redraw() for _ in range(5))
    seconds = typical(lambda: bench.headway(50))
    yield "Headway slider", seconds, seconds / bare
    seconds, asked = bench.back_and_forth()
    yield f"The same after 40 moves back and forth (settings sent: {asked})", seconds, seconds / bare
    bench.rest()
    yield "Frame while zooming, 90th percentile", bench.slow_frame("zoom")
    yield "Frame while panning, 90th percentile", bench.slow_frame("pan")
    bench.page.close()


def each_served(names):
    """For each scenario: its name, a browser, and the address at which it is served."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in names:
            with serving(name, time_limit=DEFAULT_TIME_LIMIT) as url:
                yield name, browser, url


def main(names):
    print("| Scenario | Measure | Time | Times the baseline |\n| --- | --- | --- | --- |")
    for name, browser, url in each_served(names):
        for label, seconds, *ratio in rows(browser, url):
            times = f"{ratio[0]:.2f}" if ratio else ""
            print(f"| {name} | {label} | {seconds:.3f} s | {times} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or SCENARIOS)
