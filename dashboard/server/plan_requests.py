"""Answer a browser tab that asks how the search for its settings is going."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Protocol, TypeVar

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly
from pydantic import BaseModel, Field

from dashboard.components.views import Lead, drawn_ahead
from dashboard.reporting import wording
from dashboard.reporting.curves import CurvePoint, Pick
from dashboard.server import improving
from dashboard.state.catalogue import catalogue
from dashboard.state.editing.edit_log import EditLog, solved_edits
from dashboard.state.improving import Improved, Improving
from dashboard.state.jobs import Progress
from dashboard.state.result import CURVES, plan_text
from dashboard.state.timetables import EDITED, IMPROVED, OPENING, PLANNED, Named, Shown, named_on_show
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings
from dashboard.state.variants.variant import Variant
from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.scenario import Scenario
from model.optimise.baseline import (
    DEFAULT_FOOTING,
    Basis,
    Footing,
    baseline,
    basis_of,
    counting_fleet,
)
from model.optimise.front import Front
from model.validation.errors import InfeasibleError, InputError, TurnbackError
from model.validation.messages import validated
from model.validation.phrases import counted

ROUTE = "/_answer"
LONGEST_WAIT = 1.0
# The headline figures need both strategies, so one's first plan waits this long for the other's.
WAIT_FOR_SECOND = 0.3
# The slot of the full-length search by fleet.
BY_FLEET = "by-fleet"


class Question(BaseModel):
    """`keys` are those of the answers that the tab already holds."""

    tab: str = Field(max_length=100)
    scenario: Any
    pick: Pick | None = None
    footing: Footing = DEFAULT_FOOTING
    variant: str | None = None
    shown: Shown = OPENING
    improving: Improving = Improving()
    edit_log: EditLog | None = None
    keys: dict[str, str] = {}
    leads: list[Lead] = Field(default=[], max_length=8)


Asked = TypeVar("Asked", bound=BaseModel)


@dataclass(frozen=True)
class Outcome:
    """A strategy's plan at the scenario's weight, or the reason that there is none.

    `other` names a timetable that is on show in its place, if the scenario does not settle that.
    """

    scenario: Scenario | None
    plan: Plan | None = None
    error: str | None = None
    basis: Basis | None = None
    other: str = ""

    @cached_property
    def key(self) -> str:
        """Leaves out the weight and the bound, which move without changing any picture."""
        settings = self.scenario.model_dump_json(exclude={"objective"}) if self.scenario else ""
        content = self.plan.model_dump_json(include={"services"}) if self.plan else self.error
        return _digest(f"{settings}{content}{self.basis}{self.other}")

    def to_dict(self) -> dict[str, str | None]:
        # As text, a plan is one value for Dash to copy and compare, not thousands.
        return {
            "plan": plan_text(self.scenario, self.plan) if self.scenario and self.plan else None,
            "error": self.error,
            "basis": self.basis,
        }


class Searches(Protocol):
    """What an answer needs of the `Solver`."""

    def request(self, tab: str, slot: str, scenario: Scenario, strategy: Strategy) -> Progress[Front]: ...

    def wait(
        self, tab: str, slot: str, scenario: Scenario, strategy: Strategy, seen: int, timeout: float
    ) -> Progress[Front]: ...

    def release(self, tab: str, slot: str) -> None: ...


def add_route(server: Flask, solver: Searches) -> None:
    add_json_route(server, ROUTE, Question, partial(answer, solver))


def add_json_route(
    server: Flask, route: str, model: type[Asked], reply_to: Callable[[Asked], dict[str, Any]]
) -> None:
    """A post that does not fit `model` is refused, with the cause."""

    @server.post(route, endpoint=route)
    def respond() -> Response | tuple[dict[str, str], int]:
        try:
            reply = reply_to(validated(model, request.get_json(), "request"))
        except InputError as error:
            return {"error": str(error)}, 400
        return Response(to_json_plotly(reply), mimetype="application/json")


def answer(solver: Searches, question: Question) -> dict[str, Any]:
    """The search so far. With nothing new to tell, waits a little for a strategy's first plan."""
    try:
        scenario = catalogue().accept(question.scenario)
    except InputError as error:
        return _reply(question, dict.fromkeys(STRATEGIES, Outcome(None, error=str(error))), {})
    if question.shown == IMPROVED and scenario.timetable:
        _release_plans(solver, question)
        return _improved_reply(question, scenario)
    solver.release(question.tab, improving.SLOT)
    if question.shown == EDITED and question.edit_log:
        _release_plans(solver, question)
        return _edited_reply(question, scenario, question.edit_log)
    if named := named_on_show(scenario, question.shown):
        _release_plans(solver, question)
        unplanned = dict.fromkeys(STRATEGIES, Outcome(scenario, error=f"{named.label} is on show."))
        return _reply(question, unplanned, {}, shown=question.shown) | {"status": _status_of(named, scenario)}
    opened = _opened(question, scenario)
    saved = _saved(opened, scenario) if opened else {}
    progress: dict[Strategy, Progress[Front]] = {}
    for each in (each for each in STRATEGIES if each not in saved):
        progress[each] = _followed(solver, question, scenario, each, progress.get("short-turn"), timeout=0)
    by_fleet = _search_by_fleet(solver, question, scenario, progress.get("full-length"))
    outcomes = _outcomes(question, scenario, progress, by_fleet, saved)
    pending = [each for each in STRATEGIES if each not in outcomes]
    if pending and _keys(outcomes).items() <= question.keys.items():
        short = progress.get("short-turn")
        for each, timeout in zip(pending, (LONGEST_WAIT, WAIT_FOR_SECOND), strict=False):
            progress[each] = _followed(solver, question, scenario, each, short, timeout)
            if not progress[each].version:
                break
        # The search by fleet begins with the next question: now, it would hold up this answer.
        if _by_fleet(question, scenario, progress.get("full-length")) and not by_fleet.version:
            by_fleet = Progress()
        outcomes = _outcomes(question, scenario, progress, by_fleet, saved)
    searches = (*progress.values(), by_fleet)
    reply = _reply(question, outcomes, progress, opened, done=all(search.done for search in searches))
    if reply["done"]:
        # Names the finished searches. Versions alone start again with the server.
        reply["searches"] = _digest(f"{[search.version for search in searches]}{reply['keys'][CURVES]}")
    return reply


