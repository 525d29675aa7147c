"""Above the grid of stations: a small diagram of the paper's line, or a real line's parts in words."""

from dash import html
from dash.development.base_component import Component

from model.core.clock import duration
from model.core.line import Line
from model.core.scenario import Scenario
from model.core.track import Track


def sketch(scenario: Scenario) -> Component:
    return _diagram(scenario.line, scenario.track) if scenario.has_zone else _in_words(scenario.track)


def _in_words(track: Track) -> Component:
    branches = [
        f"from {each.junction}: {', '.join(station.name for station in each.stations)}"
        for each in track.branches
    ]
    parts = {
        "Main path": ["the stations below"],
        "Branches": branches,
        "Depots": list(filter(track.has_depot, track.names)),
        "Areas": [area.name for area in track.areas],
        "Patterns": [pattern.name for pattern in track.patterns],
    }
    rows = [
        each
        for title, names in parts.items()
        if names
        for each in (html.Dt(title), html.Dd("; ".join(names)))
    ]
    return html.Dl(rows, className="track-summary", tabIndex=0)


def _diagram(line: Line, track: Track) -> Component:
    names, (first, last) = line.names, line.zone
    along = [100 * position / line.positions[-1] for position in line.positions]
    depots = [name for name in track.terminals if track.has_depot(name)]
    stops = [
        html.Span(className="sketch-stop" + " depot" * (name in depots), title=name, style={"left": f"{at}%"})
        for name, at in zip(names, along, strict=True)
    ]
    zone = {"left": f"{along[first]}%", "width": f"{along[last] - along[first]}%"}
    # Moved back by the same share of its own width, the caption stays within the track.
    middle = (along[first] + along[last]) / 2
    caption = {"left": f"{middle}%", "translate": f"-{middle}%"}
    ends = [html.Span(names[0]), html.Span(_summary(line), className="hint"), html.Span(names[-1])]
    parts = [
        html.Div(ends, className="sketch-ends"),
        html.Div(className="sketch-zone", style=zone),
        *stops,
        html.Div(f"Zone: {names[first]} to {names[last]}", className="sketch-caption", style=caption),
    ]
    return html.Div(parts, className="sketch")


def _summary(line: Line) -> str:
    length = f" · {line.positions[-1]:.1f} km" if line.has_km else ""
    trip = duration(line.route("up").arrivals[-1])
    return f"{len(line.stations)} stations{length} · {trip} end to end · ■ depot"
