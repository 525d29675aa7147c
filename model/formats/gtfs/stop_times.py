"""The rows of stop_times.txt as visits, with a time at every stop."""

from collections import defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from itertools import pairwise

from model.core.clock import DAY, clock
from model.formats.gtfs.feed import Feed
from model.formats.gtfs.row import FeedRow
from model.formats.importing.source_day import Notes, Visit
from model.validation.errors import Faults

_COLUMNS = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
_TIMES = _COLUMNS[3:]
_FORBIDDEN = "1"


def read_stop_times(
    feed: Feed, trips: Collection[str], glanced: Collection[str], notes: Notes
) -> tuple[dict[str, list[FeedRow]], dict[str, list[FeedRow]]]:
    """The rows of each of `trips`, in order; and those of the `glanced` trips, whose faults do not matter."""
    found: defaultdict[str, dict[float, FeedRow]] = defaultdict(dict)
    doubled = 0
    for row in feed.rows("stop_times.txt", *_COLUMNS, only=trips, unchecked=glanced):
        trip = row["trip_id"]
        with feed.faults if trip in trips or not trip else Faults():
            first = found[trip].setdefault(row.number("stop_sequence"), row)
            if first is not row and any(first[column] != row[column] for column in _COLUMNS):
                raise row.fault(
                    f"has the trip_id and stop_sequence of row {first.line}, but another stop or time"
                )
            doubled += first is not row and trip in trips
    if doubled:
        notes.assumptions.append(f"Doubled rows of stop_times.txt are read once: {doubled:,}.")
    ordered = {trip: [rows[sequence] for sequence in sorted(rows)] for trip, rows in found.items() if rows}
    return (
        {trip: rows for trip, rows in ordered.items() if trip in trips},
        {trip: rows for trip, rows in ordered.items() if trip in glanced},
    )


def read_visits(rows: Sequence[FeedRow], stops: Container[str], faults: Faults) -> tuple[Visit, ...]:
    """By stop_id. Empty once the feed has a fault: the trip is then only checked."""
    distances = [_distance(row, faults) if row["shape_dist_traveled"] else None for row in rows]
    stated = _stated_times(rows, faults)
    for row in rows:
        if row["stop_id"] not in stops:
            faults.add(row.wrong("stop_id", "a stop in stops.txt"))
    if faults:
        return ()
    times = stated if len(stated) == len(rows) else _filled(stated, distances)
    return tuple(
        Visit(row["stop_id"], *times[at], distances[at], is_open)
        for at, row in enumerate(rows)
        if (is_open := not _is_closed(row)) or at in stated
    )


def call_notes(stop_times: Mapping[str, Sequence[FeedRow]]) -> list[str]:
    """What the rows say, or leave unsaid, that a visit cannot hold."""
    untimed = [row for rows in stop_times.values() for row in rows if _is_untimed(row)]
    passed = sum(map(_is_closed, untimed))
    # That nobody alights at the first stop, or boards at the last, is no restriction.
    restricted = sum(
        bool({row.code("pickup_type"), row.code("drop_off_type")} - {"", "0"})
        for rows in stop_times.values()
        for row in [row for row in rows if not _is_closed(row)][1:-1]
    )
    counts = {
        "Stops without a time are timed between their neighbours, by distance or else evenly": len(untimed)
        - passed,
        "Stops with neither a time nor passengers are left out": passed,
        "Calls only to set down, only to pick up, or on request are taken as ordinary calls": restricted,
    }
    return [f"{what}: {count:,}." for what, count in counts.items() if count]


def _is_closed(row: FeedRow) -> bool:
    return row.code("pickup_type") == _FORBIDDEN == row.code("drop_off_type")


def _distance(row: FeedRow, faults: Faults) -> float | None:
    with faults:
        return row.number("shape_dist_traveled")
    return None


def _is_untimed(row: FeedRow) -> bool:
    return not (row["arrival_time"] or row["departure_time"])


def _stated_times(rows: Sequence[FeedRow], faults: Faults) -> dict[int, tuple[int, int]]:
    """Arrival and departure, by the row's place in its trip."""
    times = {}
    latest = 0
    for at, row in enumerate(rows):
        if at in (0, len(rows) - 1) and _is_untimed(row):
            faults.add(row.fault("has no time, which the first and last stop of a trip must have"))
        stated = []
        for column in filter(row.cells.get, _TIMES):
            with faults:
                time = row.time(column)
                # Some feeds start again at 00:00 where they should count on from 24:00.
                time += DAY if latest - time > DAY / 2 else 0
                if time < latest:
                    wanted = f"no earlier than the trip's time before it, {clock(latest)}"
                    faults.add(row.wrong(column, wanted))
                stated.append(latest := time)
        if stated:
            times[at] = (stated[0], stated[-1])
    return times


def _filled(stated: dict[int, tuple[int, int]], distances: list[float | None]) -> dict[int, tuple[int, int]]:
    times = dict(stated)
    marks = [distance for distance in distances if distance is not None]
    if len(marks) < len(distances) or any(before >= after for before, after in pairwise(marks)):
        marks = list(range(len(distances)))
    for first, last in pairwise(stated):
        leaves, arrives = stated[first][1], stated[last][0]
        for at in range(first + 1, last):
            share = (marks[at] - marks[first]) / (marks[last] - marks[first])
            time = leaves + round(share * (arrives - leaves))
            times[at] = (time, time)
    return times
