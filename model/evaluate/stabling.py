"""The room that a plan's trains take while they are not running: at terminals, in depots and overnight."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from model.core.plan import Service
from model.core.scenario import Scenario
from model.core.track import Track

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


def most_out_at_once(chains: Chains) -> int:
    """The most trains between a pull-out and a pull-in at one moment."""
    return peak(
        move for services in chains for move in ((services[0].departure, 1), (services[-1].arrival, -1))
    )


def overnight_moves(
    track: Track, pull_outs: Mapping[str, int], pull_ins: Mapping[str, int]
) -> list[EmptyMove]:
    """The moves that give each depot back the trains it began with, in the least train-km."""
    gains = [pull_ins.get(name, 0) - pull_outs.get(name, 0) for name in track.names]
    spare = [[station] * gain for station, gain in enumerate(gains)]
    wanted = [[station] * -gain for station, gain in enumerate(gains)]
    moves: Counter[tuple[int, int]] = Counter()
    # Paired from the ends of the track inward, no two moves run against each other, so no way is shorter.
    for station in reversed(range(len(gains))):
        pairs = list(zip(spare[station], wanted[station], strict=False))
        moves.update(pairs)
        if station:
            for unpaired in (spare, wanted):
                unpaired[track.parent(station)][:0] = unpaired[station][len(pairs) :]
    found = []
    for (origin, destination), count in sorted(moves.items()):
        ends = track.names[origin], track.names[destination]
        km = track.km_between(*ends)
        found.append(EmptyMove(*ends, count, None if km is None else round(count * km, 3)))
    return found


def peak(changes: Iterable[tuple[int, int]]) -> int:
    """The highest that a count gets, given the times at which it rises (1) or falls (-1)."""
    # At equal times a fall sorts before a rise, so one train may take the place that another gives up.
    return max(accumulate((change for _, change in sorted(changes)), initial=0))


def _peaks(changes: _Changes) -> dict[str, int]:
    return {place: peak(moments) for place, moments in changes.items()}
