"""A heat map of load factor: stations down, time across."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.load_chart import estimate_note
from dashboard.reporting.figures.load_rows import section_axis
from model.core.clock import clock
from model.core.fields import Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.passengers.loads import Loads

STEP = 900
_MAX_LABELS = 20
# The scale is fixed so that two maps can be compared, and turns from blue to orange at capacity.
_TOP = 1.5
_SCALE = [[0, "#eef4f9"], [1 / _TOP, theme.BLUE], [1 / _TOP, theme.ORANGE], [1, "#b3123c"]]
_HOVER = "Fullest train: <b>%{z:.2f}</b><br>%{text}<extra></extra>"


def load_map(
    scenario: Scenario, loads: Loads, direction: Direction, *, estimated: bool, plans: Sequence[Plan] = ()
) -> Figure:
    """Each cell is the fullest train to leave a station in a quarter of an hour; blank if none does.

    The time axis spans the services of `plans`.
    """
    grid = loads.grid(direction, STEP)
    axis = section_axis(scenario.track, direction, max_ticks=_MAX_LABELS, width=140)
    times = [int(start) for start in grid.columns]
    first, last = theme.day_span(scenario, *plans)
    trace = {
        "type": "heatmap",
        "x0": min(times, default=first) + STEP / 2,
        "dx": STEP,
        "z": grid.reset_index(drop=True).reindex(axis.rows).round(3).to_numpy(),
        "text": [[f"leaving {name}, {clock(at)}–{clock(at + STEP)}" for at in times] for name in axis.labels],
        "zmin": 0,
        "zmax": _TOP,
        "colorscale": _SCALE,
        "colorbar": {"title": {"text": "Load factor", "side": "right"}, "thickness": 10, "outlinewidth": 0},
        "hovertemplate": _HOVER,
        "hoverongaps": False,
    }
    layout = {
        "margin": {"l": 150, "r": 12, "t": 22, "b": 26},
        "xaxis": theme.time_axis(first, last, 600),
        "yaxis": {
            **axis.ticks,
            "tickfont": {"size": 10},
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
        },
        "annotations": [estimate_note()] if estimated else [],
    }
    return theme.figure(scenario, [trace], layout)
