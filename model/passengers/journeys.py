"""How long trips take, and so when the passengers who were counted leaving set out."""

import numpy as np

from model.core.arrays import Floats
from model.core.fields import Direction, opposite
from model.core.track import Track
from model.passengers.demand import MAX_VALUES

_STEP = 300  # seconds in each band of a shifted demand


def journey_times(track: Track) -> Floats:
    """Seconds on the train, origin by destination, at the line's own times and through any reversal."""
    seconds = np.zeros((len(track.names), len(track.names)))
    # The way from a station to any with a lower number leads through its parent.
    for station, section in enumerate(track.sections, start=1):
        parent, lower = track.parent(station), slice(station)
        outward: Direction = "up" if section.upper == station else "down"
        inward, dwell, beyond = opposite(outward), track.stations[parent].dwell, np.arange(station) != parent
        seconds[lower, station] = seconds[lower, parent] + dwell[outward] * beyond
        seconds[lower, station] += track.run(station - 1, outward)
        seconds[station, lower] = seconds[parent, lower] + dwell[inward] * beyond
        seconds[station, lower] += track.run(station - 1, inward)
    return seconds


def overlap(band: Floats, other: Floats, delay: Floats) -> Floats:
    """The share of `band` that falls within `other` once it is moved later by each `delay`."""
    seconds = np.minimum(band[1] + delay, other[1]) - np.maximum(band[0] + delay, other[0])
    return np.maximum(seconds, 0) / (band[1] - band[0])


def shifted_to_entry(bands: Floats, trips: Floats, track: Track) -> tuple[Floats, Floats]:
    """The bands and trips by time of entry, given those by time of exit. No passenger is lost."""
    journeys = journey_times(track)
    first, last = bands.min() - journeys.max(), bands.max()
    step = _STEP * np.ceil((last - first) / _STEP * journeys.size / MAX_VALUES)
    starts = np.arange(first // step * step, last, step)
    steps = np.column_stack([starts, starts + step])
    shifted = np.zeros((len(steps), *journeys.shape))
    for band, table in zip(bands, trips, strict=True):
        for at in np.flatnonzero((steps[:, 1] > band[0] - journeys.max()) & (starts < band[1])):
            shifted[at] += table * overlap(band, steps[at], -journeys)
    used = shifted.any(axis=(1, 2))
    return steps[used], shifted[used]
