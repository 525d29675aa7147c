"""From timed trips to chains of services."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise

import numpy as np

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
    for way in (order[up].tolist(), order[~up].tolist()):
        numbers = count(1)
        for trip in way:
            service = trips.kinds.service(int(trips.kind[trip]), int(trips.start[trip]))
            names = (service_id(service.direction, number, len(way)) for number in numbers)
            name = service.id or next(each for each in names if each not in taken)
            services.append(service.model_copy(update={"id": name, "chain": chains[trip], "block": None}))
    return tuple(services)
