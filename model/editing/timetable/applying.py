"""Make an edit to a timetable. One that causes a conflict is made too: finding those is the checker's job."""

from typing import NamedTuple, assert_never

from model.core.clock import clock, duration
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.turning import can_turn
from model.editing.timetable import linking, times
from model.editing.timetable.draft import Draft
from model.editing.timetable.edits import (
    MAX_COPIES,
    Add,
    Cancel,
    Copy,
    Edit,
    Link,
    Lock,
    SetEnds,
    SetTime,
    Shift,
    Swap,
)
from model.validation.errors import InputError

# How many departures beyond the longest turnaround are offered as choices.
_LATE_CHOICES = 3


class LinkChoice(NamedTuple):
    """A departure that a train could form, after a `turnaround` of so many seconds.

    `formed_by` is the id of the arrival that forms it now, or None if it pulls out.
    """

    service: str
    departure: int
    turnaround: int
    within_limits: bool
    formed_by: str | None


def edited(scenario: Scenario, plan: Plan, edit: Edit) -> Plan:
    """The timetable after the edit: in format 2, named "Edited", and stating only its fleet.

    Services that do not change are the same objects. A locked service keeps its times and stations, and its
    link to another locked one; its chain's number may change. Raises `InputError` for a refused edit.
    """
    draft = Draft(scenario, plan)
    match edit:
        case Shift():
            for service in draft.unlocked(*edit.services):
                draft.put(times.shifted(scenario, service, edit.seconds))
        case SetTime():
            [service] = draft.unlocked(edit.service)
            seconds = edit.departure - times.time_at(scenario, service, edit.station)
            draft.put(times.shifted(scenario, service, seconds))
        case SetEnds():
            _set_ends(draft, edit, turning_stations(scenario, plan))
        case Add():
            _add(draft, edit, turning_stations(scenario, plan))
        case Copy():
            _copy(draft, edit)
        case Cancel():
            for service in draft.unlocked(*edit.services):
                draft.remove(service)
        case Link(departure=str(departure)):
            linking.link(draft, draft.service(edit.arrival), draft.service(departure))
        case Link():
            draft.cut_after(draft.service(edit.arrival))
        case Swap():
            linking.swap(draft, *map(draft.service, edit.services))
        case Lock():
            for service in map(draft.service, edit.services):
                if service.locked != edit.locked:
                    draft.put(service.model_copy(update={"locked": edit.locked}))
        case _:
            assert_never(edit)
    return draft.finished()


def describe(edit: Edit) -> str:
    """What an edit does, to follow "Undo": "move U12 2:30 later"."""
    match edit:
        case Shift():
            way = "earlier" if edit.seconds < 0 else "later"
            return f"move {_some(edit.services)} {duration(abs(edit.seconds))} {way}"
        case SetTime():
            return f"time {edit.service} at {edit.station} for {clock(edit.departure)}"
        case SetEnds():
            return f"run {edit.service} from {edit.origin} to {edit.destination}"
        case Add():
            return f"add the {clock(edit.departure)} from {edit.origin} to {edit.destination}"
        case Copy():
            step, way = duration(abs(edit.every)), "earlier" if edit.every < 0 else "later"
            often = f"once, {step} {way}" if edit.count == 1 else f"{edit.count:,} times, each {step} {way}"
            return f"copy {_some(edit.services)} {often}"
        case Cancel():
            return f"cancel {_some(edit.services)}"
        case Link(departure=None):
            return f"pull in after {edit.arrival}"
        case Link():
            return f"have {edit.arrival} form {edit.departure}"
        case Swap():
            return f"swap the trains of {_some(edit.services)}"
        case Lock():
            return f"{'lock' if edit.locked else 'unlock'} {_some(edit.services)}"
        case _:
            assert_never(edit)


