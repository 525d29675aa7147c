"""Beside today's timetable: what is doubtful in it, and the rules that it breaks."""

from contextlib import suppress
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.components.controls.section import Section, Tables
from dashboard.reporting.wording import breaches
from dashboard.state.imports import store
from dashboard.state.timetables import today_of
from model.core.scenario import Scenario
from model.validation.errors import InputError

MAX_BREACHES_SHOWN = 20
AS_GIVEN = "Shown as it was given, and checked against the limits. Move the weight or a headway to plan."


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    if scenario.timetable is None:
        return []
    try:
        today = today_of(scenario)
    except InputError:
        return [html.Div("There is none to show.", className="today-card hint")]
    parts = [
        *_listed("Could change the fleet", _doubts(scenario), "doubts"),
        *_listed(breaches(today.violations), [each.message for each in today.violations], "breaches"),
        html.P(AS_GIVEN, className="hint"),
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


SECTION = Section("today", "Today's timetable", _layout)
