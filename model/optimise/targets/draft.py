"""A timetable under consideration, with its figures."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from model.core.arrays import Ints
from model.core.plan import Service
from model.core.scenario import Scenario
from model.optimise.chaining import services_of
from model.optimise.front import Point
from model.optimise.stocks import least_stock, without_idle_trains
from model.optimise.targets.problem import Problem
from model.optimise.trips import Trips
from model.optimise.turns import Turns


@dataclass(frozen=True)
class TripsPoint(Point):
    """`shortfall` is the part of the deviation that lies over the targets."""

    shortfall: int
    zone_shortfall: int
    prices_shortfall: bool
    trips: Trips = field(repr=False)
    turns: tuple[Turns, ...] = field(repr=False)
    line_times: Ints = field(repr=False, compare=False)

    @property
    def priced(self) -> int:
        return self.shortfall if self.prices_shortfall else self.deviation

    def zone_error(self, scenario: Scenario) -> int:
        return self.zone_shortfall

    def services(self, scenario: Scenario) -> tuple[Service, ...]:
        return services_of(self.trips, self.turns, self.line_times)


class Draft:
    """Trips whose times keep the track's rules, with as many connections as those allow."""

    def __init__(self, problem: Problem, trips: Trips) -> None:
        self._problem, self.trips = problem, trips
        self.headways = headways = problem.wanted.headways(trips)
        self.gap_costs, self.trip_costs = problem.gap_costs(headways), problem.trip_costs(trips)
        self.cost = float(self.gap_costs.sum() + self.trip_costs.sum())
        self.overlong = int(problem.overlong(headways).sum())
        self.stocks = {at: least_stock(each) for at, each in trips.turns.items() if each.terminal.has_depot}
        self.fleet = sum(self.stocks.values())

    @cached_property
    def turns(self) -> dict[int, Turns]:
        return {station: each.most() for station, each in self.trips.turns.items()}

    @cached_property
    def trains(self) -> int:
        """Those that the weight prices."""
        return self.fleet if self._problem.by_fleet else sum(each.pull_outs for each in self.turns.values())

    @property
    def misfits(self) -> list[int]:
        """Trips that need a depot which is not there, or is full."""
        found = []
        for station, each in self.trips.turns.items():
            if not each.terminal.has_depot:
                found += np.concatenate(self.turns[station].unconnected).tolist()
            elif each.terminal.depot_capacity and self.turns[station].overflow:
                found.append(_overflowing(self.turns[station]))
        return found

    @cached_property
    def point(self) -> TripsPoint:
        problem, turns, headways = self._problem, tuple(self.turns.values()), self.headways
        if problem.by_fleet:
            # Where pull-outs cost nothing, no train stands idle to save one.
            turns = tuple(without_idle_trains(each, problem.wanted.longest) for each in turns)
        return TripsPoint(
            pull_outs=sum(each.pull_outs for each in turns),
            fleet=self.fleet,
            deviation=int(headways.over.sum() + headways.under.sum()),
            shortfall=int(headways.over.sum()),
            zone_shortfall=int(headways.over[problem.in_zone[headways.gauge]].sum()),
            prices_shortfall=problem.prices_shortfall,
            trips=self.trips,
            turns=turns,
            line_times=problem.network.line_times(self.trips),
        )


def _overflowing(turns: Turns) -> int:
    """The trip that needs the last of too large a stock, or else the one that finds the depot fullest."""
    moves = turns.depot_moves
    if turns.fleet > (turns.terminal.depot_capacity or 0):
        return int(turns.departures[moves.numbers[moves.out.argmax()]])
    inward = np.flatnonzero(~moves.outward)
    return int(turns.arrivals[moves.numbers[inward[moves.out[inward].argmin()]]])
