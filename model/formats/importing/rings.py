"""Track that closes on itself, though no one trip runs all the way round."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NoReturn

import numpy as np

from model.core.arrays import Flags
from model.formats.importing.geography import point, roundness
from model.formats.importing.source_day import Site
from model.formats.importing.station_order import CANNOT_HOLD, StationOrder
from model.formats.importing.trip_groups import TripGroup
from model.validation.errors import InputError

_LEAST_ROUNDNESS = 0.45  # about that of a rectangle five times as long as it is wide


def refuse_ring(order: StationOrder, groups: Sequence[TripGroup], sites: Mapping[str, Site]) -> None:
    """Two ways with nothing in common but their ends may be one line, on two streets or with alternate stops.

    They are a ring if they lie far apart on the map; without a map, if no trip runs the whole of one.
    """
    links = order.links()
    neighbours = links | links.T
    if (neighbours.sum(axis=0) != 2).any():
        return
    ring = [0]
    while ahead := [at for at in np.flatnonzero(neighbours[ring[-1]]).tolist() if at not in ring]:
        ring.append(ahead[0])
    corners = [corner for at in ring if (corner := point(sites.get(order.names[at])))]
    if len(corners) == len(ring):
        is_ring = roundness(corners) > _LEAST_ROUNDNESS
    else:
        ends = {order.names[at] for at in ring if links[at].sum() != 1}
        whole = [group for group in groups if {group.stations[0], group.stations[-1]} == ends]
        is_ring = len({name for group in whole for name in group.stations}) < len(ring)
    if is_ring:
        _refuse(order, groups, np.ones(len(ring), dtype=bool))


def refuse_loop_of_track(order: StationOrder, groups: Sequence[TripGroup]) -> None:
    """Once parallel ways are interleaved, what is left must be a tree."""
    links = order.links()
    neighbours = links | links.T
    looped = np.ones(len(links), dtype=bool)
    while (tips := looped & (neighbours[looped].sum(axis=0) < 2)).any():
        looped &= ~tips
    if looped.any():
        _refuse(order, groups, looped)


def _refuse(order: StationOrder, groups: Sequence[TripGroup], looped: Flags) -> NoReturn:
    trip, here, there = next(
        (group.trips[0].id, here, there)
        for group in reversed(groups)
        for here, there in pairwise(group.stations)
        if looped[order.index[here]] and looped[order.index[there]]
    )
    raise InputError(
        f'The track makes a ring, which trip "{trip}" closes from {here} to {there}. {CANNOT_HOLD}'
    )
