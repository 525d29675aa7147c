"""Where the queues on a platform are cut off when trains fill.

This is the one part of boarding that goes train by train, so it keeps to plain numbers and memory views,
which are several times quicker than NumPy's in a loop.
"""

from bisect import bisect_right
from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats


class Departures(NamedTuple):
    """The trains that leave a platform, in order. Tables are queue by train, and count passengers.

    As a train leaves, `come` have joined a queue, `gone` are those who came too long ago, and `cleared` are
    those who came before the last train of use to them.
    """

    useful: Flags
    room: Floats
    come: Floats
    gone: Floats
    cleared: Floats


def cut_full_trains(joined: Floats, leaving: Departures, filling: Sequence[int]) -> Floats:
    """The place at which each train is full, or infinity if it takes everyone.

    `filling` are the trains that fill even with nobody left over from another. Trains are stepped through
    only from one of those until the platform is clear again.
    """
    cuts, takers = np.full(len(leaving.room), inf), _takers(leaving.useful)
    sets = _QueueSets(joined, leaving)
    places, room, all_come = _plain(cuts, leaving.room, (leaving.come * leaving.useful).sum(axis=0))
    train = -1
    for start in filling:
        if start <= train:
            continue
        # How many have left each queue, and the set of queues that a train has left some of.
        heads, waiting = leaving.cleared[:, start].tolist(), 0
        for train in range(start, len(cuts)):
            taking = takers[train]
            queues, together = sets[taking]
            limit = room[train]
            for queue, _, _, gone in queues:
                if gone[train] > heads[queue]:
                    heads[queue] = gone[train]
                limit += heads[queue]
            if all_come[train] <= limit:
                waiting &= ~taking
                if not waiting:
                    break
                for queue, _, come, _ in queues:
                    heads[queue] = come[train]
                continue
            waiting |= taking
            while taking:
                period = bisect_right(together, limit, 1, len(together) - 1) - 1
                ahead = together[period]
                part = (limit - ahead) / (together[period + 1] - ahead or inf)
                moved, beyond = heads.copy(), 0
                for queue, own, _, _ in queues:
                    ahead = own[period]
                    moved[queue] = head = ahead + part * (own[period + 1] - ahead)
                    # Trains that the others would not board have already taken this queue beyond the cut.
                    if head < heads[queue]:
                        beyond |= 1 << queue
                        limit -= heads[queue]
                if not beyond:
                    heads = moved
                    break
                taking ^= beyond
                queues, together = sets[taking]
            places[train] = period + part
    return cuts


class _QueueSets(dict[int, tuple[list[Any], Any]]):
    """For a set of queues, held as bits: each one's number and rows, and how many have joined them all."""

    def __init__(self, joined: Floats, leaving: Departures) -> None:
        self._joined = joined
        self._queues = [
            (at, *_plain(*rows))
            for at, rows in enumerate(zip(joined, leaving.come, leaving.gone, strict=True))
        ]

    def __missing__(self, bits: int) -> tuple[list[Any], Any]:
        members = [at for at in range(len(self._queues)) if bits >> at & 1]
        self[bits] = found = [self._queues[at] for at in members], self._joined[members].sum(axis=0).data
        return found


def _takers(useful: Flags) -> list[int]:
    """The set of queues that would board each train."""
    bits = np.array(
        [1 << queue for queue in range(len(useful))], dtype=object if len(useful) > 62 else np.int64
    )
    return (bits @ useful).tolist()


def _plain(*rows: Floats) -> list[Any]:
    return [row.data for row in rows]
