"""What an import gave: its counts, the published timetable as a train graph, and every assumption."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.views import graph
from dashboard.pages.compare.sides import SIDES
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.state.compared_sides import USUAL_CHOICES, published_choice
from dashboard.state.feeds import imports, uploads
from model.validation.errors import InputError

# The key of this tab's latest import.
IMPORTED = "imported"

INVITATION = (
    "Most metros publish their timetable as a GTFS feed. Upload the zip, and choose a route and a date: "
    "Turnback makes a scenario of that day, plans it, and draws today's timetable with the fleet it needs."
)


def layout() -> Component:
    invitation = [
        html.H3("Start from the published timetable"),
        html.P(INVITATION),
        html.P(uploads.TOO_LARGE, className="hint"),
    ]
    head = [
        html.Div(id="published-title"),
        html.Dl(id="published-counts"),
        dmc.Button("Compare with the plan", id="published-compare", variant="default", size="xs"),
    ]
    named: dict[str, Any] = {"aria-label": "Assumptions"}
    assumptions = [html.H2("Assumptions"), html.Ul(id="published-assumptions")]
    parts = [
        html.Div(invitation, className="feed-invitation"),
        html.Header(head),
        graph("published-graph"),
        html.Section(assumptions, tabIndex=0, **named),
        dcc.Store(IMPORTED, storage_type="session"),
    ]
    return html.Div(parts, id="published", className="published-none")


def register(app: Dash, tab: str) -> None:
    @app.callback(
        Output("published", "className"),
        *(Output(f"published-{part}", "children") for part in ("title", "counts", "assumptions")),
        Output("published-graph", "figure"),
        Input(IMPORTED, "data"),
        Input("line-tabs", "value"),
        prevent_initial_call=True,
    )
    def show(key: str | None, on_show: str) -> list[Any]:
        if not key or on_show != tab:
            raise PreventUpdate
        try:
            kept = imports.load(key)
        except InputError:
            return ["published-none", *[no_update] * 4]
        figure = train_graph(kept.scenario, kept.plan, width=820, key=published_choice(key))
        return ["published", _title(kept), _counts(kept), list(map(html.Li, kept.assumptions)), figure]

    @app.callback(
        Output("screens", "value", allow_duplicate=True),
        *(Output(side, "value", allow_duplicate=True) for side in SIDES),
        Input("published-compare", "n_clicks"),
        State(IMPORTED, "data"),
        prevent_initial_call=True,
    )
    def compare(_clicks: int, key: str) -> list[str]:
        return ["compare", USUAL_CHOICES[0], published_choice(key)]


def _title(kept: imports.KeptImport) -> list[Component]:
    published = kept.published
    return [
        html.H3(published.route, title=published.route),
        html.P(f"As published for {published.date:%A %Y-%m-%d}", className="hint"),
    ]


def _counts(kept: imports.KeptImport) -> list[Component]:
    published = kept.published
    counts = {
        "Trips": f"{len(published.trips):,}",
        "Stations": f"{len(published.stations):,}",
        "Blocks": f"{kept.blocks:,}" if kept.blocks else "None",
        "Fleet, estimated" if published.chains_inferred else "Fleet": f"{published.fleet:,}",
    }
    return [html.Div([html.Dt(name), html.Dd(count)]) for name, count in counts.items()]
