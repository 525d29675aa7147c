"""Which routes of a feed are one line. Lines that only share a trunk are not."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.stops import station_name
from model.formats.gtfs.trip_survey import TripSurvey

# A first word, and the number or letter that may follow it: "RED" or "Line 2".
_LABEL = re.compile(r"[^\W_]+(?:[\W_]+(?:\d+|[^\W_])(?![^\W_]))?")


class _Course(NamedTuple):
    """Where a route's sample trips run. It is `one_way` if none runs back along another."""

    stations: frozenset[str]
    ends: frozenset[str]
    one_way: bool


def lines_of(
    routes: Mapping[str, FeedRow],
    survey: TripSurvey,
    stop_times: Mapping[str, Sequence[FeedRow]],
    stops: Mapping[str, tuple[FeedRow, FeedRow]],
) -> dict[str, tuple[str, ...]]:
    """For each of these routes, the others of its line.

    `stop_times` are those of the survey's samples, and `stops` their `station_rows`. Without them, only
    blocks and short names tell.
    """
    names = {stop: station_name(row).casefold() for stop, (row, _) in stops.items()}
    patterns = {
        trip: [names.get(row["stop_id"], row["stop_id"]) for row in rows] for trip, rows in stop_times.items()
    }
    courses = {
        route: _course([patterns[trip] for trip in survey.samples(route) if trip in patterns])
        for route in routes
    }
    line = {route: {route} for route in routes}

    def join(one: str, other: str) -> None:
        if line[one] is not line[other] and _are_alike(routes[one], routes[other]):
            line[one].update(line[other])
            line.update(dict.fromkeys(line[other], line[one]))

    for sharing in survey.sharing_blocks():
        for one, other in combinations(sharing & routes.keys(), 2):
            # Lines may number their blocks alike, and cross.
            if not patterns or len(courses[one].stations & courses[other].stations) > 1:
                join(one, other)
    meeting = defaultdict(list)
    for route, row in routes.items():
        for place in courses[route].stations if patterns else {row["route_short_name"]} - {""}:
            meeting[place].append(route)
    for one, other in {pair for met in set(map(tuple, meeting.values())) for pair in combinations(met, 2)}:
        if not patterns or _are_one_line(routes[one], routes[other], courses[one], courses[other]):
            join(one, other)
    order = {route: at for at, route in enumerate(routes)}
    return {route: tuple(sorted(line[route] - {route}, key=order.__getitem__)) for route in routes}


def _course(patterns: Sequence[Sequence[str]]) -> _Course:
    hops = {hop for pattern in patterns for hop in pairwise(pattern)}
    return _Course(
        frozenset(station for pattern in patterns for station in pattern),
        frozenset(pattern[at] for pattern in patterns for at in (0, -1)),
        not any((there, here) in hops for here, there in hops),
    )


def _are_alike(one: FeedRow, other: FeedRow) -> bool:
    return all(one[column] == other[column] for column in ("agency_id", "route_type"))


def _are_one_line(one: FeedRow, other: FeedRow, first: _Course, second: _Course) -> bool:
    """One runs wholly along the other, or both between the same ends, or they are parts under one name."""
    shared, fewer = len(first.stations & second.stations), min(len(first.stations), len(second.stations))
    if shared == fewer or (first.ends == second.ends and 2 * shared > fewer):
        return True
    if one["route_short_name"] and one["route_short_name"] == other["route_short_name"]:
        return True
    return (
        first.one_way and second.one_way and bool(first.ends & second.ends) and _label(one) == _label(other)
    )


def _label(route: FeedRow) -> str:
    found = _LABEL.search(route["route_long_name"] or route["route_short_name"])
    return found[0].casefold() if found else route["route_id"]
