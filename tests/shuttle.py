"""A shuttle between two stations, 10:00 apart, with turnarounds of at least 2:00: a round trip is 24:00."""

from model.core.plan import Plan
from model.core.scenario import Scenario

START, TRIP = 6 * 3600, 600


def shuttle(**tables):
    ends = ["West", "East"]
    return Scenario.from_dict(
        {
            "format": 2,
            "name": "Shuttle",
            "line": {"stations": [{"name": "West", "km": 0}, {"name": "East", "km": 8, "run": TRIP}]},
            "pattern": [{"name": "All", "between": ends}],
            "area": [{"name": "All", "between": ends}],
            "limits": {"turnaround": [120, 3600], "headway": [120, 3600]},
            "interval": [{"start": "06:00", "end": "08:00", "headways": {"All": 720}}],
        }
    ).changed(**tables)


def shuttle_day(up, down=(), locked=()):
    """Services U0, U1... and D0, D1..., which leave these minutes after 06:00. Each takes the train that has
    been ready longest, if any is."""
    ways = {"U": ("up", "West", "East"), "D": ("down", "East", "West")}
    starts = [
        (60 * at, f"{way}{n}")
        for way, times in zip("UD", (up, down), strict=True)
        for n, at in enumerate(times)
    ]
    services, ready = [], {"West": [], "East": []}
    for time, name in sorted(starts):
        direction, origin, destination = ways[name[0]]
        waiting = ready[origin]
        chain = waiting.pop(0)[1] if waiting and waiting[0][0] <= time else len(services) + 1
        ready[destination].append((time + TRIP + 120, chain))
        ends = {
            "origin": origin,
            "destination": destination,
            "departure": START + time,
            "arrival": START + time + TRIP,
        }
        services.append(
            {"id": name, "direction": direction, "chain": chain, "locked": name in locked, **ends}
        )
    return Plan.from_dict({"format": 2, "name": "Today", "services": services})


def minutes(plan, way):
    return sorted((each.departure - START) / 60 for each in plan.services if each.id[0] == way)
