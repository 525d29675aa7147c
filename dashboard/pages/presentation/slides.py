"""The comparison, a step to a slide."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dash import Output, html

from dashboard.components import load_charts
from dashboard.components.difference_table import difference_table
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.pages.presentation.slide import slide
from dashboard.reporting import wording
from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.figures.line_diagram import line_diagram
from dashboard.reporting.figures.trade_off import trade_off_chart
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.result import CURVES, Result
from model.core.fields import AREAS
from model.core.plan import STRATEGIES, Strategy
from model.validation.errors import TurnbackError

LOADS = load_charts.LoadCharts("slide-load")


def _chart_slide(view: View, label: str, title: str, draw: Callable[[Result], list[Any]]) -> Panel:
    return slide(view, label, title, partial(graph, view.name), draw, [Output(view.name, "figure")])


def _line(result: Result) -> list[Any]:
    scenario = result.scenario
    line = scenario.line
    first, last = line.zone
    lead = [
        html.B(scenario.name),
        f". Short services turn back at {line.names[first]} and {line.names[last]}, "
        f"and serve {last - first + 1} of the {len(line.names)} stations. "
        "That zone is area 2; the rest of the line is area 1.",
    ]
    return [lead, line_diagram(scenario)]


def _operation(strategy: Strategy, result: Result) -> list[Any]:
    solved = result.solved(strategy)
    plan, short = solved.plan, solved.measures.short_services
    services = f"{len(plan.services):,} services" + (f", {short:,} of them short" if short else "")
    lead = [
        html.B(wording.trains(solved.measures.fleet)),
        f" for {services}, with {wording.seconds(solved.measures.deviation)} of deviation "
        "from the target headways.",
    ]
    return [lead, train_graph(solved.scenario, plan, width=830, height=380)]


def _verdict(result: Result) -> list[Any]:
    plans = result.feasible
    if len(plans) < len(STRATEGIES):
        return [None, html.P(wording.no_comparison(list(plans)))]
    comparison = Comparison.of_strategies(plans["short-turn"], plans["full-length"])
    table = html.Table(difference_table(comparison, parts=False), className="figures")
    return [None, [html.P(comparison.verdict), table]]


def _loads(result: Result) -> list[Any]:
    lead = "Each mark is a train. Above a load factor of 1, it carries more people than it is built for."
    return [lead, *load_charts.draw(result, None, *(None for _ in AREAS))[: 2 * len(AREAS)]]


def _trade_off(result: Result) -> list[Any]:
    plans = {STRATEGY_NAMES[strategy]: solved.plan for strategy, solved in result.feasible.items()}
    if not plans:
        raise TurnbackError("Neither strategy has a plan, so there is no trade-off to show.")
    curves = {STRATEGY_NAMES[strategy]: result.curve(strategy) for strategy in result.feasible}
    picked = {name: CurvePoint.of(plan) for name, plan in plans.items()}
    lead = "Each point is a plan; lower and further left is better. A ring marks the plan on these slides."
    return [lead, trade_off_chart(curves, picked)]


SLIDES = (
    _chart_slide(View("slide-line"), "Line", "The line and its short-turn zone", _line),
    _chart_slide(
        View("slide-full-length", needs=("full-length",)),
        "Full-length",
        "Full-length: every train runs from end to end",
        partial(_operation, "full-length"),
    ),
    _chart_slide(
        View("slide-short-turn", needs=("short-turn",)),
        "Short-turn",
        "Short-turn: some trains turn back early",
        partial(_operation, "short-turn"),
    ),
    slide(
        View("slide-verdict"),
        "Verdict",
        "Is short turning worth it?",
        partial(html.Div, id="slide-verdict", className="slide-verdict"),
        _verdict,
        [Output("slide-verdict", "children")],
    ),
    slide(
        View("slide-loads"),
        "Loads",
        "How full are the trains?",
        LOADS.charts,
        _loads,
        LOADS.outputs[: 2 * len(AREAS)],
    ),
    _chart_slide(
        View("slide-trade-off", needs=(*STRATEGIES, CURVES)),
        "Trade-off",
        "What does each train saved cost?",
        _trade_off,
    ),
)
