"""Every zone that the advice screened: first station down, last station across, coloured by fleet."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.figures import theme
from dashboard.wording import zone_name
from model.advice import Advice, Estimate
from model.clock import duration
from model.scenario import Scenario

_MOST_ROW_LABELS, _MOST_COLUMN_LABELS = 14, 26
_LABEL_WIDTH = 110
_SCALE = [[0, "#fde725"], [0.3, "#5ec962"], [0.6, "#21918c"], [1, "#3b528b"]]


def zone_grid(scenario: Scenario, advice: Advice) -> Figure:
    """A cross marks a zone whose estimate misses the target, and a number the rank of an option."""
    names, target = scenario.line.names, advice.target_load_factor
    cells = {_cell(names, each.short_turn): each for each in advice.screened}
    grid = [[cells.get((first, last)) for last in range(len(names))] for first in range(len(names))]
    fleets = {
        "type": "heatmap",
        "z": [[each and round(each.fleet, 1) for each in row] for row in grid],
        "text": [[_described(each, target) if each else "" for each in row] for row in grid],
        "colorscale": _SCALE,
        "colorbar": {
            "title": {"text": "Estimated fleet", "side": "right"},
            "thickness": 10,
            "outlinewidth": 0,
        },
        "hovertemplate": "%{text}<extra></extra>",
        "hoverongaps": False,
        "xgap": 1,
        "ygap": 1,
    }
    crowded = [cell for cell, each in cells.items() if _crowded(each, target)]
    crosses = {
        "type": "scatter",
        "mode": "markers",
        "x": [last for _, last in crowded],
        "y": [first for first, _ in crowded],
        "marker": {"symbol": "x-thin", "size": 4, "line": {"width": 1, "color": "#101828"}},
        "hoverinfo": "skip",
    }
    ranks = [_rank(number, *_cell(names, each.short_turn)) for number, each in enumerate(advice.options, 1)]
    rows, columns = range(len(names) - 1), range(1, len(names))
    layout = {
        "margin": {"l": 10, "r": 10, "t": 8, "b": 10},
        "showlegend": False,
        "xaxis": _axis("Last station", names, columns, _MOST_COLUMN_LABELS)
        | {"range": [0.5, len(names) - 0.5], "tickangle": -35},
        "yaxis": _axis("First station", names, rows, _MOST_ROW_LABELS) | {"range": [len(names) - 1.5, -0.5]},
        "annotations": ranks,
    }
    return Figure({"data": [fleets, crosses], "layout": theme.LOOK | layout}, _validate=False)


def _cell(names: Sequence[str], zone: tuple[str, str] | None) -> tuple[int, int]:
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
    look = {"font": {"size": 9, "color": "#fff"}, "bgcolor": "#1d2939", "borderpad": 0, "width": 11}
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
