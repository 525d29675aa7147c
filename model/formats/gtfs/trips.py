"""One route's trips on one date, with a time at every station."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import pairwise

from model.core.clock import DAY, clock
from model.core.scenario import MAX_SERVICES
from model.formats.gtfs.calendar import Calendar, frequency_bands
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.stops import FeedStation, read_places
from model.formats.importing.source_day import Trip, Visit
from model.validation.errors import Faults, InputError
from model.validation.phrases import some

_MAX_TRIPS = 2 * MAX_SERVICES
_MAX_VISITS = 2_000_000


def trips_on(
    feed: Feed, calendar: Calendar, route_ids: Container[str], day: date, notes: list[str]
) -> dict[str, FeedRow]:
    """The rows of trips.txt that run on this service day, by trip_id."""
    found: dict[str, FeedRow] = {}
    undated = []
    for row in feed.rows("trips.txt", "route_id", "service_id", "trip_id", only=route_ids):
        if calendar.runs(row["service_id"], day):
            found.setdefault(row["trip_id"], row)
        elif not calendar.knows(row["service_id"]):
            undated.append(row["trip_id"])
    if undated:
        notes.append(f"Trips whose service_id is in no calendar are left out: {some(undated)}.")
    return found


def read_trips(
    feed: Feed, listed: Mapping[str, FeedRow], notes: list[str]
) -> tuple[list[Trip], dict[str, FeedStation]]:
    """The trips in order of departure, and their stations by name."""
    stop_times = _stop_times(feed, listed, notes)
    patterns = {tuple(row["stop_id"] for row in rows) for rows in stop_times.values()}
    places = read_places(feed, patterns, notes)
    bands = frequency_bands(feed, only=listed)
    trips = [
        Trip(trip, listed[trip]["block_id"], listed[trip]["direction_id"], visits)
        for trip, rows in stop_times.items()
        if len(rows) > 1 and len(visits := _visits(rows, places, feed.faults)) > 1
    ]
    if not trips:
        raise InputError(f'stop_times.txt: no trip of the route, such as "{min(listed)}", has two stations')
    if len(trips) < len(listed):
        notes.append(f"Trips with fewer than two stations are left out: {len(listed) - len(trips)}.")
    if any(_is_untimed(row) for rows in stop_times.values() for row in rows):
        notes.append("Stops without a time are timed between their neighbours, by distance or else evenly.")
    trips = _expanded(trips, bands, notes)
    trips.sort(key=lambda trip: (trip.departure, trip.id))
    return trips, {place.name: place for place in places.values()}


def _stop_times(feed: Feed, listed: Mapping[str, FeedRow], notes: list[str]) -> dict[str, list[FeedRow]]:
    found: defaultdict[str, dict[float, FeedRow]] = defaultdict(dict)
    doubled = 0
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    for row in feed.rows("stop_times.txt", *columns, only=listed):
        with feed.faults:
            first = found[row["trip_id"]].setdefault(row.number("stop_sequence"), row)
            if first is not row and any(first[column] != row[column] for column in columns):
                raise row.fault(
                    f"has the trip_id and stop_sequence of row {first.line}, but another stop or time"
                )
            doubled += first is not row
    if doubled:
        notes.append(f"Doubled rows of stop_times.txt are read once: {doubled:,}.")
    return {trip: [rows[sequence] for sequence in sorted(rows)] for trip, rows in found.items()}


def _visits(rows: list[FeedRow], places: Mapping[str, FeedStation], faults: Faults) -> tuple[Visit, ...]:
    """Empty once the feed has a fault: the trip is then only checked."""
    distances = [_distance(row, faults) for row in rows]
    stated = _stated_times(rows, faults)
    for row in rows:
        if row["stop_id"] not in places:
            faults.add(row.wrong("stop_id", "a stop in stops.txt"))
    if faults:
        return ()
    times = _filled(stated, distances)
    visits: list[Visit] = []
    for at, row in enumerate(rows):
        station = places[row["stop_id"]].name
        passes_through = row["pickup_type"] == row["drop_off_type"] == "1" and 0 < at < len(rows) - 1
        if visits and visits[-1].station == station:
            visits[-1] = visits[-1]._replace(departure=times[at][1])
        elif not passes_through:
            visits.append(Visit(station, *times[at], distances[at]))
    return tuple(visits)


def _distance(row: FeedRow, faults: Faults) -> float | None:
    with faults:
        return row.number("shape_dist_traveled") if row["shape_dist_traveled"] else None
    return None


def _is_untimed(row: FeedRow) -> bool:
    return not (row["arrival_time"] or row["departure_time"])


def _stated_times(rows: list[FeedRow], faults: Faults) -> dict[int, tuple[int, int]]:
    """Arrival and departure, by the row's place in its trip."""
    times = {}
    latest = 0
    for at, row in enumerate(rows):
        if _is_untimed(row) and at in (0, len(rows) - 1):
            faults.add(row.fault("has no time, which the first and last stop of a trip must have"))
        stated = []
        for column in filter(row.__getitem__, ("arrival_time", "departure_time")):
            with faults:
                time = row.time(column)
                # Some feeds start again at 00:00 where they should count on from 24:00.
                time += DAY if latest - time > DAY / 2 else 0
                if time < latest:
                    wanted = f"no earlier than the trip's time before it, {clock(latest)}"
                    faults.add(row.wrong(column, wanted))
                stated.append(latest := time)
        if stated:
            times[at] = (stated[0], stated[-1])
    return times


def _filled(stated: dict[int, tuple[int, int]], distances: list[float | None]) -> dict[int, tuple[int, int]]:
    times = dict(stated)
    marks = [distance for distance in distances if distance is not None]
    if len(marks) < len(distances) or any(before >= after for before, after in pairwise(marks)):
        marks = list(range(len(distances)))
    for first, last in pairwise(stated):
        leaves, arrives = stated[first][1], stated[last][0]
        for at in range(first + 1, last):
            share = (marks[at] - marks[first]) / (marks[last] - marks[first])
            time = leaves + round(share * (arrives - leaves))
            times[at] = (time, time)
    return times


def _expanded(trips: list[Trip], bands: Mapping[str, set[range]], notes: list[str]) -> list[Trip]:
    counts = [sum(map(len, bands[trip.id])) if trip.id in bands else 1 for trip in trips]
    visits = sum(count * len(trip.visits) for count, trip in zip(counts, trips, strict=True))
    if sum(counts) > _MAX_TRIPS or visits > _MAX_VISITS:
        raise InputError(
            f"{'frequencies.txt' if bands else 'trips.txt'}: the route has {sum(counts):,} trips and "
            f"{visits:,} stop times that day; the limits are {_MAX_TRIPS:,} and {_MAX_VISITS:,}"
        )
    if bands:
        notes.append(
            "frequencies.txt gives headways in place of times: trips are taken to leave at the start of each "
            "band, then once a headway until just before its end."
        )
    return [run for trip in trips for run in (_repeats(trip, bands[trip.id]) if trip.id in bands else [trip])]


def _repeats(template: Trip, bands: set[range]) -> Iterator[Trip]:
    for departure in {departure for band in bands for departure in band}:
        shift = departure - template.departure
        visits = tuple(
            visit._replace(arrival=visit.arrival + shift, departure=visit.departure + shift)
            for visit in template.visits
        )
        # One train cannot run every repeat, so the template's block says nothing.
        yield replace(template, id=f"{template.id} {clock(departure)}", block="", visits=visits)
