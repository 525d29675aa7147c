"""From the trips of every sheet to one day: one name for each station, trip and direction."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from statistics import median_low

from model.core.clock import clock, duration
from model.formats.importing.source_day import Site, SourceDay, Trip
from model.formats.stop_times.findings import Findings, quoted
from model.formats.stop_times.midnight import in_one_day
from model.formats.stop_times.words import direction_named
from model.formats.tables.cells import key_of
from model.validation.phrases import some

_ODD_EXTRA = 1200  # seconds by which a run may exceed the usual one without a word


def whole_day(name: str, findings: Findings) -> SourceDay:
    trips, sites = _one_spelling(findings.trips, findings)
    trips = _without_repeats(in_one_day(_with_direction_ids(trips, findings), findings), findings)
    trips = _with_own_ids(sorted(trips, key=lambda trip: trip.departure), findings)
    _doubt_odd_runs(trips, findings)
    if all(visit.arrival == visit.departure for trip in trips for visit in trip.visits):
        findings.assume("Each call has one time, at which the train both arrives and leaves.")
    return SourceDay(name, trips, sites)


def _one_spelling(trips: Sequence[Trip], findings: Findings) -> tuple[list[Trip], dict[str, Site]]:
    """Names that differ only in their capitals are one station."""
    uses = Counter(visit.station for trip in trips for visit in trip.visits)
    usual: dict[str, str] = {}
    for name, _ in uses.most_common():
        tidy = unicodedata.normalize("NFC", name)
        if usual.setdefault(_folded(name), tidy) != tidy:
            findings.assume(
                "These were read as one station", f"{quoted(name)} and {quoted(usual[_folded(name)])}"
            )
    alike = defaultdict(list)
    for name in usual.values():
        alike[key_of(name)].append(quoted(name))
    for names in (names for names in alike.values() if len(names) > 1):
        findings.doubt(
            "These were read as different stations, though they are nearly alike", " and ".join(names)
        )
    spelt = {name: usual[_folded(name)] for name in uses}
    sites = {usual[key]: site for name, site in findings.sites.items() if (key := _folded(name)) in usual}
    for name in (name for name in findings.sites if _folded(name) not in usual):
        findings.assume("Stations at which no trip calls were left out", quoted(name))
    if all(name == spelling for name, spelling in spelt.items()):
        return list(trips), sites
    return [
        replace(trip, visits=tuple(visit._replace(station=spelt[visit.station]) for visit in trip.visits))
        for trip in trips
    ], sites


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _with_direction_ids(trips: Sequence[Trip], findings: Findings) -> list[Trip]:
    written = list(dict.fromkeys(filter(None, (key_of(trip.direction_id) for trip in trips))))
    ids = {each: direction_named(each) or {"u": "0", "d": "1"}.get(each, "") for each in written}
    if set(written) <= {"0", "1"}:
        ids = {each: each for each in written}
    elif len(written) <= 2 and not any(ids.values()):
        ids = dict(zip(written, "01", strict=False))
        findings.assume(f"The direction {quoted(written[0])} is called up.")
    elif unknown := [quoted(each) for each in written if not ids[each]]:
        findings.assume(
            f"The directions {some(unknown, 4)} were not used; the order of the calls gives them."
        )
    directed = [replace(trip, direction_id=ids.get(key_of(trip.direction_id), "")) for trip in trips]
    if not any(ids.values()) and not any(site.km is not None for site in findings.sites.values()):
        directed[0] = replace(directed[0], direction_id="0")
        first, *_, last = directed[0].stations
        findings.assume(f"Up is the way of the first trip that is listed, from {first} to {last}.")
    return directed


def _without_repeats(trips: Sequence[Trip], findings: Findings) -> list[Trip]:
    """A page may repeat the last train of the page before."""
    kept: list[Trip] = []
    seen: dict[object, list[Trip]] = defaultdict(list)
    for trip in trips:
        twins = seen[tuple(visit[:3] for visit in trip.visits)]
        if any((twin.id, twin.block) == (trip.id, trip.block) for twin in twins[:50]):
            findings.doubt("Trips that are listed twice were used once", _described(trip))
            continue
        if twins:
            findings.doubt(
                "Trips with the very times of another were kept, and take a train each", _described(trip)
            )
        twins.append(trip)
        kept.append(trip)
    return kept


def _with_own_ids(trips: Sequence[Trip], findings: Findings) -> list[Trip]:
    uses = Counter(trip.id for trip in trips)
    if uses[""]:
        findings.assume(
            f"Trips that have no number ({uses['']:,}) are named T1, T2 and so on, in time order."
        )
    if shared := [quoted(name) for name, times in uses.items() if name and times > 1]:
        findings.doubt(
            f"Several trips have the number {some(shared, 4)}, so each has a count after it. If such trips "
            "are run by one train, give those numbers the heading Block."
        )
    fresh = {name: _fresh_ids(name, uses) for name, times in uses.items() if times > 1 or not name}
    return [replace(trip, id=next(fresh[trip.id])) if trip.id in fresh else trip for trip in trips]


def _fresh_ids(name: str, taken: Counter[str]) -> Iterator[str]:
    ids = (f"{name}-{number}" if name else f"T{number}" for number in count(1))
    return (each for each in ids if each not in taken)


def _doubt_odd_runs(trips: Sequence[Trip], findings: Findings) -> None:
    """A slip of the pen, or a row or column that only looks like times."""
    runs = defaultdict(list)
    for trip in trips:
        for here, there in pairwise(trip.visits):
            runs[here.station, there.station].append((there.arrival - here.departure, trip.id))
    for (origin, destination), taken in runs.items():
        usual, (longest, name) = median_low(seconds for seconds, _ in taken), max(taken)
        if longest > 2 * usual + _ODD_EXTRA:
            findings.doubt(
                "These runs were kept, though they take far longer than is usual",
                f"{quoted(name)} from {origin} to {destination} ({duration(longest)}, not {duration(usual)})",
            )


def _described(trip: Trip) -> str:
    return quoted(trip.id) if trip.id else f"the {clock(trip.departure)} from {trip.stations[0]}"
