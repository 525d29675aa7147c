"""Upload a demand file, and read what was assumed or left out of it."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.controls.section import valid_scenario
from dashboard.components.controls.settings import setting_id
from dashboard.components.uploaded import file_bytes
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario
from model.formats.demand.sources import demand_for, demand_notes, keep_demand
from model.validation.errors import InputError

TIMES = [{"value": "entry", "label": "Entry times"}, {"value": "exit", "label": "Exit times"}]
NO_DEMAND = "None yet. Upload trips between stations, or entries and exits, as CSV or a workbook."


def layout() -> list[Component]:
    button = dmc.Button("Upload demand…", variant="light", size="xs", fullWidth=True)
    times = dmc.SegmentedControl(
        id=setting_id("passengers", "demand_times"), data=TIMES, value=None, size="xs", fullWidth=True
    )
    return [
        html.Div(id="demand-notes", className="demand-notes hint"),
        dcc.Upload(button, id="demand-upload"),
        html.Div(id="demand-error", className="demand-notes demand-error", role="alert"),
        times,
    ]


def register(app: Dash) -> None:
    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True),
        Output("demand-error", "children"),
        # Emptied, so that the same file can be chosen again.
        Output("demand-upload", "contents"),
        Input("demand-upload", "contents"),
        State("demand-upload", "filename"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str, data: Any) -> tuple[Any, list[Component], None]:
        if contents is None:
            raise PreventUpdate
        try:
            content = file_bytes(contents)
            return _with_demand(catalogue().accept(data), content, name).to_dict(), [], None
        except InputError as error:
            return no_update, _paragraphs("The file was not used.", *str(error).splitlines()), None

    @app.callback(Output("demand-notes", "children"), Input(SCENARIO, "data"))
    def describe(data: Any) -> list[Component]:
        try:
            return _paragraphs(*_description(valid_scenario(data)))
        except InputError as error:
            return _paragraphs(*str(error).splitlines())


def _with_demand(scenario: Scenario, content: bytes, name: str) -> Scenario:
    """Reads the file at once, so that a bad one does not replace the demand in use."""
    passengers = scenario.passengers.model_copy(update={"demand": keep_demand(content, name)})
    changed = scenario.model_copy(update={"passengers": passengers})
    demand_for(changed)
    return changed


def _description(scenario: Scenario) -> list[str]:
    demand = demand_for(scenario)
    if demand is None:
        return [NO_DEMAND]
    count = f"{demand.trips.sum():,.0f} passengers{', estimated' * demand.estimated}."
    return [count, demand.label, *demand_notes(scenario)]


def _paragraphs(*lines: str) -> list[Component]:
    return [html.P(line) for line in lines if line]
