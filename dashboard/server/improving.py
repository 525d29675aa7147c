"""Improve today's timetable for a tab's settings, in the solver's turn."""

import hashlib
from functools import partial
from typing import TYPE_CHECKING, Any

from dashboard.reporting.solved import Solved
from dashboard.state.improving import Improved, Improving, WaitCurve, WaitPoint
from dashboard.state.jobs import Job, job_runner
from dashboard.state.result import plan_text
from dashboard.state.timetables import today_of
from model.core.scenario import Scenario
from model.formats.demand.sources import demand_for
from model.optimise.budget import Budget
from model.optimise.improving.leeway import Leeway
from model.validation.errors import TurnbackError

if TYPE_CHECKING:
    from model.optimise.improving.result import Improvement

SLOT = "improving"
TODAY_PICKED = "The point that you picked is today's timetable, as it is."


def improved(tab: str, scenario: Scenario, asked: Improving, timeout: float) -> Improved | None:
    """None if the search has not ended within `timeout` seconds."""
    try:
        today = today_of(scenario)
        key = _search_key(today, asked.leeway)
        progress = job_runner().follow(tab, SLOT, Job(key, partial(_search, today, asked.leeway)), 0, timeout)
        if progress.found:
            picked = asked.pick.fleet if asked.pick and asked.pick.search == key else None
            return _chosen(scenario, progress.found, key, picked)
    except TurnbackError as error:
        return Improved(note=str(error))
    return Improved(note=progress.error) if progress.error else None


def status(found: Improved | None) -> dict[str, str]:
    if found is None:
        return {"state": "working", "text": "Improving…"}
    if found.plan:
        return {"state": "done", "text": "The improved timetable keeps every operating rule"}
    state, text = ("done", "Today's timetable stays as it is") if found.curve else ("failed", "Not improved")
    return {"state": state, "text": text, "detail": found.note or ""}


def _search_key(today: Solved, leeway: Leeway) -> str:
    """The timetable is part of it, since the file that a scenario names may be edited."""
    settings = today.scenario.model_dump_json(exclude={"name", "objective"})
    return hashlib.sha256(f"{SLOT}{settings}{leeway}{today.plan.model_dump_json()}".encode()).hexdigest()


def _search(today: Solved, leeway: Leeway, budget: Budget, _report: Any) -> "Improvement":
    # The page should not wait for Pyomo to load, nor the search lose that time.
    from model.optimise.improving.search import improve

    demand = demand_for(today.scenario)
    budget.restart()
    return improve(today.scenario, today.plan, leeway, demand, budget)


def _chosen(scenario: Scenario, found: "Improvement", search: str, picked: int | None) -> Improved:
    chosen = found.chosen(picked)
    allowed = [each for each in found.curve if each.fleet <= (found.cap or each.fleet)]
    today, shown, *points = (WaitPoint(each.fleet, each.wait) for each in (found.today, chosen, *allowed))
    curve = WaitCurve(
        search=search, today=today, points=tuple(points), chosen=shown, estimated=found.estimated
    )
    if chosen is found.today:
        return Improved(note=found.nothing_better if found.chosen() is chosen else TODAY_PICKED, curve=curve)
    return Improved(plan=plan_text(scenario, chosen.plan), note=chosen.caveat, curve=curve)
