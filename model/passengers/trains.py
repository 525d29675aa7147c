"""The services of one direction, as tables of train by station."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from model.core.arrays import Flags, Ints
from model.core.fields import Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, misfit, service_groups
from model.core.track import Track
from model.validation.errors import InputError

NO_SECTION = -1


@dataclass(frozen=True, eq=False)
class Trains:
    """Rows are trains, by line time. Columns are all of the track's `stations`, in travel order.

    A train belongs to `groups[group[train]]`. Its times are 0 at a station that is off its way.
    """

    track: Track
    direction: Direction
    stations: Ints
    groups: tuple[ServiceGroup, ...]
    ids: tuple[str, ...]
    group: Ints
    arrivals: Ints
    departures: Ints

    @cached_property
    def columns(self) -> Ints:
        """The column of each station, by the track's number."""
        return self.stations.argsort()

    @property
    def short(self) -> Flags:
        return np.array([each.short for each in self.groups], dtype=bool)[self.group]

    @cached_property
    def calls(self) -> Flags:
        return self._table(lambda group: group.stops, False)

    @cached_property
    def sections(self) -> Ints:
        """The section on which each train leaves each station, or `NO_SECTION`."""
        return self._table(lambda group: [*group.stretch.sections, NO_SECTION], NO_SECTION)

    @cached_property
    def areas(self) -> Ints:
        """The area of the section ahead, or at a train's last station of the one behind."""
        sections = self._table(lambda group: [*group.stretch.sections, group.stretch.sections[-1]], 0)
        return np.take(self.track.section_areas, sections)

    @cached_property
    def in_service(self) -> Flags:
        """Whether passengers may be on board as it leaves: from its first open call until its last."""
        return self._table(lambda group: _between_first_and_last(group.open), False)

    @cached_property
    def running(self) -> Ints:
        """The seconds that each train takes over the section ahead."""
        ahead = self._table(lambda group: np.roll(self.columns.take(group.stretch.stations), -1), 0)
        seconds = np.take_along_axis(self.arrivals, ahead, axis=1) - self.departures
        return seconds * (self.sections != NO_SECTION)

    def repeated(self, offsets: Ints) -> Self:
        """The same trains again, later by each of the offsets."""
        arrivals, departures = (
            (times.T[:, None] + offsets[:, None]).reshape(len(self.stations), -1).T
            for times in (self.arrivals, self.departures)
        )
        group = np.tile(self.group, len(offsets))
        return replace(
            self, ids=self.ids * len(offsets), group=group, arrivals=arrivals, departures=departures
        )

    def _table(self, along: Callable[[ServiceGroup], ArrayLike], elsewhere: int) -> NDArray[Any]:
        table = np.full((len(self.groups), len(self.stations)), elsewhere)
        for row, group in zip(table, self.groups, strict=True):
            row[self.columns.take(group.stretch.stations)] = along(group)
        return table[self.group]


def trains_of(scenario: Scenario, plan: Plan, direction: Direction) -> Trains:
    """Raises `InputError` if a service does not fit the track."""
    track, every_group = scenario.track, service_groups(scenario, plan.services)
    if sum(len(group.services) for group in every_group) < len(plan.services):
        faults = ((service, misfit(track, service)) for service in plan.services)
        raise InputError(*(f"service {service.id} {fault}" for service, fault in faults if fault))
    groups = tuple(group for group in every_group if group.direction == direction)
    stations, leads = np.array(track.travel_order(direction)), track.leads(direction)
    order = sorted(
        (service.departure - leads[group.stretch.stations[0]], service.id, number, member)
        for number, group in enumerate(groups)
        for member, service in enumerate(group.services)
    )
    group_of, member_of = np.array([each[2:] for each in order], dtype=np.int64).reshape(-1, 2).T
    # Column by column in memory, since boarding works on one station at a time.
    arrivals, departures = (np.zeros((len(order), len(stations)), np.int64, order="F") for _ in range(2))
    for number, group in enumerate(groups):
        rows = np.flatnonzero(group_of == number)
        cells = np.ix_(rows, stations.argsort().take(group.stretch.stations))
        arrivals[cells], departures[cells] = (
            group.arrivals[member_of[rows]],
            group.departures[member_of[rows]],
        )
    ids = tuple(each[1] for each in order)
    return Trains(track, direction, stations, groups, ids, group_of, arrivals, departures)


def _between_first_and_last(marks: Flags) -> Flags:
    passed = marks.cumsum()
    return (passed > 0) & (passed < passed[-1])
