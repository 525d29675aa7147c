"""The switch between a scenario's named timetables, its plans and the edited one.

A style sheet hides the choices that are not on offer, and the switch if there are only plans.
"""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State
from dash.development.base_component import Component

from dashboard.components.controls.section import Section, Tables
from dashboard.state.stores import EDIT_LOG, ON_SHOW, SCENARIO, SHOWN
from dashboard.state.timetables import LABELS, OPENING, today_of
from model.core.scenario import Scenario
from model.validation.errors import InputError

SWITCH = "shown-choice"
_MAX_LETTERS = 12


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    labels = dict(LABELS)
    # The scenario's own timetable may be a designed one, which nobody runs today.
    with suppress(InputError):
        if (own := today_of(scenario).plan.name) and len(own) <= _MAX_LETTERS and own not in labels.values():
            labels[OPENING] = own
    choices: list[Any] = [{"value": name, "label": label} for name, label in labels.items()]
    named: dict[str, Any] = {"aria-label": "Timetable on show"}
    return [dmc.SegmentedControl(id=SWITCH, data=choices, value=OPENING, size="xs", **named)]


def _register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("timetables", "keepInStep"),
        Output(SWITCH, "value"),
        Input(SWITCH, "value"),
        Input(ON_SHOW, "data"),
    )
    app.clientside_callback(
        ClientsideFunction("timetables", "onShow"),
        Output(ON_SHOW, "data"),
        Input(SCENARIO, "data"),
        Input(SHOWN, "data"),
        Input(EDIT_LOG, "data"),
        State(ON_SHOW, "data"),
    )


SECTION = Section("timetables", "Timetable", _layout, _register)
