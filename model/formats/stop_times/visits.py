"""From the times of one train, as a table lists them, to its visits."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from model.core.clock import DAY, HOUR, clock
from model.formats.importing.source_day import Visit
from model.formats.stop_times.findings import Findings, Spot
from model.formats.stop_times.words import Event
from model.formats.tables.table import Sheet

MAX_STEP = 3 * HOUR  # from one time of a trip to its next
_EVENT_ORDER = {"arrival": 0, None: 1, "departure": 2}


class Stamp(NamedTuple):
    """One time in a table. `event` is None where the table does not say which it is."""

    station: str
    event: Event | None
    time: int
    spot: Spot
    distance: float | None = None
    open: bool = True


class Journey(NamedTuple):
    """`upward` if the train runs against the order in which its times are listed."""

    visits: tuple[Visit, ...]
    upward: bool


def journey(
    stamps: Sequence[Stamp], name: str, sheet: Sheet, findings: Findings, *, either_way: bool
) -> Journey | None:
    """None, with a fault or a remark, if the times make no trip. `name` is the train's, for messages."""
    calls = _calls(stamps)
    if len(calls) < 2:
        findings.doubt("Trips with fewer than two calls were left out", name)
        return None
    upward = False
    if (breaks := _breaks(calls)) and either_way:
        turned = _calls(stamps[::-1])
        if len(other_breaks := _breaks(turned)) < len(breaks):
            calls, breaks, upward = turned, other_breaks, True
    if breaks:
        findings.fault(sheet, breaks[0][1].spot, _out_of_order(name, *breaks[0]))
        return None
    if crowded := next(
        (call for call in calls if len(call) > 2 and len({each.time for each in call}) > 2), []
    ):
        findings.fault(sheet, crowded[2].spot, f"{name} has more than two times at {crowded[0].station}")
        return None
    findings.counts_on |= calls[-1][-1].time > DAY
    visits = _visits(calls)
    if visits[0].departure == visits[-1].arrival:
        findings.doubt("Trips that take no time at all were left out", name)
        return None
    return Journey(visits, upward)


def _calls(stamps: Sequence[Stamp]) -> list[list[Stamp]]:
    return [
        sorted(call, key=lambda stamp: _EVENT_ORDER[stamp.event])
        for _, call in groupby(stamps, attrgetter("station"))
    ]


def _breaks(calls: list[list[Stamp]]) -> list[tuple[Stamp, Stamp]]:
    """The steps that no train takes, even if the clock starts again at midnight."""
    steps = pairwise(stamp for call in calls for stamp in call)
    return [(before, after) for before, after in steps if (after.time - before.time) % DAY > MAX_STEP]


def _out_of_order(name: str, before: Stamp, after: Stamp) -> str:
    first, second = (f"at {each.station} at {clock(each.time)}" for each in (before, after))
    times = f"{name} is {first}, then {second}"
    if after.time > before.time:
        return f"{times}, over {MAX_STEP // HOUR} hours later; correct the time, or make it two trips"
    if before.time // HOUR == 12 and after.time // HOUR == 1:
        return f"{times}; write am or pm after each time, or use the 24-hour clock"
    return f"{times}, which goes back in time"


def _visits(calls: list[list[Stamp]]) -> tuple[Visit, ...]:
    visits, now = [], calls[0][0].time
    for call in calls:
        first, last = call[0], call[-1]
        arrival = now + (first.time - now) % DAY
        now = arrival + (last.time - arrival) % DAY
        visits.append(Visit(first.station, arrival, now, first.distance, first.open or last.open))
    return tuple(visits)
