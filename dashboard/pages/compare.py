"""The Compare screen: short-turn against full-length operation."""

from functools import partial
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component
from plotly import graph_objects

from dashboard import wording
from dashboard.comparison import Comparison
from dashboard.figures.train_graph import train_graph
from dashboard.panels import Panel
from dashboard.result import Result
from dashboard.views import View, graph
from model.plan import STRATEGIES, Strategy

GRAPHS = {each: View(f"{each}-graph", needs=(each,)) for each in STRATEGIES}
SUMMARY = View("summary")

CAPTIONS = {
    "short-turn": "Some trains turn back at the ends of the zone.",
    "full-length": "The same number of services, all from end to end.",
}


def _layout() -> Component:
    summary = SUMMARY.frame(
        html.P(id="verdict", className="verdict"), html.Table(id="differences", className="figures")
    )
    return html.Div(
        [
            *map(_graph_card, STRATEGIES),
            html.Section(
                [html.Header(html.H2("Is short turning worth it?")), summary], className="card summary"
            ),
        ],
        className="compare-screen",
    )


def _graph_card(strategy: Strategy) -> Component:
    view = GRAPHS[strategy]
    heading = [html.H2(wording.STRATEGY_NAMES[strategy]), html.Span(CAPTIONS[strategy], className="hint")]
    return html.Section([html.Header(heading), view.frame(graph(view.name))], className="card")


def _draw_graph(strategy: Strategy, result: Result) -> list[graph_objects.Figure]:
    return [train_graph(result.scenario, result.solved(strategy).plan, width=720, height=260)]


def _draw_summary(result: Result) -> list[Any]:
    comparison = Comparison.of_strategies(*map(result.solved, STRATEGIES))
    return [comparison.verdict, [html.Tr(list(map(html.Td, row[:4]))) for row in comparison.differences]]


def _register(app: Dash) -> None:
    for strategy, view in GRAPHS.items():
        view.connect(app, partial(_draw_graph, strategy), [Output(view.name, "figure")])
    SUMMARY.connect(app, _draw_summary, [Output("verdict", "children"), Output("differences", "children")])


SCREEN = Panel("compare", "Compare", _layout, _register)
