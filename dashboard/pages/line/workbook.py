"""Download the scenario as a workbook to edit in Excel, and open it again."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components import notices
from dashboard.components.uploaded import file_bytes
from dashboard.reporting.exports.formats import file_stem
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from model.formats.scenario_file import scenario_from_bytes
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.validation.errors import InputError


def layout() -> Component:
    button: dict[str, Any] = {"size": "xs", "fullWidth": True}
    parts = [
        html.H2("Work in Excel"),
        html.P("One workbook holds the stations, headways, settings and demand.", className="hint"),
        dmc.Button("Download workbook", id="template-download", variant="default", **button),
        dcc.Upload(dmc.Button("Open a workbook…", variant="light", **button), id="template-upload"),
        dcc.Download("template-file"),
    ]
    return html.Div(parts, className="section")


def register(app: Dash) -> None:
    @app.callback(
        Output("template-file", "data"),
        Input("template-download", "n_clicks"),
        State(SCENARIO, "data"),
        running=[(Output("template-download", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def download(_clicks: int, data: Any) -> Any:
        try:
            scenario = catalogue().accept(data)
            name = f"{file_stem(scenario.name, 'scenario')}.xlsx"
            return dcc.send_bytes(scenario_to_workbook(scenario), name)
        except InputError as error:
            notices.complain("The workbook was not made", error)
            return no_update

    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True),
        # Emptied, so that the same file can be chosen again.
        Output("template-upload", "contents"),
        Input("template-upload", "contents"),
        State("template-upload", "filename"),
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str) -> tuple[Any, None]:
        if contents is None:
            raise PreventUpdate
        try:
            return _opened(file_bytes(contents), name), None
        except InputError as error:
            notices.complain("The file was not opened", error)
            return no_update, None


def _opened(content: bytes, name: str) -> dict[str, Any]:
    """A demand or timetable that cannot be used, such as the last line's, does not hold up the rest."""
    scenario, lacking = catalogue().within_reach(scenario_from_bytes(content, name))
    for key, error in lacking.items():
        notices.complain(f"Opened {name} without its {key}", error)
    if not lacking:
        notices.tell(f"Opened {name}.")
    return scenario.to_dict()
