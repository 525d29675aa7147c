"""The room that a plan's trains take while they are not running: at terminals, in depots and overnight."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from model.core.line import Line
from model.core.plan import Service
from model.core.scenario import Scenario

# Each chain's services, in time order.
Chains = Iterable[Sequence[Service]]
# For each place, the times at which a count there rises (1) or falls (-1).
_Changes = dict[str, list[tuple[int, int]]]


class EmptyMove(NamedTuple):
    """Trains that must run empty from one depot to another before the plan can be run again."""

    origin: str
    destination: str
    trains: int
    train_km: float | None


def fleet_shares(scenario: Scenario, chains: Chains) -> dict[str, int]:
    """The trains that each depot must start the day with."""
    out: _Changes = defaultdict(list)
    for services in chains:
        first, last = services[0], services[-1]
        out[first.origin].append((first.departure, 1))
        out[last.destination].append((ready_again(scenario, last), -1))
    return _peaks(out)


def ready_again(scenario: Scenario, pull_in: Service) -> int:
    """When the train that ran this service can next leave the depot."""
    return pull_in.arrival + scenario.turnaround_at(pull_in.destination)[0]


def most_standing(chains: Chains) -> dict[str, int]:
    """The most trains at once between two services of a chain. Those to or from a depot do not stand."""
    standing: _Changes = defaultdict(list)
    for services in chains:
        for before, after in pairwise(services):
            standing[before.destination] += [(before.arrival, 1), (after.departure, -1)]
    return _peaks(standing)


def most_stabled(chains: Chains, shares: Mapping[str, int]) -> dict[str, int]:
    """The most trains in each depot, counting the `shares` of the fleet that they start the day with."""
    stock: _Changes = defaultdict(list)
    for services in chains:
        stock[services[0].origin].append((services[0].departure, -1))
        stock[services[-1].destination].append((services[-1].arrival, 1))
    return {depot: shares.get(depot, 0) + rise for depot, rise in _peaks(stock).items()}


def overnight_moves(line: Line, pull_outs: Mapping[str, int], pull_ins: Mapping[str, int]) -> list[EmptyMove]:
    """The moves that give each depot back the trains it began with, in the least train-km."""
    spare, wanted = [], []
    for name in line.names:
        gain = pull_ins.get(name, 0) - pull_outs.get(name, 0)
        spare += [name] * gain
        wanted += [name] * -gain
    # Paired in order along the line, no two moves run against each other, so no way is shorter.
    # The lists differ in length only in a faulty plan, which names a station that the line lacks.
    moves = Counter(zip(spare, wanted, strict=False))
    km = dict(zip(line.names, line.positions, strict=True))
    return [
        EmptyMove(origin, end, count, round(count * abs(km[end] - km[origin]), 3) if line.has_km else None)
        for (origin, end), count in moves.items()
    ]


def peak(changes: Iterable[tuple[int, int]]) -> int:
    """The highest that a count gets, given the times at which it rises (1) or falls (-1)."""
    # At equal times a fall sorts before a rise, so one train may take the place that another gives up.
    return max(accumulate((change for _, change in sorted(changes)), initial=0))


def _peaks(changes: _Changes) -> dict[str, int]:
    return {place: peak(moments) for place, moments in changes.items()}
