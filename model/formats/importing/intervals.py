"""The intervals of an imported day: each area's headways, slower running, and the patterns in use."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from model.core.arrays import Floats
from model.core.clock import clock
from model.core.fields import DIRECTIONS
from model.core.interval import NO_SERVICE
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.evaluate.headways import entering
from model.formats.importing.departures import Departures
from model.formats.importing.segmentation import interval_edges

_SLIGHT_FACTOR = 0.015
_FACTORS = (0.1, 10)
_TRAINS_PER_FACTOR = 2  # a trip that takes twice its time weighs as this many trains too many


def interval_rows(scenario: Scenario, plan: Plan, pattern_of: Mapping[str, str]) -> list[dict[str, Any]]:
    """As a scenario file lists them. The scenario gives the track; `pattern_of` goes by service id."""
    track = scenario.track
    entries = {way: entering(scenario, plan, way) for way in DIRECTIONS}
    services = {
        area.name: {way: Departures(time for time, _ in entries[way][area.number - 1]) for way in DIRECTIONS}
        for area in track.areas
    }
    starts, taken, usual = _trip_times(scenario, plan)
    excess = np.append(0, (taken - usual).cumsum() / usual.mean() * _TRAINS_PER_FACTOR)
    every = [each for ways in services.values() for each in ways.values() if each.spells]
    # Where all trains start within areas, the day still needs its hours.
    every = every or [Departures(starts)]
    edges = interval_edges(every, [lambda moments: excess[starts.searchsorted(moments)]])
    named = [service for service in plan.services if service.id in pattern_of]
    rows = []
    for start, end in pairwise(edges):
        starting = slice(*starts.searchsorted([start, end]))
        used = {pattern_of[each.id] for each in named if each.departure < end and each.arrival >= start}
        rows.append(
            {
                "start": clock(start),
                "end": clock(end),
                "headways": {
                    area: {way: each.headway(start, end) or NO_SERVICE for way, each in ways.items()}
                    for area, ways in services.items()
                },
                "running": _factor(taken[starting], usual[starting]),
                "patterns": [each.name for each in track.patterns if each.name in used]
                if 0 < len(used) < len(track.patterns)
                else None,
            }
        )
    return rows


def _trip_times(scenario: Scenario, plan: Plan) -> Floats:
    """For each service with passengers, in order: its start, the time it takes, and the line's time."""
    rows = []
    for group in service_groups(scenario, plan.services):
        if not group.empty:
            dwells = np.subtract(group.stretch.departures, group.stretch.arrivals)
            usual = group.stretch.arrivals[-1] - dwells[~group.stops].sum()
            rows += [(each.departure, each.arrival - each.departure, usual) for each in group.services]
    return np.array(sorted(rows), dtype=float).T


def _factor(taken: Floats, usual: Floats) -> float | None:
    factor = taken.sum() / usual.sum() if len(taken) else 1
    return round(float(np.clip(factor, *_FACTORS)), 2) if abs(factor - 1) > _SLIGHT_FACTOR else None
