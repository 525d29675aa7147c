"""Time and peak memory at the usual size and ten times it: `python -m tests.benchmarks.scaling`.

Memory is what Python and NumPy allocate.
"""

import time
import timeit
import tracemalloc

import numpy as np

from dashboard.reporting.figures.train_graph import train_graph
from model import check, solve
from model.core.clock import clock
from model.formats.gtfs import read_day
from model.formats.importing.zone import one_zone
from model.formats.plan_file import dump_plan, plan_from_text
from model.formats.scenario_file import scenario_from_text, scenario_to_toml
from model.passengers.boarding import board
from model.passengers.demand import Demand
from tests.benchmarks.generated import generated_line
from tests.feeds import feed_files, zipped

SERVICES, STATIONS = 290, 35
AT_ONCE = 0.001


def line_of(services, stations):
    """Peaks and lulls in turn, each of 29 services. A longer timetable has more of them."""
    rows, now = [], 5 * 3600
    for number in range(services // 29):
        area2, area1 = (150, 330) if number % 2 else (280, 500)
        rows.append((clock(now), clock(now := now + 29 * area2), area2, area1))
    return generated_line("Scaling", stations, (stations // 5, stations * 2 // 3), rows)


def even_demand(scenario):
    stations = len(scenario.line.stations)
    bands = np.linspace(scenario.start, scenario.end, 19).round()
    trips = (1 - np.eye(stations)) * 50 * scenario.total_services / stations**2
    return Demand(np.column_stack([bands[:-1], bands[1:]]), np.array([trips] * 18), True, "even")


def feed_of(scenario):
    names = scenario.line.names
    stops = "".join(f"{name},{name},{50 + at / 100},8\n" for at, name in enumerate(names))
    starts = range(0, 60 * scenario.total_services, 120)
    runs = [(way, start, "") for way in (names, names[::-1]) for start in starts]
    return zipped(feed_files(runs, stops=f"stop_id,stop_name,stop_lat,stop_lon\n{stops}"))


def jobs(scenario):
    plan, demand, feed = solve(scenario, time_limit=AT_ONCE), even_demand(scenario), feed_of(scenario)
    scenario_text, plan_text = scenario_to_toml(scenario), dump_plan(plan)
    return {
        "Reading": lambda: (scenario_from_text(scenario_text), plan_from_text(plan_text)),
        "First plan": lambda: solve(scenario, time_limit=AT_ONCE),
        "Checking": lambda: check(scenario, plan),
        "Boarding": lambda: board(scenario, plan, demand).totals(),
        "Train graph": lambda: train_graph(scenario, plan),
        "GTFS import": lambda: one_zone(*read_day(feed, ["01"])),
    }


def cost(work):
    """Processor seconds, the least of three, and megabytes. Tracing slows the work, so it runs apart."""
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return min(timeit.repeat(work, "gc.enable()", time.process_time, repeat=3, number=1)), peak / 2**20


def show_growth():
    usual = {}
    for services, stations in ((SERVICES, STATIONS), (10 * SERVICES, STATIONS), (SERVICES, 10 * STATIONS)):
        print(f"{services:,} services each way, {stations} stations")
        for name, work in jobs(line_of(services, stations)).items():
            if name not in usual:
                work()  # loads its libraries
            seconds, megabytes = cost(work)
            base = usual.setdefault(name, (seconds, megabytes))
            growth = f"time x{seconds / base[0]:.1f}, memory x{megabytes / base[1]:.1f}"
            print(f"  {name:12} {seconds:7.3f} s {megabytes:7.1f} MB   {growth}", flush=True)


if __name__ == "__main__":
    show_growth()
