"""A day on the forked line with all that a timetable can hold, and the line with all that GTFS needs."""

from model.core.scenario import Scenario
from tests.fork import WAYS, fork_tables, run, timetable
from tests.odd_line import OPERATOR


def placed_fork():
    tables = fork_tables() | {"operator": OPERATOR}
    for station in tables["line"]["stations"]:
        station |= {"lat": 48 + 0.009 * station["km"], "lon": -2.5}
    for station in tables["branch"][0]["stations"]:
        station |= {"lat": 48.018, "lon": -2.5 + 0.0134 * (station["km"] - 2)}
    return Scenario.from_dict(tables)


def mixed_day(**keys):
    """Two trains. X2 skips Birch, E3 runs empty, and A4 is closed at Fir.

    M1 stands at Alder for 45 s before it leaves, and at Dogwood for 7 s after it arrives.
    The trains are out from 06:00:00 to 06:19:00 and from 06:05:01 to 06:28:30.
    """
    main, airport = WAYS["Dogwood"], WAYS["Fir"]
    first = run("M1", main, "06:00", 1, block="Red")
    first["calls"][0][1] -= 45
    first["calls"][-1][2] += 7
    return timetable(
        first,
        run("X2", airport, "06:05:01", 2, skips=["Birch"], block="Blue"),
        run("E3", main[::-1], "06:12", 1, empty=True, block="Red"),
        run("A4", airport[::-1], "06:19", 2, closed=["Fir"], block="Blue"),
        **keys,
    )
