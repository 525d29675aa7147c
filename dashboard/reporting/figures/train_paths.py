"""Where a plan's services, turnarounds and depot moves lie on the train graph.

Time is in seconds. A level is a distance down the graph: 0 at the first station and 1 at the last.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from model.core.fields import Direction
from model.core.line import Line
from model.core.plan import Plan, Service
from model.evaluate.measure import chains

# Outside a terminal's line lie the lanes for turnarounds, and beyond them a row of depot marks.
LANE = 0.011
LANES_DEPTH = 0.05
MARK_DEPTH = 0.066


class Course(NamedTuple):
    """The corners of one kind of service, an arrival and a departure at each stop, from its line time."""

    times: list[int]
    levels: list[float]
    stations: list[int]


class Link(NamedTuple):
    """A turnaround: it leaves the terminal's level for a lane, and comes back."""

    chain: int
    arrival: int
    departure: int
    level: float
    lane: float


class DepotMove(NamedTuple):
    chain: int
    time: int
    level: float
    mark: float
    pull_out: bool


def station_levels(line: Line) -> dict[str, float]:
    positions = line.positions
    return {name: round(at / positions[-1], 6) for name, at in zip(line.names, positions, strict=True)}


def course(line: Line, direction: Direction, *, short: bool) -> Course:
    route, levels = line.route(direction), station_levels(line)
    first, last = route.ends(short=short)
    corners = [
        (times[at], route.stations[at])
        for at in range(first, last + 1)
        for times in (route.arrivals, route.departures)
    ][1:-1]
    index = {name: at for at, name in enumerate(levels)}
    return Course(
        times=[time for time, _ in corners],
        levels=[levels[name] for _, name in corners],
        stations=[index[name] for _, name in corners],
    )


def links(line: Line, plan: Plan) -> list[Link]:
    return links_between(line, (turn for services in chains(plan).values() for turn in pairwise(services)))


def links_between(line: Line, pairs: Iterable[tuple[Service, Service]]) -> list[Link]:
    """The turnaround from each service to the next, in the nearest lane that is free."""
    levels = station_levels(line)
    by_terminal = defaultdict(list)
    for before, after in pairs:
        by_terminal[before.destination].append((before, after))
    found = []
    for terminal, turns in by_terminal.items():
        turns.sort(key=lambda turn: turn[0].arrival)
        lanes = _lanes([(before.arrival, after.departure) for before, after in turns])
        spacing = min(LANE, LANES_DEPTH / max(lanes))
        for (before, after), lane in zip(turns, lanes, strict=True):
            depth = round(levels[terminal] + _ahead(before) * spacing * lane, 6)
            found.append(Link(before.chain, before.arrival, after.departure, levels[terminal], depth))
    return found


def depot_moves(line: Line, plan: Plan) -> list[DepotMove]:
    levels = station_levels(line)
    return [
        depot_move(levels, service, pull_out=pull_out)
        for services in chains(plan).values()
        for service, pull_out in ((services[0], True), (services[-1], False))
    ]


def depot_move(levels: Mapping[str, float], service: Service, *, pull_out: bool) -> DepotMove:
    """The pull-out before a service, or the pull-in after it."""
    if pull_out:
        time, level, outwards = service.departure, levels[service.origin], -_ahead(service)
    else:
        time, level, outwards = service.arrival, levels[service.destination], _ahead(service)
    return DepotMove(service.chain, time, level, level + outwards * MARK_DEPTH, pull_out)


def _ahead(service: Service) -> int:
    """Which way levels run as the service travels."""
    return 1 if service.direction == "up" else -1


def _lanes(spans: list[tuple[int, int]]) -> list[int]:
    """For spans in order of their starts, lane numbers from 1 such that no two in a lane touch."""
    busy_until: dict[int, int] = {}
    lanes = []
    for start, end in spans:
        lane = next((lane for lane, until in busy_until.items() if until < start), len(busy_until) + 1)
        busy_until[lane] = end
        lanes.append(lane)
    return lanes
