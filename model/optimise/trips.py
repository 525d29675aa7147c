"""Trips as arrays: what kind each is, and when it starts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Call, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Track
from model.optimise.cached import cached
from model.optimise.turns import Link, Terminal, Turns


def gauge(track: Track, area: int, direction: Direction) -> int:
    """Numbers the places where headways are measured: each area's entry going up, then each going down."""
    return DIRECTIONS.index(direction) * len(track.areas) + area - 1


class Locks(NamedTuple):
    """Services that a search must keep as they are, and the links between them, by their places here."""

    services: tuple[Service, ...] = ()
    links: tuple[Link, ...] = ()


NO_LOCKS = Locks()


class Kinds:
    """Ways to run a trip, each given by a sample service. Times are seconds after the trip's start.

    `passing[kind, 2 * station]` is when it leaves a station, and the next column when it gets there.
    `entering[kind, section]` is when it enters a section, and `entries[kind, gauge]` when it takes passengers
    into an area. All are NaN where it does not.
    Each service of `locks` is a kind of its own, after the others.
    """

    def __init__(self, scenario: Scenario, samples: Sequence[Service], locks: Locks = NO_LOCKS) -> None:
        free, samples = len(samples), (*samples, *locks.services)
        self.locked = np.arange(len(samples)) >= free
        self.links = [(free + earlier, free + later) for earlier, later in locks.links]
        # Copies, since one sample may stand for several kinds.
        self.samples, track = tuple(each.model_copy() for each in samples), scenario.track
        self.up = np.array([each.direction == "up" for each in samples], dtype=bool)
        self.duration = np.array([each.arrival - each.departure for each in samples], dtype=np.int64)
        ends = [(track.index[each.origin], track.index[each.destination]) for each in samples]
        self.origin, self.destination = np.array(ends, dtype=np.int64).reshape(-1, 2).T
        self.terminals = {at: Terminal.of(scenario, track.names[at]) for at in np.unique(ends).tolist()}
        self.passing = np.full((len(samples), 2 * len(track.names)), np.nan)
        self.entering = np.full((len(samples), len(track.sections)), np.nan)
        self.entries = np.full((len(samples), 2 * len(track.areas)), np.nan)
        number = {id(sample): at for at, sample in enumerate(self.samples)}
        for group in service_groups(scenario, self.samples):
            self._add(track, group, np.array([number[id(each)] for each in group.services]))

    def service(self, kind: int, start: int) -> Service:
        sample = self.samples[kind]
        shift = start - sample.departure
        calls = sample.calls and tuple(
            Call(at, came + shift, left + shift) for at, came, left in sample.calls
        )
        return sample.model_copy(
            update={"departure": start, "arrival": sample.arrival + shift, "calls": calls}
        )

    def _add(self, track: Track, group: ServiceGroup, kinds: Ints) -> None:
        sections, starts = np.array(group.stretch.sections), group.departures[:, :1]
        stations, leaving = np.array(group.stretch.stations), group.departures[:, :-1] - starts
        self.entering[kinds[:, None], sections] = self.passing[kinds[:, None], 2 * stations[:-1]] = leaving
        self.passing[kinds[:, None], 2 * stations[1:] + 1] = group.arrivals[:, 1:] - starts
        boarding = set(sections[np.flatnonzero(group.open)[:-1]].tolist())
        for area in track.areas:
            if (section := area.entry(group.direction)) in boarding:
                self.entries[kinds, gauge(track, area.number, group.direction)] = self.entering[
                    kinds, section
                ]


@dataclass(frozen=True, eq=False)
class Trips:
    """Each trip's kind and start. Its `number` is its own through any change, and is its time in `Timing`."""

    kinds: Kinds
    kind: Ints
    start: Ints
    number: Ints

    def __len__(self) -> int:
        return len(self.kind)

    @cached
    def arrival(self) -> Ints:
        return self.start + self.kinds.duration[self.kind]

    @cached
    def entries(self) -> Floats:
        """By trip and gauge; NaN where it does not enter."""
        return self.start[:, None] + self.kinds.entries[self.kind]

    @cached
    def turns(self) -> dict[int, Turns]:
        """By the terminal's station, with no connections yet but the `locked_links`."""
        links = self.locked_links
        return {at: each.holding(links) if links else each for at, each in self._turns()}

    @property
    def locked(self) -> Flags:
        return self.kinds.locked[self.kind]

    @cached
    def locked_links(self) -> list[Link]:
        if not self.kinds.links:
            return []
        trip = dict(zip(self.kind.tolist(), range(len(self)), strict=True))
        return [(trip[one], trip[other]) for one, other in self.kinds.links if one in trip and other in trip]

    def only(self, kept: Flags | Ints) -> Self:
        return type(self)(self.kinds, self.kind[kept], self.start[kept], self.number[kept])

    def without(self, dropped: Sequence[int] | Ints) -> Self:
        return self.only(np.delete(np.arange(len(self)), dropped))

    def with_more(self, kind: Sequence[int] | Ints, start: Sequence[int] | Ints) -> Self:
        """The new trips take the lowest numbers that are free."""
        free = np.setdiff1d(np.arange(len(self) + len(kind)), self.number)[: len(kind)]
        columns = zip((self.kind, self.start, self.number), (kind, start, free), strict=True)
        return type(self)(self.kinds, *(np.append(old, new).astype(np.int64) for old, new in columns))

    def _turns(self) -> Iterator[tuple[int, Turns]]:
        kinds, by_start, by_arrival = self.kinds, self.start.argsort(), self.arrival.argsort()
        origins, destinations = kinds.origin[self.kind[by_start]], kinds.destination[self.kind[by_arrival]]
        for station, terminal in kinds.terminals.items():
            arrivals, departures = by_arrival[destinations == station], by_start[origins == station]
            times = self.arrival[arrivals], self.start[departures]
            yield station, Turns(terminal, arrivals, departures, *times, kinds.duration[self.kind[arrivals]])
