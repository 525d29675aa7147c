"""The trips of one service day, from the rows of trips.txt and stop_times.txt to what trains really run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from model.formats.gtfs.duplicates import without_duplicates
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.frequencies import expanded, frequency_bands
from model.formats.gtfs.midnight import past_midnight
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.stop_times import call_notes, read_visits
from model.formats.gtfs.stops import FeedStation, read_places
from model.formats.gtfs.turning_places import joined_for_turning
from model.formats.importing.source_day import Notes, Site, Trip, Visit
from model.validation.errors import InputError
from model.validation.phrases import some


def read_trips(
    feed: Feed,
    listed: Mapping[str, FeedRow],
    stop_times: Mapping[str, Sequence[FeedRow]],
    stops: Mapping[str, tuple[FeedRow, FeedRow]],
    notes: Notes,
) -> tuple[list[Trip], dict[str, Site]]:
    """The `listed` trips in order of departure, and their stations' sites. `stops` are `station_rows`."""
    patterns = {tuple(row["stop_id"] for row in rows) for rows in stop_times.values()}
    places = read_places(feed, stops, patterns, notes)
    bands = frequency_bands(feed, only=listed)
    trips = [
        Trip(
            trip,
            listed[trip]["block_id"],
            listed[trip].code("direction_id"),
            read_visits(rows, places, feed.faults),
        )
        for trip, rows in stop_times.items()
        if len(rows) > 1
    ]
    feed.faults.refuse()
    trips = _running(trips, listed, places, notes)
    notes.assumptions += call_notes(stop_times)
    places = joined_for_turning(places, (trip.stations for trip in trips), notes)
    trips = expanded(_at_stations(trips, places, notes), bands, notes)
    trips = sorted(past_midnight(trips, stop_times, notes), key=lambda trip: (trip.departure, trip.id))
    # A repeat's id is its template's and its departure.
    calendars = {
        trip.id: listed[trip.id if trip.id in listed else trip.id.rpartition(" ")[0]]["service_id"]
        for trip in trips
    }
    trips = without_duplicates(trips, calendars, notes)
    return trips, {place.name: Site(*place.point or ()) for place in places.values()}


def _running(
    trips: Sequence[Trip], listed: Mapping[str, FeedRow], places: Mapping[str, FeedStation], notes: Notes
) -> list[Trip]:
    """Without the trips that go nowhere, or take no time."""
    moving = {trip.id: trip for trip in trips if len({places[stop].name for stop in trip.stations}) > 1}
    # In whole minutes, a real trip to the next stop may seem to take none.
    dead = {
        trip.id: None
        for trip in moving.values()
        if trip.arrival == trip.departure and (len(trip.visits) > 2 or not trip.arrival)
    }
    if len(dead) == len(moving):
        what = "takes any time" if dead else "has two stations"
        raise InputError(f'stop_times.txt: no trip of the route, such as "{min(listed)}", {what}')
    for ids, what in (
        ([trip for trip in listed if trip not in moving], "Trips with fewer than two stations are left out"),
        (list(dead), "Trips with one time at all their stops are left out"),
    ):
        if ids:
            notes.doubts.append(f"{what} ({len(ids):,}): {some(ids)}.")
    return [trip for trip in moving.values() if trip.id not in dead]


def _at_stations(trips: Sequence[Trip], places: Mapping[str, FeedStation], notes: Notes) -> list[Trip]:
    """With stations in place of stops."""
    found = []
    for trip in trips:
        visits: list[Visit] = []
        for stop, arrival, departure, distance, is_open in trip.visits:
            station = places[stop].name
            if visits and visits[-1].station == station:
                visits[-1] = visits[-1]._replace(departure=departure, open=is_open or visits[-1].open)
            else:
                visits.append(Visit(station, arrival, departure, distance, is_open))
        found.append(replace(trip, visits=tuple(visits)))
    if merged := sum(len(trip.visits) for trip in trips) - sum(len(trip.visits) for trip in found):
        notes.assumptions.append(
            f"Calls that follow another at the same station are made one with it, from the first arrival to "
            f"the last departure: {merged:,}."
        )
    return found
