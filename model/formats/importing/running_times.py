"""The line's own running and dwell times, which add up to those of a typical trip."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

import numpy as np

from model.core.arrays import Floats
from model.core.fields import DIRECTIONS, Direction, opposite
from model.formats.importing.layout import Layout
from model.formats.importing.section_fitting import fit_sections
from model.formats.importing.source_day import Notes
from model.formats.importing.trip_groups import TripGroup, served
from model.validation.phrases import some

_TYPICAL_WITHIN = 60  # seconds of the median trip: times in whole minutes differ by as much
_REGULAR_SHARE = 0.2  # of the trips of the commonest group
_RUN_IF_UNKNOWN = 30


class LineTimes(NamedTuple):
    """In seconds, by direction: `runs` by section and `dwells` by station, as the layout numbers them."""

    runs: dict[Direction, list[int]]
    dwells: dict[Direction, list[int]]


def line_times(layout: Layout, groups: Sequence[TripGroup], notes: Notes) -> LineTimes:
    """Each way, the regular group with the most calls times its sections; the others time what is left."""
    typical = {group: _typical_steps(group) for group in groups}
    shares = _shares(layout, typical)
    runs: dict[Direction, dict[int, int]] = {way: {} for way in DIRECTIONS}
    dwells: dict[Direction, dict[str, int]] = {way: {} for way in DIRECTIONS}
    passed: dict[Direction, set[str]] = {way: set() for way in DIRECTIONS}
    for way in DIRECTIONS:
        for group in _fullest_first([each for each in groups if layout.direction(*each.stations[:2]) == way]):
            steps = typical[group]
            dwells[way] = dict(zip(group.stations[1:-1], steps[1::2], strict=True)) | dwells[way]
            passed[way].update(layout.way(group.stations[0], group.stations[-1])[1:-1])
            for hop, seconds in zip(pairwise(group.stations), steps[::2], strict=True):
                _time_hop(runs[way], layout.sections(*hop), seconds, shares)
    times = LineTimes({}, {})
    for way in DIRECTIONS:
        known = runs[opposite(way)] | runs[way]
        stands = dwells[opposite(way)] | dict.fromkeys(passed[way], 0) | dwells[way]
        times.runs[way] = [known.get(at, _RUN_IF_UNKNOWN) for at in range(len(shares))]
        times.dwells[way] = [stands.get(name, 0) for name in layout.names]
    notes.assumptions.append(
        "The line's running and dwell times add up to those of the median trip, each way."
        if any(map(any, times.dwells.values()))
        else "The line's running times add up to those of the median trip, each way. The source gives no "
        "dwell times, so they are part of the running times."
    )
    for sections, what in (
        (
            runs["up"].keys() ^ runs["down"].keys(),
            "Sections timed one way only take the same time the other way",
        ),
        (set(range(len(shares))).difference(*runs.values()), f"Untimed sections take {_RUN_IF_UNKNOWN} s"),
    ):
        if names := [layout.section_name(at) for at in sorted(sections)]:
            notes.assumptions.append(f"{what} ({len(names)}): {some(names, 4)}.")
    return times


def _fullest_first(groups: Sequence[TripGroup]) -> list[TripGroup]:
    carrying = {group: sum(bool(served(trip)) for trip in group.trips) for group in groups}
    regular = _REGULAR_SHARE * max(carrying.values(), default=0)
    return sorted(groups, key=lambda each: (carrying[each] < regular, -len(each.stations), -carrying[each]))


def _typical_steps(group: TripGroup) -> list[int]:
    """The means over the trips that take about the median time. Unlike medians, they add up."""
    totals = group.steps.sum(axis=1)
    whole = median_low(totals.tolist())
    means = group.steps[abs(totals - whole) <= _TYPICAL_WITHIN].mean(axis=0)
    steps = np.rint(means).astype(int)
    steps[::2] = _divided(whole - steps[1::2].sum(), means[::2])
    return steps.tolist()


def _divided(seconds: int, shares: Floats) -> list[int]:
    """Whole seconds, at least 1 each, that add up to `seconds` if it is enough for that."""
    spare = max(0, seconds - len(shares))
    above_one = np.maximum(shares * seconds / max(shares.sum(), 1e-9) - 1, 1e-9)
    marks = np.rint(spare * above_one.cumsum() / above_one.sum())
    return (1 + np.diff(marks, prepend=0)).astype(int).tolist()


def _shares(layout: Layout, typical: dict[TripGroup, list[int]]) -> Floats:
    """About how long each section takes either way, by which to divide a hop over several."""
    hops: dict[tuple[str, str], float] = {}
    for group, steps in typical.items():
        for hop, seconds in zip(pairwise(group.stations), steps[::2], strict=True):
            hops.setdefault(layout.upward(*hop), seconds)
    return np.maximum(fit_sections(layout, hops, np.ones(len(layout.names) - 1)), 1)


def _time_hop(runs: dict[int, int], sections: Sequence[int], seconds: int, shares: Floats) -> None:
    """Give those of its sections that have no time yet what the others leave, if that is plausible."""
    if untimed := [at for at in sections if at not in runs]:
        left = seconds - sum(runs.get(at, 0) for at in sections)
        fair = round(seconds * shares[untimed].sum() / shares[list(sections)].sum())
        runs.update(zip(untimed, _divided(left if 2 * left > fair else fair, shares[untimed]), strict=True))
