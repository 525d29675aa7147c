"""Which train runs each published trip, and how many trains that takes."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import pairwise

from model.evaluate.stabling import peak
from model.formats.importing.source_day import Trip

Chain = list[Trip]


def block_chains(trips: Sequence[Trip]) -> list[Chain]:
    """The trips of each block_id, but for blocks whose trips overlap, which no train could run."""
    blocks = defaultdict(list)
    for trip in trips:
        if trip.block:
            blocks[trip.block].append(trip)
    return [
        chain
        for chain in blocks.values()
        if all(before.arrival <= after.departure for before, after in pairwise(chain))
    ]


def inferred_chains(trips: Sequence[Trip], turnaround: tuple[int, int]) -> list[Chain]:
    """Each departure takes the train that has waited longest at its station, within the limits."""
    least, most = turnaround
    arrivals: defaultdict[str, deque[Trip]] = defaultdict(deque)
    for trip in sorted(trips, key=lambda trip: trip.arrival):
        arrivals[trip.visits[-1].station].append(trip)
    chains: list[Chain] = []
    chain_of: dict[str, Chain] = {}
    for trip in trips:
        waiting = arrivals[trip.visits[0].station]
        while waiting and trip.departure - waiting[0].arrival > most:
            waiting.popleft()
        if waiting and trip.departure - waiting[0].arrival >= least and waiting[0].id in chain_of:
            chain = chain_of[waiting.popleft().id]
        else:
            chains.append(chain := [])
        chain.append(trip)
        chain_of[trip.id] = chain
    return chains


def turnarounds(chains: Iterable[Chain]) -> list[int]:
    """The waits between trips that end and start at one station, shortest first."""
    return sorted(
        after.departure - before.arrival
        for chain in chains
        for before, after in pairwise(chain)
        if before.visits[-1].station == after.visits[0].station
    )


def fleet(chains: Iterable[Chain], least_turnaround: int) -> int:
    """As for a plan: the sum, over the stations where chains start, of the most trains out at once."""
    moves = defaultdict(list)
    for chain in chains:
        moves[chain[0].visits[0].station].append((chain[0].departure, 1))
        moves[chain[-1].visits[-1].station].append((chain[-1].arrival + least_turnaround, -1))
    return sum(map(peak, moves.values()))


def most_at_once(chains: Sequence[Chain]) -> int:
    return peak([move for chain in chains for move in ((chain[0].departure, 1), (chain[-1].arrival, -1))])
