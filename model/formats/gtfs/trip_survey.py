"""What one quick pass over trips.txt shows of every route."""

from collections import Counter, defaultdict
from collections.abc import Container

from model.formats.gtfs.feed import Feed
from model.formats.gtfs.frequencies import frequency_bands

_COLUMNS = ("route_id", "service_id", "trip_id", "block_id", "direction_id", "shape_id", "trip_headsign")
_MAX_KINDS_SAMPLED = 8
_LEAST_SHARE_SAMPLED = 0.03  # of a route's trips; rarer ones are depot runs and diversions


class TripSurvey:
    """`counts` has each route's trips under each service_id. The rest is of the `rail` routes alone."""

    def __init__(self, feed: Feed, rail: Container[str]) -> None:
        repeats = {
            trip: sum(len(band.departures) for band in bands) for trip, bands in frequency_bands(feed).items()
        }
        self.counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._kinds: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
        self._examples: dict[tuple[str, ...], tuple[str, str]] = {}
        self._routes_of_block: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
        for route, service, trip, block, *way in feed.columns("trips.txt", *_COLUMNS, needed=3):
            count = repeats.get(trip, 1)
            self.counts[route][service] += count
            if route in rail:
                kind = (route, *way)
                self._kinds[route][kind] += count
                self._examples[kind] = self._examples.get(kind, (trip,))[0], trip
                if block:
                    self._routes_of_block[service, block].add(route)

    def samples(self, route: str) -> list[str]:
        """The first and last trip of the route's commonest kinds, by direction, shape and headsign."""
        kinds = self._kinds[route]
        common = kinds.most_common(_MAX_KINDS_SAMPLED)
        least = min([_LEAST_SHARE_SAMPLED * kinds.total(), *(count for _, count in common[:1])])
        return [trip for kind, count in common if count >= least for trip in self._examples[kind]]

    def all_samples(self) -> set[str]:
        return {trip for route in list(self._kinds) for trip in self.samples(route)}

    def sharing_blocks(self) -> set[frozenset[str]]:
        return {frozenset(routes) for routes in self._routes_of_block.values() if len(routes) > 1}
