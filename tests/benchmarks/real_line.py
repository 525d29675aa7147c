"""The search's speed on Bengaluru's Purple Line: `python -m tests.benchmarks.real_line`.

Each figure comes from a fresh process with its libraries loaded. Peak memory needs Linux or macOS.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context

import turnback
from model.core.clock import clock
from model.optimise.budget import Budget, Cancelled
from model.optimise.targets.search import search
from tests.benchmarks.feeds import FEEDS
from tests.benchmarks.real_days import TURNAROUND
from tests.fork import fork


def repeated(scenario, days):
    length = scenario.end - scenario.start
    intervals = [
        {**table, "start": clock(interval.start + shift), "end": clock(interval.end + shift)}
        for shift in range(0, days * length, length)
        for interval, table in zip(scenario.intervals, scenario.to_dict()["interval"], strict=True)
    ]
    return scenario.changed(interval=intervals)


def searched(tables, *, first_only):
    """The seconds to a checked first plan, or to the whole checked curve; its plans; and the peak memory."""
    scenario = turnback.Scenario.from_dict(tables)
    search(fork(), "short-turn", Budget(0.01))
    budget, fronts, began = Budget(), [], time.perf_counter()

    def watch(front):
        fronts.append(front)
        if first_only:
            budget.cancel()

    with suppress(Cancelled):
        search(scenario, "short-turn", budget, watch)
    plans = [fronts[-1].plan(point, scenario) for point in fronts[-1].points]
    seconds, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    fleets = " to ".join(dict.fromkeys(str(each.fleet) for each in (plans[0], plans[-1])))
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    return f"{seconds:.2f} s | {megabytes:.0f} MB | {len(plans[0].services):,} trips, fleet {fleets}"


def main():
    feed = FEEDS / "bengaluru_bmrcl_2024.zip"
    purple = turnback.import_gtfs(feed, "PURPLE", "2024-08-13", turnaround=TURNAROUND).scenario
    print("| Work | Time | Memory | Found |\n| --- | --- | --- | --- |")
    for work, scenario, first_only in (
        ("First plan, the baseline of the next", purple, True),
        ("First plan, of ten such days in a row", repeated(purple, 10), True),
        ("The curve", purple, False),
    ):
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh_process:
            row = fresh_process.submit(searched, scenario.to_dict(), first_only=first_only).result()
        print(f"| {work} | {row} |")


if __name__ == "__main__":
    main()
