"""Answer a browser tab that asks how the search for its settings is going."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flask import Flask, request
from pydantic import BaseModel, Field

from dashboard import wording
from dashboard.catalogue import catalogue
from dashboard.solver import Progress, Solver
from model.errors import InputError
from model.plan import STRATEGIES, Plan, Strategy
from model.scenario import Scenario
from model.validation import validated

ROUTE = "/_answer"
LONGEST_WAIT = 1.0


class Question(BaseModel):
    """`keys` are those of the answers that the tab already holds."""

    tab: str = Field(max_length=100)
    scenario: Any
    keys: dict[Strategy, str] = {}


@dataclass(frozen=True)
class Outcome:
    """A strategy's plan at the scenario's weight, or the reason that there is none."""

    scenario: Scenario | None
    plan: Plan | None = None
    error: str | None = None

    @cached_property
    def key(self) -> str:
        """Leaves out the weight and the bound, which move without changing any picture."""
        settings = self.scenario.model_dump_json(exclude={"objective"}) if self.scenario else ""
        content = self.plan.model_dump_json(include={"services"}) if self.plan else self.error
        return hashlib.sha256(f"{settings}{content}".encode()).hexdigest()[:16]

    def to_dict(self) -> dict[str, str | None]:
        # As text, a plan is one value for Dash to copy and compare, not thousands.
        return {
            "plan": self.plan.model_dump_json() if self.plan else None,
            "error": self.error,
        }


def add_route(server: Flask, solver: Solver) -> None:
    @server.post(ROUTE)
    def respond() -> dict[str, Any] | tuple[dict[str, str], int]:
        try:
            return answer(solver, validated(Question, request.get_json(), "request"))
        except InputError as error:
            return {"error": str(error)}, 400


def answer(solver: Solver, question: Question) -> dict[str, Any]:
    """The search so far. With nothing new to tell, waits a little for a strategy's first plan."""
    try:
        scenario = catalogue().accept(question.scenario)
    except InputError as error:
        return _reply(question, dict.fromkeys(STRATEGIES, Outcome(None, error=str(error))), done=True)
    progress = {each: solver.request(question.tab, each, scenario, each) for each in STRATEGIES}
    outcomes = _outcomes(scenario, progress)
    pending = [each for each in STRATEGIES if each not in outcomes]
    if pending and _keys(outcomes).items() <= question.keys.items():
        first = pending[0]
        progress[first] = solver.wait(
            question.tab, first, scenario, first, progress[first].version, LONGEST_WAIT
        )
        outcomes |= _outcomes(scenario, {first: progress[first]})
    return _reply(question, outcomes, done=all(each.done for each in progress.values()))


def _outcomes(scenario: Scenario, progress: dict[Strategy, Progress]) -> dict[Strategy, Outcome]:
    outcomes = {}
    for strategy, search in progress.items():
        if search.front:
            outcomes[strategy] = Outcome(scenario, search.front.plan(search.front.pick(scenario), scenario))
        elif search.error:
            outcomes[strategy] = Outcome(scenario, error=search.error)
    return outcomes


def _keys(outcomes: dict[Strategy, Outcome]) -> dict[Strategy, str]:
    return {strategy: outcome.key for strategy, outcome in outcomes.items()}


def _reply(question: Question, outcomes: dict[Strategy, Outcome], *, done: bool) -> dict[str, Any]:
    keys = _keys(outcomes)
    reply = {
        "keys": keys,
        "done": done,
        "pending": len(keys) < len(STRATEGIES),
        "status": _status(outcomes, done),
    }
    if keys != question.keys:
        sent = {strategy: outcome.to_dict() for strategy, outcome in outcomes.items()}
        reply["result"] = {"scenario": question.scenario, "outcomes": sent}
    return reply


def _status(outcomes: dict[Strategy, Outcome], done: bool) -> dict[str, str]:
    lead = outcomes.get("short-turn")
    if lead is None:
        return {"state": "working", "text": "Planning…"}
    if lead.plan is None or lead.scenario is None:
        return {
            "state": "failed",
            "text": "No short-turn plan" if lead.scenario else "A setting is not valid",
        }
    if not done:
        return {"state": "working", "text": "Looking for better plans…"}
    return {"state": "done", "text": wording.quality(lead.scenario, lead.plan)}
