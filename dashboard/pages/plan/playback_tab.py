"""The Plan screen's tab in which trains move along the line. assets/js/plan/playback.js runs it."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.figures.schematic import schematic
from dashboard.reporting.figures.theme import Spec
from dashboard.state.result import Result

VIEW = View("playback", needs=("short-turn",))

# Seconds of the timetable in a second of play. The browser starts on the first.
SPEEDS = {60: "1 min a second", 300: "5 min a second", 900: "15 min a second", 10: "10 s a second"}


def _layout() -> Component:
    # Plain elements, which the script can change on every frame without a round through Dash.
    named: dict[str, Any] = {"aria-label": "Speed"}
    speeds = [html.Option(label, value=str(speed)) for speed, label in SPEEDS.items()]
    controls = [
        html.Button("Play", id="playback-play"),
        html.Select(speeds, id="playback-speed", **named),
        html.Span(id="playback-time"),
        html.Div(id="playback-scrubber"),
        html.Span(id="playback-counts"),
    ]
    return VIEW.frame(
        html.Div("Drag the slider, or press Play.", className="tab-tools hint"),
        html.Div(controls, className="playback-controls"),
        html.Div(id="playback-line", className="schematic"),
        dcc.Store("playback-day"),
    )


def _draw(result: Result) -> list[Spec]:
    solved = result.lead
    return [schematic(solved.scenario, solved.plan)]


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("playback-day", "data")])
    app.clientside_callback(
        ClientsideFunction("playback", "show"), Input("playback-day", "data"), prevent_initial_call=True
    )


TAB = Panel("playback", "Playback", _layout, _register)
