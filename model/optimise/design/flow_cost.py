"""Stage 1 for passengers: the waiting and crowding that so many trips in each bin would cause.

With F trips of use to a group in a bin, its headway h = the bin's length / F is drawn in straight pieces.
The group waits riders * h / 2, and a train's load is the sum of riders a second * h over its groups.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import ConcreteModel, NonNegativeReals, Var, VarList, quicksum

from model.core.arrays import Flags, Floats
from model.core.fields import DIRECTIONS, Direction
from model.optimise.budget import Budget
from model.optimise.design.problem import Problem
from model.optimise.flows import Bins, Flows, present

_MAX_BINS = 80
# Where the pieces of a load above the target end, as shares of capacity; the last goes on.
_EXCESS = np.array([0, 0.1, 0.25, 0.5, 1, 2])
# What it costs to do without a first or last train.
_NO_ANCHOR = 1e5


class Prices(NamedTuple):
    """Factors on the costs of crowding and of a trip lacking; what a train and a second's running cost.

    By default those two only make the leaner of two equal flows the cheaper.
    """

    crowding: float = 1
    lacking: float = 1
    train: float = 5
    running: float = 0.001


class Detail(NamedTuple):
    """A bin's seconds, and the ratio of the headways at the ends of a piece.

    In each direction, so many of the busiest sections' loads count, and so many groups are kept apart.
    """

    bin: int = 1200
    ratio: float = 1.3
    sections: int = 3
    groups: int = 14


class PassengerFlows:
    """The flows, with a limit on the distance run."""

    def __init__(self, problem: Problem, budget: Budget, prices: Prices, detail: Detail) -> None:
        self._problem, self._prices, self._detail = problem, prices, detail
        knots = _knots(problem, detail.bin)
        self.bins = {way: Bins(problem.network, way, knots) for way in DIRECTIONS}
        self.flows = Flows(problem.network, self.bins, self._cost, budget)
        self._fleet = int(self.flows.program.places(self._model.fleet)[0])
        self._lacking = self.flows.program.places(self._model.lacking)
        self._distance, self._short = self.flows.program.places(self._model.totals).tolist()

    def limit_distance(self, most: float) -> None:
        self.flows.program.highs.changeColBounds(self._distance, 0, max(most, 0))

    def price_trains(self, price: float) -> None:
        self.flows.program.highs.changeColCost(self._fleet, price)

    def price_short_trips(self, price: float) -> None:
        """Flows take every group's trains to be evenly spaced, which a few short trips among them prevent."""
        self.flows.program.highs.changeColCost(self._short, price)

    @property
    def distance_price(self) -> float:
        """What one more km, or hour, would have saved the last flow."""
        return max(0.0, -self.flows.program.highs.getSolution().col_dual[self._distance])

    @property
    def used(self) -> tuple[float, float]:
        """The last flow's fleet, which may not be whole, and its distance."""
        values = self.flows.program.highs.getSolution().col_value
        return values[self._fleet], values[self._distance]

    @property
    def lacking(self) -> float:
        """The trips that the last flow lacks for the first and last trains and the longest headway."""
        return float(np.take(self.flows.program.highs.getSolution().col_value, self._lacking).sum())

    def _cost(self, flows: Flows, model: ConcreteModel) -> Any:
        self._model, problem = model, self._problem
        model.pieces, model.totals = (
            VarList(bounds=(0, None)),
            Var(["distance", "short"], within=NonNegativeReals),
        )
        model.lacking = VarList(bounds=(0, None))
        track = problem.scenario.track
        terms, lengths, short = [self._prices.train * model.fleet], [], []
        for way, bins in self.bins.items():
            used, trips = bins.allowed > 0, flows.trips[way]
            lengths += _products(problem.length[bins.kind][used], trips[used])
            for route, own in zip(bins.routes, trips, strict=True):
                stations = problem.network.routes[route].stretch.stations
                if not {track.names[stations[0]], track.names[stations[-1]]} <= track.ends:
                    short += present(own)
            terms += _products(
                self._prices.running * problem.network.kinds.duration[bins.kind][used], trips[used]
            )
            terms += [
                *self._passengers(way, trips),
                *self._longest_gaps(way, trips),
                *self._anchors(way, trips),
            ]
        model.rules.add(quicksum(lengths) == model.totals["distance"])
        model.rules.add(quicksum(short) == model.totals["short"])
        return quicksum(terms)

    def _pieces(self, widths: Floats) -> list[Any]:
        pieces = [self._model.pieces.add() for _ in widths]
        for piece, width in zip(pieces, widths.tolist(), strict=True):
            piece.setub(width)
        return pieces

    def _at_least(self, trips: list[Any], count: float, price: float) -> Any:
        lacking = self._model.lacking.add()
        self._model.rules.add(quicksum([*trips, lacking]) >= count)
        return self._prices.lacking * price * lacking

    def _passengers(self, way: Direction, trips: np.ndarray) -> Iterator[Any]:
        problem, bins, rules = self._problem, self.bins[way], self._model.rules
        serves, come, riding = _largest_groups(problem, bins, self._detail.groups)
        serves = serves[bins.kind] & (bins.allowed > 0)[:, :, None]
        headways = _headways(problem, self._detail.ratio)
        for at, length in enumerate(np.diff(bins.knots).tolist()):
            widths = np.diff(length / headways, prepend=0)
            # With no trip at all, the headway counts as twice the longest.
            slopes = np.diff(headways, prepend=2 * headways[0]) / widths
            pieces = {}
            for group in np.flatnonzero((come[:, at] > 1e-3) & serves[:, at].any(axis=0)).tolist():
                pieces[group] = own = self._pieces(widths)
                rules.add(quicksum([*own, *(-1 * each for each in trips[serves[:, at, group], at])]) <= 0)
                yield from _products(come[group, at] / 2 / problem.trainload * slopes, own)
            loads = _fullest_trains(
                problem, serves[:, at, [*pieces]], riding[[*pieces], at] / length, self._detail.sections
            )
            if not len(loads):
                continue
            capacity = problem.scenario.train.capacity
            excess = self._pieces(np.append(np.diff(_EXCESS)[:-1], np.inf))
            trains = max(1, loads.sum(axis=1).max() * length / capacity / 2)
            costs = np.diff(problem.crowding_cost(problem.target + _EXCESS * capacity)) / np.diff(_EXCESS)
            yield from _products(self._prices.crowding * trains * costs / problem.trainload, excess)
            gaps = self._pieces(np.full(len(pieces), np.inf))
            for gap, own in zip(gaps, pieces.values(), strict=True):
                rules.add(quicksum([60 * gap, *_products(-slopes, own)]) >= 2 * headways[0])
            for rates in loads:
                load = _products(60 * rates / capacity, gaps)
                rules.add(quicksum([*load, *(-1 * each for each in excess)]) <= problem.target / capacity)

    def _longest_gaps(self, way: Direction, trips: np.ndarray) -> Iterator[Any]:
        problem, bins = self._problem, self.bins[way]
        middles, lengths = (bins.knots[1:] + bins.knots[:-1]) / 2, np.diff(bins.knots)
        rows: dict[tuple[int, bytes], float] = {}
        for gauge, stop in enumerate(problem.hours.gauges):
            offsets = problem.calls[bins.kind, stop] - problem.network.lead[bins.kind]
            calling = ~np.isnan(offsets) & (bins.allowed > 0)
            clock, (first, last) = (
                middles + np.fmax.reduce(offsets, initial=-1e9),
                problem.hours.regular[:, gauge],
            )
            longest = problem.hours.longest_gap(gauge, clock)
            for at in np.flatnonzero(calling.any(axis=0) & (first < clock) & (clock < last)).tolist():
                key = at, calling[:, at].tobytes()
                rows[key] = min(rows.get(key, np.inf), longest[at])
        for (at, routes), gap in rows.items():
            useful = trips[np.frombuffer(routes, dtype=bool), at]
            yield self._at_least([*useful], lengths[at] / gap, problem.overlong * gap)

    def _anchors(self, way: Direction, trips: np.ndarray) -> Iterator[Any]:
        network, bins, anchors = self._problem.network, self.bins[way], self._problem.hours.anchors
        own = anchors.only(network.kinds.up[anchors.kind] == (way == "up"))
        cells = (
            bins.routes.searchsorted(network.route[own.kind]),
            bins.knots.searchsorted(network.line_times(own)) - 1,
        )
        for (route, at), count in zip(
            *np.unique(np.transpose(cells), axis=0, return_counts=True), strict=True
        ):
            yield self._at_least(present([trips[route, at]]), float(count), _NO_ANCHOR)


