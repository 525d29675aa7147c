"""Which way each trip runs, and so which stations lie further up the track than which."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from model.core.arrays import Flags, Floats
from model.core.line import MAX_STATIONS
from model.formats.importing.source_day import Trip
from model.formats.importing.trip_groups import TripGroup
from model.validation.errors import InputError

CANNOT_HOLD = "Turnback holds a line with branches, on which each trip runs one way from end to end"


class StationOrder:
    """`beyond[a, b]` is whether a train can run up from station a to b. The first group's way is up."""

    def __init__(self, groups: Sequence[TripGroup]) -> None:
        """Raises `InputError` unless the trips hang together and each can be given one direction."""
        self.names = list(dict.fromkeys(name for group in groups for name in group.stations))
        if len(self.names) > MAX_STATIONS:
            raise InputError(f"The trips call at {len(self.names):,} stations; the limit is {MAX_STATIONS}")
        for group in groups:
            _refuse_revisit(group)
        self.index = {name: at for at, name in enumerate(self.names)}
        self.beyond: Flags = np.zeros((len(self.names),) * 2, dtype=bool)
        self._ways = {group: [self.index[name] for name in group.stations] for group in groups}
        waiting = self._settle(groups[0], groups, up=True)
        while waiting:
            waiting = self._attach(waiting, groups[0])

    def links(self) -> Flags:
        """As `beyond`, but only for stations with none between them."""
        steps = self.beyond.astype(np.float32)
        return self.beyond & (steps @ steps == 0)

    def interleave(self, positions: Floats) -> list[str]:
        """Put the stations of ways that part and meet again into one order, by position. Gives those."""
        moved: set[int] = set()
        while pairs := self._side_by_side(positions):
            for first, second in pairs:
                self._add(first, second)
                moved |= {first, second}
        return [self.names[at] for at in sorted(moved, key=lambda at: positions[at])]

    def _side_by_side(self, positions: Floats) -> list[tuple[int, int]]:
        """At one place where ways part that meet again: the nearest station, with each of the others."""
        links = self.links()
        for fork in np.flatnonzero(links.sum(axis=1) > 1):
            ahead = sorted(np.flatnonzero(links[fork]).tolist(), key=lambda at: positions[at])
            for at, first in enumerate(ahead):
                meeting = [each for each in ahead[at + 1 :] if (self.beyond[first] & self.beyond[each]).any()]
                if meeting:
                    return [(first, each) for each in meeting]
        return []

    def _add(self, lower: int, upper: int) -> None:
        if not self.beyond[lower, upper]:
            before, after = self.beyond[:, lower].copy(), self.beyond[upper].copy()
            before[lower] = after[upper] = True
            self.beyond[before] |= after

    def _place(self, group: TripGroup, *, up: bool) -> None:
        for lower, upper in pairwise(self._ways[group][:: 1 if up else -1]):
            self._add(lower, upper)

    def _settle(self, first: TripGroup, groups: Sequence[TripGroup], *, up: bool) -> list[TripGroup]:
        """Place one group, and then all whose direction follows. Gives the others."""
        self._place(first, up=up)
        waiting = [group for group in groups if group is not first]
        while True:
            left = []
            for group in waiting:
                if (runs_up := self._runs_up(group)) is None:
                    left.append(group)
                else:
                    self._place(group, up=runs_up)
            if len(left) == len(waiting):
                return left
            waiting = left

    def _runs_up(self, group: TripGroup) -> bool | None:
        way = self._ways[group]
        known = self.beyond[np.ix_(way, way)]
        up, down = np.triu(known).any(axis=0), np.tril(known).any(axis=1)
        if up.any() and down.any():
            turn = max(up.argmax(), down.argmax())
            raise InputError(
                f'Trip "{group.trips[0].id}" goes back against the order in which other trips call, from '
                f"{group.stations[turn - 1]} to {group.stations[turn]}: it reverses on the way, or the track "
                f"makes a ring or a triangle. {CANNOT_HOLD}"
            )
        return bool(up.any()) if up.any() or down.any() else None

    def _attach(self, waiting: list[TripGroup], first: TripGroup) -> list[TripGroup]:
        """Place a group that only touches the others, such as a shuttle, in whichever direction fits."""
        below, above = self.beyond.sum(axis=0) > 0, self.beyond.sum(axis=1) > 0
        group = next((each for each in waiting if (below | above)[self._ways[each]].any()), None)
        if group is None:
            raise InputError(
                f'Trip "{waiting[0].trips[0].id}", from {waiting[0].stations[0]}, is on track that no trip '
                f'joins to that of trip "{first.trips[0].id}", from {first.stations[0]}. Import each line by '
                "itself, or give a station that they share one name"
            )
        origin, destination = self._ways[group][0], self._ways[group][-1]
        # From an end of the track, it carries the line on.
        if below[origin] != above[origin]:
            up = bool(below[origin])
        elif below[destination] != above[destination]:
            up = bool(above[destination])
        else:
            up = _stated_way(group) * _stated_way(first) >= 0
        before = self.beyond.copy()
        try:
            return self._settle(group, waiting, up=up)
        except InputError:
            self.beyond = before
            return self._settle(group, waiting, up=not up)


def _stated_way(group: TripGroup) -> int:
    return sum(map(stated_sign, group.trips))


def stated_sign(trip: Trip) -> int:
    """1 for a trip that the source calls up, -1 for down, and 0 where it does not say."""
    return {"0": 1, "1": -1}.get(trip.direction_id, 0)


def _refuse_revisit(group: TripGroup) -> None:
    stations, trip = group.stations, group.trips[0].id
    if len(set(stations)) == len(stations):
        return
    again = next(at for at, name in enumerate(stations) if name in stations[:at])
    if again > 1 and stations[again] == stations[again - 2]:
        cause = f"reverses at {stations[again - 1]}, and calls at {stations[again]} again"
    elif again == len(stations) - 1 and stations[again] == stations[0]:
        cause = f"runs round a ring, from {stations[0]} back to {stations[0]}"
    else:
        cause = f"calls at {stations[again]} twice, so it runs round a loop"
    raise InputError(f'Trip "{trip}" {cause}. {CANNOT_HOLD}')
