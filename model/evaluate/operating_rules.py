"""The rules that bind every timetable: what the track, the terminals and the depots allow."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from model.core.clock import clock, duration
from model.core.plan import Service
from model.core.timetable import keeps_trip_time, misfit
from model.evaluate import peak_moments
from model.evaluate.case import Breach, Case, Rule
from model.evaluate.separation import close_calls, overtakings
from model.validation.setting_names import setting


def _at_start(message: str, *services: Service) -> Breach:
    """A breach that happens as the last of these services leaves."""
    return Breach(message, services, services[-1].origin, services[-1].departure)


def _at_end(message: str, *services: Service) -> Breach:
    """A breach that happens as the last of these services arrives."""
    return Breach(message, services, services[-1].destination, services[-1].arrival)


def _unique_ids(case: Case) -> Iterator[Breach]:
    for name, times in Counter(service.id for service in case.plan.services).items():
        if times > 1:
            alike = (service for service in case.plan.services if service.id == name)
            yield _at_start(f'{times} services have the id "{name}"', *alike)


def _route(case: Case) -> Iterator[Breach]:
    if not case.all_placed:
        track = case.scenario.track
        for each in case.plan.services:
            if cause := misfit(track, each):
                station = each.origin if each.origin in track.index else None
                yield Breach(f"{each.id} {cause}", [each], station, each.departure)


def _trip_time(case: Case) -> Iterator[Breach]:
    stretches = {id(service): group.stretch for group in case.groups for service in group.services}
    for service in case.plan.services:
        if service.calls or (stretch := stretches.get(id(service))) is None:
            continue
        if not keeps_trip_time(case.scenario, stretch, service):
            taken = service.arrival - service.departure
            due = case.scenario.running_factor(service.departure) * stretch.arrivals[-1]
            yield _at_start(f"{service.id} takes {duration(taken)} for a trip of {duration(due)}", service)


def _calls(case: Case) -> Iterator[Breach]:
    for service in case.plan.services:
        if not (calls := service.calls):
            continue
        if (calls[0].departure, calls[-1].arrival) != (service.departure, service.arrival):
            yield _at_start(
                f"{service.id} states {clock(service.departure)} to {clock(service.arrival)}, but its calls "
                f"run from {clock(calls[0].departure)} to {clock(calls[-1].arrival)}",
                service,
            )
        latest = calls[0].arrival
        for station, arrival, departure in calls:
            if not latest <= arrival <= departure:
                yield Breach(f"{service.id} goes back in time at {station}", [service], station, arrival)
            latest = departure


def _headway(case: Case) -> Iterator[Breach]:
    least = case.scenario.limits.headway[0]
    for station, first, second, seconds, time in close_calls(case.scenario, case.plan, least):
        message = (
            f"{second.id} is {duration(seconds)} behind {first.id} at {station}; "
            f"the least headway is {duration(least)}"
        )
        yield Breach(message, [first, second], station, time)


def _overtaking(case: Case) -> Iterator[Breach]:
    allowed = set(case.scenario.line.overtaking or ())
    for (here, there), overtaken, overtaker, time in overtakings(case.scenario, case.plan):
        if not allowed & {here, there}:
            place = f"at {here}" if here == there else f"between {here} and {there}"
            message = f"{overtaker.id} overtakes {overtaken.id} {place}, where the track allows none"
            yield Breach(message, [overtaken, overtaker], there, time)


def _connection(case: Case) -> Iterator[Breach]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            if before.destination != after.origin:
                message = (
                    f"in chain {number}, {before.id} ends at {before.destination} "
                    f"but {after.id} starts at {after.origin}"
                )
                yield _at_start(message, before, after)


def _turnaround(case: Case) -> Iterator[Breach]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            least, most = case.scenario.turnaround_at(before.destination)
            wait = after.departure - before.arrival
            if not least <= wait <= most:
                message = (
                    f"in chain {number}, the turnaround from {before.id} to {after.id} is {duration(wait)}; "
                    f"the limits at {before.destination} are {duration(least)} to {duration(most)}"
                )
                yield Breach(message, [before, after], before.destination, before.arrival)


def _berths(case: Case) -> Iterator[Breach]:
    for terminal, standing in case.measured.most_standing.items():
        berths = case.scenario.rules_at(terminal).berths
        if berths is not None and standing > berths:
            time, services = peak_moments.fullest_terminal(case.chains.values(), terminal)
            message = f"{standing} trains stand at {terminal} at once; it has berths for {berths}"
            yield Breach(message, services, terminal, time)


def _max_fleet(case: Case) -> Iterator[Breach]:
    cap = case.scenario.limits.max_fleet
    if cap is not None and case.measured.fleet > cap:
        beyond = peak_moments.first_pull_outs(case.scenario, case.chains.values())[cap:]
        named = setting("max_fleet", "the ")
        yield _at_start(f"the plan needs {case.measured.fleet} trains; {named} is {cap}", *beyond)


def _depot(case: Case) -> Iterator[Breach]:
    track = case.scenario.track
    for number, services in case.chains.items():
        first, last = services[0], services[-1]
        if not track.has_depot(first.origin):
            yield _at_start(f"chain {number} pulls out at {first.origin}, which has no depot", first)
        if not track.has_depot(last.destination):
            yield _at_end(f"chain {number} pulls in at {last.destination}, which has no depot", last)


def _depot_capacity(case: Case) -> Iterator[Breach]:
    for depot, stabled in case.measured.most_stabled.items():
        capacity = case.scenario.rules_at(depot).depot_capacity
        if capacity is not None and stabled > capacity:
            time, services = peak_moments.fullest_depot(case.chains.values(), depot, stabled - capacity)
            message = f"{stabled} trains are in the depot at {depot} at once; its capacity is {capacity}"
            yield Breach(message, services, depot, time)


def _balanced(case: Case) -> Iterator[Breach]:
    if case.scenario.limits.balanced:
        outs, ins = case.measured.pull_outs_by_depot, case.measured.pull_ins_by_depot
        for depot in outs | ins:
            left, returned = outs.get(depot, 0), ins.get(depot, 0)
            if left != returned:
                message = f"{depot} does not end the day as it began: pull-outs {left}, pull-ins {returned}"
                pull_outs, pull_ins = peak_moments.depot_moves(case.chains.values(), depot)
                if left > returned:
                    yield _at_start(message, *pull_outs[returned:])
                else:
                    yield _at_end(message, *pull_ins[left:])


RULES: dict[str, Rule] = {
    "unique-ids": _unique_ids,
    "route": _route,
    "trip-time": _trip_time,
    "calls": _calls,
    "headway": _headway,
    "overtaking": _overtaking,
    "connection": _connection,
    "turnaround": _turnaround,
    "berths": _berths,
    "max-fleet": _max_fleet,
    "depot": _depot,
    "depot-capacity": _depot_capacity,
    "balanced": _balanced,
}
