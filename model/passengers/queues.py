"""The passengers on one platform, and which of them each train takes.

Passengers are a fluid. Each has a place in a queue: the number who joined it earlier. A train takes
everyone between two places, so first come first served holds across destinations.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints


class Groups(NamedTuple):
    """Each entry is the `share` of one spell's passengers who board one train, and when they came."""

    train: Ints
    spell: Ints
    share: Floats
    first_came: Floats
    last_came: Floats


class Queue:
    """`joining[spell, destination]` passengers come evenly from `times[spell]` to `times[spell + 1]`.

    A spell of no length is a crowd that comes all at once, off a train.
    """

    def __init__(self, times: Floats, joining: Floats) -> None:
        self.times = times
        self.joining = joining
        self.places = np.concatenate(([0.0], row_sums(joining).cumsum()))
        self.has_crowds = not np.diff(times).all()

    def joined(self, moments: Floats, side: Literal["left", "right"]) -> Floats:
        """How many have come by each moment. "left" leaves out a crowd that comes at that very moment."""
        if not self.has_crowds:
            return np.interp(moments, self.times, self.places)
        after = self.times.searchsorted(moments, side)
        start, end = np.maximum(after - 1, 0), np.minimum(after, len(self.times) - 1)
        length = np.where(end > start, self.times[end] - self.times[start], np.inf)
        through = (moments - self.times[start]) / length
        return self.places[start] + through * (self.places[end] - self.places[start])

    def groups(self, fronts: Floats, backs: Floats) -> Groups:
        """Split each train's passengers, those between its front and back places, by spell."""
        first = self.places.searchsorted(fronts, "right") - 1
        stop = np.where(backs > fronts, self.places[:-1].searchsorted(backs, "left"), first)
        train, spell = spread(first, stop)
        start = self.places[spell]
        size = np.maximum(self.places[spell + 1] - start, np.finfo(float).eps)
        low = np.maximum(fronts[train] - start, 0) / size
        high = np.minimum(backs[train] - start, size) / size
        began, length = self.times[spell], self.times[spell + 1] - self.times[spell]
        return Groups(train, spell, high - low, began + low * length, began + high * length)

    def by_destination(self, groups: Groups, trains: int) -> Floats:
        """How many of `groups` board each train for each destination."""
        boarded = np.zeros((trains, self.joining.shape[1]), order="F")
        for destination, joining in enumerate(self.joining.T):
            boarded[:, destination] = np.bincount(groups.train, groups.share * joining[groups.spell], trains)
        return boarded


def row_sums(table: Floats) -> Floats:
    """Several times quicker than `sum(axis=1)` on a long, narrow table."""
    return np.einsum("ij->i", table)


def spread(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every (row, value) with `starts[row] <= value < stops[row]`."""
    counts = np.maximum(stops - starts, 0)
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) + (stops - counts.cumsum())[rows]


class Calls:
    """The trains that leave a platform, in order, as places in one queue.

    `useful` marks those that its passengers would board. As a train leaves, the queue ends at `come`,
    those ahead of `gone` have waited too long, and those ahead of `cleared` have seen a useful train.
    """

    def __init__(self, queue: Queue, departures: Floats, useful: Flags, longest_wait: int) -> None:
        self.queue = queue
        self.useful = useful
        self.come = queue.joined(departures, "right")
        self.gone = queue.joined(departures - longest_wait, "left")
        self.cleared = np.maximum.accumulate(np.concatenate(([0.0], self.come * useful)))[:-1]

    def with_room_for_all(self) -> tuple[Floats, Floats]:
        """The front and back places of those whom each train takes, if no train is ever full."""
        return np.where(self.useful, np.maximum(self.cleared, self.gone), self.come), self.come.copy()


def take(any_train: Calls, full_only: Calls, room: Floats) -> list[tuple[Floats, Floats]]:
    """The front and back places that each train takes from each of the platform's two queues.

    The queues share their spells. Trains are stepped through one by one only from a train that fills
    until the platform is clear again; all others take everyone.
    """
    any_front, any_back = any_train.with_room_for_all()
    full_front, full_back = full_only.with_room_for_all()
    taken = [(any_front, any_back), (full_front, full_back)]
    filling = np.flatnonzero(any_back - any_front + full_back - full_front > room).tolist()
    if not filling:
        return taken

    any_places, both_places = _plain(any_train.queue.places, any_train.queue.places + full_only.queue.places)
    spaces, full_length, any_gone, any_comes, full_gone, full_comes = _plain(
        room, full_only.useful, any_train.gone, any_train.come, full_only.gone, full_only.come
    )
    any_fronts, any_backs, full_fronts, full_backs = _plain(any_front, any_back, full_front, full_back)
    train = -1
    for start in filling:
        if start <= train:
            continue
        any_at, full_at = float(any_train.cleared[start]), float(full_only.cleared[start])
        full_waiting = False
        for train in range(start, len(room)):
            space, any_come, full_come = spaces[train], any_comes[train], full_comes[train]
            any_fronts[train] = any_at = max(any_at, any_gone[train])
            if full_length[train]:
                full_fronts[train] = full_at = max(full_at, full_gone[train])
                if any_come - any_at + full_come - full_at <= space:
                    any_at, full_at = any_come, full_come
                else:
                    # Short trains may have taken one queue beyond where the joint cut falls.
                    cut = any_at + full_at + space
                    any_at = max(any_at, _between(cut, both_places, any_places))
                    full_at = max(full_at, cut - any_at)
                full_backs[train] = full_at
                full_waiting = full_at < full_come
            else:
                any_at = min(any_come, any_at + space)
            any_backs[train] = any_at
            if any_at >= any_come and not full_waiting:
                break
    return taken


def _plain(*columns: Floats | Flags) -> list[Any]:
    """Views that read and write plain numbers, which are several times quicker than numpy's in a loop."""
    return [column.data for column in columns]


def _between(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear interpolation at one point."""
    at = bisect_right(xs, x)
    if at == len(xs):
        return ys[-1]
    return ys[at - 1] + (ys[at] - ys[at - 1]) * (x - xs[at - 1]) / (xs[at] - xs[at - 1])
