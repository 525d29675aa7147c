"""The Passengers screen: load charts, tabs of detail under them, and the demand beside both."""

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components import load_charts, panels
from dashboard.components.views import View
from dashboard.pages.passengers import advice_tab, demand_card, headways_tab, line_tabs, spread, totals_tab

TABS = (
    totals_tab.TAB,
    line_tabs.PROFILE_TAB,
    line_tabs.MAP_TAB,
    headways_tab.TAB,
    advice_tab.TAB,
)

VIEW = View("station-loads")
CHARTS = load_charts.LoadCharts("station-load")


def _layout() -> Component:
    charts = VIEW.frame(html.Div(CHARTS.choices(), className="chart-tools"), CHARTS.charts(), spread.layout())
    details = panels.switch("passenger-details", TABS, panels.labels(TABS), *panels.bodies(TABS))
    return html.Div(
        [
            html.Section([html.Header(html.H2("How full are the trains?")), charts], className="card"),
            html.Section(details, className="card"),
            demand_card.layout(),
        ],
        id="passengers-screen",
        className="passengers-screen",
    )


def _register(app: Dash) -> None:
    outputs = [Output("chances", "children"), *CHARTS.outputs]
    VIEW.connect(app, spread.draw, outputs, [*spread.INPUTS, *CHARTS.inputs])
    CHARTS.register(app)
    demand_card.register(app)
    panels.mark(app, "passengers-screen", "data-tab", Input("passenger-details", "value"))
    panels.register(app, "passenger-details", TABS)


SCREEN = panels.Panel("passengers", "Passengers", _layout, _register)
