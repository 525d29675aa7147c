"""A short search of a scenario, with a fixed effort, for work that needs plans to start from or compare."""

import math

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.planning import search_for

_SEARCH_SECONDS = 0.2
_MAX_CHECKS = 5000
_CHECKS_AFTER_FIRST_PLAN = 150


def quick_front(scenario: Scenario, strategy: Strategy, owner: Budget, *, focus: bool = False) -> Front:
    """`owner` can pause and cancel it, but its time limit is not used. Raises `InfeasibleError`."""
    effort = _Effort(owner)
    return search_for(scenario)(scenario, strategy, effort, effort.wind_up, focus=focus)


def quick_plan(scenario: Scenario, strategy: Strategy, owner: Budget) -> Plan:
    """Likewise, the best at the scenario's weight."""
    front = quick_front(scenario, strategy, owner, focus=True)
    return front.plan(front.pick(scenario), scenario)


def keeping_targets(scenario: Scenario) -> Scenario:
    """At weight 1 no headway is stretched to save a train, and the fleet is the answer, not a limit."""
    return scenario.changed(objective={"deviation_weight": 1}, limits={"max_fleet": None})


class _Effort(Budget):
    """A search's budget, counted in checks and not in seconds, so that a busy computer advises the same."""

    def __init__(self, owner: Budget) -> None:
        super().__init__(_SEARCH_SECONDS)
        self._owner, self._checks_left = owner, _MAX_CHECKS

    def wind_up(self, _: Front) -> None:
        self._checks_left = min(self._checks_left, _CHECKS_AFTER_FIRST_PLAN)

    @property
    def left(self) -> float:
        return math.inf if self._checks_left > 0 else 0.0

    def spent(self) -> bool:
        self._owner.spent()
        self._checks_left -= 1
        return self.left <= 0
