"""The gaps between a timetable's services in each area, beside their targets."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from model.core.fields import DIRECTIONS, Direction
from model.core.interval import Interval
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.core.track import TrackArea
from model.evaluate.paper_numbers import Entries, paper_numbers


class Headway(NamedTuple):
    """The gap that follows a service in one area. It has no `target` where no service is asked for.

    `time` is when the service enters the area; on the paper's line, whose targets go by it, its line time.
    """

    service: Service
    time: int
    actual: int
    target: int | None

    @property
    def error(self) -> int:
        return 0 if self.target is None else abs(self.actual - self.target)

    @property
    def over(self) -> int:
        return 0 if self.target is None or self.actual < self.target else self.actual - self.target


# By direction and the area's number.
Gaps = dict[tuple[Direction, int], list[Headway]]


def headways(scenario: Scenario, plan: Plan, direction: Direction, area: int) -> list[Headway]:
    """The gaps between the services that take passengers into an area at its first station, in time order."""
    return _one_way(scenario, plan, direction)[direction, area]


def all_headways(scenario: Scenario, plan: Plan) -> Gaps:
    return _one_way(scenario, plan, "up") | _one_way(scenario, plan, "down")


def edge_errors(scenario: Scenario, plan: Plan) -> dict[int, int]:
    """By area, in format 2: the seconds by which first trains are late and last trains early.

    Each may be one target headway from the edge of its spell, a run of intervals that ask for service.
    """
    errors = {area.number: 0 for area in scenario.track.areas}
    for direction in () if scenario.has_zone else DIRECTIONS:
        for area, entries in zip(scenario.track.areas, entering(scenario, plan, direction), strict=True):
            asked = [(each, each.target(area, direction)) for each in scenario.intervals]
            for served, spell in groupby(asked, key=lambda each: each[1] is not None):
                if served:
                    errors[area.number] += _edge_error(list(spell), [time for time, _ in entries])
    return errors


def _edge_error(spell: Sequence[tuple[Interval, int | None]], times: Sequence[int]) -> int:
    start, end = spell[0][0].start, spell[-1][0].end
    inside = times[bisect_left(times, start) : bisect_right(times, end)]
    gaps = [(start, inside[0]), (inside[-1], end)] if inside else [(start, end)]
    targets = (next(target or 0 for each, target in spell[::-1] if each.start <= opens) for opens, _ in gaps)
    return sum(max(0, closes - opens - target) for (opens, closes), target in zip(gaps, targets, strict=True))


def zone_errors(scenario: Scenario, plan: Plan) -> tuple[int, ...]:
    """For each area in which short services run, how far the service is from its targets, in seconds.

    On the paper's line that is area 2's deviation. With nested zones, full-length trains must serve the outer
    ones too often, so in format 2 only what is over a target counts.
    """
    gaps, edges = all_headways(scenario, plan), edge_errors(scenario, plan)
    error = attrgetter("error" if scenario.has_zone else "over")
    return tuple(
        edges[area.number] + sum(error(gap) for way in DIRECTIONS for gap in gaps[way, area.number])
        for area in scenario.track.zones
    )


def entering(scenario: Scenario, plan: Plan, direction: Direction) -> list[Entries]:
    """For each area, the services that take passengers into it at its first station, in time order."""
    track = scenario.track
    groups = [group for group in service_groups(scenario, plan.services) if group.direction == direction]
    by_area = []
    for area, lead in zip(track.areas, area_leads(scenario, direction), strict=True):
        section = area.entry(direction)
        found: Entries = []
        for group in (group for group in groups if section in group.stretch.sections):
            column = group.stretch.sections.index(section)
            if group.open[column] and group.open[column + 1 :].any():
                found += zip((group.departures_from(column) - lead).tolist(), group.services, strict=True)
        by_area.append(sorted(found, key=lambda entry: (entry[0], entry[1].id)))
    return by_area


def area_leads(scenario: Scenario, direction: Direction) -> list[int]:
    """By how much each area's clock is ahead of that of its targets. The paper's go by line time."""
    track = scenario.track
    if not scenario.has_zone:
        return [0] * len(track.areas)
    route = scenario.line.route(direction)
    entries = (track.sections[area.entry(direction)].ends(direction)[0] for area in track.areas)
    return [route.departures[route.stations.index(track.names[at])] for at in entries]


def _one_way(scenario: Scenario, plan: Plan, direction: Direction) -> Gaps:
    by_area = entering(scenario, plan, direction)
    numbers = paper_numbers(scenario, plan, direction, by_area)
    gaps: Gaps = {}
    targets: Sequence[int | None]
    for area, entries in zip(scenario.track.areas, by_area, strict=True):
        if numbers:
            # In a faulty plan with too many services, the surplus takes the last target.
            asked = scenario.targets(direction, area.number)
            counted = {key: asked[min(number, len(asked) - 1)] for key, number in numbers.items()}
            targets = [counted.get(id(service)) for _, service in entries[:-1]]
        else:
            targets = _targets_by_the_clock(scenario, direction, area, [time for time, _ in entries])
        gaps[direction, area.number] = [
            Headway(service, time, later - time, target)
            for ((time, service), (later, _)), target in zip(pairwise(entries), targets, strict=True)
        ]
    return gaps


def _targets_by_the_clock(
    scenario: Scenario, direction: Direction, area: TrackArea, times: list[int]
) -> list[int | None]:
    """A gap has the target in force as it opens, unless some of it lies where no service is asked for."""
    edges = [scenario.start, *(interval.end for interval in scenario.intervals)]
    wanted = [None, *(interval.target(area, direction) for interval in scenario.intervals), None]
    targets = []
    for opens, closes in pairwise(times):
        first = bisect_right(edges, opens)
        spanned = wanted[first : max(first, bisect_left(edges, closes)) + 1]
        targets.append(None if None in spanned else spanned[0])
    return targets
