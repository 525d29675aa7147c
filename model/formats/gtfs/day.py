"""One service day of some routes of a feed."""

import datetime
from collections import Counter
from collections.abc import Collection, Sequence

from model.core.dates import parse_date
from model.core.fields import LONGEST_NAME
from model.formats.gtfs.blocks import linked, read_links, with_outings
from model.formats.gtfs.busiest import running_dates
from model.formats.gtfs.calendar import Calendar
from model.formats.gtfs.feed import Feed, Source, open_feed
from model.formats.gtfs.other_routes import OtherRoutes
from model.formats.gtfs.routes import find_route, is_rail, rail_routes, read_routes, route_name
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.split_trips import rejoined
from model.formats.gtfs.stop_times import read_stop_times
from model.formats.gtfs.stops import station_rows
from model.formats.gtfs.together import lines_of
from model.formats.gtfs.trip_survey import TripSurvey
from model.formats.gtfs.trips import read_trips
from model.formats.importing.source_day import Notes, SourceDay
from model.validation.errors import InputError
from model.validation.phrases import some

_MAX_NAMES_IN_TITLE = 3


def read_day(
    feed: Source, routes: Sequence[str], date: datetime.date | str | None = None
) -> tuple[SourceDay, Notes]:
    """The trips of these routes, by id or name, on a date: by default the busiest. Raises `InputError`."""
    if not routes:
        raise InputError("Choose at least one route")
    notes = Notes()
    with open_feed(feed) as files:
        known = read_routes(files)
        chosen = {row["route_id"]: row for row in (find_route(known, route) for route in routes)}
        rail, calendar = rail_routes(known), Calendar(files)
        wanted = _date(date) if isinstance(date, str) else date
        survey = TripSurvey(files, rail)
        day = _service_date(calendar, survey, chosen, wanted, notes)
        listed = _trips_on(files, calendar, chosen, day, notes)
        links = read_links(files, listed)
        others = OtherRoutes(files, calendar, day, listed, links)
        samples = survey.all_samples() if rail.keys() - chosen.keys() and rail.keys() & chosen else set()
        stop_times, glanced = read_stop_times(files, listed, samples | others.trips.keys(), notes)
        stops = station_rows(files, [*stop_times.values(), *glanced.values()])
        trips, sites = read_trips(files, listed, stop_times, stops, notes)
        operator = _operator(files, next(iter(chosen.values())))
        notes.assumptions += files.notes
    trips = with_outings(trips, others.outings(glanced), others.handed_over, notes)
    trips = rejoined(linked(trips, links, notes), sites, notes)
    if samples:
        lines = lines_of(rail, survey, glanced, stops)
        line = {other: None for route in chosen for other in lines.get(route, ()) if other not in chosen}
        if missing := [each for each in line if any(calendar.runs(key, day) for key in survey.counts[each])]:
            notes.doubts.insert(
                0,
                f"The feed lists more of this line under other routes ({len(missing)}): {some(missing, 20)}. "
                "Import them together for the whole service and its fleet.",
            )
    if not all(map(is_rail, chosen.values())):
        notes.assumptions.append("The feed does not list this route as rail; it is planned as if it were.")
    return SourceDay(f"{_title(chosen.values())}, {day}", trips, sites, operator), notes


def _date(text: str) -> datetime.date:
    try:
        return parse_date(text)
    except ValueError as error:
        raise InputError(str(error)) from None


def _service_date(
    calendar: Calendar, survey: TripSurvey, routes: Collection[str], day: datetime.date | None, notes: Notes
) -> datetime.date:
    trips = sum((survey.counts[route] for route in routes), Counter[str]())
    if day and any(calendar.runs(service, day) for service in trips):
        return day
    named = some([f'"{route}"' for route in routes])
    if not (dates := running_dates(trips, calendar.dates)):
        raise InputError(f"trips.txt: has no trip of route {named} that runs on a date of the calendar")
    if day:
        raise InputError(
            f"Route {named} has no trips on {day:%A} {day}. It runs on dates from {dates.first} to "
            f"{dates.last}; its busiest is {dates.busiest}"
        )
    notes.assumptions.append(
        f"No date was given, so the route's busiest is used: {dates.busiest:%A %Y-%m-%d}."
    )
    return dates.busiest


def _trips_on(
    feed: Feed, calendar: Calendar, routes: Collection[str], day: datetime.date, notes: Notes
) -> dict[str, FeedRow]:
    """The rows of trips.txt that run on this service day, by trip_id."""
    found: dict[str, FeedRow] = {}
    undated = []
    for row in feed.rows("trips.txt", "route_id", "service_id", "trip_id", only=routes):
        if calendar.runs(row["service_id"], day):
            found.setdefault(row["trip_id"], row)
        elif not calendar.knows(row["service_id"]):
            undated.append(row["trip_id"])
    if undated:
        notes.doubts.append(
            f"Trips whose service_id is in no calendar are left out ({len(undated):,}): {some(undated)}."
        )
    running = {row["route_id"] for row in found.values()}
    if idle := [route for route in routes if route not in running]:
        notes.assumptions.append(f"Routes without trips that day ({len(idle)}): {some(idle)}.")
    return found


def _title(routes: Collection[FeedRow]) -> str:
    names = list(dict.fromkeys(map(route_name, routes)))
    many = f"{names[0][: LONGEST_NAME // 2].strip()} and {len(names) - 1} more routes"
    return (many if len(names) > _MAX_NAMES_IN_TITLE else " + ".join(names))[: LONGEST_NAME - 20].strip()


def _operator(feed: Feed, route: FeedRow) -> dict[str, str]:
    agencies = {row["agency_id"]: row for row in feed.rows("agency.txt")}
    agency = next(iter(agencies.values())) if len(agencies) == 1 else agencies.get(route["agency_id"])
    values = {key: agency[f"agency_{key}"] for key in ("name", "url", "timezone")} if agency else {}
    return {key: value for key, value in values.items() if 0 < len(value) <= LONGEST_NAME}
