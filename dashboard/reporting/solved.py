"""A timetable on its scenario, with the figures and loads that follow from it."""

from dataclasses import dataclass
from functools import cached_property

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import Violation, check
from model.evaluate.delays import Delays, DelayTest, simulate
from model.evaluate.headways import all_headways
from model.evaluate.measure import Measures, measure
from model.formats.demand.sources import demand_for
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.loads import Loads
from model.validation.errors import InputError

_RULES_OF_FIT = ("route", "calls", "unique-ids")
_MAX_MISFITS_NAMED = 3


def demand_of(scenario: Scenario) -> Demand:
    """The scenario's demand. Raises an `InputError` that says how to add some."""
    demand = demand_for(scenario)
    if demand is None:
        raise InputError(
            "This scenario has no passenger demand. To see how full the trains are, upload counts "
            "under Demand on the Passengers screen."
        )
    return demand


def with_demand_of(lender: Scenario, scenario: Scenario) -> Scenario:
    """A scenario without demand, with another's passengers and trains if they can be read for its line."""
    if scenario.passengers.demand is not None or lender.passengers.demand is None:
        return scenario
    borrowed = scenario.model_copy(update={"passengers": lender.passengers, "train": lender.train})
    try:
        demand_for(borrowed)
    except InputError:
        return scenario
    return borrowed


@dataclass(frozen=True)
class Solved:
    """Any timetable. What follows from it is worked out once, when a view first asks."""

    scenario: Scenario
    plan: Plan

    @cached_property
    def measures(self) -> Measures:
        return measure(self.scenario, self.plan)

    @property
    def prices_shortfall(self) -> bool:
        return self.scenario.prices_shortfall(self.plan.strategy)

    @cached_property
    def worst_gap_over_target(self) -> int:
        """In seconds. A gap that is shorter than its target is no fault of service."""
        gaps = (gap for area in all_headways(self.scenario, self.plan).values() for gap in area)
        return max((gap.over for gap in gaps), default=0)

    @cached_property
    def violations(self) -> list[Violation]:
        return check(self.scenario, self.plan)

    def delays(self, test: DelayTest) -> Delays:
        if test not in self._delays:
            self._delays[test] = simulate(self.scenario, self.plan, test)
        return self._delays[test]

    @cached_property
    def _delays(self) -> dict[DelayTest, Delays]:
        return {}

    def refuse_misfit(self, source: str) -> None:
        """Raise `InputError` if it breaks a rule without which it cannot be drawn or measured."""
        if misfits := [each.message for each in self.violations if each.rule in _RULES_OF_FIT]:
            raise InputError(f"{source} does not fit this line:", *misfits[:_MAX_MISFITS_NAMED])

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.scenario)

    @cached_property
    def loads(self) -> Loads:
        return board(self.scenario, self.plan, self.demand)
