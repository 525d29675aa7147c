"""The Passengers screen: load charts, tabs of detail under them, and the demand beside both."""

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard import panels
from dashboard.pages import (
    advice_tab,
    load_charts,
    passengers_demand,
    passengers_headways,
    passengers_line,
    passengers_spread,
    passengers_totals,
)
from dashboard.views import View

TABS = (
    passengers_totals.TAB,
    passengers_line.PROFILE_TAB,
    passengers_line.MAP_TAB,
    passengers_headways.TAB,
    advice_tab.TAB,
)

VIEW = View("station-loads")
CHARTS = load_charts.LoadCharts("station-load")


def _layout() -> Component:
    charts = VIEW.frame(
        html.Div(CHARTS.choices(), className="chart-tools"), CHARTS.charts(), passengers_spread.layout()
    )
    details = panels.switch("passenger-details", TABS, panels.labels(TABS), *panels.bodies(TABS))
    return html.Div(
        [
            html.Section([html.Header(html.H2("How full are the trains?")), charts], className="card"),
            html.Section(details, className="card"),
            passengers_demand.layout(),
        ],
        id="passengers-screen",
        className="passengers-screen",
    )


def _register(app: Dash) -> None:
    outputs = [Output("chances", "children"), *CHARTS.outputs]
    VIEW.connect(app, passengers_spread.draw, outputs, [*passengers_spread.INPUTS, *CHARTS.inputs])
    passengers_demand.register(app)
    panels.mark(app, "passengers-screen", "data-tab", Input("passenger-details", "value"))
    for tab in TABS:
        tab.register(app)


SCREEN = panels.Panel("passengers", "Passengers", _layout, _register)
