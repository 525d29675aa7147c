"""Where a plan's services, turnarounds and depot moves lie on the train graph.

Time is in seconds, and levels are those of bands.py.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.service_kinds import Kind, kind_of
from dashboard.reporting.figures.theme import Spec
from model.core.arrays import Ints
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Track

# Outside a terminal's line lie the lanes for turnarounds, and beyond them a row of depot marks.
LANE = 0.011
LANES_DEPTH = 0.05
MARK_DEPTH = 0.066


class Course(NamedTuple):
    """The corners of the lines of a group's services. `times` is service by corner.

    Each corner has a level, and a column of the group. A line is lifted before each corner in `breaks`,
    where it goes on in another band.
    """

    group: ServiceGroup
    kind: Kind
    times: Ints
    levels: list[float]
    columns: list[int]
    breaks: list[int]


class Link(NamedTuple):
    """A turnaround: it leaves the terminal's level for a lane, and comes back."""

    chain: int
    arrival: int
    departure: int
    level: float
    lane: float


class DepotMove(NamedTuple):
    chain: int
    time: int
    level: float
    mark: float
    pull_out: bool


def courses(scenario: Scenario, plan: Plan) -> list[Course]:
    track = scenario.track
    return [_course(track, group) for group in service_groups(scenario, plan.services)]


def _course(track: Track, group: ServiceGroup) -> Course:
    bands, (arrivals, departures) = bands_of(track), (group.arrivals, group.departures)
    dwells = (arrivals != departures).any(axis=0).tolist()
    # A corner is its column, whether it is a departure, and its level.
    corners: list[tuple[int, bool, float]] = []
    breaks = []
    for column, section in enumerate(group.stretch.sections):
        enters, leaves = bands.ends(section, group.direction)
        if corners and dwells[column]:
            corners.append((column, True, corners[-1][2]))
        if not corners or corners[-1][2] != enters:
            breaks.append(len(corners))
            corners.append((column, True, enters))
        corners.append((column + 1, False, leaves))
    columns, leaving, levels = map(list, zip(*corners, strict=True))
    times = np.where(leaving, departures[:, columns], arrivals[:, columns])
    return Course(group, kind_of(track, group), times, levels, columns, breaks[1:])


def course_outlines(found: Sequence[Course]) -> tuple[Spec, dict[str, int]]:
    """The courses as scripts read them, and the number of each service's timing, by its id.

    A timing is its course's number, and the seconds from each corner to the next. Services share equal ones.
    """
    timings: dict[tuple[int, bytes], int] = {}
    listed: list[tuple[int, str]] = []
    numbers = {}
    for number, course in enumerate(found):
        for service, steps in zip(course.group.services, np.diff(course.times), strict=True):
            if (key := (number, steps.tobytes())) not in timings:
                timings[key] = len(listed)
                listed.append((number, " ".join(map(str, steps.tolist()))))
            numbers[service.id] = timings[key]
    return {"courses": list(map(_outline, found)), "timings": listed}, numbers


def _outline(course: Course) -> Spec:
    stations = np.array(course.group.stretch.stations)
    return {
        "kind": course.kind.name,
        "dash": course.kind.dash,
        "levels": course.levels,
        "stations": stations[course.columns].tolist(),
        "passed": stations[~course.group.stops].tolist(),
        "breaks": course.breaks,
    }


def links(chains: Iterable[Sequence[Service]], levels: Mapping[str, Sequence[float]]) -> list[Link]:
    """The turnaround from each service to the next, in the nearest free lane beyond where it arrives.

    `levels` are those of each service's course, by its id.
    """
    by_terminal = defaultdict(list)
    for services in chains:
        for before, after in pairwise(services):
            by_terminal[_beyond(levels[before.id], -1, -2)].append((before, after))
    found = []
    for (level, outwards), turns in by_terminal.items():
        turns.sort(key=lambda turn: turn[0].arrival)
        lanes = _lanes([(before.arrival, after.departure) for before, after in turns])
        spacing = min(LANE, LANES_DEPTH / max(lanes))
        for (before, after), lane in zip(turns, lanes, strict=True):
            depth = round(level + outwards * spacing * lane, 6)
            found.append(Link(before.chain, before.arrival, after.departure, level, depth))
    return found


def depot_moves(
    chains: Iterable[Sequence[Service]], levels: Mapping[str, Sequence[float]]
) -> list[DepotMove]:
    """The pull-out before each chain, and the pull-in after it."""
    found = []
    for services in chains:
        first, last = services[0], services[-1]
        for time, (level, outwards), pull_out in (
            (first.departure, _beyond(levels[first.id], 0, 1), True),
            (last.arrival, _beyond(levels[last.id], -1, -2), False),
        ):
            mark = round(level + outwards * MARK_DEPTH, 6)
            found.append(DepotMove(first.chain, time, level, mark, pull_out))
    return found


def _beyond(levels: Sequence[float], end: int, inner: int) -> tuple[float, int]:
    """The level of one end of a course, and which way levels run from there away from it."""
    return levels[end], 1 if levels[end] > levels[inner] else -1


def _lanes(spans: list[tuple[int, int]]) -> list[int]:
    """For spans in order of their starts, lane numbers from 1 such that no two in a lane touch."""
    busy_until: dict[int, int] = {}
    lanes = []
    for start, end in spans:
        lane = next((lane for lane, until in busy_until.items() if until < start), len(busy_until) + 1)
        busy_until[lane] = end
        lanes.append(lane)
    return lanes
