"""The patterns that a day's trips run, and the areas into which they divide the track."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from model.core.fields import DIRECTIONS
from model.core.scenario import MAX_PATTERNS
from model.core.stretch_names import StretchNames, numbered
from model.formats.importing.layout import Layout
from model.formats.importing.source_day import Notes
from model.formats.importing.trip_groups import TripGroup, served

# A turning station is regular if this many trips start or end there, kept within these shares of all trips.
_REGULAR_ENDS, _REGULAR_SHARES = 6, (0.02, 0.1)


def find_patterns(
    layout: Layout, groups: Sequence[TripGroup], notes: Notes
) -> tuple[list[dict[str, Any]], dict[str, str]]:
    """The patterns as a scenario file lists them, most used first; and each trip's pattern, by its id."""
    uses: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for group in groups:
        upward = group.stations[:: 1 if layout.direction(*group.stations[:2]) == "up" else -1]
        uses[upward] += [trip.id for trip in group.trips if served(trip)]
    used = sorted(filter(uses.__getitem__, uses), key=lambda stations: -len(uses[stations]))
    if len(used) > MAX_PATTERNS:
        notes.assumptions.append(
            f"The scenario lists the {MAX_PATTERNS} most used of the day's {len(used):,} patterns. The "
            "timetable keeps the trips of all."
        )
        del used[MAX_PATTERNS:]
    skips = [[name for name in layout.way(calls[0], calls[-1]) if name not in calls] for calls in used]
    names = numbered(map(StretchNames(layout.names).between, used, skips))
    rows = [
        {"name": name, "between": [calls[0], calls[-1]], "skips": skipped or None}
        for name, calls, skipped in zip(names, used, skips, strict=True)
    ]
    return rows, {trip: name for name, calls in zip(names, used, strict=True) for trip in uses[calls]}


def find_areas(layout: Layout, groups: Sequence[TripGroup]) -> list[dict[str, Any]]:
    """The track that carries passengers, divided at its junctions and regular turning stations."""
    rides = Counter(tuple(served(trip)) for group in groups for trip in group.trips)
    del rides[()]
    carrying = {section for ride in rides for section in layout.sections(ride[0], ride[-1])}
    paths = [path for path in layout.paths if layout.sections(*path[:2])[0] in carrying]
    dividing = _turning_stations(layout, rides) | {end for path in paths for end in (path[0], path[-1])}
    stretches = [
        layout.upward(*ends) for path in paths for ends in pairwise(filter(dividing.__contains__, path))
    ]
    names = numbered(map(StretchNames(layout.names).between, stretches))
    return [{"name": name, "between": list(ends)} for name, ends in zip(names, stretches, strict=True)]


def _turning_stations(layout: Layout, rides: Counter[tuple[str, ...]]) -> set[str]:
    """Headways are measured at an area's first station, so none counts that one direction only passes."""
    ends: Counter[str] = Counter()
    called: dict[str, set[str]] = {way: set() for way in DIRECTIONS}
    passed: dict[str, set[str]] = {way: set() for way in DIRECTIONS}
    for ride, trips in rides.items():
        ends.update(dict.fromkeys((ride[0], ride[-1]), trips))
        direction = layout.direction(*ride[:2])
        called[direction].update(ride)
        passed[direction].update(layout.way(ride[0], ride[-1]))
    fewest, most = (share * rides.total() for share in _REGULAR_SHARES)
    regular = {name for name, trips in ends.items() if trips >= min(max(_REGULAR_ENDS, fewest), most)}
    return regular.difference(*(passed[way] - called[way] for way in DIRECTIONS))
