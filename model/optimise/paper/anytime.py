"""The search: a sound plan first, then the whole front roughly, then better and better."""

import math
import time
from collections.abc import Callable, Iterator
from itertools import count

from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.paper.archive import Archive
from model.optimise.paper.bounds import Bounds
from model.optimise.paper.causes import out_of_reach, plain_conflicts
from model.optimise.paper.draft import Draft
from model.optimise.paper.effort import DEFAULT_PRICE, USUAL_PRICES, local_price, shared_out, steps_allowed
from model.optimise.paper.least_deviation import least_deviation
from model.optimise.paper.moves import Moves
from model.optimise.paper.problem import Problem
from model.optimise.paper.zone_timing import ZoneTiming
from model.validation.errors import InfeasibleError

_SECONDS_BETWEEN_REPORTS = 0.4
_KEPT_FOR_EVENING = 0.1
_FAILURES_IN_DESCENT = 4
_SWEEPS = 4
_MIN_STEPS_A_SWEEP = 200
_STEPS_A_SERVICE_BEFORE_PROOF = 3
_MAX_STEPS_A_LEVEL = 100
# Of a level's steps on the way down, those that may start from the level above.
_SHARE_FROM_ABOVE = 0.12
_IDLE_MOVES_A_SERVICE = 15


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
    problem = Problem(scenario, strategy)
    if conflicts := list(plain_conflicts(problem)):
        raise InfeasibleError("\n".join(conflicts))
    return _Search(problem, budget, on_front, scenario.train_price if focus else None).run()


