"""The Improve button, its settings and its curve. assets/js/controls/improve.js acts on them."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.controls.curve import VALUES
from dashboard.components.controls.section import Section, Tables
from dashboard.components.views import View, graph
from dashboard.reporting.figures.wait_curve import describe, wait_curve
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result
from dashboard.state.stores import IMPROVING
from dashboard.state.timetables import today_of
from model.core.clock import duration
from model.core.scenario import Scenario
from model.optimise.improving.leeway import DEFAULT_SHIFT, grid_of
from model.validation.errors import TurnbackError

SHIFT, GRID, MARGIN = "improve-shift", "improve-grid", "improve-margin"
NOTES, CURVE = View("improve-notes"), View("wait-curve")

SHIFTS = (30, 60, 120, 180, 240, 300, 420, 600, 900)
MARGINS = (0, 15, 30, 45, 60, 90, 120, 180, 240, 300)
GRIDS = {60: "Keep times on whole minutes", 30: "Keep times on half minutes"}
# In seconds. Few terminals can turn a train in less.
PLAUSIBLE_TURNAROUND = 120


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    settings = [
        html.Summary("Settings for Improve"),
        _choice(SHIFT, "Move a service by at most", SHIFTS, DEFAULT_SHIFT),
        _choice(MARGIN, "Turnaround margin", MARGINS, 0),
        dmc.Checkbox(id=GRID, checked=True, size="xs", mt=6),
    ]
    marks: dict[str, Any] = {"aria-label": "Fleet of the improved timetable", "aria-valuenow": 0}
    chart = html.Div(graph("wait-chart", tools=False), id="wait-points", role="slider", tabIndex=0, **marks)
    return [
        dmc.Button("Improve", id="improve", size="xs", fullWidth=True),
        NOTES.frame(html.P(id="improve-turnarounds")),
        html.Details(settings, className="improve-settings"),
        CURVE.frame(html.P(id="wait-key", className="hint"), chart, html.P(id="wait-note", className="hint")),
    ]


def _choice(name: str, label: str, seconds: tuple[int, ...], usual: int) -> Component:
    data: list[Any] = [{"value": str(each), "label": duration(each)} for each in seconds]
    return dmc.Select(
        id=name,
        label=label,
        data=data,
        value=str(usual),
        size="xs",
        allowDeselect=False,
        className="inline-choice",
    )


def _draw_notes(result: Result, margin: str) -> list[Any]:
    today = today_of(result.scenario)
    grid = GRIDS.get(grid_of(today.plan))
    note, doubtful = _how_short(today, int(margin))
    return [note, "doubt" if doubtful else "hint", grid, {} if grid else {"display": "none"}]


def _how_short(today: Solved, margin: int) -> tuple[str, bool]:
    """How short a turnaround may become, and whether that is too short to believe."""
    scenario, starts = today.scenario, {each.origin for each in today.plan.services}
    leasts = {
        name: scenario.turnaround_at(name)[0] + margin for name in scenario.track.names if name in starts
    }
    place = min(leasts, key=leasts.__getitem__)
    where = f" at {place}" if max(leasts.values()) > leasts[place] else ""
    shortest = f"Turnarounds may fall to {duration(leasts[place])}{where}"
    if leasts[place] >= PLAUSIBLE_TURNAROUND:
        return f"Moves services to free trains and even out gaps. {shortest}.", False
    return f"{shortest}, which few terminals can do. Set a margin below, or a longer least turnaround.", True


def _draw_curve(result: Result) -> list[Any]:
    found = result.improved
    if found is None or found.curve is None:
        raise TurnbackError("There is no curve.")
    curve = found.curve
    fleets = [each.fleet for each in (*curve.points, curve.chosen)]
    return [
        f"{'Estimated mean' if curve.estimated else 'Mean'} wait by fleet: click a point",
        found.note if found.plan else None,
        wait_curve(curve.points, curve.today, curve.chosen, estimated=curve.estimated).update_layout(
            meta={"search": curve.search}
        ),
        *(min(fleets), max(fleets), curve.chosen.fleet, describe(curve.chosen, estimated=curve.estimated)),
    ]


def _register(app: Dash) -> None:
    notes = [Output("improve-turnarounds", each) for each in ("children", "className")]
    NOTES.connect(
        app, _draw_notes, [*notes, Output(GRID, "label"), Output(GRID, "style")], [Input(MARGIN, "value")]
    )
    words = [Output(each, "children") for each in ("wait-key", "wait-note")]
    values = [Output("wait-points", each) for each in VALUES]
    CURVE.connect(app, _draw_curve, [*words, Output("wait-chart", "figure"), *values])
    app.clientside_callback(
        ClientsideFunction("improve", "open"), Input("improve", "n_clicks"), prevent_initial_call=True
    )
    controls = ((SHIFT, "value"), (MARGIN, "value"), (GRID, "checked"))
    app.clientside_callback(
        ClientsideFunction("improve", "keepInStep"),
        Output(IMPROVING, "data"),
        *(Output(*each) for each in controls),
        Input(IMPROVING, "data"),
        *(Input(*each) for each in controls),
        prevent_initial_call=True,
    )


SECTION = Section("improve", "Improve", _layout, _register)
