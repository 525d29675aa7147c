"""What the latest import gave: its counts, its doubts, and then its routine assumptions."""

from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.reporting.solved import Solved
from dashboard.state.imports import store, uploads
from dashboard.state.timetables import solved_of
from model.validation.errors import InputError

# The key of this tab's latest import.
IMPORTED = "imported"
INVITATION = (
    "Upload the operator's GTFS zip, or a spreadsheet of stop times: a row for each stop, or the printed "
    "grid of trains against stations. Turnback keeps every trip to the second, and opens the day as Today."
)
PLAN_FILES = "A plan file (.json) for the line on screen can be uploaded too, to show or compare it."


def layout() -> Component:
    invitation = [
        html.H3("Start from the timetable that runs today"),
        html.P(INVITATION),
        html.P(f"{PLAN_FILES} {uploads.TOO_LARGE}", className="hint"),
    ]
    named: dict[str, Any] = {"aria-label": "Notes on the import"}
    parts = [
        html.Div(invitation, className="feed-invitation"),
        html.Header([html.H3(id="imported-title"), html.Dl(id="imported-counts")]),
        html.Section(id="imported-notes", tabIndex=0, **named),
        dcc.Store(IMPORTED, storage_type="session"),
    ]
    return html.Div(parts, id="import-result", className="imported-none")


def register(app: Dash, tab: str) -> None:
    @app.callback(
        Output("import-result", "className"),
        *(Output(f"imported-{part}", "children") for part in ("title", "counts", "notes")),
        Input(IMPORTED, "data"),
        Input("line-tabs", "value"),
        prevent_initial_call=True,
    )
    def show(key: str | None, on_show: str) -> list[Any]:
        if not key or on_show != tab:
            raise PreventUpdate
        try:
            kept = store.load(key)
            counts = _counts(solved_of(kept.scenario, kept.plan), kept.blocks)
        except InputError:
            return ["imported-none", *[no_update] * 3]
        notes = [
            html.Div([html.H2(title), html.Ul(list(map(html.Li, lines)))], className=kind)
            for title, lines, kind in (
                ("Could change the fleet", kept.doubts, "doubts"),
                ("Assumptions", kept.assumptions, "assumptions"),
            )
            if lines
        ]
        return ["imported", kept.name, counts, notes]


def _counts(solved: Solved, blocks: int) -> list[Component]:
    track = solved.scenario.track
    counts = {
        "Trips": f"{len(solved.plan.services):,}",
        "Stations": f"{len(track.names):,}",
        "Patterns": f"{len(track.patterns):,}",
        "Blocks": f"{blocks:,}" if blocks else "None",
        "Fleet, estimated" if solved.plan.chains_inferred else "Fleet": f"{solved.measures.fleet:,}",
    }
    return [html.Div([html.Dt(name), html.Dd(count)]) for name, count in counts.items()]
