"""The patterns that a day's trips run, and the areas into which they divide the track."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from model.core.fields import DIRECTIONS
from model.core.scenario import MAX_PATTERNS
from model.formats.importing.layout import Layout
from model.formats.importing.source_day import Notes
from model.formats.importing.trip_groups import TripGroup, served

_MAX_LETTERS = 20  # of a station, in the name of a pattern or an area
_ASIDE = re.compile(r"\s*[(,/]|\s[-–]\s")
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
    short = _short_names(layout.names)
    skips = [[name for name in layout.way(calls[0], calls[-1]) if name not in calls] for calls in used]
    names = _numbered(
        f"{short[calls[0]]}–{short[calls[-1]]}{f', skips {len(skipped)}' if skipped else ''}"
        for calls, skipped in zip(used, skips, strict=True)
    )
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
    short = _short_names(layout.names)
    names = _numbered(f"{short[first]}–{short[last]}" for first, last in stretches)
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


def _short_names(stations: Sequence[str]) -> dict[str, str]:
    """Names lose a last word that most share, such as "Station", and long ones more, unless two then meet."""
    endings = Counter(name.rpartition(" ")[2] for name in stations)
    ending = next((f" {word}" for word, uses in endings.items() if uses > max(2, 0.8 * len(stations))), "")
    short = {}
    for name in stations:
        stem = name.removesuffix(ending)
        words = (stem if len(stem) <= _MAX_LETTERS else _ASIDE.split(stem)[0] or stem).split()
        while len(words) > 1 and len(" ".join(words)) > _MAX_LETTERS:
            words.pop()
            # Nor should it end on "and", "of" or "&".
            if len(words) > 1 and (words[-1].islower() or words[-1] == "&"):
                words.pop()
        short[name] = " ".join(words)
    uses = Counter(short.values())
    return {
        name: (each if uses[each] == 1 else name)[: 3 * _MAX_LETTERS].strip() for name, each in short.items()
    }


def _numbered(names: Iterable[str]) -> list[str]:
    """The second of one name gets "(2)" added, and so on."""
    unique: dict[str, None] = {}
    for name in names:
        free, number = name, 1
        while free in unique:
            number += 1
            free = f"{name} ({number})"
        unique[free] = None
    return list(unique)
