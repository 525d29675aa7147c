"""The routes of a feed, the dates on which they run, and which one the user means."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache

from model.formats.gtfs.calendar import Calendar, frequency_bands
from model.formats.gtfs.feed import Feed, Source, open_feed
from model.formats.gtfs.row import FeedRow
from model.validation.errors import InputError
from model.validation.phrases import did_you_mean, some

_NAMING_COLUMNS = ("route_id", "route_short_name", "route_long_name")
# Trams, metros, railways, cable trams, funiculars and monorails; then the same among the extended types.
_RAIL_TYPES = {
    str(kind) for kind in (0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400)
}
_MAX_NAMED = 12


@dataclass(frozen=True)
class RouteListing:
    """`busiest_date` is the first weekday with the most trips; a weekend day only if no weekday has any."""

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
        return listings(files, Calendar(files), read_routes(files))


def read_routes(feed: Feed) -> dict[str, FeedRow]:
    return {row["route_id"]: row for row in feed.rows("routes.txt", "route_id")}


def listings(feed: Feed, calendar: Calendar, routes: Mapping[str, FeedRow]) -> list[RouteListing]:
    dates_of = cache(calendar.dates)
    trips_by_service = _trip_counts(feed)
    found = []
    for route_id, route in routes.items():
        trips: Counter[date] = Counter()
        for service, count in trips_by_service[route_id].items():
            trips.update(dict.fromkeys(dates_of(service), count))
        if trips:
            busiest = min(trips, key=lambda day: (day.weekday() > 4, -trips[day], day))
            found.append(
                RouteListing(route_id, route_name(route), is_rail(route), min(trips), max(trips), busiest)
            )
    if not found:
        which = f'route "{next(iter(routes))}"' if len(routes) == 1 else "any route in routes.txt"
        raise InputError(f"trips.txt: has no trip of {which} that runs on a date of the calendar")
    return sorted(found, key=lambda listing: not listing.is_rail)


def find_route(routes: Mapping[str, FeedRow], wanted: str) -> FeedRow:
    """By id, short name or long name, in that order; case, spacing and accents need not match."""
    if wanted in routes:
        return routes[wanted]
    names = [{key: route[column] for key, route in routes.items()} for column in _NAMING_COLUMNS]
    names.append({key: route_name(route) for key, route in routes.items()})
    for named in names:
        matches = [key for key, name in named.items() if name and _folded(name) == _folded(wanted)]
        if len(matches) == 1:
            return routes[matches[0]]
        if matches:
            ids = some(matches, _MAX_NAMED)
            raise InputError(f'Several routes are called "{wanted}"; give the id of one: {ids}')
    known = [name for named in names for name in named.values() if name]
    containing = [name for name in known if _folded(wanted) in _folded(name)]
    hint = f'; did you mean "{min(containing, key=len)}"?' if containing else did_you_mean(wanted, known)
    hint = hint or f"; its routes are {some(list(routes), _MAX_NAMED) or 'none'}"
    raise InputError(f'The feed has no route "{wanted}"{hint}')


def route_name(route: FeedRow) -> str:
    short, long = route.name("route_short_name"), route.name("route_long_name")
    if long == short or (short and long.startswith(short) and long.isalpha()):
        short = ""
    return " ".join(filter(None, (short, long))) or route["route_id"]


def is_rail(route: FeedRow) -> bool:
    return route["route_type"] in _RAIL_TYPES


def _trip_counts(feed: Feed) -> defaultdict[str, Counter[str]]:
    """For each route, its trips under each service_id."""
    repeats = {trip: sum(map(len, bands)) for trip, bands in frequency_bands(feed).items()}
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for row in feed.rows("trips.txt", "route_id", "service_id", "trip_id"):
        counts[row["route_id"]][row["service_id"]] += repeats.get(row["trip_id"], 1)
    return counts


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(letter for letter in letters if not (unicodedata.combining(letter) or letter.isspace()))
