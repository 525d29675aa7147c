"""A service as a row of events, and a train's run over all or part of one.

A column is a station on the service's way. Event 2k leaves column k, and event 2k + 1 reaches column k + 1.
"""

from dataclasses import dataclass, field

import numpy as np

from model.core.arrays import Flags, Ints
from model.core.plan import Service
from model.core.track import Stretch
from model.optimise.cached import cached


@dataclass(frozen=True, eq=False)
class Path:
    """`stops` and `open` are by column, and the times by event. The first `done` events have happened.

    `earliest` is the least time that the plan and the closures allow an event, taken by itself.
    """

    service: Service
    stretch: Stretch = field(repr=False)
    stops: Flags = field(repr=False)
    open: Flags = field(repr=False)
    planned: Ints = field(repr=False)
    earliest: Ints = field(repr=False)
    done: int = 0
    #: The column at which it is held, and for how many seconds.
    hold: tuple[int, int] | None = None
    #: An empty run that the plan does not have.
    added: bool = False

    @property
    def end(self) -> int:
        """The last column."""
        return len(self.stops) - 1

    @property
    def reached(self) -> int:
        """The first column that it has not left."""
        return (self.done + 1) // 2

    @property
    def finished(self) -> bool:
        return self.done == len(self.planned)

    @cached
    def whole(self) -> "Run":
        """As planned."""
        return Run(self, 0, self.end, self.planned)

    def least_times(self, first: int, last: int) -> Ints:
        """Those of a run between two columns, if no other train is in its way."""
        bounds = self.earliest[2 * first : 2 * last].copy()
        if self.hold and first <= self.hold[0] <= last:
            # Where it goes no further, it is held outside the station.
            event = min(2 * self.hold[0], 2 * last - 1)
            if event >= self.done:
                bounds[event - 2 * first] = max(self.earliest[event], self.planned[event] + self.hold[1])
        return self.carried_on(first, bounds)

    def carried_on(self, first: int, bounds: Ints) -> Ints:
        """Times from a column on that keep to these `bounds`. No delay is ever made up."""
        planned = self.planned[2 * first : 2 * first + len(bounds)]
        return planned + np.maximum.accumulate(bounds - planned)


@dataclass(frozen=True, eq=False)
class Run:
    """One train's passage along a path, from its `first` column to its `last`. `times` are by event."""

    path: Path
    first: int
    last: int
    times: Ints = field(repr=False)
    #: For a withdrawn train, the last column to which it takes passengers.
    unloads: int | None = None
    #: Columns that the plan passes, at which it has to stand.
    halts: frozenset[int] = frozenset()

    @property
    def origin(self) -> int:
        return self.path.stretch.stations[self.first]

    @property
    def destination(self) -> int:
        return self.path.stretch.stations[self.last]

    @property
    def departure(self) -> int:
        return int(self.times[0])

    @property
    def arrival(self) -> int:
        return int(self.times[-1])

    @property
    def planned(self) -> Ints:
        return self.path.planned[2 * self.first : 2 * self.last]

    @property
    def late(self) -> int:
        """In seconds, at its end, where it is latest."""
        return self.arrival - int(self.path.planned[2 * self.last - 1])

    @property
    def done(self) -> int:
        """How many of its events have happened."""
        return 0 if self.first else min(self.path.done, len(self.times))

    @property
    def withdrawn(self) -> bool:
        return self.unloads is not None

    @property
    def is_whole(self) -> bool:
        return (self.first, self.last) == (0, self.path.end)

    @property
    def as_planned(self) -> bool:
        return self.is_whole and not (self.late or self.path.added) and self.unloads in (None, self.last)

    @cached
    def stops(self) -> Flags:
        """By column, from its first."""
        stops = self.path.stops[self.first : self.last + 1].copy()
        stops[[0, -1, *(column - self.first for column in self.halts)]] = True
        return stops

    @cached
    def served(self) -> tuple[int, int] | None:
        """The first and the last column between which it carries passengers, if it carries any."""
        last = self.last if self.unloads is None else self.unloads
        columns = np.flatnonzero(self.path.open[self.first : last + 1]).tolist()
        return (self.first + columns[0], self.first + columns[-1]) if len(columns) > 1 else None

    @property
    def served_seconds(self) -> int:
        """The planned time over what it serves. A dwell counts with the section after it."""
        if not self.served:
            return 0
        first, last = self.served
        return int(self.path.planned[2 * last - 1] - self.path.planned[max(2 * first - 1, 0)])


# A train's run, and the one that it makes next, by their places in a list of runs.
Link = tuple[int, int]


def by_event(departures: np.ndarray, arrivals: np.ndarray) -> np.ndarray:
    """Two values for each column, as one for each event. The last axis is the columns'."""
    events = np.stack([departures[..., :-1], arrivals[..., 1:]], axis=-1)
    return events.reshape(*events.shape[:-2], -1)
