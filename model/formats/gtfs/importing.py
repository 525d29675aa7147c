"""From one route's day in a feed to a scenario, and the published timetable beside it."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from model.core.clock import duration
from model.core.fields import LONGEST_DURATION, LONGEST_NAME
from model.core.line import Line
from model.core.plan import Call
from model.core.published import Published, PublishedTrip
from model.core.scenario import Limits, Scenario, Train
from model.formats.gtfs import chaining, track
from model.formats.gtfs.calendar import Calendar
from model.formats.gtfs.feed import Feed, Source, open_feed
from model.formats.gtfs.intervals import interval_rows
from model.formats.gtfs.path import Leg, legs_of, main_path, path_notes
from model.formats.gtfs.routes import find_route, is_rail, listings, read_routes, route_name
from model.formats.gtfs.row import FeedRow
from model.formats.gtfs.stops import FeedStation
from model.formats.gtfs.trips import Trip, read_trips, trips_on
from model.validation.errors import InputError
from model.validation.messages import validated

_SOURCE = "The scenario made from the feed"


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
    notes: list[str] = []
    with open_feed(feed) as files:
        chosen = find_route(read_routes(files), route)
        day, listed = _service_day(files, chosen, _date(date) if isinstance(date, str) else date, notes)
        trips, places = read_trips(files, listed, notes)
        operator = _operator(files, chosen)
        notes += files.notes
    if not is_rail(chosen):
        notes.append("The feed does not list this route as rail; it is planned as if it were.")
    path = main_path(trips)
    legs = {trip.id: legs_of(trip, path) for trip in trips}
    notes += path_notes(trips, path, legs)
    tables = _service([places[name] for name in path], [leg for each in legs.values() for leg in each], notes)
    blocks = chaining.block_chains(trips)
    limits = _limits(tables["interval"], chaining.turnarounds(blocks), notes)
    name = route_name(chosen)[: LONGEST_NAME - 20]
    tables |= {"name": f"{name}, {day}", "limits": limits, "operator": operator}
    scenario = Scenario.from_dict(tables, _SOURCE)
    chains = _chains(trips, blocks, limits["turnaround"], notes)
    published = Published(
        route=name,
        date=day,
        stations=scenario.line.names,
        trips=_published_trips(chains, legs),
        fleet=_fleet(chains, limits["turnaround"][0], notes),
        chains_inferred=sum(map(len, blocks)) < len(trips),
    )
    notes.append(
        f"GTFS says nothing of depots or capacity: each terminal is given a depot, and a train "
        f"{Train().capacity:,} places."
    )
    block_ids = {trip.block for trip in trips} - {""}
    return Imported(scenario, published, notes, len(trips), len(path), len(block_ids))


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(
            f'"{text}" is not a date; write it as year, month and day, like 2026-03-11'
        ) from None


def _service_day(
    feed: Feed, route: FeedRow, day: datetime.date | None, notes: list[str]
) -> tuple[datetime.date, dict[str, FeedRow]]:
    calendar, route_id = Calendar(feed), route["route_id"]
    if day and (listed := trips_on(feed, calendar, route_id, day, notes)):
        return day, listed
    (runs,) = listings(feed, calendar, {route_id: route})
    if day:
        raise InputError(
            f'Route "{route_id}" has no trips on {day:%A} {day}. It runs on dates from {runs.first_date} to '
            f"{runs.last_date}; its busiest is {runs.busiest_date}"
        )
    notes.append(f"No date was given, so the route's busiest is used: {runs.busiest_date:%A %Y-%m-%d}.")
    return runs.busiest_date, trips_on(feed, calendar, route_id, runs.busiest_date, notes)


def _operator(feed: Feed, route: FeedRow) -> dict[str, str]:
    agencies = {row["agency_id"]: row for row in feed.rows("agency.txt")}
    agency = next(iter(agencies.values())) if len(agencies) == 1 else agencies.get(route["agency_id"])
    values = {key: agency[f"agency_{key}"] for key in ("name", "url", "timezone")} if agency else {}
    return {key: value for key, value in values.items() if 0 < len(value) <= LONGEST_NAME}


def _service(places: Sequence[FeedStation], legs: Sequence[Leg], notes: list[str]) -> dict[str, Any]:
    """The line and its intervals, as tables of the scenario file."""
    stations = track.station_rows(places, legs, notes)
    today = track.zone_of_today(len(places), legs)
    first, last = (places[at].name for at in today or track.proposed_zone(len(places)))
    if today:
        short = sum(leg.span == today for leg in legs)
        notes.append(f"The zone is where most short trips run today, {first} to {last}: {short:,} trips.")
    else:
        notes.append(
            f"No regular service turns short today, so a zone is proposed: {first} to {last}, chosen without "
            "knowing demand or where the track lets trains turn. Both areas have today's headways; lengthen "
            "area 1's to see what turning short saves."
        )
    line = {"stations": stations, "short_turn": [first, last]}
    intervals = interval_rows(validated(Line, line, _SOURCE), legs, notes, zoned=today is not None)
    return {"line": line, "interval": intervals}


def _limits(
    intervals: Sequence[dict[str, Any]], turnarounds: Sequence[int], notes: list[str]
) -> dict[str, tuple[int, int]]:
    """The usual limits, widened to leave room around the targets and to admit today's turnarounds."""
    usual = Limits()
    shortest = min(min(row["area2_headway"].values()) for row in intervals)
    longest = max(max(row["area1_headway"].values()) for row in intervals)
    headway = max(1, min(usual.headway[0], shortest * 3 // 4)), _at_least(usual.headway[1], 1.5 * longest)
    # The odd few are pull-ins and long layovers, not turnarounds.
    odd = len(turnarounds) // 20
    quick, slow = (turnarounds[odd], turnarounds[-1 - odd]) if turnarounds else usual.turnaround
    least = min(usual.turnaround[0], quick)
    turnaround = least, _at_least(usual.turnaround[1], max(slow, least + longest))
    notes.append(
        f"Headways may run from {duration(headway[0])} to {duration(headway[1])} and turnarounds from "
        f"{duration(turnaround[0])} to {duration(turnaround[1])} (minutes and seconds): the usual limits, "
        "widened where this service needs it. Check them against the signalling and the terminals."
    )
    return {"headway": headway, "turnaround": turnaround}


def _at_least(usual: int, needed: float) -> int:
    return min(LONGEST_DURATION, max(usual, math.ceil(needed / 60) * 60))


def _chains(
    trips: Sequence[Trip], blocks: list[chaining.Chain], turnaround: tuple[int, int], notes: list[str]
) -> list[chaining.Chain]:
    in_blocks = {trip.id for chain in blocks for trip in chain}
    loose = [trip for trip in trips if trip.id not in in_blocks]
    if blocks:
        notes.append(
            "Published chains follow block_id; trips that a block runs on other routes are not seen."
        )
    if loose:
        notes.append(
            f"{len(loose):,} of {len(trips):,} published trips have no usable block_id, so their chains are "
            "inferred: each takes the train that has waited longest, within the turnaround limits."
        )
    return sorted(
        [*blocks, *chaining.inferred_chains(loose, turnaround)], key=lambda chain: chain[0].departure
    )


def _fleet(chains: Sequence[chaining.Chain], least_turnaround: int, notes: list[str]) -> int:
    fleet = chaining.fleet(chains, least_turnaround)
    notes.append(
        f"The published fleet of {fleet}, for {len(chains)} pull-outs, is counted as a plan's is: a train "
        "that pulls in may leave the same station again, and none runs empty to another. "
        f"At most {chaining.most_at_once(chains)} are out at once."
    )
    return fleet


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
