"""Improve operators' days: `python -m tests.benchmarks.improving [FEED.zip ...]`.

With no feed named, it takes those in ../shared/data/gtfs, and Line 4's real weekday. Each rail route is
imported on its busiest weekday with turnarounds of 4:00. The baseline is the published day, measured alike.
"""

import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import turnback
from model.evaluate.delays import DelayTest, simulate
from model.evaluate.measure import measure
from model.optimise.budget import Budget
from model.optimise.improving.leeway import Leeway
from model.optimise.improving.search import improve
from tests.benchmarks.feeds import FEEDS
from tests.benchmarks.real_days import TURNAROUND, imported_days

LINE_4 = FEEDS.parent / "line4" / "weekday_stop_times.csv"


class Row(NamedTuple):
    """Each pair is before and after. The fleet says nothing where the source `lacks_empty_runs`."""

    fleet: tuple[int, int]
    most_out: tuple[int, int]
    punctuality: tuple[float, float]
    wait_change: float
    kept: bool
    lacks_empty_runs: bool
    seconds: float
    delay_test_seconds: float


def row_of(imported):
    scenario, began = imported.scenario, time.perf_counter()
    found = improve(scenario, imported.plan, Leeway(), None, Budget())
    best, improved_at = found.chosen(), time.perf_counter()
    delays = [simulate(scenario, each, DelayTest()) for each in (imported.plan, best.plan)]
    delay_test_seconds = (time.perf_counter() - improved_at) / 2
    before, after = (measure(scenario, each) for each in (imported.plan, best.plan))
    return Row(
        (before.fleet, after.fleet),
        (before.most_out_at_once, after.most_out_at_once),
        tuple(round(each.punctuality, 3) for each in delays),
        round(best.wait / found.today.wait - 1, 4) if found.today.wait else 0,
        best is found.today,
        before.lacks_empty_runs,
        round(improved_at - began, 2),
        round(delay_test_seconds, 2),
    )


def summarise(rows):
    counted = [row for row in rows if not row.lacks_empty_runs]
    print(f"{len(rows)} days, of which {len(rows) - len(counted)} lack empty runs and are left out below")
    print(f"Fewer trains on {sum(row.fleet[1] < row.fleet[0] for row in counted)}", end="; ")
    print(f"kept as they are: {sum(row.kept for row in counted)}")
    for figure in ("fleet", "most_out"):
        before, after = (sum(getattr(row, figure)[side] for row in counted) for side in (0, 1))
        print(f"{figure}: {before:,} to {after:,}, {after / before - 1:+.1%}")
    changed = [row for row in counted if not row.kept]
    print(f"Estimated wait, where changed: median {median(row.wait_change for row in changed):+.1%}")
    lost = [100 * (row.punctuality[1] - row.punctuality[0]) for row in changed]
    print(f"Change in simulated punctuality, in points: median {median(lost):+.1f}, worst {min(lost):+.1f}")
    for figure in ("seconds", "delay_test_seconds"):
        times = [getattr(row, figure) for row in rows]
        print(f"{figure}, all days: median {median(times):.2f}, longest {max(times):.2f}")


def main(feeds):
    days = [
        (name, each) for name, _, each in imported_days(feeds or sorted(FEEDS.glob("*.zip")), ["weekday"])
    ]
    if not feeds:
        days.append(("Line 4", turnback.import_timetable(LINE_4, turnaround=TURNAROUND)))
    row_of(days[0][1])  # so that every time is warm
    rows = []
    for name, imported in days:
        rows.append(row_of(imported))
        print(f"{name}: {imported.trips} trips, {rows[-1]}", flush=True)
    summarise(rows)


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
