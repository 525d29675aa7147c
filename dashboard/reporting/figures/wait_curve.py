"""The curve of fleet against mean wait that moving a timetable's services gives."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.trade_off import MAX_TICKS
from dashboard.reporting.wording import trains
from model.core.clock import duration

# A fleet, and its mean wait in seconds.
Point = tuple[int, float]


def wait_curve(points: Sequence[Point], today: Point, chosen: Point, *, estimated: bool) -> Figure:
    """For a narrow column. The first trace is the curve, and a ring marks the `chosen` point."""
    curve = _marks(points, {"color": theme.BLUE, "size": 6}) | {
        "mode": "lines+markers",
        "line": {"color": theme.BLUE, "width": 1.5},
        "hovertext": [describe(each, estimated=estimated) for each in points],
        "hoverinfo": "text",
    }
    given = _marks([today], {"color": theme.ORANGE, "size": 8, "symbol": "diamond"})
    ring = _marks([chosen], {"color": theme.CLEAR, "size": 14, "line": {"color": theme.BLUE, "width": 2}})
    fleets, waits = zip(today, *points, strict=True)
    low, high = int(min(waits)) - 1, int(max(waits)) + 2
    ticks = sorted({low, (low + high) // 2, high})
    axis = {"fixedrange": True, "gridcolor": theme.GRID, "zeroline": False}
    across = {
        "range": [min(fleets) - 0.6, max(fleets) + 0.6],
        "tick0": 0,
        "dtick": (max(fleets) - min(fleets)) // MAX_TICKS + 1,
        "showgrid": False,
    }
    label = {
        "x": today[0],
        "y": today[1],
        "text": "Today",
        "showarrow": False,
        "xanchor": "right",
        "xshift": -7,
    }
    layout = theme.LOOK | {
        "xaxis": axis | across,
        "yaxis": axis | {"range": [low, high], "tickvals": ticks, "ticktext": list(map(duration, ticks))},
        "annotations": [label],
        "margin": {"l": 42, "r": 4, "t": 8, "b": 22, "pad": 6},
        "showlegend": False,
        "hovermode": "x",
        "dragmode": False,
    }
    return Figure({"data": [curve, given, ring], "layout": layout}, _validate=False)


def describe(point: Point, *, estimated: bool) -> str:
    return f"{trains(point[0])}, mean wait {duration(point[1])}{' est.' * estimated}"


def _marks(points: Sequence[Point], marker: Spec) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [fleet for fleet, _ in points],
        "y": [wait for _, wait in points],
        "marker": marker,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
