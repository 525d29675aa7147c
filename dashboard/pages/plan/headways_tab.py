"""The Plan screen's tab of actual against target headways."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.load_charts import choice, direction_options
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.reporting.figures.headway_chart import headway_chart
from dashboard.state.result import Result
from model.core.fields import DIRECTIONS

VIEW = View("headway-chart", needs=("short-turn",))
DIRECTION = "headway-direction"


def _layout() -> Component:
    return VIEW.frame(html.Div(choice(DIRECTION, "Direction"), className="tab-tools"), graph(VIEW.name))


def _draw(result: Result, chosen: Any) -> list[Any]:
    solved = result.lead
    direction = chosen if chosen in DIRECTIONS else DIRECTIONS[0]
    chart = headway_chart(solved.scenario, solved.plan, direction)
    return [chart, direction_options(solved.scenario.track), direction]


def _register(app: Dash) -> None:
    outputs = [Output(VIEW.name, "figure"), Output(DIRECTION, "data"), Output(DIRECTION, "value")]
    VIEW.connect(app, _draw, outputs, [Input(DIRECTION, "value")])


TAB = Panel("headways", "Headways", _layout, _register)
