"""The order of the paper's services, which all keep the line's times and so never overtake."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from model.core.fields import Direction
from model.core.line import Itinerary, Line
from model.core.plan import Service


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
