"""The trade-off curve: what each train saved costs in headway deviation."""

from collections.abc import Mapping, Sequence
from itertools import cycle

from plotly.graph_objects import Figure

from dashboard.reporting import wording
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from model.core.scenario import Trains

# Shape tells the curves apart where colour cannot.
STYLES = ((theme.BLUE, "circle"), (theme.ORANGE, "square"), (theme.GREEN, "diamond"))
MAX_TICKS = 6
# The least height of the chart, so that its ticks are whole seconds.
LEAST_SECONDS = 10
AXIS_TITLES = {"fleet": "Fleet (trains to own)", "pull-outs": "Trains pulled out of the depots"}


def trade_off_chart(
    curves: Mapping[str, Sequence[CurvePoint]],
    picked: Mapping[str, CurvePoint],
    by: Trains = "pull-outs",
    *,
    compact: bool = False,
) -> Figure:
    """One curve for each label, with a ring round its picked point. `compact` suits a narrow column."""
    traces, rings = [], []
    for (label, points), (colour, symbol) in zip(curves.items(), cycle(STYLES)):
        traces.append(_curve(label, points, by, colour, symbol, size=6 if compact else 8))
        if label in picked:
            rings.append(_ring(picked[label], by, colour, size=14 if compact else 19))
    counts = [count for trace in traces + rings for count in trace["x"]]
    worst = max((deviation for trace in traces + rings for deviation in trace["y"]), default=0)
    return Figure({"data": traces + rings, "layout": _layout(counts, worst, by, compact)}, _validate=False)


def describe(point: CurvePoint) -> list[str]:
    """A point's figures in words."""
    trains = wording.trains(point.fleet)
    if point.pull_outs != point.fleet:
        trains += f", {point.pull_outs:,} pull-outs"
    return [trains, f"{wording.seconds(point.deviation)} of deviation"]


def _curve(label: str, points: Sequence[CurvePoint], by: Trains, colour: str, symbol: str, size: int) -> Spec:
    name = theme.escape(label)
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines+markers",
        "x": [point.trains(by) for point in points],
        "y": [point.deviation for point in points],
        "hovertext": ["<br>".join([f"<b>{name}</b>", *describe(point)]) for point in points],
        "hoverinfo": "text",
        "line": {"color": colour, "width": 1.5},
        "marker": {"color": colour, "symbol": symbol, "size": size},
        "cliponaxis": False,
    }


def _ring(point: CurvePoint, by: Trains, colour: str, size: int) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [point.trains(by)],
        "y": [point.deviation],
        "marker": {"color": theme.CLEAR, "size": size, "line": {"color": colour, "width": 2}},
        "hoverinfo": "skip",
        "showlegend": False,
        "cliponaxis": False,
    }


def _layout(counts: Sequence[int], worst: int, by: Trains, compact: bool) -> Spec:
    least, most = min(counts, default=0), max(counts, default=0)
    axis = {
        "fixedrange": True,
        "gridcolor": theme.GRID,
        "zerolinecolor": theme.RULE,
        "automargin": not compact,
    }
    across: Spec = {"range": [least - 0.6, most + 0.6], "tick0": 0, "dtick": (most - least) // MAX_TICKS + 1}
    up: Spec = {
        "range": [0, 1.06 * max(worst, LEAST_SECONDS)],
        "tickformat": ",d",
        "ticksuffix": " s",
        "nticks": 4 if compact else 6,
    }
    if not compact:
        across["title"] = {"text": AXIS_TITLES[by], "standoff": 15}
        up["title"] = {"text": "Headway deviation", "standoff": 15}
    return theme.LOOK | {
        "xaxis": axis | across | {"showgrid": False, "zeroline": False},
        "yaxis": axis | up,
        # The padding keeps a ring at no deviation off the labels under it.
        "margin": {"l": 58 if worst < 90_000 else 68, "r": 4, "t": 8, "b": 22, "pad": 6}
        if compact
        else {"l": 64, "r": 12, "t": 28, "b": 48, "pad": 9},
        "showlegend": not compact,
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        "hovermode": "x" if compact else "closest",
        "dragmode": False,
    }
