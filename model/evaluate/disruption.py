"""How far a day that was disrupted is from its plan, from the two timetables alone.

A service's first part has its id, and a further part has a hyphen and a number after that.
"""

from collections import defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups


class Disruption(NamedTuple):
    """Of the plan's services for passengers, by their ids there. Times are seconds.

    One that runs only in part, or in several, is `turned_short`, and may be `delayed` too. From `back_at`
    on, all run as planned: it is 0 if they always do, and None if the day ends first.
    """

    cancelled: tuple[str, ...]
    turned_short: tuple[str, ...]
    delayed: tuple[str, ...]
    longest_delay: int
    seconds_not_run: int
    empty_runs_added: int
    back_at: int | None


class _Served(NamedTuple):
    """A service from its first open call to its last. `arrivals` begin with its departure."""

    stations: tuple[int, ...]
    arrivals: Ints


def disruption(scenario: Scenario, planned: Plan, run: Plan) -> Disruption:
    wholes, known = dict(_served(scenario, planned)), {each.id for each in planned.services}
    parts = defaultdict(list)
    for name, part in _served(scenario, run):
        parts[planned_id(name, known)].append(part)
    cancelled, short, delays, not_run, back_at = [], [], {}, 0, 0
    for name in (each.id for each in planned.services if each.id in wholes):
        whole = wholes[name]
        due = dict(zip(whole.stations[1:], whole.arrivals[1:].tolist(), strict=True))
        came = {at: time for each in parts[name] for at, time in _arrivals(each) if at in due}
        if not came:
            cancelled.append(name)
        elif len(came) < len(due) or len(parts[name]) > 1:
            short.append(name)
        if (late := max((time - due[at] for at, time in came.items()), default=0)) > 0:
            delays[name] = late
        not_run += int(np.diff(whole.arrivals)[[at not in came for at in due]].sum())
        off_plan = (max(time, came.get(at, 0)) for at, time in due.items() if came.get(at) != time)
        back_at = max(back_at, max(off_plan, default=0))
    added = sum(each.empty and planned_id(each.id, known) not in known for each in run.services)
    day_ends = max((int(each.arrivals[-1]) for each in wholes.values()), default=0)
    return Disruption(
        tuple(cancelled),
        tuple(short),
        tuple(delays),
        max(delays.values(), default=0),
        not_run,
        added,
        None if back_at >= day_ends > 0 else back_at,
    )


def planned_id(name: str, planned: Container[str]) -> str:
    """That of the service of which this one is a part, given the ids in the plan."""
    return name if name in planned else name.rpartition("-")[0]


def _arrivals(part: _Served) -> Iterator[tuple[int, int]]:
    return zip(part.stations[1:], part.arrivals[1:].tolist(), strict=True)


def _served(scenario: Scenario, plan: Plan) -> Iterator[tuple[str, _Served]]:
    for group in service_groups(scenario, plan.services):
        if not group.empty:
            first, last = np.flatnonzero(group.open)[[0, -1]].tolist()
            times = np.column_stack([group.departures[:, first], group.arrivals[:, first + 1 : last + 1]])
            for service, row in zip(group.services, times, strict=True):
                yield service.id, _Served(group.stretch.stations[first : last + 1], row)
