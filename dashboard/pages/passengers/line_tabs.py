"""The tabs that show loads along the whole line: a profile for one hour, and a heat map of the day."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.load_charts import choice, direction_options, shown_plans
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.reporting.figures.load_map import load_map
from dashboard.reporting.figures.load_profile import load_profile
from dashboard.state.result import Result
from model.core.clock import HOUR, clock
from model.core.fields import DIRECTIONS, Direction
from model.passengers.loads import Loads

PROFILE, MAP = View("load-profile"), View("load-map")


def _draw_profile(result: Result, direction: Any, hour: Any) -> list[Any]:
    plans = shown_plans(result)
    scenario, lead = result.scenario, next(iter(plans.values()))
    direction = _direction(lead.loads, direction)
    table = lead.loads.table
    # A timetable may run one way only.
    rows = table[table["direction"] == direction] if direction in table["direction"].array else table
    carried = rows.groupby(rows["departure"] // HOUR * HOUR)["on_board"].sum()
    hours = {f"{clock(start)}–{clock(start + HOUR)}": start for start in carried.index.tolist()}
    if hour not in list(hours):
        hour = list(hours)[carried.argmax()]
    series = {name: solved.loads for name, solved in plans.items()}
    figure = load_profile(scenario, series, direction, hours[hour], estimated=lead.demand.estimated)
    return [figure, direction_options(scenario.track), list(hours), direction, hour]


def _draw_map(result: Result, direction: Any, name: Any) -> list[Any]:
    plans = shown_plans(result)
    if name not in list(plans):
        name = next(iter(plans))
    solved = plans[name]
    direction = _direction(solved.loads, direction)
    figure = load_map(
        solved.scenario, solved.loads, direction, estimated=solved.demand.estimated, plans=[solved.plan]
    )
    return [figure, direction_options(solved.scenario.track), list(plans), direction, name]


def _direction(loads: Loads, chosen: Any) -> Direction:
    """The one chosen, or else the one in which trains carry more."""
    if chosen in DIRECTIONS:
        return chosen
    return max(loads.flows, key=lambda flow: flow.on_board.sum()).trains.direction


def _tab(view: View, label: str, draw: Any, second_choice: str) -> Panel:
    choices = {f"{view.name}-{each.lower()}": each for each in ("Direction", second_choice)}

    def layout() -> Component:
        tools = html.Div([choice(*each) for each in choices.items()], className="tab-tools")
        return view.frame(tools, graph(view.name))

    def register(app: Dash) -> None:
        outputs = [Output(name, prop) for prop in ("data", "value") for name in choices]
        inputs = [Input(name, "value") for name in choices]
        view.connect(app, draw, [Output(view.name, "figure"), *outputs], inputs)

    return Panel(view.name, label, layout, register)


PROFILE_TAB = _tab(PROFILE, "Along the line", _draw_profile, "Hour")
MAP_TAB = _tab(MAP, "Heat map", _draw_map, "Plan")
