"""The service that a plan runs at the peak, beside what its targets ask for."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from dashboard.reporting.solved import Solved
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS
from model.core.timetable import service_groups
from model.evaluate.headways import Headway, headways


class Frequency(NamedTuple):
    """Trains an hour each way."""

    run: float
    target: float


class Peak(NamedTuple):
    """The peak is the services that have the day's shortest target headway."""

    zone: Frequency
    outside: Frequency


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
    """Of the paper's two kinds of service."""
    inside: list[Headway] = []
    outside: list[Headway] = []
    for direction in DIRECTIONS:
        gaps = headways(solved.scenario, solved.plan, direction, area=2)
        shortest = min((gap.target for gap in gaps if gap.target), default=0)
        peak = [gap for gap in gaps if gap.target == shortest]
        inside += peak
        outside += _during(peak, headways(solved.scenario, solved.plan, direction, area=1))
    return Peak(_frequency(inside), _frequency(outside))


def trains_saved_by_thinning(plan: Solved, other: Solved) -> float:
    """About how many more trains `plan` would need to run the peak of `other`.

    Fleet is cycle time over headway, so it grows in step with the frequency. Trains that `other` runs outside
    the zone beyond its target are not counted: doing without them is what short turning is for.
    """
    ours, theirs = peak_service(plan), peak_service(other)
    if not ours.zone.run:
        return 0.0
    growth = max(1.0, theirs.zone.run / ours.zone.run)
    missing_outside = max(0.0, min(theirs.outside) - ours.outside.run * growth)
    return plan.measures.fleet * (growth - 1) + missing_outside * _hours_outside_zone(plan)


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
