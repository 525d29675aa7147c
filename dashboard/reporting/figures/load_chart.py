"""How full each train is as it leaves one station."""

from collections.abc import Mapping, Sequence

import pandas as pd
from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock
from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.passengers.headings import same_direction
from model.passengers.loads import Loads

WIDTH = 520
# Series differ in their marks as well as their colours. assets/js/graph/graph-traces.js knows these.
_SYMBOLS = ("circle", "diamond-open", "square", "triangle-up-open")
_MARGIN = {"l": 62, "r": 12, "t": 30, "b": 26}
_HOVER = "<b>%{y:.2f}</b> · %{customdata[2]:,} on board<br>%{customdata[0]} leaves at %{customdata[1]}"


def load_chart(
    scenario: Scenario,
    series: Mapping[str, Loads],
    station: str,
    direction: Direction,
    *,
    estimated: bool,
    plans: Sequence[Plan] = (),
    width: int = WIDTH,
    selection: str | None = None,
) -> Figure:
    """Load factor over time, a line for each labelled series, the first on top.

    `direction` is as the scenario's track has it. The time axis spans the services of `plans`.
    The first of them shares its selection with the views whose key is `selection`, if that is given.
    """
    traces = [
        _trace(label, loads, station, same_direction(direction, scenario.track, loads.track), number)
        for number, (label, loads) in enumerate(series.items())
    ]
    peak = max((max(trace["y"], default=0) for trace in traces), default=0)
    notes = [_capacity_note(traces)]
    # On the axis, since a narrow chart has no room for it beside the legend.
    title = "Load factor" + "<br><i>Estimated demand</i>" * estimated
    if series and not any(len(trace["x"]) for trace in traces):
        ends = station in scenario.track.ends
        missing = (
            f"Trains in this direction end at {station}" if ends else f"No train leaves {station} this way"
        )
        notes.append(_note(theme.escape(missing), x=0.5, y=0.4))
    layout = {
        "margin": _MARGIN,
        "xaxis": theme.time_axis(*theme.day_span(scenario, *plans), width - _MARGIN["l"] - _MARGIN["r"]),
        "yaxis": {
            "title": {"text": title, "font": {"size": theme.FONT_SIZE}, "standoff": 6},
            "range": [0, 1.08 * max(peak, 1.1)],
            "fixedrange": True,
            "tickformat": ".1~f",
            "ticklabelstandoff": 4,
            "gridcolor": theme.GRID,
            "zerolinecolor": theme.RULE,
        },
        "shapes": [_capacity_line()],
        "annotations": notes,
        "hovermode": "closest",
        "showlegend": True,
        # Just outside the plot, where Plotly lets it be wider than the plot before it wraps.
        "legend": {"orientation": "h", "x": -0.01, "xanchor": "left", "y": 1.01, "yanchor": "bottom"},
    }
    linked_to = _selection(scenario, plans[0], traces[0], selection) if selection else {}
    return theme.figure(scenario, traces, layout, {"dots": True} | linked_to)


def with_bands(chart: Figure, bands: Sequence[pd.DataFrame]) -> Figure:
    """A load chart with each series' `LoadDraws.band` shaded behind it."""
    spec = chart.to_dict()
    for band, colour in zip(bands, theme.PALETTE, strict=False):
        times, low, high = (band[column].round(4).tolist() for column in ("departure", "low", "high"))
        outline = {"x": times + times[::-1], "y": high + low[::-1], "mode": "none", "zorder": -len(bands)}
        style = {"fill": "toself", "fillcolor": f"{colour}40", "hoverinfo": "skip", "showlegend": False}
        spec["data"].append({"type": "scatter"} | outline | style)
        axis = spec["layout"]["yaxis"]
        axis["range"] = [0, max(axis["range"][1], 1.08 * max(high, default=0))]
    return Figure(spec, _validate=False)


def busier_direction(loads: Loads, station: str) -> Direction:
    """The direction in which more passengers leave a station."""
    carried = loads.riding_from(station)
    return max(DIRECTIONS, key=lambda way: carried.get(way, 0))


def _selection(scenario: Scenario, plan: Plan, trace: Spec, key: str | None) -> Spec:
    services = {theme.escape(service.id): service for service in plan.services}
    marks = [
        linked.Mark("dot", [(time, load)] * 2, chain=services[name].chain, service=services[name].id)
        for time, load, (name, *_) in zip(trace["x"], trace["y"], trace["customdata"], strict=True)
    ]
    return linked.marks_meta(scenario, plan, marks, key)


def estimate_note() -> Spec:
    return _note("<i>Estimated demand</i>", x=1, y=1, xanchor="right", yanchor="bottom", yshift=6)


def _trace(label: str, loads: Loads, station: str, direction: Direction, number: int) -> Spec:
    table = loads.table
    here = table[table["station_index"] == loads.track.index.get(station)]
    rows = here[here["in_service"] & (here["direction"] == direction)].sort_values("departure", kind="stable")
    colour = theme.PALETTE[number % len(theme.PALETTE)]
    return {
        "type": "scatter",
        "name": theme.escape(label),
        "x": rows["departure"].tolist(),
        "y": rows["load_factor"].round(4).tolist(),
        "customdata": [
            [theme.escape(service), clock(time), round(on_board)]
            for service, time, on_board in zip(
                *(rows[column].tolist() for column in ("service", "departure", "on_board")), strict=True
            )
        ],
        "hovertemplate": f"{theme.escape(label)}: {_HOVER}<extra></extra>",
        "mode": "lines+markers",
        "line": {"color": colour, "width": 1.1},
        "marker": {"symbol": _SYMBOLS[number % len(_SYMBOLS)], "size": 3.5},
        "zorder": -number,
    }


def _capacity_line() -> Spec:
    line = {"color": theme.RED, "width": 1, "dash": "4px,3px"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "yref": "y", "y0": 1, "y1": 1, "line": line}


def _capacity_note(traces: Sequence[Spec]) -> Spec:
    """At the end of the capacity line, on the side that the day's last trains leave clear."""
    ends_over = any(trace["y"][-1] > 1 for trace in traces if trace["y"])
    return _note("Capacity", x=1, y=1, yref="y", xanchor="right", yanchor="top" if ends_over else "bottom")


def _note(text: str, **place: float | str) -> Spec:
    return {"text": text, "xref": "paper", "yref": "paper", "showarrow": False, **place}
