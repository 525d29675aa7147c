"""The Plan screen's tab of load charts."""

from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components import load_charts
from dashboard.components.panels import Panel
from dashboard.components.views import View

VIEW = View("loads")
CHARTS = load_charts.LoadCharts("load")


def _layout() -> Component:
    return VIEW.frame(html.Div(CHARTS.choices(), className="tab-tools"), CHARTS.charts())


def _register(app: Dash) -> None:
    VIEW.connect(app, load_charts.draw, CHARTS.outputs, CHARTS.inputs)
    CHARTS.register(app)


TAB = Panel("loads", "Load factors", _layout, _register)
