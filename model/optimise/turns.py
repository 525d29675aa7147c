"""Which arriving train takes which departure at one terminal."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from model.core.arrays import Flags, Ints
from model.core.scenario import Scenario
from model.optimise.cached import cached
from model.optimise.timing import NO_LIMIT

# For rows of `Timing`: the earlier trips, the later ones, and the least and most between their times.
Rows = tuple[Ints, Ints, Ints | int, Ints | int]

# Two trips that one train runs, the earlier one first.
Link = tuple[int, int]

_NONE = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Terminal:
    """A station where trips end and begin. A turnaround takes from `least` to `most` seconds."""

    name: str
    least: int
    most: int
    has_depot: bool
    berths: int | None
    depot_capacity: int | None

    @staticmethod
    def of(scenario: Scenario, name: str) -> "Terminal":
        rules, (least, most) = scenario.rules_at(name), scenario.turnaround_at(name)
        return Terminal(name, least, most, scenario.track.has_depot(name), rules.berths, rules.depot_capacity)


class Saving(NamedTuple):
    """One more connection, and by how many seconds the worst turnaround would then miss its limits."""

    miss: int
    arrival: int
    departure: int
    lowers_fleet: bool
    raises_trough: bool


class Stays(NamedTuple):
    """Trains that stand at a terminal: the trips that bring them, when, and how long after they started;
    and the trips that take them away, and when. Each side is in time order."""

    coming: Ints
    arrive: Ints
    lags: Ints
    leaving: Ints
    depart: Ints

    def joined(self, other: "Stays") -> "Stays":
        coming, arrive, lags, leaving, depart = map(np.concatenate, zip(self, other, strict=True))
        came, left = arrive.argsort(kind="stable"), depart.argsort(kind="stable")
        return Stays(coming[came], arrive[came], lags[came], leaving[left], depart[left])


@dataclass(frozen=True, eq=False)
class Turns:
    """The `fed[k]`-th departure is run by the train of the `feeding[k]`-th arrival. Both rise with k.

    `arrivals` and `departures` are trips, in the order of their times `arrive` and `depart`. An arrival
    comes `lags` after the time that stands for its trip, and a departure at that time. The trains of
    links that are `held` are among neither, but take berths.
    """

    terminal: Terminal
    arrivals: Ints
    departures: Ints
    arrive: Ints
    depart: Ints
    lags: Ints | int
    feeding: Ints = field(default_factory=lambda: _NONE)
    fed: Ints = field(default_factory=lambda: _NONE)
    held: Stays | None = None

    def holding(self, links: Iterable[Link]) -> Self:
        """With those of these links that are here set aside. It has no connections yet."""
        earlier, later = np.array(list(links), dtype=np.int64).reshape(-1, 2).T
        came, left = np.isin(self.arrivals, earlier), np.isin(self.departures, later)
        if not came.any():
            return self
        lags = np.broadcast_to(self.lags, came.shape)
        free = self.arrivals[~came], self.departures[~left], self.arrive[~came], self.depart[~left]
        return type(self)(self.terminal, *free, lags[~came], held=self._stays(came, left))

    def most(self) -> Self:
        """As many connections as these times allow."""
        times = self.arrive, self.depart
        connections = _earliest(self.terminal, *times)
        most = type(self)(
            self.terminal, self.arrivals, self.departures, *times, self.lags, *connections, self.held
        )
        while self.held and len(most.fed) and len(crowded := most._crowded()):
            last = max(int(self.arrive[most.feeding].searchsorted(crowded[0], side="right")) - 1, 0)
            most = replace(most, feeding=np.delete(most.feeding, last), fed=np.delete(most.fed, last))
        return most

    @property
    def pull_outs(self) -> int:
        return len(self.departures) - len(self.fed)

    @property
    def pull_ins(self) -> int:
        return len(self.arrivals) - len(self.feeding)

    @property
    def connections(self) -> tuple[Ints, Ints]:
        """The earlier and the later service of each connection."""
        return self.arrivals[self.feeding], self.departures[self.fed]

    @property
    def unconnected(self) -> tuple[Ints, Ints]:
        """The services that end with a pull-in, and those that begin with a pull-out."""
        return np.delete(self.arrivals, self.feeding), np.delete(self.departures, self.fed)

    @property
    def fleet(self) -> int:
        """The most trains out of the depot at once, were the times to fit these connections."""
        return int(self.depot_moves.out.max(initial=0))

    @property
    def stabled(self) -> int:
        """The most trains in the depot at once. A train needs its place from the moment that it arrives."""
        moves = self.depot_moves
        ins, outs = self.arrive[moves.numbers[~moves.outward]], self.depart[moves.numbers[moves.outward]]
        gained = np.arange(1, len(ins) + 1) - np.searchsorted(outs, ins, side="right")
        return self.fleet + int(gained.max(initial=0))

    @property
    def overflow(self) -> int:
        capacity = self.terminal.depot_capacity
        return max(0, self.stabled - capacity) if capacity else 0

    @property
    def keeps_berths(self) -> bool:
        return not len(self._crowded())

    @property
    def turnaround_rows(self) -> Rows:
        """least <= departure - arrival <= most, for each connection."""
        lags = self._lags_of(self.feeding)
        return *self.connections, lags + self.terminal.least, lags + self.terminal.most

    @property
    def berth_rows(self) -> Rows:
        """A train that stays arrives no sooner than the one whose berth it takes has left."""
        if not (berths := self.terminal.berths):
            return _NONE, _NONE, 0, NO_LIMIT
        stays = self._standing()
        return stays.leaving[:-berths], stays.coming[berths:], -stays.lags[berths:], NO_LIMIT

    @property
    def rows(self) -> tuple[Rows, Rows]:
        return self.turnaround_rows, self.berth_rows

    def centred(self, aim: float, rules: Terminal | None = None) -> Self:
        """The most connections under `rules`, with turnarounds as near as may be to `aim` of the way from
        the least to the most. That leaves the times room to move."""
        rules = rules or self.terminal
        first_feeding, first_fed = _earliest(rules, self.arrive, self.depart)
        # With time run backwards, departures feed arrivals.
        last_fed, last_feeding = _earliest(rules, -self.depart[::-1], -self.arrive[::-1])
        last_fed, last_feeding = (
            len(self.depart) - 1 - last_fed[::-1],
            len(self.arrive) - 1 - last_feeding[::-1],
        )
        wait = rules.least + aim * (rules.most - rules.least)
        fed = _nearest(self.depart, self.arrive[first_feeding] + wait, first_fed, last_fed)
        feeding = _nearest(self.arrive, self.depart[fed] - wait, first_feeding, last_feeding)
        centred = replace(self, feeding=feeding, fed=fed)
        return centred if centred.keeps_berths else replace(self, feeding=first_feeding, fed=first_fed)

    @cached
    def savings(self) -> list[Saving]:
        """Each way to cancel a pull-out against the pull-in before or after it."""
        moves = self.depot_moves
        fleet, lowest = self.fleet, int(moves.out.min(initial=0))
        arrive, depart = self.arrive[self.feeding], self.depart[self.fed]
        numbers, places, outward, out = (each.tolist() for each in moves)
        found = []
        for at in np.flatnonzero(moves.outward[:-1] != moves.outward[1:]).tolist():
            between = slice(places[at], places[at + 1])
            if outward[at]:
                departure, arrival = numbers[at : at + 2]
                leaving = self.depart[departure : departure + 1], depart[between]
                arriving = arrive[between], self.arrive[arrival : arrival + 1]
            else:
                arrival, departure = numbers[at : at + 2]
                leaving = depart[between], self.depart[departure : departure + 1]
                arriving = self.arrive[arrival : arrival + 1], arrive[between]
            waits = (np.concatenate(leaving) - np.concatenate(arriving)).tolist()
            miss = max(self.terminal.least - min(waits), max(waits) - self.terminal.most, 0)
            at_peak, at_trough = outward[at] and out[at] == fleet, not outward[at] and out[at] == lowest
            found.append(Saving(miss, arrival, departure, at_peak, at_trough))
        return found

    def _crowded(self) -> Ints:
        """When a train comes to stay, and finds no berth."""
        if not (berths := self.terminal.berths):
            return _NONE
        stays = self._standing()
        return stays.arrive[berths:][stays.depart[:-berths] > stays.arrive[berths:]]

    def _standing(self) -> Stays:
        stays = self._stays(self.feeding, self.fed)
        return stays.joined(self.held) if self.held else stays

    def _stays(self, came: Ints | Flags, left: Ints | Flags) -> Stays:
        lags = np.broadcast_to(self.lags, self.arrive.shape)[came]
        return Stays(self.arrivals[came], self.arrive[came], lags, self.departures[left], self.depart[left])

    def _lags_of(self, arrivals: Ints) -> Ints | int:
        return self.lags if isinstance(self.lags, int) else self.lags[arrivals]

    def in_order(self) -> Self:
        """The k-th arrival takes the k-th departure, as where there is no depot."""
        pairs = np.arange(min(len(self.arrivals), len(self.departures)))
        return replace(self, feeding=pairs, fed=pairs)

    def with_links(self, links: Iterable[Link]) -> Self:
        """The arrivals and the departures of those links that are here connect, in order."""
        earlier, later = np.array(list(links), dtype=np.int64).reshape(-1, 2).T
        here = np.isin(earlier, self.arrivals) & np.isin(later, self.departures)
        feeding, fed = np.isin(self.arrivals, earlier[here]), np.isin(self.departures, later[here])
        return replace(self, feeding=np.flatnonzero(feeding), fed=np.flatnonzero(fed))

    def severed(self) -> Self:
        return replace(self, feeding=self.feeding[:0], fed=self.fed[:0])

    def with_savings(self, *savings: Saving) -> Self:
        return replace(
            self,
            feeding=np.sort(np.append(self.feeding, [saving.arrival for saving in savings])),
            fed=np.sort(np.append(self.fed, [saving.departure for saving in savings])),
        )

    @cached
    def depot_moves(self) -> "DepotMoves":
        ins, outs = _others(self.feeding, len(self.arrive)), _others(self.fed, len(self.depart))
        places = np.concatenate([ins - np.arange(len(ins)), outs - np.arange(len(outs))])
        times = np.concatenate([self.arrive[ins] + self.terminal.least, self.depart[outs]])
        order = np.lexsort((times, places))
        outward = order >= len(ins)
        return DepotMoves(
            np.concatenate([ins, outs])[order], places[order], outward, np.cumsum(2 * outward - 1)
        )


class DepotMoves(NamedTuple):
    """Pull-ins and pull-outs in order: which arrival or departure, after how many connections, which way,
    and how many trains are then out."""

    numbers: Ints
    places: Ints
    outward: Flags
    out: Ints


def stacked(rows: Iterable[Rows]) -> Ints:
    return np.hstack([np.empty((4, 0), dtype=np.int64), *(np.broadcast_arrays(*each) for each in rows)])


def _earliest(terminal: Terminal, arrive: Ints, depart: Ints) -> tuple[Ints, Ints]:
    """Give each departure the earliest waiting arrival that found a berth: a maximum matching."""
    freshest = np.searchsorted(arrive, depart - terminal.most).tolist()
    ready = np.searchsorted(arrive, depart - terminal.least, side="right").tolist()
    after = np.searchsorted(arrive, depart).tolist() if terminal.berths else []
    berths = terminal.berths or len(depart)
    feeding: list[int] = []
    fed: list[int] = []
    arrival = 0
    for departure, first in enumerate(freshest):
        if arrival < first:
            arrival = first
        if len(fed) >= berths:
            arrival = max(arrival, after[fed[-berths]])
        if arrival < ready[departure]:
            feeding.append(arrival)
            fed.append(departure)
            arrival += 1
    return np.array(feeding, dtype=np.int64), np.array(fed, dtype=np.int64)


def _nearest(times: Ints, wanted: np.ndarray, lowest: Ints, highest: Ints) -> Ints:
    """Rising indexes into `times`, each within its limits and near its wanted time."""
    nearest = np.minimum(np.maximum(np.searchsorted((times[1:] + times[:-1]) / 2, wanted), lowest), highest)
    steps = np.arange(len(nearest))
    return np.maximum.accumulate(nearest - steps) + steps


def _others(taken: Ints, total: int) -> Ints:
    free = np.ones(total, dtype=bool)
    free[taken] = False
    return np.flatnonzero(free)
