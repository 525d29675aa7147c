"""The main path of a day, the part of each trip that runs along it, and the zone."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from model.core.fields import Direction
from model.formats.importing.source_day import Notes, Site, Trip
from model.formats.importing.track_finding import find_track
from model.formats.importing.trip_groups import TripGroup, trip_groups
from model.validation.errors import InputError
from model.validation.phrases import some

_REGULAR_PAIRS, _REGULAR_SHARE = 3, 0.05  # trips that reach either are a service

# The first and last station, as indexes in the up direction.
Span = tuple[int, int]


class Run(NamedTuple):
    """The part of a trip that lies on the main path."""

    trip: Trip
    direction: Direction
    span: Span


def main_path(legs: Sequence[Trip], sites: Mapping[str, Site]) -> tuple[str, ...]:
    """That of the day's track, in the up direction. Rare patterns that fit no track are passed over."""
    groups = _joined_to_first(trip_groups(legs))
    try:
        path = find_track(groups, sites, Notes()).main
    except InputError:
        regular = [group for group in groups if len(group.trips) >= _REGULAR_SHARE * len(legs)]
        if len(regular) in (0, len(groups)):
            raise
        path = find_track(_joined_to_first(regular), sites, Notes()).main
    if len(path) < 3:
        raise InputError(
            f"The route runs only between {path[0]} and {path[1]}; "
            "a line needs three stations for trains to turn short"
        )
    return path


def _joined_to_first(groups: Sequence[TripGroup]) -> list[TripGroup]:
    """A route may run in parts that do not meet, as during works."""
    reached = set(groups[0].stations)
    while (
        more := {name for each in groups if not reached.isdisjoint(each.stations) for name in each.stations}
        - reached
    ):
        reached |= more
    return [group for group in groups if group.stations[0] in reached]


def runs_along(path: Sequence[str], legs: Sequence[Trip], notes: Notes) -> list[Run]:
    """With notes of what the path leaves out."""
    place = {station: at for at, station in enumerate(path)}
    runs, partial, skipping = [], 0, 0
    for leg in legs:
        visits = tuple(visit for visit in leg.visits if visit.station in place)
        places = [place[visit.station] for visit in visits]
        if len(places) > 1 and sorted(places) in (places, places[::-1]):
            direction: Direction = "up" if places[0] < places[1] else "down"
            runs.append(Run(replace(leg, visits=visits), direction, (min(places), max(places))))
            partial += len(visits) < len(leg.visits)
            skipping += len(places) <= abs(places[-1] - places[0])
    notes.assumptions.append(
        f"The line is the main path from {path[0]} to {path[-1]}, which is the up direction."
    )
    if off := list(dict.fromkeys(name for leg in legs for name in leg.stations if name not in place)):
        notes.doubts.append(f"Stations off the main path are left out ({len(off)}): {some(off, 40)}.")
    for what, count in (
        ("Trips that never run along the main path are left out of the scenario", len(legs) - len(runs)),
        ("Trips that leave the main path count only for their part on it", partial),
        ("Trips that skip stations are taken to call at all of them", skipping),
    ):
        if count:
            notes.doubts.append(f"{what}: {count:,} of {len(legs):,}.")
    return runs


def zone_of_today(stations: int, runs: Sequence[Run]) -> Span | None:
    """The stretch that most short trips run, both ways. Runs to and from a depot do not make a zone."""
    blocks = defaultdict(list)
    for run in runs:
        blocks[run.trip.block].append(run)
    # The first and last trip of a block that otherwise runs further are how its train comes and goes.
    regular = {
        run.span for name, block in blocks.items() for run in (block[1:-1] if name and block[2:] else block)
    }
    short = regular - {(0, stations - 1)}
    uses = Counter((run.span, run.direction) for run in runs if run.span in short)
    pairs = {span: min(uses[span, "up"], uses[span, "down"]) for span, _ in uses}
    zone = max(pairs, key=lambda span: pairs[span], default=None)
    return zone if zone and pairs[zone] >= min(_REGULAR_PAIRS, _REGULAR_SHARE * len(runs) / 2) else None


def proposed_zone(stations: int) -> Span:
    """The middle of the line, without about a fifth of the stations at each end."""
    margin = max(1, round(stations / 5))
    return (margin, stations - 1 - margin) if stations > 3 else (0, 1)
