"""The queues on one platform, and which of their passengers each train takes.

Passengers are a fluid that comes evenly through each period. A place is a moment counted in periods: 2.5
is halfway through the third. All queues share their places, so a train that fills is cut off at one place,
and first come first served holds across queues and destinations.
"""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints


class Parties(NamedTuple):
    """Each entry is the `share` of one period's passengers in one queue who board one train."""

    queue: Ints
    train: Ints
    period: Ints
    share: Floats
    shortest_wait: Floats
    longest_wait: Floats


class Platform:
    """`joined[queue, k]` passengers have come by `times[k]`. A period of no length is a crowd off a train.

    Trains are in order of departure, and `useful[queue, train]` marks those that a queue would board.
    Each takes from a queue those between the places `fronts[queue, train]` and `backs[queue, train]`.
    """

    def __init__(
        self, times: Floats, joined: Floats, departures: Ints, useful: Flags, room: Floats, longest_wait: int
    ) -> None:
        self._times, self._joined, self._departures, self._useful = times, joined, departures, useful
        # As a train leaves, the queues end at `come`, and those ahead of `gone` have waited too long.
        self._come, self._gone = (
            self._place(departures, "right"),
            self._place(departures - longest_wait, "left"),
        )
        cuts = self._cuts(room)
        self._heads = _before(cuts * useful)
        self.fronts = np.maximum(self._heads[:, :-1], self._gone)
        self.backs = np.maximum(self.fronts, cuts * useful)

    def parties(self) -> Parties:
        """Those who board, by queue and then in the order that they came."""
        queue, train = np.nonzero(self.backs > self.fronts)
        fronts, backs = self.fronts[queue, train], self.backs[queue, train]
        row, period = spread(fronts.astype(np.int64), np.ceil(backs).astype(np.int64))
        low, high = np.maximum(fronts[row] - period, 0), np.minimum(backs[row] - period, 1)
        train, length = train[row], np.diff(self._times)[period]
        longest = self._departures[train] - self._times[period]
        return Parties(queue[row], train, period, high - low, longest - high * length, longest - low * length)

    def unserved(self) -> tuple[Floats, Floats, Floats]:
        """For each queue, how many came outside its trains' hours, in a long gap, and were left behind."""
        queues, trains = self._useful.shape
        # At the end of the day everyone gives up, as if a last train came too late for them all.
        gone = np.append(self._gone, len(self._times) - 1)
        useful = np.column_stack((self._useful, np.ones(queues, dtype=bool)))
        queue, train = np.nonzero(useful & (gone > self._heads))
        saw_a_train = np.minimum(_before(self._come * self._useful)[queue, train], gone[train])
        head, middle, end = self._count(
            queue, np.stack((self._heads[queue, train], saw_a_train, gone[train]))
        )
        outside = (train == useful.argmax(axis=1)[queue]) | (train == trains)
        causes = ((end - middle) * outside, (end - middle) * ~outside, middle - head)
        outside_hours, long_gap, left_behind = (np.bincount(queue, each, queues) for each in causes)
        return outside_hours.astype(float), long_gap.astype(float), left_behind.astype(float)

    def _place(self, moments: Ints, side: Literal["left", "right"]) -> Floats:
        """With "left", a crowd that comes at that very moment is behind the place."""
        times = self._times
        after = times.searchsorted(moments, side)
        start, end = np.maximum(after - 1, 0), np.minimum(after, len(times) - 1)
        return start + (moments - times[start]) / np.where(end > start, times[end] - times[start], np.inf)

    def _count(self, queue: Ints, places: Floats) -> Floats:
        period, part = split(places, len(self._times))
        start = self._joined[queue, period]
        return start + part * (self._joined[queue, period + 1] - start)

    def _cuts(self, room: Floats) -> Floats:
        """The place up to which each train takes passengers.

        Trains are stepped through one by one only from a train that fills until the platform is clear
        again; all others take everyone.
        """
        come, gone = joined_by(self._joined, self._come), joined_by(self._joined, self._gone)
        cleared = _before(come * self._useful)[:, :-1]
        boarding = ((come - np.maximum(cleared, gone)) * self._useful).sum(axis=0)
        cuts = self._come.copy()
        if filling := np.flatnonzero(boarding > room).tolist():
            _Crowding(self._joined, self._useful, come, gone, room).cut(cuts, filling, cleared)
        # Rounding must not put a cut beyond those who have come.
        return np.clip(cuts, self._gone, self._come)


