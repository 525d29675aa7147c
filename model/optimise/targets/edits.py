"""Small changes to a draft's trips, and the joining of two drafts' better parts."""

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.targets.draft import Draft
from model.optimise.targets.problem import Problem
from model.optimise.timer import MIDNIGHT
from model.optimise.trips import Trips

# Edits this many seconds apart hardly affect one another, so one timing can judge several.
_APART = 5400
_TRIES = 3


class Edits:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._network, self._random = problem, problem.network, random

    def edited(self, draft: Draft) -> Trips:
        """The trips with a few changes, most likely near the gaps that cost most."""
        trips, headways, random = draft.trips, draft.headways, self._random
        weights = draft.gap_costs + 0.02 * draft.gap_costs.mean() + 1e-3
        chosen: list[int] = []
        for gap in random.choice(len(weights), random.choice([1, 4, 12]), p=weights / weights.sum()).tolist():
            if all(abs(headways.opens[gap] - headways.opens[other]) > _APART for other in chosen):
                chosen.append(gap)
        for gap in chosen:
            place = int(headways.gauge[gap]), int(headways.opens[gap] + headways.actual[gap] // 2)
            tries = [self._one_edit(trips, *place) for _ in range(random.choice([1, _TRIES]))]
            trips = min(tries, key=self._problem.cost) if len(tries) > 1 else tries[0]
        return trips

    def without_a_train(self, draft: Draft) -> Trips:
        """Drop or re-route a trip that leaves a depot shortly before that is emptiest."""
        trips, random = draft.trips, self._random
        station = random.choice([at for at, stock in draft.stocks.items() if stock])
        turns = trips.turns[station]
        ready = (turns.arrive + turns.terminal.least).searchsorted(turns.depart, side="right")
        emptiest = (np.arange(len(ready)) - ready).argmax()
        trip = int(turns.departures[max(0, int(emptiest) - random.geometric(0.4) + 1)])
        return self._rerouted(trips, trip) if random.random() < 0.5 else trips.without([trip])

    def joined(self, one: Draft, other: Draft) -> Trips | None:
        """`one`, with `other`'s trips in those parts of the day that cost less. None if all or none do."""
        scenario, random = self._problem.scenario, self._random
        length = random.uniform(0.5, 2) * _APART
        cuts = np.arange(scenario.start + random.random() * length, scenario.end, length)
        by_direction = random.random() < 0.5
        (ours, our_costs), (theirs, their_costs) = (
            self._parts(each, cuts, by_direction) for each in (one, other)
        )
        better = their_costs < our_costs - 1
        if not better.any() or not (our_costs < their_costs - 1).any():
            return None
        taken = other.trips.only(better[theirs])
        return one.trips.only(~better[ours]).with_more(taken.kind, taken.start)

    def _parts(self, draft: Draft, cuts: Floats, by_direction: bool) -> tuple[Ints, Floats]:
        """The part of the day that each trip is in, and each part's cost."""
        trips, headways = draft.trips, draft.headways
        part = (
            2 * cuts.searchsorted(self._network.line_times(trips)) + by_direction * trips.kinds.up[trips.kind]
        )
        owner = np.where(headways.earlier == MIDNIGHT, headways.later, headways.earlier)
        costs = draft.trip_costs + np.bincount(owner + 1, draft.gap_costs, len(trips) + 1)[1:]
        return part, np.bincount(part, costs, 2 * len(cuts) + 2).astype(float)

    def _one_edit(self, trips: Trips, gauge: int, time: int) -> Trips:
        """Add, drop, re-route or swap a trip near a gauge at a time."""
        network, random = self._network, self._random
        kinds = network.kinds
        starts = time - kinds.entries[:, gauge]
        able = np.flatnonzero((network.windows[0] <= starts) & (starts <= network.windows[1]))
        if not len(able):
            return trips
        kind, chance = random.choice(able), random.random()
        same_way = np.flatnonzero(kinds.up[trips.kind] == kinds.up[kind])
        if chance < 0.25 or len(same_way) < 2:
            return trips.with_more([kind], [int(starts[kind])])
        away = np.abs(network.line_times(trips)[same_way] - starts[kind] - network.lead[kind])
        trip, neighbour = same_way[(away * random.lognormal(0, 0.7, len(away))).argsort()[:2]].tolist()
        if chance < 0.5:
            return trips.without([trip])
        routes = network.route[trips.kind[[trip, neighbour]]]
        if chance < 0.7 and routes[0] != routes[1]:
            return self._on_routes(trips, [trip, neighbour], routes[::-1])
        return self._rerouted(trips, trip)

    def _rerouted(self, trips: Trips, trip: int) -> Trips:
        network, up = self._network, trips.kinds.up
        line_time, (earliest, latest) = network.line_times(trips)[trip], network.windows + network.lead
        able = (earliest <= line_time) & (line_time <= latest) & (up == up[trips.kind[trip]])
        able[trips.kind[trip]] = False
        if not able.any():
            return trips.without([trip])
        return self._on_routes(trips, [trip], network.route[[self._random.choice(np.flatnonzero(able))]])

    def _on_routes(self, trips: Trips, changed: list[int], routes: Ints) -> Trips:
        kind, start = trips.kind.copy(), trips.start.copy()
        kind[changed], start[changed] = self._network.passing(
            routes, self._network.line_times(trips)[changed]
        )
        return Trips(trips.kinds, kind, start, trips.number)
