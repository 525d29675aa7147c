"""Stations A to D, 5:00 apart with no dwell. A train leaves each end every 10:00, and turns in 5:00."""

from model.core.plan import Plan
from model.core.scenario import Scenario

START = 6 * 3600


def at(minute):
    return START + 60 * minute


def four_stations(turning="BC", **tables):
    stations = [
        {"name": name, "km": 2 * place, "run": 300 if place else None, "can_turn": name in turning}
        for place, name in enumerate("ABCD")
    ]
    return Scenario.from_dict(
        {
            "format": 2,
            "name": "Four stations",
            "line": {"stations": stations},
            "pattern": [{"name": "All", "between": ["A", "D"]}],
            "area": [{"name": "All", "between": ["A", "D"]}],
            "interval": [{"start": "06:00", "end": "08:00", "headways": {"All": 600}}],
        }
    ).changed(**tables)


def regular_day(locked=(), down_from=0, up_until=12):
    """U0 to U11 and D0 to D11 leave at ten times their number. Each train next runs the one two later."""
    ways = [("U", "up", "AD", range(up_until), 0), ("D", "down", "DA", range(down_from, 12), 2)]
    services = [
        {
            "id": f"{letter}{n}",
            "direction": direction,
            "origin": origin,
            "destination": destination,
            "departure": at(10 * n),
            "arrival": at(10 * n + 15),
            "chain": 1 + (n + offset) % 4,
            "locked": f"{letter}{n}" in locked,
        }
        for letter, direction, (origin, destination), numbers, offset in ways
        for n in numbers
    ]
    return Plan.from_dict({"format": 2, "name": "Today", "services": services})
