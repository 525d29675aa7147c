"""The rules of a plan, checked from its services alone and without any of the optimiser's logic."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter

from model.core.clock import clock, duration
from model.core.fields import AREAS, DIRECTIONS, Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import Slot, running_order, terminals
from model.evaluate.measure import Measures, chains, headways_of, measure

MAX_SHORTS_RUNNING = 2


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


@dataclass(frozen=True)
class _Case:
    """A plan under examination, with what several rules need to know about it."""

    scenario: Scenario
    plan: Plan
    orders: dict[Direction, list[Slot]]
    chains: dict[int, list[Service]]
    measured: Measures


def check(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every breach of a rule; none for a sound plan."""
    orders = {direction: running_order(scenario.line, plan.services, direction) for direction in DIRECTIONS}
    case = _Case(scenario, plan, orders, chains(plan), measure(scenario, plan))
    # A service on an unknown route has no place in the order, and the gap it leaves is no second fault.
    all_in_order = sum(map(len, orders.values())) == len(plan.services)
    return [
        Violation(name, message)
        for name, rule in RULES.items()
        if all_in_order or rule not in _NEED_EVERY_SERVICE_IN_ORDER
        for message in rule(case)
    ]


def _service_count(case: _Case) -> Iterator[str]:
    counts = Counter(service.direction for service in case.plan.services)
    for direction in DIRECTIONS:
        wanted = sum(case.scenario.service_counts(direction))
        if counts[direction] != wanted:
            heading = case.scenario.line.heading(direction)
            yield f"services {heading} number {counts[direction]}; the scenario asks for {wanted}"


def _unique_ids(case: _Case) -> Iterator[str]:
    for name, times in Counter(service.id for service in case.plan.services).items():
        if times > 1:
            yield f'{times} services have the id "{name}"'


def _route(case: _Case) -> Iterator[str]:
    known = {
        direction: [terminals(case.scenario.line.route(direction), short=short) for short in (False, True)]
        for direction in DIRECTIONS
    }
    for service in case.plan.services:
        if (service.origin, service.destination) not in known[service.direction]:
            choices = " or ".join(f"from {origin} to {end}" for origin, end in known[service.direction])
            yield (
                f'{service.id} runs from "{service.origin}" to "{service.destination}"; '
                f"{service.direction} services run {choices}"
            )


def _trip_time(case: _Case) -> Iterator[str]:
    for direction, order in case.orders.items():
        route = case.scenario.line.route(direction)
        for service, _, short in order:
            first, last = route.ends(short=short)
            taken, needed = (
                service.arrival - service.departure,
                route.arrivals[last] - route.departures[first],
            )
            if taken != needed:
                yield f"{service.id} takes {duration(taken)} for a trip of {duration(needed)}"


def _first_and_last(case: _Case) -> Iterator[str]:
    scenario = case.scenario
    for direction, order in case.orders.items():
        if not order:
            continue
        for which, slot, due in (("first", order[0], scenario.start), ("last", order[-1], scenario.end)):
            subject = f"{slot.service.id}, the {which} service {scenario.line.heading(direction)},"
            if slot.short:
                yield f"{subject} is short; it must be full-length"
            elif slot.line_time != due:
                yield f"{subject} leaves at {clock(slot.line_time)}; it must leave at {clock(due)}"


def _shorts_running(case: _Case) -> Iterator[str]:
    for order in case.orders.values():
        for short, slots in groupby(order, key=attrgetter("short")):
            ids = [slot.service.id for slot in slots]
            if short and len(ids) > MAX_SHORTS_RUNNING:
                yield (
                    f"{len(ids)} short services run one after another, {ids[0]} to {ids[-1]}; "
                    f"the most is {MAX_SHORTS_RUNNING}"
                )


def _strategy(case: _Case) -> Iterator[str]:
    if case.plan.strategy == "full-length":
        for order in case.orders.values():
            yield from (f"{slot.service.id} is short, in a full-length plan" for slot in order if slot.short)


def _headway(case: _Case) -> Iterator[str]:
    least, most = case.scenario.limits.headway
    for direction, order in case.orders.items():
        for area in AREAS:
            for headway in headways_of(case.scenario, order, direction, area):
                if not least <= headway.actual <= most:
                    yield (
                        f"the area {area} headway after {headway.service.id} is {duration(headway.actual)}; "
                        f"the limits are {duration(least)} to {duration(most)}"
                    )


def _connection(case: _Case) -> Iterator[str]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            if before.destination != after.origin:
                yield (
                    f"in chain {number}, {before.id} ends at {before.destination} "
                    f"but {after.id} starts at {after.origin}"
                )


