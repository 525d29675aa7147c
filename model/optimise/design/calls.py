"""Where and when each kind of trip takes passengers on and sets them down."""

import numpy as np

from model.core.arrays import Floats
from model.core.track import Track
from model.optimise.trips import Kinds


def open_calls(track: Track, kinds: Kinds) -> Floats:
    """`Kinds.passing` for the up direction and then for the down, with NaN but for calls open to passengers.

    A column is a `stop`: the leaving or the reaching of one station, in one direction.
    """
    times = np.full((len(kinds.samples), 2, len(track.names), 2), np.nan)
    for kind, sample in enumerate(kinds.samples):
        way = track.way(sample.origin, sample.destination)
        called = [track.index[call.station] for call in sample.calls] if sample.calls else way
        served = [at for at in called if not sample.empty and track.names[at] not in sample.closed]
        passing, own = kinds.passing[kind].reshape(-1, 2), times[kind, int(not kinds.up[kind])]
        own[served[:-1], 0], own[served[1:], 1] = passing[served[:-1], 0], passing[served[1:], 1]
    return times.reshape(len(times), 4 * len(track.names))
