"""Stage 1: how many trips of each route run in each quarter of an hour, as a linear program."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, ConstraintList, NonNegativeReals, Objective, Var, quicksum

from model.core.arrays import Floats, Ints
from model.core.fields import DIRECTIONS, Direction
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.network import Network
from model.optimise.timing import NO_LIMIT
from model.optimise.turns import Terminal

BIN = 900
# Where the least headway is shorter, a route that is allowed for this long may still run only one trip.
_SECONDS_A_TRIP = 60
_NEGLIGIBLE = 1e-6
_MAX_GIVERS = 3

# By direction: the trips of each of its routes in each bin.
Flow = dict[Direction, Floats]


class Bins:
    """One direction's day, cut at `knots` of line time. The arrays go by its `routes` and then the bins."""

    def __init__(self, network: Network, direction: Direction, knots: Floats) -> None:
        self.routes, self.knots = network.heading(direction), knots
        #: The kind that a route has in the middle of a bin, or at the nearest time when it may run.
        self.kind, _ = network.passing(self.routes[:, None], (knots[1:] + knots[:-1]) / 2)
        at_knots, _ = network.passing(self.routes[:, None], knots)
        starts = knots - network.lead[at_knots]
        #: When a trip at each knot starts, and when it arrives.
        self.starts, self.arrivals = rising(starts), rising(starts + network.kinds.duration[at_knots])
        earliest, latest = (network.windows + network.lead)[:, ~network.kinds.locked, None]
        by_kind = np.diff(np.clip(knots, earliest, latest + 1), axis=1)
        #: For how many seconds of each bin the route may run.
        self.allowed = np.add.reduceat(by_kind, network.first_kind)[self.routes]


def rising(times: Floats) -> Floats:
    """Along the last axis, by at least a second a step: a change in running times can reverse two knots."""
    steps = np.arange(times.shape[-1])
    return np.maximum.accumulate(times - steps, axis=-1) + steps


