"""A slider for each interval's target headway in each area."""

from dash import html
from dash.development.base_component import Component

from dashboard.controls.section import Section, Tables
from dashboard.controls.settings import duration_slider
from model.clock import clock
from model.fields import DIRECTIONS, Direction
from model.scenario import Scenario

STEP = 10


def _layout(scenario: Scenario, tables: Tables) -> list[Component]:
    first, last = (scenario.line.names[end] for end in scenario.line.zone)
    hint = (
        f"Minutes between trains. Area 2 is the short-turn zone, {first} to {last}. "
        "Area 1 is the rest of the line."
    )
    intervals = [_interval(scenario, at, table) for at, table in enumerate(tables["interval"])]
    return [html.P(hint, className="hint"), *intervals]


def _interval(scenario: Scenario, at: int, table: Tables) -> Component:
    """A target that is written for each direction keeps two sliders, even while they agree."""
    interval = scenario.intervals[at]
    hours = f"{clock(interval.start)}–{clock(interval.end)}"
    rows = [
        _row(scenario, at, area, way, hours)
        for area in (2, 1)
        for way in (DIRECTIONS if isinstance(table[f"area{area}_headway"], dict) else (None,))
    ]
    return html.Div([html.H3(hours), *rows], className="interval")


def _row(scenario: Scenario, at: int, area: int, way: Direction | None, hours: str) -> Component:
    key = f"area{area}_headway"
    target = getattr(scenario.intervals[at], key)
    # A file may hold a target outside the limits, which the slider must still be able to show.
    reach = (*scenario.limits.headway, target.up, target.down)
    path: tuple[str | int, ...] = ("interval", at, key, way) if way else ("interval", at, key)
    label = f"Area {area} {scenario.line.heading(way)}" if way else f"Area {area}"
    slider = duration_slider(
        *path, name=f"{label} headway, {hours}", min=min(reach), max=max(reach), step=STEP
    )
    return html.Div(
        [html.Span(label), *slider], className=f"slider-row area-{area}{' one-way' if way else ''}"
    )


SECTION = Section("headways", "Target headways", _layout)
