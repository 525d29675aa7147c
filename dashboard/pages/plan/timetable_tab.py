"""The Plan screen's tab of the timetable. timetable.js puts the grid on the page and links it."""

import dash_ag_grid
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.timetable_table import timetable_columns, timetable_rows
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result

VIEW = View("timetable", needs=("short-turn",))

OPTIONS = {
    "rowHeight": 24,
    "headerHeight": 28,
    "animateRows": False,
    "accentedSort": True,
    # A typed time is an edit, which comes back with the whole timetable; see assets/js/editing/table.js.
    "readOnlyEdit": True,
    "stopEditingWhenCellsLoseFocus": True,
    "rowSelection": {"mode": "multiRow", "checkboxes": False, "headerCheckbox": False},
    "localeText": {"noMatchingRows": "No service matches the filters and the time range."},
}
COLUMNS = {
    "filter": True,
    "cellDataType": False,
    "editable": {"function": "takesTime(params)"},
    "suppressKeyboardEvent": {"function": "isSelectingKey(params)"},
}
STATE_COLUMN = {"field": "state", "headerName": "State", "initialWidth": 112, "pinned": "left"}


def _layout() -> Component:
    grid = dash_ag_grid.AgGrid(
        id="timetable-grid",
        defaultColDef=COLUMNS,
        getRowId="params.data.service",
        dashGridOptions=OPTIONS,
        style={"height": "100%"},
    )
    return VIEW.frame(
        html.Div(id="timetable-count", className="tab-tools hint", role="status"),
        html.Div(id="timetable-holder", className="timetable"),
        dcc.Store("timetable-blank", data=grid.to_plotly_json()),
        dcc.Store("timetable-table"),
    )


def _draw(result: Result) -> list[Spec]:
    solved = result.lead
    table = {
        "scope": {"revision": theme.revision(solved.scenario), "plan": solved.plan.strategy or "today"},
        "columns": timetable_columns(solved.scenario),
        "rows": timetable_rows(solved.scenario, solved.plan),
    }
    return [_with_states(table, solved) if result.edit_log else table]


def _with_states(table: Spec, solved: Solved) -> Spec:
    """With a column that says which services are locked, and which are in conflict."""
    states = {
        "Locked": set(solved.locked),
        "Conflict": {name for each in solved.conflicts for name in each.services},
    }
    rows = [
        row | {"state": ", ".join(name for name, ids in states.items() if row["service"] in ids)}
        for row in table["rows"]
    ]
    return table | {"columns": [*table["columns"], STATE_COLUMN], "rows": rows}


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("timetable-table", "data")])
    app.clientside_callback(
        ClientsideFunction("timetable", "show"),
        Input("timetable-table", "data"),
        State("timetable-blank", "data"),
        prevent_initial_call=True,
    )


TAB = Panel("timetable", "Timetable", _layout, _register)
