"""A few intervals whose headways follow the published service."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.core.clock import clock
from model.core.fields import DIRECTIONS, Direction
from model.core.line import Line
from model.formats.importing.zone.path import Leg
from model.validation.errors import InputError

FEWEST_INTERVALS, MAX_DERIVED_INTERVALS = 6, 12

_STEP = 900  # intervals change on the quarter hour
_LEAST_SERVICES = 1.5  # each way in an interval
# The cost of a merge is about a chi-square of trip counts. Below these, two intervals are as one.
_SLIGHT_COST, _NO_COST = 0.25, 0.01
_ALIKE = 0.1  # directions this near share a headway
_NEARLY_WHOLE = 0.2


def interval_rows(line: Line, legs: Sequence[Leg], notes: list[str], *, zoned: bool) -> list[dict[str, Any]]:
    """The intervals as a scenario file lists them. `zoned` is whether trains turn short today."""
    first, last = line.zone
    through = [leg for leg in legs if not zoned or leg.span[0] < first or leg.span[1] > last]
    ways = _directions_run(line, legs, notes)
    series = [_line_times(line, some, way) for some in (legs, through) for way in ways]
    start = min(times[0] for times in series[:2]) // 60 * 60
    end = max(start + 60, math.ceil(max(times[-1] for times in series[:2]) / 60) * 60)
    inner = range((start + _STEP // 2) // _STEP * _STEP + _STEP, end - _STEP // 2, _STEP)
    edges = np.array([start, *inner, end])
    passed = np.array([np.interp(edges, times or [0], range(len(times) or 1)) for times in series])
    # Trips at the very start of the day count too.
    passed[:, 0] = 0
    edges, passed = _merged(edges, passed)
    notes.append(
        "Each interval's headways are the means of the published ones, reckoned at the first station of each "
        "direction. Every trip on the main path counts as one service, wherever it starts and ends."
    )
    if zoned:
        notes.append(
            "Area 1 headways follow the trips that run beyond the zone, which all become full-length. "
            "They are at most three times area 2's, since at most two short services may run in a row."
        )
    return [
        _row(int(start), int(end), trips)
        for (start, end), trips in zip(pairwise(edges), np.diff(passed).T, strict=True)
    ]


def _directions_run(line: Line, legs: Sequence[Leg], notes: list[str]) -> list[Direction]:
    """The direction whose trips stand for up, and the one for down."""
    ways = [way for way in DIRECTIONS if len(set(_line_times(line, legs, way))) > 1]
    if not ways:
        raise InputError("The route has no two trips the same way on that date, and so no headway")
    if len(ways) == 1:
        notes.append(
            f"The route has a regular service only {line.heading(ways[0])}; the scenario runs the same "
            "service back, and so about twice the published trips."
        )
    return [ways[0], ways[-1]]


def _line_times(line: Line, legs: Sequence[Leg], direction: Direction) -> list[int]:
    route = line.route(direction)
    offset = dict(zip(route.stations, route.departures, strict=True))
    starts = [leg.visits[0] for leg in legs if leg.direction == direction]
    return sorted(max(0, visit.departure - offset[visit.station]) for visit in starts)


def _merged(edges: NDArray[Any], passed: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Join the two most alike neighbours, again and again (Ward's method).

    `passed` counts the trips before each edge: all of them up and down, then those beyond the zone.
    """
    while len(edges) > 2:
        lengths, trips = np.diff(edges), np.diff(passed)
        contrast = (np.diff(np.sqrt(trips / lengths)) ** 2).sum(axis=0)
        costs = contrast * lengths[:-1] * lengths[1:] / (lengths[:-1] + lengths[1:])
        if len(lengths) <= MAX_DERIVED_INTERVALS:
            sparse = trips[:2].min(axis=0) < _LEAST_SERVICES
            if sparse.any():
                costs[~(sparse[:-1] | sparse[1:])] = np.inf
            elif costs.min() > (_SLIGHT_COST if len(lengths) > FEWEST_INTERVALS else _NO_COST):
                break
        dropped = costs.argmin() + 1
        edges, passed = np.delete(edges, dropped), np.delete(passed, dropped, axis=1)
    return edges, passed


def _row(start: int, end: int, trips: NDArray[Any]) -> dict[str, Any]:
    inside, beyond = trips[:2], trips[2:]
    if abs(inside[0] - inside[1]) <= _ALIKE * inside.max():
        inside, beyond = np.full(2, inside.mean()), np.full(2, beyond.mean())
    area2, area1 = {}, {}
    for way, count, through in zip(DIRECTIONS, inside, beyond, strict=True):
        area2[way] = _rounded((end - start) / count)
        ratio = max(1, count / max(through, count / 3))
        # A whole ratio is a pattern that a plan can keep exactly.
        area1[way] = round(
            area2[way] * (round(ratio) if abs(ratio - round(ratio)) <= _NEARLY_WHOLE else ratio)
        )
    return {"start": clock(start), "end": clock(end), "area2_headway": area2, "area1_headway": area1}


def _rounded(headway: float) -> int:
    step = 5 if headway >= 100 else 1
    return max(1, round(headway / step) * step)