class Flows:
    """Trips circulate between terminals. `cost` adds its own rows to the model, and gives the objective."""

    def __init__(
        self,
        network: Network,
        bins: Mapping[Direction, Bins],
        cost: Callable[["Flows", ConcreteModel], Any],
        budget: Budget,
    ) -> None:
        self.network, self.bins = network, bins
        self._stocks: dict[int, Any] = {}
        model = ConcreteModel()
        model.trips = Var(
            range(sum(int((each.allowed > 0).sum()) for each in bins.values())), bounds=(0, None)
        )
        variables = iter(model.trips.values())
        #: The model's variables by route and bin; None where the route may not run.
        self.trips = {direction: self._laid_out(each, variables) for direction, each in bins.items()}
        model.rules = ConstraintList()
        for direction in DIRECTIONS:
            self._add_track(model, direction)
        for station in np.union1d(network.origin, network.destination).tolist():
            self._add_terminal(model, station, network.kinds.terminals[station])
        model.fleet = Var(within=NonNegativeReals)
        model.stock = Var(list(self._stocks), within=NonNegativeReals)
        for station, first in self._stocks.items():
            model.rules.add(model.stock[station] == first)
        model.rules.add(model.fleet == quicksum(model.stock.values()))
        model.cost = Objective(expr=cost(self, model))
        self.program = program = Program(model, budget)
        self._trips, self._stock, self._fleet = map(program.places, (model.trips, model.stock, model.fleet))

    def unlimited(self) -> Flow:
        """The cheapest flow, whatever its fleet."""
        return self._flow(self._solved(np.inf, np.inf))

    def at_most(self, fleet: float) -> Flow:
        """The cheapest flow within a fleet, whose stocks need not be whole."""
        return self._flow(self._solved(fleet, np.inf))

    def within(self, fleet: int, margin: float = 0) -> tuple[Flow, dict[int, int]]:
        """A cheap flow with `margin` trains spare, and whole stocks by station that add up to the fleet."""
        shares = self._solved(fleet - margin, np.inf)[self._stock].round(6)
        stocks = np.floor(shares)
        for _ in range(fleet - int(stocks.sum())):
            stocks[(shares - stocks + 0.01 * (shares > 0)).argmax()] += 1
        return self._flow(self._solved(fleet - margin, stocks)), dict(
            zip(self._stocks, map(int, stocks), strict=True)
        )

    def rebalanced(self, stocks: dict[int, int], margin: float = 0) -> tuple[Flow, dict[int, int]]:
        """As `within`, from its stocks, with trains moved to where they are wanted most while that gains."""
        highs, held = self.program.highs, np.array([*stocks.values()], dtype=float)

        def cost(trial: Floats) -> float:
            self._solved(trial.sum() - margin, trial)
            return highs.getObjectiveValue()

        for _ in stocks:
            now, by_worth = cost(held), np.take(highs.getSolution().col_dual, self._stock).argsort()
            givers = [at for at in by_worth[:0:-1].tolist() if held[at]][:_MAX_GIVERS]
            moves = (held + np.bincount([by_worth[0], at], [1, -1], len(held)) for at in givers)
            if (moved := next((each for each in moves if cost(each) < now - _NEGLIGIBLE), None)) is None:
                break
            held = moved
        flow = self._flow(self._solved(held.sum() - margin, held))
        return flow, dict(zip(stocks, map(int, held), strict=True))

    def _solved(self, fleet: float, stocks: Floats | float) -> Floats:
        highs, columns = self.program.highs, np.append(self._stock, self._fleet)
        uppers = np.append(np.broadcast_to(stocks, self._stock.shape), max(fleet, 0))
        highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), uppers)
        solved = self.program.solve_linear()
        assert solved, "to run no trip keeps every row"
        return np.array(highs.getSolution().col_value)

    def _flow(self, values: Floats) -> Flow:
        trips, flow = values[self._trips], {}
        for direction, bins in self.bins.items():
            flow[direction], used = np.zeros_like(bins.allowed), bins.allowed > 0
            flow[direction][used], trips = np.split(np.where(trips > _NEGLIGIBLE, trips, 0), [used.sum()])
        return flow

    def _laid_out(self, bins: Bins, variables: Iterator[Any]) -> np.ndarray:
        table, lengths = np.full(bins.allowed.shape, None), np.diff(bins.knots)
        for route, at in np.argwhere(bins.allowed > 0).tolist():
            table[route, at] = variable = next(variables)
            if bins.allowed[route, at] < lengths[at]:
                variable.setub(bins.allowed[route, at] / max(self.network.least, _SECONDS_A_TRIP))
        return table

    def _add_track(self, model: ConcreteModel, direction: Direction) -> None:
        """trips on a section <= the bin's length / the least headway, where no section has more routes."""
        bins, least = self.bins[direction], self.network.least
        users = np.unique(self.network.runs_over[bins.routes].T, axis=0)
        for routes in users if least else ():
            if (users >= routes).all(axis=1).sum() == 1:
                for trips, length in zip(self.trips[direction][routes].T, np.diff(bins.knots), strict=True):
                    if used := present(trips):
                        model.rules.add(quicksum(used) <= length / least)

    def _add_terminal(self, model: ConcreteModel, station: int, terminal: Terminal) -> None:
        """ready[j] = ready[j - 1] + arrivals turned round - departures >= 0, from the stock onward.

        With no depot the stock is 0, no train outstays the longest turnaround, and all fit the berths.
        """
        leaving, coming = self._ends(station, arriving=False), self._ends(station, arriving=True)
        checks = np.concatenate([[-NO_LIMIT], (leaving or coming)[0][1], [NO_LIMIT]])
        ready = Var(range(len(checks)), bounds=(0, terminal.depot_capacity if terminal.has_depot else None))
        model.add_component(f"ready_{station}", ready)
        turned = checks - terminal.least
        gains, losses = (
            _between(coming, turned[:-1], turned[1:]),
            _between(leaving, checks[:-1], checks[1:], -1),
        )
        for at, (gained, lost) in enumerate(zip(gains, losses, strict=True)):
            model.rules.add(quicksum([ready[at], *gained, *lost, -1 * ready[at + 1]]) == 0)
        if not terminal.has_depot or self.network.scenario.limits.balanced:
            model.rules.add(ready[0] == ready[len(checks) - 1])
        if terminal.has_depot:
            self._stocks[station] = ready[0]
            return
        for at, recent in enumerate(_between(coming, checks - terminal.most, turned, -1)):
            model.rules.add(quicksum([ready[at], *recent]) <= 0)
        for at, turning in enumerate(_between(coming, turned, checks) if terminal.berths else ()):
            model.rules.add(quicksum([ready[at], *turning]) <= terminal.berths)

    def _ends(self, station: int, *, arriving: bool) -> list[tuple[np.ndarray, Floats]]:
        """For each route that ends or starts here: its variables, and when its knots are here."""
        stations: Ints = self.network.destination if arriving else self.network.origin
        return [
            (self.trips[direction][at], (bins.arrivals if arriving else bins.starts)[at])
            for direction, bins in self.bins.items()
            for at in np.flatnonzero(stations[bins.routes] == station)
        ]


def present(variables: Iterable[Any]) -> list[Any]:
    return [each for each in variables if each is not None]


def _between(
    ends: list[tuple[np.ndarray, Floats]], since: Floats, until: Floats, sign: int = 1
) -> list[list[Any]]:
    """For each span of time, terms for the trips at a terminal in it. A bin's trips are spread evenly."""
    terms: list[list[Any]] = [[] for _ in since]
    for variables, times in ends:
        first, last = (np.interp(each, times, np.arange(len(times))).tolist() for each in (since, until))
        for span, begin, end in zip(terms, first, last, strict=True):
            for at in range(int(begin), int(np.ceil(end))):
                share = min(end, at + 1) - max(begin, at)
                if variables[at] is not None and share > _NEGLIGIBLE:
                    span.append(sign * share * variables[at])
    return terms
