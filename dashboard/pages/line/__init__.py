"""The Line screen: tabs in which a planner describes their own line, or brings it in from a file."""

from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.pages.line import import_tab, stations_tab, terminals_tab

TABS = (stations_tab.TAB, terminals_tab.TAB, import_tab.TAB)


def _layout() -> Component:
    tabs = panels.switch("line-tabs", TABS, panels.labels(TABS), *panels.bodies(TABS))
    return html.Div(html.Section(tabs, className="card"), className="line-screen")


def _register(app: Dash) -> None:
    panels.register(app, "line-tabs", TABS)


SCREEN = panels.Panel("line", "Line", _layout, _register)
