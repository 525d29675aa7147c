"""When each service is at each station."""

from collections.abc import Iterable
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from model.core.fields import DIRECTIONS, Direction
from model.core.line import Itinerary, Line
from model.core.plan import Service

if TYPE_CHECKING:
    from pandas import DataFrame

_STOP_COLUMNS = {
    "service": "str",
    "direction": "str",
    "chain": "int64",
    "station": "str",
    "station_index": "int64",
    "arrival": "int64",
    "departure": "int64",
}


class Slot(NamedTuple):
    """A service's place in the order of its direction."""

    service: Service
    line_time: int
    short: bool


def line_time(route: Itinerary, service: Service) -> int:
    """When the service left the route's first station, or would have, had it been full-length."""
    return service.departure - route.departures[route.stations.index(service.origin)]


def terminals(route: Itinerary, *, short: bool) -> tuple[str, str]:
    """The origin and destination of a short or a full-length service."""
    first, last = route.ends(short=short)
    return route.stations[first], route.stations[last]


def running_order(line: Line, services: Iterable[Service], direction: Direction) -> list[Slot]:
    """One direction's services by line time, leaving out any that is neither short nor full-length."""
    route = line.route(direction)
    is_short = {terminals(route, short=short): short for short in (False, True)}
    slots = [
        Slot(service, line_time(route, service), short)
        for service in services
        if service.direction == direction
        and (short := is_short.get((service.origin, service.destination))) is not None
    ]
    return sorted(slots, key=attrgetter("line_time", "service.id"))


def stop_times(line: Line, services: Iterable[Service]) -> "DataFrame":
    """A row for each stop of each service, in travel order. `station_index` counts in the up direction.

    A service arrives and departs at the same moment at its origin, and again at its destination.
    """
    routes = {direction: line.route(direction) for direction in DIRECTIONS}
    up_index = {name: index for index, name in enumerate(line.names)}
    rows = []
    for service in services:
        route = routes[service.direction]
        start = line_time(route, service)
        first, last = route.stations.index(service.origin), route.stations.index(service.destination)
        trip = (service.id, service.direction, service.chain)
        for at in range(first, last + 1):
            station = route.stations[at]
            arrival = start + (route.departures if at == first else route.arrivals)[at]
            departure = start + (route.arrivals if at == last else route.departures)[at]
            rows.append((*trip, station, up_index[station], arrival, departure))
    return stop_table(rows)


def stop_table(rows: list[tuple]) -> "DataFrame":
    # Checking a plan needs the rest of this module, and should not wait for pandas to load.
    import pandas as pd

    return pd.DataFrame(rows, columns=list(_STOP_COLUMNS)).astype(_STOP_COLUMNS)
