"""The rules of the paper's problem, which bind a plan of format 1 on a scenario of format 1."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from model.core.clock import clock, duration
from model.core.fields import AREAS, DIRECTIONS
from model.evaluate.case import Case, Rule
from model.evaluate.running_order import terminals

MAX_SHORTS_RUNNING = 2


def _service_count(case: Case) -> Iterator[str]:
    counts = Counter(service.direction for service in case.plan.services)
    for direction in DIRECTIONS:
        wanted = sum(case.scenario.service_counts(direction))
        if counts[direction] != wanted:
            heading = case.scenario.line.heading(direction)
            yield f"services {heading} number {counts[direction]}; the scenario asks for {wanted}"


def _route(case: Case) -> Iterator[str]:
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


def _first_and_last(case: Case) -> Iterator[str]:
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


def _shorts_running(case: Case) -> Iterator[str]:
    for order in case.orders.values():
        for short, slots in groupby(order, key=attrgetter("short")):
            ids = [slot.service.id for slot in slots]
            if short and len(ids) > MAX_SHORTS_RUNNING:
                yield (
                    f"{len(ids)} short services run one after another, {ids[0]} to {ids[-1]}; "
                    f"the most is {MAX_SHORTS_RUNNING}"
                )


def _headway(case: Case) -> Iterator[str]:
    least, most = case.scenario.limits.headway
    for direction in DIRECTIONS:
        for area in AREAS:
            for headway in case.gaps[direction, area]:
                if not least <= headway.actual <= most:
                    yield (
                        f"the area {area} headway after {headway.service.id} is {duration(headway.actual)}; "
                        f"the limits are {duration(least)} to {duration(most)}"
                    )


RULES: dict[str, Rule] = {
    "service-count": _service_count,
    "route": _route,
    "first-and-last": _first_and_last,
    "shorts-running": _shorts_running,
    "headway": _headway,
}
