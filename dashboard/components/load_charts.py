"""Two charts of how full the trains are, at a station of each area and under both strategies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, html
from dash.development.base_component import Component

from dashboard.components.views import graph
from dashboard.reporting.figures.load_chart import busier_direction, load_chart, with_selection
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.result import Result
from model.core.fields import AREAS, DIRECTIONS, Direction
from model.core.line import Line
from model.formats.demand.sources import stations_shown
from model.validation.errors import TurnbackError

BUSIER = {"value": "busier", "label": "Busier way"}
CHOICES = {"direction": "Direction", "station-1": "Area 1", "station-2": "Area 2"}

Platform = tuple[str, Direction]


@dataclass(frozen=True)
class LoadCharts:
    """`name` begins the id of each part."""

    name: str

    def choices(self) -> list[Component]:
        return [choice(f"{self.name}-{part}", label) for part, label in CHOICES.items()]

    def charts(self) -> Component:
        figures = [
            html.Figure([html.Figcaption(id=f"{self.name}-title-{area}"), graph(f"{self.name}-chart-{area}")])
            for area in AREAS
        ]
        return html.Div(figures, className="side-by-side")

    @property
    def inputs(self) -> list[Input]:
        return [Input(f"{self.name}-{part}", "value") for part in CHOICES]

    @property
    def outputs(self) -> list[Output]:
        return [
            *(Output(f"{self.name}-chart-{area}", "figure") for area in AREAS),
            *(Output(f"{self.name}-title-{area}", "children") for area in AREAS),
            *(Output(f"{self.name}-{part}", prop) for prop in ("data", "value") for part in CHOICES),
        ]


def choice(name: str, label: str) -> Component:
    return dmc.Select(
        id=name, label=label, data=[], size="xs", allowDeselect=False, className="inline-choice"
    )


def named_plans(result: Result) -> dict[str, Solved]:
    """The strategies that have a plan, by the names that users see."""
    if not (plans := result.feasible):
        raise TurnbackError("Load factors appear here once there is a plan.")
    return {STRATEGY_NAMES[strategy]: solved for strategy, solved in plans.items()}


def direction_options(line: Line) -> list[dict[str, str]]:
    return [{"value": way, "label": line.heading(way)} for way in DIRECTIONS]


def places(lead: Solved, direction: Any, chosen: Sequence[Any]) -> list[Platform]:
    """Each chart's station and direction: those chosen, where the line has them."""
    offered, defaults = _stations_by_area(lead.scenario.line), stations_shown(lead.scenario)
    stations = [
        station if station in options else default
        for station, options, default in zip(chosen, offered, defaults, strict=True)
    ]
    return [
        (each, direction if direction in DIRECTIONS else busier_direction(lead.loads, each))
        for each in stations
    ]


def draw(result: Result, direction: Any, *chosen: Any) -> list[Any]:
    """A value for each of `LoadCharts.outputs`."""
    return overlay(named_plans(result), direction, *chosen)


def overlay(plans: dict[str, Solved], direction: Any, *chosen: Any, key: str | None = None) -> list[Any]:
    """As `draw`, for any labelled plans of one line. `key` is that of the first one's train graph."""
    lead = next(iter(plans.values()))
    scenario, estimated = lead.scenario, any(solved.demand.estimated for solved in plans.values())
    line, shown = scenario.line, places(lead, direction, chosen)
    series = {name: solved.loads for name, solved in plans.items()}
    charts = [load_chart(scenario, series, *place, estimated=estimated) for place in shown]
    charts = [with_selection(chart, scenario, lead.plan, key=key) for chart in charts]
    titles = [
        f"Area {area}: leaving {station} {line.heading(way)}"
        for area, (station, way) in zip(AREAS, shown, strict=True)
    ]
    options = [[BUSIER, *direction_options(line)], *_stations_by_area(line)]
    values = [direction if direction in DIRECTIONS else BUSIER["value"], *(station for station, _ in shown)]
    return [*charts, *titles, *options, *values]


def _stations_by_area(line: Line) -> tuple[tuple[str, ...], tuple[str, ...]]:
    first, last = line.zone
    return line.names[:first] + line.names[last + 1 :], line.names[first : last + 1]
