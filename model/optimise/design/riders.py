"""Passengers in groups that can take the same trips, as running totals by line time."""

from collections.abc import Iterator

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.track import Track
from model.optimise.design.hours import Hours
from model.optimise.network import Network
from model.passengers.demand_periods import Periods

_STEP = 300
# Loads are followed on sections whose flow comes to this share of the day's greatest.
_BUSY = 0.3
_MAX_WATCHED = 10


class Riders:
    """Trips of a kind take a group all the way if `serves[kind, group]`. One who changes is in two groups.

    `come[group, step]` have reached their platforms by each of `times`. `riding[group, step, place]` are
    those of them who ride over the busy sections of their direction.
    """

    def __init__(self, network: Network, calls: Floats, periods: Periods, hours: Hours) -> None:
        """`calls` are the network's `open_calls`. Those who come before the `hours` are left out.

        Those who come after them are owed no train, and so only add to the load of any that runs then.
        """
        leads = _leads(network, calls)
        first, last = (hours.span - leads)[:, ::2]
        self.times = _STEP * np.arange(np.nanmin(first) // _STEP, np.nanmax(last) // _STEP + 4)
        ways = [self._one_way(network, calls, periods, hours, leads, way) for way in (0, 1)]
        self.serves: Flags = np.hstack([each[0] for each in ways])
        self.come: Floats = np.vstack([each[1] for each in ways])
        self.riding: Floats = np.vstack([each[2] for each in ways])
        areas = (self.come[:, 1:] + self.come[:, :-1]) * (_STEP / 2)
        self._waited = np.pad(areas.cumsum(axis=1), ((0, 0), (1, 0)))

    def come_by(self, group: Ints, time: Floats) -> tuple[Floats, Floats, Floats]:
        """How many have come, how many come a second then, and their waits so far, had none boarded."""
        step, into = self._steps(time)
        before = self.come[group, step]
        rate = (self.come[group, step + 1] - before) / _STEP
        come = before + rate * into
        since = time - self.times[step] - into
        return (
            come,
            rate * (since == 0),
            self._waited[group, step] + (before + come) * into / 2 + come * since,
        )

    def riding_by(self, group: Ints, time: Floats, place: Ints | None = None) -> tuple[Floats, Floats]:
        """Likewise for those who will ride over one busy section, or over each."""
        step, into = self._steps(time)
        before, after = (
            self.riding[group, at] if place is None else self.riding[group, at, place]
            for at in (step, step + 1)
        )
        rate = (after - before) / _STEP
        return before + rate * (into[..., None] if place is None else into), rate

    def _steps(self, time: Floats) -> tuple[Ints, Floats]:
        since = np.clip(time, self.times[0], self.times[-1]) - self.times[0]
        step = np.minimum(since // _STEP, len(self.times) - 2).astype(np.int64)
        return step, since - step * _STEP

    def _one_way(
        self, network: Network, calls: Floats, periods: Periods, hours: Hours, leads: Floats, way: int
    ) -> tuple[Flags, Floats, Floats]:
        track = network.scenario.track
        stops = ~np.isnan(calls).reshape(len(calls), 2, -1, 2)[:, way]
        calling, sort = np.unique(stops.any(axis=2), axis=0, return_inverse=True)
        order = np.array(track.travel_order("down" if way else "up"))
        origin, destination, on, off = np.array([*_legs(calling, order)], dtype=np.int64).reshape(-1, 4).T
        counts, in_time = np.zeros((len(origin), len(self.times))), np.zeros(len(origin))
        for station in np.unique(origin).tolist():
            stop, own = 2 * (way * len(order) + station), origin == station
            if not np.isnan(first := hours.span[0, stop]):
                trips = periods.trips[:, station, destination[own]]
                clock = np.maximum(self.times[:, None] + leads[stop], np.full(own.sum(), first))
                totals = _come_by(periods.edges, trips, np.vstack([clock, hours.last_trains(stop)[off[own]]]))
                counts[own], in_time[own] = totals[:-1].T, totals[-1]
        some = np.flatnonzero(counts[:, -1] > 0)
        sets, group = np.unique(calling[:, on[some]] & calling[:, off[some]], axis=1, return_inverse=True)
        some = some[group.ravel().argsort(kind="stable")]
        counts, firsts = counts[some], np.sort(group.ravel()).searchsorted(np.arange(sets.shape[1]))
        beyond = beyond_sections(track)
        over = beyond[:, on[some]] != beyond[:, off[some]]
        riding = np.zeros((len(firsts), len(self.times), _MAX_WATCHED))
        # Not by matrix products, whose threads are slow to start on a busy computer.
        by_section = np.array([counts[each, ::3].sum(axis=0) for each in over])
        for place, section in enumerate(_busy(network, by_section)):
            riding[:, :, place] = np.add.reduceat(counts * over[section, :, None], firsts)
        return sets[sort.ravel()], np.add.reduceat(np.minimum(counts, in_time[some, None]), firsts), riding


def _leads(network: Network, calls: Floats) -> Floats:
    """By stop: how long after its line time the usual trip is there."""
    leads, served = np.full(calls.shape[1], np.nan), ~np.isnan(calls).all(axis=0)
    leads[served] = np.nanmedian(calls[:, served] - network.lead[:, None], axis=0)
    return leads


def _legs(calling: Flags, order: Ints) -> Iterator[tuple[int, int, int, int]]:
    """Each trip's origin and destination, and the ends of a ride on it. A change is as late as may be."""
    through = np.triu(calling[:, order].T @ calling[:, order], 1)
    stations = order.tolist()
    for first, last in np.argwhere(through @ through | through).tolist():
        ends = stations[first], stations[last]
        if through[first, last]:
            yield *ends, *ends
        else:
            change = stations[np.flatnonzero(through[first] & through[:, last])[-1]]
            yield from ((*ends, ends[0], change), (*ends, change, ends[1]))


def _come_by(edges: Floats, counts: Floats, times: Floats) -> Floats:
    """Running totals of `counts[period, column]`, from the first of `times[step, column]` to each."""
    place = np.interp(times, edges, np.arange(len(edges)))
    period = np.minimum(place.astype(np.int64), len(counts) - 1)
    cells = period, np.arange(counts.shape[1])
    totals = counts.cumsum(axis=0)[cells] - counts[cells] * (period + 1 - place)
    return np.maximum(totals - totals[0], 0)


def beyond_sections(track: Track) -> Flags:
    """By section and station: whether the way from station 0 leads over the one to the other."""
    beyond = np.zeros((len(track.sections), len(track.names)), dtype=bool)
    for station in range(1, len(track.names)):
        beyond[:, station] = beyond[:, track.parent(station)]
        beyond[station - 1, station] = True
    return beyond


def _busy(network: Network, come: Floats) -> list[int]:
    """The sections that are busiest, at busy times, of those that the same routes run over."""
    flows = np.diff(come, axis=1)
    _, stretch = np.unique(network.runs_over, axis=1, return_inverse=True)
    worth = np.zeros(len(flows))
    for each in np.unique(stretch):
        own = np.flatnonzero(stretch.ravel() == each)
        most = flows[own].max(axis=0)
        np.add.at(worth, own[flows[own].argmax(axis=0)], most**4 * (most > _BUSY * flows.max(initial=0)))
    return [section for section in (-worth).argsort()[:_MAX_WATCHED].tolist() if worth[section]]
