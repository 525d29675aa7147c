"""The pictures of the Compare screen: both train graphs, both trade-off curves, and the loads overlaid."""

from contextlib import suppress
from functools import partial
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components import load_charts
from dashboard.components.panels import Panel
from dashboard.components.views import View, graph
from dashboard.pages.compare.sides import INPUTS
from dashboard.reporting.comparing.curves_chart import curves_chart
from dashboard.reporting.figures.incident_marks import on_the_incident
from dashboard.reporting.figures.peak_view import on_the_peak
from dashboard.state.compared_sides import (
    UNEDITED,
    WAITING_CHOICE,
    comparison_of,
    side_of,
    sides_of,
    what_if_between,
)
from dashboard.state.result import CURVES, Result
from dashboard.state.timetables import EDITED, IMPROVED, OPENING
from model.core.plan import STRATEGIES, Plan
from model.validation.errors import TurnbackError

GRAPHS = (View("left-graph"), View("right-graph"))
CURVES_VIEW = View("both-curves", needs=(*STRATEGIES, CURVES))
LOADS_VIEW = View("both-loads")
LOAD_CHARTS = load_charts.LoadCharts("both-loads")

# The verdict sets its `data-overlaid`: a graph that has the other side behind it is shown alone.
STACK = "stacked-graphs"

CURVES_KEY = "Each point is a plan, and the rings are the two compared. Lower and further left is better."


def _graphs() -> Component:
    frames = [view.frame(html.Header(id=f"{view.name}-title"), graph(view.name)) for view in GRAPHS]
    return html.Div(frames, id=STACK, className="stacked-graphs")


def _draw_graph(place: int, result: Result, left: str, right: str, _saved: Any) -> list[Any]:
    choice, other = ((left, right), (right, left))[place]
    side = side_of(result, choice, other)
    title = [html.H2(side.label), html.Span(side.summary, className="hint")]
    behind = None if place else drawn_behind(result, left, right)
    figure = side.graph(720, 480 if behind else 240, _key(result, choice), _span(result, left, right), behind)
    if what_if := what_if_between(result, left, right):
        return [title, on_the_incident(figure, side.scenario.track, what_if.incident)]
    return [title, on_the_peak(figure, plans_compared(result, choice, other))]


def plans_compared(result: Result, choice: str, other: str) -> list[Plan]:
    """The timetable of `choice`, and that of `other` if it has one."""
    plans = [side_of(result, choice, other).solved.plan]
    with suppress(TurnbackError):
        plans.append(side_of(result, other, choice).solved.plan)
    return plans


def drawn_behind(result: Result, left: str, right: str) -> Plan | None:
    """The right side's timetable, if the left is a revision of it. Only waiting has a graph of its own."""
    if WAITING_CHOICE in (left, right):
        return None
    try:
        return comparison_of(result, left, right).behind
    except TurnbackError:
        return None


def _span(result: Result, left: str, right: str) -> tuple[int, int] | None:
    """The hours of both graphs, so that they line up."""
    try:
        return comparison_of(result, left, right).span
    except TurnbackError:
        return None


def _key(result: Result, choice: str) -> str:
    """The timetables on screen share their selection with the Plan screen, by strategy or by name."""
    name = choice.removeprefix("screen:")
    # The Plan screen gives today's key to the timetable that stands in its place.
    if result.edit_log:
        return {EDITED: OPENING, OPENING: "published", UNEDITED: "earlier"}.get(name, name)
    return {IMPROVED: OPENING, OPENING: "earlier"}.get(name, name) if result.earlier else name


def _register_graphs(app: Dash) -> None:
    for place, view in enumerate(GRAPHS):
        outputs = [Output(f"{view.name}-title", "children"), Output(view.name, "figure")]
        view.connect(app, partial(_draw_graph, place), outputs, INPUTS)


def _curves() -> Component:
    return CURVES_VIEW.frame(html.P(CURVES_KEY, className="hint tab-note"), graph(CURVES_VIEW.name))


def _draw_curves(result: Result, left: str, right: str, _saved: Any) -> list[Any]:
    return [curves_chart(sides_of(result, left, right))]


def _register_curves(app: Dash) -> None:
    CURVES_VIEW.connect(app, _draw_curves, [Output(CURVES_VIEW.name, "figure")], INPUTS)


def _loads() -> Component:
    return LOADS_VIEW.frame(html.Div(LOAD_CHARTS.choices(), className="load-choices"), LOAD_CHARTS.charts())


def _draw_loads(result: Result, left: str, right: str, _saved: Any, *places: Any) -> list[Any]:
    sides = sides_of(result, left, right)
    return load_charts.overlay({side.label: side.solved for side in sides}, *places, key=_key(result, left))


def _register_loads(app: Dash) -> None:
    LOADS_VIEW.connect(app, _draw_loads, LOAD_CHARTS.outputs, [*INPUTS, *LOAD_CHARTS.inputs])
    LOAD_CHARTS.register(app)


TABS = (
    Panel("both-graphs", "Train graphs", _graphs, _register_graphs),
    Panel("both-curves", "Trade-off", _curves, _register_curves),
    Panel("both-loads", "Loads", _loads, _register_loads),
)
