"""Answer what a tab asks of its edited timetable. assets/js/editing/requests.js asks."""

import hashlib
import json
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Flask
from pydantic import BaseModel, Field

from dashboard.server.plan_requests import add_json_route
from dashboard.state.catalogue import catalogue
from dashboard.state.editing import steps
from dashboard.state.editing.edit_log import EditLog, solved_edits
from dashboard.state.editing.searches import SEARCHES
from dashboard.state.jobs import Job, job_runner
from dashboard.state.result import Result
from model.editing.timetable.applying import link_choices
from model.editing.timetable.edits import Edit
from model.validation.errors import InputError, TurnbackError

SLOT = "editing"
LONGEST_WAIT = 1.0


class Start(BaseModel):
    result: Any


class Tab(BaseModel):
    tab: str = Field(max_length=100)


class OfEdits(BaseModel):
    scenario: Any
    edit_log: EditLog


class Apply(OfEdits):
    edit: Edit


class Links(OfEdits):
    service: str


class Search(OfEdits, Tab):
    """`seen` is the version of the result that the tab already has."""

    name: str
    options: dict[str, Any] = {}
    seen: int = 0


def add_routes(server: Flask) -> None:
    routes: dict[str, tuple[type[BaseModel], Callable[[Any], dict[str, Any]]]] = {
        "start": (Start, _start),
        "apply": (Apply, _apply),
        "links": (Links, _links),
        "search": (Search, _search),
        "stop": (Tab, _stop),
    }
    for name, (model, reply_to) in routes.items():
        add_json_route(server, f"/_edit/{name}", model, partial(_or_refusal, reply_to))


def _or_refusal(reply_to: Callable[[Any], dict[str, Any]], asked: BaseModel) -> dict[str, Any]:
    try:
        return reply_to(asked)
    except TurnbackError as error:
        return {"refused": str(error)}


def _start(asked: Start) -> dict[str, Any]:
    result = Result(asked.result)
    return {"step": steps.start_from(result.lead_label, result.lead).to_dict()}


def _apply(asked: Apply) -> dict[str, Any]:
    return {"step": steps.apply(catalogue().accept(asked.scenario), asked.edit_log, asked.edit).to_dict()}


def _links(asked: Links) -> dict[str, Any]:
    solved = solved_edits(catalogue().accept(asked.scenario), asked.edit_log)
    return {"choices": link_choices(solved.scenario, solved.plan, asked.service)}


def _search(asked: Search) -> dict[str, Any]:
    """The search so far. With nothing new to tell, waits a little for it."""
    if asked.name not in SEARCHES:
        raise InputError("Turnback has no such search. Reload the page.")
    solved = solved_edits(catalogue().accept(asked.scenario), asked.edit_log)
    named = [asked.name, asked.options, solved.scenario.model_dump_json(), asked.edit_log.model_dump_json()]
    key = hashlib.sha256(json.dumps(named, sort_keys=True).encode()).hexdigest()
    job = Job(f"{SLOT} {key}", partial(SEARCHES[asked.name], solved, asked.options))
    progress = job_runner().follow(asked.tab, SLOT, job, asked.seen, LONGEST_WAIT)
    if progress.error:
        raise InputError(*progress.error.splitlines())
    reply: dict[str, Any] = {"done": progress.done, "version": progress.version}
    if (found := progress.found) and progress.version != asked.seen:
        reply["note"] = found.note
        if set(found.plan.services) != set(solved.plan.services) or found.beside:
            reply["step"] = steps.replace_by(found.label, found.plan, beside=found.beside).to_dict()
    return reply


def _stop(asked: Tab) -> dict[str, Any]:
    job_runner().release(asked.tab, SLOT)
    return {}
