"""Keep the locked trips among a search's trips, whatever its steps do."""

from collections.abc import Iterable

import numpy as np

from model.core.arrays import Ints
from model.optimise.network import Network
from model.optimise.trips import Trips

# A locked trip takes the place of another that is within this many seconds of it.
_NEAR = 900
# Each end at which the two differ counts as so many seconds more.
_OTHER_END = 150


def with_locked(network: Network, trips: Trips) -> Trips:
    """Each locked trip once, at its own time. One that was missing replaces the trip most like it."""
    kinds = network.kinds
    if not kinds.locked.any():
        return trips
    is_first = np.zeros(len(trips), dtype=bool)
    is_first[np.unique(trips.kind, return_index=True)[1]] = True
    trips = trips.only(is_first | ~trips.locked)
    kind, line_times, open_to = trips.kind.copy(), network.line_times(trips), ~trips.locked
    added = []
    for missing in np.setdiff1d(np.flatnonzero(kinds.locked), kind).tolist():
        away = np.abs(line_times - network.windows[0, missing] - network.lead[missing])
        unlike = away + sum(
            _OTHER_END * (end[kind] != end[missing]) for end in (kinds.origin, kinds.destination)
        )
        able = np.flatnonzero(open_to & (kinds.up[kind] == kinds.up[missing]) & (away <= _NEAR))
        if len(able):
            replaced = able[unlike[able].argmin()]
            kind[replaced], open_to[replaced] = missing, False
        else:
            added.append(missing)
    start = np.where(kinds.locked[kind], network.windows[0, kind], trips.start)
    return Trips(kinds, kind, start, trips.number).with_more(added, network.windows[0, added])


def unlocked_for(network: Network, trips: Trips, culprits: Iterable[int]) -> Ints:
    """The trips to drop for these: each itself, or else the unlocked one that is nearest to it."""
    line_times, up, locked = network.line_times(trips), trips.kinds.up[trips.kind], trips.locked
    found = []
    for trip in culprits:
        if not locked[trip]:
            found.append(trip)
        elif len(others := np.flatnonzero(~locked & (up == up[trip]))):
            found.append(others[np.abs(line_times[others] - line_times[trip]).argmin()])
    return np.array(list(dict.fromkeys(found)), dtype=np.int64)
