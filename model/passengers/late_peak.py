"""Crowding that comes of a more frequent service having begun at the terminus, but not yet got this far."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from model.core.fields import Direction
from model.core.scenario import Scenario
from model.passengers.loads import Loads

_ROUND_TO = 300


class LatePeak(NamedTuple):
    """The interval that begins at `start` gets to a station at `arrives`. It should begin at `cure`."""

    start: int
    arrives: int
    cure: int


def late_peak(scenario: Scenario, loads: Loads, station: str, direction: Direction) -> LatePeak | None:
    """The day's first case at a station of a line with one zone, if there is one.

    Trains leave over capacity after an interval with a shorter target has begun, but before they come that
    often here. The cure brings them here as the last train before the crowded ones leaves.
    """
    if not scenario.has_zone:
        return None
    table, names = loads.table, scenario.line.names
    rows = table[table["in_service"] & (table["station"] == station) & (table["direction"] == direction)]
    if rows.empty:
        return None
    rows = rows.sort_values("departure")
    times, over = rows["departure"].to_numpy(), rows["load_factor"].round(6).to_numpy() > 1
    position = names.index(station) if direction == "up" else names[::-1].index(station)
    lead, area = int(scenario.line.route(direction).departures[position]), int(rows["area"].iloc[0])
    for before, interval in pairwise(scenario.intervals):
        slower, faster = (each.zone_headway(area)[direction] for each in (before, interval))
        if faster >= slower:
            continue
        # A plan may start its peak later than the interval does, so its own gaps say when.
        due = (times[:-1] >= interval.start + lead - faster // 2) & (times[:-1] < interval.end + lead)
        frequent = times[:-1][due & (np.diff(times) < (slower + faster) / 2)]
        arrives = int(frequent[0]) if len(frequent) else interval.start
        if len(crowded := np.flatnonzero(over & (times > interval.start + faster // 2) & (times <= arrives))):
            earlier = arrives - int(times[max(0, crowded[0] - 1)])
            cure = max(0, interval.start - max(earlier, 1)) // _ROUND_TO * _ROUND_TO
            return LatePeak(interval.start, arrives, cure)
    return None
