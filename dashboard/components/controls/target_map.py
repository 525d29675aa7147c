"""A day's targets for many areas as one small picture: areas against time, shaded by trains an hour."""

from dash import html
from dash.development.base_component import Component

from model.core.clock import HOUR, clock
from model.core.fields import DIRECTIONS, Direction
from model.core.scenario import Scenario
from model.core.track import TrackArea

HINT = "A strip for each direction. Stronger colour means more trains an hour."
# So that the thinnest service still shows against none.
LIGHTEST = 0.12


def target_map(scenario: Scenario) -> list[Component]:
    areas = scenario.track.areas
    targets = (each.target(area, way) for each in scenario.intervals for area in areas for way in DIRECTIONS)
    shortest = min(filter(None, targets), default=HOUR)
    hours = html.Div([html.Span(clock(scenario.start)), html.Span(clock(scenario.end))], className="hint")
    rows = [_row(scenario, area, shortest) for area in areas]
    return [html.P(HINT, className="hint"), html.Div([*rows, hours], className="target-map")]


def _row(scenario: Scenario, area: TrackArea, shortest: int) -> Component:
    wanted = [each.target(area, way) for each in scenario.intervals for way in DIRECTIONS]
    least = min(filter(None, wanted), default=None)
    heading = [
        html.Span(f"{area.number}. {area.name}", title=area.name),
        html.Span(f"peak {HOUR / least:.0f}/h" if least else "No service", className="hint"),
    ]
    strips = [
        html.Div(className="target-strip", style={"background": _shades(scenario, area, way, shortest)})
        for way in DIRECTIONS
    ]
    return html.Div([html.P(heading), *strips])


def _shades(scenario: Scenario, area: TrackArea, way: Direction, shortest: int) -> str:
    """One gradient with hard stops: an element for each interval would make hundreds for Dash to lay out."""
    stops = []
    for interval in scenario.intervals:
        target = interval.target(area, way)
        strength = LIGHTEST + (1 - LIGHTEST) * shortest / target if target else 0
        start, end = (
            (time - scenario.start) / (scenario.end - scenario.start)
            for time in (interval.start, interval.end)
        )
        stops.append(f"color-mix(in srgb, var(--accent) {strength:.0%}, transparent) {start:.2%} {end:.2%}")
    return f"linear-gradient(90deg, {', '.join(stops)})"
