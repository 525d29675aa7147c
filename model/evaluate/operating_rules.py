"""The rules that bind every timetable: what the track, the terminals and the depots allow."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from model.core.clock import clock, duration
from model.core.timetable import misfit
from model.evaluate.case import Case, Rule
from model.evaluate.separation import close_calls, overtakings


def _unique_ids(case: Case) -> Iterator[str]:
    for name, times in Counter(service.id for service in case.plan.services).items():
        if times > 1:
            yield f'{times} services have the id "{name}"'


def _route(case: Case) -> Iterator[str]:
    if not case.all_placed:
        track = case.scenario.track
        yield from (f"{each.id} {cause}" for each in case.plan.services if (cause := misfit(track, each)))


def _trip_time(case: Case) -> Iterator[str]:
    stretches = {id(service): group.stretch for group in case.groups for service in group.services}
    for service in case.plan.services:
        if service.calls or (stretch := stretches.get(id(service))) is None:
            continue
        taken, usual = service.arrival - service.departure, stretch.arrivals[-1]
        if taken == usual:
            continue
        factor = case.scenario.running_factor(service.departure)
        # Each run and each dwell may have been rounded by itself.
        rounding = 0 if factor == 1 else len(stretch.sections)
        if abs(taken - factor * usual) > rounding:
            yield f"{service.id} takes {duration(taken)} for a trip of {duration(factor * usual)}"


def _calls(case: Case) -> Iterator[str]:
    for service in case.plan.services:
        if not (calls := service.calls):
            continue
        if (calls[0].departure, calls[-1].arrival) != (service.departure, service.arrival):
            yield (
                f"{service.id} states {clock(service.departure)} to {clock(service.arrival)}, but its calls "
                f"run from {clock(calls[0].departure)} to {clock(calls[-1].arrival)}"
            )
        latest = calls[0].arrival
        for station, arrival, departure in calls:
            if not latest <= arrival <= departure:
                yield f"{service.id} goes back in time at {station}"
            latest = departure


def _headway(case: Case) -> Iterator[str]:
    least = case.scenario.limits.headway[0]
    for station, first, second, seconds in close_calls(case.scenario, case.plan, least):
        yield (
            f"{second.id} is {duration(seconds)} behind {first.id} at {station}; "
            f"the least headway is {duration(least)}"
        )


def _overtaking(case: Case) -> Iterator[str]:
    allowed = set(case.scenario.line.overtaking or ())
    for (here, there), overtaken, overtaker in overtakings(case.scenario, case.plan):
        if not allowed & {here, there}:
            place = f"at {here}" if here == there else f"between {here} and {there}"
            yield f"{overtaker.id} overtakes {overtaken.id} {place}, where the track allows none"


def _connection(case: Case) -> Iterator[str]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            if before.destination != after.origin:
                yield (
                    f"in chain {number}, {before.id} ends at {before.destination} "
                    f"but {after.id} starts at {after.origin}"
                )


def _turnaround(case: Case) -> Iterator[str]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            least, most = case.scenario.turnaround_at(before.destination)
            wait = after.departure - before.arrival
            if not least <= wait <= most:
                yield (
                    f"in chain {number}, the turnaround from {before.id} to {after.id} is {duration(wait)}; "
                    f"the limits at {before.destination} are {duration(least)} to {duration(most)}"
                )


def _berths(case: Case) -> Iterator[str]:
    for terminal, standing in case.measured.most_standing.items():
        berths = case.scenario.rules_at(terminal).berths
        if berths is not None and standing > berths:
            yield f"{standing} trains stand at {terminal} at once; it has berths for {berths}"


def _max_fleet(case: Case) -> Iterator[str]:
    cap = case.scenario.limits.max_fleet
    if cap is not None and case.measured.fleet > cap:
        yield f"the plan needs {case.measured.fleet} trains; max_fleet is {cap}"


def _depot(case: Case) -> Iterator[str]:
    track = case.scenario.track
    for number, services in case.chains.items():
        for move, place in (("pulls out", services[0].origin), ("pulls in", services[-1].destination)):
            if not track.has_depot(place):
                yield f"chain {number} {move} at {place}, which has no depot"


def _depot_capacity(case: Case) -> Iterator[str]:
    for depot, stabled in case.measured.most_stabled.items():
        capacity = case.scenario.rules_at(depot).depot_capacity
        if capacity is not None and stabled > capacity:
            yield f"{stabled} trains are in the depot at {depot} at once; its capacity is {capacity}"


def _balanced(case: Case) -> Iterator[str]:
    if case.scenario.limits.balanced:
        outs, ins = case.measured.pull_outs_by_depot, case.measured.pull_ins_by_depot
        for depot in outs | ins:
            left, returned = outs.get(depot, 0), ins.get(depot, 0)
            if left != returned:
                yield f"{depot} does not end the day as it began: pull-outs {left}, pull-ins {returned}"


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