class _Search:
    def __init__(
        self, problem: Problem, budget: Budget, on_front: Callable[[Front], None] | None, price: float | None
    ) -> None:
        self._problem, self._budget, self._on_front, self._price = problem, budget, on_front, price
        # At the two ends of the weight, the lesser aim still breaks ties.
        self._prices = USUAL_PRICES if price is None else (min(max(price, 0.1), 1e9),)
        self._first_pattern, self._least = least_deviation(problem, budget)
        self._bounds = Bounds(problem, self._least, budget)
        self._timing, self._archive = ZoneTiming(problem, budget), Archive()
        self._moves = Moves(problem, self._timing, self._archive)
        self._steps_allowed = steps_allowed(problem, budget.seconds)
        self._reported_at = math.inf

    def run(self) -> Front:
        self._start()
        self._reach_soundness()
        self._report()
        self._descend()
        self._report()
        self._bounds.estimate(self._archive.front(), self._prices)
        self._prove_at_peaks(thorough=False)
        if not self._is_settled():
            self._improve(
                until=max(
                    self._steps_left // 2,
                    self._steps_left - _STEPS_A_SERVICE_BEFORE_PROOF * self._problem.size,
                )
            )
            self._prove_at_peaks(thorough=False)
        self._prove(self._archive.front())
        if not self._is_settled():
            self._improve(until=0)
        self._even()
        if not self._is_settled():
            self._report()
            if self._prove_at_peaks(thorough=True):
                self._even()
        return self._report(finished=True)

    def _start(self) -> None:
        draft = self._timing.best(self._first_pattern, [])
        assert draft, "the least-deviation pattern always has times"
        draft = self._timing.evened(draft)
        if not all(terminal.has_depot for terminal in self._problem.terminals):
            draft = self._moves.partnered(draft)
        self._archive.offer(draft)

    def _reach_soundness(self) -> None:
        """Take trains off the first draft until it keeps the fleet cap and the depots' capacities."""
        archive, failures = self._archive, 0
        while (nearest := archive.nearest_unsound) and not archive.front():
            # The first descent runs to its end, or a short time limit would look like a fleet out of reach.
            in_hand = self._may_move() and failures < _IDLE_MOVES_A_SERVICE * self._problem.size
            if not in_hand and failures >= _FAILURES_IN_DESCENT:
                found = [nearest, *self._prove([nearest])]
                if not archive.front():
                    raise InfeasibleError(out_of_reach(self._problem, found, self._bounds.least_fleet))
            self._moves.toward_soundness(nearest, retype=failures >= 2 and failures % 4 != 3)
            failures = 0 if archive.nearest_unsound.excess < nearest.excess else failures + 1

    def _descend(self) -> None:
        """Save one train after another, with the types as they are."""
        failures = 0
        while failures < _FAILURES_IN_DESCENT and self._price != 0 and self._may_move(always=True):
            fewest = self._archive.front()[-1].trains
            self._moves.from_above(fewest - 1)
            failures = 0 if self._archive.front()[-1].trains < fewest else failures + 1

    def _improve(self, until: int) -> None:
        """Sweep down the front and up again, so that a gain at one point is handed to its neighbours."""
        left = self._steps_left - until
        steps_a_sweep, downward = max(left // _SWEEPS, min(left, _MIN_STEPS_A_SWEEP), 20), True
        while True:
            for trains, steps in self._sweep(steps_a_sweep, downward=downward):
                price = local_price(self._archive.front(), trains)
                carries = 1 + downward * _SHARE_FROM_ABOVE * steps
                enough = self._moves.steps + min(steps, _MAX_STEPS_A_LEVEL)
                for move in count():
                    if self._moves.steps >= enough:
                        break
                    stale = self._moves.idle > _IDLE_MOVES_A_SERVICE * self._problem.size
                    if stale or self._steps_left <= until or not self._may_move():
                        return
                    if move < carries and self._moves.carry(trains, downward=downward):
                        continue
                    top = self._archive.front()[0]
                    if move % 2 and trains == top.trains and top.deviation > self._least:
                        self._moves.toward_targets(price)
                    else:
                        self._moves.at_random(trains, price)
            downward = not downward

    def _sweep(self, steps: int, *, downward: bool) -> Iterator[tuple[int, int]]:
        """Each number of trains in turn, with its share of the steps by the front as it then stands."""
        last = math.inf if downward else -math.inf
        while True:
            front = self._archive.front()
            shares = shared_out(steps, front, self._price) or {front[0].trains: 1}
            ahead = [trains for trains in shares if (trains < last if downward else trains > last)]
            if not ahead:
                return
            last = trains = max(ahead) if downward else min(ahead)
            yield trains, shares[trains]

    @property
    def _steps_left(self) -> int:
        return self._steps_allowed - int(self._moves.steps)

    @property
    def _floor(self) -> tuple[tuple[int, int], ...]:
        return self._bounds.fleet_floor if self._problem.by_fleet else self._bounds.floor

    def _is_settled(self) -> bool:
        """Whether the bounds show that nothing is left to find."""
        found, floor = (
            [(draft.trains, draft.deviation) for draft in self._archive.front()],
            self._floor,
        )
        if self._price is None:
            return tuple(found) == floor
        best, bound = (
            min(deviation + self._prices[0] * trains for trains, deviation in pairs)
            for pairs in (found, floor)
        )
        return best <= bound

    def _prove(self, known: list[Draft]) -> list[Draft]:
        """Raise the bounds, and return any better drafts that turn up on the way."""
        found = list(self._bounds.prove(known, None if self._problem.by_fleet else self._prices[0]))
        for draft in found:
            self._archive.offer(draft)
        return found

    def _prove_at_peaks(self, *, thorough: bool) -> bool:
        """At the weight asked for, or else the default one. Whether a better draft turned up."""
        price = DEFAULT_PRICE if self._price is None else self._prices[0]
        found = list(self._bounds.prove_at_peaks(self._archive.front(), price, thorough=thorough))
        for draft in found:
            self._archive.offer(draft)
        return bool(found)

    def _even(self) -> None:
        drafts = self._archive.front()
        if self._price is not None:
            value = self._problem.scenario.objective_value
            drafts = sorted(drafts, key=lambda draft: value(draft.deviation, draft.trains))[:1]
        for draft in drafts:
            if not self._budget.spent():
                self._archive.polish(draft, self._timing.evened(draft))

    def _may_move(self, *, always: bool = False) -> bool:
        """Whether another move may be made."""
        if self._moves.idle == 0 and time.monotonic() > self._reported_at + _SECONDS_BETWEEN_REPORTS:
            self._report()
        out_of_time = self._budget.spent() or self._budget.left < _KEPT_FOR_EVENING * self._budget.seconds
        return not out_of_time and (always or self._steps_left > 0)

    def _report(self, *, finished: bool = False) -> Front:
        points = tuple(draft.point for draft in self._archive.front())
        front = Front(
            self._problem.strategy, points, self._floor, finished, self._problem.scenario.trains_priced
        )
        self._reported_at = time.monotonic()
        if self._on_front:
            self._on_front(front)
        return front
