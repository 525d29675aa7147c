"""The search: a sound plan first, then the whole front roughly, then better and better."""

import time
from collections.abc import Callable

from model.budget import Budget
from model.errors import InfeasibleError
from model.front import Front
from model.optimise.archive import Archive
from model.optimise.causes import fleet_out_of_reach, plain_conflicts
from model.optimise.effort import local_price, shared_out, steps_allowed
from model.optimise.least_deviation import least_deviation
from model.optimise.moves import Moves
from model.optimise.problem import Problem
from model.optimise.timing import Timing
from model.plan import Strategy
from model.scenario import Scenario

_SECONDS_BETWEEN_REPORTS = 0.4
_KEPT_FOR_EVENING = 0.1
_FAILURES_IN_DESCENT = 4
_SWEEPS = 4
_MOST_STEPS_A_LEVEL = 60
_IDLE_STEPS_A_SERVICE = 6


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
        self._first_pattern, self._least = least_deviation(problem, budget)
        self._timing, self._archive = Timing(problem, budget), Archive()
        self._moves = Moves(problem, self._timing, self._archive)
        self._steps = steps_allowed(problem, budget.seconds)
        self._reported = (0, 0.0)

    def run(self) -> Front:
        self._start()
        self._report()
        self._descend()
        self._report()
        self._improve()
        self._even()
        return self._report(finished=True)

    def _start(self) -> None:
        timing, archive = self._timing, self._archive
        draft = timing.best(self._first_pattern, [])
        assert draft, "the least-deviation pattern always has times"
        draft = timing.evened(draft)
        if not all(terminal.has_depot for terminal in self._problem.terminals):
            draft = self._moves.partnered(draft)
        archive.offer(draft)
        failures = 0
        while not archive.front() and (nearest := archive.nearest_unsound):
            # The first descent runs to its end, so that a short time limit does not look like a fleet out of reach.
            if not self._step() and failures >= _FAILURES_IN_DESCENT:
                cap = self._problem.scenario.limits.max_fleet or 0
                raise InfeasibleError(fleet_out_of_reach(cap, nearest.fleet, 2))
            self._moves.toward_soundness(nearest, retype=failures >= 2 and failures % 4 != 3)
            failures = 0 if archive.nearest_unsound.excess < nearest.excess else failures + 1

    def _descend(self) -> None:
        """Save one train after another, with the types as they are."""
        failures = 0
        while failures < _FAILURES_IN_DESCENT and self._price != 0 and self._step(always=True):
            fewest = self._archive.front()[-1].pull_outs
            self._moves.from_above(fewest - 1)
            failures = 0 if self._archive.front()[-1].pull_outs < fewest else failures + 1

    def _improve(self) -> None:
        """Sweep down the front and up again, so that a gain at one point is handed to its neighbours."""
        archive, moves = self._archive, self._moves
        steps_a_sweep, downward, idle = max(self._steps // _SWEEPS, 20), True, 0
        while True:
            front = archive.front()
            shares = shared_out(steps_a_sweep, front, self._price) or {front[0].pull_outs: 1}
            for pull_outs, steps in sorted(shares.items(), reverse=downward):
                price, gains = local_price(archive.front(), pull_outs), archive.gains
                for step in range(min(steps, _MOST_STEPS_A_LEVEL)):
                    idle = idle + 1 if archive.gains == gains else 0
                    gains = archive.gains
                    if idle > _IDLE_STEPS_A_SERVICE * self._problem.size or not self._step():
                        return
                    if step == 0:
                        (moves.from_above if downward else moves.from_below)(pull_outs)
                    else:
                        moves.at_random(pull_outs, price)
            downward = not downward

    def _even(self) -> None:
        front = self._archive.front()
        if self._price is not None:
            front = [
                min(
                    front,
                    key=lambda draft: self._problem.scenario.objective_value(
                        draft.deviation, draft.pull_outs
                    ),
                )
            ]
        for draft in front:
            if not self._budget.spent():
                self._archive.offer(self._timing.evened(draft))

    def _step(self, *, always: bool = False) -> bool:
        """Count a step, and say whether it may be taken."""
        gains, moment = self._reported
        if self._archive.gains > gains and time.monotonic() > moment + _SECONDS_BETWEEN_REPORTS:
            self._report()
        self._steps -= 1
        out_of_time = self._budget.spent() or self._budget.left < _KEPT_FOR_EVENING * self._budget.seconds
        return not out_of_time and (always or self._steps >= 0)

    def _report(self, *, finished: bool = False) -> Front:
        points = tuple(draft.point for draft in self._archive.front())
        front = Front(self._problem.strategy, points, ((2, self._least),), finished)
        self._reported = self._archive.gains, time.monotonic()
        if self._on_front:
            self._on_front(front)
        return front
