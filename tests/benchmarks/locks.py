"""Mend and Re-plan after one service is moved and locked: `python -m tests.benchmarks.locks [EDITS]`.

The baseline of Re-plan is the search with nothing locked, and that of Mend is Re-plan.
"""

import sys
import time
from random import Random
from statistics import median

from model import check, load_scenario
from model.editing.timetable.applying import edited
from model.editing.timetable.edits import Lock, Shift
from model.optimise.budget import Budget
from model.optimise.locks.replanning import replan
from model.optimise.mending.search import mend
from model.optimise.planning import search_for

SECONDS = 2


def with_a_conflict(scenario, plan, draw):
    while True:
        ids, seconds = (draw.choice(plan.services).id,), draw.choice([-300, -180, -45, 45, 180, 300])
        moved = edited(scenario, plan, Shift(services=ids, seconds=seconds))
        if check(scenario, moved):
            return edited(scenario, moved, Lock(services=ids, locked=True))


def first_answer(search):
    """The seconds until `search` first reports, and its result."""
    began, reports = time.perf_counter(), []
    found = search(lambda _: reports.append(time.perf_counter() - began))
    return reports[0], found


def row_of(scenario, plan):
    began = time.perf_counter()
    mended = mend(scenario, plan, Budget(SECONDS))
    mending = time.perf_counter() - began
    first, found = first_answer(lambda report: replan(scenario, plan, Budget(SECONDS), report))
    assert not mended.left
    assert not check(scenario, found)
    runs = [
        {(each.origin, each.destination, each.departure) for each in side.services} for side in (plan, found)
    ]
    return mending, len(mended.moved), first, len(runs[0] - runs[1]), found.fleet, found.deviation


def measure(name, edits):
    scenario, draw = load_scenario(name), Random(0)
    search = search_for(scenario)
    first, front = first_answer(lambda report: search(scenario, "short-turn", Budget(SECONDS), report, True))
    plan = front.plan(front.pick(scenario), scenario)
    print(f"{name}, no lock: first plan {first:.2f} s; fleet {plan.fleet}, deviation {plan.deviation}")
    rows = [row_of(scenario, with_a_conflict(scenario, plan, draw)) for _ in range(edits)]
    labels = "Mend, s", "Mend, moved", "Re-plan, first s", "Re-plan, changed", "Fleet", "Deviation"
    for label, values in zip(labels, zip(*rows, strict=True), strict=True):
        print(f"  {label}: median {median(values):.4g}, most {max(values):.4g}", flush=True)


if __name__ == "__main__":
    for each in ("line4-day", "riverside"):
        measure(each, int(sys.argv[1]) if sys.argv[1:] else 9)
