"""A five-station line and a plan for it, small enough to check by hand.

Alder - Birch - Cedar - Dogwood - Elm, 1 km apart; the zone is Alder to Cedar.
Every run takes 120 s and every dwell 30 s, so a short trip takes 270 s and a full-length one 570 s.
A down service leaves Cedar 300 s after its line time.

From 06:00 to 06:40 there are 9 services each way: every 300 s in the zone, every 600 s beyond it.
"""

from model.core.plan import Plan
from model.core.scenario import Scenario

START = 6 * 3600
NAMES = ("Alder", "Birch", "Cedar", "Dogwood", "Elm")

# By direction and whether short: origin, destination, departure after the line time, trip time.
_TRIPS = {
    ("up", False): ("Alder", "Elm", 0, 570),
    ("up", True): ("Alder", "Cedar", 0, 270),
    ("down", False): ("Elm", "Alder", 0, 570),
    ("down", True): ("Cedar", "Alder", 300, 270),
}


def interval(start="06:00", end="06:40", area2=300, area1=600, **keys):
    return {"start": start, "end": end, "area2_headway": area2, "area1_headway": area1, **keys}


def five_stations(**tables):
    """The scenario, with any keys replaced: `five_stations(limits={"max_fleet": 4})`."""
    stations = [{"name": NAMES[0], "km": 0}]
    stations += [{"name": name, "km": km, "run": 120, "dwell": 30} for km, name in enumerate(NAMES[1:], 1)]
    line = {"short_turn": ["Alder", "Cedar"], "stations": stations}
    scenario = Scenario.from_dict({"name": "Five stations", "line": line, "interval": [interval()]})
    return scenario.changed(**tables)


def service(name, direction, after_start, *, chain, short=False):
    """A service of a plan file, with its line time `after_start` seconds after 06:00."""
    origin, destination, lead, trip = _TRIPS[direction, short]
    departure = START + after_start + lead
    return {
        "id": name,
        "direction": direction,
        "origin": origin,
        "destination": destination,
        "departure": departure,
        "arrival": departure + trip,
        "chain": chain,
    }


def five_station_plan():
    """A sound plan for `five_stations()` that meets every target: U0 to U8 and D0 to D8, odd ones short.

    In seconds after 06:00, Uk leaves Alder at 300k. Dk reaches Alder at 300k + 570, and its train can
    take U(k+3) 330 s later. Uk, short, reaches Cedar at 300k + 270, and D(k+2) leaves there 630 s later.
    Uk, full-length, reaches Elm at 300k + 570, and D(k+4) leaves there 630 s later.

    That makes 6 connections at Alder, 3 at Cedar and 3 at Elm, so 18 - 12 = 6 chains: 3 from Alder,
    1 from Cedar and 2 from Elm. All are out by 600 s, before any pulls in, so the fleet is 6 too.
    Z = 0.9 * 0 - 0.1 * 12 / 18. The bound is one train (0.1 / 18) lower.
    """
    chains = ["U0 D4 U7", "U1 D3 U6", "U2 D6", "D0 U3 D5 U8", "D1 U4 D8", "D2 U5 D7"]
    services = [
        service(
            name,
            "up" if name[0] == "U" else "down",
            300 * int(name[1]),
            chain=number,
            short=int(name[1]) % 2 == 1,
        )
        for number, names in enumerate(chains, start=1)
        for name in names.split()
    ]
    return Plan.from_dict(
        {
            "strategy": "short-turn",
            "status": "feasible",
            "deviation": 0,
            "pull_outs": 6,
            "fleet": 6,
            "objective": -0.1 * 12 / 18,
            "bound": -0.1 * 13 / 18,
            "deviation_weight": 0.9,
            "scales": [10_800, 18],
            "services": services,
        }
    )