def _release_plans(solver: Searches, question: Question) -> None:
    for slot in (*STRATEGIES, BY_FLEET):
        solver.release(question.tab, slot)


def _improved_reply(question: Question, scenario: Scenario) -> dict[str, Any]:
    """Every view waits for the strategies' keys, so those name the improved timetable."""
    found = improving.improved(question.tab, scenario, question.improving, LONGEST_WAIT)
    outcomes = {}
    if found:
        shown = Outcome(scenario, error="Improved is on show.", other=_digest(found.model_dump_json()))
        outcomes = dict.fromkeys(STRATEGIES, shown)
    reply = _reply(question, outcomes, {}, done=found is not None, shown=IMPROVED, improved=found)
    return reply | {"status": improving.status(found)}


def _edited_reply(question: Question, scenario: Scenario, edit_log: EditLog) -> dict[str, Any]:
    shown = Outcome(scenario, error="Edited is on show.", other=_digest(edit_log.model_dump_json()))
    reply = _reply(question, dict.fromkeys(STRATEGIES, shown), {}, shown=EDITED)
    try:
        violations = solved_edits(scenario, edit_log).violations
    except TurnbackError:
        return reply | {"status": {"state": "failed", "text": "No timetable"}}
    text = f"Edited: {counted(len(violations), 'conflict') if violations else 'no conflicts'}"
    return reply | {"status": {"state": "failed" if violations else "done", "text": text}}


def _followed(
    solver: Searches,
    question: Question,
    scenario: Scenario,
    strategy: Strategy,
    short: Progress[Front] | None,
    timeout: float,
) -> Progress[Front]:
    """A strategy's search. `short` is the short-turn one, as it stood when the question came."""
    if strategy == "full-length" and not scenario.track.has_short_patterns:
        # The two strategies are one problem, so one search serves both.
        search = solver.wait(question.tab, strategy, scenario, "short-turn", 0, timeout)
        return replace(search, found=search.found and replace(search.found, strategy=strategy))
    if strategy == "full-length" and not scenario.has_zone and short and not short.version:
        # A first plan of format 2 is slow, so this one begins with the question after the other's.
        solver.release(question.tab, strategy)
        return Progress()
    return solver.wait(question.tab, strategy, scenario, strategy, 0, timeout)


def _by_fleet(question: Question, scenario: Scenario, full: Progress[Front] | None) -> Scenario | None:
    return counting_fleet(full.found, scenario, question.footing) if full and full.found else None


def _search_by_fleet(
    solver: Searches, question: Question, scenario: Scenario, full: Progress[Front] | None
) -> Progress[Front]:
    if by_fleet := _by_fleet(question, scenario, full):
        return solver.request(question.tab, BY_FLEET, by_fleet, "full-length")
    solver.release(question.tab, BY_FLEET)
    return Progress(done=True)


