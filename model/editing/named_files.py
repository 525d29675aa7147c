"""The demand and today's timetable follow an edit. The user's files are never changed; a copy is kept."""

from contextlib import suppress
from typing import Any

from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import misfit, stop_times
from model.core.track import Track
from model.editing.edited import Edited, Successors
from model.evaluate.check import check
from model.formats.demand.sources import demand_for, keep_demand
from model.formats.demand.writing import demand_csv
from model.formats.plan_file import keep_timetable, timetable_for
from model.passengers.demand import Demand
from model.validation.errors import InputError
from model.validation.phrases import counted, some

_DEMAND_DROPPED = "The demand was for other stations and was dropped. Upload yours on the Passengers screen."


def with_files_followed(before: Scenario, after: Scenario, now: Successors) -> Edited:
    return _with_demand(before, after, now).then(lambda scenario: _with_timetable(before, scenario, now))


def _renames(now: Successors) -> bool:
    return any(old != new for old, new in now.items())


def _readable_demand(scenario: Scenario) -> Demand | None:
    with suppress(InputError):
        return demand_for(scenario)
    return None


def _with_demand(before: Scenario, after: Scenario, now: Successors) -> Edited:
    old, new = before.track.names, after.track.names
    if old == new or before.passengers.demand is None:
        return Edited(after)
    demand = _readable_demand(before)
    # A file still has the old name of a station, whose passengers a new reading would leave out.
    if not (demand and _renames(now)) and (reread := _readable_demand(after)):
        return Edited(after, _demand_notes(demand, reread, new))
    if demand:
        moved = demand.on_stations([now.get(name) for name in old], new)
        with suppress(InputError):
            copy = keep_demand(demand_csv(moved, new), "demand of the edited line.csv")
            followed = after.changed(
                passengers={"demand": copy, "demand_times": "entry", "demand_choices": None}
            )
            demand_for(followed)
            return Edited(followed, _demand_notes(demand, moved, new))
    return Edited(after.changed(passengers={"demand": None, "demand_choices": None}), (_DEMAND_DROPPED,))


def _demand_notes(before: Demand | None, after: Demand, stations: tuple[str, ...]) -> tuple[str, ...]:
    notes = []
    if before and (lost := round(before.trips.sum() - after.trips.sum())) > 0:
        kind = "estimated passenger" if after.estimated else "passenger"
        notes.append(f"The demand lost {counted(lost, kind)} with their stations.")
    users = after.trips.sum(axis=(0, 1)) + after.trips.sum(axis=(0, 2))
    if unused := [name for name, passengers in zip(stations, users, strict=True) if not passengers]:
        notes.append(f"The demand has no passengers for {some(unused)}.")
    return tuple(notes)


def _with_timetable(before: Scenario, after: Scenario, now: Successors) -> Edited:
    if (today := timetable_for(before)) is None:
        return Edited(after)
    followed, track = _followed(today, before, after, now), after.track
    if misfits := [f"{each.id} {cause}" for each in followed.services if (cause := misfit(track, each))]:
        note = (
            "Today's timetable no longer fits, so it was set aside: "
            f"{counted(len(misfits), 'service')} could not run ({misfits[0]}). Undo brings it back."
        )
        return Edited(after.changed(timetable=None), (note,))
    if followed != today:
        after = after.changed(timetable=keep_timetable(followed, "today.json"))
    notes = []
    if added := [name for name in track.names if name not in now.values()]:
        notes.append(f"Today's timetable keeps its own times, and does not call at {some(added)}.")
    elif _times(track) != _times(before.track):
        notes.append("Today's timetable keeps its own times.")
    broken = {each.rule for each in check(before, today)}
    if breach := next((each for each in check(after, followed) if each.rule not in broken), None):
        notes.append(f"Today's timetable is kept, but now breaks a rule: {breach.message}.")
    return Edited(after, tuple(notes))


def _times(track: Track) -> list[object]:
    return [(each.run, each.dwell) for each in track.stations]


def _followed(today: Plan, before: Scenario, after: Scenario, now: Successors) -> Plan:
    """With the stations' new names. A service that kept the line's times gets them as calls of its own."""
    old = before.track
    if old.stations == after.track.stations:
        return today
    calls: dict[str, list[tuple[str, int, int]]] = {}
    if untimed := [each for each in today.services if not (each.calls or misfit(old, each))]:
        rows: Any = stop_times(before, untimed).itertuples(index=False)
        for row in rows:
            calls.setdefault(row.service, []).append((row.station, int(row.arrival), int(row.departure)))
    if not (calls or _renames(now)):
        return today
    services = [_renamed(each, each.calls or calls.get(each.id, ()), now) for each in today.services]
    return Plan.from_dict(today.to_dict() | {"format": 2, "services": services})


def _renamed(service: Service, calls: Any, now: Successors) -> dict[str, Any]:
    return service.model_dump() | {
        "origin": now.get(service.origin, service.origin),
        "destination": now.get(service.destination, service.destination),
        "closed": [now.get(name, name) for name in service.closed],
        "calls": [(now.get(name, name), *times) for name, *times in calls] or None,
    }
