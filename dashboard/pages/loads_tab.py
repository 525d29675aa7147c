"""The tab that shows how full the trains are at one station of each area, under both strategies."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.figures.load_chart import load_chart
from dashboard.panels import Panel
from dashboard.result import Result
from dashboard.views import View, graph
from dashboard.wording import STRATEGY_NAMES
from model.errors import TurnbackError
from model.fields import DIRECTIONS
from model.line import Line
from model.measure import AREAS
from model.passengers.sources import stations_shown

VIEW = View("loads")

CHOICES = {"load-direction": "Direction", "load-station-1": "Area 1", "load-station-2": "Area 2"}


def _layout() -> Component:
    return VIEW.frame(
        html.Div([_choice(name, label) for name, label in CHOICES.items()], className="tab-tools"),
        html.Div([_chart(area) for area in AREAS], className="side-by-side"),
    )


def _chart(area: int) -> Component:
    return html.Figure([html.Figcaption(id=f"load-title-{area}"), graph(f"load-chart-{area}")])


def _choice(name: str, label: str) -> Component:
    return dmc.Select(
        id=name, label=label, data=[], size="xs", allowDeselect=False, className="inline-choice"
    )


def _draw(result: Result, direction: Any, *chosen: Any) -> list[Any]:
    """The two charts and their titles, then the options and the value of each choice."""
    plans = result.feasible
    if not plans:
        raise TurnbackError("Load factors appear here once there is a plan.")
    scenario, lead = result.scenario, next(iter(plans.values()))
    if direction not in DIRECTIONS:
        # Area 1 is where short turning takes trains away, so begin with its fuller direction.
        direction = max(DIRECTIONS, key=lambda way: lead.loads.totals(direction=way, area=1).peak_load_factor)
    options = _stations_by_area(scenario.line)
    stations = [
        station if station in offered else default
        for station, offered, default in zip(chosen, options, stations_shown(scenario), strict=True)
    ]
    series = {STRATEGY_NAMES[strategy]: solved.loads for strategy, solved in plans.items()}
    charts = [
        load_chart(scenario, series, each, direction, estimated=lead.demand.estimated) for each in stations
    ]
    heading = scenario.line.heading(direction)
    titles = [
        f"Area {area}: leaving {station} {heading}" for area, station in zip(AREAS, stations, strict=True)
    ]
    headings = [{"value": way, "label": scenario.line.heading(way)} for way in DIRECTIONS]
    return [*charts, *titles, headings, *options, direction, *stations]


def _stations_by_area(line: Line) -> tuple[tuple[str, ...], tuple[str, ...]]:
    first, last = line.zone
    return line.names[:first] + line.names[last + 1 :], line.names[first : last + 1]


def _register(app: Dash) -> None:
    outputs = [Output(f"load-chart-{area}", "figure") for area in AREAS]
    outputs += [Output(f"load-title-{area}", "children") for area in AREAS]
    outputs += [Output(name, prop) for prop in ("data", "value") for name in CHOICES]
    VIEW.connect(app, _draw, outputs, [Input(name, "value") for name in CHOICES])


TAB = Panel("loads", "Load factors", _layout, _register)
