"""The queues on one platform, and which of their passengers each train takes.

Passengers are a fluid that comes evenly through each period. A place is a moment counted in periods: 2.5
is halfway through the third. All queues share their places, so a train that fills is cut off at one place,
and first come first served holds across queues and destinations.
"""

from typing import Literal, NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.passengers.full_trains import Departures, cut_full_trains


class Parties(NamedTuple):
    """Each entry is the `share` of one period's passengers in one queue who board one train."""

    queue: Ints
    train: Ints
    period: Ints
    share: Floats
    passengers: Floats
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
        self._lengths = times[1:] - times[:-1]
        # As a train leaves, the queues end at `come`, and those ahead of `gone` have waited too long.
        come, gone = self._place(departures, "right"), self._place(departures - longest_wait, "left")
        have_come, self._have_gone = joined_by(joined, np.array([come, gone])).swapaxes(0, 1)
        # How many an earlier train would have taken, and how many each would take, were none ever full.
        self._cleared = _before(have_come * useful)
        self._wanting = (have_come - np.maximum(self._cleared[:, :-1], self._have_gone)) * useful
        self._filling = (self._wanting.sum(axis=0) > room).nonzero()[0].tolist()
        cuts = come
        if self._filling:
            leaving = Departures(useful, room, have_come, self._have_gone, self._cleared)
            cuts = np.minimum(come, cut_full_trains(joined, leaving, self._filling))
        self.backs = cuts * useful
        self.fronts = np.maximum(_before(self.backs)[:, :-1], gone)
        np.maximum(self.fronts, self.backs, out=self.backs)

    def parties(self) -> Parties:
        """Those who board, by queue and then in the order that they came."""
        queue, train = (taking := self.backs > self.fronts).nonzero()
        fronts, backs = self.fronts[taking], self.backs[taking]
        row, period = spread(fronts.astype(np.int64), np.ceil(backs).astype(np.int64))
        low, high = np.maximum(fronts[row] - period, 0), np.minimum(backs[row] - period, 1)
        queue, train, length, share = queue[row], train[row], self._lengths[period], high - low
        cell = queue * len(self._times) + period
        passengers = share * (self._joined.take(cell + 1) - self._joined.take(cell))
        wait = self._departures[train] - self._times[period]
        return Parties(queue, train, period, share, passengers, wait - high * length, wait - low * length)

    def unserved(self, parties: Parties) -> Floats:
        """For each queue, how many came outside its trains' hours, in a long gap, and were left behind."""
        cleared = self._cleared
        no_train = np.maximum(self._have_gone - cleared[:, :-1], 0) * self._useful
        is_first = self._useful.cumsum(axis=1) == 1
        outside_hours = (no_train * is_first).sum(axis=1) + (self._joined[:, -1] - cleared[:, -1])
        left_behind = np.zeros(len(cleared))
        if self._filling:
            carried = np.bincount(parties.queue, parties.passengers, len(cleared))
            left_behind = np.maximum(self._wanting.sum(axis=1) - carried, 0)
        return np.array([outside_hours, (no_train * ~is_first).sum(axis=1), left_behind]).T

    def _place(self, moments: Ints, side: Literal["left", "right"]) -> Floats:
        """With "left", a crowd that comes at that very moment is behind the place."""
        times = self._times
        if self._lengths.all():
            return np.interp(moments, times, np.arange(float(len(times))))
        after = times.searchsorted(moments, side)
        start, end = np.maximum(after - 1, 0), np.minimum(after, len(times) - 1)
        return start + (moments - times[start]) / np.where(end > start, times[end] - times[start], np.inf)


def joined_by(joined: Floats, places: Floats) -> Floats:
    """Each row of running totals, read at each of the places."""
    period = np.minimum(places.astype(np.int64), joined.shape[1] - 2)
    counts = (joined[:, 1:] - joined[:, :-1]).take(period, axis=1)
    counts *= places - period
    counts += joined.take(period, axis=1)
    return counts


def spread(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every (row, value) with `starts[row] <= value < stops[row]`."""
    counts = np.maximum(stops - starts, 0)
    rows = np.arange(len(counts)).repeat(counts)
    return rows, np.arange(len(rows)) + (stops - counts.cumsum())[rows]


def _before(values: Floats) -> Floats:
    """The greatest in each row before each column, and then the greatest of all."""
    greatest = np.zeros((len(values), values.shape[1] + 1))
    np.maximum.accumulate(values, axis=1, out=greatest[:, 1:])
    return greatest