def _products(factors: np.ndarray, variables: Any) -> list[Any]:
    return [factor * each for factor, each in zip(factors.tolist(), variables, strict=True) if factor]


def _knots(problem: Problem, shortest: int) -> Floats:
    network, scenario = problem.network, problem.scenario
    times, terminals = network.line_times(problem.hours.anchors), network.kinds.terminals.values()
    first, last = times.min() - 60, times.max() + 60
    step = max(shortest, (last - first) / _MAX_BINS)
    knots = np.linspace(first, last, max(1, round((last - first) / step)) + 1)
    # Trains may have to be brought to a terminal first, and taken home afterwards.
    fetched = scenario.limits.balanced or any(not each.has_depot or each.depot_capacity for each in terminals)
    margin = fetched * 2 * (network.kinds.duration.max() + max(each.least for each in terminals))
    beyond = np.arange(step, margin + step, step)
    return np.concatenate([first - beyond[::-1], knots, last + beyond])


def _headways(problem: Problem, ratio: float) -> Floats:
    """Where the pieces meet, from the longest down."""
    least, most = problem.scenario.limits.headway
    longest, shortest = max(min(most, 1200), 2 * least), max(least, 90)
    count = max(1, round(np.log(longest / shortest) / np.log(ratio)))
    return np.append(
        [3 * longest, 1.6 * longest], np.geomspace(longest, min(shortest, longest / 2), count + 1)
    )


