"""The nearest limits with which there is a design, when there is none with those given."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

import numpy as np

from model.optimise.design.allowance import Allowance

_DISTANCES_TRIED = 31


def nearest_that_works(
    given: Allowance, known: Allowance, works: Callable[[Allowance], bool]
) -> Allowance | None:
    """The fewest more trains, and with them the least more distance. `known` is what some timetable uses.

    Whatever is named has been tried. None if even twice the `known` will not do.
    """
    works = cache(works)
    assert known.fleet
    assert known.distance
    for times in (1, 2):
        fleet = given.fleet and max(given.fleet, times * known.fleet)
        distance = given.distance and max(given.distance, math.ceil(times * known.distance))
        if (fleet, distance) != given and works(Allowance(fleet, distance)):
            break
    else:
        return None
    if given.fleet and fleet:
        fleets = range(given.fleet, fleet + 1)
        fleet = fleets[_first(len(fleets), lambda at: works(Allowance(fleets[at], distance)))]
    if given.distance and distance:
        steps = np.ceil(np.linspace(given.distance, distance, _DISTANCES_TRIED)[1:-1]).tolist()
        distances = sorted({given.distance, distance, *(each for each in steps if each < distance)})
        distance = distances[_first(len(distances), lambda at: works(Allowance(fleet, distances[at])))]
    return Allowance(fleet, distance)


def _first(count: int, works: Callable[[int], bool]) -> int:
    """The last is known to work, and the first is tried before any other."""
    return 0 if works(0) else bisect_left(range(count), True, 1, count - 1, key=works)
