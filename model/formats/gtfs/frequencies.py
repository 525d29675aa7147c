"""The trips that frequencies.txt makes of a template."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from model.core.clock import clock
from model.core.scenario import MAX_SERVICES
from model.formats.gtfs.feed import Feed
from model.formats.importing.source_day import Notes, Trip, Visit
from model.validation.errors import InputError
from model.validation.phrases import counted, some

MAX_TRIPS = 2 * MAX_SERVICES
MAX_VISITS = 2_000_000


class Band(NamedTuple):
    """One row. No trip leaves at its `end`. Unless it is `exact`, it promises only the headway."""

    start: int
    end: int
    headway: int
    exact: bool
    line: int

    @property
    def departures(self) -> range:
        return range(self.start, self.end, self.headway)


Bands = Mapping[str, Sequence[Band]]


def frequency_bands(feed: Feed, only: Container[str] | None = None) -> dict[str, list[Band]]:
    """The bands of each trip that is a template, in time order. A doubled row is read once.

    Without `only`, a faulty row is passed over, as it may be of a route that is not imported.
    """
    bands: defaultdict[str, dict[tuple[int, int, int], Band]] = defaultdict(dict)
    for row in feed.rows("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", only=only):
        with suppress(InputError) if only is None else feed.faults:
            start, end = row.time("start_time"), row.time("end_time")
            if end < start:
                raise row.wrong("end_time", "after start_time (past midnight, count on: 25:00:00 for 01:00)")
            times = start, max(end, start + 1), round(row.number("headway_secs", least=1))
            bands[row["trip_id"]].setdefault(times, Band(*times, row.code("exact_times") == "1", row.line))
    return {trip: sorted(own.values()) for trip, own in bands.items()}


def expanded(trips: Sequence[Trip], bands: Bands, notes: Notes) -> list[Trip]:
    """Each template gives way to its repeats, whose ids end in their departures."""
    _refuse_too_many(trips, bands)
    templates = [trip for trip in trips if trip.id in bands]
    if not templates:
        return list(trips)
    departures = _departures(templates, bands)
    repeats = [repeat for trip in templates for repeat in _repeats(trip, departures[trip.id])]
    notes.assumptions.append(
        f"frequencies.txt gives headways in place of times for {counted(len(repeats), 'trip')}. They leave "
        "once a headway from the start of a band until just before its end; without exact_times, the "
        "headway runs on from one band into the next."
    )
    if overlaps := [pair for trip in templates for pair in _overlaps(bands[trip.id])]:
        notes.doubts.append(
            f"Bands of one trip overlap in frequencies.txt, which GTFS forbids ({len(overlaps):,}): "
            f"{some(overlaps)}. The trips of both are kept: too many, if one was to replace the other."
        )
    return [trip for trip in trips if trip.id not in bands] + repeats


def _refuse_too_many(trips: Sequence[Trip], bands: Bands) -> None:
    counts = [sum(len(band.departures) for band in bands.get(trip.id, ())) or 1 for trip in trips]
    visits = sum(count * len(trip.visits) for count, trip in zip(counts, trips, strict=True))
    if sum(counts) > MAX_TRIPS or visits > MAX_VISITS:
        raise InputError(
            f"{'frequencies.txt' if bands else 'trips.txt'}: the route has {sum(counts):,} trips and "
            f"{visits:,} stop times that day; the limits are {MAX_TRIPS:,} and {MAX_VISITS:,}"
        )


def _departures(templates: Sequence[Trip], bands: Bands) -> dict[str, set[int]]:
    """A service may change its template with its band, so all with the same stops are taken together."""
    services: defaultdict[tuple[str, ...], list[tuple[Band, str]]] = defaultdict(list)
    for trip in templates:
        services[trip.stations] += [(band, trip.id) for band in bands[trip.id]]
    departures: defaultdict[str, set[int]] = defaultdict(set)
    for service in services.values():
        before, last = None, 0
        for band, template in sorted(service):
            first = band.start
            if before and not band.exact and before.end <= band.start:
                first = max(first, last + min(before.headway, band.headway))
            if times := range(first, band.end, band.headway):
                departures[template].update(times)
                before, last = band, times[-1]
    return departures


def _overlaps(bands: Sequence[Band]) -> Iterator[str]:
    longest = bands[0]
    for band in bands[1:]:
        if band.start < longest.end:
            yield f"rows {longest.line} and {band.line}"
        longest = max(longest, band, key=lambda each: each.end)


def _repeats(template: Trip, departures: set[int]) -> Iterator[Trip]:
    for departure in departures:
        # One train cannot run every repeat, so the template's block says nothing.
        named = replace(template, id=f"{template.id} {clock(departure)}", block="")
        yield shifted(named, departure - template.departure)


def shifted(trip: Trip, seconds: int) -> Trip:
    visits = (Visit(at, came + seconds, left + seconds, km, used) for at, came, left, km, used in trip.visits)
    return replace(trip, visits=tuple(visits))
