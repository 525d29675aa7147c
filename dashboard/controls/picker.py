"""Choose the scenario to start from."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.catalogue import OWN, catalogue
from dashboard.controls.section import Section, Tables
from dashboard.stores import SCENARIO
from model.scenario import Scenario


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    offered = catalogue()
    options = [
        {"value": name, "label": f"{scenario.name} (your file)" if name == OWN else scenario.name}
        for name, scenario in offered.scenarios.items()
    ]
    return [
        dmc.Select(
            id="picker",
            data=options,
            value=offered.opening,
            allowDeselect=False,
            **{"aria-label": "Scenario"},
        )
    ]


def _register(app: Dash) -> None:
    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True), Input("picker", "value"), prevent_initial_call=True
    )
    def pick(name: Any) -> dict[str, Any]:
        scenario = catalogue().scenarios.get(str(name))
        if scenario is None:
            raise PreventUpdate
        return scenario.to_dict()


SECTION = Section("picker", "Scenario", _layout, _register)
