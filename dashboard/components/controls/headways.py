"""The intervals of the day, each with its hours and a target headway for each area.

assets/js/controls/intervals.js draws them from the scenario, so that an edit waits for no request.
"""

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.compat import Scripted
from dashboard.components.controls.section import Section, Tables
from dashboard.reporting.wording import area_with_place
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.core.track import TrackArea

# Beyond either, the day is one picture, and only the interval that is chosen in it has sliders.
MAX_AREAS_LISTED = 2
MAX_INTERVALS_LISTED = 8


def is_mapped(scenario: Scenario) -> bool:
    return len(scenario.track.areas) > MAX_AREAS_LISTED or len(scenario.intervals) > MAX_INTERVALS_LISTED


def _layout(scenario: Scenario, _tables: Tables) -> list[Component]:
    areas = scenario.track.areas
    intervals = Scripted(
        "Intervals",
        format=scenario.format,
        areas=[_area(scenario, area) for area in (reversed(areas) if scenario.has_zone else areas)],
        mostListed=MAX_INTERVALS_LISTED if len(areas) <= MAX_AREAS_LISTED else 0,
    )
    return [html.P(_hint(scenario), className="hint"), intervals]


def _hint(scenario: Scenario) -> str:
    if not scenario.has_zone:
        return "Time between trains, or “none”."
    return (
        f"Time between trains. Short services run in {area_with_place(scenario, 2)}, "
        f"but not in {area_with_place(scenario, 1)}."
    )


def _area(scenario: Scenario, area: TrackArea) -> dict[str, Any]:
    """An `Area` of assets/js/controls/interval-editor.js."""
    track = scenario.track
    if scenario.has_zone:
        key, title = f"area{area.number}_headway", area_with_place(scenario, area.number)
        headings = {way: track.heading(way) for way in DIRECTIONS}
    else:
        first, last = (track.names[end] for end in area.stretches[0])
        key, title = f"headways/{area.number - 1}", area.name
        if not (first in title and last in title):
            title += f" ({first} to {last})"
        headings = {"up": f"to {last}", "down": f"to {first}"}
    return {"number": area.number, "name": area.name, "key": key, "title": title, "headings": headings}


SECTION = Section("headways", "Target headways", _layout)
