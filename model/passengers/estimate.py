"""Estimate who travels where from station entries and exits, by iterative proportional fitting."""

import numpy as np

from model.core.arrays import Floats
from model.core.track import Track
from model.passengers.demand import MAX_VALUES
from model.passengers.journeys import journey_times, overlap
from model.validation.errors import InputError

# Round figures, not fitted to any line: longer rides are rarer, and the shortest are often walked.
_DECAY_SECONDS = 1800
_WALK_SECONDS = 180
_ROUNDS = 100
_TRACE = 1e-6  # passengers; lets those who enter go somewhere even if no exit was counted


def estimate_trips(bands: Floats, entries: Floats, exits: Floats, track: Track) -> Floats:
    """Trips by band of entry, origin and destination, from counts by band and station.

    Whoever enters in one band leaves a journey later, perhaps in another, so the whole day is fitted
    at once. The entries are met exactly, and the exits as nearly as they allow.
    """
    journeys = journey_times(track)
    entered, left = np.nonzero(
        (bands[:, None, 0] < bands[:, 1]) & (bands[:, None, 1] + journeys.max() > bands[:, 0])
    )
    if len(entered) * journeys.size > MAX_VALUES:
        raise InputError("the counts have too many periods to estimate trips from; add them up by hour")
    appeal = np.exp(-journeys / _DECAY_SECONDS) * (1 - np.exp(-journeys / _WALK_SECONDS))
    trips = appeal * np.array(
        [
            overlap(bands[one], bands[other], journeys) + _TRACE
            for one, other in zip(entered, left, strict=True)
        ]
    )
    exits = exits * entries.sum() / exits.sum() + _TRACE
    for _ in range(_ROUNDS):
        trips *= _correction(exits, left, trips.sum(axis=1))[:, None, :]
        trips *= _correction(entries, entered, trips.sum(axis=2))[:, :, None]
    by_entry = np.zeros((len(bands), *journeys.shape))
    np.add.at(by_entry, entered, trips)
    return by_entry


def _correction(counted: Floats, band_of: np.ndarray, parts: Floats) -> Floats:
    """What each part must be multiplied by for the parts of every band to add up to its count."""
    fitted = np.zeros_like(counted)
    np.add.at(fitted, band_of, parts)
    return np.divide(counted, fitted, out=np.zeros_like(counted), where=fitted > 1e-200)[band_of]
