"""The trade-off between trains and even headways: what a search found, and what it proved."""

import json
import math
from dataclasses import dataclass

from model.core.plan import Plan, Service, Strategy
from model.core.scenario import Scenario, Trains
from model.evaluate.check import check
from model.validation.errors import InfeasibleError


@dataclass(frozen=True)
class Point:
    """A timetable in brief. Each search has its own kind, which holds the times."""

    pull_outs: int
    fleet: int
    deviation: int

    @property
    def priced(self) -> int:
        """The deviation that its search weighed against the trains."""
        return self.deviation

    def zone_errors(self, scenario: Scenario) -> tuple[int, ...]:
        """As `model.evaluate.headways.zone_errors` gives them, without the cost of making the plan."""
        raise NotImplementedError

    def services(self, scenario: Scenario) -> tuple[Service, ...]:
        raise NotImplementedError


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
        return min(self.points, key=lambda point: scenario.objective_value(point.priced, self.trains(point)))

    def chosen(self, scenario: Scenario, trains: int | None) -> Point:
        """The weight's choice, or else the best point within `trains`: a pick improves with the search."""
        if trains is None:
            return self.pick(scenario)
        return next((point for point in self.points if self.trains(point) <= trains), self.points[-1])

    def within_fleet(self, fleet: int) -> Point:
        """The full-length point of least deviation that `fleet` trains can run."""
        for point in self.points:
            if point.fleet <= fleet:
                return point
        raise InfeasibleError(
            f"No full-length plan was found that runs these services with the short-turn plan's fleet "
            f"of {fleet:,}. The smallest found needs {min(point.fleet for point in self.points):,}."
        )

    def plan(self, point: Point, scenario: Scenario) -> Plan:
        """The point as a plan that has passed the checker, with Z and its bound at the scenario's weight."""
        objective = scenario.objective_value(point.priced, self.trains(point))
        bound = min(scenario.objective_value(deviation, trains) for trains, deviation in self.floor)
        # Pairs that tie on Z may differ in the last digit.
        if math.isclose(bound, objective, rel_tol=1e-13, abs_tol=1e-15):
            bound = objective
        plan = Plan(
            format=scenario.format,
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
            services=point.services(scenario),
        )
        if violations := check(scenario, plan):
            raise RuntimeError(f"the optimiser made a plan that breaks a rule ({violations[0]})")
        return plan


def search_key(scenario: Scenario, strategy: Strategy) -> str:
    """Equal for two scenarios when one front serves both."""
    settings = scenario.model_dump(
        mode="json", exclude={"name", "objective", "train", "passengers", "timetable"}
    )
    return strategy + scenario.trains_priced + json.dumps(settings, sort_keys=True)
