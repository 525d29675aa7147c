"""Which station each stop belongs to."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from model.core.line import MAX_STATIONS
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.validation.errors import Faults, InputError
from model.validation.phrases import some

_EARTH_RADIUS_KM = 6371.0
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
    lat: float | None
    lon: float | None
    declared: bool

    def km_to(self, other: "FeedStation") -> float | None:
        """The great-circle distance."""
        if self.lat is None or self.lon is None or other.lat is None or other.lon is None:
            return None
        here, there, across = map(math.radians, (self.lat, other.lat, other.lon - self.lon))
        chord = (
            math.sin((there - here) / 2) ** 2 + math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
        )
        return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(chord)))


def read_places(
    feed: Feed, patterns: Collection[tuple[str, ...]], notes: list[str]
) -> dict[str, FeedStation]:
    """The station, under a name of its own, of each stop in these patterns that stops.txt has."""
    used = {stop for pattern in patterns for stop in pattern}
    if len(used) > _MAX_STOPS:
        raise InputError(f"stop_times.txt: the route has {len(used):,} stops; the limit is {_MAX_STOPS:,}")
    stops = _rows(feed, used)
    parents = _rows(feed, {row["parent_station"] for row in stops.values()} - {""})
    places = {
        stop: _place(parents.get(row["parent_station"], row), feed.faults) for stop, row in stops.items()
    }
    patterns_at = defaultdict(set)
    for number, pattern in enumerate(patterns):
        for stop in places.keys() & pattern:
            patterns_at[places[stop]].add(number)
    merged = _merged(list(dict.fromkeys(places.values())), patterns_at)
    if twice := sorted({station.name for place, station in merged.items() if place != station}):
        notes.append(f"Stops with one name or on one spot are taken as one station: {some(twice)}.")
    named = _named_apart(set(merged.values()))
    return {stop: named[merged[place]] for stop, place in places.items()}


def _rows(feed: Feed, stops: set[str]) -> dict[str, FeedRow]:
    return {row["stop_id"]: row for row in feed.rows("stops.txt", "stop_id", "stop_name", only=stops)}


def _place(row: FeedRow, faults: Faults) -> FeedStation:
    declared = row["location_type"] == "1"
    name = row.name("stop_name")
    name = (name if declared else _PLATFORM.sub("", name)) or row["stop_id"]
    with faults:
        if row["stop_lat"] and row["stop_lon"]:
            lat, lon = row.number("stop_lat", -90, 90), row.number("stop_lon", -180, 180)
            # Feeds write 0, 0 for a position that nobody knows.
            if lat or lon:
                return FeedStation(row["stop_id"], name, lat, lon, declared)
    return FeedStation(row["stop_id"], name, None, None, declared)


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
        station: replace(station, name=f"{station.name} ({station.id})")
        if uses[station.name.casefold()] > 1
        else station
        for station in stations
    }
