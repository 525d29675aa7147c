"""The routes of a feed, the dates on which they run, and those that are one line."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache

from model.formats.gtfs.busiest import running_dates
from model.formats.gtfs.calendar import Calendar
from model.formats.gtfs.feed import Feed, Source, open_feed
from model.formats.gtfs.routes import is_rail, rail_routes, read_routes, route_name
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.stop_times import read_stop_times
from model.formats.gtfs.stops import station_rows
from model.formats.gtfs.together import lines_of
from model.formats.gtfs.trip_survey import TripSurvey
from model.formats.importing.source_day import Notes
from model.formats.text import MEGABYTE
from model.validation.errors import InputError

MAX_STOP_TIMES_SAMPLED = 50 * MEGABYTE  # about a second's reading


@dataclass(frozen=True)
class RouteListing:
    """`busiest_date` is the first weekday with the most trips; a weekend day only if no weekday has any.

    `together` has the ids of the other rail routes that belong to the same line.
    """

    id: str
    name: str
    is_rail: bool
    first_date: date
    last_date: date
    busiest_date: date
    together: tuple[str, ...] = ()


def list_routes(feed: Source) -> list[RouteListing]:
    """The routes that run on some date, rail first. Raises `InputError`."""
    with open_feed(feed) as files:
        dates_of, routes = cache(Calendar(files).dates), read_routes(files)
        survey = TripSurvey(files, rail_routes(routes))
        dates = {key: found for key in routes if (found := running_dates(survey.counts[key], dates_of))}
        if not dates:
            which = f'route "{next(iter(routes))}"' if len(routes) == 1 else "any route in routes.txt"
            raise InputError(f"trips.txt: has no trip of {which} that runs on a date of the calendar")
        lines = _lines(files, rail_routes({key: routes[key] for key in dates}), survey)
    listings = [
        RouteListing(key, route_name(routes[key]), is_rail(routes[key]), *runs, lines.get(key, ()))
        for key, runs in dates.items()
    ]
    return sorted(listings, key=lambda listing: not listing.is_rail)


def _lines(feed: Feed, rail: Mapping[str, FeedRow], survey: TripSurvey) -> dict[str, tuple[str, ...]]:
    if len(rail) < 2 or feed.size("stop_times.txt") > MAX_STOP_TIMES_SAMPLED:
        return lines_of(rail, survey, {}, {})
    _, samples = read_stop_times(feed, (), survey.all_samples(), Notes())
    return lines_of(rail, survey, samples, station_rows(feed, samples.values()))
