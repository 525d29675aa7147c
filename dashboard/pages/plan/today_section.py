"""Beside today's timetable: what is doubtful in it, the rules that it breaks, and the way to a plan."""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components import notices
from dashboard.components.controls.section import Section, Tables
from dashboard.pages.compare.sides import SIDES
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import breaches
from dashboard.state.catalogue import catalogue
from dashboard.state.compared_sides import USUAL_CHOICES, imported_choice, offered
from dashboard.state.imports import store
from dashboard.state.one_zone import in_one_zone
from dashboard.state.result import today_of
from dashboard.state.stores import SAVED, SCENARIO
from model.core.scenario import Scenario
from model.formats.importing.imported import Imported
from model.validation.errors import InputError

MAX_BREACHES_SHOWN = 20
AS_GIVEN = "Shown exactly as it was given. The limits and targets below are what it is checked against."
LIMITS_OF_ONE_ZONE = (
    "A line with one zone is what scenario files call format 1. These could change the fleet:"
)
WAY_BACK = "Compare sets the plan against today, and Undo brings today back."
ONE_ZONE = "Turnback searches a simpler line: the main path, with one short-turn zone."


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    if scenario.has_zone:
        return []
    try:
        today = today_of(scenario)
    except InputError:
        return [html.Div("There is none to show.", className="today-card hint")]
    parts = [
        *_listed("Could change the fleet", _doubts(scenario), "doubts"),
        *_listed(breaches(today.violations), [each.message for each in today.violations], "breaches"),
        html.P(AS_GIVEN, className="hint"),
        dmc.Button("Plan it with one zone", id="plan-one-zone", variant="light", size="xs"),
        html.P(ONE_ZONE, className="hint"),
    ]
    return [html.Div(parts, className="today-card")]


def _doubts(scenario: Scenario) -> list[str]:
    with suppress(InputError):
        return list(store.load(store.key_of(scenario.timetable or "")).doubts)
    return []


def _listed(title: str, lines: list[str], kind: str) -> list[Component]:
    if not lines:
        return []
    more = len(lines) - MAX_BREACHES_SHOWN
    shown = [*lines[:MAX_BREACHES_SHOWN], *([f"And {more:,} more."] if more > 0 else [])]
    named: dict[str, Any] = {"aria-label": title}
    return [html.B(title), html.Ul(list(map(html.Li, shown)), className=kind, tabIndex=0, **named)]


def _register(app: Dash) -> None:
    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True),
        Output(SAVED, "data", allow_duplicate=True),
        *(Output(side, "value", allow_duplicate=True) for side in SIDES),
        Input("plan-one-zone", "n_clicks"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def plan(clicks: int | None, data: Any) -> list[Any]:
        # The button also reports in when it is laid out.
        if not clicks:
            raise PreventUpdate
        today = today_of(catalogue().accept(data))
        pressed = in_one_zone(today)
        key = _kept(today)
        if pressed.doubts:
            notices.explain("What one zone cannot hold", f"{WAY_BACK} {LIMITS_OF_ONE_ZONE}", pressed.doubts)
        else:
            notices.tell(WAY_BACK)
        return [pressed.scenario.to_dict(), offered(), USUAL_CHOICES[0], imported_choice(key)]


def _kept(today: Solved) -> str:
    """The key under which Compare finds this timetable, which may have come from a file or a variant."""
    key = store.key_of(today.scenario.timetable or "")
    if key in store.listing():
        return key
    return store.keep(Imported(today.scenario, today.plan, (), (), len(today.plan.services), 0))[0]


SECTION = Section("today", "Today's timetable", _layout, _register)
