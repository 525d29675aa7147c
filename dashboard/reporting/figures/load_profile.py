"""Passengers carried along the line in one hour, against the capacity offered."""

from collections.abc import Iterator, Mapping

import pandas as pd
from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.load_chart import estimate_note
from dashboard.reporting.figures.theme import Spec
from model.core.clock import HOUR
from model.core.fields import Direction
from model.core.scenario import Scenario
from model.passengers.loads import Loads

_LABEL_WIDTH = 100


def load_profile(
    scenario: Scenario, series: Mapping[str, Loads], direction: Direction, start: int, *, estimated: bool
) -> Figure:
    """Bars for the passengers who leave each station in the hour from `start`, and steps for the places."""
    stations = scenario.line.route(direction).stations[:-1]
    traces: list[Spec] = []
    for (label, loads), colour in zip(series.items(), theme.PALETTE, strict=False):
        sections = loads.profile(direction, start, start + HOUR).set_index("station")
        traces += _traces(theme.escape(label), colour, sections["passengers"], sections["capacity"])
    layout = {
        "margin": {"l": 74, "r": 12, "t": 30, "b": 40},
        "xaxis": {
            "tickvals": list(range(len(stations))),
            "ticktext": [theme.escape(theme.shortened(name, _LABEL_WIDTH)) for name in stations],
            "tickangle": -45,
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
        },
        "yaxis": {
            "title": {"text": "Passengers an hour", "font": {"size": theme.FONT_SIZE}},
            "rangemode": "tozero",
            "tickformat": ",",
            "gridcolor": theme.GRID,
            "zerolinecolor": theme.RULE,
        },
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "annotations": [estimate_note()] if estimated else [],
        "meta": {},
    }
    return theme.figure(scenario, traces, layout)


def _traces(label: str, colour: str, carried: pd.Series, places: pd.Series) -> Iterator[Spec]:
    shared = {
        "customdata": [theme.escape(name) for name in carried.index],
        "hovertemplate": "%{fullData.name}: <b>%{y:,.0f}</b><br>leaving %{customdata}<extra></extra>",
    }
    bars = {"type": "bar", "marker": {"color": colour, "opacity": 0.75}}
    steps = {"type": "scatter", "mode": "lines", "line": {"color": colour, "shape": "hvh", "dash": "6px,3px"}}
    yield shared | bars | {"name": label, "y": carried.round(1).tolist()}
    yield shared | steps | {"name": f"{label} capacity", "y": places.tolist()}
