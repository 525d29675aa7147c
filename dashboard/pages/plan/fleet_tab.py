"""The Plan screen's tab of how many trains are in service, or in each depot, over the day."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components import terminal_use
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.reporting.figures.fleet_chart import depot_chart, in_service_chart
from dashboard.state.result import Result

VIEW = View("fleet-chart")
COUNTED = "fleet-counted"
USE = "fleet-terminals"


def _layout() -> Component:
    options = [{"value": "service", "label": "In service"}, {"value": "depots", "label": "In each depot"}]
    counted = dmc.SegmentedControl(id=COUNTED, data=options, value="service", size="xs")
    row = [graph(VIEW.name), html.Div(id=USE, className="terminal-use", tabIndex=0)]
    return VIEW.frame(html.Div(counted, className="tab-tools"), html.Div(row, className="fleet-row"))


def _draw(result: Result, counted: str) -> list[Any]:
    solved = result.lead
    if counted == "depots":
        return [depot_chart(solved.scenario, solved.plan), terminal_use.summary(solved)]
    plans = {name: each.plan for name, each in (result.shown | result.beside).items()}
    return [in_service_chart(solved.scenario, plans), None]


def _register(app: Dash) -> None:
    VIEW.connect(
        app, _draw, [Output(VIEW.name, "figure"), Output(USE, "children")], [Input(COUNTED, "value")]
    )


TAB = Panel("fleet", "Trains in service", _layout, _register)
