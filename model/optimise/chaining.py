"""From timed trips to chains of services."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise

import numpy as np

from model.core.fields import DIRECTIONS
from model.core.plan import Service
from model.optimise.trips import Trips
from model.optimise.turns import Link, Turns


def chain_numbers(departures: Iterable[int], connections: Iterable[tuple[int, int]]) -> list[int]:
    """Each trip's chain, numbered from 1 in order of pull-out. A connection is two trips, in order."""
    times = list(departures)
    before = {later: earlier for earlier, later in connections}
    chains, new = [0] * len(times), count(1)
    for trip in sorted(range(len(times)), key=times.__getitem__):
        chains[trip] = chains[before[trip]] if trip in before else next(new)
    return chains


def connections_of(turns: Iterable[Turns]) -> tuple[tuple[int, int], ...]:
    return tuple(
        pair for each in turns for pair in zip(*(side.tolist() for side in each.connections), strict=True)
    )


def links_of(services: Sequence[Service]) -> list[Link]:
    """Each service and the next of its chain, by their places, whether or not the two meet."""
    order = sorted(
        range(len(services)), key=lambda at: (services[at].chain, services[at].departure, services[at].id)
    )
    return [(one, other) for one, other in pairwise(order) if services[one].chain == services[other].chain]


def service_id(direction: str, number: int, total: int) -> str:
    return f"{direction[0].upper()}{number:0{max(3, len(str(total)))}}"


def services_of(trips: Trips, turns: Iterable[Turns], rank: np.ndarray) -> tuple[Service, ...]:
    """The up services and then the down ones, each numbered in order of `rank`, unless it is locked."""
    chains = chain_numbers(trips.start.tolist(), [*connections_of(turns), *trips.locked_links])
    order, services = rank.argsort(kind="stable"), []
    taken = {trips.kinds.samples[kind].id for kind in trips.kind[trips.locked]}
    up = trips.kinds.up[trips.kind[order]]
    for direction, way in zip(DIRECTIONS, (order[up].tolist(), order[~up].tolist()), strict=True):
        usual = [service_id(direction, number, len(way)) for number in range(1, len(way) + len(taken) + 1)]
        numbered, unused = set(usual[: len(way)]), (name for name in usual if name not in taken)
        for trip in way:
            service = trips.kinds.service(int(trips.kind[trip]), int(trips.start[trip]))
            # The paper's targets go by these numbers, so a locked service of another name uses one up.
            name = service.id if service.id in numbered else next(unused)
            update = {"id": service.id or name, "chain": chains[trip], "block": None}
            services.append(service.model_copy(update=update))
    return tuple(services)
