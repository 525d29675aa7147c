"""The Stations tab: a grid to type or paste stations into. assets/js/line/line.js holds its draft."""

from typing import Any

import dash_ag_grid
import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components import table_preview
from dashboard.components.controls.section import valid_scenario
from dashboard.components.panels import Panel
from dashboard.pages.line import diagram, editor, line_fields, station_draft, station_upload, workbook
from dashboard.pages.line.station_draft import COLUMNS, Rows
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from model.editing.stations import paths_of, with_stations
from model.formats.station_table import has_header
from model.formats.text import MEGABYTE
from model.validation.errors import InputError

HINT = "Paste cells from Excel, or a whole table with its header. A run is the time from the row above."
CAN_TURN = "For advice on the zone: type yes where trains can turn, or no where they cannot. Empty: all can."

OPTIONS = {
    "rowHeight": 26,
    "headerHeight": 28,
    "animateRows": False,
    "readOnlyEdit": True,
    "stopEditingWhenCellsLoseFocus": True,
    "enterNavigatesVerticallyAfterEdit": True,
    "suppressMovableColumns": True,
}
NUMBERS = {"colId": "number", "valueGetter": {"function": "params.node.rowIndex + 1"}, "headerName": "Row"}


def _column(name: str) -> dict[str, Any]:
    rules = {"faulty": f"params.data.faults.includes('{name}')"}
    column = {"field": name, "headerName": COLUMNS[name], "editable": True, "cellClassRules": rules}
    if name == "name":
        return column | {"flex": 2.4, "minWidth": 120}
    if name == "can_turn":
        column["headerTooltip"] = CAN_TURN
    if name.endswith("_down"):
        rules["implied"] = "!params.value"
        column["valueFormatter"] = {"function": f"params.value || params.data.{name.removesuffix('_down')}"}
    return column | {"type": "rightAligned", "flex": 1, "minWidth": 28 + 5.5 * max(len(COLUMNS[name]), 5)}


def _layout() -> Component:
    grid = dash_ag_grid.AgGrid(
        id="stations-grid",
        columnDefs=[NUMBERS | {"width": 42, "cellClass": "row-number"}, *map(_column, COLUMNS)],
        defaultColDef={"sortable": False, "cellDataType": False, "resizable": False},
        getRowId="params.data.at",
        dashGridOptions=OPTIONS,
        style={"height": "100%"},
    )
    path: dict[str, Any] = {"aria-label": "Stations of", "allowDeselect": False, "size": "xs"}
    tools = [
        dmc.Select(id="stations-path", data=[], value="0", className="of-branches", **path),
        dmc.Button("Insert row", id="station-add", variant="default", size="xs"),
        dmc.Button("Remove row", id="station-remove", variant="default", size="xs"),
        dmc.Button("Clear", id="stations-clear", variant="default", size="xs"),
        dcc.Upload(dmc.Button("Upload stations…", variant="light", size="xs"), id="stations-upload"),
        html.P(HINT, className="hint"),
    ]
    main = [
        html.Div(id="line-diagram"),
        html.Div(tools, className="stations-tools"),
        html.Div(id="stations-holder", className="timetable"),
        html.Div(id="stations-report", role="status"),
        dcc.Store(station_upload.ROWS),
        dcc.Store("stations-blank", data=grid.to_plotly_json()),
        *(dcc.Store(f"stations-{name}") for name in ("shown", "request", "answer")),
    ]
    side = html.Div([editor.layout(), line_fields.layout(), workbook.layout()], className="line-settings")
    return html.Div([html.Div(main, className="stations-main"), side], className="stations-tab")


def _register(app: Dash) -> None:
    @app.callback(
        Output("stations-shown", "data"),
        Output("stations-path", "data"),
        Output("stations-path", "value"),
        Output("line-diagram", "children"),
        *line_fields.OUTPUTS,
        Input(SCENARIO, "data"),
        Input("screens", "value"),
        Input("stations-path", "value"),
        prevent_initial_call=True,
    )
    def show(data: Any, screen: str, chosen: str) -> list[Any]:
        if screen != "line":
            raise PreventUpdate
        scenario = valid_scenario(data)
        paths = paths_of(scenario)
        labels = ["Main path", *(f"Branch to {each[-1].name}" for each in paths[1:])]
        options = [{"value": str(at), "label": label} for at, label in enumerate(labels)]
        path = int(chosen) if chosen in map(str, range(len(paths))) else 0
        stations = [path, data["line"]["stations"], data.get("branch")]
        shown = {"stations": stations, "rows": station_draft.rows_of(paths[path])}
        return [shown, options, str(path), diagram.diagram(scenario), *line_fields.values(scenario)]

    app.callback(
        Output("stations-answer", "data"),
        Output("stations-report", "children"),
        Input("stations-request", "data"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )(answer)
    _register_draft(app)
    table_preview.show_uploads(app, "stations-upload", station_upload.TABLE, State("stations-path", "value"))
    editor.register(app)
    line_fields.register(app)
    workbook.register(app)


def _register_draft(app: Dash) -> None:
    links: dict[str, list[Any]] = {
        "show": [Input("stations-shown", "data"), State("stations-blank", "data")],
        "answer": [Input("stations-answer", "data")],
        "take": [Input(station_upload.ROWS, "data")],
    }
    for function, link in links.items():
        app.clientside_callback(ClientsideFunction("stations", function), *link, prevent_initial_call=True)


def answer(request: dict[str, Any], data: Any) -> tuple[dict[str, Any], Any]:
    """The scenario that a draft makes, or its faults. `rows` go back only if the request changed them."""
    reply = {"number": request["number"], "marks": []}
    if (text := _pasted_table(request)) is not None:
        file = table_preview.TableFile(text, table_preview.PASTED, str(request["path"]), data)
        table_preview.show(station_upload.TABLE, file)
        return reply | {"previewed": True}, no_update
    try:
        rows, notes = _acted_on(request)
        reading = station_draft.read_rows(rows, fewest=3 if data["format"] == 1 else 2)
        reply |= {"rows": None if rows == request["rows"] else rows, "marks": reading.marks}
        if reading.faults:
            raise InputError(*reading.faults)
        scenario, repairs = with_stations(catalogue().accept(data), reading.stations, request["path"])
    except InputError as error:
        return reply, _faults(error)
    if reply["rows"] or "table" in request:
        reply["rows"] = station_draft.rows_of(paths_of(scenario)[request["path"]])
    said = [html.P(note) for note in (*notes, *repairs)]
    return reply | {"scenario": scenario.to_dict()}, html.Div(said) if said else None


def _acted_on(request: dict[str, Any]) -> tuple[Rows, list[str]]:
    rows = request["rows"]
    if "remove" in request:
        return station_draft.without_row(rows, request["remove"])
    if paste := request.get("paste"):
        return station_draft.with_block(rows, paste["text"], paste["row"], paste["column"]), []
    return rows, []


def _pasted_table(request: dict[str, Any]) -> bytes | None:
    """What was pasted, if that is a whole table and not cells to lay over the grid."""
    if not (paste := request.get("paste")):
        return None
    text = paste["text"][:MEGABYTE].encode(errors="replace")
    return text if paste["row"] is None or has_header(text) else None


def _faults(error: InputError) -> Component:
    parts = [
        html.Button("Discard changes", id="stations-discard", className="tool"),
        html.B("Not applied yet. The plan is still for the line as it was."),
        html.Ul([html.Li(fault) for fault in error.faults]),
    ]
    return html.Div(parts, className="faults", tabIndex=0)


TAB = Panel("stations", "Stations", _layout, _register)
