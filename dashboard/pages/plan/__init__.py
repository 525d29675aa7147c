"""The Plan screen: the train graph of the short-turn plan or of today's timetable, and tabs."""

from operator import attrgetter
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.components.views import View, graph
from dashboard.pages.plan import diagram_tab, fleet_tab, headways_tab, loads_tab, playback_tab, timetable_tab
from dashboard.reporting.figures.incident_marks import with_incident
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.state.result import Result
from model.core.plan import Plan
from model.validation.errors import InputError

TABS = (loads_tab.TAB, headways_tab.TAB, diagram_tab.TAB, fleet_tab.TAB, timetable_tab.TAB, playback_tab.TAB)

VIEW = View("train-graph", needs=("short-turn",), leads=True)

HINT = "Click a line to follow its train; drag to zoom, double-click to zoom out."
EDITING_HINT = "Drag a line to move it; Shift-drag selects several; scroll to zoom."
NO_LOADS = "To colour by load, first upload demand on the Passengers screen."


def _layout() -> Component:
    heading = html.Header(
        [
            html.H2("Train graph"),
            html.Span(HINT, id="train-graph-hint", className="hint"),
            html.Span(EDITING_HINT, className="hint editing-hint"),
            dmc.Switch(id="colour-by-load", label="Colour by load", checked=False, size="xs"),
            html.Button("Edit", id="edit", className="edit-button"),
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
    figure, hint = _graph_and_hint(result, by_load)
    if incident := result.edit_log and result.edit_log.incident:
        figure = with_incident(figure, result.scenario.track, incident)
    return [figure, hint]


def _graph_and_hint(result: Result, by_load: bool) -> list[Any]:
    solved = result.lead
    scenario, plan = solved.scenario, solved.plan
    hint = f"{plan.title[0].upper()}{plan.title[1:]}. {HINT}"
    if not by_load:
        return [train_graph(scenario, plan, behind=_behind(result)), hint]
    try:
        return [train_graph(scenario, plan, loads=solved.loads, estimated=solved.demand.estimated), hint]
    except InputError:
        return [train_graph(scenario, plan), html.B(NO_LOADS)]


def _behind(result: Result) -> Plan | None:
    """The earlier timetable; of an edited one's origin, only the services that no longer run as they did."""
    if result.edit_log is None:
        return result.earlier.plan if result.earlier else None
    label = result.edit_log.origin.label
    if (origin := result.beside.get(label)) is None:
        return None
    run = attrgetter("origin", "destination", "departure", "arrival")
    now = set(map(run, result.lead.plan.services))
    gone = tuple(each for each in origin.plan.services if run(each) not in now)
    return origin.plan.model_copy(update={"name": label, "services": gone}) if gone else None


def _register(app: Dash) -> None:
    outputs = [Output("train-graph", "figure"), Output("train-graph-hint", "children")]
    VIEW.connect(app, _draw, outputs, [Input("colour-by-load", "checked")])
    panels.mark(app, "plan-screen", "data-enlarged", Input("enlarge-details", "checked"))
    panels.register(app, "details", TABS)


SCREEN = panels.Panel("plan", "Plan", _layout, _register)
