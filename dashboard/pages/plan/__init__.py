"""The Plan screen: the train graph of the short-turn plan or of today's timetable, and tabs."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.components.views import View, graph
from dashboard.pages.plan import diagram_tab, fleet_tab, headways_tab, loads_tab, playback_tab, timetable_tab
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.state.result import Result
from model.validation.errors import InputError

TABS = (loads_tab.TAB, headways_tab.TAB, diagram_tab.TAB, fleet_tab.TAB, timetable_tab.TAB, playback_tab.TAB)

VIEW = View("train-graph", needs=("short-turn",), leads=True)

HINT = "Click a line to follow its train; drag to zoom, double-click to zoom out."
NO_LOADS = "To colour by load, first upload demand on the Passengers screen."


def _layout() -> Component:
    heading = html.Header(
        [
            html.H2("Train graph"),
            html.Span(HINT, id="train-graph-hint", className="hint"),
            dmc.Switch(id="colour-by-load", label="Colour by load", checked=False, size="xs"),
        ]
    )
    enlarge = dmc.Switch(id="enlarge-details", label="Enlarge", checked=False, size="xs", className="enlarge")
    details = panels.switch("details", TABS, panels.labels(TABS), enlarge, *panels.bodies(TABS))
    return html.Div(
        [
            html.Section([heading, VIEW.frame(graph("train-graph"))], className="card"),
            html.Section(details, className="card"),
        ],
        id="plan-screen",
        className="plan-screen",
    )


def _draw(result: Result, by_load: bool) -> list[Any]:
    solved = result.lead
    scenario, plan = solved.scenario, solved.plan
    hint = f"{plan.title[0].upper()}{plan.title[1:]}. {HINT}"
    if not by_load:
        return [train_graph(scenario, plan, behind=result.earlier.plan if result.earlier else None), hint]
    try:
        return [train_graph(scenario, plan, loads=solved.loads, estimated=solved.demand.estimated), hint]
    except InputError:
        return [train_graph(scenario, plan), html.B(NO_LOADS)]


def _register(app: Dash) -> None:
    outputs = [Output("train-graph", "figure"), Output("train-graph-hint", "children")]
    VIEW.connect(app, _draw, outputs, [Input("colour-by-load", "checked")])
    panels.mark(app, "plan-screen", "data-enlarged", Input("enlarge-details", "checked"))
    for tab in TABS:
        tab.register(app)


SCREEN = panels.Panel("plan", "Plan", _layout, _register)
