"""A timetable under consideration, with its figures."""

from dataclasses import dataclass, field

import numpy as np

from model.core.arrays import Ints
from model.core.plan import Service
from model.core.scenario import Scenario
from model.optimise.cached import cached
from model.optimise.chaining import services_of
from model.optimise.front import Point
from model.optimise.stocks import without_idle_trains
from model.optimise.targets.problem import Problem
from model.optimise.timed_trips import TimedTrips
from model.optimise.trips import Trips
from model.optimise.turns import Turns


@dataclass(frozen=True)
class TripsPoint(Point):
    """A shortfall is the part of the deviation that lies over the targets."""

    shortfall_by_area: tuple[int, ...]
    prices_shortfall: bool
    trips: Trips = field(repr=False)
    turns: tuple[Turns, ...] = field(repr=False)
    line_times: Ints = field(repr=False, compare=False)

    @property
    def priced(self) -> int:
        return sum(self.shortfall_by_area) if self.prices_shortfall else self.deviation

    def zone_errors(self, scenario: Scenario) -> tuple[int, ...]:
        return tuple(self.shortfall_by_area[area.number - 1] for area in scenario.track.zones)

    def services(self, scenario: Scenario) -> tuple[Service, ...]:
        return services_of(self.trips, self.turns, self.line_times)


class Draft(TimedTrips):
    def __init__(self, problem: Problem, trips: Trips) -> None:
        super().__init__(trips)
        self._problem = problem
        self.headways = headways = problem.wanted.headways(trips)
        self.gap_costs, self.trip_costs = problem.gap_costs(headways), problem.trip_costs(trips)
        self.cost = float(self.gap_costs.sum() + self.trip_costs.sum())
        self.miscount = problem.wanted.miscount(trips)
        self.overlong = int(problem.overlong(headways).sum())

    @cached
    def trains(self) -> int:
        """Those that the weight prices."""
        return self.fleet if self._problem.by_fleet else sum(each.pull_outs for each in self.turns.values())

    @cached
    def point(self) -> TripsPoint:
        problem, turns, headways = self._problem, tuple(self.turns.values()), self.headways
        if problem.by_fleet:
            # Where pull-outs cost nothing, no train stands idle to save one.
            turns = tuple(without_idle_trains(each, problem.wanted.longest) for each in turns)
        areas = len(problem.wanted.areas)
        return TripsPoint(
            pull_outs=sum(each.pull_outs for each in turns),
            fleet=self.fleet,
            deviation=int(headways.over.sum() + headways.under.sum()),
            shortfall_by_area=tuple(map(int, np.bincount(headways.gauge % areas, headways.over, areas))),
            prices_shortfall=problem.prices_shortfall,
            trips=self.trips,
            turns=turns,
            line_times=problem.network.line_times(self.trips),
        )
