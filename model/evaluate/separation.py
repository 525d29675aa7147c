"""How close trains come to one another, and where one overtakes another."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.fields import Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups


class CloseCall(NamedTuple):
    """Two services that follow one another into or out of a station, `seconds` apart.

    `time` is when the second does.
    """

    station: str
    first: Service
    second: Service
    seconds: int
    time: int


class Overtaking(NamedTuple):
    """`stations` are the ends of the section on which it happens, or the same station twice.

    `time` is when the overtaker gets to the end of the section, or leaves the station.
    """

    stations: tuple[str, str]
    overtaken: Service
    overtaker: Service
    time: int


# By a place and a direction: the groups that are there, each with its column.
_Visitors = dict[tuple[int, Direction], list[tuple[ServiceGroup, int]]]


def close_calls(scenario: Scenario, plan: Plan, least: int) -> list[CloseCall]:
    """The pairs that call less than `least` seconds apart, each once where it is closest, closest first."""
    names = scenario.track.names
    closest: dict[tuple[int, int], CloseCall] = {}
    for times_of, columns in (("departures", slice(None, -1)), ("arrivals", slice(1, None))):
        for (station, _), visitors in _visitors(scenario, plan, columns, calling=True).items():
            times = _gathered(visitors, times_of)
            order = times.argsort(kind="stable")
            gaps = np.diff(times[order])
            if len(tight := np.flatnonzero(gaps < least)):
                services = _services(visitors)
                for at in tight:
                    first, second = order[at : at + 2]
                    found = CloseCall(
                        names[station], services[first], services[second], int(gaps[at]), int(times[second])
                    )
                    pair = (min(id(found.first), id(found.second)), max(id(found.first), id(found.second)))
                    if pair not in closest or found.seconds < closest[pair].seconds:
                        closest[pair] = found
    return sorted(closest.values(), key=lambda call: (call.seconds, call.first.departure))


def overtakings(scenario: Scenario, plan: Plan) -> Iterator[Overtaking]:
    """Every change in the order of trains, whether or not the track allows it."""
    track = scenario.track
    names = track.names
    for (station, _), visitors in _visitors(scenario, plan, slice(1, -1)).items():
        swaps = _swaps(visitors, _gathered(visitors, "arrivals"), _gathered(visitors, "departures"))
        yield from (Overtaking((names[station], names[station]), *pair) for pair in swaps)
    on_section: _Visitors = defaultdict(list)
    for group in service_groups(scenario, plan.services):
        for column, section in enumerate(group.stretch.sections):
            on_section[section, group.direction].append((group, column))
    for (section, direction), visitors in on_section.items():
        here, there = track.sections[section].ends(direction)
        swaps = _swaps(visitors, _gathered(visitors, "departures"), _gathered(visitors, "arrivals", ahead=1))
        yield from (Overtaking((names[here], names[there]), *pair) for pair in swaps)


def _visitors(scenario: Scenario, plan: Plan, columns: slice, *, calling: bool = False) -> _Visitors:
    found: _Visitors = defaultdict(list)
    for group in service_groups(scenario, plan.services):
        for column, station in list(enumerate(group.stretch.stations))[columns]:
            if group.stops[column] or not calling:
                found[station, group.direction].append((group, column))
    return found


def _gathered(visitors: list[tuple[ServiceGroup, int]], times_of: str, ahead: int = 0) -> Ints:
    return np.concatenate([getattr(group, times_of)[:, column + ahead] for group, column in visitors])


def _services(visitors: list[tuple[ServiceGroup, int]]) -> list[Service]:
    return [service for group, _ in visitors for service in group.services]


def _swaps(
    visitors: list[tuple[ServiceGroup, int]], entered: Ints, left: Ints
) -> Iterator[tuple[Service, Service, int]]:
    """Each train that leaves a place before one that entered it earlier, after that slower one, and when."""
    order = np.lexsort((left, entered))
    latest = np.maximum.accumulate(left[order])
    if len(early := np.flatnonzero(left[order] < latest)):
        services = _services(visitors)
        for at in early:
            yield services[order[latest.searchsorted(latest[at])]], services[order[at]], int(left[order[at]])
