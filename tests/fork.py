"""A line that forks, and a timetable for it, small enough to check by hand.

    Alder - Birch - Cedar - Dogwood        km 0, 1, 2, 3
                          \\ Elm - Fir      km 3.5, 5

Every run takes 120 s and every dwell 30 s. The areas are Trunk (Alder to Cedar), North and Spur.
"""

from model.core.clock import parse_clock
from model.core.plan import Plan
from model.core.scenario import Scenario

WAYS = {"Dogwood": ["Alder", "Birch", "Cedar", "Dogwood"], "Fir": ["Alder", "Birch", "Cedar", "Elm", "Fir"]}


def stations(**km):
    return [{"name": name, "km": at, "run": 120, "dwell": 30} for name, at in km.items()]


def fork_tables():
    return {
        "format": 2,
        "name": "Fork",
        "line": {"stations": [{"name": "Alder", "km": 0}, *stations(Birch=1, Cedar=2, Dogwood=3)]},
        "branch": [{"junction": "Cedar", "side": "up", "stations": stations(Elm=3.5, Fir=5)}],
        "pattern": [
            {"name": "Main", "between": ["Alder", "Dogwood"]},
            {"name": "Airport", "between": ["Alder", "Fir"]},
        ],
        "area": [
            {"name": "Trunk", "between": ["Alder", "Cedar"]},
            {"name": "North", "between": ["Cedar", "Dogwood"]},
            {"name": "Spur", "between": ["Cedar", "Fir"]},
        ],
        "interval": [
            {"start": "06:00", "end": "07:00", "headways": {"Trunk": 300, "North": 600, "Spur": 600}}
        ],
    }


def fork(**tables):
    """The scenario, with any keys replaced: `fork(limits={"max_fleet": 4})`."""
    return Scenario.from_dict(fork_tables()).changed(**tables)


def fork_with_a_shuttle(**tables):
    """Half the trunk's trains are to turn at Cedar: it asks for 24 an hour, and each branch for 6."""
    patterns = [*fork_tables()["pattern"], {"name": "Shuttle", "between": ["Alder", "Cedar"]}]
    headways = {"Trunk": 150, "North": 600, "Spur": 600}
    return fork(
        pattern=patterns, interval=[{"start": "06:00", "end": "07:00", "headways": headways}], **tables
    )


def run(name, way, leaves, chain, *, skips=(), **keys):
    """A service along these stations. It saves the 30 s of each stop that it skips."""
    calls, time = [], parse_clock(leaves)
    for station in way:
        dwell = 0 if station in (way[0], way[-1], *skips) else 30
        calls += [] if station in skips else [[station, time, time + dwell]]
        time += dwell + 120
    order = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir"]
    return {
        "id": name,
        "direction": "up" if order.index(way[0]) < order.index(way[-1]) else "down",
        "origin": way[0],
        "destination": way[-1],
        "departure": calls[0][2],
        "arrival": calls[-1][1],
        "chain": chain,
        "calls": calls,
        **keys,
    }


def timetable(*services, **keys):
    return Plan.from_dict({"format": 2, "services": list(services), **keys})


def fork_day():
    """Four trains leave Alder 5 minutes apart, for each branch in turn, and come back. X2 skips Birch.

    A trip takes 7:00 to Dogwood and 9:30 to Fir, and X2 9:00. That makes 4 chains and a fleet of 4,
    4 * 3 + 4 * 5 = 32 train-km, and 65:30 of running.
    """
    main, airport = WAYS["Dogwood"], WAYS["Fir"]
    return timetable(
        run("M1", main, "06:00", 1),
        run("A1", airport, "06:05", 2),
        run("M2", main, "06:10", 3),
        run("X2", airport, "06:15", 4, skips=["Birch"]),
        run("M3", main[::-1], "06:12", 1),
        run("A3", airport[::-1], "06:19", 2),
        run("M4", main[::-1], "06:24", 3),
        run("A4", airport[::-1], "06:29", 4),
        name="Today",
    )
