"""Choose the scenario to start from; undo, redo and reset. settings-history.js does the work."""

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.controls.section import Section, Tables
from dashboard.components.controls.settings import icon_button
from dashboard.state.catalogue import OWN, catalogue
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    offered = catalogue()
    options = [
        {"value": name, "label": f"{scenario.name} (your file)" if name == OWN else scenario.name}
        for name, scenario in offered.scenarios.items()
    ]
    history = [
        icon_button("undo", "Undo", id="undo", title="Undo (Ctrl+Z)"),
        icon_button("redo", "Redo", id="redo", title="Redo (Ctrl+Y)"),
        html.Button("Reset", id="reset", title="Go back to this scenario's own settings", className="tool"),
    ]
    return [
        html.Div(history, className="history"),
        dmc.Select(
            id="picker",
            data=options,
            value=offered.opening,
            allowDeselect=False,
            **{"aria-label": "Scenario"},
        ),
        dcc.Store("offered", data={name: each.to_dict() for name, each in offered.scenarios.items()}),
    ]


def _register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("history", "follow"),
        Output("picker", "value"),
        Output("picker", "placeholder"),
        *(Output(button, "disabled") for button in ("undo", "redo", "reset")),
        Input(SCENARIO, "data"),
        Input("picker", "value"),
        State("offered", "data"),
    )


SECTION = Section("picker", "Scenario", _layout, _register)
