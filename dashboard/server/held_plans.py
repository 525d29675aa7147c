"""Draw the leading views for other weights, which a tab then holds until its slider moves.

assets/js/shell/held-plans.js asks for one pair of plans at a time, once the tab's searches have ended.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flask import Flask
from pydantic import Field

from dashboard.components.controls.weight import STEPS
from dashboard.server import plan_requests
from dashboard.server.plan_requests import Question
from dashboard.server.solver import Solver
from dashboard.state.catalogue import catalogue
from dashboard.state.jobs import Progress
from dashboard.state.variants import store
from model.core.plan import STRATEGIES, Strategy
from model.core.scenario import Scenario
from model.optimise.front import Front
from model.validation.errors import InputError

ROUTE = "/_held"


class HeldQuestion(Question):
    """`weights` are those for which the tab already holds drawings."""

    weights: list[float] = Field(default=[], max_length=STEPS + 1)


@dataclass(frozen=True)
class _FinishedSearches:
    """Starts and ends no search: a late request for old settings must not disturb the tab's new ones."""

    solver: Solver

    def request(self, tab: str, slot: str, scenario: Scenario, strategy: Strategy) -> Progress[Front]:
        return self.solver.finished(scenario, strategy)

    def wait(
        self, tab: str, slot: str, scenario: Scenario, strategy: Strategy, seen: int, timeout: float
    ) -> Progress[Front]:
        return self.solver.finished(scenario, strategy)

    def release(self, tab: str, slot: str) -> None:
        pass


def add_route(server: Flask, solver: Solver) -> None:
    plan_requests.add_json_route(server, ROUTE, HeldQuestion, lambda question: next_to_hold(solver, question))


def next_to_hold(solver: Solver, question: HeldQuestion) -> dict[str, Any]:
    """The drawings for the nearest weight that the tab lacks, and all the `weights` that have those plans.

    `weights` is empty if there is nothing more to hold.
    """
    scenario = catalogue().accept(question.scenario)
    fronts = [found for each in STRATEGIES if (found := solver.finished(scenario, each).found)]
    lacking = {step / STEPS for step in range(STEPS + 1)} - {*question.weights, _saved_weight(question)}
    if not (fronts and lacking):
        return {"weights": []}

    def points(weight: float) -> list[object]:
        objective = scenario.objective.model_copy(update={"deviation_weight": weight})
        return [front.pick(scenario.model_copy(update={"objective": objective})) for front in fronts]

    nearest = min(lacking, key=lambda weight: abs(weight - scenario.objective.deviation_weight))
    moved = scenario.changed(objective={"deviation_weight": nearest}).to_dict()
    # A move of the weight ends any pick.
    asked = question.model_copy(update={"scenario": moved, "pick": None, "keys": {}})
    reply = plan_requests.answer(_FinishedSearches(solver), asked)
    if not reply["done"]:
        return {"weights": []}
    wanted = points(nearest)
    return {
        "weights": sorted(weight for weight in lacking if points(weight) == wanted),
        "searches": reply["searches"],
        "ahead": reply["ahead"],
    }


def _saved_weight(question: Question) -> float | None:
    """At its own weight, an opened variant's plans stand in for those of the search."""
    if question.variant is not None:
        with suppress(InputError):
            return store.load(question.variant).settings.scenario.objective.deviation_weight
    return None
