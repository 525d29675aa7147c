"""The tab of passengers' totals, by area and direction, for each timetable on show."""

from collections.abc import Callable, Mapping, Sequence
from math import isclose
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.load_charts import shown_plans
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import NO_FIGURE, area_with_place
from dashboard.state.result import Result
from model.core.clock import duration
from model.passengers.headings import area_rule, parts_of
from model.passengers.loads import Totals

VIEW = View("passenger-totals")

_whole = "{:,.0f}".format
# Each column's title, its figure of `Totals`, its decimal places and how it is written. Less is better.
COLUMNS: dict[str, tuple[str, int, Callable[[float], str]]] = {
    "Mean wait": ("mean_wait", 0, duration),
    "95th percentile wait": ("p95_wait", 0, duration),
    "Peak load factor": ("peak_load_factor", 2, "{:.2f}".format),
    "Passenger-min above load 1": ("crowded_minutes", 0, _whole),
    "Train-km": ("train_km", 0, _whole),
    "Left behind": ("left_behind", 0, _whole),
    "Gap too long": ("long_gap", 0, _whole),
    "No train goes there": ("no_service", 0, _whole),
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
            _cell([_figure(each, figure) for each in totals], places, write)
            for figure, places, write in columns.values()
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
    note = f"{source}: {_passengers(plans)}{marks} {area_rule(scenario)}"
    if scenario.has_zone:
        note += f" The line has {area_with_place(scenario, 1)} and {area_with_place(scenario, 2)}."
    return [[html.Thead(head), html.Tbody(rows)], note]


def _passengers(plans: Mapping[str, Solved]) -> str:
    """Those within the first timetable's hours, and how many each timetable's hours leave out."""
    outside = {name: round(each.loads.totals().outside_hours) for name, each in plans.items()}
    first, *_ = outside.values()
    within = f"{next(iter(plans.values())).loads.passengers - first:,.0f} passengers"
    if not any(outside.values()):
        return f"{within}."
    others = "".join(f" ({name.lower()}: {count:,})" for name, count in outside.items() if count != first)
    return f"{within}, leaving out {first:,}{others} who travel outside the hours of service."


def _figure(totals: Totals, name: str) -> float | None:
    """Where nobody is carried, there is no wait."""
    return None if name.endswith("_wait") and not totals.carried else getattr(totals, name)


def _cell(values: Sequence[float | None], places: int, write: Callable[[float], str]) -> Component:
    """The first plan's figure over the other's, marked if it is worse or better."""
    shown = [round(value, places) for value in values if value is not None]
    if not shown:
        return html.Td(NO_FIGURE)
    written = [html.Div(NO_FIGURE if value is None else write(value)) for value in values]
    alike = isclose(shown[0], shown[-1], rel_tol=ALIKE)
    change = None if alike else "worse" if shown[0] > shown[-1] else "better"
    return html.Td(written, className=change)


def _register(app: Dash) -> None:
    VIEW.connect(app, _draw, [Output("passenger-totals", "children"), Output("totals-note", "children")])


TAB = Panel("passenger-totals", "Totals", _layout, _register)
