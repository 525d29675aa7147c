"""A small diagram of the line, with its zone and depots."""

from dash import html
from dash.development.base_component import Component

from model.core.clock import duration
from model.core.line import Line


def sketch(line: Line) -> Component:
    names, (first, last) = line.names, line.zone
    along = [100 * position / line.positions[-1] for position in line.positions]
    depots = [name for name in line.terminals if line.has_depot(name)]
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
