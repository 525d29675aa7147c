"""Pass settings to someone else, as a link or a scenario file, and take theirs in."""

from functools import partial
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from flask import request

from dashboard.components import notices, table_preview
from dashboard.components.uploaded import file_bytes
from dashboard.pages.line import workbook
from dashboard.reporting.exports.formats import file_stem
from dashboard.state.catalogue import catalogue
from dashboard.state.editing.steps import add_step, reopen
from dashboard.state.stores import EDIT_LOG, FOOTING, IMPROVING, ON_SHOW, OPENED, PICK, SCENARIO, SHOWN
from dashboard.state.timetables import EDITED, IMPROVED, OPENING
from dashboard.state.variants.settings import Settings, from_link, to_link
from model.core.scenario import Scenario
from model.formats.scenario_file import scenario_from_bytes, scenario_text_notes, scenario_to_toml
from model.formats.tables.workbook import is_workbook
from model.validation.errors import InputError
from model.validation.messages import validated

DRAWER = "variants-drawer"
# The fragment of a link to open. assets/js/variants/variants.js fills it from the address.
LINK = "link-followed"
# What `settings_of` takes.
SETTINGS = tuple(State(each, "data") for each in (SCENARIO, PICK, FOOTING, ON_SHOW, IMPROVING, EDIT_LOG))

SEPARATE_FILES = {
    "timetable": "its timetable, which is a separate file. Upload that under Import on the Line screen",
    "demand": "its passenger demand, which is a separate file. Upload that on the Passengers screen",
    "edits": "its edited timetable, which is a separate file. Open its plan file under Edit",
}
SHARED = (
    "Both hold the settings alone: a plan is searched for again, and today's timetable is its own file. "
    "A link finds your edits only on this computer; to send them, download the plan file."
)


def layout() -> Component:
    link = dmc.TextInput(id="link", label="Link to these settings", readOnly=True, value="", size="xs")
    copy = dmc.CopyButton(
        "Copy", id="link-copy", value="", copiedChildren="Copied", variant="light", size="xs"
    )
    files = [
        dmc.Button("Download scenario", id="scenario-download", variant="default", size="xs"),
        dcc.Upload(dmc.Button("Open a scenario file…", variant="default", size="xs"), id="scenario-upload"),
    ]
    return html.Section(
        [
            html.H3("Share"),
            html.Div([link, copy], className="field-row"),
            html.Div(files, className="field-row"),
            html.P(SHARED, className="hint"),
            dcc.Download("scenario-file"),
        ]
    )


def settings_of(
    scenario: Any, pick: Any, footing: Any, shown: Any, improving: Any, edit_log: Any
) -> Settings:
    """A tab's settings, from its stores. Raises `InputError` if one is not valid."""
    chosen = {
        "scenario": catalogue().accept(scenario),
        "pick": pick or {},
        "footing": footing,
        "shown": shown,
    }
    own = {
        "improving": improving if shown == IMPROVED else None,
        "edit_log": edit_log if shown == EDITED else None,
    }
    settings = validated(Settings, chosen | own)
    return settings.model_copy(update={"edit_log": settings.edit_log and settings.edit_log.flattened()})


def put_on_screen(settings: Settings, source: str, *, variant: str | None = None) -> None:
    """Call from within a callback. Undo brings back the settings that this replaces."""
    scenario, lacking = catalogue().within_reach(settings.scenario)
    if settings.edit_log:
        try:
            add_step(scenario, reopen(f"open {source}", settings.edit_log), saved=True)
        except InputError as error:
            lacking["edits"] = error
    stores = {
        SCENARIO: scenario.to_dict(),
        PICK: settings.pick,
        FOOTING: settings.footing,
        OPENED: variant,
        SHOWN: OPENING if "edits" in lacking else settings.shown or OPENING,
        **({IMPROVING: settings.improving.model_dump()} if settings.improving else {}),
    }
    for store, data in stores.items():
        set_props(store, {"data": data})
    set_props(DRAWER, {"opened": False})
    notes = [f"Opened {source} without {SEPARATE_FILES[key]}." for key in lacking]
    notices.tell(" ".join(notes) or f"Opened {source}.", stay=bool(notes))


def _open(scenario: Scenario, name: str) -> None:
    put_on_screen(Settings(scenario=scenario), name)


TABLE = workbook.TABLE._replace(name="shared workbook", read=partial(workbook.read, use=_open))


def register(app: Dash) -> None:
    _register_links(app)
    _register_files(app)


def _register_links(app: Dash) -> None:
    app.clientside_callback(ClientsideFunction("variants", "start"), Input(LINK, "id"))

    @app.callback(Input(LINK, "data"), prevent_initial_call=True)
    def follow(link: dict[str, Any]) -> None:
        try:
            put_on_screen(from_link(str(link["fragment"])), "the link")
        except InputError as error:
            notices.complain("The link was not opened", error)

    @app.callback(
        Output("link", "value"),
        Output("link-copy", "value"),
        Input("variants-button", "n_clicks"),
        *SETTINGS,
        prevent_initial_call=True,
    )
    def make(_clicks: int, *settings: Any) -> list[str]:
        try:
            return [request.host_url + to_link(settings_of(*settings))] * 2
        except InputError:
            return ["Mend the setting that is not valid first.", ""]


def _register_files(app: Dash) -> None:
    @app.callback(
        Output("scenario-file", "data"),
        Input("scenario-download", "n_clicks"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def download(_clicks: int, data: Any) -> Any:
        try:
            scenario = catalogue().accept(data)
        except InputError as error:
            notices.complain("A setting is not valid", error)
            return no_update
        return dcc.send_string(scenario_to_toml(scenario), f"{file_stem(scenario.name, 'scenario')}.toml")

    @app.callback(
        # Emptied, so that the same file can be chosen again.
        Output("scenario-upload", "contents"),
        Input("scenario-upload", "contents"),
        State("scenario-upload", "filename"),
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str) -> None:
        if contents is None:
            raise PreventUpdate
        try:
            data = file_bytes(contents)
            if is_workbook(data):
                table_preview.show(TABLE, table_preview.TableFile(data, name, "", None))
                return
            _open(scenario_from_bytes(data, name), name)
            for note in scenario_text_notes(data, name):
                notices.tell(note, stay=True)
        except InputError as error:
            notices.complain("The file was not opened", error)
