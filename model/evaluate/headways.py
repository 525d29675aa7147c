"""The gaps between a timetable's services in each area, beside their targets."""

from bisect import bisect_left, bisect_right
from itertools import chain, pairwise, repeat
from typing import NamedTuple

from model.core.fields import Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.core.track import TrackArea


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


def headways(scenario: Scenario, plan: Plan, direction: Direction, area: int) -> list[Headway]:
    """The gaps between the services that take passengers into an area at its first station, in time order."""
    stretch = scenario.track.areas[area - 1]
    entries = entering(scenario, plan, direction, stretch)
    gaps = list(pairwise(entries))
    if counted := _counted_targets(scenario, plan, direction, area):
        targets = [counted.get(id(service)) for (_, service), _ in gaps]
    else:
        targets = _targets_by_the_clock(scenario, direction, stretch, [time for time, _ in entries])
    return [
        Headway(service, time, later - time, target)
        for ((time, service), (later, _)), target in zip(gaps, targets, strict=True)
    ]


def entering(
    scenario: Scenario, plan: Plan, direction: Direction, area: TrackArea
) -> list[tuple[int, Service]]:
    """The services that take passengers into an area at its first station, each after its time, in order."""
    track, section = scenario.track, area.entry(direction)
    lead = 0
    if scenario.has_zone:
        route = scenario.line.route(direction)
        lead = route.departures[route.stations.index(track.names[track.sections[section].ends(direction)[0]])]
    found: list[tuple[int, Service]] = []
    for group in service_groups(scenario, plan.services):
        if group.direction == direction and section in group.stretch.sections:
            column = group.stretch.sections.index(section)
            if group.open[column] and group.open[column + 1 :].any():
                found += zip((group.departures_from(column) - lead).tolist(), group.services, strict=True)
    return sorted(found, key=lambda entry: (entry[0], entry[1].id))


def _counted_targets(scenario: Scenario, plan: Plan, direction: Direction, area: int) -> dict[int, int]:
    """The paper gives each service its target by its number. That needs just the services it asks for."""
    if not scenario.has_zone:
        return {}
    targets = scenario.targets(direction, area)
    in_zone = entering(scenario, plan, direction, scenario.track.areas[1])
    if plan.format > 1 and not len(targets) == len(in_zone) == sum(
        each.direction == direction for each in plan.services
    ):
        return {}
    # In a faulty plan with too many services, the surplus takes the last target.
    return dict(
        zip((id(service) for _, service in in_zone), chain(targets, repeat(targets[-1])), strict=False)
    )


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
