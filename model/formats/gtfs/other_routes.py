"""The trips of routes that are not imported, which the imported routes' trains may also run."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date

from model.formats.gtfs.blocks import Link, Outing
from model.formats.gtfs.calendar import Calendar
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.validation.errors import InputError

MAX_OUTINGS = 5000


class OtherRoutes:
    """`trips` has the block and route of each trip that day in a block of the `listed` ones.

    `handed_over` has the route of the trip that transfers.txt links to a listed one.
    """

    def __init__(
        self,
        feed: Feed,
        calendar: Calendar,
        day: date,
        listed: Mapping[str, FeedRow],
        links: Collection[Link],
    ) -> None:
        self.trips: dict[str, tuple[str, str]] = {}
        self.handed_over: dict[str, str] = {}
        blocks = {row["block_id"] for row in listed.values()} - {""}
        leads_to = {before: after for before, after in links if before not in listed}
        if not (blocks or leads_to):
            return
        for trip, block, route, service in feed.columns(
            "trips.txt", "trip_id", "block_id", "route_id", "service_id"
        ):
            if (block in blocks or trip in leads_to) and trip not in listed and calendar.runs(service, day):
                if trip in leads_to:
                    self.handed_over[leads_to[trip]] = route
                elif len(self.trips) < MAX_OUTINGS:
                    self.trips[trip] = block, route

    def outings(self, stop_times: Mapping[str, Sequence[FeedRow]]) -> Iterator[Outing]:
        """Those of `trips` whose times can be read."""
        for trip, (block, route) in self.trips.items():
            if rows := stop_times.get(trip):
                with suppress(InputError):
                    yield Outing(rows[0].time("departure_time"), rows[-1].time("arrival_time"), block, route)
