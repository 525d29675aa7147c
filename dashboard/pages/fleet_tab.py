"""The Plan screen's tab of how many trains are in service, or in each depot, over the day."""

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component
from plotly.graph_objects import Figure

from dashboard.figures.fleet_chart import depot_chart, in_service_chart
from dashboard.panels import Panel
from dashboard.result import Result
from dashboard.views import View, graph
from dashboard.wording import STRATEGY_NAMES

VIEW = View("fleet-chart")
COUNTED = "fleet-counted"


def _layout() -> Component:
    options = [{"value": "service", "label": "In service"}, {"value": "depots", "label": "In each depot"}]
    counted = dmc.SegmentedControl(id=COUNTED, data=options, value="service", size="xs")
    return VIEW.frame(html.Div(counted, className="tab-tools"), graph(VIEW.name))


def _draw(result: Result, counted: str) -> list[Figure]:
    solved = result.solved("short-turn")
    if counted == "depots":
        return [depot_chart(solved.scenario, solved.plan)]
    plans = {STRATEGY_NAMES[strategy]: each.plan for strategy, each in result.feasible.items()}
    return [in_service_chart(solved.scenario, plans)]


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output(VIEW.name, "figure")], [Input(COUNTED, "value")])


TAB = Panel("fleet", "Trains in service", _layout, _register)
