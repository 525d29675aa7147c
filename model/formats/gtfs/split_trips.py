"""One run of a train that the feed lists as several trips."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from model.core.fields import LONGEST_NAME
from model.formats.gtfs.blocks import by_block
from model.formats.importing.geography import point, straight_km
from model.formats.importing.source_day import Notes, Site, Trip
from model.formats.importing.trip_groups import served
from model.validation.phrases import some

_MAX_STAND = 300  # seconds; after longer, the train has waited for its next trip


def rejoined(trips: Sequence[Trip], sites: Mapping[str, Site], notes: Notes) -> list[Trip]:
    """Joins two trips of a block where the train only stops and runs on. `trips` are in time order."""
    patterns = {trip.stations for trip in trips}
    parts: dict[str, list[Trip]] = {}
    places: Counter[str] = Counter()
    for block in by_block(trips).values():
        run = parts[block[0].id] = [block[0]]
        for before, after in pairwise(block):
            if _runs_on(run, after, patterns, sites):
                run.append(after)
                places[before.visits[-1].station] += 1
            else:
                run = parts[after.id] = [after]
    if not places:
        return list(trips)
    notes.assumptions.append(
        f"Trips of one block that run on without turning are joined, at {some(list(places))}: "
        f"{places.total() + sum(len(run) > 1 for run in parts.values()):,} trips become "
        f"{sum(len(run) > 1 for run in parts.values()):,}."
    )
    return [_whole(parts.get(trip.id, [trip])) for trip in trips if trip.id in parts or not trip.block]


def _runs_on(
    run: Sequence[Trip], after: Trip, patterns: Collection[tuple[str, ...]], sites: Mapping[str, Site]
) -> bool:
    before = run[-1]
    (came, end), (start, goes) = before.visits[-2:], after.visits[:2]
    return (
        end.station == start.station
        and came.station != goes.station
        and 0 <= after.departure - before.arrival <= _MAX_STAND
        and not after.from_elsewhere
        and {before.direction_id, after.direction_id} != {"0", "1"}
        and bool(served(before) and served(after))
        and all(set(part.stations).isdisjoint(after.stations[1:]) for part in run)
        and not _turns_back(came.station, end.station, goes.station, patterns, sites)
    )


def _turns_back(
    came: str, here: str, goes: str, patterns: Collection[tuple[str, ...]], sites: Mapping[str, Site]
) -> bool:
    """By the order of another trip's stations, or else by whether the map shows a sharp corner."""
    for pattern in patterns:
        if {came, here, goes} <= set(pattern):
            return (pattern.index(came) < pattern.index(here)) == (pattern.index(goes) < pattern.index(here))
    one, corner, other = (point(sites.get(name)) for name in (came, here, goes))
    if not (one and corner and other):
        return False
    return straight_km(one, other) ** 2 < straight_km(one, corner) ** 2 + straight_km(corner, other) ** 2


def _whole(parts: Sequence[Trip]) -> Trip:
    if len(parts) == 1:
        return parts[0]
    visits = list(parts[0].visits)
    for part in parts[1:]:
        end, start = visits[-1], part.visits[0]
        visits[-1] = end._replace(departure=start.departure, open=end.open or start.open)
        # Each trip counts its distances from its own start.
        offset = None if end.distance is None or start.distance is None else end.distance - start.distance
        visits += [
            visit._replace(
                distance=None if offset is None or visit.distance is None else visit.distance + offset
            )
            for visit in part.visits[1:]
        ]
    name = " + ".join(part.id for part in parts)
    return replace(parts[0], id=name if len(name) <= LONGEST_NAME else parts[0].id, visits=tuple(visits))
