"""Download the scenario as a workbook to edit in Excel, and open it again."""

from collections.abc import Callable
from functools import partial
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.components import notices, table_preview
from dashboard.components.table_preview import TableFile, TableKind
from dashboard.pages.line import diagram
from dashboard.reporting.exports.formats import file_stem
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from dashboard.state.tables.trial import Outcome
from model.core.scenario import Scenario
from model.formats.scenario_file import scenario_from_bytes
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.formats.tables.account import Account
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

    table_preview.show_uploads(app, "template-upload", TABLE)


def read(file: TableFile, account: Account, use: Callable[[Scenario, str], None]) -> Outcome:
    """`use` is given the scenario and the file's name."""
    scenario = scenario_from_bytes(file.data, file.name, account)
    return Outcome(f"{scenario.name}: {diagram.summary(scenario)}", lambda: use(scenario, file.name))


def _open(scenario: Scenario, name: str) -> None:
    """A demand or timetable that cannot be used, such as the last line's, does not hold up the rest."""
    scenario, lacking = catalogue().within_reach(scenario)
    for key, error in lacking.items():
        notices.complain(f"Opened {name} without its {key}", error)
    if not lacking:
        notices.tell(f"Opened {name}.")
    set_props(SCENARIO, {"data": scenario.to_dict()})


TABLE = TableKind("workbook", "Open a workbook", "Open this scenario", partial(read, use=_open))
