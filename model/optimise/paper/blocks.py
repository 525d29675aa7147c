"""What a block costs, whichever service opens it.

A block costs its `base` while its span lies between the sum of its area 2 targets and its area 1 target,
and 2 more for each second outside: one in each area.
"""

from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.optimise.paper.problem import LONGEST_BLOCK, Problem


class BlockCosts(NamedTuple):
    """Each is indexed by the block's size less one, then its first service."""

    base: Ints
    shortest: Ints
    longest: Ints


def block_costs(problem: Problem) -> BlockCosts:
    targets = np.array([np.roll(problem.area2_targets, -step) for step in range(LONGEST_BLOCK)])
    reachable = problem.within_limits(targets)
    area1, area2 = problem.area1_targets, reachable.cumsum(axis=0)
    least = problem.least_headway * np.arange(1, LONGEST_BLOCK + 1)[:, None]
    shortest, longest = (
        np.clip(pick(area1, area2), least, problem.most_headway) for pick in (np.minimum, np.maximum)
    )
    base = np.abs(targets - reachable).cumsum(axis=0) + np.abs(shortest - area1) + np.abs(shortest - area2)
    return BlockCosts(base, shortest, longest)