class _Crowding:
    """Steps through full trains. It counts passengers, not places, and keeps to plain numbers for speed."""

    def __init__(self, joined: Floats, useful: Flags, come: Floats, gone: Floats, room: Floats) -> None:
        self._joined, self._come, self._gone = ([row.data for row in each] for each in (joined, come, gone))
        self._room, self._all_come = room.data, (come * useful).sum(axis=0).data
        self._useful, self._width = useful.T.tobytes(), len(useful)
        self._queues = cache(lambda marks: tuple(queue for queue, mark in enumerate(marks) if mark))
        self._together = cache(lambda queues: joined[list(queues)].sum(axis=0).data)

    def cut(self, cuts: Floats, filling: Sequence[int], cleared: Floats) -> None:
        """Lower `cuts`, from each train that is `filling` even with nobody left over from another."""
        come, gone, width, train = self._come, self._gone, self._width, -1
        places: Any = cuts.data
        for start in filling:
            if start <= train:
                continue
            # How many have left each queue, and the queues that a train has left some of.
            heads, waiting = cleared[:, start].tolist(), set[int]()
            for train in range(start, len(cuts)):
                queues = self._queues(self._useful[train * width : (train + 1) * width])
                limit = self._room[train]
                for queue in queues:
                    if gone[queue][train] > heads[queue]:
                        heads[queue] = gone[queue][train]
                    limit += heads[queue]
                if self._all_come[train] > limit:
                    places[train] = self._fill(queues, heads, limit)
                    waiting.update(queues)
                    continue
                waiting.difference_update(queues)
                if not waiting:
                    break
                for queue in queues:
                    heads[queue] = come[queue][train]

    def _fill(self, queues: tuple[int, ...], heads: list[float], limit: float) -> float:
        """The place by which `limit` passengers had joined these queues. Their heads move up to it."""
        while True:
            together = self._together(queues)
            end = bisect_right(together, limit, 1, len(together) - 1)
            size = together[end] - together[end - 1]
            part = (limit - together[end - 1]) / size if size else 0.0
            moved = []
            for queue in queues:
                joined = self._joined[queue]
                moved.append(joined[end - 1] + part * (joined[end] - joined[end - 1]))
                # Trains that the others would not board have already taken this queue beyond the cut.
                if moved[-1] < heads[queue] and len(queues) > 1:
                    limit -= heads[queue]
                    queues = tuple(each for each in queues if each != queue)
                    break
            else:
                for queue, head in zip(queues, moved, strict=True):
                    heads[queue] = head
                return end - 1 + part


def joined_by(joined: Floats, places: Floats) -> Floats:
    """Each row of running totals, read at each of the places."""
    period, part = split(places, joined.shape[1])
    start, counts = joined.take(period, axis=1), joined.take(period + 1, axis=1)
    counts -= start
    counts *= part
    counts += start
    return counts


def split(places: Floats, edges: int) -> tuple[Ints, Floats]:
    """The period of each place, and how far through that it is."""
    period = np.minimum(places.astype(np.int64), edges - 2)
    return period, places - period


def spread(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every (row, value) with `starts[row] <= value < stops[row]`."""
    counts = np.maximum(stops - starts, 0)
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) + (stops - counts.cumsum())[rows]


def _before(values: Floats) -> Floats:
    """The greatest in each row before each column, and then the greatest of all."""
    greatest = np.zeros((len(values), values.shape[1] + 1))
    np.maximum.accumulate(values, axis=1, out=greatest[:, 1:])
    return greatest
