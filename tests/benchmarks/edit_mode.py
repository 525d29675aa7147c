"""Time Edit mode in Chromium: `python -m tests.benchmarks.edit_mode [SCENARIO ...]`.

Times are by the page's own clock (browser.js and edit_mode.js), and are medians. The baseline of a drag or a
drop is plain Plotly redrawing the whole figure, as an editor with no overlay would have to for every frame.
That of Re-plan is the same search in this process, with no server and no page.
"""

import json
import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import mean, median, quantiles

from model import load_scenario
from model.core.plan import Plan
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget, Cancelled
from model.optimise.locks.replanning import replan
from tests.benchmarks.browser import Bench, each_served

TRIES = 5
GRAPH_AND_FIGURES = ["train-graph", "headlines", "editor"]


class Editing(Bench):
    def begin(self):
        self.page.add_init_script(path=Path(__file__).with_suffix(".js"))
        self.first_graph()
        self.board.press("Edit")
        self.page.wait_for_selector("#edit-selected")
        self.rest()
        self.ids = self.page.evaluate("[...turnback.editor.get().timetable.services.keys()]")

    def rest(self):
        self.page.wait_for_selector("#status:not(.working)")
        self.board.settled()
        self.page.wait_for_timeout(700)

    def until_drawn(self, views):
        wait = self.page.wait_for_function("(views) => sinceInput(views)", arg=views, polling=500)
        return wait.json_value() / 1000

    def drag(self, service):
        """The seconds of each frame of a drag; and from its drop to new figures, and to new loads."""
        self.board.enter("Service", service)
        self.board.hold_service(service, 900)
        x, y = self.board.spot_on_service(service, 900)
        self.page.evaluate("void stopwatch.recordFrames()")
        self.page.mouse.move(x + 120, y, steps=40)
        frames = [each / 1000 for each in self.page.evaluate("stopwatch.frameTimes()")]
        self.page.mouse.move(*self.board.spot_on_service(service, 150))
        self.page.wait_for_timeout(200)
        self.page.mouse.up()
        times = self.until_drawn(GRAPH_AND_FIGURES), self.until_drawn([*GRAPH_AND_FIGURES, "loads"])
        self.rest()
        return frames, *times

    def replan(self, scenario):
        """The seconds to its first answer, in the page and alone, with the selection locked."""
        self.board.press("Lock")
        self.rest()
        self.board.press("Download")
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="JSON").click()
        self.page.keyboard.press("Escape")
        alone = first_answer(scenario, Plan.from_dict(json.loads(Path(download.value.path()).read_bytes())))
        self.board.press("Re-plan")
        seconds = self.until_drawn(GRAPH_AND_FIGURES)
        self.page.locator("#edit-undo").click()
        self.rest()
        self.board.press("Unlock")
        self.rest()
        return seconds, alone


def first_answer(scenario, plan):
    def stop(_plan):
        raise Cancelled

    start = time.perf_counter()
    with suppress(Cancelled):
        replan(scenario, plan, Budget(DEFAULT_TIME_LIMIT), stop)
    return time.perf_counter() - start


def rows(bench, scenario):
    bench.begin()
    bare, drags, replans = [], [], []
    for turn in range(1, TRIES + 1):
        bare.append(bench.bare_redraw())
        drags.append(bench.drag(bench.ids[turn * len(bench.ids) // (TRIES + 1)]))
    for turn in range(3):
        bench.drag(bench.ids[len(bench.ids) // 2 + 10 * (turn + 1)])
        replans.append(bench.replan(scenario))
    redraw, frames = median(bare), [frame for each in drags for frame in each[0]]
    yield "Frames a second in a drag", f"{1 / mean(frames):.0f}", f"{1 / redraw:.0f}"
    timed = {
        "Frame in a drag, 90th percentile": (quantiles(frames, n=10)[-1], redraw),
        "Drop to new graph, fleet, deviation and conflicts": (median(each[1] for each in drags), redraw),
        "Drop to new loads as well": (median(each[2] for each in drags), redraw),
        "Re-plan's first answer": tuple(map(median, zip(*replans, strict=True))),
    }
    for label, pair in timed.items():
        yield label, *(f"{seconds:.3f} s" for seconds in pair)


def main(names):
    print("| Scenario | Measure | In the page | Baseline |\n| --- | --- | --- | --- |")
    for name, browser, url in each_served(names):
        for row in rows(Editing(browser, url), load_scenario(name)):
            print(f"| {name} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["line4-day"])
