"""Demand laid out along one clock, with no overlaps and no gaps."""

from typing import NamedTuple

import numpy as np

from model.core.arrays import Floats
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.validation.errors import InputError


class Periods(NamedTuple):
    """`trips[period, origin, destination]` passengers come evenly from one edge to the next."""

    edges: Floats
    trips: Floats


def periods_of(scenario: Scenario, demand: Demand) -> Periods:
    """The demand, multiplied by the scenario's growth."""
    stations = len(scenario.track.names)
    if demand.trips.shape[1] != stations:
        raise InputError(f"the demand is for {demand.trips.shape[1]} stations, but the line has {stations}")
    edges = np.unique(demand.bands)
    by_period = np.zeros((len(edges) - 1, stations, stations))
    for (first, stop), (start, end), trips in zip(
        edges.searchsorted(demand.bands), demand.bands, demand.trips, strict=True
    ):
        by_period[first:stop] += trips * (np.diff(edges[first : stop + 1]) / (end - start))[:, None, None]
    return Periods(edges, by_period * scenario.passengers.growth)


def band_shares(bands: Floats, times: Floats) -> Floats:
    """The share of each band (column) that falls between each time and the next (row)."""
    starts, ends = bands.T
    return np.diff(np.clip((times[:, None] - starts) / (ends - starts), 0, 1), axis=0)


def divided(edges: Floats, counts: Floats, times: Floats) -> Floats:
    """`counts[period]` shared out between `times`, which hold all of the `edges`."""
    period = edges.searchsorted(times[:-1], "right") - 1
    inside = np.clip(period, 0, len(counts) - 1)
    shares = np.diff(times) / np.diff(edges)[inside] * (period == inside)
    return np.einsum("s,s...->s...", shares, counts[inside])
