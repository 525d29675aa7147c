"""Passengers carried along the line in one hour, against the capacity offered."""

from collections.abc import Iterator, Mapping

import pandas as pd
from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.load_rows import section_axis
from dashboard.reporting.figures.theme import Spec
from model.core.clock import HOUR
from model.core.fields import Direction
from model.core.scenario import Scenario
from model.passengers.loads import Loads

_LABEL_WIDTH = 100
_MAX_LABELS = 45


def load_profile(
    scenario: Scenario, series: Mapping[str, Loads], direction: Direction, start: int, *, estimated: bool
) -> Figure:
    """Bars for the passengers who leave each station in the hour from `start`, and steps for the places."""
    axis = section_axis(scenario.track, direction, max_ticks=_MAX_LABELS, width=_LABEL_WIDTH)
    traces: list[Spec] = []
    for (label, loads), colour in zip(series.items(), theme.PALETTE, strict=False):
        sections = loads.profile(direction, start, start + HOUR).reindex(axis.rows)
        traces += _traces(theme.escape(label), colour, axis.labels, sections)
    title = "Passengers an hour" + "<br><i>Estimated demand</i>" * estimated
    # The legend names each timetable once, so that it keeps to one row.
    key = {"text": "Dashed: capacity\u2003", "font": {"size": theme.FONT_SIZE}}
    layout = {
        "margin": {"l": 84, "r": 12, "t": 30, "b": 40},
        "xaxis": {
            **axis.ticks,
            "tickangle": -45,
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
        },
        "yaxis": {
            "title": {"text": title, "font": {"size": theme.FONT_SIZE}},
            "rangemode": "tozero",
            "tickformat": ",",
            "gridcolor": theme.GRID,
            "zerolinecolor": theme.RULE,
        },
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "title": key,
            "traceorder": "normal",
        },
        "showlegend": True,
        "meta": {},
    }
    return theme.figure(scenario, traces, layout)


def _traces(label: str, colour: str, stations: list[str], sections: pd.DataFrame) -> Iterator[Spec]:
    shared = {
        "legendgroup": label,
        "customdata": stations,
        "hovertemplate": "%{fullData.name}: <b>%{y:,.0f}</b><br>leaving %{customdata}<extra></extra>",
    }
    bars = {"type": "bar", "marker": {"color": colour, "opacity": 0.75}}
    steps: Spec = {
        "type": "scatter",
        "mode": "lines",
        "line": {"color": colour, "shape": "hvh", "dash": "6px,3px"},
    }
    steps["showlegend"] = False
    yield shared | bars | {"name": label, "y": _values(sections["passengers"].round(1))}
    yield shared | steps | {"name": f"{label} capacity", "y": _values(sections["capacity"])}


def _values(column: pd.Series) -> list[float | None]:
    """With a gap at each branch's heading."""
    return [None if pd.isna(value) else value for value in column]
