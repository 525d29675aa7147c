"""The runs with passengers that a day's trips make, each one way."""

from collections.abc import Sequence
from dataclasses import replace

from model.formats.importing.source_day import Notes, Trip
from model.formats.importing.trip_groups import served
from model.validation.errors import InputError

_MAX_SHARE_CUT_SHORT = 0.1


def passenger_legs(trips: Sequence[Trip], notes: Notes) -> list[Trip]:
    """Only their open visits. A trip that runs out and back is two; a ring or a reversal is refused."""
    carrying = [_open_part(trip) for trip in trips if served(trip)]
    if not carrying:
        raise InputError(f'No trip carries passengers, as "{trips[0].id}" and all others are closed to them')
    legs, both_ways, cut = [], 0, []
    for trip in carrying:
        stations = trip.stations
        if len(set(stations)) == len(stations):
            legs.append(trip)
            continue
        again = next(at for at, name in enumerate(stations) if name in stations[:at])
        legs.append(replace(trip, visits=trip.visits[:again]))
        if _runs_back(stations[:again], stations[again - 1 :]):
            legs.append(replace(trip, visits=trip.visits[again - 1 :], direction_id=""))
            both_ways += 1
        else:
            cut.append((trip, stations[again]))
    if len(cut) > _MAX_SHARE_CUT_SHORT * len(carrying):
        trip, station = cut[0]
        what = "runs round a ring" if station == trip.stations[0] else "reverses or loops on the way"
        raise InputError(
            f'Trip "{trip.id}" {what}, and comes to {station} twice ({len(cut):,} of {len(carrying):,} trips '
            "do so). A scenario holds only trips that run one way along a line"
        )
    closed = sum(not visit.open for trip in trips if served(trip) for visit in trip.visits)
    for what, count in (
        (
            "Trips without passengers take a train today, but the scenario leaves them out",
            len(trips) - len(carrying),
        ),
        ("Calls that are closed to passengers, as at a depot, are left out of the scenario", closed),
        ("Trips that reverse or loop on the way count only until they do", len(cut)),
    ):
        if count:
            notes.doubts.append(f"{what}: {count:,}.")
    if both_ways:
        notes.assumptions.append(
            f"Trips that run out and back count once each way: {both_ways:,} of {len(trips):,}."
        )
    return [leg for leg in legs if len(leg.visits) > 1]


def _open_part(trip: Trip) -> Trip:
    visits = tuple(visit for visit in trip.visits if visit.open)
    return trip if len(visits) == len(trip.visits) else replace(trip, visits=visits)


def _runs_back(out: Sequence[str], back: Sequence[str]) -> bool:
    """Whether `back` retraces `out` for at least half of its stations, and leaves it nowhere."""
    behind = reversed(out)
    return len(back) >= max(3, len(out) / 2) and all(name in behind for name in back)
