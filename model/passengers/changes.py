"""Passengers who come off one train and queue for another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from model.core.arrays import Floats, Ints
from model.passengers.choices import Queue
from model.passengers.demand_periods import divided
from model.passengers.platform import spread
from model.passengers.waits import Waits, pooled


class Changers(NamedTuple):
    """`passengers[k, train]` are bound for `destinations[k]`, and reach the change at `arrivals[train]`.

    Each party among them had one of `waits` for the train that arrives at one of `waits_arrive`.
    """

    destinations: Ints
    arrivals: Ints
    passengers: Floats
    waits: Waits
    waits_arrive: Ints


# By the groups that take them on, and their area.
Changing = dict[tuple[int, int], list[Changers]]


def with_changers(edges: Floats, joining: Floats, changing: Changing) -> tuple[Floats, Floats, list[Queue]]:
    """The times of a platform with a period of no length for each crowd, who joins it, and the new queues.

    `joining[row, period]` come from the street. The rows of the new queues follow theirs.
    """
    arrivals = np.unique(np.concatenate([each.arrivals for parts in changing.values() for each in parts]))
    street_times = np.union1d(edges, arrivals)
    at = street_times.searchsorted(arrivals)
    times = np.insert(street_times, at, arrivals)
    rows, queues = [np.insert(divided(edges, joining.T, street_times).T, at, 0, axis=1)], []
    for (groups, area), parts in changing.items():
        destinations = np.unique(np.concatenate([each.destinations for each in parts]))
        crowds = np.zeros((len(destinations), len(times) - 1))
        for each in parts:
            cells = np.ix_(destinations.searchsorted(each.destinations), times.searchsorted(each.arrivals))
            np.add.at(crowds, cells, each.passengers)
        rows.append(crowds)
        queues.append(Queue(groups, (), area, destinations, ()))
    return times, np.concatenate(rows), queues


def both_waits(parts: Sequence[Changers], came: Floats, shares: Floats, waits: Floats) -> Waits:
    """The whole wait of a queue of changers, if `shares` of the crowds that `came` then had these `waits`."""
    first, arrived = (
        pooled(each.waits for each in parts),
        np.concatenate([each.waits_arrive for each in parts]),
    )
    party, onward = spread(came.searchsorted(arrived, "left"), came.searchsorted(arrived, "right"))
    second = waits[onward]
    return Waits(
        first.passengers[party] * shares[onward],
        first.shortest[party] + second,
        first.longest[party] + second,
    )
