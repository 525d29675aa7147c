"""The intervals of the day, each with its hours and a target headway for each area.

assets/js/controls/settings-intervals.js answers the buttons, and gives each slider its scale and its hours.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component

from dashboard.components.controls.section import Section, Tables
from dashboard.components.controls.settings import ALL_SLIDERS, field, icon_button, slider
from dashboard.components.controls.target_map import target_map
from dashboard.reporting.wording import area_with_place
from dashboard.state.stores import SCENARIO
from model.core.fields import DIRECTIONS, Direction
from model.core.scenario import Scenario

STEP = 10
AREAS = (2, 1)


def _layout(scenario: Scenario, tables: Tables) -> list[Component]:
    if not scenario.has_zone:
        return target_map(scenario)
    hint = (
        f"Time between trains. Short services run in {area_with_place(scenario, 2)}, "
        f"but not in {area_with_place(scenario, 1)}."
    )
    add = html.Button(
        "Add interval", title="Add an hour to the end of the day", className="tool add", **_action("add", 0)
    )
    intervals = [_interval(scenario, at, table) for at, table in enumerate(tables["interval"])]
    return [add, html.P(hint, className="hint"), *intervals]


def _interval(scenario: Scenario, at: int, table: Tables) -> Component:
    """Targets that are written for each direction keep their two sliders, even while they agree."""
    apart = {area: isinstance(table[f"area{area}_headway"], dict) for area in AREAS}
    rows = [
        _row(scenario, at, area, way) for area in AREAS for way in (DIRECTIONS if apart[area] else (None,))
    ]
    head = _head(at, unlinked=any(apart.values()), alone=len(scenario.intervals) == 1)
    return html.Div([head, *rows], className="interval")


def _head(at: int, *, unlinked: bool, alone: bool) -> Component:
    name = f"interval {at + 1}"
    start, end = (
        field("interval", at, side, name=f"{side.capitalize()} of {name}", notation="clock")
        for side in ("start", "end")
    )
    link = "Link the directions, at the shorter headway" if unlinked else "Set each direction separately"
    pressed: dict[str, Any] = {"aria-pressed": str(unlinked).lower()}
    heir = f"Remove; the interval {'before' if at else 'after'} takes its hours"
    buttons = [
        icon_button("unlink", f"Unlink directions in {name}", title=link, **pressed, **_action("unlink", at)),
        icon_button("split", f"Split {name}", title="Split in two", **_action("split", at)),
        icon_button("remove", f"Remove {name}", title=heir, disabled=alone, **_action("remove", at)),
    ]
    return html.Div([start, "–", end, *buttons], className="interval-head")


def _action(name: str, at: int) -> dict[str, Any]:
    return {"data-interval-action": name, "data-at": at}


def _row(scenario: Scenario, at: int, area: int, way: Direction | None) -> Component:
    key = f"area{area}_headway"
    path: tuple[str | int, ...] = ("interval", at, key, way) if way else ("interval", at, key)
    label = f"Area {area} {scenario.line.heading(way)}" if way else f"Area {area}"
    controls = [
        slider(*path, name=f"{label} headway", label={"function": "duration"}, step=STEP),
        field(*path, name=f"{label} headway of interval {at + 1}", notation="duration"),
    ]
    return html.Div(
        [html.Span(label, title=area_with_place(scenario, area)), *controls],
        className=f"slider-row area-{area}{' one-way' if way else ''}",
    )


def _register(app: Dash) -> None:
    props = ("thumbLabel", "min", "max")
    app.clientside_callback(
        ClientsideFunction("intervals", "show"),
        *(Output(ALL_SLIDERS, prop) for prop in props),
        Input(SCENARIO, "data"),
        Input("headways-shape", "data"),
        *(State(ALL_SLIDERS, prop) for prop in props),
    )


SECTION = Section("headways", "Target headways", _layout, _register)
