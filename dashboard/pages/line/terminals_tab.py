"""The Terminals tab: each terminal's own limits, beside what the plan on show uses of them."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from dashboard.components import terminal_use
from dashboard.components.controls.section import valid_scenario
from dashboard.components.controls.settings import field
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.reporting.figures.fleet_chart import depot_chart
from dashboard.state.result import Result
from dashboard.state.stores import SCENARIO
from model.core.clock import duration
from model.core.fields import LONGEST_DURATION
from model.core.scenario import MAX_SERVICES, Scenario

USE = View("terminal-use", needs=("short-turn",))
STOCK = View("terminal-stock", needs=("short-turn",))

HEADINGS = ("Terminal", "Least turnaround", "Longest turnaround", "Berths", "Depot capacity")
HINT = (
    "A grey turnaround is the whole line's. Berths are for trains that wait to run back; "
    "those going to or from the depot need none. The line's depots are under Stations."
)


def _layout() -> Component:
    head = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in HEADINGS]))
    limits = [
        html.H2("Limits"),
        html.Table([head, html.Tbody(id="terminal-rows")], className="figures"),
        dmc.Checkbox(id="terminals-balanced", label="Each depot ends the day as it began", size="xs"),
        html.P(HINT, className="hint"),
        dcc.Store("terminal-rows-shown"),
    ]
    use = USE.frame(
        html.H2("Trains in the timetable on show"), html.Div(id=USE.name, className="terminal-use")
    )
    parts = [html.Div(limits, className="terminal-limits"), use, STOCK.frame(graph(STOCK.name))]
    return html.Div(parts, className="terminals-tab")


def _rows(scenario: Scenario) -> list[Component]:
    """After the terminals come other stations with limits, which would hold if the zone ended there."""
    names = [*scenario.track.terminals, *(rules.name for rules in scenario.terminals or ())]
    return [_row(scenario, name) for name in dict.fromkeys(names)]


def _row(scenario: Scenario, name: str) -> Component:
    track = scenario.track
    path = ("terminal", track.names.index(name))
    time: dict[str, Any] = {"notation": "ownDuration", "least": 0, "most": LONGEST_DURATION}
    count: dict[str, Any] = {"notation": "cap", "least": 1, "most": MAX_SERVICES, "placeholder": "Any"}
    cells = [
        field(*path, "turnaround", end, name=f"{HEADINGS[1 + end]} at {name}", placeholder=usual, **time)
        for end, usual in enumerate(map(duration, scenario.limits.turnaround))
    ]
    cells.append(field(*path, "berths", name=f"Berths at {name}", **count))
    if track.has_depot(name):
        cells.append(field(*path, "depot_capacity", name=f"Depot capacity at {name}", **count))
    else:
        cells.append(html.Span("No depot", className="hint"))
    label = name if name in track.terminals else f"Not in use: {name}"
    return html.Tr([html.Th(label, scope="row", title=label), *map(html.Td, cells)])


def _draw_use(result: Result) -> list[Any]:
    return [terminal_use.summary(result.lead)]


def _draw_stock(result: Result) -> list[Any]:
    solved = result.lead
    return [depot_chart(solved.scenario, solved.plan)]


def _register(app: Dash) -> None:
    @app.callback(
        Output("terminal-rows", "children"),
        Output("terminal-rows-shown", "data"),
        Input(SCENARIO, "data"),
        Input("screens", "value"),
        State("terminal-rows-shown", "data"),
        prevent_initial_call=True,
    )
    def show(data: Any, screen: str, shown: str | None) -> tuple[list[Component], str]:
        if screen != "line":
            raise PreventUpdate
        rows = _rows(valid_scenario(data))
        # The fields follow the scenario by themselves, and one that is laid out again loses the focus.
        if (shape := to_json_plotly(rows)) == shown:
            raise PreventUpdate
        return rows, shape

    app.clientside_callback(
        ClientsideFunction("limits", "balance"),
        Output("terminals-balanced", "checked"),
        Input(SCENARIO, "data"),
        Input("terminals-balanced", "checked"),
    )
    USE.connect(app, _draw_use, [Output(USE.name, "children")])
    STOCK.connect(app, _draw_stock, [Output(STOCK.name, "figure")])


TAB = Panel("terminals", "Terminals and depots", _layout, _register)
