"""The nearest limits with which there is a design, when there is none with those given."""

import math
from collections.abc import Iterator

from model.optimise.design.allowance import Allowance
from model.optimise.design.leanest import Leanest

# Each try has so many more trains than the least, and so many fiftieths more distance.
_STEPS = (0, 1, 2, 3, 4, 5, 6, 8, 11, 16, 25, 50)
# For this many steps, a limit that is above the least stays as it was given.
_STEPS_FOR_ONE_LIMIT = 3


def wider_limits(given: Allowance, least: Leanest) -> Iterator[Allowance]:
    """Limits to try, the nearest first. `least` is what the flow needs, with no regard for crowding."""
    fleet, distance = math.ceil(least.fleet - 1e-3), least.distance
    few_trains, short = (
        bool(given.fleet and given.fleet < fleet),
        bool(given.distance and given.distance < distance),
    )
    tried = {given}
    for step in _STEPS:
        both = step > _STEPS_FOR_ONE_LIMIT or not (few_trains or short)
        wider = given
        if given.fleet and (few_trains or both):
            wider = wider._replace(fleet=max(given.fleet, fleet) + step)
        if given.distance and (short or both):
            wider = wider._replace(distance=math.ceil(max(given.distance, distance) * (1 + step / 50)))
        if wider not in tried:
            tried.add(wider)
            yield wider
