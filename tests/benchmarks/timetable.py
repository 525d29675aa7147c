"""Check, measure and board a day of 700 trips: `python -m tests.benchmarks.timetable`."""

import time
from collections import defaultdict
from itertools import pairwise
from random import Random
from statistics import median

import numpy as np

from model import Plan, Scenario, check, load_scenario, solve
from model.core.clock import HOUR
from model.evaluate.measure import measure
from model.formats.demand.sources import demand_for
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.journeys import shifted_to_entry

TRIPS, STATIONS, REPEATS = 700, 37, 7
NAMES = [f"S{number}" for number in range(STATIONS)]
# Each runs both ways, which makes 24 patterns.
ENDS = [(first, last) for first in (0, 5, 11) for last in (20, 26, 31, 36)]
TURNAROUND = (180, 1800)
HOURLY = [1, 3, 7, 12, 11, 7, 4, 4, 4, 4, 5, 7, 11, 12, 8, 5, 3, 1]  # from 05:00


def busy_line():
    random = Random(1)
    stations = [
        {"name": name, "km": 1.2 * at, "run": random.randint(80, 150), "dwell": 30}
        for at, name in enumerate(NAMES)
    ]
    del stations[0]["run"]
    turning = sorted({end for pair in ENDS for end in pair})
    areas = [
        {"name": f"From {NAMES[one]}", "between": [NAMES[one], NAMES[other]]}
        for one, other in pairwise(turning)
    ]
    headways = {area["name"]: 300 for area in areas}
    return Scenario.from_dict(
        {
            "format": 2,
            "line": {"stations": stations},
            "pattern": [
                {"name": f"{one}-{other}", "between": [NAMES[one], NAMES[other]]} for one, other in ENDS
            ],
            "area": areas,
            "limits": {"turnaround": TURNAROUND},
            "interval": [
                {"start": f"{hour}:00", "end": f"{hour + 1}:00", "headways": headways}
                for hour in range(5, 23)
            ],
        }
    )


def busy_day(track):
    """Every trip states its calls, each a few seconds off the line's own times."""
    random, services = Random(2), []
    for number in range(TRIPS):
        direction, step = ("up", 1) if number % 2 else ("down", -1)
        whole = track.stretch(*(NAMES[0], NAMES[-1])[::step])
        first, last = random.choice([*ENDS, *[(0, STATIONS - 1)] * 4])
        starts = 5 * HOUR + 180 * (number // 2)
        calls = [
            [NAMES[station], starts + arrival + late, starts + departure + late]
            for station, arrival, departure in zip(
                whole.stations, whole.arrivals, whole.departures, strict=True
            )
            if first <= station <= last and (late := random.randint(1, 9))
        ]
        ends = {
            "origin": calls[0][0],
            "destination": calls[-1][0],
            "departure": calls[0][2],
            "arrival": calls[-1][1],
        }
        services.append({"id": f"T{number}", "direction": direction, "calls": calls, **ends})
    return {"format": 2, "services": list(chained(services))}


def chained(services):
    """Each trip takes the train that has stood longest, if one is ready."""
    standing = defaultdict(list)
    for number, service in enumerate(sorted(services, key=lambda each: each["departure"])):
        here = standing[service["origin"], service["direction"]]
        ready = [each for each in here if TURNAROUND[0] <= service["departure"] - each[0] <= TURNAROUND[1]]
        train = min(ready, default=(0, number))
        here[:] = [each for each in here if each != train]
        back = "up" if service["direction"] == "down" else "down"
        standing[service["destination"], back].append((service["arrival"], train[1]))
        yield service | {"chain": train[1]}


def crowds(track):
    """1,600,000 passengers, counted by the hour as they leave, which gives periods of five minutes."""
    bands = HOUR * (5 + np.arange(len(HOURLY))[:, None] + [0.0, 1.0])
    trips = np.multiply.outer(
        HOURLY, np.random.default_rng(3).random((STATIONS, STATIONS)) * (1 - np.eye(STATIONS))
    )
    return Demand(*shifted_to_entry(bands, trips * 1_600_000 / trips.sum(), track))


def time_day(label, scenario, plan_file, demand):
    """The median of several runs, each on a plan fresh from its file and with nothing remembered."""
    runs = []
    for repeat in range(REPEATS):
        # Tracks, and what follows from them, are cached by their line.
        fresh = scenario.changed(line={"coordinates_credit": f"Run {repeat}"})
        plan, marks = Plan.from_dict(plan_file), [time.process_time()]
        assert not check(fresh, plan)
        marks.append(time.process_time())
        measure(fresh, plan)
        marks.append(time.process_time())
        loads = board(fresh, plan, demand)
        totals = loads.totals()
        runs.append([*np.diff([*marks, time.process_time()]), time.process_time() - marks[0]])
    checked, measured, boarded, together = (f"{1000 * median(each):.0f}" for each in zip(*runs, strict=True))
    full = (loads.table.load_factor > scenario.passengers.crush_load - 1e-6).mean()
    print(
        f"{label}: {len(plan.services)} trips, {full:.0%} of calls full, {totals.carried:,.0f} carried. "
        f"Check {checked} ms, measure {measured} ms, board {boarded} ms: {together} ms together"
    )


if __name__ == "__main__":
    line = busy_line()
    time_day("24 patterns", line, busy_day(line.track), crowds(line.track))
    paper = load_scenario("line4-day")
    time_day("Baseline, Line 4's day", paper, solve(paper, time_limit=1).to_dict(), demand_for(paper))
