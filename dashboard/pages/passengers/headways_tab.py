"""The tab that works out headways from the demand, shows the arithmetic, and applies them."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.controls.section import valid_scenario
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.solved import demand_of
from dashboard.reporting.wording import NO_FIGURE
from dashboard.state.result import Result
from dashboard.state.stores import SCENARIO
from model.core.clock import clock, duration
from model.passengers.headways import HeadwayRow, headways_from_demand
from model.validation.errors import TurnbackError

VIEW = View("demand-headways")

NO_ZONE = (
    "This arithmetic holds only on a line with one short-turn zone. For any other, choose “Advise where to "
    "turn” on the Advice tab: adopting an option sets every area's headways from the demand."
)
TITLES = (
    "Interval",
    "Busiest section",
    "Passengers an hour",
    "Trains an hour",
    "Headway needed",
    "Headway to set",
    "Decided by",
    "Fullest train",
)


def _layout() -> Component:
    button = dmc.Button("Set headways from demand", id="set-headways", size="xs")
    arithmetic = [
        html.P(id="headway-rule", className="hint"),
        html.Table(id=VIEW.name, className="figures arithmetic"),
    ]
    return VIEW.frame(
        html.Div(button, className="chart-tools"), html.Div(arithmetic, className="scrolling", tabIndex=0)
    )


def _draw(result: Result) -> list[Any]:
    scenario = result.scenario
    if not scenario.has_zone:
        raise TurnbackError(NO_ZONE)
    demand = demand_of(scenario)
    rule = (
        f"Trains an hour = {'estimated ' * demand.estimated}passengers an hour ÷ "
        f"({scenario.train.capacity:,} places at load factor {scenario.passengers.target_load_factor:g}). "
        "Headway needed = one hour ÷ trains an hour."
    )
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in TITLES]))
    return [rule, [head, html.Tbody([_row(row) for row in headways_from_demand(scenario, demand).rows])]]


def _row(row: HeadwayRow) -> Component:
    cells: list[str | Component] = [
        " → ".join(row.section),
        f"{row.passengers_per_hour:,.0f}",
        f"{row.trains_per_hour:.1f}",
        NO_FIGURE if row.needed_headway is None else duration(int(row.needed_headway)),
        html.B(duration(row.headway)),
        row.limited_by,
        f"{row.load_factor:.2f}",
    ]
    label = f"{clock(row.start)}–{clock(row.end)}, area {row.area}"
    return html.Tr([html.Th(label, scope="row"), *map(html.Td, cells)])


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("headway-rule", "children"), Output(VIEW.name, "children")])

    @app.callback(
        Output(SCENARIO, "data", allow_duplicate=True),
        Input("set-headways", "n_clicks"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def apply(_clicks: int, data: Any) -> dict[str, Any]:
        scenario = valid_scenario(data)
        try:
            return headways_from_demand(scenario, demand_of(scenario)).scenario.to_dict()
        except TurnbackError:
            # The view meets the same error, and shows it.
            raise PreventUpdate from None


TAB = Panel(VIEW.name, "Headways", _layout, _register)
