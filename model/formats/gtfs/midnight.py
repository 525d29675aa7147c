"""Feeds whose clock starts again at 00:00, where GTFS counts on from 24:00."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from model.core.clock import DAY, HOUR, clock
from model.formats.gtfs.frequencies import shifted
from model.formats.gtfs.row import FeedRow
from model.formats.importing.source_day import Notes, Trip

_LATEST_END_OF_NIGHT = 5 * HOUR
_SHORTEST_NIGHT = HOUR


def past_midnight(
    trips: Sequence[Trip], stop_times: Mapping[str, Sequence[FeedRow]], notes: Notes
) -> list[Trip]:
    """If the clock goes back within trips, those that leave before the night's break belong after 24:00 too.

    A feed that counts on anywhere means its early trips to be early.
    """
    late = [trip for trip in trips if trip.visits[-1].departure >= DAY and trip.id in stop_times]
    wrapped = sum(_last_time(stop_times[trip.id]) < DAY for trip in late)
    if not wrapped:
        return list(trips)
    notes.assumptions.append(f"Trips whose clock starts again at 00:00 count on from 24:00: {wrapped:,}.")
    if wrapped < len(late):
        return list(trips)
    departures = sorted(trip.departure for trip in trips)
    gaps = [pair for pair in pairwise([0, *departures]) if pair[0] < _LATEST_END_OF_NIGHT]
    last, first = max(gaps, key=lambda pair: pair[1] - pair[0])
    early = sum(departure < first for departure in departures)
    if not early or first - last < _SHORTEST_NIGHT:
        return list(trips)
    notes.doubts.append(
        f"The feed's clock starts again at midnight, so the {early:,} trips that leave from "
        f"{clock(departures[0])} to {clock(last)} are taken to end the day, 24 hours later."
    )
    return [shifted(trip, DAY) if trip.departure < first else trip for trip in trips]


def _last_time(rows: Sequence[FeedRow]) -> int:
    return rows[-1].time("departure_time" if rows[-1]["departure_time"] else "arrival_time")
