"""Where each direction's services divide into intervals. They belong to one by count, not by the clock."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import compress

import numpy as np

from model.core.fields import DIRECTIONS, Direction, opposite
from model.formats.importing.departures import Departures
from model.formats.importing.segmentation import interval_edges
from model.formats.importing.zone.sequences import Services

MAX_DERIVED_INTERVALS = 12  # unless the breaks in the service need more

_NEAR = 1800  # seconds between two directions' cuts that are one edge
_REACH = 900  # seconds by which a cut may move to where the headway really changes


def interval_cuts(services: Mapping[Direction, Services]) -> dict[Direction, list[int]]:
    """Each interval's first service, and then the day's last; as many each way. An odd gap stands alone."""
    fixed = {
        way: {0, len(each.times) - 1, *each.odd, *(at + 1 for at in each.odd)}
        for way, each in services.items()
    }
    cuts = _paired(services, fixed)
    series = [Departures(each.times) for each in services.values()]
    series += [
        Departures(compress(each.times, each.through)) for each in services.values() if not all(each.through)
    ]
    for edge in interval_edges(series)[1:-1]:
        new = {way: bisect_left(services[way].times, edge) for way in DIRECTIONS}
        if all(new[way] < len(services[way].times) and new[way] not in cuts[way] for way in DIRECTIONS):
            for way in DIRECTIONS:
                cuts[way].add(new[way])
    ordered = {way: _sharpened(services[way].times, sorted(cuts[way]), fixed[way]) for way in DIRECTIONS}
    while len(ordered["up"]) - 1 > MAX_DERIVED_INTERVALS and (
        spare := _least_needed(services, ordered, fixed)
    ):
        for each in ordered.values():
            del each[spare]
    return ordered


def _least_needed(
    services: Mapping[Direction, Services],
    cuts: Mapping[Direction, list[int]],
    fixed: Mapping[Direction, set[int]],
) -> int | None:
    """The number of the free cut between the most alike intervals (Ward's method), if any is free."""
    costs = np.zeros(len(cuts["up"]) - 2)
    for way, own in cuts.items():
        lengths = np.diff(np.take(services[way].times, own))
        contrast = np.diff(np.diff(own) / lengths) ** 2
        costs += contrast * lengths[:-1] * lengths[1:] / (lengths[:-1] + lengths[1:])
        costs[np.isin(own[1:-1], list(fixed[way]))] = np.inf
    return int(costs.argmin()) + 1 if np.isfinite(costs.min()) else None


def _paired(
    services: Mapping[Direction, Services], fixed: Mapping[Direction, set[int]]
) -> dict[Direction, set[int]]:
    """A cut with none near it in the other direction gets the nearest free service there, if there is one."""
    cuts = {way: set(fixed[way]) for way in DIRECTIONS}
    waiting = {way: sorted(fixed[way])[1:-1] for way in DIRECTIONS}
    for way in DIRECTIONS:
        other = opposite(way)
        while waiting[way]:
            cut = waiting[way].pop(0)
            apart = np.abs(np.subtract(services[other].times, services[way].times[cut]))
            if near := [at for at in waiting[other] if apart[at] <= _NEAR]:
                waiting[other].remove(near[0])
            elif free := [at for at in apart.argsort(kind="stable").tolist() if at not in cuts[other]]:
                cuts[other].add(free[0])
            else:
                cuts[way].remove(cut)
    return cuts


def _sharpened(times: list[int], cuts: list[int], fixed: set[int]) -> list[int]:
    """Each free cut goes where the gaps on its two sides are most alike among themselves."""
    for number in range(1, len(cuts) - 1):
        before, cut, after = cuts[number - 1 : number + 2]
        if cut not in fixed:
            # With the sum of the gaps' squares given, the least spread is the greatest of this.
            fits = {
                at: (times[at] - times[before]) ** 2 / (at - before)
                + (times[after] - times[at]) ** 2 / (after - at)
                for at in range(before + 1, after)
                if abs(times[at] - times[cut]) <= _REACH
            }
            cuts[number] = max(fits, key=lambda at: (fits[at], -abs(at - cut)))
    return cuts
