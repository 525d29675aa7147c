"""The dialog that asks for what a GTFS feed needs, and then makes it."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.components import notices
from dashboard.pages.downloads import coordinates
from dashboard.pages.downloads.file_names import timetable_file_name
from dashboard.pages.downloads.file_warnings import warnings_heard
from dashboard.reporting.exports.feed_answers import complete
from dashboard.reporting.exports.formats import FORMATS
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result
from dashboard.state.stores import RESULT
from model.core.plan import Strategy
from model.core.scenario import Operator
from model.formats.timetables.feed_details import ServiceDates, time_zones
from model.validation.errors import TurnbackError

# What the fields were last filled from. While that holds, whatever the user has typed is kept.
FILLED_FROM = "feed-filled-from"

_DIALOG = "feed-dialog"
_FEED = FORMATS[".zip"]
_OPERATOR = tuple(Operator.model_fields)
# The field under which each kind of lack is shown.
_FIELDS = {key: f"feed-{key}" for key in (*_OPERATOR, "coordinates")} | {"dates": "feed-last"}


def layout() -> Component:
    days = [
        dmc.TextInput(id=f"feed-{end}", label=f"{end.title()} day", inputProps={"type": "date"})
        for end in ("first", "last")
    ]
    fields = [
        html.P(
            "A feed says who runs the line, where and when. It runs this plan every day.", className="hint"
        ),
        dmc.TextInput(id="feed-name", label="Operator", inputProps={"data-autofocus": True}),
        dmc.TextInput(id="feed-url", label="Operator's web address", placeholder="https://"),
        dmc.Autocomplete(id="feed-timezone", label="Time zone", placeholder="Type a city", limit=6),
        html.Div(coordinates.layout(), id="feed-unplaced"),
        dmc.Group(days, grow=True, align="start"),
        html.P(id="feed-notice", role="status"),
        dmc.Button("Download the feed", id="feed-make"),
    ]
    dialog = dmc.Modal(
        html.Div(fields, className="feed-fields"),
        id=_DIALOG,
        title=_FEED.label,
        closeButtonProps={"aria-label": "Close"},
    )
    return html.Div([dialog, dcc.Store(FILLED_FROM), dcc.Download("feed-file")])


def ask(solved: Solved, filled_from: Any) -> None:
    """Open the dialog, from inside a callback."""
    scenario = solved.scenario
    set_props("feed-notice", {"children": solved.conflict_statement or None})
    known = {key: getattr(scenario.operator, key) or "" for key in _OPERATOR}
    known["coordinates"] = coordinates.table_to_fill(scenario)
    if known != filled_from:
        first, last = ServiceDates.of()
        for key, value in (known | {"first": str(first), "last": str(last)}).items():
            set_props(f"feed-{key}", {"value": value, "error": None})
        set_props("feed-timezone", {"data": time_zones()})
        set_props("feed-unplaced", {"hidden": not known["coordinates"]})
        set_props(FILLED_FROM, {"data": known})
    set_props(_DIALOG, {"opened": True})


def register(app: Dash) -> None:
    coordinates.register(app)

    @app.callback(
        Output("feed-file", "data"),
        Output("feed-notice", "children"),
        Input("feed-make", "n_clicks"),
        State(RESULT, "data"),
        State("download-plan", "value"),
        *(State(f"feed-{key}", "value") for key in ("coordinates", "first", "last", *_OPERATOR)),
        running=[(Output("feed-make", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def make(_clicks: int, stored: Any, strategy: Strategy, *answers: str | None) -> tuple[Any, str | None]:
        try:
            result = Result(stored)
            solved = result.chosen(strategy)
            name = timetable_file_name(_FEED, result, solved)
            with warnings_heard() as warnings:
                file = _made(solved, name, *(answer or "" for answer in answers))
            if warnings:
                notices.tell(" ".join(warnings), stay=True)
            return file, solved.conflict_statement or None
        except TurnbackError as error:
            return no_update, str(error)


def _made(solved: Solved, name: str, typed: str, first: str, last: str, *operator: str) -> Any:
    """The file, unless something is still lacking: that is shown under its field."""
    table = (typed.encode(errors="replace"), coordinates.TYPED) if typed else None
    answers: dict[str, str | None] = dict(zip(_OPERATOR, operator, strict=True))
    completed = complete(solved.scenario, answers, table, (first or None, last or None))
    causes = dict(completed.lacking)
    for detail, field in _FIELDS.items():
        set_props(field, {"error": causes.get(detail)})
    if causes:
        return no_update
    set_props(_DIALOG, {"opened": False})
    content = _FEED.write(Solved(completed.scenario, solved.plan), completed.dates)
    return dcc.send_bytes(content, name)
