"""The Plan screen's tab of the timetable. timetable.js puts the grid on the page and links it."""

import dash_ag_grid
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.timetable_table import timetable_columns, timetable_rows
from dashboard.state.result import Result

VIEW = View("timetable", needs=("short-turn",))

OPTIONS = {
    "rowHeight": 24,
    "headerHeight": 28,
    "animateRows": False,
    "accentedSort": True,
    "rowSelection": {"mode": "multiRow", "checkboxes": False, "headerCheckbox": False},
    "localeText": {"noMatchingRows": "No service matches the filters and the time range."},
}


def _layout() -> Component:
    grid = dash_ag_grid.AgGrid(
        id="timetable-grid",
        defaultColDef={"filter": True, "cellDataType": False},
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
    return [table]


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("timetable-table", "data")])
    app.clientside_callback(
        ClientsideFunction("timetable", "show"),
        Input("timetable-table", "data"),
        State("timetable-blank", "data"),
        prevent_initial_call=True,
    )


TAB = Panel("timetable", "Timetable", _layout, _register)
