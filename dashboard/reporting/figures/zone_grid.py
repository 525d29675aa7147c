"""Every zone that the advice screened: first station down, last station across, coloured by fleet."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.wording import zone_name
from model.advice import Advice, Estimate
from model.core.clock import duration
from model.core.scenario import Scenario

_MAX_ROW_LABELS, _MAX_COLUMN_LABELS = 20, 26
_LABEL_WIDTH = 110
# Light enough throughout for a dark cross to show.
_SCALE = [[0, "#fde725"], [0.35, "#8ed37f"], [0.7, "#4db3b8"], [1, "#6f8fd0"]]
_GREY = [[0, theme.GRID], [1, theme.GRID]]
_KEY = {"title": {"text": "Estimated fleet", "side": "right"}, "thickness": 10, "outlinewidth": 0}

Cell = tuple[int, int]


def zone_grid(scenario: Scenario, advice: Advice) -> Figure:
    """A cross marks an estimate over the target, a number an option's rank, and grey no short service."""
    names, target = scenario.line.names, advice.target_load_factor
    cells = {_cell(names, each.short_turn): each for each in advice.screened}
    useful = {cell: each for cell, each in cells.items() if each.turns_short}
    useless = {cell: each for cell, each in cells.items() if not each.turns_short}
    traces = [
        _heatmap(useless, len(names), target) | {"colorscale": _GREY, "showscale": False},
        _heatmap(useful, len(names), target) | {"colorscale": _SCALE, "colorbar": _KEY},
        _crosses([cell for cell, each in useful.items() if _crowded(each, target)]),
    ]
    options = enumerate(advice.options, start=1)
    ranks = [
        _rank(number, *_cell(names, each.short_turn)) for number, each in options if not each.is_designed
    ]
    rows, columns = range(len(names) - 1), range(1, len(names))
    layout = {
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "showlegend": False,
        "xaxis": _axis("Last station", names, columns, _MAX_COLUMN_LABELS)
        | {"range": [0.5, len(names) - 0.5], "tickangle": -35},
        "yaxis": _axis("First station", names, rows, _MAX_ROW_LABELS) | {"range": [len(names) - 1.5, -0.5]},
        "annotations": ranks,
    }
    return Figure({"data": traces, "layout": theme.LOOK | layout}, _validate=False)


def _heatmap(cells: dict[Cell, Estimate], stations: int, target: float) -> theme.Spec:
    grid = [[cells.get((first, last)) for last in range(stations)] for first in range(stations)]
    return {
        "type": "heatmap",
        "z": [[round(each.fleet, 1) if each else None for each in row] for row in grid],
        "text": [[_described(each, target) if each else "" for each in row] for row in grid],
        "hovertemplate": "%{text}<extra></extra>",
        "hoverongaps": False,
        "xgap": 1,
        "ygap": 1,
    }


def _crosses(cells: Sequence[Cell]) -> theme.Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [last for _, last in cells],
        "y": [first for first, _ in cells],
        "marker": {"symbol": "x-thin", "size": 3.5, "line": {"width": 0.8, "color": "#1d2939"}},
        "hoverinfo": "skip",
    }


def _cell(names: Sequence[str], zone: tuple[str, str] | None) -> Cell:
    """Full-length operation takes the corner, from one end of the line to the other."""
    first, last = sorted(map(names.index, zone)) if zone else (0, len(names) - 1)
    return first, last


def _crowded(estimate: Estimate, target: float) -> bool:
    return round(estimate.peak_load_factor, 2) > target


def _described(estimate: Estimate, target: float) -> str:
    zone = theme.escape(zone_name(estimate.short_turn))
    lines = [
        f"<b>{zone}</b>",
        f"Estimated fleet: {estimate.fleet:.1f}",
        f"Estimated mean wait: {duration(estimate.mean_wait)}",
        f"Estimated peak load: {estimate.peak_load_factor:.2f}"
        + ", over the target" * _crowded(estimate, target),
    ]
    if not estimate.turns_short:
        lines.append("The demand calls for no short service here")
    return "<br>".join(lines)


def _rank(number: int, first: int, last: int) -> theme.Spec:
    look = {
        "font": {"size": 8, "color": "#fff"},
        "bgcolor": "#1d2939",
        "borderpad": 0,
        "borderwidth": 0,
        "width": 12,
        "height": 9,
    }
    return {"x": last, "y": first, "text": str(number), "showarrow": False, **look}


def _axis(title: str, names: Sequence[str], stations: range, most_labels: int) -> theme.Spec:
    labelled = stations[:: -(-len(stations) // most_labels)]
    return {
        "title": {"text": title, "font": {"size": theme.FONT_SIZE}, "standoff": 6},
        "tickvals": list(labelled),
        "ticktext": [theme.escape(theme.shortened(names[at], _LABEL_WIDTH)) for at in labelled],
        "tickfont": {"size": 10},
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }
