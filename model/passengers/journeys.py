"""How long trips take, and so when the passengers who were counted leaving set out."""

import numpy as np

from model.core.arrays import Floats
from model.core.line import Line
from model.passengers.demand import MAX_VALUES

_STEP = 300  # seconds in each band of a shifted demand


def journey_times(line: Line) -> Floats:
    """Seconds on the train, origin by destination."""
    up, down = (
        np.triu(np.subtract.outer(route.arrivals, route.departures).T, 1)
        for route in (line.route("up"), line.route("down"))
    )
    return (up + down[::-1, ::-1]).astype(float)


def overlap(band: Floats, other: Floats, delay: Floats) -> Floats:
    """The share of `band` that falls within `other` once it is moved later by each `delay`."""
    seconds = np.minimum(band[1] + delay, other[1]) - np.maximum(band[0] + delay, other[0])
    return np.maximum(seconds, 0) / (band[1] - band[0])


def shifted_to_entry(bands: Floats, trips: Floats, line: Line) -> tuple[Floats, Floats]:
    """The bands and trips by time of entry, given those by time of exit. No passenger is lost."""
    journeys = journey_times(line)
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
