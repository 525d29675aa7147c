"""The routes of a feed, and which one the user means."""

import unicodedata
from collections.abc import Mapping

from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.validation.errors import InputError
from model.validation.phrases import did_you_mean, some

_NAMING_COLUMNS = ("route_id", "route_short_name", "route_long_name")
# Trams, metros, railways, cable trams, funiculars and monorails; then the same among the extended types.
_RAIL_TYPES = {
    str(kind) for kind in (0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400)
}
_MAX_NAMED = 12


def read_routes(feed: Feed) -> dict[str, FeedRow]:
    return {row["route_id"]: row for row in feed.rows("routes.txt", "route_id")}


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


def rail_routes(routes: Mapping[str, FeedRow]) -> dict[str, FeedRow]:
    return {key: route for key, route in routes.items() if is_rail(route)}


def is_rail(route: FeedRow) -> bool:
    return route.code("route_type") in _RAIL_TYPES


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(letter for letter in letters if not (unicodedata.combining(letter) or letter.isspace()))
