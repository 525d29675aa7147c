"""A scenario's routes as arrays, on one clock.

A trip's line time is when it passes the hub, the busiest section, or when it would if it ran that far.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from model.core.arrays import Floats, Ints
from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.core.track import Track
from model.evaluate.headways import area_leads
from model.evaluate.running_order import line_time
from model.optimise.routes import Route, Window, routes_of, routes_to_meet, windows_of
from model.optimise.trips import NO_LOCKS, Kinds, Locks, Trips, gauge

# Further apart than any two times, so that one sorted array holds every route's windows.
_APART = 10**9


class Network:
    """Each kind is one route in one window of starts. Kinds come by route, and then in time order.
    After them, each locked service is a kind with a number in `route` of its own, and one start.

    `missed[kind, gauge]` is the share of an area's stations that a trip which enters it does not serve.
    """

    def __init__(self, scenario: Scenario, strategy: Strategy, hub: int, locks: Locks = NO_LOCKS) -> None:
        self.scenario, track = scenario, scenario.track
        self.least = scenario.limits.headway[0]
        every = routes_of(scenario, strategy)
        anywhere = scenario.limits.balanced or scenario.prices_shortfall(strategy)
        found = [
            (each, windows)
            for each in (*every, *routes_to_meet(scenario, locks, every))
            if (windows := windows_of(scenario, each, every, anywhere=anywhere))
        ]
        self.routes = [route for route, _ in found]
        windows = [window for _, each in found for window in each]
        self.kinds = Kinds(scenario, [window.sample for window in windows], locks)
        counts = [len(each) for _, each in found] + [1] * len(locks.services)
        self.route = np.repeat(np.arange(len(counts)), counts)
        windows += [Window(each.departure, each.departure, each) for each in locks.services]
        #: The earliest and the latest start of each kind; and those of its route's windows that adjoin it.
        self.windows = np.array([window[:2] for window in windows], dtype=np.int64).reshape(-1, 2).T
        self.wide_windows = self._joined_windows()
        #: A trip's line time less its start.
        self.lead = self._leads(track, hub)
        #: One kind of each route.
        self.first_kind = self.route.searchsorted(np.arange(len(found)))
        self.up, self.origin, self.destination = (
            each[self.first_kind] for each in (self.kinds.up, self.kinds.origin, self.kinds.destination)
        )
        #: By route and section.
        self.runs_over = ~np.isnan(self.kinds.entering[self.first_kind])
        missed = np.pad(_missed(track, self.routes), ((0, len(locks.services)), (0, 0)))
        self.missed = missed[self.route] * ~np.isnan(self.kinds.entries)

    def keep_to_line_time(self) -> None:
        """Have the paper's line go by its own clock: in the entries into its areas, and in its hours."""
        scenario, kinds, free = self.scenario, self.kinds, ~self.kinds.locked
        kinds.entries -= [lead for direction in DIRECTIONS for lead in area_leads(scenario, direction)]
        ahead = np.array([line_time(scenario.line.route(each.direction), each) for each in kinds.samples])[
            free
        ]
        self.windows[:, free] = np.clip(self.windows[:, free], scenario.start - ahead, scenario.end - ahead)
        self.wide_windows = self._joined_windows()

    def heading(self, direction: Direction) -> Ints:
        """The routes of one direction."""
        return np.flatnonzero(self.up == (direction == "up"))

    def line_times(self, trips: Trips) -> Ints:
        return trips.start + self.lead[trips.kind]

    def starting(self, route: ArrayLike, start: ArrayLike) -> tuple[Ints, Ints]:
        """The kinds and starts of trips on these routes, as near these starts as the windows allow."""
        kind = self._nearest(route, start, self.windows)
        return kind, np.clip(start, *self.windows[:, kind]).astype(np.int64)

    def passing(self, route: ArrayLike, line_time: ArrayLike) -> tuple[Ints, Ints]:
        """The same, for line times."""
        kind = self._nearest(route, line_time, self.windows + self.lead)
        return kind, np.clip(np.rint(np.asarray(line_time) - self.lead[kind]), *self.windows[:, kind]).astype(
            np.int64
        )

    def no_trips(self) -> Trips:
        return Trips(self.kinds, *np.zeros((3, 0), dtype=np.int64))

    def _nearest(self, route: ArrayLike, time: ArrayLike, windows: Ints) -> Ints:
        earliest, latest = windows + self.route * _APART
        key = np.asarray(route) * _APART + np.asarray(time)
        after = np.maximum.accumulate(earliest).searchsorted(key, side="right")
        before, after = np.maximum(after - 1, 0), np.minimum(after, len(earliest) - 1)
        off = [np.maximum(earliest[each] - key, key - latest[each]).clip(0) for each in (before, after)]
        return np.where(off[0] <= off[1], before, after)

    def _joined_windows(self) -> Ints:
        earliest, latest = self.windows
        opens = np.ones(len(earliest), dtype=bool)
        opens[1:] = (self.route[1:] != self.route[:-1]) | (earliest[1:] != latest[:-1] + 1)
        run = opens.cumsum() - 1
        return np.stack([earliest[opens][run], latest[np.roll(opens, -1)][run]])

    def _leads(self, track: Track, hub: int) -> Ints:
        """From the kind's own section that is nearest to the hub, at the line's times beyond it."""
        up, down = (_entry_times(track, direction) for direction in DIRECTIONS)
        from_hub = np.where(self.kinds.up[:, None], up - up[hub], down - down[hub])
        entered, every = self.kinds.entering, np.arange(len(self.route))
        nearest = np.where(np.isnan(entered), np.inf, np.abs(from_hub)).argmin(axis=1)
        return (entered - from_hub)[every, nearest].astype(np.int64)


def _entry_times(track: Track, direction: Direction) -> Ints:
    """When a train enters each section, after it leaves station 0 or would have."""
    return np.take(track.leads(direction), [section.ends(direction)[0] for section in track.sections])


def _missed(track: Track, routes: Sequence[Route]) -> Floats:
    """By route and gauge. A station counts only if some route serves it."""
    boards = np.zeros((len(routes), len(track.sections)), dtype=bool)
    for row, (pattern, stretch, skips, _) in zip(boards, routes, strict=True):
        row[list(stretch.sections)] = [bool(pattern) and at not in skips for at in stretch.stations[:-1]]
    missed = np.zeros((len(routes), 2 * len(track.areas)))
    for direction in DIRECTIONS:
        own = [at for at, route in enumerate(routes) if route.stretch.direction == direction]
        for area in track.areas:
            served = boards[np.ix_(own, area.sections)].sum(axis=1)
            missed[own, gauge(track, area.number, direction)] = 1 - served / served.max(initial=1)
    return missed
