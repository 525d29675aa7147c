"""Small changes to a draft's trips, and the joining of two drafts' better parts."""

from dataclasses import replace

import numpy as np

from model.core.arrays import Flags, Floats
from model.optimise.design.draft import Draft, Rated
from model.optimise.design.problem import Boarded, Problem
from model.optimise.stocks import least_stock
from model.optimise.trips import Trips

# Edits this many seconds apart hardly affect one another, so one timing can judge several.
_APART = 7200
_TRIES = 12
# The share of a trip's cost that timing may win back after an edit, and the seconds that it may find.
_RETIMING, _SMALL_MOVE = 0.05, 60


class Edits:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._network, self._random = problem, problem.network, random

    def cuts(self, trips: Trips) -> Floats:
        """Line times that cut the day into parts."""
        times, length = self._network.line_times(trips), self._random.uniform(0.7, 1.5) * _APART
        return np.arange(times.min() + self._random.random() * length, times.max(), length)

    def thinned(self, trips: Trips, most: float) -> Trips:
        """Without the trips that save least waiting for their length, until they run no more than `most`."""
        problem = self._problem
        while (over := problem.length[trips.kind].sum() - most) > 1e-6:
            boarded = Boarded(problem, trips)
            saved = boarded.since_previous(boarded.come) * boarded.until_next
            worth = np.bincount(boarded.trip, saved, len(trips)) + problem.crowding_cost(2 * boarded.load) / 4
            worth = (worth + 1) / np.minimum(problem.length[trips.kind], over)
            worth = worth * self._random.lognormal(0, 0.2, len(trips))
            earliest, latest = problem.hours.windows(trips)
            keeps_hours = (earliest > 0) | (latest < trips.start + _APART)
            trips = trips.without([np.lexsort((worth, keeps_hours))[0]])
        return trips

    def edited(self, draft: Draft, cuts: Floats, price: float, fleet: int | None) -> Trips:
        """With the most promising of some changes in each part of the day, as judged before any timing."""
        trips, times = draft.trips, self._network.line_times(draft.trips)
        edges = np.concatenate([[times.min()], cuts, [times.max()]])
        tries, priced = [], []
        for _ in range(_TRIES):
            changed = trips
            for time in edges[:-1] + np.diff(edges) * self._random.uniform(0.15, 0.85, len(edges) - 1):
                changed = self._one_edit(changed, time)
            tries.append(changed)
            priced.append([1, price] @ self._by_part(changed, Rated(self._problem, changed), cuts))
        gains = [1, price] @ self._by_part(trips, draft, cuts) - np.array(priced)
        gains[np.abs(gains) < 1e-6] = -np.inf
        for part, (ranked, own) in enumerate(zip((-gains).argsort(axis=0).T, gains.T, strict=True)):
            for at in ranked[own[ranked] > -_RETIMING * draft.cost / len(trips)]:
                changed = self._with_parts(trips, tries[at], cuts, np.arange(len(edges) - 1) == part)
                if _may_fit(changed, fleet):
                    trips = changed
                    break
        return trips

    def joined(self, one: Draft, other: Draft, cuts: Floats, price: float, most: float) -> Trips | None:
        """`one`, with `other`'s trips in the parts that cost less at a `price` for distance, as far as they
        fit within the `most` distance. None if that is all parts, or gains nothing."""
        costs, distances = self._by_part(other.trips, other, cuts) - self._by_part(one.trips, one, cuts)
        priced = costs + price * distances
        better = priced < -1e-6
        while one.distance + distances[better].sum() > most + 1e-6:
            better[np.where(better & (distances > 0), priced, -np.inf).argmax()] = False
        if better.all() or not better.any():
            return None
        return self._with_parts(one.trips, other.trips, cuts, better)

    def _by_part(self, trips: Trips, rated: Rated, cuts: Floats) -> Floats:
        """The cost of each part of the day, and its distance."""
        part = cuts.searchsorted(self._network.line_times(trips))
        return np.array(
            [np.bincount(part, each, len(cuts) + 1) for each in (rated.trip_costs, rated.lengths)]
        )

    def _with_parts(self, trips: Trips, other: Trips, cuts: Floats, parts: Flags) -> Trips:
        """A trip that is in both keeps its number, so that the timing starts from nearer its answer."""
        ours, theirs = (parts[cuts.searchsorted(self._network.line_times(each))] for each in (trips, other))
        kept, taken = trips.only(~ours), other.only(theirs)
        if np.isin(taken.number, kept.number).any():
            return kept.with_more(taken.kind, taken.start)
        columns = ((getattr(each, name) for each in (kept, taken)) for name in ("kind", "start", "number"))
        return Trips(trips.kinds, *(np.concatenate([*each]) for each in columns))

    def _one_edit(self, trips: Trips, time: float) -> Trips:
        """Add, drop or re-route a trip near a line time, or swap one or both ends with the next."""
        network, random = self._network, self._random
        up, times, chance = random.random() < 0.5, network.line_times(trips), random.random()
        routes, same_way = np.flatnonzero(network.up == up), np.flatnonzero(trips.kinds.up[trips.kind] == up)
        if len(same_way) < 2:
            return trips
        pair = same_way[np.abs(times[same_way] - time).argsort()[:2]]
        own = network.route[trips.kind[pair]]
        if chance < 0.1:
            return trips.without(pair[:1])
        if chance < 0.2:
            kind, start = network.passing(random.choice([*own, random.choice(routes)]), times[pair].mean())
            return trips.with_more([int(kind)], [int(start)])
        if chance < 0.5 or own[0] == own[1]:
            one_end = (network.origin == network.origin[own[0]]) | (
                network.destination == network.destination[own[0]]
            )
            wanted = np.array([random.choice(routes[one_end[routes]]), own[1]])
        else:
            wanted = own[::-1]
            ends = (network.origin[own], network.destination[own[::-1]])
            fits = (network.origin == ends[0][:, None]) & (network.destination == ends[1][:, None])
            if chance < 0.85 and fits.any(axis=1).all():
                wanted = random.permutation(fits.argmax(axis=1))
        kind, start = trips.kind.copy(), trips.start.copy()
        kind[pair], start[pair] = network.passing(wanted, times[pair])
        return Trips(trips.kinds, kind, start, trips.number)


def _may_fit(trips: Trips, fleet: int | None) -> bool:
    """Whether small moves might leave no train stranded, and none too many."""
    needed = 0
    for turns in trips.turns.values():
        if turns.terminal.has_depot:
            needed += least_stock(replace(turns, depart=turns.depart + _SMALL_MOVE))
        elif len(turns.arrivals) != len(turns.departures):
            return False
    return fleet is None or needed <= fleet
