"""What passengers lose when a day is disrupted: the same demand, boarded on its plan and on what ran."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from model.core.clock import HOUR
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.evaluate.disruption import planned_id
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.loads import Flow
from model.passengers.trains import Trains
from model.passengers.waits import pooled

# Without a demand, this share of a train's capacity is taken to be in use at the middle of its trip.
ASSUMED_LOAD = 0.5


class Losses(NamedTuple):
    """Above the plan's own figures. Times are passenger-seconds.

    `long_waits` counts those who wait for longer than the scenario's longest wait, or are never carried.
    """

    waiting: float
    riding: float
    long_waits: float
    never_carried: float

    @property
    def hours(self) -> float:
        return (self.waiting + self.riding) / HOUR


class _Waiting(NamedTuple):
    seconds: float
    long_waits: float
    unserved: float


def losses(
    scenario: Scenario, demand: Demand, planned: Plan, others: Sequence[Plan], lasting: int
) -> list[Losses]:
    """For each of the `others`, after an incident `lasting` so many seconds.

    Passengers wait for that much longer than they usually would, so those who cannot get across keep
    counting. One who is still not carried counts as all of that wait.
    """
    usual = scenario.passengers.longest_wait
    settings = scenario.passengers.model_copy(update={"longest_wait": usual + lasting})
    patient = scenario.model_copy(update={"passengers": settings})
    as_planned, found = board(patient, planned, demand).flows, []
    before = _waiting(as_planned, usual)
    for flows in (board(patient, plan, demand).flows for plan in others):
        after = _waiting(flows, usual)
        # A last train that is late picks up some who had missed it, which is no gain to set against the rest.
        lost = max(after.unserved - before.unserved, 0.0)
        waiting = after.seconds - before.seconds + lost * settings.longest_wait
        riding = sum(_delay_on_board(flow, old.trains) for flow, old in zip(flows, as_planned, strict=True))
        found.append(Losses(waiting, riding, after.long_waits - before.long_waits + lost, lost))
    return found


def assumed_demand(scenario: Scenario, plan: Plan) -> Demand:
    """In step with the plan, by the hour: each service carries as many between any two of its stops."""
    count, groups = len(scenario.track.names), service_groups(scenario, plan.services)
    first = min(each.departure for each in plan.services) // HOUR
    last = max(each.arrival for each in plan.services) // HOUR
    trips = np.zeros((last - first + 1, count, count))
    for group in (each for each in groups if not each.empty):
        columns, stations = np.flatnonzero(group.open), np.array(group.stretch.stations)
        riders = ASSUMED_LOAD * scenario.train.capacity / (len(columns) ** 2 // 4)
        for at, column in enumerate(columns[:-1]):
            hourly = np.bincount(group.departures[:, column] // HOUR - first, minlength=len(trips))
            trips[:, stations[column], stations[columns[at + 1 :]]] += riders * hourly[:, None]
    starts = HOUR * np.arange(first, last + 1.0)
    return Demand(
        np.column_stack([starts, starts + HOUR]), trips / scenario.passengers.growth, estimated=True
    )


def _waiting(flows: Sequence[Flow], long_wait: int) -> _Waiting:
    tallies = [tally for flow in flows for tally in flow.tallies.values()]
    waits = pooled(part for tally in tallies for part in tally.waits)
    beyond = ((waits.longest - long_wait) / np.maximum(waits.longest - waits.shortest, 1e-9)).clip(0, 1)
    carried = float(waits.passengers.sum())
    unserved = sum(tally.passengers for tally in tallies) - carried
    return _Waiting(waits.mean() * carried, float(waits.passengers @ beyond), unserved)


def _delay_on_board(flow: Flow, planned: Trains) -> float:
    """How much later than planned passengers' trains are as they alight, less as they board."""
    rows, trains = {name: at for at, name in enumerate(planned.ids)}, flow.trains
    old = np.array([rows.get(planned_id(name, rows), -1) for name in trains.ids], dtype=np.int64)
    # An edit may have added a service or extended one, and that has no planned times to fall behind.
    kept = np.flatnonzero(old >= 0)
    kept = kept[(planned.calls[old[kept]] >= (flow.boarding + flow.alighting)[kept].astype(bool)).all(axis=1)]
    alighted = flow.alighting[kept] * (trains.arrivals[kept] - planned.arrivals[old[kept]])
    boarded = flow.boarding[kept] * (trains.departures[kept] - planned.departures[old[kept]])
    return float(alighted.sum() - boarded.sum())
