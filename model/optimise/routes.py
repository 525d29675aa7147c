"""The routes that a scenario's trains may run, and when each may start."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from model.core.clock import DAY
from model.core.fields import Direction
from model.core.interval import Interval
from model.core.plan import Call, Service, Strategy
from model.core.scenario import Scenario
from model.core.track import Stretch, Track, TrackArea
from model.optimise.trips import Locks


class Meetings(NamedTuple):
    """A trip must start, or else arrive, within one of these spans of time."""

    starts: bool
    spans: list[tuple[int, int]]


class Route(NamedTuple):
    """A pattern run one way; or, with no `pattern`, an empty run to or from a depot.

    One that only brings or takes the trains of locked services has the times at which it `meets` them.
    """

    pattern: str | None
    stretch: Stretch
    skips: frozenset[int] = frozenset()
    meets: Meetings | None = None


class Window(NamedTuple):
    """A trip of a route that starts from `earliest` to `latest` runs as `sample` does."""

    earliest: int
    latest: int
    sample: Service


def routes_of(scenario: Scenario, strategy: Strategy) -> list[Route]:
    track = scenario.track
    routes = [
        Route(pattern.name, stretch, frozenset(track.index[name] for name in pattern.skips or ()))
        for pattern in track.patterns
        if strategy == "short-turn" or track.is_full_length(pattern)
        for ends in (pattern.between, pattern.between[::-1])
        if (stretch := track.stretch(*ends))
    ]
    return routes + list(_depot_runs(track, routes))


def routes_to_meet(scenario: Scenario, locks: Locks, routes: Sequence[Route]) -> list[Route]:
    """Where a locked service turns with no depot and no route, the ways between there and the terminals."""
    track = scenario.track
    terminals = sorted({track.names[each.stretch.stations[end]] for each in routes for end in (0, -1)})
    spans: dict[tuple[str, bool], list[tuple[int, int]]] = defaultdict(list)
    followed, preceded = ({link[side] for link in locks.links} for side in (0, 1))
    for at, service in enumerate(locks.services):
        if at not in followed:
            least, most = scenario.turnaround_at(service.destination)
            spans[service.destination, True].append((service.arrival + least, service.arrival + most))
        if at not in preceded:
            least, most = scenario.turnaround_at(service.origin)
            spans[service.origin, False].append((service.departure - most, service.departure - least))
    return [
        Route(station, stretch, meets=Meetings(starts, sorted(times)))
        for (station, starts), times in spans.items()
        if not (station in terminals or track.has_depot(station))
        for terminal in terminals
        if (stretch := track.stretch(*((station, terminal) if starts else (terminal, station))))
    ]


def _depot_runs(track: Track, routes: Sequence[Route]) -> Iterator[Route]:
    """Where no pattern leads to a depot, trains run empty between the terminal and the nearest ones."""
    ends = [
        (track.names[each.stretch.stations[0]], track.names[each.stretch.stations[-1]]) for each in routes
    ]
    depots = [name for name in track.terminals if track.has_depot(name)]
    reached = set(depots)
    while further := {there for here, there in ends if here in reached} - reached:
        reached |= further
    for terminal in dict.fromkeys(here for here, _ in ends if here not in reached):
        ways = [(stretch, depot) for depot in depots if (stretch := track.stretch(depot, terminal))]
        for stretch, depot in sorted(ways, key=lambda way: way[0].arrivals[-1])[:2]:
            back = track.stretch(terminal, depot)
            yield from (Route(None, each) for each in (stretch, back) if each)


def windows_of(scenario: Scenario, route: Route, among: Sequence[Route], *, anywhere: bool) -> list[Window]:
    """In time order. The first and last intervals' patterns and areas without service hold beyond them.

    A trip crosses an area without service only to reach or leave a terminal that has no depot, or if it
    may go `anywhere`. It then carries nobody before the first area that it serves, or after the last.
    """
    track, patterns = scenario.track, {each.pattern for each in among}
    first, last = scenario.intervals[0], scenario.intervals[-1]
    spans = [
        (max(0, scenario.start - DAY), scenario.start, first),
        *((each.start, each.end, each) for each in scenario.intervals),
        (scenario.end, scenario.end + 1, last),
        (scenario.end + 1, scenario.end + DAY, last),
    ]

    def running(span: tuple[int, int, Interval]) -> float | None:
        # An interval that allows none of the routes' patterns, as in full-length operation, allows them all.
        allowed = patterns.intersection(span[2].patterns or ()) or patterns
        return scenario.running_factor(span[0]) if route.meets or route.pattern in (None, *allowed) else None

    windows: list[Window] = []
    for factor, alike in groupby((span for span in spans if span[0] < span[1]), running):
        if factor is None:
            continue
        run = list(alike)
        sample, entries = _sample(track, route, factor)
        for earliest, end, unserved in _by_service(scenario, route, entries, run[0][0], run[-1][1]):
            if closed := _closed(track, route, sample, list(entries), unserved, anywhere=anywhere):
                windows.append(Window(earliest, end - 1, closed))
    return list(_meeting(windows, route.meets)) if route.meets else windows


def _meeting(windows: Sequence[Window], meetings: Meetings) -> Iterator[Window]:
    for earliest, latest, sample in windows:
        for span in meetings.spans:
            opens, closes = (each - (0 if meetings.starts else sample.arrival) for each in span)
            if max(earliest, opens) <= min(latest, closes):
                yield Window(max(earliest, opens), min(latest, closes), sample)
                earliest = closes + 1


def _sample(track: Track, route: Route, factor: float) -> tuple[Service, dict[TrackArea, int]]:
    """A trip that starts at time 0, and when it takes passengers into each area, in that order."""
    stretch = route.stretch
    skipped = np.isin(stretch.stations, list(route.skips))
    saved = np.cumsum(skipped * np.subtract(stretch.departures, stretch.arrivals))
    arrivals, departures = (np.subtract(each, saved) for each in (stretch.arrivals, stretch.departures))
    duration = max(1, round(factor * arrivals[-1]))
    arrivals, departures = (
        np.rint(each * (duration / arrivals[-1])).astype(int).tolist() for each in (arrivals, departures)
    )
    names = [track.names[at] for at in stretch.stations]
    calls = tuple(
        call for call, skip in zip(map(Call, names, arrivals, departures), skipped, strict=True) if not skip
    )
    sample = Service(
        id="",
        direction=stretch.direction,
        origin=names[0],
        destination=names[-1],
        departure=0,
        arrival=duration,
        chain=0,
        empty=route.pattern is None,
    ).model_copy(update={"calls": calls if route.skips else None})
    entered = {area.entry(stretch.direction): area for area in track.areas if route.pattern}
    return sample, {
        entered[section]: departures[at]
        for at, section in enumerate(stretch.sections)
        if section in entered and not skipped[at]
    }


def _by_service(
    scenario: Scenario, route: Route, entries: dict[TrackArea, int], earliest: int, end: int
) -> Iterator[tuple[int, int, list[bool]]]:
    """Spans of starts, each with whether the trip then finds each of its areas without service."""
    direction: Direction = route.stretch.direction
    cuts = {earliest, end}
    for area, entry in entries.items():
        cuts.update(
            after.start - entry
            for before, after in pairwise(scenario.intervals)
            if earliest < after.start - entry < end
            and (before.target(area, direction) is None) != (after.target(area, direction) is None)
        )
    for start, stop in pairwise(sorted(cuts)):
        intervals = (scenario.nearest_interval(start + entry) for entry in entries.values())
        yield (
            start,
            stop,
            [each.target(area, direction) is None for each, area in zip(intervals, entries, strict=True)],
        )


def _closed(
    track: Track,
    route: Route,
    sample: Service,
    areas: list[TrackArea],
    unserved: list[bool],
    *,
    anywhere: bool,
) -> Service | None:
    """The sample as it runs through these areas, or None if it may not."""
    if not any(unserved):
        return sample
    may_lead, may_trail = (
        anywhere or not track.has_depot(end) for end in (sample.origin, sample.destination)
    )
    if all(unserved):
        return sample.model_copy(update={"empty": True}) if may_lead or may_trail else None
    first, end = unserved.index(False), len(unserved) - unserved[::-1].index(False)
    if (
        (first and not may_lead)
        or (end < len(areas) and not may_trail)
        or any(unserved[first:end]) > anywhere
    ):
        return None
    stretch = route.stretch
    columns = [stretch.sections.index(area.entry(stretch.direction)) for area in areas]
    before = stretch.stations[: columns[first]] if first else ()
    after = stretch.stations[columns[end] + 1 :] if end < len(areas) else ()
    closed = tuple(track.names[at] for at in (*before, *after) if at not in route.skips)
    return sample.model_copy(update={"closed": closed})
