"""The slider that trades trains against headway deviation."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.controls.section import Section, Tables, valid_scenario
from dashboard.controls.settings import slider
from dashboard.stores import SCENARIO
from dashboard.wording import weight_meaning
from model.scenario import Scenario


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    return [
        slider(
            "objective", "deviation_weight", name="Weight on headways", min=0, max=1, step=0.01, precision=2
        ),
        html.Div(
            [
                html.Span("Fewer trains"),
                html.Span(id="weight-value", className="readout"),
                html.Span("Exact headways"),
            ],
            className="slider-ends",
        ),
        html.P(id="weight-meaning", className="meaning"),
    ]


def _register(app: Dash) -> None:
    @app.callback(
        Output("weight-value", "children"), Output("weight-meaning", "children"), Input(SCENARIO, "data")
    )
    def explain(data: Any) -> tuple[str, str]:
        scenario = valid_scenario(data)
        return f"{scenario.objective.deviation_weight:.2f}", weight_meaning(scenario)


SECTION = Section("weight", "Weight", _layout, _register)