def _largest_groups(problem: Problem, bins: Bins, most: int) -> tuple[Flags, Floats, Floats]:
    """One direction's `serves`, and its riders by bin. Each small group joins a large one that has no trip
    which it cannot use, and as many as may be that it can."""
    riders = problem.riders
    own = np.flatnonzero(riders.serves[np.unique(bins.kind)].any(axis=0))
    own = own[(-riders.come[own, -1]).argsort()]
    serves = riders.serves[:, own]
    within = ~(serves.T @ ~serves)
    kept = np.flatnonzero((np.arange(len(own)) < most) | (within.sum(axis=0) == 1))
    joins = (within[kept] * serves[:, kept].sum(axis=0)[:, None]).argmax(axis=0) if len(own) else own
    members = (joins == np.arange(len(kept))[:, None]).astype(float)
    come = np.diff(riders.come_by(own[:, None], bins.knots[None])[0], axis=1)
    riding = np.diff(riders.riding_by(own[:, None], bins.knots[None])[0], axis=1)
    return serves[:, kept], members @ come, np.tensordot(members, riding, 1)


def _fullest_trains(problem: Problem, serves: Flags, rates: Floats, most: int) -> Floats:
    """Riders a second by group, for each route and busy section whose load may be the bin's highest."""
    routes = np.unique(serves, axis=0)
    routes = routes[(routes @ ~routes.T).sum(axis=1) == len(routes) - 1]
    sections = (-rates.sum(axis=0)).argsort()[:most]
    loads = (routes[:, None] * rates.T[sections]).reshape(len(routes) * len(sections), len(rates))
    # So few riders would hardly crowd a train even at the longest headway.
    return loads[loads.sum(axis=1) * min(problem.scenario.limits.headway[1], 900) > problem.target]
