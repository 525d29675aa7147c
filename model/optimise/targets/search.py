"""The search: a sound plan first, then the whole front roughly, then better and better."""

import math
import time
from collections.abc import Callable

import numpy as np

from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.targets.bound import floor_of
from model.optimise.targets.causes import started
from model.optimise.targets.draft import Draft, TripsPoint
from model.optimise.targets.moves import Moves

_SECONDS_BETWEEN_REPORTS = 0.4
# What one pass of the timing takes on a slow computer, and the share of the limit that is planned for.
_SECONDS_A_PASS, _SECONDS_A_GAP, _SHARE_OF_LIMIT = 0.004, 0.000016, 0.7
_KEPT_FOR_CHECKING = 0.1
_LEVELS_IN_DESCENT = 10
_IDLE_STEPS_A_TRIP = 12
# What a train is worth, in seconds of deviation, at the weights 0.9, 0.7, 0.5 and 0.3.
_USUAL_PRICES = (67.0, 257.0, 600.0, 1400.0)


def search(
    scenario: Scenario,
    strategy: Strategy,
    budget: Budget,
    on_front: Callable[[Front], None] | None = None,
    focus: bool = False,
) -> Front:
    """The trade-off, reported to `on_front` as it improves. `focus` works only near the scenario's weight.

    The first plan is always finished, however short the budget. Raises `InfeasibleError` and `Cancelled`.
    """
    return Search(started(scenario, strategy, budget), budget, on_front, focus=focus).run()


class Search:
    """Improves on the sound drafts that `moves` hold."""

    def __init__(
        self, moves: Moves, budget: Budget, on_front: Callable[[Front], None] | None, *, focus: bool
    ) -> None:
        self._budget, self._on_front, scenario = budget, on_front, moves.problem.scenario
        # At the two ends of the weight, the lesser aim still breaks ties.
        self._price = min(max(scenario.train_price, 0.1), 1e9) if focus else None
        self._moves = moves
        self._problem, self._first = self._moves.problem, self._moves.front()[0]
        self._random = np.random.default_rng(0)
        seconds = _SECONDS_A_PASS + _SECONDS_A_GAP * len(self._first.gap_costs)
        self._passes = _SHARE_OF_LIMIT * budget.seconds / seconds
        self._floor: tuple[tuple[int, int], ...] = ((1, 0),)
        self._reported_at, self._news = -math.inf, True

    def run(self) -> Front:
        self._report()
        # The bound knows only the scenario's own routes, and targets by the clock.
        if not (self._problem.network.kinds.locked.any() or self._problem.scenario.has_zone):
            self._floor = floor_of(self._problem, self._budget)
        self._descend()
        idle, patience = 0, _IDLE_STEPS_A_TRIP * (len(self._first.trips) + 10)
        while idle < patience and not self._is_settled() and self._may_go_on():
            gained = self._moves.at_random(self._level())
            idle, self._news = 0 if gained else idle + 1, self._news or gained
        return self._report(finished=True)

    def _descend(self) -> None:
        """Save one train after another, and then several at a time, until gaps become too long."""
        moves, trains = self._moves, self._first.trains
        failures, stride = 0, 1
        while failures < 3 and (fewest := moves.front()[-1].trains) > 1 and self._may_go_on():
            level = max(fewest - stride - (failures > 1), 1)
            moves.descend(level)
            self._news, reached = True, moves.front()[-1].trains <= level
            failures = 0 if reached else failures + (stride == 1)
            if self._price is not None and self._best_at(self._price).trains > level + 2:
                return
            if not reached:
                stride, trains = max(1, stride // 2), 0
            elif trains - level >= 4:
                stride = max(1, trains // _LEVELS_IN_DESCENT)

    def _level(self) -> int:
        """Trains to work on: mostly near the best at the weight, or at a usual one; else any on the front."""
        front, random = self._moves.front(), self._random
        if self._price is None and random.random() < 0.45:
            levels = range(max(front[-1].trains - 1, 1), front[0].trains + 1)
            untried = set(levels) - self._moves.levels_tried
            return max(untried) if untried else int(random.choice(levels))
        best = self._best_at(self._price or random.choice(_USUAL_PRICES))
        return max(1, best.trains + int(random.choice([-2, -1, 0, 1], p=[0.08, 0.35, 0.45, 0.12])))

    def _best_at(self, price: float) -> Draft:
        return min(self._moves.front(), key=lambda draft: draft.cost + price * draft.trains)

    def _is_settled(self) -> bool:
        """Whether the bound shows that nothing is left to find at the weight."""
        if (price := self._price) is None:
            return False
        found = [(draft.trains, draft.point.priced) for draft in self._moves.front()]
        best, bound = (min(cost + price * trains for trains, cost in pairs) for pairs in (found, self._floor))
        return best <= bound

    def _may_go_on(self) -> bool:
        if self._news and time.monotonic() > self._reported_at + _SECONDS_BETWEEN_REPORTS:
            self._report()
        out_of_time = self._budget.spent() or self._budget.left < _KEPT_FOR_CHECKING * self._budget.seconds
        return not out_of_time and self._moves.work < self._passes

    def _report(self, *, finished: bool = False) -> Front:
        points: list[TripsPoint] = []
        for draft in self._moves.front()[::-1]:
            if not points or draft.point.priced < points[-1].priced:
                points.append(draft.point)
        by = self._problem.scenario.trains_priced
        front = Front(self._problem.strategy, tuple(points[::-1]), self._floor, finished, by)
        self._reported_at, self._news = time.monotonic(), False
        if self._on_front:
            self._on_front(front)
        return front
