"""What the figures under the train graph share with it: its time axis, its colours and its selection."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.chain_colours import colours_of
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_sheet import RIGHT, left_margin
from model.core.plan import Plan
from model.core.scenario import Scenario

WIDTH = 1050


class Mark(NamedTuple):
    """Something that graph-chains.js lights with its chain, and describes with `lines` on hover."""

    kind: Literal["bar", "link", "dot", "span"]
    points: Sequence[tuple[float, float]]
    lines: Sequence[str] = ()
    chain: int | None = None
    service: str | None = None


def marks_meta(scenario: Scenario, plan: Plan, marks: Iterable[Mark], key: str | None = None) -> Spec:
    """The part of `layout.meta` that joins a figure to the selection. `key` is as for the train graph."""
    colours = {str(chain): colour for chain, colour in colours_of(scenario, plan).items()}
    # As text, they are one value for Plotly and Dash to copy, not thousands.
    pieces = json.dumps(list(marks))
    return {"marks": {"plan": theme.selection_key(plan, key), "colours": colours, "pieces": pieces}}


def aligned(scenario: Scenario, plan: Plan) -> Spec:
    """A layout whose times lie straight below those of the train graph, with a legend on top."""
    left = left_margin(scenario)
    return {
        "margin": {"l": left, "r": RIGHT, "t": 26, "b": 24, "autoexpand": False},
        "xaxis": theme.time_axis(*theme.day_span(scenario, plan), WIDTH - left - RIGHT),
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    }


def value_axis(title: str, top: float, ticks: Mapping[float, str]) -> Spec:
    """An axis from zero to just above `top`."""
    return {
        "title": {"text": title, "font": {"size": theme.FONT_SIZE}, "standoff": 8},
        "range": [-0.03 * top, 1.1 * top],
        "fixedrange": True,
        "tickvals": list(ticks),
        "ticktext": list(ticks.values()),
        "ticklabelstandoff": 4,
        "gridcolor": theme.GRID,
        "zerolinecolor": theme.RULE,
    }


def round_values(top: int, steps: Sequence[int]) -> range:
    """Up to six values from zero to `top`, the finest of `steps` apart that will do."""
    return range(0, top + 1, next((step for step in steps if top < 6 * step), top))
