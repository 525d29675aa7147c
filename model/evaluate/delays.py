"""The delay test: a simulation of how a timetable passes delays on from train to train.

A train leaves or arrives as soon as its own delay, the train ahead and its turnaround allow, and never early.
Trains keep their order and their duties.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from model.core.arrays import Ints
from model.core.clock import HOUR
from model.core.fields import Count, Seconds
from model.core.plan import Plan
from model.core.scenario import Scenario, Share
from model.core.timetable import service_groups
from model.evaluate.roster import roster
from model.validation.records import Frozen

HOLD = 300
_MAX_HOLDS = 100
_MAX_CELLS = 10**7

# Seconds, by event and day.
_Delays = NDArray[np.float32]


class DelayTest(Frozen):
    """Each time that a train leaves a stop, it is delayed with this `chance`, by an exponential time with
    this `mean`. A late train makes up `recovery` of its running time. An arrival is punctual if it is no more
    than `late` seconds late."""

    days: Annotated[Count, Field(le=10_000)] = 200
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    chance: Share = 0.02
    mean: Annotated[Seconds, Field(le=HOUR)] = 60
    recovery: Annotated[Share, Field(le=0.5)] = 0.03
    late: Annotated[Seconds, Field(le=HOUR)] = 120


class Delays(NamedTuple):
    """Over arrivals at which passengers alight: the share that are punctual, and their mean delay.

    The rest is of a five-minute hold at a service's start, on a day with no other delay: the seconds from
    when it should have left until the last late arrival, as the mean and the worst of the services tried.
    """

    punctuality: float
    mean_delay: float
    hold_lasts: float
    worst_hold_lasts: float


def simulate(scenario: Scenario, plan: Plan, test: DelayTest) -> Delays:
    """Two timetables of the same services meet the same delays."""
    events, random = Events(scenario, plan, test.recovery), np.random.default_rng(test.seed)
    punctual = delayed = 0.0
    for days in _batches(test.days, events):
        given = np.zeros((len(events.times), days), np.float32)
        stops, on = np.nonzero(random.random((len(events.leaving), days), np.float32) < test.chance)
        given[events.leaving[stops], on] = random.exponential(test.mean, len(stops))
        arrivals = events.passed_on(given)[events.alighting]
        punctual += np.count_nonzero(arrivals <= test.late)
        delayed += arrivals.sum(dtype=float)
    count, lasts = test.days * len(events.alighting), np.concatenate(list(_holds(events)))
    punctuality, mean_delay = (punctual / count, delayed / count) if count else (1, 0)
    return Delays(*map(float, (punctuality, mean_delay, lasts.mean(), lasts.max())))


def report(scenario: Scenario, plan: Plan, test: DelayTest) -> dict[str, Any]:
    """The results beside the settings, for JSON."""
    return {"simulated": True, **simulate(scenario, plan, test)._asdict(), **test.model_dump()}


def _holds(events: "Events") -> Iterator[NDArray[np.floating]]:
    """How long a hold lasts, for services spread evenly through the day."""
    starts = events.starts[events.times[events.starts].argsort(kind="stable")]
    waiting = starts[np.unique(np.linspace(0, len(starts) - 1, _MAX_HOLDS).round().astype(int))]
    for count in _batches(len(waiting), events):
        held, waiting = waiting[:count], waiting[count:]
        given = np.zeros((len(events.times), count), np.float32)
        given[held, np.arange(count)] = HOLD
        delays = events.passed_on(given)
        yield np.where(delays >= 1, events.times[:, None] + delays, 0).max(axis=0) - events.times[held]


def _batches(days: int, events: "Events") -> list[int]:
    size = max(1, _MAX_CELLS // len(events.times))
    return [min(size, days - done) for done in range(0, days, size)]


class Events:
    """Each service's departures and arrivals, at every station on its way, numbered by the service's id.

    `starts` are each service's first, `leaving` the departures from stops, and `alighting` the arrivals at
    stops that are open to passengers.
    """

    def __init__(self, scenario: Scenario, plan: Plan, recovery: float) -> None:
        rows = {}
        for group in service_groups(scenario, plan.services):
            stations, way = np.array(group.stretch.stations), int(group.direction == "up")
            places = 2 * _interleaved(2 * stations, 2 * stations + 1) + way
            stops, none = _interleaved(group.stops, group.stops), np.zeros_like(group.open)
            alighting = _interleaved(none, group.open & (group.open.cumsum() > 1))
            for service, *times in zip(group.services, group.departures, group.arrivals, strict=True):
                rows[service.id] = np.array([_interleaved(*times), places, stops, alighting])
        names = sorted(rows)
        ends = np.cumsum([rows[name].shape[1] for name in names])
        self.starts: Ints = np.append(0, ends[:-1])
        self.times, places, stops, alighting = np.hstack([rows[name] for name in names])
        self.leaving, self.alighting = 2 * np.flatnonzero(stops[::2]), np.flatnonzero(alighting)
        # For each event, the one of its own train and the one of the train ahead that it may have to wait
        # for, each with the seconds that it can spare. The spare of one that waits for none is endless.
        self._own, self._own_spare = np.arange(-1, ends[-1] - 1), np.zeros(ends[-1])
        self._own_spare[1::2] = recovery * (self.times[1::2] - self.times[::2])
        self._own_spare[self.starts] = np.inf
        number = {name: at for at, name in enumerate(names)}
        for before, after in (pair for train in roster(scenario, plan) for pair in pairwise(train.services)):
            first, least = self.starts[number[after.id]], scenario.turnaround_at(after.origin)[0]
            self._own[first] = ends[number[before.id]] - 1
            self._own_spare[first] = max(0, after.departure - before.arrival - least)
        # Of two events at one moment, that of the service which started first comes first.
        self._order = np.lexsort((np.repeat(self.times[self.starts], ends - self.starts), self.times))
        by_place = self._order[places[self._order].argsort(kind="stable")]
        ahead, behind = (each[np.diff(places[by_place]) == 0] for each in (by_place[:-1], by_place[1:]))
        self._ahead, self._ahead_spare = self._own.copy(), np.full(ends[-1], np.inf)
        least_gaps = scenario.limits.headway[0] * stops[ahead] * stops[behind]
        self._ahead[behind] = ahead
        self._ahead_spare[behind] = np.maximum(self.times[behind] - self.times[ahead] - least_gaps, 0)

    def passed_on(self, given: _Delays) -> _Delays:
        """Each event's delay: what its train brings and is `given` there, or what the train ahead forces."""
        delays = np.zeros_like(given)
        columns = (np.arange(len(given)), self._own, self._own_spare, self._ahead, self._ahead_spare)
        for event, own, spare, ahead, gap in zip(
            *(each[self._order].tolist() for each in columns), strict=True
        ):
            brought = np.maximum(delays[own] - spare, 0) if spare else delays[own]
            np.maximum(brought + given[event], delays[ahead] - gap, out=delays[event])
        return delays


def _interleaved(departures: NDArray, arrivals: NDArray) -> Ints:
    """From values by station: the first departure, the next arrival, the next departure, and so on."""
    return np.column_stack([departures[:-1], arrivals[1:]]).ravel().astype(np.int64)
