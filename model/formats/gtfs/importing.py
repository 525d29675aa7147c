"""From one route's day in a feed to a scenario, and the published timetable beside it."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from model.core.plan import Call
from model.core.published import Published, PublishedTrip
from model.core.scenario import Scenario
from model.formats.gtfs.day import read_day
from model.formats.gtfs.feed import Source
from model.formats.importing.zone import chaining, one_zone
from model.formats.importing.zone.path import Leg, legs_of
from model.formats.importing.zone.scenario import _chains


@dataclass(frozen=True)
class Imported:
    """`trips` and `blocks` count the whole route's day; `stations` counts those of its main path."""

    scenario: Scenario
    published: Published
    assumptions: list[str]
    trips: int
    stations: int
    blocks: int


def import_feed(feed: Source, route: str, date: datetime.date | str | None = None) -> Imported:
    """Import a route, by id or name, on a date: by default its busiest. Raises `InputError`."""
    day, notes = read_day(feed, [route], date)
    zone = one_zone(day, notes)
    names = zone.scenario.line.names
    chains = _chains(day.trips, chaining.block_chains(day.trips), zone.scenario.limits.turnaround, [])
    name, when = day.name.rsplit(", ", 1)
    published = Published(
        route=name,
        date=datetime.date.fromisoformat(when),
        stations=names,
        trips=_published_trips(chains, {trip.id: legs_of(trip, names) for trip in day.trips}),
        fleet=zone.fleet,
        chains_inferred=zone.chains_inferred,
    )
    said = [*zone.doubts, *zone.assumptions]
    return Imported(zone.scenario, published, said, zone.trips, zone.stations, zone.blocks)


def _published_trips(
    chains: Sequence[chaining.Chain], legs: Mapping[str, list[Leg]]
) -> tuple[PublishedTrip, ...]:
    trips = []
    for number, chain in enumerate(chains, start=1):
        for trip in chain:
            own = legs[trip.id]
            visits = dict.fromkeys(visit for leg in own for visit in leg.visits)
            trips.append(
                PublishedTrip(
                    id=trip.id,
                    direction=own[0].direction if own else "down" if trip.direction_id == "1" else "up",
                    origin=trip.visits[0].station,
                    destination=trip.visits[-1].station,
                    departure=trip.departure,
                    arrival=trip.arrival,
                    chain=number,
                    calls=tuple(Call(visit.station, visit.arrival, visit.departure) for visit in visits),
                )
            )
    return tuple(sorted(trips, key=lambda trip: (trip.departure, trip.id)))
