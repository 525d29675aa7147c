"""The Download menu in the top bar. Its files are made from the plans on screen, with no new search."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.pages.compare import delay_test
from dashboard.pages.compare.sides import SIDES
from dashboard.pages.downloads import feed_dialog
from dashboard.pages.downloads.file_names import timetable_file_name
from dashboard.pages.downloads.file_warnings import warnings_heard
from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.exports.formats import FORMATS, Format
from dashboard.reporting.exports.pictures import GraphView, picture
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.compared_sides import (
    NoSecondSideError,
    comparison_of,
    sides_of,
    usual_choices,
    what_if_between,
)
from dashboard.state.editing.steps import mark_saved
from dashboard.state.result import Result
from dashboard.state.stores import RESULT
from dashboard.state.timetables import EDITED, IMPROVED
from model.core.plan import Strategy
from model.validation.errors import InfeasibleError, TurnbackError
from model.validation.messages import validated

REQUEST = "download-request"


def layout() -> Component:
    plans = [{"value": strategy, "label": name} for strategy, name in STRATEGY_NAMES.items()]
    named: dict[str, Any] = {"aria-label": "Plan to download"}
    choices = [
        dmc.SegmentedControl(id="download-plan", data=plans, value="short-turn", size="xs", **named),
        *(_button(each) for each in FORMATS.values() if not each.compares),
        html.Hr(),
        *(_button(each) for each in FORMATS.values() if each.compares),
        html.P(id="download-notice", role="status"),
    ]
    popover = dmc.Popover(
        [
            # The wrapper is what says whether the menu is open, so it has to be the button.
            dmc.PopoverTarget(html.Span("Download"), boxWrapperProps={"component": "button"}),
            dmc.PopoverDropdown(html.Div(choices, id="downloads", className="downloads"), p=8),
        ],
        id="download-menu",
        position="bottom-end",
        shadow="md",
        width=290,
        trapFocus=True,
        returnFocus=True,
        keepMounted=True,
    )
    return html.Div(
        [
            popover,
            feed_dialog.layout(),
            dcc.Store(REQUEST),
            dcc.Store("download-picture"),
            dcc.Download("download-file"),
        ],
        className="download",
    )


def register(app: Dash) -> None:
    feed_dialog.register(app)
    app.clientside_callback(
        ClientsideFunction("downloadRequest", "ask"),
        Output(REQUEST, "data"),
        Input({"download": ALL}, "n_clicks"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("download-file", "data"),
        Output("download-picture", "data"),
        Output("download-notice", "children"),
        Input(REQUEST, "data"),
        State(RESULT, "data"),
        State("download-plan", "value"),
        State(feed_dialog.FILLED_FROM, "data"),
        *(State(side, "value") for side in SIDES),
        *delay_test.STATES,
        running=[(Output("downloads", "className"), "downloads busy", "downloads")],
        prevent_initial_call=True,
    )
    def download(
        request: dict[str, Any], stored: Any, strategy: Strategy, filled_from: Any, *choices: str
    ) -> tuple[Any, ...]:
        if not stored:
            return no_update, no_update, "There is no plan yet. Try again in a moment."
        kind = FORMATS[f".{request['format']}"]
        try:
            if kind.asks:
                feed_dialog.ask(Result(stored).chosen(strategy), filled_from)
                set_props("download-menu", {"opened": False})
                return no_update, no_update, None
            with warnings_heard() as warnings:
                *made, statement = _made(kind, Result(stored), strategy, choices, request["graph"])
            return *made, " ".join([statement, *warnings]).strip() or None
        except TurnbackError as error:
            lead = "A plan for this file is missing. " if isinstance(error, InfeasibleError) else ""
            return no_update, no_update, f"{lead}{error}"

    app.clientside_callback(
        ClientsideFunction("downloads", "savePicture"),
        Input("download-picture", "data"),
        prevent_initial_call=True,
    )


def _button(kind: Format) -> Component:
    short = kind.extension.removeprefix(".")
    words = html.Span([html.B(kind.label), html.Span(kind.note, className="hint")])
    return html.Button([words, html.Span(short.upper(), className="hint")], id={"download": short})


def _reported(result: Result, left: str, right: str) -> Sequence[Side]:
    """Today's timetable is reported alone, until something is set against it."""
    try:
        return comparison_of(result, left, right).sides
    except NoSecondSideError:
        return sides_of(result, left, right)


def _revision(result: Result, solved: Solved, left: str, right: str) -> Comparison | None:
    """A timetable against the one that it revises: Compare's other side, or else what it was made from."""
    for sides in ((left, right), usual_choices(EDITED if result.edit_log else IMPROVED)):
        with suppress(TurnbackError):
            comparison = comparison_of(result, *sides)
            if comparison.left.solved.plan == solved.plan and comparison.behind:
                return comparison
    return None


def _made(
    kind: Format, result: Result, strategy: Strategy, choices: Sequence[str], graph: Any
) -> tuple[Any, Any, str]:
    """The file, or else the figure that assets/js/downloads/downloads.js makes it from; and its conflicts.

    `choices` are Compare's sides, and then the settings of its delay test. `graph` is a `GraphView`.
    """
    left, right, *test = choices
    if kind.compares:
        reported = _reported(result, left, right)
        statement = " ".join(side.conflict_statement for side in reported).strip()
        made = "comparison" if reported[1:] else "report"
        name = kind.file_name(reported[0].scenario.name, made, conflicts=bool(statement))
        content = kind.write(
            *reported, delays=delay_test.settings_of(test), what_if=what_if_between(result, left, right)
        )
        return dcc.send_bytes(content, name), no_update, statement
    solved = result.chosen(strategy)
    name = timetable_file_name(kind, result, solved)
    if kind.picture:
        figure = picture(solved, validated(GraphView, graph, "request"))
        return no_update, {"figure": figure, "name": name}, solved.conflict_statement
    options = {"revision": _revision(result, solved, left, right)} if kind.lists_changes else {}
    content = kind.write(solved, **options)
    if result.edit_log and kind.extension == ".json":
        mark_saved(result.edit_log)
    return dcc.send_bytes(content, name), no_update, solved.conflict_statement
