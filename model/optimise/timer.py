"""Stage 3 for any trips: from their order, terminals and windows to the rows of `Timing`."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.optimise.budget import Budget
from model.optimise.timing import NO_LIMIT, Differences, Shape, Timing
from model.optimise.trips import Trips
from model.optimise.turns import Rows, Turns, stacked

# In place of a trip, the time 0.
MIDNIGHT = -1
# What a second of moving a trip costs, and a second of breaking a rule that may have to give.
_MOVE, _BREACH = 2e-5, 2000.0
# Programs have rows to spare, and come in few sizes, so that one often serves the next search too.
_SPARE_ROWS, _SIZE_STEP = 1.05, 1.15


class Gaps(NamedTuple):
    """start[later] - start[earlier] should be `aim`. `widths` and `slopes` go by piece and row.

    The first `over` pieces are for running over the aim, and the rest for running under it.
    """

    earlier: Ints
    later: Ints
    aim: Ints
    widths: Floats
    slopes: Floats
    over: int


class Timed(NamedTuple):
    """`strained` are the trips that could not keep their window, or a terminal that has no depot."""

    start: Ints
    strained: Flags


class Timer:
    """One program serves call after call, and is built anew only when it is too small."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._timing: Timing | None = None
        self._room = np.zeros(5, dtype=np.int64)

    def timed(
        self,
        trips: Trips,
        gaps: Gaps,
        separations: Rows,
        windows: Ints,
        connections: Mapping[int, Turns],
        cutoff: float = np.inf,
    ) -> Timed | None:
        """The cheapest starts within `windows`, the earliest and the latest of each; ties move trips least.

        `connections` are kept at their stations. Where there is no depot, trains leave in the order that
        they came. None if no times cost less than `cutoff`.
        """
        hard = stacked([separations, *(rows for each in connections.values() for rows in each.rows)])
        in_order = [each.in_order() for each in trips.turns.values() if not each.terminal.has_depot]
        soft = stacked(rows for each in in_order for rows in each.rows)
        # Time 0 is midnight, which the index -1 reaches.
        columns, every = np.append(trips.number + 1, 0), np.arange(len(trips))
        most_limits = max(hard.shape[1], len(separations[0]) + len(trips))
        timing = self._with_room(
            gaps, columns.max() + 1, len(gaps.aim), len(trips), most_limits, soft.shape[1]
        )

        def bound(group: Differences, earlier: Ints, later: Ints, lower: Ints, upper: Ints) -> Ints:
            slots = group.slots_for(columns[earlier], columns[later])
            group.bind(slots, columns[earlier], columns[later], lower, upper)
            return slots

        headways, places, limits, turnarounds = timing.groups
        slots = bound(headways, gaps.earlier, gaps.later, gaps.aim, gaps.aim)
        headways.widen(slots, gaps.widths)
        headways.price(slots, gaps.slopes)
        within = np.clip(trips.start, *windows)
        slots = bound(places, np.full(len(trips), MIDNIGHT), every, within, within)
        beyond = np.full(len(trips), np.inf)
        places.widen(slots, [windows[1] - within, beyond, within - windows[0], beyond])
        bound(limits, *hard)
        bound(turnarounds, *soft)
        if (times := timing.solve(cutoff)) is None:
            return None
        start = times[columns[:-1]]
        strained = (start < windows[0]) | (start > windows[1])
        earlier, later, lower, upper = soft
        between = start[later] - start[earlier]
        strained[later[(between < lower) | (between > upper)]] = True
        return Timed(start, strained)

    def _with_room(self, gaps: Gaps, *needed: int) -> Timing:
        if self._timing is None or (needed > self._room).any():
            steps = np.ceil(np.log(_SPARE_ROWS * np.array(needed) + 8) / np.log(_SIZE_STEP))
            self._room = np.maximum(self._room, (_SIZE_STEP**steps).astype(np.int64))
            size, headways, places, limits, turnarounds = self._room.tolist()
            shapes = (
                Shape(headways, gaps.over, len(gaps.slopes) - gaps.over),
                Shape(places, 2, 2),
                Shape(limits),
                Shape(turnarounds, 1, 1),
            )
            self._timing = timing = Timing(size, shapes, self._budget)
            reach = np.where(np.arange(size), NO_LIMIT, 0)
            timing.bound_times(-reach, reach)
            timing.groups[1].price(np.arange(places), [[_MOVE], [_BREACH]] * 2)
            timing.groups[3].price(np.arange(turnarounds), _BREACH)
        return self._timing