def link_choices(scenario: Scenario, plan: Plan, service_id: str) -> list[LinkChoice]:
    """The departures that a service's train could form, in time order, with the one that it does form.

    They run from its arrival to a few beyond the longest turnaround. Any that would break a locked link are
    left out.
    """
    draft = Draft(scenario, plan)
    arrival = draft.service(service_id)
    formed = draft.after(arrival)
    is_fixed = arrival.locked and formed is not None and formed.locked
    most = scenario.turnaround_at(arrival.destination)[1]
    choices, late = [], 0
    leaving = (each for each in plan.services if each is formed or linking.can_form(arrival, each))
    for each in sorted(leaving, key=lambda each: each.departure):
        wait, former = each.departure - arrival.arrival, draft.before(each)
        if each is not formed:
            if is_fixed or (each.locked and former and former.locked):
                continue
            late += wait > most
            if late > _LATE_CHOICES:
                continue
        within = linking.turns_within_limits(scenario, arrival, each)
        choices.append(LinkChoice(each.id, each.departure, wait, within, former.id if former else None))
    return choices


def turning_stations(scenario: Scenario, plan: Plan) -> list[str]:
    """Where a service may be made to start or end, in the track's order.

    These are the stations that `can_turn` allows, and those at which patterns or services end already.
    """
    track = scenario.track
    used = {*track.ends, *track.terminals, *can_turn(scenario)}
    used.update(end for service in plan.services for end in (service.origin, service.destination))
    return [name for name in track.names if name in used]


def _set_ends(draft: Draft, edit: SetEnds, turning: list[str]) -> None:
    [old] = draft.unlocked(edit.service)
    if (old.origin, old.destination) == (edit.origin, edit.destination):
        return
    new = times.with_ends(draft.scenario, old, edit.origin, edit.destination)
    _require_turning(edit, turning)
    draft.put(new)
    before, after = draft.before(new), draft.after(new)
    if new.origin != old.origin and not (before and linking.can_form(before, new)):
        draft.cut_before(new)
        linking.find_train(draft, new, old.origin)
    if new.destination != old.destination and not (after and linking.can_form(new, after)):
        draft.cut_after(new)
        linking.find_work(draft, new, old.destination)


def _add(draft: Draft, edit: Add, turning: list[str]) -> None:
    name = next(draft.unused_ids("New"))
    service = times.new_service(draft.scenario, name, edit.origin, edit.destination, edit.departure)
    _require_turning(edit, turning)
    draft.put(service)
    linking.find_train(draft, service)
    linking.find_work(draft, service)


def _copy(draft: Draft, edit: Copy) -> None:
    """Copies of linked services are linked alike. A copy is not locked, and copying changes no original."""
    originals = list(map(draft.service, edit.services))
    if (wanted := len(originals) * edit.count) > MAX_COPIES:
        raise InputError(f"That would make {wanted:,} services. Copy at most {MAX_COPIES:,} at a time.")
    names = {each.id: draft.unused_ids(each.id) for each in originals}
    made: list[Service] = []
    for number in range(1, edit.count + 1):
        copies = {}
        for each in originals:
            copy = each.model_copy(update={"id": next(names[each.id]), "locked": False})
            copies[each.id] = times.shifted(draft.scenario, copy, number * edit.every)
            draft.put(copies[each.id])
        for each in originals:
            if (after := draft.after(each)) and after.id in copies:
                draft.join(copies[each.id], copies[after.id])
        made += copies.values()
    for copy in sorted(made, key=lambda each: each.departure):
        linking.find_train(draft, copy)
        linking.find_work(draft, copy)


def _require_turning(edit: SetEnds | Add, turning: list[str]) -> None:
    for station in (edit.origin, edit.destination):
        if station not in turning:
            raise InputError(f"Trains cannot turn at {station}, so no service can start or end there.")


def _some(ids: tuple[str, ...]) -> str:
    return " and ".join(ids) if len(ids) <= 2 else f"{len(ids):,} services"
