"""The Plan screen's tab of what each train does all day."""

from dash import Dash, Output, html
from dash.development.base_component import Component
from plotly.graph_objects import Figure

from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.reporting.figures.train_diagram import train_diagram
from dashboard.state.result import Result

VIEW = View("train-diagram", needs=("short-turn",))


def _layout() -> Component:
    hint = html.Div("A row for each train. Drag to zoom.", className="tab-tools hint")
    return VIEW.frame(hint, graph(VIEW.name))


def _draw(result: Result) -> list[Figure]:
    solved = result.lead
    return [train_diagram(solved.scenario, solved.plan)]


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output(VIEW.name, "figure")])


TAB = Panel("diagram", "Train diagram", _layout, _register)
