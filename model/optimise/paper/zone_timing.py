"""Stage 3 for the paper's line: from service types and connections to the rows of `Timing`."""

from collections.abc import Iterable, Sequence

import numpy as np

from model.core.arrays import Flags
from model.optimise.budget import Budget
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem
from model.optimise.stocks import from_stock, has_room, least_stock
from model.optimise.timing import Differences, Shape, Timing
from model.optimise.turns import Rows, Turns, stacked


class ZoneTiming:
    """Each service has a row for its headway in each area, for its turnaround and for its berth."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        targets = np.array([problem.area1_targets, problem.area2_targets])
        # A target beyond the limits costs a constant more than the nearest one within them.
        self._aims = problem.within_limits(targets)
        self._out_of_reach = np.abs(targets - self._aims)
        size, has_berths = problem.size, any(terminal.berths for terminal in problem.terminals)
        shapes = Shape(size, 1, 1), Shape(size, 1, 1), Shape(size), Shape(size * has_berths)
        self._timing = Timing(size, shapes, budget)
        self._area2, self._area1, self._turnarounds, self._berths = self._timing.groups
        earliest, latest = np.full(size, problem.start), np.full(size, problem.end)
        for way in problem.ways.values():
            latest[way[0]], earliest[way[-1]] = problem.start, problem.end
        self._timing.bound_times(earliest, latest)
        followed = problem.followed
        self._area2.bind(followed, followed, followed + 1, self._aims[1, followed], self._aims[1, followed])
        self._limit_errors((np.inf, np.inf))

    def best(self, short: Flags, turns: Sequence[Turns], cutoff: float = np.inf) -> Draft | None:
        """The least deviation that makes these connections, if that is no more than `cutoff`."""
        self._bind(short, turns)
        return self._solve(short, cutoff)

    def evened(self, draft: Draft) -> Draft:
        """The same trains and no more deviation, with the worst headway as near its target as may be.

        Area 2 then gets a turn of its own, since one forced gap in area 1 would otherwise excuse any in it.
        """
        self._bind(draft.short, [self._holding_trains(turns) for turns in draft.turns])
        draft = self._bisect(draft, area1_limit=None)
        if draft.worst_by_area[1] <= draft.worst_by_area[0]:
            draft = self._bisect(draft, area1_limit=draft.worst_by_area[0])
        self._limit_errors((np.inf, np.inf))
        return draft

    def _holding_trains(self, turns: Turns) -> Turns:
        """Connections that need no more trains at one terminal, and leave the times room to move."""
        if not self._problem.by_fleet:
            return turns.centred(0.5)
        return from_stock(turns, least_stock(turns)) if has_room(turns.terminal) else turns

    def _bisect(self, draft: Draft, area1_limit: int | None) -> Draft:
        def worst(draft: Draft) -> int:
            return max(draft.worst_by_area) if area1_limit is None else draft.worst_by_area[1]

        # Many drafts cannot be bettered, which the first try shows.
        too_tight, limit = -1, worst(draft) - 1
        while too_tight + 1 < worst(draft) and not self._budget.spent():
            self._limit_errors((limit if area1_limit is None else area1_limit, limit))
            better = self._solve(draft.short, draft.deviation)
            if better and worst(better) <= limit:
                draft = better
            else:
                too_tight = limit
            limit = (too_tight + worst(draft)) // 2
        return draft

    def _solve(self, short: Flags, cutoff: float) -> Draft | None:
        problem = self._problem
        opening, closing = problem.blocks(short)
        constant = self._out_of_reach[0, opening].sum() + self._out_of_reach[1, problem.followed].sum()
        if (times := self._timing.solve(cutoff - constant + 0.5)) is None:
            return None
        duals = self._timing.duals()
        pressure = np.zeros(problem.size, dtype=np.int64)
        in_area1 = np.repeat(duals[self._area1.rows[opening]], closing - opening)
        pressure[problem.followed] = -np.sign(np.rint(duals[self._area2.rows[problem.followed]] + in_area1))
        return Draft(problem, times, short, pressure)

    def _bind(self, short: Flags, turns: Sequence[Turns]) -> None:
        opening, closing = self._problem.blocks(short)
        self._area1.bind(opening, opening, closing, self._aims[0, opening], self._aims[0, opening])
        _bind_by_later(self._turnarounds, (each.turnaround_rows for each in turns))
        if len(self._berths.rows):
            _bind_by_later(self._berths, (each.berth_rows for each in turns))

    def _limit_errors(self, worst_by_area: tuple[float, float]) -> None:
        """Keep every headway within the scenario's limits, and within its area's worst of its target."""
        problem = self._problem
        allowed = np.maximum(np.array(worst_by_area)[:, None] - self._out_of_reach, 0)
        room = np.minimum((problem.most_headway - self._aims, self._aims - problem.least_headway), allowed)
        for area, group in enumerate((self._area1, self._area2)):
            group.widen(np.arange(problem.size), room[:, area])


def _bind_by_later(group: Differences, rows: Iterable[Rows]) -> None:
    earlier, later, lower, upper = stacked(rows)
    group.bind(later, earlier, later, lower, upper)
