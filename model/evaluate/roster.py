"""Which train runs which chains, and where every train is through the day."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import accumulate
from typing import Literal, NamedTuple

from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.evaluate.measure import chains
from model.evaluate.stabling import ready_again

# A count through the day: each time at which it changes, and what it is from then on.
Steps = list[tuple[int, int]]


class Spell(NamedTuple):
    """A stretch of one train's day. `service` is the one it runs or turns round from; in a depot, None."""

    activity: Literal["running", "turning", "depot"]
    start: int
    end: int
    place: str
    service: Service | None = None


@dataclass(frozen=True)
class RosteredTrain:
    """One train of the fleet, and its services in time order. It is in a depot between two chains."""

    number: int
    services: tuple[Service, ...]

    @property
    def depot(self) -> str:
        """Where it starts the day."""
        return self.services[0].origin

    def spells(self, start: int, end: int) -> Iterator[Spell]:
        """Its day, without gaps, from `start` (before it first leaves) to `end` (after it last arrives)."""
        before = None
        for service in self.services:
            since = before.arrival if before else start
            if before and before.chain == service.chain:
                yield Spell("turning", since, service.departure, service.origin, before)
            else:
                yield Spell("depot", since, service.departure, service.origin)
            yield Spell("running", service.departure, service.arrival, service.origin, service)
            before = service
        last = self.services[-1]
        yield Spell("depot", last.arrival, end, last.destination)


def roster(scenario: Scenario, plan: Plan) -> list[RosteredTrain]:
    """The fleet, numbered by the depot where each train starts and then by when it leaves.

    A chain takes the train that has been ready longest in its depot, and a further train only if none is.
    """
    days: list[list[Service]] = []
    stabled: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for services in sorted(chains(plan).values(), key=lambda services: services[0].departure):
        first, last = services[0], services[-1]
        waiting = stabled[first.origin]
        if waiting and waiting[0][0] <= first.departure:
            _, train = heappop(waiting)
        else:
            train = len(days)
            days.append([])
        days[train] += services
        heappush(stabled[last.destination], (ready_again(scenario, last), train))
    names = scenario.track.names
    days.sort(key=lambda day: names.index(day[0].origin))
    return [RosteredTrain(number, tuple(day)) for number, day in enumerate(days, start=1)]


def train_numbers(scenario: Scenario, plan: Plan) -> dict[str, int]:
    """The train that runs each service, by the service's id."""
    return {service.id: train.number for train in roster(scenario, plan) for service in train.services}


def in_service(plan: Plan) -> Steps:
    """How many trains are out of the depots, running or turning round. None is before the first step."""
    changes: Counter[int] = Counter()
    for services in chains(plan).values():
        changes[services[0].departure] += 1
        changes[services[-1].arrival] -= 1
    return _steps(changes)


def depot_stocks(trains: Sequence[RosteredTrain], start: int, end: int) -> dict[str, Steps]:
    """How many trains stand in each depot that is used, from `start` to `end`."""
    changes: dict[str, Counter[int]] = defaultdict(Counter)
    for train in trains:
        *stays, overnight = (spell for spell in train.spells(start, end) if spell.activity == "depot")
        changes[overnight.place][overnight.start] += 1
        for stay in stays:
            changes[stay.place][stay.start] += 1
            changes[stay.place][stay.end] -= 1
    return {depot: _steps(counts) for depot, counts in changes.items()}


def _steps(changes: Counter[int]) -> Steps:
    times = sorted(time for time, change in changes.items() if change)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
