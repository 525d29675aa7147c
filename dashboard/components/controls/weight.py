"""The slider that trades trains against headway deviation."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.controls import curve
from dashboard.components.controls.section import Section, Tables, valid_scenario
from dashboard.components.controls.settings import number_slider
from dashboard.reporting.wording import weight_meaning
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    slider, field = number_slider(
        "objective", "deviation_weight", name="Weight on headways", min=0, max=1, step=0.01
    )
    return [
        slider,
        html.Div([html.Span("Fewer trains"), field, html.Span("Exact headways")], className="slider-ends"),
        html.P(id="weight-meaning", className="meaning"),
        curve.layout(scenario),
    ]


def _register(app: Dash) -> None:
    curve.register(app)

    @app.callback(Output("weight-meaning", "children"), Input(SCENARIO, "data"))
    def explain(data: Any) -> str:
        return weight_meaning(valid_scenario(data))


SECTION = Section("weight", "Weight", _layout, _register)
