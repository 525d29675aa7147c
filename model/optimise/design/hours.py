"""What a design keeps of another timetable: each station's first and last trains, and its longest gaps."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.plan import Plan
from model.optimise.design.calls import open_calls
from model.optimise.network import Network
from model.optimise.timing import NO_LIMIT
from model.optimise.trips import Kinds, Trips
from model.validation.errors import InputError

# In seconds: how far from an anchor a trip that it replaces may be, and what another route adds to that.
_ABOUT_THEN, _OTHER_ROUTE = 1500, 600
# A gap may be as long as one that the other timetable has within this many seconds of its middle.
_REACH = 1800


class Spacing(NamedTuple):
    """Trips that follow one another from a station, and by how much the gap is longer than it may be."""

    earlier: Ints
    later: Ints
    over: Floats


class Hours:
    """`span[0 or 1, stop]` is when the first and the last train of `like` are there, or NaN.

    `anchors` are trips of the network that would keep those times.
    """

    def __init__(self, network: Network, calls: Floats, like: Plan) -> None:
        scenario, self._network, self._calls = network.scenario, network, calls
        kinds = Kinds(scenario, like.services)
        starts = np.array([[each.departure] for each in like.services])
        self._theirs = theirs = open_calls(scenario.track, kinds) + starts
        self.span: Floats = np.array([np.fmin.reduce(theirs), np.fmax.reduce(theirs + _standing(kinds))])
        self._stops = np.flatnonzero(~np.isnan(self.span[0]))
        if lost := [stop for stop in self._stops.tolist() if np.isnan(calls[:, stop]).all()]:
            name = scenario.track.names[lost[0] // 2 % len(scenario.track.names)]
            raise InputError(f"the timetable serves {name}, but no pattern does; add one that calls there")
        leaving = self._stops[self._stops % 2 == 0]
        #: One stop for each set of trips that some station has.
        self.gauges = leaving[np.unique(np.isnan(calls[:, leaving]), axis=1, return_index=True)[1]]
        #: A longer gap than passengers wait for would shorten the mean wait, by leaving some of them out.
        self.longest = min(scenario.limits.headway[1], scenario.passengers.longest_wait)
        #: By gauge: when gaps are limited. At the ends of the day, the first and last trains decide them.
        self.regular = self.span[:, self.gauges] + np.array([[1], [-1]]) * self.longest
        in_order = np.sort(theirs[:, self.gauges].T)
        self._long_gaps = [
            np.array([each[:-1], each[1:]])[:, np.diff(each) > self.longest] for each in in_order
        ]
        anchors = dict.fromkeys(each for side in (0, 1) for each in self._anchors(kinds, theirs, side))
        self.anchors = network.no_trips().with_more(*np.array([*anchors]).reshape(-1, 2).T)

    def last_trains(self, stop: int) -> Floats:
        """When the last train leaves a stop for each station; or the last of all, if none goes there."""
        stops = self._theirs.shape[1] // 2
        arrivals = self._theirs[:, stop // stops * stops :][:, 1:stops:2]
        return np.nan_to_num(np.fmax.reduce(arrivals * 0 + self._theirs[:, [stop]]), nan=self.span[1, stop])

    def longest_gap(self, gauge: int, time: Floats, reach: float = _REACH / 2) -> Floats:
        """The longest headway, or a longer gap that the other timetable has within `reach` of the time."""
        opens, closes = self._long_gaps[gauge]
        near = (opens - reach < time[:, None]) & (time[:, None] < closes + reach)
        return (near * (closes - opens)).max(axis=1, initial=self.longest)

    def spacing(self, trips: Trips, *, strict: bool = False) -> Spacing:
        """Trips are timed to `strict` limits, so that a small move does not take a gap from under its own."""
        parts = []
        for gauge, times in enumerate((self._calls[:, self.gauges][trips.kind] + trips.start[:, None]).T):
            order = times.argsort()[: np.count_nonzero(~np.isnan(times))]
            inside = np.clip(times[order], *self.regular[:, gauge])
            gaps = np.diff(inside)
            limits = self.longest_gap(gauge, inside[1:] - gaps / 2, _REACH / (1 + strict))
            parts.append((order[:-1], order[1:], gaps - limits))
        return Spacing(*map(np.concatenate, zip(*parts, strict=True)))

    def windows(self, trips: Trips) -> Ints:
        """The earliest and the latest start of each trip, for those that are now first or last to stay so."""
        windows = np.full((2, len(trips)), NO_LIMIT) * [[-1], [1]]
        offsets = self._calls[:, self._stops][trips.kind]
        served = ~np.isnan(offsets).all(axis=0)
        offsets, (first, last) = offsets[:, served], self.span[:, self._stops[served]]
        times, every = offsets + trips.start[:, None], np.arange(len(first))
        if len(every):
            opening, closing = np.nanargmin(times, axis=0), np.nanargmax(times, axis=0)
            np.minimum.at(windows[1], opening, (first - offsets[opening, every]).astype(np.int64))
            np.maximum.at(windows[0], closing, (last - offsets[closing, every]).astype(np.int64))
        return windows

    def lost(self, trips: Trips) -> float:
        """The seconds by which first trains are late and last trains early, at the worst stops."""
        times = self._calls[:, self._stops][trips.kind] + trips.start[:, None]
        first, last = self.span[:, self._stops]
        late, early = np.fmin.reduce(times, initial=NO_LIMIT) - first, last - np.fmax.reduce(times, initial=0)
        return float(late.max(initial=0) + early.max(initial=0))

    def anchored(self, trips: Trips) -> Trips:
        """With the anchors, each in place of a trip about then, and preferably one on its route."""
        network, anchors = self._network, self.anchors
        for kind, time in zip(anchors.kind, network.line_times(anchors), strict=True):
            same_way = np.flatnonzero(network.kinds.up[trips.kind] == network.kinds.up[kind])
            away = np.abs(network.line_times(trips) - time)
            away = (away + _OTHER_ROUTE * (network.route[trips.kind] != network.route[kind]))[same_way]
            if away.min(initial=NO_LIMIT) < _ABOUT_THEN:
                trips = trips.without([same_way[away.argmin()]])
        return trips.with_more(anchors.kind, anchors.start)

    def _anchors(self, kinds: Kinds, theirs: Floats, side: int) -> Iterator[tuple[int, int]]:
        """The kind and start of a trip for each of `like` that is somewhere the first (0) or the last (1)."""
        network, sign = self._network, 1 - 2 * side
        holders = np.nanargmin(sign * theirs[:, self._stops], axis=0)
        for holder in np.unique(holders).tolist():
            stops = self._stops[holders == holder]
            same_ends = (network.kinds.origin == kinds.origin[holder]).astype(int) + (
                network.kinds.destination == kinds.destination[holder]
            )
            while len(stops):
                starts = self.span[side, stops] - self._calls[:, stops]
                calling: Flags = ~np.isnan(starts)
                start = sign * np.fmin.reduce(sign * starts, axis=1, initial=NO_LIMIT)
                nearest = np.clip(start, *network.windows)
                unable, off = sign * (nearest - start) > 0, np.abs(nearest - start)
                some = calling.any(axis=1)
                kind = np.lexsort((off, -same_ends, -calling.sum(axis=1), unable, ~some))[0]
                yield int(kind), int(nearest[kind])
                stops = stops[~calling[kind]]


def _standing(kinds: Kinds) -> Floats:
    """By kind and stop: how long a trip is timed to stand at its last station."""
    seconds = np.zeros((len(kinds.samples), 2, kinds.passing.shape[1]))
    for kind, sample in enumerate(kinds.samples):
        leaves = sample.calls[-1].departure if sample.calls else sample.arrival
        seconds[kind, int(not kinds.up[kind]), 2 * kinds.destination[kind] + 1] = leaves - sample.arrival
    return seconds.reshape(len(seconds), -1)
