"""Set published days beside their designs from demand: `python -m tests.benchmarks.design [NAME...]`."""

import resource
import sys
import time
from pathlib import Path

import turnback
from model.core.timetable import stop_times
from model.evaluate.measure import measure
from model.formats.demand.sources import load_demand
from model.optimise.budget import Budget
from model.optimise.design.designing import design
from model.passengers.boarding import board

DATA = Path(__file__).parents[3] / "shared" / "data"
STATED = {"train": {"capacity": 1626}, "passengers": {"crush_load": 100}, "limits": {"headway": [150, 900]}}
# The route, the day of its timetable, the day of its counts, and the settings beyond the import's own.
CASES = {
    "purple": ("PURPLE", "2024-08-13", "2025-08-12", STATED),
    "purple-as-imported": ("PURPLE", "2024-08-13", "2025-08-12", {}),
    "purple-sunday": ("PURPLE", "2024-08-18", "2025-08-17", {}),
    "green": ("GREEN", "2024-08-13", "2025-08-12", {}),
    "green-sunday": ("GREEN", "2024-08-18", "2025-08-17", {}),
    "line4-day": None,
}


def case(name):
    if CASES[name] is None:
        scenario = turnback.load_scenario(name)
        return scenario, load_demand(scenario).demand, None
    route, date, counted, settings = CASES[name]
    day = turnback.import_gtfs(DATA / "gtfs/bengaluru_bmrcl_2024.zip", route, date, turnaround=180)
    scenario = day.scenario.changed(**settings).changed(passengers={"demand_times": "exit"})
    return scenario, load_demand(scenario, DATA / f"demand/{route.lower()}_od_{counted}.csv").demand, day.plan


def figures(scenario, demand, plan):
    measured, loads = measure(scenario, plan), board(scenario, plan, demand)
    return (
        f"{measured.services} | {measured.fleet} | {measured.train_km:,.0f} | {loads.mean_wait:.1f} s | "
        f"{loads.peak_load_factor:.2f} | {loads.unserved:,.0f}"
    )


def hours_lost(scenario, plan, like):
    """How many stations, in each direction, have a later first train or an earlier last one."""
    ours, theirs = (departures(scenario, each) for each in (plan, like))
    kept = (ours.min().reindex(theirs.min().index) <= theirs.min()) & (
        ours.max().reindex(theirs.max().index) >= theirs.max()
    )
    return int((~kept).sum())


def departures(scenario, plan):
    return stop_times(scenario, plan.services).query("open").groupby(["direction", "station"]).departure


def main(names):
    print("| Line | Day | Trips | Fleet | Train-km | Mean wait | Peak load | Unserved | Notes |")
    print("| --- " * 9 + "|")
    for name in names:
        if CASES[name] and not DATA.is_dir():
            print(f"| {name} | skipped, since the public files are not in ../shared |")
            continue
        scenario, demand, today = case(name)
        began, used = time.perf_counter(), time.process_time()
        found = design(scenario, demand, Budget(), like=today)
        took = f"{time.perf_counter() - began:.1f} s, {time.process_time() - used:.1f} s of processor time"
        before, after = (board(scenario, each, demand).mean_wait for each in (found.like, found.plan))
        label = "Published" if today else "To targets"
        print(f"| {name} | {label} | {figures(scenario, demand, found.like)} | |")
        print(
            f"| | Designed | {figures(scenario, demand, found.plan)} | wait {after / before - 1:+.1%}; "
            f"{hours_lost(scenario, found.plan, found.like)} first or last trains lost; {took} |",
            flush=True,
        )
    print(f"Most memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    print("Target on purple: wait -9%, peak load 1.3, no more trains or train-km, 10 s, 1 GB")


if __name__ == "__main__":
    main(sys.argv[1:] or CASES)
