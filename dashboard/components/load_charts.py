"""Two charts of how full the trains are, each at one station and for every timetable on show."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.views import graph
from dashboard.reporting.figures.load_overlay import LoadOverlay
from dashboard.reporting.figures.theme import selection_key
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result
from model.core.fields import DIRECTIONS
from model.core.track import Track
from model.validation.errors import TurnbackError

BUSIER = {"value": "busier", "label": "Busier way"}
CHARTS = (1, 2)
CHOICES = {"direction": "Direction", "station-1": "Area 1", "station-2": "Area 2"}


@dataclass(frozen=True)
class LoadCharts:
    """`name` begins the id of each part."""

    name: str

    def choices(self) -> list[Component]:
        return [
            *(choice(f"{self.name}-{part}", label) for part, label in CHOICES.items()),
            html.Button(id=f"{self.name}-shortcut", className="tool shortcut", hidden=True),
            dcc.Store(f"{self.name}-shortcut-stations"),
        ]

    def register(self, app: Dash) -> None:
        """Have the button beside the choices choose its two stations."""
        app.clientside_callback(
            "(_, stations) => stations",
            [Output(f"{self.name}-station-{chart}", "value", allow_duplicate=True) for chart in CHARTS],
            Input(f"{self.name}-shortcut", "n_clicks"),
            State(f"{self.name}-shortcut-stations", "data"),
            prevent_initial_call=True,
        )

    def charts(self) -> Component:
        figures = [
            html.Figure(
                [html.Figcaption(id=f"{self.name}-title-{chart}"), graph(f"{self.name}-chart-{chart}")]
            )
            for chart in CHARTS
        ]
        return html.Div(figures, className="side-by-side")

    @property
    def inputs(self) -> list[Input]:
        return [Input(f"{self.name}-{part}", "value") for part in CHOICES]

    @property
    def outputs(self) -> list[Output]:
        return [
            *(Output(f"{self.name}-chart-{chart}", "figure") for chart in CHARTS),
            *(Output(f"{self.name}-title-{chart}", "children") for chart in CHARTS),
            *(Output(f"{self.name}-{part}", prop) for prop in ("data", "value") for part in CHOICES),
            *(Output(f"{self.name}-station-{chart}", "label") for chart in CHARTS),
            *(Output(f"{self.name}-shortcut", prop) for prop in ("children", "hidden")),
            Output(f"{self.name}-shortcut-stations", "data"),
        ]


def choice(name: str, label: str) -> Component:
    return dmc.Select(
        id=name, label=label, data=[], size="xs", allowDeselect=False, className="inline-choice"
    )


def shown_plans(result: Result) -> dict[str, Solved]:
    """`result.shown`, or a `TurnbackError` if there is none."""
    if not (plans := result.shown):
        raise TurnbackError("Load factors appear here once there is a plan.")
    return plans


def direction_options(track: Track) -> list[dict[str, str]]:
    return [{"value": way, "label": track.heading(way)} for way in DIRECTIONS]


def draw(result: Result, direction: Any, *chosen: Any) -> list[Any]:
    """A value for each of `LoadCharts.outputs`."""
    return overlay(shown_plans(result), direction, *chosen)


def overlay(plans: Mapping[str, Solved], direction: Any, *chosen: Any, key: str | None = None) -> list[Any]:
    """As `draw`, for any labelled timetables. `key` is that of the first one's train graph."""
    loads = LoadOverlay(plans)
    lead, places = loads.lead, loads.places(direction, chosen)
    selection = selection_key(lead.plan, key) if lead is next(iter(plans.values())) else None
    charts = [loads.chart(place, selection=selection) for place in places]
    options = [[BUSIER, *direction_options(lead.scenario.track)], *loads.offered]
    values = [direction if direction in DIRECTIONS else BUSIER["value"], *(each.station for each in places)]
    labels = (
        [CHOICES[f"station-{chart}"] for chart in CHARTS] if lead.scenario.has_zone else ["Left", "Right"]
    )
    titles = [
        [text, html.Span(f" {detail}")] if detail else text for text, detail in map(loads.title, places)
    ]
    shortcut, stations = loads.shortcut(places) or (None, None)
    return [*charts, *titles, *options, *values, *labels, shortcut, not shortcut, stations]
