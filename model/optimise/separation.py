"""The rows that keep trips in their order on the track, and the least headway apart."""

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.timing import NO_LIMIT
from model.optimise.trips import Trips
from model.optimise.turns import Rows


def separation_rows(trips: Trips, rank: Ints, least: int) -> Rows:
    """start[later] - start[earlier] >= least + what the later one gains, wherever it is next by `rank`."""
    order, locked = rank.argsort(kind="stable"), trips.locked
    earlier, later, gains = rows = _both_ways(trips, order)
    if (fixed := locked[earlier] & locked[later]).any():
        # Two locked trips may pass where that is allowed, so the trips around them must clear both.
        passing = fixed & (trips.start[later] - trips.start[earlier] < gains + least)
        sides = (each[passing] for each in (earlier, later) if passing.any())
        rows = np.hstack([rows, *(_both_ways(trips, order[~np.isin(order, side)]) for side in sides)])
        earlier, later, gains = rows[:, ~locked[rows[:2]].all(axis=0)]
    return _tightest(earlier, later, gains + least)


def kept_order_rows(trips: Trips, least: int, shortest: int) -> Rows:
    """Each trip stays behind the one that it now follows out of and into each station.

    No gap becomes shorter than `least` or `shortest`, unless it is already. Trips at one moment stay so.
    """
    parts = [np.zeros((3, 0))]
    for way in (np.flatnonzero(trips.kinds.up[trips.kind] == up) for up in (True, False)):
        times = (trips.start[way, None] + trips.kinds.passing[trips.kind[way]]).T
        order = times.argsort(axis=1, kind="stable")
        gaps = np.diff(np.take_along_axis(times, order, axis=1), axis=1)
        both = ~np.isnan(gaps)
        earlier, later, gaps = way[order[:, :-1][both]], way[order[:, 1:][both]], gaps[both]
        apart = trips.start[later] - trips.start[earlier]
        parts.append(np.array([earlier, later, apart - np.maximum(gaps - max(least, shortest), 0)]))
        parts.append(np.array([later, earlier, -apart])[:, gaps == 0])
    return _tightest(*np.hstack(parts).astype(np.int64))


def _tightest(earlier: Ints, later: Ints, lower: Ints) -> Rows:
    """One row for each pair."""
    keys = (earlier << 32) + later
    by_limit = np.lexsort((-lower, keys))
    kept = by_limit[np.diff(keys[by_limit], prepend=-1) != 0]
    return earlier[kept], later[kept], lower[kept], NO_LIMIT


def _both_ways(trips: Trips, order: Ints) -> Ints:
    up = trips.kinds.up[trips.kind[order]]
    return np.hstack([_neighbours(trips, order[way]) for way in (up, ~up)]).astype(np.int64)


def _neighbours(trips: Trips, ordered: Ints) -> Floats:
    """Out of and into each station: a trip, the next to pass, and by how much that one gets there sooner."""
    passing = trips.kinds.passing[trips.kind[ordered]].T
    places, at = np.nonzero(~np.isnan(passing))
    times, same_place = passing[places, at], places[1:] == places[:-1]
    return np.stack([ordered[at[:-1]], ordered[at[1:]], times[:-1] - times[1:]])[:, same_place]
