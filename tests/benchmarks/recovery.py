"""Random incidents: `python -m tests.benchmarks.recovery [INCIDENTS] [FEED.zip ...]`.

It takes `line4-day`, `riverside`, seeded trees, and each rail route's busiest weekday in the feeds named, or
else in ../shared/data/gtfs. The baseline is only waiting. Times include boarding all three timetables.
"""

import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import turnback
from dashboard.reporting.comparing.what_if import WhatIf
from dashboard.reporting.solved import Solved
from model.optimise.budget import Budget
from model.optimise.recovery.search import recover
from tests.benchmarks.feeds import FEEDS
from tests.benchmarks.real_days import imported_days
from tests.incidents import broken_promises, random_incident
from tests.random_trees import random_tree


class Row(NamedTuple):
    """Each pair is only waiting, and then the recovery."""

    seconds: float
    cost: tuple[float, float]
    hours_lost: tuple[float, float]
    breaks_a_rule: tuple[bool, bool]
    broken_promises: int


def row_of(scenario, plan, seed):
    incident, began = random_incident(scenario, plan, seed), time.perf_counter()
    found = recover(scenario, plan, incident, Budget())
    outcomes = found.waiting, found.best
    report = WhatIf(incident, Solved(scenario, plan), *(Solved(scenario, each.plan) for each in outcomes))
    hours = tuple(each.hours for each in report.losses)
    seconds = time.perf_counter() - began
    broken = [fault for each in outcomes for fault in broken_promises(scenario, plan, incident, each)]
    if broken:
        print(f"{scenario.name}. {incident.description}: {broken[0]}")
    costs, breaks = zip(*((each.cost, bool(each.breaches)) for each in outcomes), strict=True)
    return Row(seconds, costs, hours, breaks, len(broken))


def summarise(name, rows):
    def pair(key):
        return (sum(getattr(row, key)[side] for row in rows) for side in (0, 1))

    times = [row.seconds for row in rows]
    print(f"{name}: {len(rows)} incidents, median {median(times):.2f} s, longest {max(times):.2f} s")
    for label, key in (("Objective", "cost"), ("Passenger-hours lost", "hours_lost")):
        print("  {}: {:,.0f} by only waiting, {:,.0f} with recovery".format(label, *pair(key)))
    print("  A rule broken: {} by only waiting, {} with recovery".format(*pair("breaks_a_rule")))
    worse = sum(row.hours_lost[1] > 1.05 * row.hours_lost[0] + 1 for row in rows)
    print(f"  Passengers lose more with recovery: {worse}")
    print(f"  Promises broken: {sum(row.broken_promises for row in rows)}", flush=True)


def main(count, feeds):
    for name in ("line4-day", "riverside"):
        plan = turnback.solve(scenario := turnback.load_scenario(name))
        summarise(name, [row_of(scenario, plan, seed) for seed in range(count)])
    rows = []
    for seed in range(3 * count):
        with suppress(turnback.TurnbackError):
            rows.append(row_of(tree := random_tree(seed), turnback.solve(tree, time_limit=0.2), seed))
    summarise("Seeded trees", rows)
    days = imported_days(feeds, kinds=("weekday",))
    if rows := [row_of(day.scenario, day.plan, name) for name, _, day in days]:
        summarise("Operators' days", rows)


if __name__ == "__main__":
    named = [Path(each) for each in sys.argv[1:] if not each.isdecimal()]
    main(
        next((int(each) for each in sys.argv[1:] if each.isdecimal()), 30),
        named or sorted(FEEDS.glob("*.zip")),
    )
