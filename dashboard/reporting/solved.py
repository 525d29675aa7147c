"""A timetable on its scenario, with the figures and loads that follow from it."""

from dataclasses import dataclass
from functools import cached_property

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import Violation, check
from model.evaluate.conflicts import conflict_statement, conflicts_of, misfits_among, refuse_misfits
from model.evaluate.delays import Delays, DelayTest, simulate
from model.evaluate.headways import all_headways
from model.evaluate.measure import Measures, measure
from model.formats.demand.sources import demand_for
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.loads import Loads
from model.validation.errors import InputError
from model.validation.setting_names import named_by_label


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
    """Any timetable. What follows from it is worked out once, when a view first asks.

    It may have `conflicts`. Every export takes a `Solved`, and states those and its locks by itself: a page
    that shows an edited timetable need only hand it over, once `refuse_misfit` has passed.
    """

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
        with named_by_label():
            return check(self.scenario, self.plan)

    @cached_property
    def conflicts(self) -> list[Violation]:
        """Its breaches of the operating rules, in time order. Each has its services, station and time."""
        return conflicts_of(self.scenario, self.plan, self.violations)

    @property
    def conflict_statement(self) -> str:
        """The sentence that its exports carry. It is empty if there is no conflict."""
        return conflict_statement(self.conflicts)

    @property
    def locked(self) -> list[str]:
        """The ids of its locked services."""
        return [service.id for service in self.plan.services if service.locked]

    @property
    def trusted_plan(self) -> Plan:
        """The plan. If it breaks any rule, it claims nothing of itself but the fleet that was measured."""
        plan = self.plan
        if not self.violations:
            return plan
        kept = {"name": plan.name, "chains_inferred": plan.chains_inferred, "services": plan.services}
        return Plan.model_validate(kept | {"format": 2, "fleet": self.measures.fleet})

    def delays(self, test: DelayTest) -> Delays:
        if test not in self._delays:
            self._delays[test] = simulate(self.scenario, self.plan, test)
        return self._delays[test]

    @cached_property
    def _delays(self) -> dict[DelayTest, Delays]:
        return {}

    @property
    def misfits(self) -> list[str]:
        """Its breaches of the rules without which it cannot be drawn or measured."""
        return misfits_among(self.violations)

    def refuse_misfit(self, source: str) -> None:
        """Raise `InputError` if it has any `misfits`."""
        refuse_misfits(self.violations, source)

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.scenario)

    @cached_property
    def loads(self) -> Loads:
        return board(self.scenario, self.plan, self.demand)
