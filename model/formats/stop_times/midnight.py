"""Which trips belong after midnight, where the clock starts again at 00:00."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from model.core.clock import DAY, HOUR, clock
from model.formats.importing.source_day import Trip
from model.formats.stop_times.findings import Findings
from model.formats.stop_times.visits import MAX_STEP
from model.validation.errors import InputError

_NOON = 12 * HOUR
_SHORTEST_NIGHT = HOUR
_SMALL_HOURS = 4 * HOUR
_MOVED = "The clock starts again at midnight, so trips that leave after it end the day, past 24:00"


def in_printed_order(trips: Sequence[Trip], findings: Findings) -> list[Trip]:
    """The trips of one printed table. Those that are listed on from midnight are in the next day."""
    if findings.counts_on:
        return list(trips)
    for at, (before, after) in enumerate(pairwise(trips), start=1):
        drop = before.departure - after.departure
        if drop > DAY - MAX_STEP and max(trip.departure for trip in trips[at:]) < trips[0].departure:
            return [*trips[:at], *(_next_day(trip, findings) for trip in trips[at:])]
        if drop > MAX_STEP and not findings.says_am_or_pm and _could_be_on_12_hours(trips):
            findings.doubt(
                "Times were read on the 24-hour clock, though this order suggests a 12-hour one",
                f"{clock(after.departure)} after {clock(before.departure)}",
            )
    return list(trips)


def in_one_day(trips: Sequence[Trip], findings: Findings) -> list[Trip]:
    """The day begins after the longest pause in service, if that ends in the morning."""
    if findings.counts_on:
        return list(trips)
    starts = sorted(trip.departure for trip in trips)
    at_noon = any(trip.arrival >= _NOON for trip in trips)
    if starts[0] < _SMALL_HOURS and at_noon and not findings.says_am_or_pm and _could_be_on_12_hours(trips):
        raise InputError(
            f"{findings.file}: no time is past 12:59, so {clock(starts[0])} could be at night or in the "
            "afternoon; write am or pm after each time, or use the 24-hour clock"
        )
    pauses = [(after - before, after) for before, after in pairwise(starts) if before < _SMALL_HOURS]
    pause, start = max(pauses, default=(0, 0))
    if pause <= max(_SHORTEST_NIGHT, starts[0] + DAY - starts[-1]):
        return list(trips)
    return [_next_day(trip, findings) if trip.departure < start else trip for trip in trips]


def _could_be_on_12_hours(trips: Sequence[Trip]) -> bool:
    return all(trip.departure >= HOUR and trip.arrival < _NOON + HOUR for trip in trips)


def _next_day(trip: Trip, findings: Findings) -> Trip:
    findings.assume(_MOVED, clock(trip.departure))
    visits = (
        each._replace(arrival=each.arrival + DAY, departure=each.departure + DAY) for each in trip.visits
    )
    return replace(trip, visits=tuple(visits))
