"""The operating rules as limits on the difference of two services' shifts."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.optimise.stocks import least_stock, miss
from model.optimise.trips import Trips
from model.optimise.turns import Link, Turns

Span = tuple[float, float]


class Row(NamedTuple):
    """shift[second] - shift[first] lies in one of `spans`, in seconds.

    A last resort may give up a `"link"`, whose train then goes to the depot, or a `"limit"` on trains.
    """

    first: int
    second: int
    spans: tuple[Span, ...]
    kind: Literal["rule", "link", "limit"] = "rule"

    def miss(self, shifts: Ints) -> float:
        """The seconds by which these shifts break it."""
        return abs(self.push(shifts))

    def push(self, shifts: Ints) -> float:
        """The least further shift of the second service that would keep it."""
        apart = int(shifts[self.second] - shifts[self.first])
        low, high = self._nearest(apart)
        return min(max(apart, low), high) - apart

    def in_order(self) -> "Row":
        """With only the span that the two services are in, or nearest to."""
        return self._replace(spans=(self._nearest(0),))

    def _nearest(self, apart: int) -> Span:
        return min(self.spans, key=lambda span: max(span[0] - apart, apart - span[1]))


class Separation:
    """What the least headway, and the lack of places to overtake, leave any two services."""

    def __init__(self, scenario: Scenario, plan: Plan, trips: Trips) -> None:
        self._least, self._up = scenario.limits.headway[0], trips.kinds.up
        self._times = trips.start[:, None] + trips.kinds.passing
        self._calls = np.zeros(self._times.shape, dtype=bool)
        #: For each service: pairs of neighbouring columns on its way, between which no train may pass it.
        self._steps: dict[int, Ints] = {}
        place = {id(service): at for at, service in enumerate(plan.services)}
        for group in service_groups(scenario, plan.services):
            members, stations = [place[id(each)] for each in group.services], np.array(group.stretch.stations)
            columns = np.column_stack([2 * stations + 1, 2 * stations]).ravel()[1:-1]
            self._calls[np.array(members)[:, None], columns] = np.repeat(group.stops, 2)[1:-1]
            steps = np.stack([columns[:-1], columns[1:]])
            closed = ~np.isin(steps // 2, list(scenario.track.overtaking)).any(axis=0)
            self._steps.update(dict.fromkeys(members, steps[:, closed]))

    def clashing(self, service: int, shifts: Ints) -> list[int]:
        """The services that it comes too near, or crosses."""
        others = np.flatnonzero(self._up == self._up[service])
        behind = self._times[others] - self._times[service] + (shifts[others] - shifts[service])[:, None]
        near = (np.abs(behind) < self._least) & self._calls[others] & self._calls[service]
        here, there = self._steps[service]
        crossing = behind[:, here] * behind[:, there] < 0
        return others[(near.any(axis=1) | crossing.any(axis=1)) & (others != service)].tolist()

    def neighbours(self, service: int) -> list[int]:
        """The next service before it and after it, anywhere on its way."""
        others = np.flatnonzero((self._up == self._up[service]) & (np.arange(len(self._up)) != service))
        behind = self._times[others] - self._times[service]
        found: set[int] = set()
        for side in (np.where(behind >= 0, behind, np.inf), np.where(behind < 0, -behind, np.inf)):
            if len(side):
                found.update(others[side.argmin(axis=0)[np.isfinite(side.min(axis=0))]].tolist())
        return sorted(found)

    def row(self, first: int, second: int) -> Row:
        ahead = self._times[first] - self._times[second]
        level = ahead[self._calls[first] & self._calls[second]]
        ends = np.sort(ahead[self._steps[first]], axis=0)
        barred = np.hstack([[level - self._least, level + self._least], ends])
        spans, free_from = [], -math.inf
        for low, high in sorted(barred[:, barred[0] < barred[1]].T.tolist()):
            if low >= free_from:
                spans.append((free_from, low))
            free_from = max(free_from, high)
        return Row(first, second, (*spans, (free_from, math.inf)))


def turnaround_rows(trips: Trips, links: Sequence[Link], locked: Sequence[bool]) -> Iterator[Row]:
    for before, after in links:
        terminal = trips.kinds.terminals[int(trips.kinds.destination[before])]
        stands = int(trips.start[after] - trips.arrival[before])
        may_go = terminal.has_depot and not (locked[before] and locked[after])
        spans = ((terminal.least - stands, terminal.most - stands),)
        yield Row(before, after, spans, "link" if may_go else "rule")


def berth_rows(trips: Trips, links: Sequence[Link]) -> Iterator[Row]:
    """Of the trains that stand at a terminal with n berths, the k-th leaves before the (k + n)-th comes."""
    standing: dict[int, list[Link]] = defaultdict(list)
    for link in links:
        standing[int(trips.kinds.destination[link[0]])].append(link)
    for station, own in standing.items():
        if berths := trips.kinds.terminals[station].berths:
            coming = sorted((before for before, _ in own), key=trips.arrival.__getitem__)
            leaving = sorted((after for _, after in own), key=trips.start.__getitem__)
            yield from _arriving_after(trips, leaving, coming[berths:])


def depot_rows(trips: Trips, links: Sequence[Link], cap: int | None, *, keep_fleet: bool) -> Iterator[Row]:
    """Each depot does with the stock that it has, less what the fleet `cap` takes, and is never overfull."""
    depots = {at: each.holding(links) for at, each in trips.turns.items() if each.terminal.has_depot}
    for station, stock in _stocks(depots, cap).items():
        turns = depots[station]
        ins, outs, capacity = (
            turns.arrivals.tolist(),
            turns.departures.tolist(),
            turns.terminal.depot_capacity,
        )
        if keep_fleet or cap or capacity:
            for before, after in zip(ins, outs[stock:], strict=False):
                late = trips.arrival[before] + turns.terminal.least - trips.start[after]
                yield Row(before, after, ((late, math.inf),), "limit")
        if capacity:
            yield from _arriving_after(trips, outs, ins[max(capacity - stock, 0) :])


def _stocks(depots: Mapping[int, Turns], cap: int | None) -> dict[int, int]:
    stocks = {
        at: min(least_stock(each), each.terminal.depot_capacity or 10**9) for at, each in depots.items()
    }
    while cap and sum(stocks.values()) > cap:
        misses = {at: miss(depots[at], stock - 1) for at, stock in stocks.items()}
        if math.isinf(misses[easiest := min(misses, key=misses.__getitem__)]):
            break
        stocks[easiest] -= 1
    return stocks


def _arriving_after(trips: Trips, leaving: Sequence[int], coming: Sequence[int]) -> Iterator[Row]:
    for first, second in zip(leaving, coming, strict=False):
        yield Row(first, second, ((trips.start[first] - trips.arrival[second], math.inf),), "limit")
