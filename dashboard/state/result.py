"""The one solved result that feeds every view, read back from the browser's store."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from pydantic import BaseModel

from dashboard.reporting.comparing.side import Side
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.catalogue import catalogue
from dashboard.state.editing.edit_log import EditLog, solved_beside, solved_edits
from dashboard.state.improving import Improved
from dashboard.state.timetables import EDITED, IMPROVED, LABELS, NAMED, OPENING, PLANNED, Shown, today_of
from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.optimise.baseline import Basis
from model.validation.errors import InfeasibleError, InputError, TurnbackError
from model.validation.messages import validated

# The part of a result that holds the trade-off curves. It changes more often than the plans on show.
CURVES = "curves"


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
    shown: Shown = PLANNED
    outcomes: dict[Strategy, _Outcome]
    curves: dict[Strategy, tuple[CurvePoint, ...]] = {}
    improved: Improved | None = None
    edit_log: EditLog | None = None
    keys: dict[str, str] = {}


class Result:
    """The timetables on screen: each strategy's plan or the reason that it has none, or else a named one."""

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
        """Whether the two strategies' plans are on show, and not a named timetable."""
        return self._stored.shown == PLANNED

    @property
    def lead(self) -> Solved:
        """The timetable on the Plan screen. Raises a `TurnbackError` that says why there is none."""
        return self.chosen("short-turn")

    @property
    def lead_label(self) -> str:
        """The name that users see for `lead`."""
        return self.lead.plan.name or LABELS[self._on_show]

    def chosen(self, strategy: Strategy) -> Solved:
        """A strategy's plan; or the named, improved or edited timetable, if one is on show."""
        if self._stored.shown == EDITED:
            return self._edited()
        if self._stored.shown == IMPROVED:
            return self._improved_or_kept()
        return self.solved(strategy) if self.is_searched else NAMED[self._stored.shown].find(self.scenario)

    @property
    def improved(self) -> Improved | None:
        """What Improve found, once it has, and only while that is on show."""
        return self._stored.improved

    @property
    def edit_log(self) -> EditLog | None:
        """The edited timetable, only while that is on show."""
        return self._stored.edit_log if self._stored.shown == EDITED else None

    @property
    def earlier(self) -> Solved | None:
        """What the timetable on show was made from, if it is an improved or an edited one."""
        if self.edit_log:
            return solved_beside(self.scenario, self.edit_log.origin)
        return today_of(self.scenario) if self.improved and self.improved.plan else None

    @property
    def _on_show(self) -> str:
        return OPENING if self.improved and not self.improved.plan else self._stored.shown

    def _edited(self) -> Solved:
        if self.edit_log is None:
            raise InputError("There is no edited timetable. Press Edit, above the train graph.")
        return solved_edits(self.scenario, self.edit_log)

    def _improved_or_kept(self) -> Solved:
        if self.improved is None:
            raise InputError("The improved timetable is still on its way. Try again in a moment.")
        if self.improved.plan:
            return _checked(self.scenario, _PlanText(self.improved.plan))
        if self.improved.curve:
            return today_of(self.scenario)
        raise InputError(*(self.improved.note or "").splitlines())

    @property
    def shown(self) -> dict[str, Solved]:
        """Every timetable on screen, by the name that users see."""
        if not self.is_searched:
            return {self.lead_label: self.lead}
        if self.feasible and not self.scenario.track.has_short_patterns:
            return {LABELS[PLANNED]: next(iter(self.feasible.values()))}
        return {STRATEGY_NAMES[strategy]: solved for strategy, solved in self.feasible.items()}

    @property
    def beside(self) -> dict[str, Solved]:
        """The named timetables that are not on show but can be found, by the name that users see.

        An edited timetable has instead what it was made from, and any that a search set beside it.
        """
        found = {}
        if self.edit_log:
            for other in (self.edit_log.origin, *self.edit_log.beside):
                with suppress(TurnbackError):
                    found[other.label] = solved_beside(self.scenario, other)
            return found
        for name, named in NAMED.items():
            if name != self._on_show:
                with suppress(TurnbackError):
                    found[named.label] = named.find(self.scenario)
        return found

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
