"""The Plan screen's tab of load charts."""

from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components import load_charts
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.pages.plan import area_loads
from dashboard.state.result import Result

VIEW = View("loads")
CHARTS = load_charts.LoadCharts("load")


def _layout() -> Component:
    areas = html.Div(id="area-loads", className="area-loads")
    return VIEW.frame(
        html.Div(CHARTS.choices(), className="tab-tools"),
        html.Div([CHARTS.charts(), areas], className="loads-row"),
    )


def _draw(result: Result, *choices: Any) -> list[Any]:
    plans = load_charts.shown_plans(result) | result.beside
    return [*load_charts.overlay(plans, *choices), area_loads.table(plans)]


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [*CHARTS.outputs, Output("area-loads", "children")], CHARTS.inputs)
    CHARTS.register(app)


TAB = Panel("loads", "Load factors", _layout, _register)
