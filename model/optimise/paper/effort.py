"""How much to search, and where along the front.

Work is counted in steps, not seconds, so that a run which ends before its limit is the same every time.
"""

from collections.abc import Sequence

import numpy as np

from model.core.arrays import Floats
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem

# What a train is worth, in seconds of deviation, at the weights that planners use: 0.9, 0.7, 0.5 and 0.3.
USUAL_PRICES = (67.0, 257.0, 600.0, 1400.0)
# The first of them exactly, as a proof needs it.
DEFAULT_PRICE = 600 / 9

# A step chooses connections and times them. Replanning one direction's types is counted besides.
STEPS_TO_CONNECT, STEPS_TO_TIME, STEPS_TO_REPLAN = 0.2, 0.8, 0.7

_SHARE_OF_LIMIT = 0.6
_SECONDS_A_STEP = 0.0013
_SECONDS_A_SERVICE = 0.000018
_RISE_SECONDS, _RISE_FACTOR = 100, 1.5


def steps_allowed(problem: Problem, time_limit: float) -> int:
    """As many as a slow computer takes in most of the time limit."""
    return round(_SHARE_OF_LIMIT * time_limit / (_SECONDS_A_STEP + _SECONDS_A_SERVICE * problem.size))


def shared_out(steps: int, front: Sequence[Draft], price: float | None) -> dict[int, int]:
    """Steps for each number of trains, most trains first.

    Most go where the front is nearly the best at `price`, or at some usual price when there is none.
    """
    levels = np.arange(front[0].trains, front[-1].trains - 2, -1)
    known = front[::-1]
    deviations = np.interp(levels, [draft.trains for draft in known], [draft.deviation for draft in known])
    deviations = _hoped_for(deviations)
    prices = np.clip(USUAL_PRICES if price is None else [price], 1e-3, 1e9)
    costs = levels + deviations / prices[:, None]
    costs[:, -1] = np.inf
    interest = np.exp(costs.min(axis=1, keepdims=True) - costs)
    # The next train down may look dear only because it has not been worked on.
    interest[:, 1:] = np.maximum(interest[:, 1:], interest[:, :-1])
    weights = (interest / interest.sum(axis=1, keepdims=True)).mean(axis=0)
    if price is None:
        weights = 0.8 * weights + 0.2 / len(levels)
    return {
        int(level): round(share) for level, share in zip(levels, steps * weights, strict=True) if share >= 0.5
    }


def _hoped_for(deviations: Floats) -> Floats:
    """With no train much dearer than the three before it: a sudden rise is most often a poor draft."""
    hoped = deviations.tolist()
    for at in range(1, len(hoped)):
        back = min(at - 1, 3)
        price = (hoped[at - 1] - hoped[at - 1 - back]) / max(back, 1)
        hoped[at] = min(hoped[at], hoped[at - 1] + _RISE_SECONDS + _RISE_FACTOR * price)
    return np.array(hoped)


def local_price(front: Sequence[Draft], trains: int) -> float:
    """The deviation that a train costs near these trains."""
    near = sorted(front, key=lambda draft: abs(draft.trains - trains))[:4]
    saved = np.ptp([draft.trains for draft in near])
    return float(np.ptp([draft.deviation for draft in near]) / max(saved, 1))
