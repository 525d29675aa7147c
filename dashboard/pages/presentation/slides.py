"""The comparison that is chosen on the Compare screen, a step to a slide."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dash import Output, html

from dashboard.components import load_charts
from dashboard.components.difference_table import difference_table, three_way_table
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.pages.compare.picture_tabs import drawn_behind, plans_compared
from dashboard.pages.presentation.slide import slide
from dashboard.reporting import wording
from dashboard.reporting.comparing.curves_chart import curves_chart
from dashboard.reporting.figures.incident_marks import on_the_incident
from dashboard.reporting.figures.line_diagram import line_diagram
from dashboard.reporting.figures.peak_view import on_the_peak
from dashboard.reporting.figures.theme import shortened
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.state.compared_sides import (
    USUAL_CHOICES,
    comparison_of,
    offered,
    side_of,
    sides_of,
    what_if_between,
)
from dashboard.state.result import CURVES, Result
from dashboard.state.timetables import LABELS, PLANNED
from model.core.plan import STRATEGIES, Plan
from model.core.scenario import Scenario
from model.validation.errors import InfeasibleError, TurnbackError
from model.validation.phrases import listed

LOADS = load_charts.LoadCharts("slide-load")
# The two charts and their titles; a slide has no choices.
LOAD_OUTPUTS = 4
LONGEST_LABEL = 90
# With more characters than this, the verdict is set in smaller type.
LONG_VERDICT = 400


def _chart_slide(view: View, label: str, title: str, draw: Callable[..., list[Any]]) -> Panel:
    return slide(view, label, title, partial(graph, view.name), draw, [Output(view.name, "figure")])


def _line(result: Result, _left: str, _right: str) -> list[Any]:
    scenario = result.scenario
    return [[html.B(scenario.name), f". {_described(scenario)}"], line_diagram(scenario)]


def _described(scenario: Scenario) -> str:
    track = scenario.track
    if not scenario.has_zone:
        counts = {"station": len(track.names), "branch": len(track.branches), "pattern": len(track.patterns)}
        parts = [
            f"{count} {kind}{'' if count == 1 else 'es' if kind == 'branch' else 's'}"
            for kind, count in counts.items()
            if count
        ]
        return f"It has {listed(parts)} of service."
    first, last = scenario.line.zone
    return (
        f"Short services turn back at {track.names[first]} and {track.names[last]}, "
        f"and serve {last - first + 1} of the {len(track.names)} stations. "
        "That zone is area 2; the rest of the line is area 1."
    )


def _operation(result: Result, choice: str, other: str, behind: Plan | None = None) -> list[Any]:
    solved = side_of(result, choice, other).solved
    measures, short = solved.measures, solved.measures.short_services
    services = f"{measures.services:,} services" + (f", {short:,} of them short" if short else "")
    # A real line's targets were read from its timetable, so the deviation tells an audience nothing.
    deviation = f", with {wording.seconds(measures.deviation)} of deviation from the target headways"
    lead = [
        html.B(wording.trains(measures.fleet)),
        " (an estimate, from inferred chains)" * solved.plan.chains_inferred,
        f" for {services}{deviation * solved.scenario.has_zone}.",
    ]
    if solved.conflicts:
        lead += [" ", html.B(solved.conflict_statement, style={"color": "var(--bad)"})]
    figure = train_graph(solved.scenario, solved.plan, width=830, height=380, behind=behind)
    if what_if := what_if_between(result, choice, other):
        return [lead, on_the_incident(figure, solved.scenario.track, what_if.incident)]
    return [lead, on_the_peak(figure, plans_compared(result, choice, other))]


def _verdict(result: Result, left: str, right: str) -> list[Any]:
    if what_if := what_if_between(result, left, right):
        return _verdict_beside(what_if.sentence, three_way_table(what_if.table, parts=False))
    try:
        comparison = comparison_of(result, left, right)
    except InfeasibleError:
        return [None, html.P(wording.no_comparison(list(result.feasible)))]
    return _verdict_beside(comparison.verdict, difference_table(comparison, parts=False))


def _verdict_beside(sentence: str, table: list[Any]) -> list[Any]:
    verdict = html.P(sentence, className="long" if len(sentence) > LONG_VERDICT else None)
    return [None, [verdict, html.Table(table, className="figures")]]


def _loads(result: Result, left: str, right: str) -> list[Any]:
    lead = "Each mark is a train. Above a load factor of 1, it carries more people than it is built for."
    plans = {side.label: side.solved for side in sides_of(result, left, right)}
    return [lead, *load_charts.overlay(plans, None, None, None)[:LOAD_OUTPUTS]]


def _trade_off(result: Result, left: str, right: str) -> list[Any]:
    try:
        sides = sides_of(result, left, right)
    except InfeasibleError:
        raise TurnbackError("Neither strategy has a plan, so there is no trade-off to show.") from None
    lead = "Each point is a plan; lower and further left is better. A ring marks the plan on these slides."
    return [lead, curves_chart(sides)]


# Each slide's label and title, while the two strategies are compared.
USUAL_HEADINGS = {
    "slide-line": ("Line", "The line and its short-turn zone"),
    "slide-right": ("Full-length", "Full-length: every train runs from end to end"),
    "slide-left": ("Short-turn", "Short-turn: some trains turn back early"),
    "slide-verdict": ("Verdict", "Is short turning worth it?"),
    "slide-loads": ("Loads", "How full are the trains?"),
    "slide-trade-off": ("Trade-off", "What does each train saved cost?"),
}


def headings(
    scenario: Scenario, on_show: str | None, left: str, right: str, *, incident: bool = False
) -> dict[str, tuple[str, str]]:
    """The slides that have something to show for these choices, each with its label and title."""
    shown = dict(USUAL_HEADINGS)
    if not scenario.has_zone:
        shown["slide-line"] = ("Line", "The line and its services")
    unplanned = on_show not in (None, PLANNED)
    if unplanned:
        del shown["slide-trade-off"]
    elif (left, right) == USUAL_CHOICES:
        if not scenario.track.has_short_patterns:
            del shown["slide-right"]
            shown["slide-left"] = (LABELS[PLANNED], "The plan: every train runs from end to end")
        return shown
    names = {
        choice: name
        for group in offered(on_show, incident=incident).values()
        for choice, name in group.items()
    }
    if not scenario.track.has_short_patterns:
        names[USUAL_CHOICES[0]] = LABELS[PLANNED]
    shown["slide-verdict"] = ("Verdict", "How do they compare?")
    for name, choice in (("slide-left", left), ("slide-right", right)):
        if choice in names and not (unplanned and choice in USUAL_CHOICES):
            shown[name] = (shortened(names[choice], LONGEST_LABEL), names[choice])
        else:
            del shown[name]
            shown.pop("slide-verdict", None)
    return shown


SLIDES = (
    _chart_slide(View("slide-line"), *USUAL_HEADINGS["slide-line"], _line),
    _chart_slide(
        View("slide-right"),
        *USUAL_HEADINGS["slide-right"],
        lambda result, left, right: _operation(result, right, left),
    ),
    _chart_slide(
        View("slide-left"),
        *USUAL_HEADINGS["slide-left"],
        lambda result, left, right: _operation(result, left, right, drawn_behind(result, left, right)),
    ),
    slide(
        View("slide-verdict"),
        *USUAL_HEADINGS["slide-verdict"],
        partial(html.Div, id="slide-verdict", className="slide-verdict"),
        _verdict,
        [Output("slide-verdict", "children")],
    ),
    slide(
        View("slide-loads"),
        *USUAL_HEADINGS["slide-loads"],
        LOADS.charts,
        _loads,
        LOADS.outputs[:LOAD_OUTPUTS],
    ),
    _chart_slide(
        View("slide-trade-off", needs=(*STRATEGIES, CURVES)), *USUAL_HEADINGS["slide-trade-off"], _trade_off
    ),
)
