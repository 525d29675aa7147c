"""A slider for each interval's target headway in each area."""

from collections.abc import Iterator

from dash import html
from dash.development.base_component import Component

from dashboard.controls.section import Section
from dashboard.controls.settings import duration_slider
from model.clock import clock
from model.fields import DIRECTIONS
from model.scenario import Scenario

STEP = 10


def _layout(scenario: Scenario) -> list[Component]:
    first, last = (scenario.line.names[end] for end in scenario.line.zone)
    hint = (
        f"Minutes between trains. Area 2 is the short-turn zone, {first} to {last}. Area 1 lies outside it."
    )
    return [
        html.P(hint, className="hint"),
        *(_interval(scenario, at) for at in range(len(scenario.intervals))),
    ]


def _interval(scenario: Scenario, at: int) -> Component:
    interval = scenario.intervals[at]
    hours = f"{clock(interval.start)}–{clock(interval.end)}"
    rows = [row for area in (2, 1) for row in _rows(scenario, at, area, hours)]
    return html.Div([html.H3(hours), *rows], className="interval")


def _rows(scenario: Scenario, at: int, area: int, hours: str) -> Iterator[Component]:
    """One slider for both directions, or one for each where their targets differ."""
    key = f"area{area}_headway"
    target = getattr(scenario.intervals[at], key)
    # A file may hold a target outside the limits, which the slider must still be able to show.
    reach = (*scenario.limits.headway, target.up, target.down)
    ways = (
        {(): ""}
        if target.up == target.down
        else {(way,): f" {scenario.line.heading(way)}" for way in DIRECTIONS}
    )
    for way, heading in ways.items():
        label = f"Area {area}{heading}"
        slider = duration_slider(
            "interval",
            at,
            key,
            *way,
            name=f"{label} headway, {hours}",
            min=min(reach),
            max=max(reach),
            step=STEP,
        )
        yield html.Div(
            [html.Span(label), *slider], className=f"slider-row area-{area}{' one-way' if way else ''}"
        )


SECTION = Section("headways", "Target headways", _layout)
