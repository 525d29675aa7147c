"""The one solved result that feeds every view, read back from the browser's store."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from pydantic import BaseModel

from dashboard.reporting.comparing.side import Side
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES, plan_name
from dashboard.state.catalogue import catalogue
from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.formats.plan_file import timetable_at
from model.optimise.baseline import Basis
from model.validation.errors import InfeasibleError, InputError
from model.validation.messages import validated

# The part of a result that holds the trade-off curves. It changes more often than the plans on show.
CURVES = "curves"
NO_TIMETABLE = (
    "This scenario describes a line, but has no timetable to show. On the Line screen, under Import, "
    "upload its plan file, a GTFS feed or a table of stop times."
)


class NoPlanError(InfeasibleError):
    """Says which strategy it is that has no plan."""

    def __init__(self, strategy: Strategy, cause: str | None) -> None:
        super().__init__(cause)
        self.strategy = strategy


class _Outcome(BaseModel):
    plan: str | None = None
    error: str | None = None
    basis: Basis | None = None


class _Stored(BaseModel):
    scenario: Any
    outcomes: dict[Strategy, _Outcome]
    curves: dict[Strategy, tuple[CurvePoint, ...]] = {}
    keys: dict[str, str] = {}


class Result:
    """The timetables on screen: each strategy's plan or the reason that it has none, or else today's."""

    def __init__(self, data: Any) -> None:
        self._stored = validated(_Stored, data, "result")

    @cached_property
    def scenario(self) -> Scenario:
        """The settings behind the plans. Raises `InputError` if they are not valid."""
        return catalogue().accept(self._stored.scenario)

    def solved(self, strategy: Strategy) -> Solved:
        """A strategy's plan. Raises a `TurnbackError` that says why there is none."""
        outcome = self._stored.outcomes.get(strategy, _Outcome(error="It has not been planned yet."))
        scenario = self.scenario
        if outcome.plan is None:
            raise NoPlanError(strategy, outcome.error)
        return _checked(scenario, _PlanText(outcome.plan))

    @property
    def is_searched(self) -> bool:
        """Whether the screen is for the two strategies' plans. It is known even if a setting is not valid."""
        tables = self._stored.scenario
        return not isinstance(tables, dict) or tables.get("format", 1) == 1

    @property
    def lead(self) -> Solved:
        """The timetable on the Plan screen. Raises a `TurnbackError` that says why there is none."""
        return self.chosen("short-turn")

    def chosen(self, strategy: Strategy) -> Solved:
        """A strategy's plan; or today's timetable, where there is no strategy to choose."""
        return self.solved(strategy) if self.is_searched else today_of(self.scenario)

    @property
    def shown(self) -> dict[str, Solved]:
        """Every timetable on screen, by the name that users see."""
        on_screen = self.feasible.values() if self.is_searched else [self.lead]
        return {plan_name(solved.plan): solved for solved in on_screen}

    def key(self, parts: Sequence[str]) -> str | None:
        """Names what these strategies, or `CURVES`, now hold. None while one is still awaited."""
        keys = self._stored.keys
        return " ".join(keys[part] for part in parts) if keys.keys() >= set(parts) else None

    def curve(self, strategy: Strategy) -> tuple[CurvePoint, ...]:
        """The plans found so far, least deviation first. A view that draws them needs `CURVES`."""
        return self._stored.curves.get(strategy, ())

    def side(self, strategy: Strategy) -> Side:
        """A strategy's plan, to face the other's. Raises a `TurnbackError` that says why there is none."""
        solved = self.solved(strategy)
        basis = self._stored.outcomes[strategy].basis
        return Side(STRATEGY_NAMES[strategy], solved, self.curve(strategy), basis)

    @property
    def feasible(self) -> dict[Strategy, Solved]:
        """The strategies that have a plan."""
        outcomes = self._stored.outcomes
        return {each: self.solved(each) for each in STRATEGIES if each in outcomes and outcomes[each].plan}


def today_of(scenario: Scenario) -> Solved:
    """The timetable that a scenario of format 2 names. It may break a rule that was changed since."""
    if scenario.timetable is None:
        raise InputError(NO_TIMETABLE)
    solved = solved_of(scenario, timetable_at(scenario.timetable))
    solved.refuse_misfit("The timetable")
    return solved


# Shared between views, so that a timetable is checked, and its passengers boarded, once.
solved_of = lru_cache(maxsize=8)(Solved)


@dataclass(frozen=True)
class _PlanText:
    """`sound` is the plan that the text was written from, if that has already passed the checker."""

    text: str
    sound: Plan | None = field(default=None, compare=False)


def plan_text(scenario: Scenario, sound: Plan) -> str:
    """A checked plan as a result holds it. Unless the text comes back altered, it is not checked again."""
    text = sound.model_dump_json()
    _checked(scenario, _PlanText(text, sound))
    return text


@lru_cache(maxsize=16)
def _checked(scenario: Scenario, given: _PlanText) -> Solved:
    if given.sound:
        return Solved(scenario, given.sound)
    try:
        tables = json.loads(given.text)
    except ValueError:
        raise InputError("the plan that the page sent cannot be read; reload the page") from None
    plan = Plan.from_dict(tables, "plan")
    if faults := check(scenario, plan):
        raise InputError(*map(str, faults))
    return Solved(scenario, plan)
