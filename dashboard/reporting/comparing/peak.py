"""The service that a plan runs at the peak, beside what its targets ask for."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from dashboard.reporting.solved import Solved
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS
from model.evaluate.headways import Headway, headways


class Frequency(NamedTuple):
    """Trains an hour each way."""

    run: float
    target: float


class Peak(NamedTuple):
    """The peak is the services that have the day's shortest target headway."""

    zone: Frequency
    outside: Frequency


def peak_service(solved: Solved) -> Peak:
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
    seconds = 0
    for route in map(solved.scenario.line.route, DIRECTIONS):
        first, last = route.zone
        seconds += route.arrivals[-1] - (route.arrivals[last] - route.departures[first])
    return seconds / HOUR
