"""The rows that keep trips in their order on the track, and the least headway apart."""

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.timing import NO_LIMIT
from model.optimise.trips import Trips
from model.optimise.turns import Rows


def separation_rows(trips: Trips, rank: Ints, least: int) -> Rows:
    """start[later] - start[earlier] >= least + what the later one gains, wherever it is next by `rank`."""
    order = rank.argsort(kind="stable")
    up = trips.kinds.up[trips.kind[order]]
    earlier, later, gains = np.hstack([_neighbours(trips, order[way]) for way in (up, ~up)]).astype(np.int64)
    keys = earlier * len(trips) + later
    by_gain = np.lexsort((-gains, keys))
    most = by_gain[np.diff(keys[by_gain], prepend=-1) != 0]
    return earlier[most], later[most], gains[most] + least, NO_LIMIT


def _neighbours(trips: Trips, ordered: Ints) -> Floats:
    """Out of and into each station: a trip, the next to pass, and by how much that one gets there sooner."""
    passing = trips.kinds.passing[trips.kind[ordered]].T
    places, at = np.nonzero(~np.isnan(passing))
    times, same_place = passing[places, at], places[1:] == places[:-1]
    return np.stack([ordered[at[:-1]], ordered[at[1:]], times[:-1] - times[1:]])[:, same_place]
