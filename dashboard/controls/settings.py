"""Controls that edit the scenario.

Any component with a `value` becomes one by taking `setting_id(...)` as its id. It is laid out without a
value: assets/settings.js keeps it and the scenario in step, both ways.
"""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component

from dashboard.stores import SCENARIO


def setting_id(*path: str | int) -> dict[str, Any]:
    """`path` leads into `Scenario.to_dict()`: `setting_id("interval", 0, "area2_headway")`."""
    return {"setting": "/".join(map(str, path))}


def slider(*path: str | int, name: str, **props: Any) -> Component:
    """`name` is what a screen reader calls it."""
    # In its other mode, the thumb stands still until it is let go.
    return dmc.Slider(
        id=setting_id(*path), value=None, updatemode="drag", thumbLabel=name, size="sm", thumbSize=14, **props
    )


def duration_slider(*path: str | int, name: str, **props: Any) -> list[Component]:
    """A slider for seconds, and its value as `2:30`."""
    return [
        slider(*path, name=name, label={"function": "duration"}, **props),
        html.Span(id={"duration": setting_id(*path)["setting"]}, className="readout"),
    ]


def register(app: Dash) -> None:
    app.clientside_callback(ClientsideFunction("settings", "edit"), Input({"setting": ALL}, "value"))
    app.clientside_callback(
        ClientsideFunction("settings", "show"),
        Output({"setting": ALL}, "value"),
        Output({"duration": ALL}, "children"),
        Input(SCENARIO, "data"),
        State({"setting": ALL}, "value"),
    )
