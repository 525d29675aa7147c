"""The few kinds into which a timetable's patterns fall, so that they can be told apart without colour."""

from typing import NamedTuple

from dashboard.reporting.figures.bands import bands_of
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Track


class Kind(NamedTuple):
    """`dash` is the lengths of its line's strokes and spaces, in pixels. `sample` shows them in a key."""

    name: str
    dash: tuple[int, ...]
    sample: str


FULL_LENGTH = Kind("Full-length", (), "—")
SHORT = Kind("Short", (6, 2), "- -")
EXPRESS = Kind("Express", (12, 3, 2, 3), "—·—")
BRANCH = Kind("Branch", (18, 5), "— —")
EMPTY = Kind("Empty", (1, 3), "····")
KINDS = (FULL_LENGTH, SHORT, EXPRESS, BRANCH, EMPTY)


def kind_of(track: Track, group: ServiceGroup) -> Kind:
    """An express passes a station without a call, however far it runs."""
    if group.empty:
        return EMPTY
    if not group.stops.all():
        return EXPRESS
    if group.short:
        return SHORT
    return FULL_LENGTH if max(group.stretch.stations) in bands_of(track).rows[0] else BRANCH


def service_kinds(scenario: Scenario, plan: Plan) -> dict[str, Kind]:
    """By each service's id."""
    track = scenario.track
    found: dict[str, Kind] = {}
    for group in service_groups(scenario, plan.services):
        found |= dict.fromkeys((service.id for service in group.services), kind_of(track, group))
    return found
