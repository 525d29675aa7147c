"""The slider that trades trains against headway deviation."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.controls import curve
from dashboard.components.controls.section import Section, Tables, valid_scenario
from dashboard.components.controls.settings import number_slider, setting_id
from dashboard.reporting.wording import weight_meaning
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario

# From a weight of 0 to a weight of 1.
STEPS = 100


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    slider, field = number_slider(
        "objective", "deviation_weight", name="Weight on headways", min=0, max=1, step=1 / STEPS
    )
    return [
        slider,
        html.Div([html.Span("Fewer trains"), field, html.Span("Exact headways")], className="slider-ends"),
        html.P(id="weight-meaning", className="meaning"),
        curve.layout(scenario),
        _trains_switch(),
    ]


def _trains_switch() -> Component:
    """What the weight saves. Under an open curve, it is also the label of the axis."""
    choices = [{"value": "pull-outs", "label": "pulled out"}, {"value": "fleet", "label": "to own"}]
    named: dict[str, Any] = {"aria-label": "Trains that the weight saves"}
    switch = dmc.SegmentedControl(id=setting_id("objective", "trains"), data=choices, size="xs", **named)
    return html.Div([html.Span("Deviation by trains"), switch], className="trains-switch hint")


def _register(app: Dash) -> None:
    curve.register(app)

    @app.callback(Output("weight-meaning", "children"), Input(SCENARIO, "data"))
    def explain(data: Any) -> str:
        return weight_meaning(valid_scenario(data))


SECTION = Section("weight", "Weight", _layout, _register)
