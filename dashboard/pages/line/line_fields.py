"""Beside the grid of stations: the line's name, zone, depots and train capacity."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component

from dashboard.components.controls.section import valid_scenario
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario
from model.validation.errors import InputError

FIELDS = ("line-name", "zone-first", "zone-last", "line-depots", "line-capacity")
OUTPUTS = (
    *(Output(name, "value") for name in FIELDS),
    Output("zone-first", "data"),
    Output("zone-last", "data"),
    Output("line-depots", "children"),
    Output("line-fields-shown", "data"),
)


def layout() -> Component:
    station: dict[str, Any] = {"data": [], "allowDeselect": False, "size": "xs"}
    typed: dict[str, Any] = {"debounce": True, "size": "xs"}
    fields = [
        dmc.TextInput(id="line-name", label="Name of the line", **typed),
        dmc.Select(id="zone-first", label="Short services run from", className="of-zone", **station),
        dmc.Select(id="zone-last", label="and turn at", className="of-zone", **station),
        dmc.CheckboxGroup(
            [], id="line-depots", label="Depots, besides both ends", value=[], size="xs", className="of-zone"
        ),
        dmc.NumberInput(
            id="line-capacity", label="Train capacity, in passengers", allowDecimal=False, min=1, **typed
        ),
        html.P(id="line-fault", role="alert"),
        dcc.Store("line-fields-shown"),
    ]
    return html.Div(fields, className="section")


def values(scenario: Scenario) -> list[Any]:
    """For `OUTPUTS`."""
    names = list(scenario.line.names)
    boxes = [dmc.Checkbox(label=name, value=name, size="xs") for name in _inner_terminals(scenario)]
    return [*_fields(scenario), names, names, boxes, _fields(scenario)]


def register(app: Dash) -> None:
    @app.callback(
        output=[Output(SCENARIO, "data", allow_duplicate=True), Output("line-fault", "children")],
        inputs={"typed": [Input(name, "value") for name in FIELDS]},
        state={"shown": State("line-fields-shown", "data"), "data": State(SCENARIO, "data")},
        prevent_initial_call=True,
    )
    def edit(typed: list[Any], shown: list[Any] | None, data: Any) -> list[Any]:
        # The fields also report in when they are filled from the scenario, which may since have moved on.
        if shown in (None, list(typed)):
            return [no_update, None]
        scenario = valid_scenario(data)
        name, first, last, depots, capacity = typed
        try:
            line = _line(scenario, [first, last], depots) if scenario.has_zone else {}
            return [scenario.changed(name=name, line=line, train={"capacity": capacity}).to_dict(), None]
        except InputError as error:
            return [no_update, f"Not applied: {error}"]


def _fields(scenario: Scenario) -> list[Any]:
    depots = list(filter(scenario.track.has_depot, _inner_terminals(scenario)))
    return [scenario.name, *(scenario.line.short_turn or (None, None)), depots, scenario.train.capacity]


def _inner_terminals(scenario: Scenario) -> tuple[str, ...]:
    return scenario.track.terminals[1:-1] if scenario.has_zone else ()


def _line(scenario: Scenario, zone: list[str], ticked: list[str]) -> dict[str, Any]:
    """Only a tick that changed alters the depots."""
    track, offered = scenario.track, _inner_terminals(scenario)
    if set(ticked) == set(filter(track.has_depot, offered)):
        return {"short_turn": zone}
    depots = [name for name in track.terminals if name in ticked or name not in offered]
    return {"short_turn": zone, "depots": None if len(depots) == len(track.terminals) else depots}
