"""The tab of passengers' totals, by area and direction, for each timetable on show."""

from collections.abc import Sequence
from math import isclose
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.load_charts import shown_plans
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.wording import NO_FIGURE
from dashboard.state.result import Result
from model.passengers.headings import area_rule, parts_of

VIEW = View("passenger-totals")

# Each column's title, its figure of `Totals` and its decimal places. In all of them, less is better.
COLUMNS = {
    "Mean wait,\u00a0s": ("mean_wait", 0),
    "95th percentile wait, s": ("p95_wait", 0),
    "Peak load factor": ("peak_load_factor", 2),
    "Passenger-min above load 1": ("crowded_minutes", 0),
    "Train-km": ("train_km", 0),
    "Left behind": ("left_behind", 0),
    "Gap too long": ("long_gap", 0),
    "Outside service hours": ("outside_hours", 0),
    "No train goes there": ("no_service", 0),
}
# Smaller differences than this are not marked, so that the real ones stand out.
ALIKE = 0.02


def _layout() -> Component:
    table = html.Table(id="passenger-totals", className="figures totals")
    return VIEW.frame(
        html.Div([table, html.P(id="totals-note", className="hint")], className="scrolling", tabIndex=0)
    )


def _draw(result: Result) -> list[Component | str | list[Component]]:
    plans = shown_plans(result)
    solved, scenario = list(plans.values()), result.scenario
    any_without_service = any(each.loads.totals().no_service for each in solved)
    columns = {
        title: each for title, each in COLUMNS.items() if any_without_service or each[0] != "no_service"
    }

    def row(label: Sequence[Component | str], **part: Any) -> Component:
        totals = [each.loads.totals(**part) for each in solved]
        cells = (
            _cell([getattr(each, figure) for each in totals], places) for figure, places in columns.values()
        )
        return html.Tr([html.Th(label, scope="row"), *cells])

    rows = [
        row([f"{part.name} ", html.Span(part.heading)], direction=part.direction, area=part.area)
        for part in parts_of(scenario.track)
    ]
    # Below many areas it would be out of sight.
    rows.insert(len(rows) if len(scenario.track.areas) <= 2 else 0, row(["Whole line"]))
    corner = html.Th([html.Div(html.B(name) if name == next(iter(plans)) else name) for name in plans])
    head = html.Tr([corner, *(html.Th(title, scope="col") for title in columns)])
    source = "Estimated demand" if solved[0].demand.estimated else "Demand"
    marks = f" ▲ worse and ▼ better with short turning, by over {ALIKE:.0%}." if len(plans) > 1 else ""
    note = f"{source}: {solved[0].loads.passengers:,.0f} passengers.{marks} {area_rule(scenario)}"
    return [[html.Thead(head), html.Tbody(rows)], note]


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
