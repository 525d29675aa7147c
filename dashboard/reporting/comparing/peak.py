"""The service that a plan runs at the peak, beside what its targets ask for."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from dashboard.reporting.solved import Solved
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS, Direction
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.core.track import Track, TrackArea
from model.evaluate.headways import Headway, all_headways, headways


class Frequency(NamedTuple):
    """Trains an hour each way."""

    run: float
    target: float


class Peak(NamedTuple):
    """Each area's service by its number, with the `core` first: the zone, or the area that asks the most.

    On the paper's line, the peak is the services that have the day's shortest target headway. In format 2,
    it is the hour in which an area's targets ask for the most trains.
    """

    areas: dict[int, Frequency]

    @property
    def core(self) -> int:
        return next(iter(self.areas))

    @property
    def zone(self) -> Frequency:
        return self.areas[self.core]


def busiest_hour(solved: Solved) -> int:
    """The most trains that call at one station for passengers, one way, within any sixty minutes."""
    calls = defaultdict(list)
    for group in service_groups(solved.scenario, solved.plan.services):
        for column in np.flatnonzero(group.open):
            calls[group.direction, group.stretch.stations[column]].append(group.departures[:, column])
    by_place = (np.sort(np.concatenate(parts)) for parts in calls.values())
    return max(
        (int((times.searchsorted(times + HOUR) - np.arange(len(times))).max()) for times in by_place),
        default=0,
    )


def peak_service(solved: Solved) -> Peak:
    return _peak_by_number(solved) if solved.scenario.has_zone else _peak_by_the_clock(solved)


def _peak_by_the_clock(solved: Solved) -> Peak:
    scenario, gaps = solved.scenario, all_headways(solved.scenario, solved.plan)
    asked = {
        area.number: {way: _trains_asked(scenario, area, way) for way in DIRECTIONS}
        for area in scenario.track.areas
    }
    ranked = sorted(asked, key=lambda area: -sum(max(hours.values()) for hours in asked[area].values()))

    def in_peak(area: int, way: Direction) -> list[Headway]:
        # An area that asks the same all day has its peak when the core does.
        hours, core = asked[area][way], asked[ranked[0]][way]
        start = max(hours, key=lambda start: (hours[start], core[start]))
        return [gap for gap in gaps[way, area] if gap.target and start <= gap.time < start + HOUR]

    return Peak({area: _frequency([*in_peak(area, "up"), *in_peak(area, "down")]) for area in ranked})


def _trains_asked(scenario: Scenario, area: TrackArea, direction: Direction) -> dict[int, float]:
    """By each interval's start, the trains that the targets ask for in the hour from then."""
    served = [(each, target) for each in scenario.intervals if (target := each.target(area, direction))]

    def asked(start: int) -> float:
        spans = ((min(each.end, start + HOUR) - max(each.start, start), target) for each, target in served)
        return round(sum(seconds / target for seconds, target in spans if seconds > 0), 6)

    return {each.start: asked(each.start) for each in scenario.intervals}


def _peak_by_number(solved: Solved) -> Peak:
    inside: list[Headway] = []
    outside: list[Headway] = []
    for direction in DIRECTIONS:
        gaps = headways(solved.scenario, solved.plan, direction, area=2)
        shortest = min((gap.target for gap in gaps if gap.target), default=0)
        peak = [gap for gap in gaps if gap.target == shortest]
        inside += peak
        outside += _during(peak, headways(solved.scenario, solved.plan, direction, area=1))
    return Peak({2: _frequency(inside), 1: _frequency(outside)})


def trains_saved_by_thinning(plan: Solved, other: Solved) -> float:
    """About how many more trains `plan` would need to run the peak of `other`.

    Fleet is cycle time over headway, so it grows in step with the frequency. Trains that `other` runs outside
    the zone beyond its target are not counted: doing without them is what short turning is for.
    """
    ours, theirs = peak_service(plan), peak_service(other)
    if not ours.zone.run:
        return 0.0
    if not plan.scenario.has_zone:
        return plan.measures.fleet * _share_missing(plan.scenario.track, ours, theirs)
    growth = max(1.0, theirs.zone.run / ours.zone.run)
    missing_outside = max(0.0, min(theirs.areas[1]) - ours.areas[1].run * growth)
    return plan.measures.fleet * (growth - 1) + missing_outside * _hours_outside_zone(plan)


def _share_missing(track: Track, ours: Peak, theirs: Peak) -> float:
    """The running that `ours` lacks at the peak, up to each area's target, as a share of what it has."""
    running = missing = 0.0
    for area in track.areas:
        seconds = sum(track.run(section, way) for section in area.sections for way in DIRECTIONS)
        running += seconds * ours.areas[area.number].run
        missing += seconds * max(0.0, min(theirs.areas[area.number]) - ours.areas[area.number].run)
    return missing / running


def _during(peak: Sequence[Headway], gaps: Sequence[Headway]) -> list[Headway]:
    """The gaps that open in the peak or, if it is too brief for that, the one that spans it."""
    times = {gap.time for gap in peak}
    opening = [gap for gap in gaps if gap.time in times]
    return opening or [gap for gap in gaps if gap.time < min(times, default=0)][-1:]


def _frequency(gaps: Sequence[Headway]) -> Frequency:
    if not any(gap.actual for gap in gaps):
        return Frequency(0.0, 0.0)
    return Frequency(
        HOUR / fmean(gap.actual for gap in gaps), HOUR / fmean(gap.target or gap.actual for gap in gaps)
    )


def _hours_outside_zone(solved: Solved) -> float:
    """How much longer a full-length round trip takes than a short one."""
    track, seconds = solved.scenario.track, 0
    for pattern, sign in zip(track.patterns, (1, -1), strict=True):
        ways = (track.stretch(*pattern.between), track.stretch(*reversed(pattern.between)))
        seconds += sign * sum(way.arrivals[-1] for way in ways if way)
    return seconds / HOUR
