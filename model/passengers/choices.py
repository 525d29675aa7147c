"""Which trains the passengers at each station will board, and where they change.

A set of service groups is held as the bits of a number. Stations are the columns of `Trains`.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.fields import Direction
from model.core.track import Track
from model.passengers.trains import Trains
from model.passengers.trips import trip_tables


class Change(NamedTuple):
    """Whoever boards one of the `feeders` alights at `station`, and waits for one of the `onward` groups."""

    station: int
    feeders: int
    onward: int


class Queue(NamedTuple):
    """Passengers at one station who would board the same `groups`, and who count in the same area.

    They are `shares[k]` of those who are bound for `destinations[k]`. With no groups, no train will do.
    """

    groups: int
    changes: tuple[Change, ...]
    area: int
    destinations: Ints
    shares: tuple[float, ...]


def queues_by_station(trains: Trains, change_share: float) -> tuple[tuple[Queue, ...], ...]:
    """Everyone who sets out in the trains' direction is in one of their station's queues."""
    calling, ending = [0] * len(trains.stations), [0] * len(trains.stations)
    for number, group in enumerate(trains.groups):
        served = trains.columns.take(group.stretch.stations)[group.open].tolist()
        for station in served:
            calling[station] |= 1 << number
        for station in served[-1:]:
            ending[station] |= 1 << number
    return _queues(trains.track, trains.direction, tuple(calling), tuple(ending), change_share)


@lru_cache(maxsize=8)
def _queues(
    track: Track, direction: Direction, calling: tuple[int, ...], ending: tuple[int, ...], change_share: float
) -> tuple[tuple[Queue, ...], ...]:
    chooser = _Chooser(track, direction, calling, ending, change_share)
    return tuple(map(chooser.queues, range(len(calling))))


class _Chooser:
    """`calling` and `ending` are the groups that have an open call at each station, and their last there."""

    def __init__(
        self,
        track: Track,
        direction: Direction,
        calling: tuple[int, ...],
        ending: tuple[int, ...],
        change_share: float,
    ) -> None:
        self._calling, self._change_share = calling, change_share
        tables, order = trip_tables(track), track.travel_order(direction)
        cells = np.ix_(order, order)
        self._sets_out = tables.sets_out[direction][cells]
        self._straight, self._areas = tables.straight[direction][cells].tolist(), tables.areas[cells].tolist()
        self._calls, self._ends = (
            [(station, groups) for station, groups in reversed(list(enumerate(each))) if groups]
            for each in (calling, ending)
        )

    def queues(self, origin: int) -> tuple[Queue, ...]:
        members: dict[tuple[int, tuple[Change, ...], int], dict[int, float]] = defaultdict(dict)
        for destination in np.flatnonzero(self._sets_out[origin]).tolist():
            for groups, changes, share in self._choices(origin, destination):
                members[groups, changes, self._areas[origin][destination]][destination] = share
        return tuple(
            Queue(*key, np.array(list(shares)), tuple(shares.values())) for key, shares in members.items()
        )

    def _choices(self, origin: int, destination: int) -> Iterator[tuple[int, tuple[Change, ...], float]]:
        """The groups that passengers board, their changes, and the share who choose so."""
        if not self._straight[origin][destination]:
            yield 0, (), 1.0
            return
        through = self._calling[origin] & self._calling[destination]
        share = self._change_share if through else 1.0
        changes = tuple(self._changes(origin, destination, through)) if share else ()
        if changes:
            yield through + sum(change.feeders for change in changes), changes, share
        if not changes or share < 1:
            yield through, (), 1 - share if changes else 1.0

    def _changes(self, origin: int, destination: int, through: int) -> Iterator[Change]:
        """Beside a through train, only where another ends. With none, as far along as a train allows."""
        others = self._calling[origin] & ~through
        for station, groups in self._ends if through else self._calls:
            if station <= origin or not others:
                return
            feeders, onward = others & groups, self._calling[station] & self._calling[destination]
            if feeders and onward and self._straight[station][destination]:
                yield Change(station, feeders, onward)
                others &= ~feeders
