"""Passengers by the gap between two trains in which they reach the platform.

Without counts, they are taken to come in step with one timetable's service in the surrounding hour, and to
take the next train. A wait that rests on that is an estimate.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.passengers.choices import queues_by_station
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.passengers.trains import trains_of

# A gap is a break in service if it is over the longest wait, and over this many times the median gap.
_GAPS_IN_A_BREAK = 3

# A section, and the direction in which trains enter it.
Link = tuple[int, Direction]


class Departures(NamedTuple):
    """The services that some passengers can take from one station, by their places in the timetable, and
    when each leaves. `rates` are the passengers a second in each gap."""

    services: Ints
    times: Ints
    rates: Floats


def in_step_with(scenario: Scenario, plan: Plan) -> dict[Link, Departures]:
    """A passenger comes for each train that takes some into a section. None comes in a break in service."""
    found = {}
    for link, (services, times) in _by_link(scenario, plan).items():
        middles = (times[1:] + times[:-1]) / 2
        around = times.searchsorted(middles + HOUR / 2, side="right") - times.searchsorted(middles - HOUR / 2)
        rates = np.maximum(around, 1) / HOUR * ~_breaks(scenario, times)
        found[link] = Departures(services, times, rates)
    return found


def estimated_wait(scenario: Scenario, plan: Plan, passengers: dict[Link, Departures]) -> float:
    """The mean wait, in seconds, of those `passengers` who come before the timetable's last train."""
    waited = carried = 0.0
    for link, (_, times) in _by_link(scenario, plan).items():
        if link not in passengers or not len(passengers[link].rates):
            continue
        _, edges, rates = passengers[link]
        come_by = np.interp(times, edges, np.append(0, (rates * np.diff(edges)).cumsum()))
        # Each waits from when they come until they board.
        squares = np.minimum(edges, times[-1]).astype(float) ** 2
        waited += times @ np.diff(come_by, prepend=0) - rates @ np.diff(squares) / 2
        carried += come_by[-1]
    return float(waited / carried) if carried else 0.0


def counted_in(scenario: Scenario, plan: Plan, demand: Demand) -> Iterator[Departures]:
    """For each station's passengers who can use the same trains."""
    edges, trips = periods_of(scenario, demand)
    place = {service.id: at for at, service in enumerate(plan.services)}
    for direction in DIRECTIONS:
        trains = trains_of(scenario, plan, direction)
        places = np.array([place[name] for name in trains.ids], dtype=np.int64)
        for column, queues in enumerate(queues_by_station(trains, 0)):
            for queue in (each for each in queues if each.groups):
                groups = [number for number in range(len(trains.groups)) if queue.groups >> number & 1]
                useful = np.flatnonzero(np.isin(trains.group, groups))
                useful = useful[trains.departures[useful, column].argsort(kind="stable")]
                times = trains.departures[useful, column]
                coming = trips[:, trains.stations[column], trains.stations[queue.destinations]].sum(axis=1)
                come_by = np.interp(times, edges, np.append(0, coming.cumsum()))
                rates = np.diff(come_by) / np.maximum(np.diff(times), 1) * ~_breaks(scenario, times)
                yield Departures(places[useful], times, rates)


def _breaks(scenario: Scenario, times: Ints) -> Flags:
    gaps = np.diff(times)
    usual = np.median(gaps) if len(gaps) else 0
    return gaps > max(scenario.passengers.longest_wait, _GAPS_IN_A_BREAK * usual)


def _by_link(scenario: Scenario, plan: Plan) -> dict[Link, Ints]:
    """The services that take passengers into each, and when, in time order."""
    place = {id(service): at for at, service in enumerate(plan.services)}
    parts = defaultdict(list)
    for group in service_groups(scenario, plan.services):
        places = [place[id(service)] for service in group.services]
        for column in np.flatnonzero(group.open)[:-1].tolist():
            link = group.stretch.sections[column], group.direction
            parts[link].append(np.array([places, group.departures[:, column]]))
    joined = {link: np.hstack(each) for link, each in parts.items()}
    return {link: each[:, each[1].argsort(kind="stable")] for link, each in joined.items()}
