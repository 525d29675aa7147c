"""The trade-off between trains and even headways: what a search found, and what it proved."""

import math
from dataclasses import dataclass, field
from itertools import count

from model.core.fields import DIRECTIONS
from model.core.plan import Plan, Service, Strategy
from model.core.scenario import Scenario, Trains
from model.evaluate.check import check


@dataclass(frozen=True)
class Point:
    """A timetable in brief. The tuples list the up services in order, then the down ones."""

    pull_outs: int
    fleet: int
    deviation: int
    line_times: tuple[int, ...] = field(repr=False)
    short: tuple[bool, ...] = field(repr=False)
    connections: tuple[tuple[int, int], ...] = field(repr=False)


@dataclass(frozen=True)
class Front:
    """`points` run from the least deviation to the fewest trains, and none is dominated.

    `floor` is proven: every sound plan has at least the trains and the deviation of one of its pairs.
    In both, trains are counted `by` pull-outs or by fleet.
    """

    strategy: Strategy
    points: tuple[Point, ...]
    floor: tuple[tuple[int, int], ...]
    finished: bool
    by: Trains = "pull-outs"

    def trains(self, point: Point) -> int:
        return point.fleet if self.by == "fleet" else point.pull_outs

    def pick(self, scenario: Scenario) -> Point:
        """The best point at the scenario's weight. Ties go to less deviation."""
        return min(
            self.points, key=lambda point: scenario.objective_value(point.deviation, self.trains(point))
        )

    def plan(self, point: Point, scenario: Scenario) -> Plan:
        """The point as a plan that has passed the checker, with Z and its bound at the scenario's weight."""
        objective = scenario.objective_value(point.deviation, self.trains(point))
        bound = min(scenario.objective_value(deviation, trains) for trains, deviation in self.floor)
        # Pairs that tie on Z may differ in the last digit.
        if math.isclose(bound, objective, rel_tol=1e-13, abs_tol=1e-15):
            bound = objective
        plan = Plan(
            strategy=self.strategy,
            status="optimal" if bound >= objective else "feasible",
            deviation=point.deviation,
            pull_outs=point.pull_outs,
            fleet=point.fleet,
            objective=objective,
            bound=bound,
            deviation_weight=scenario.objective.deviation_weight,
            scales=scenario.scales,
            trains_priced="fleet" if self.by == "fleet" else None,
            services=_services(point, scenario),
        )
        if violations := check(scenario, plan):
            raise RuntimeError(f"the optimiser made a plan that breaks a rule ({violations[0]})")
        return plan


def search_key(scenario: Scenario, strategy: Strategy) -> str:
    """Equal for two scenarios when one front serves both."""
    settings = scenario.model_dump_json(exclude={"name", "objective", "train", "passengers"})
    return strategy + scenario.trains_priced + settings


def _services(point: Point, scenario: Scenario) -> tuple[Service, ...]:
    trips: list[dict] = []
    for direction in DIRECTIONS:
        route = scenario.line.route(direction)
        total = sum(scenario.service_counts(direction))
        for number in range(1, total + 1):
            line_time = point.line_times[len(trips)]
            first, last = route.ends(short=point.short[len(trips)])
            trips.append(
                {
                    "id": f"{direction[0].upper()}{number:0{max(3, len(str(total)))}}",
                    "direction": direction,
                    "origin": route.stations[first],
                    "destination": route.stations[last],
                    "departure": line_time + route.departures[first],
                    "arrival": line_time + route.arrivals[last],
                }
            )
    before = {later: earlier for earlier, later in point.connections}
    new_chains = count(1)
    for index in sorted(range(len(trips)), key=lambda index: trips[index]["departure"]):
        trips[index]["chain"] = trips[before[index]]["chain"] if index in before else next(new_chains)
    return tuple(Service(**trip) for trip in trips)
