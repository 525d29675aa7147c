"""Stage 3 for passengers: what it would cost to move trips from where they are, in straight pieces.

A row for each trip has the slope of the cost. A row for each gap has only its curvature, since a gap that
moves also takes in other passengers.
"""

import numpy as np

from model.core.arrays import Floats
from model.optimise.design.problem import Boarded, Problem
from model.optimise.timer import MIDNIGHT, Gaps
from model.optimise.trips import Trips

# Where the pieces end, in seconds either way; the last goes on.
_ENDS = np.array([0.0, 12, 45, 150, 600])
_MIDDLES = ((_ENDS[1:] + _ENDS[:-1]) / 2)[:, None]
_WIDTHS = np.append(np.diff(_ENDS)[:-1], np.inf)[:, None]
# The slope holds only nearby, so a trip is drawn back with this share of the curvature of its gap.
_RESTRAINT = 0.05
# A gap that is further within its limit than this needs no row for it.
_NEARLY_OVERLONG = 600


def gaps_of(problem: Problem, trips: Trips) -> Gaps:
    boarded, count = Boarded(problem, trips), len(trips)
    later, earlier, follows = boarded.trip, boarded.previous, ~boarded.is_first
    riders, fullest, before = problem.riders, boarded.fullest[later], np.roll(boarded.time, 1)
    filling, filling_before = (
        riders.riding_by(boarded.group, each, fullest)[1] for each in (boarded.time, before)
    )
    excess = boarded.load - problem.target
    dearer = 2 * problem.crowding * np.maximum(excess, 0)[later]
    waiting = boarded.since_previous(boarded.come) - boarded.rate * boarded.until_next
    slope = np.bincount(later, waiting + dearer * filling, count)
    slope -= np.bincount(earlier[follows], (dearer * filling_before)[follows], count)

    pairs, pair = np.unique(earlier[follows] * count + later[follows], return_inverse=True)
    first, second = np.divmod(pairs, count)
    rate = np.bincount(pair, ((boarded.rate + np.roll(boarded.rate, 1)) / 2)[follows], len(pairs))
    # The greater, since a gap in which demand starts or ends can grow at either end.
    fastest = np.maximum(filling, filling_before * follows)
    own, whole = np.bincount(pair, fastest[follows], len(pairs)), np.bincount(later, fastest, count)[second]
    now = np.maximum(excess[second], 0)
    over, under = (
        rate * _MIDDLES
        + 2 * problem.crowding * own * np.abs(np.maximum(excess[second] + sign * whole * _MIDDLES, 0) - now)
        for sign in (1, -1)
    )
    restraint = _RESTRAINT * np.bincount(later, boarded.rate, count) * _MIDDLES
    restraint[-1] += np.abs(slope)
    slopes = np.hstack([np.vstack([over, under]), np.vstack([restraint + slope, restraint - slope])])
    rows = (
        np.append(first, np.full(count, MIDNIGHT)),
        np.append(second, np.arange(count)),
        np.append(trips.start[second] - trips.start[first], trips.start),
        slopes / problem.trainload,
    )
    earlier, later, aim, slopes = map(np.hstack, zip(rows, _limits(problem, trips), strict=True))
    widths = np.broadcast_to(np.vstack([_WIDTHS, _WIDTHS]), slopes.shape)
    return Gaps(earlier, later, aim, widths, slopes, over=len(_WIDTHS))


def _limits(problem: Problem, trips: Trips) -> tuple[np.ndarray, np.ndarray, np.ndarray, Floats]:
    """Rows that cost only beyond the longest gap allowed: the tightest for each pair of trips."""
    earlier, later, over = problem.hours.spacing(trips, strict=True)
    near = np.flatnonzero(over > -_NEARLY_OVERLONG)
    near = near[(-over[near]).argsort()]
    near = near[np.unique(earlier[near] * len(trips) + later[near], return_index=True)[1]]
    aim = trips.start[later[near]] - trips.start[earlier[near]] - over[near].astype(np.int64)
    slopes = np.repeat([problem.overlong, 0], len(_WIDTHS))[:, None] * np.ones(len(near))
    return earlier[near], later[near], aim, slopes
