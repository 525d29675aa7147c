"""The line as on a platform's map: its stations, its areas, and how far each kind of service runs."""

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.station_labels import StationLabel, thinned
from dashboard.reporting.figures.theme import Spec
from model.core.line import Line
from model.core.scenario import Scenario

# More names than this would run into each other.
MAX_LABELS = 40
LABEL_WIDTH = 130
HEIGHT = 2.6


def line_diagram(scenario: Scenario) -> Figure:
    """Stations are evenly spaced, so that as many as possible are named."""
    line = scenario.line
    first, last = line.zone
    end = len(line.names) - 1
    stretches = ((1, 0, first), (2, first, last), (1, last, end))
    areas = [(area, start, stop) for area, start, stop in stretches if stop > start]
    routes = (("Full-length services", 0, end, theme.SLATE), ("Short services", first, last, theme.BLUE))
    levels = (0.35, 1.25)
    layout = {
        "margin": {"l": 100, "r": 24, "t": 4, "b": 110},
        "xaxis": _station_axis(line),
        "yaxis": {"range": [0, HEIGHT], "visible": False, "fixedrange": True},
        "shapes": [_shade(*area) for area in areas],
        "annotations": [
            *(_name(f"<b>Area {area}</b>", (start + stop) / 2, HEIGHT - 0.5) for area, start, stop in areas),
            *(
                _name(name, (start + stop) / 2, level)
                for (name, start, stop, _), level in zip(routes, levels, strict=True)
            ),
        ],
        "showlegend": False,
        "hovermode": False,
        "meta": {},
    }
    traces = [_route(*route, level) for route, level in zip(routes, levels, strict=True)]
    return theme.figure(scenario, traces, layout)


def _route(name: str, start: int, stop: int, colour: str, level: float) -> Spec:
    stops = list(range(start, stop + 1))
    sizes = [14 if at in (start, stop) else 8 for at in stops]
    return {
        "type": "scatter",
        "name": name,
        "x": stops,
        "y": [level] * len(stops),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 5},
        "marker": {"size": sizes, "color": "#fff", "opacity": 1, "line": {"color": colour, "width": 2}},
        "cliponaxis": False,
    }


def _station_axis(line: Line) -> Spec:
    end, terminals = len(line.names) - 1, line.terminals
    labels = [
        StationLabel(at, theme.escape(theme.shortened(name, LABEL_WIDTH)), name in terminals)
        for at, name in enumerate(line.names)
    ]
    shown = thinned(labels, end / MAX_LABELS)
    return {
        "range": [-0.01 * end, 1.01 * end],
        "fixedrange": True,
        "tickvals": [label.level for label in shown],
        "ticktext": [f"<b>{label.text}</b>" if label.terminal else label.text for label in shown],
        "tickangle": -45,
        "showgrid": False,
        "zeroline": False,
    }


def _shade(area: int, start: int, stop: int) -> Spec:
    box = {"type": "rect", "x0": start, "x1": stop, "y0": 0, "y1": HEIGHT, "layer": "below"}
    return box | {"fillcolor": theme.area_fill(area), "line": {"color": theme.GRID, "width": 1}}


def _name(text: str, x: float, y: float) -> Spec:
    place = {"x": x, "y": y, "yanchor": "bottom", "yshift": 10}
    return place | {"text": text, "showarrow": False, "font": {"size": 14}}
