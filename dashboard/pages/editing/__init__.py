"""Edit mode's section of the controls. The scripts in assets/js/editing/ do its work."""

import json
from itertools import pairwise
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.compat import Scripted
from dashboard.components import notices
from dashboard.components.controls.section import Section, Tables
from dashboard.components.uploaded import file_bytes
from dashboard.components.views import View
from dashboard.pages.editing.tools import TOOLS
from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.solved import Solved
from dashboard.state.catalogue import catalogue
from dashboard.state.editing.steps import NEW_STEP, SAVED_LOG, add_step, start_from
from dashboard.state.result import Result
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario
from model.editing.timetable.applying import turning_stations
from model.evaluate.measure import chains
from model.evaluate.roster import train_numbers
from model.formats.plan_file import plan_from_text
from model.formats.text import LARGEST_FILE, decode, refuse_oversize
from model.optimise.improving.leeway import grid_of
from model.validation.errors import InputError

VIEW = View("editor", needs=("short-turn",), leads=True)


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    tools = [html.Details([html.Summary(each.label), each.layout()], className="edit-tool") for each in TOOLS]
    files = [
        dcc.Upload(dmc.Button("Open a plan file…", variant="subtle", size="compact-xs"), id="edit-upload"),
        html.Button("Discard edits", id="edit-discard", className="tool"),
    ]
    return [
        Scripted("EditBar"),
        VIEW.frame(Scripted("Editor", id="editor", timetable=None)),
        html.Div([*tools, html.Div(files, className="edit-files")], className="while-editing"),
        *(dcc.Store(each) for each in (NEW_STEP, SAVED_LOG)),
    ]


def _draw(result: Result) -> list[str]:
    if result.edit_log is None:
        raise InputError("There is no edited timetable.")
    origin = result.beside.get(result.edit_log.origin.label, result.lead)
    # As text, the long lists are one value for Dash to copy and compare.
    return [json.dumps(described(result.lead) | {"grid": grid_of(origin.plan)})]


def described(solved: Solved) -> dict[str, Any]:
    """A timetable and its conflicts, as the type `Edited` in assets/js/editing/editor.js."""
    scenario, plan, track = solved.scenario, solved.plan, solved.scenario.track
    levels = {track.names[at]: level for row in reversed(bands_of(track).rows) for at, level in row.items()}
    following = {one.id: then.id for services in chains(plan).values() for one, then in pairwise(services)}
    trains, turning = train_numbers(scenario, plan), turning_stations(scenario, plan)
    services = [
        [*trip, each.locked, trains[each.id], following.get(each.id)]
        for each in sorted(plan.services, key=lambda each: (each.departure, each.id))
        for trip in [(each.id, each.origin, each.destination, each.departure, each.arrival)]
    ]
    conflicts = [
        {
            "message": each.message,
            "services": each.services,
            "time": each.time,
            "level": levels.get(each.station or ""),
        }
        for each in solved.conflicts
    ]
    return {
        "services": services,
        "conflicts": conflicts,
        "ends": [each for each in track.names if each in turning],
    }


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("editor", "timetable")])
    app.clientside_callback(ClientsideFunction("edits", "follow"), Input(SCENARIO, "data"))
    for function, store in (("receive", NEW_STEP), ("markSaved", SAVED_LOG)):
        app.clientside_callback(
            ClientsideFunction("edits", function), Input(store, "data"), prevent_initial_call=True
        )
    for tool in TOOLS:
        tool.register(app)

    @app.callback(
        # Emptied, so that the same file can be chosen again.
        Output("edit-upload", "contents"),
        Input("edit-upload", "contents"),
        State("edit-upload", "filename"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str, data: Any) -> None:
        if contents is None:
            raise PreventUpdate
        try:
            scenario, content = catalogue().accept(data), file_bytes(contents)
            refuse_oversize(content, name, LARGEST_FILE)
            solved = Solved(scenario, plan_from_text(decode(content, name), name))
            solved.refuse_misfit(name)
            add_step(scenario, start_from("Plan file", solved), saved=True)
        except InputError as error:
            notices.complain("The file was not opened", error)


SECTION = Section("editing", "Edit", _layout, _register)
