"""One service day of some routes of a feed."""

import datetime
from collections.abc import Mapping, Sequence

from model.core.fields import LONGEST_NAME
from model.formats.gtfs.calendar import Calendar
from model.formats.gtfs.feed import Feed, Source, open_feed
from model.formats.gtfs.routes import find_route, is_rail, listings, read_routes, route_name
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.trips import read_trips, trips_on
from model.formats.importing.source_day import Notes, Site, SourceDay
from model.validation.errors import InputError


def read_day(
    feed: Source, routes: Sequence[str], date: datetime.date | str | None = None
) -> tuple[SourceDay, Notes]:
    """The trips of these routes, by id or name, on a date: by default the busiest. Raises `InputError`."""
    notes = Notes()
    with open_feed(feed) as files:
        known = read_routes(files)
        chosen = {row["route_id"]: row for row in (find_route(known, route) for route in routes)}
        wanted = _date(date) if isinstance(date, str) else date
        day, listed = _service_day(files, chosen, wanted, notes.assumptions)
        trips, places = read_trips(files, listed, notes.assumptions)
        operator = _operator(files, next(iter(chosen.values())))
        notes.assumptions += files.notes
    if not all(map(is_rail, chosen.values())):
        notes.assumptions.append("The feed does not list this route as rail; it is planned as if it were.")
    name = " + ".join(map(route_name, chosen.values()))[: LONGEST_NAME - 20]
    sites = {name: Site(place.lat, place.lon) for name, place in places.items()}
    return SourceDay(f"{name}, {day}", trips, sites, operator), notes


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(
            f'"{text}" is not a date; write it as year, month and day, like 2026-03-11'
        ) from None


def _service_day(
    feed: Feed, routes: Mapping[str, FeedRow], day: datetime.date | None, notes: list[str]
) -> tuple[datetime.date, dict[str, FeedRow]]:
    calendar, route_id = Calendar(feed), next(iter(routes))
    if day and (listed := trips_on(feed, calendar, routes, day, notes)):
        return day, listed
    runs = listings(feed, calendar, routes)[0]
    if day:
        raise InputError(
            f'Route "{route_id}" has no trips on {day:%A} {day}. It runs on dates from {runs.first_date} to '
            f"{runs.last_date}; its busiest is {runs.busiest_date}"
        )
    notes.append(f"No date was given, so the route's busiest is used: {runs.busiest_date:%A %Y-%m-%d}.")
    return runs.busiest_date, trips_on(feed, calendar, routes, runs.busiest_date, notes)


def _operator(feed: Feed, route: FeedRow) -> dict[str, str]:
    agencies = {row["agency_id"]: row for row in feed.rows("agency.txt")}
    agency = next(iter(agencies.values())) if len(agencies) == 1 else agencies.get(route["agency_id"])
    values = {key: agency[f"agency_{key}"] for key in ("name", "url", "timezone")} if agency else {}
    return {key: value for key, value in values.items() if 0 < len(value) <= LONGEST_NAME}
