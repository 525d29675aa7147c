"""The trips that call at the same stations, with their times side by side."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.core.arrays import Ints
from model.formats.importing.source_day import Trip


@dataclass(frozen=True, eq=False)
class TripGroup:
    stations: tuple[str, ...]
    trips: tuple[Trip, ...]

    @cached_property
    def steps(self) -> Ints:
        """Trip by step: the seconds of the first run, of the dwell after it, of the second run, and so on."""
        times = np.array([[time for visit in trip.visits for time in visit[1:3]] for trip in self.trips])
        return np.diff(times[:, 1:-1])


def trip_groups(trips: Iterable[Trip]) -> list[TripGroup]:
    """Those with the most visits in all come first."""
    alike = defaultdict(list)
    for trip in trips:
        alike[trip.stations].append(trip)
    groups = [TripGroup(stations, tuple(members)) for stations, members in alike.items()]
    return sorted(groups, key=lambda group: -len(group.stations) * len(group.trips))


def served(trip: Trip) -> list[str]:
    """Where passengers board and alight. With one open visit there is nowhere to ride to, and so none."""
    stations = [visit.station for visit in trip.visits if visit.open]
    return stations if len(stations) > 1 else []
