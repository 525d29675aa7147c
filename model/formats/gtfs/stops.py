"""Which station each stop belongs to."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from model.core.fields import LONGEST_NAME
from model.core.line import MAX_STATIONS
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.formats.importing.geography import Point, straight_km
from model.formats.importing.source_day import Notes
from model.validation.errors import Faults, InputError
from model.validation.phrases import some

_SAME_NAME_KM = 0.5
_SAME_SPOT_KM = 0.05
_MAX_STOPS = 5 * MAX_STATIONS
_PLATFORM = re.compile(
    r"[\s,(–-]+((north|south|east|west|in|out)bound( platform)?|(platform|track) \w{1,3})\)?$", re.IGNORECASE
)


@dataclass(frozen=True)
class FeedStation:
    """A station. `declared` is true if the feed itself marks it as one."""

    id: str
    name: str
    point: Point | None
    declared: bool

    def km_to(self, other: "FeedStation") -> float | None:
        return straight_km(self.point, other.point) if self.point and other.point else None


def station_rows(feed: Feed, trips: Iterable[Iterable[FeedRow]]) -> dict[str, tuple[FeedRow, FeedRow]]:
    """For each stop in these trips' stop times: its parent's row, or else its own; and its own."""
    rows = _rows(feed, {row["stop_id"] for trip in trips for row in trip})
    wanted = {row["parent_station"] for row in rows.values()} - {""}
    parents = _rows(feed, wanted) if wanted else {}
    return {stop: (parents.get(row["parent_station"], row), row) for stop, row in rows.items()}


def station_name(row: FeedRow) -> str:
    name = row.name("stop_name")
    return (name if row.code("location_type") == "1" else _PLATFORM.sub("", name)) or row["stop_id"]


def read_places(
    feed: Feed,
    rows: Mapping[str, tuple[FeedRow, FeedRow]],
    patterns: Collection[tuple[str, ...]],
    notes: Notes,
) -> dict[str, FeedStation]:
    """The station, under a name of its own, of each stop in these patterns that has `station_rows`."""
    used = {stop for pattern in patterns for stop in pattern}
    if len(used) > _MAX_STOPS:
        raise InputError(f"stop_times.txt: the route has {len(used):,} stops; the limit is {_MAX_STOPS:,}")
    by_id: dict[str, FeedStation] = {}
    places = {
        stop: by_id.setdefault(parent["stop_id"], _place(parent, own, feed.faults))
        for stop, (parent, own) in rows.items()
        if stop in used
    }
    patterns_at = defaultdict(set)
    for number, pattern in enumerate(patterns):
        for stop in places.keys() & pattern:
            patterns_at[places[stop]].add(number)
    merged = _merged(list(by_id.values()), patterns_at)
    if twice := sorted({station.name for place, station in merged.items() if place != station}):
        notes.assumptions.append(
            f"Stops with one name or on one spot are taken as one station ({len(twice)}): {some(twice)}."
        )
    named = _named_apart(set(merged.values()))
    unplaced = sorted(station.name for station in named.values() if not station.point)
    if 0 < len(unplaced) < len(named):
        notes.assumptions.append(
            f"Stations at 0, 0 or without coordinates have no position ({len(unplaced)}): {some(unplaced)}."
        )
    return {stop: named[merged[place]] for stop, place in places.items()}


def _rows(feed: Feed, stops: set[str]) -> dict[str, FeedRow]:
    return {row["stop_id"]: row for row in feed.rows("stops.txt", "stop_id", "stop_name", only=stops)}


def _place(row: FeedRow, platform: FeedRow, faults: Faults) -> FeedStation:
    point = _point(row, faults) or _point(platform, faults)
    return FeedStation(row["stop_id"], station_name(row), point, row.code("location_type") == "1")


def _point(row: FeedRow, faults: Faults) -> Point | None:
    with faults:
        if row["stop_lat"] and row["stop_lon"]:
            point = row.number("stop_lat", -90, 90), row.number("stop_lon", -180, 180)
            # Feeds write 0, 0 for a position that nobody knows.
            return point if any(point) else None
    return None


def _merged(
    places: list[FeedStation], patterns_at: dict[FeedStation, set[int]]
) -> dict[FeedStation, FeedStation]:
    """Each place, and the first that is the same station."""

    def same(one: FeedStation, other: FeedStation) -> bool:
        km = one.km_to(other)
        on_one_trip = not patterns_at[one].isdisjoint(patterns_at[other])
        if one.name.casefold() == other.name.casefold():
            return (km or 0) < _SAME_NAME_KM and not (on_one_trip and one.declared and other.declared)
        return km is not None and km < _SAME_SPOT_KM and not on_one_trip

    merged: dict[FeedStation, FeedStation] = {}
    for place in places:
        merged[place] = next((known for known in merged.values() if same(known, place)), place)
    return merged


def _named_apart(stations: Collection[FeedStation]) -> dict[FeedStation, FeedStation]:
    """Different stations of one name get their ids added."""
    uses = Counter(station.name.casefold() for station in stations)
    return {
        station: replace(station, name=f"{station.name} ({station.id})"[-LONGEST_NAME:].strip())
        if uses[station.name.casefold()] > 1
        else station
        for station in stations
    }
