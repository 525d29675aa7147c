"""The short-turn trade-off curve under the weight slider. assets/curve.js makes its points pickable."""

from typing import Any

from dash import Dash, Output, dcc, html
from dash.development.base_component import Component

from dashboard.curves import CurvePoint
from dashboard.figures.trade_off import describe, trade_off_chart
from dashboard.result import CURVES, Result
from dashboard.views import View
from dashboard.wording import STRATEGY_NAMES

VIEW = View("curve", needs=("short-turn", CURVES))
# To the keyboard and to a screen reader, the curve is a slider whose steps are its points.
VALUES = ("aria-valuemin", "aria-valuemax", "aria-valuenow", "aria-valuetext")


def layout() -> Component:
    config: Any = {"displayModeBar": False, "doubleClick": False, "showTips": False}
    marks: dict[str, Any] = {"aria-label": "Plan on the trade-off curve", "aria-valuenow": 0}
    chart = dcc.Graph("curve-chart", responsive=True, config=config, className="graph")
    return VIEW.frame(
        html.Div(chart, id="curve-points", role="slider", tabIndex=0, **marks),
        html.P(id="curve-hint", className="hint"),
    )


def register(app: Dash) -> None:
    outputs = [Output("curve-chart", "figure"), Output("curve-hint", "children")]
    VIEW.connect(app, _draw, [*outputs, *(Output("curve-points", name) for name in VALUES)])


def _draw(result: Result) -> list[Any]:
    shown = CurvePoint.of(result.solved("short-turn").plan)
    points, label = result.curve("short-turn"), STRATEGY_NAMES["short-turn"]
    counts = [point.pull_outs for point in (*points, shown)]
    return [
        trade_off_chart({label: points}, {label: shown}, compact=True),
        "Deviation by trains pulled out. " + ("Click a plan." if len(points) > 1 else "One plan."),
        min(counts),
        max(counts),
        shown.pull_outs,
        ", ".join(describe(shown)),
    ]