def _turnaround(case: _Case) -> Iterator[str]:
    for number, services in case.chains.items():
        for before, after in pairwise(services):
            least, most = case.scenario.turnaround_at(before.destination)
            wait = after.departure - before.arrival
            if not least <= wait <= most:
                yield (
                    f"in chain {number}, the turnaround from {before.id} to {after.id} is {duration(wait)}; "
                    f"the limits at {before.destination} are {duration(least)} to {duration(most)}"
                )


def _berths(case: _Case) -> Iterator[str]:
    for terminal, standing in case.measured.most_standing.items():
        berths = case.scenario.rules_at(terminal).berths
        if berths is not None and standing > berths:
            yield f"{standing} trains stand at {terminal} at once; it has berths for {berths}"


def _max_fleet(case: _Case) -> Iterator[str]:
    cap = case.scenario.limits.max_fleet
    if cap is not None and case.measured.fleet > cap:
        yield f"the plan needs {case.measured.fleet} trains; max_fleet is {cap}"


def _depot(case: _Case) -> Iterator[str]:
    for number, services in case.chains.items():
        for move, place in (("pulls out", services[0].origin), ("pulls in", services[-1].destination)):
            if not case.scenario.line.has_depot(place):
                yield f"chain {number} {move} at {place}, which has no depot"


def _depot_capacity(case: _Case) -> Iterator[str]:
    for depot, stabled in case.measured.most_stabled.items():
        capacity = case.scenario.rules_at(depot).depot_capacity
        if capacity is not None and stabled > capacity:
            yield f"{stabled} trains are in the depot at {depot} at once; its capacity is {capacity}"


def _balanced(case: _Case) -> Iterator[str]:
    if case.scenario.limits.balanced:
        outs, ins = case.measured.pull_outs_by_depot, case.measured.pull_ins_by_depot
        for depot in outs | ins:
            left, returned = outs.get(depot, 0), ins.get(depot, 0)
            if left != returned:
                yield f"{depot} does not end the day as it began: pull-outs {left}, pull-ins {returned}"


def _deviation(case: _Case) -> Iterator[str]:
    return _claim("deviation", case.plan.deviation, case.measured.deviation)


def _pull_outs(case: _Case) -> Iterator[str]:
    return _claim("pull_outs", case.plan.pull_outs, case.measured.pull_outs)


def _fleet(case: _Case) -> Iterator[str]:
    return _claim("fleet", case.plan.fleet, case.measured.fleet)


def _claim(key: str, stated: int, measured: int) -> Iterator[str]:
    if stated != measured:
        yield f"the plan states {key} {stated}, but its services give {measured}"


def _objective(case: _Case) -> Iterator[str]:
    # A plan that does not state its weight may have been solved with any.
    plan, weight = case.plan, case.plan.deviation_weight
    if weight is None:
        return
    deviation_scale, connection_scale = plan.scales or case.scenario.scales
    connections = len(plan.services) - case.measured.pull_outs
    value = weight * case.measured.deviation / deviation_scale - (1 - weight) * connections / connection_scale
    if not _meet(plan.objective, value):
        yield f"the plan states objective {plan.objective:.9g}, but its services give {value:.9g}"


def _bound(case: _Case) -> Iterator[str]:
    plan = case.plan
    if plan.bound > plan.objective and not _meet(plan.bound, plan.objective):
        yield f"the lower bound, {plan.bound:.9g}, is above the objective, {plan.objective:.9g}"


def _status(case: _Case) -> Iterator[str]:
    plan = case.plan
    if plan.status == "optimal" and not _meet(plan.bound, plan.objective):
        yield f"called optimal, but the bound is {plan.bound:.9g} and the objective {plan.objective:.9g}"


def _meet(one: float, other: float) -> bool:
    """Equal but for rounding."""
    return math.isclose(one, other, rel_tol=1e-8, abs_tol=1e-9)


RULES: dict[str, Callable[[_Case], Iterator[str]]] = {
    "service-count": _service_count,
    "unique-ids": _unique_ids,
    "route": _route,
    "trip-time": _trip_time,
    "first-and-last": _first_and_last,
    "shorts-running": _shorts_running,
    "strategy": _strategy,
    "headway": _headway,
    "connection": _connection,
    "turnaround": _turnaround,
    "berths": _berths,
    "max-fleet": _max_fleet,
    "depot": _depot,
    "depot-capacity": _depot_capacity,
    "balanced": _balanced,
    "deviation": _deviation,
    "pull-outs": _pull_outs,
    "fleet": _fleet,
    "objective": _objective,
    "bound": _bound,
    "status": _status,
}
_NEED_EVERY_SERVICE_IN_ORDER = {_first_and_last, _shorts_running, _headway, _deviation, _objective}
