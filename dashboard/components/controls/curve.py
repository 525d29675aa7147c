"""The short-turn trade-off curve under the weight slider. Its points are picked in curve.js."""

from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.controls.headways import is_mapped
from dashboard.components.views import View, graph
from dashboard.reporting.curves import CurvePoint, counted_by
from dashboard.reporting.figures.trade_off import describe, trade_off_chart
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.result import CURVES, Result
from model.core.scenario import Scenario

VIEW = View("curve", needs=("short-turn", CURVES))
# To the keyboard and to a screen reader, the curve is a slider whose steps are its points.
VALUES = ("aria-valuemin", "aria-valuemax", "aria-valuenow", "aria-valuetext")
# With more intervals than this, the curve starts folded away so that their sliders fit the window.
ROOM_FOR_INTERVALS = 4


def layout(scenario: Scenario) -> Component:
    marks: dict[str, Any] = {"aria-label": "Plan on the trade-off curve", "aria-valuenow": 0}
    chart = graph("curve-chart", tools=False)
    return html.Details(
        [
            html.Summary("Trade-off: click a point to load its plan"),
            VIEW.frame(
                html.Div(chart, id="curve-points", role="slider", tabIndex=0, **marks),
            ),
        ],
        open=len(scenario.intervals) <= ROOM_FOR_INTERVALS or is_mapped(scenario),
        className="curve",
    )


def register(app: Dash) -> None:
    VIEW.connect(
        app, _draw, [Output("curve-chart", "figure"), *(Output("curve-points", name) for name in VALUES)]
    )


def _draw(result: Result) -> list[Any]:
    solved = result.solved("short-turn")
    shown, by = CurvePoint.of(solved), counted_by([solved.plan])
    points, label = result.curve("short-turn"), STRATEGY_NAMES["short-turn"]
    counts = [point.trains(by) for point in (*points, shown)]
    return [
        trade_off_chart({label: points}, {label: shown}, by, compact=True),
        min(counts),
        max(counts),
        shown.trains(by),
        ", ".join(describe(shown)),
    ]
