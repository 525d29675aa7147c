"""Beside the diagram: the form for what is selected there, and the edits that its buttons make."""

import hashlib
from collections.abc import Callable
from typing import Any, Literal

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.controls.section import valid_scenario
from dashboard.pages.line import editor_forms as forms
from dashboard.pages.line.branch_text import read_stations
from dashboard.pages.line.diagram import pointer
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from model.core.fields import Direction
from model.core.scenario import Scenario
from model.editing.branches import add_branch, remove_branch
from model.editing.edited import Edited
from model.editing.patterns import add_pattern, change_pattern, remove_pattern, stop_turning
from model.editing.settings import rename_area, set_depot
from model.editing.stations import rename_station
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen

SELECTION = "line-selection"


class Selection(Frozen):
    """`end` is a new pattern's other end. After an edit, `name` is the digest of the scenario it made."""

    kind: Literal["", "station", "area", "pattern", "new-pattern", "new-branch", "done"] = ""
    name: str = ""
    end: str | None = None
    notes: tuple[str, ...] = ()


class Entries(Frozen):
    """What a form holds. `end` is the second station of a pattern."""

    name: str = ""
    skips: tuple[str, ...] = ()
    side: Direction = "up"
    stations: str = ""
    end: str = ""


# Each gets the scenario, the name of what is selected, and the form's entries.
ACTIONS: dict[str, Callable[[Scenario, str, Entries], Edited]] = {
    "rename-station": lambda line, at, form: rename_station(line, at, form.name),
    "add-depot": lambda line, at, _: set_depot(line, at, True),
    "remove-depot": lambda line, at, _: set_depot(line, at, False),
    "turn": lambda line, at, form: add_pattern(line, (at, form.end)),
    "stop-turning": lambda line, at, _: stop_turning(line, at),
    "add-pattern": lambda line, at, form: add_pattern(line, (at, form.end), form.skips, form.name),
    "change-pattern": lambda line, at, form: change_pattern(line, at, form.name, form.skips),
    "remove-pattern": lambda line, at, _: remove_pattern(line, at),
    "add-branch": lambda line, at, form: add_branch(line, at, form.side, read_stations(form.stations)),
    "remove-branch": lambda line, at, _: remove_branch(line, at),
    "rename-area": lambda line, at, form: rename_area(line, at, form.name),
}


def layout() -> Component:
    parts = [
        pointer("", "", label="Close", className="tool icon remove"),
        html.Div(id="line-form"),
        html.P(id="line-form-fault", role="alert"),
        dcc.Store(SELECTION, data={}),
    ]
    return html.Div(parts, id="line-editor", className="section")


def _digest(scenario: Scenario) -> str:
    return hashlib.sha256(scenario.model_dump_json().encode()).hexdigest()


def _form(scenario: Scenario, selection: Selection) -> list[Component]:
    """Raises `InputError` if what was selected has gone."""
    match selection.kind:
        case "station":
            return forms.station_form(scenario, selection.name)
        case "area":
            return forms.area_form(scenario, selection.name)
        case "pattern":
            return forms.pattern_form(scenario, selection.name)
        case "new-pattern":
            return forms.new_pattern_form(scenario, selection.name, selection.end)
        case "new-branch":
            return forms.new_branch_form(scenario, selection.name)
        case "done" if selection.notes and selection.name == _digest(scenario):
            return forms.done_form(selection.notes)
    return []


def register(app: Dash) -> None:
    @app.callback(
        Output("line-form", "children"),
        Output("line-form-fault", "children"),
        Input(SELECTION, "data"),
        Input("stations-shown", "data"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def show(selected: Any, _shown: Any, data: Any) -> tuple[list[Component], None]:
        try:
            return _form(valid_scenario(data), validated(Selection, selected)), None
        except InputError:
            return [], None

    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True),
        Output(SELECTION, "data"),
        Output("line-form-fault", "children", allow_duplicate=True),
        Input({"line-action": ALL, "station": ALL}, "n_clicks"),
        State({"line-field": ALL}, "value"),
        State(SELECTION, "data"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def act(clicks: list[int | None], _values: list[Any], selected: Any, data: Any) -> tuple[Any, Any, Any]:
        # Buttons also report in when they are laid out.
        if not any(clicks):
            raise PreventUpdate
        button: Any = ctx.triggered_id
        entries = {each["id"]["line-field"]: each.get("value") for each in ctx.states_list[0]}
        try:
            scenario, selection = catalogue().accept(data), validated(Selection, selected)
            end = dict(enumerate(scenario.track.names)).get(button["station"], selection.end or "")
            form = validated(Entries, entries | {"end": end})
            edited, notes = ACTIONS[button["line-action"]](scenario, selection.name, form)
        except InputError as error:
            return no_update, no_update, str(error)
        return edited.to_dict(), {"kind": "done", "name": _digest(edited), "notes": notes}, None

    app.clientside_callback(
        ClientsideFunction("diagram", "follow"),
        Input(SELECTION, "data"),
        Input("stations-shown", "data"),
        prevent_initial_call=True,
    )