def _opened(question: Question, scenario: Scenario) -> Variant | None:
    """The variant that the tab opened, with those of its plans that still answer the settings."""
    if question.variant is None:
        return None
    try:
        asked = {"scenario": scenario, "pick": question.pick or {}, "footing": question.footing}
        return store.load(question.variant).narrowed_to(validated(Settings, asked))
    except InputError:
        # It has been deleted or damaged since, so a search takes over.
        return None


def _saved(variant: Variant, scenario: Scenario) -> dict[Strategy, Outcome]:
    outcomes = {each: Outcome(scenario, plan) for each, plan in variant.plans.items()}
    if full := variant.plans.get("full-length"):
        footing, pick = variant.settings.footing, variant.settings.pick.get("full-length")
        basis = basis_of(scenario, variant.plans.get("short-turn"), full, footing, pick)
        outcomes["full-length"] = Outcome(scenario, full, basis=basis)
    return outcomes


def _outcomes(
    question: Question,
    scenario: Scenario,
    progress: dict[Strategy, Progress[Front]],
    by_fleet: Progress[Front],
    saved: dict[Strategy, Outcome],
) -> dict[Strategy, Outcome]:
    outcomes = dict(saved)
    for strategy, search in progress.items():
        if search.error:
            outcomes[strategy] = Outcome(scenario, error=search.error)
        elif search.found and strategy == "short-turn":
            point = search.found.chosen(scenario, (question.pick or {}).get(strategy))
            outcomes[strategy] = Outcome(scenario, search.found.plan(point, scenario))
        elif search.found and ("short-turn" in outcomes or question.footing == "services"):
            short = outcomes.get("short-turn", Outcome(scenario)).plan
            fronts = [each.found for each in (search, by_fleet) if each.found]
            outcomes[strategy] = _baseline(question, fronts, scenario, short)
    return outcomes


def _baseline(question: Question, fronts: list[Front], scenario: Scenario, short: Plan | None) -> Outcome:
    pick = (question.pick or {}).get("full-length")
    try:
        plan, basis = baseline(fronts, scenario, short, question.footing, pick)
    except InfeasibleError as error:
        return Outcome(scenario, error=str(error))
    return Outcome(scenario, plan, basis=basis)


def _keys(outcomes: dict[Strategy, Outcome]) -> dict[str, str]:
    return {strategy: outcome.key for strategy, outcome in outcomes.items()}


def _reply(
    question: Question,
    outcomes: dict[Strategy, Outcome],
    progress: dict[Strategy, Progress[Front]],
    opened: Variant | None = None,
    *,
    done: bool = True,
    shown: str = PLANNED,
    improved: Improved | None = None,
) -> dict[str, Any]:
    curves = (opened.curves if opened else {}) | {
        strategy: tuple(map(CurvePoint.of, search.found.points))
        for strategy, search in progress.items()
        if search.found
    }
    keys = _keys(outcomes)
    reply: dict[str, Any] = {
        "done": done,
        "pending": len(keys) < len(STRATEGIES),
        "status": _status(outcomes, done, picked="short-turn" in (question.pick or {})),
        "keys": keys | ({CURVES: _digest(repr(curves))} if outcomes else {}),
    }
    if opened and "short-turn" in opened.plans:
        reply["status"] = {"state": "done", "text": f"As saved in “{opened.name}”"}
    if reply["keys"] != question.keys:
        sent = {strategy: outcome.to_dict() for strategy, outcome in outcomes.items()}
        reply["result"] = {
            "scenario": question.scenario,
            "shown": shown,
            "outcomes": sent,
            "curves": curves,
            **({"improved": improved.model_dump()} if improved else {}),
            **({"edit_log": question.edit_log.model_dump()} if shown == EDITED and question.edit_log else {}),
            "keys": reply["keys"],
        }
        reply["ahead"] = drawn_ahead(question.leads, reply["result"])
    return reply


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _status_of(named: Named, scenario: Scenario) -> dict[str, str]:
    try:
        violations = named.find(scenario).violations
    except TurnbackError:
        return {"state": "failed", "text": "No timetable"}
    if not violations:
        return {"state": "done", "text": "The timetable keeps every operating rule"}
    detail = violations[0].message
    return {"state": "failed", "text": wording.breaches(violations), "detail": detail}


def _status(outcomes: dict[Strategy, Outcome], done: bool, *, picked: bool) -> dict[str, str]:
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
    if picked:
        return {"state": "done", "text": "Showing the plan that you picked on the curve"}
    return {
        "state": "done",
        "text": wording.quality(lead.scenario, lead.plan),
        "detail": wording.quality_meaning(lead.plan),
    }
