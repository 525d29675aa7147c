"""From today's timetable to a scenario with one zone, which Turnback can plan."""

from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import Any

from dashboard.reporting.solved import Solved, with_demand_of
from model.core.fields import LONGEST_NAME
from model.core.timetable import stop_times
from model.formats.importing.source_day import Notes, Site, SourceDay, Trip, Visit
from model.formats.importing.zone import OneZone, one_zone

_SUFFIX = ", one zone"


def in_one_zone(today: Solved) -> OneZone:
    """It keeps the least turnaround, the trains and, where it fits, the demand. Raises `InputError`."""
    scenario = today.scenario
    pressed = one_zone(_source_day(today), Notes(), turnaround=scenario.limits.turnaround[0])
    planned = pressed.scenario.changed(train=scenario.train.model_dump())
    return replace(pressed, scenario=with_demand_of(scenario, planned))


def _source_day(today: Solved) -> SourceDay:
    scenario, services = today.scenario, today.plan.services
    track = scenario.track
    rows: Any = stop_times(scenario, services).itertuples(index=False)
    visits = {
        name: tuple(Visit(row.station, row.arrival, row.departure, open=row.open) for row in calls)
        for name, calls in groupby(rows, key=attrgetter("service"))
    }
    trips = [
        Trip(
            each.id,
            "" if today.plan.chains_inferred else str(each.chain),
            "0" if each.direction == "up" else "1",
            visits[each.id],
        )
        for each in sorted(services, key=attrgetter("departure", "id"))
    ]
    sites = {
        each.name: Site(each.lat, each.lon, position if track.has_km else None)
        for each, position in zip(track.stations, track.positions, strict=True)
    }
    name = scenario.name[: LONGEST_NAME - len(_SUFFIX)] + _SUFFIX
    return SourceDay(name, trips, sites, scenario.operator.model_dump(exclude_none=True))
