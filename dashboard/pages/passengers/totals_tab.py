"""The tab of passengers' totals: what short turning costs or gives them, by area and direction."""

from collections.abc import Sequence
from math import isclose

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.load_charts import named_plans
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import NO_FIGURE
from dashboard.state.result import Result
from model.core.fields import AREAS, DIRECTIONS, Direction

VIEW = View("passenger-totals")

# Each column's title, and its decimal places. In all of them, less is better.
COLUMNS = {
    "Mean wait,\u00a0s": 0,
    "95th percentile wait, s": 0,
    "Peak load factor": 2,
    "Passenger-min above load 1": 0,
    "Train-km": 0,
    "Left behind": 0,
    "Gap too long": 0,
    "Outside service hours": 0,
}
# Smaller differences than this are not marked, so that the real ones stand out.
ALIKE = 0.02
AREA_NOTE = "A passenger counts in area 1 if any part of the trip lies there."


def _layout() -> Component:
    table = html.Table(id="passenger-totals", className="figures totals")
    return VIEW.frame(
        html.Div([table, html.P(id="totals-note", className="hint")], className="scrolling", tabIndex=0)
    )


def _draw(result: Result) -> list[Component | str | list[Component]]:
    plans = named_plans(result)
    solved, line = list(plans.values()), result.scenario.line
    rows = [
        _row(f"Area {area} {line.heading(way)}", [_figures(each, way, area) for each in solved])
        for area in AREAS
        for way in DIRECTIONS
    ]
    rows.append(_row("Whole line", [_figures(each, None, None) for each in solved]))
    corner = html.Th([html.Div(html.B(name) if name == next(iter(plans)) else name) for name in plans])
    head = html.Tr([corner, *(html.Th(title, scope="col") for title in COLUMNS)])
    source = "Estimated demand" if solved[0].demand.estimated else "Demand"
    marks = f" ▲ worse and ▼ better with short turning, by over {ALIKE:.0%}." if len(plans) > 1 else ""
    note = f"{source}: {solved[0].loads.passengers:,.0f} passengers.{marks} {AREA_NOTE}"
    return [[html.Thead(head), html.Tbody(rows)], note]


def _figures(solved: Solved, direction: Direction | None, area: int | None) -> list[float | None]:
    totals = solved.loads.totals(direction=direction, area=area)
    return [
        totals.mean_wait,
        totals.p95_wait,
        totals.peak_load_factor,
        totals.crowded_minutes,
        totals.train_km,
        totals.left_behind,
        totals.long_gap,
        totals.outside_hours,
    ]


def _row(label: str, by_plan: Sequence[Sequence[float | None]]) -> Component:
    columns = zip(zip(*by_plan, strict=True), COLUMNS.values(), strict=True)
    return html.Tr([html.Th(label, scope="row"), *(_cell(values, places) for values, places in columns)])


def _cell(values: Sequence[float | None], places: int) -> Component:
    """The first plan's figure over the other's, marked if it is worse or better."""
    shown = [round(value, places) for value in values if value is not None]
    if not shown:
        return html.Td(NO_FIGURE)
    alike = isclose(shown[0], shown[-1], rel_tol=ALIKE)
    change = None if alike else "worse" if shown[0] > shown[-1] else "better"
    return html.Td([html.Div(f"{value:,.{places}f}") for value in shown], className=change)


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("passenger-totals", "children"), Output("totals-note", "children")])


TAB = Panel("passenger-totals", "Totals", _layout, _register)
