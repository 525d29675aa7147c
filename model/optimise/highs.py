"""A Pyomo model loaded into HiGHS once, to be edited and solved again in place.

Pyomo's own interface spends longer looking for changes than HiGHS spends solving, cannot interrupt a solve,
and redirects the whole process's standard output while it works.
"""

import copy
import time
from typing import Any, Self

import highspy
import numpy as np
from pyomo.core import ConcreteModel

from model.core.arrays import Ints
from model.optimise.budget import Budget, Cancelled
from model.optimise.ctrl_c import held_ctrl_c
from model.optimise.highs_loading import load

Status = highspy.HighsModelStatus

_GRACE_SECONDS = 0.8
_ERROR = highspy.HighsStatus.kError
# Statuses that say nothing about the program, only that the arithmetic failed.
_UNDECIDED = (Status.kSolveError, Status.kUnknown)


class HighsFailure(RuntimeError):
    """HiGHS refused a call, or could not finish a solve."""


class _CheckedHighs:
    """Has the methods of `highspy.Highs`, which raise `HighsFailure` where those return an error status."""

    def __init__(self, highs: highspy.Highs) -> None:
        self._highs = highs

    def __getattr__(self, name: str) -> Any:
        method = getattr(self._highs, name)
        if not callable(method):
            return method

        def checked(*arguments: Any, **named: Any) -> Any:
            result = method(*arguments, **named)
            status = result[0] if type(result) is tuple else result
            if type(status) is highspy.HighsStatus and status == _ERROR:
                raise HighsFailure(f"HiGHS refused {name}{arguments!r:.200}")
            return result

        setattr(self, name, checked)
        return checked


def _new_highs(options: dict[str, Any]) -> _CheckedHighs:
    highs = _CheckedHighs(highspy.Highs())
    # HiGHS keeps the workers that a thread's first solve started, and refuses any other number of them.
    threads = highs.getThreadSchedulerNumThreads() or 1
    for name, value in {"output_flag": False, "threads": threads, **options}.items():
        highs.setOptionValue(name, value)
    return highs


class Program:
    """A linear or mixed-integer program that minimises. `load` says which models it takes."""

    def __init__(self, model: ConcreteModel, budget: Budget, **options: Any) -> None:
        self._budget, self._options, self.highs = budget, options, _new_highs(options)
        self._places = load(model, self.highs, budget)

    def copy(self, budget: Budget) -> Self:
        """The same program, to be edited and solved apart from this one. It is much quicker than loading."""
        twin = copy.copy(self)
        twin._budget, twin.highs = budget, _new_highs(self._options)
        twin.highs.passModel(self.highs.getModel())
        return twin

    def places(self, component: Any) -> Ints:
        """The columns of an indexed variable, or the rows of an indexed constraint that is active."""
        try:
            return np.array([self._places[id(part)] for part in component.values()], dtype=np.int64)
        except KeyError:
            raise ValueError(f"part of {component} was deactivated or absent at loading") from None

    def solution(self, columns: Ints) -> Ints:
        """The values of columns that are whole numbers at every vertex."""
        return np.rint(np.array(self.highs.getSolution().col_value)[columns]).astype(np.int64)

    def solve_linear(self, cutoff: float = np.inf) -> bool:
        """Whether there is an optimum no higher than `cutoff`."""
        self.highs.setOptionValue("objective_bound", float(cutoff))
        status = self._run()
        if status in _UNDECIDED:
            # The basis that an earlier solve left may be the cause.
            self.highs.clearSolver()
            if (status := self._run()) in _UNDECIDED:
                raise HighsFailure(f"HiGHS could not solve a linear program: {status.name}")
        return status == Status.kOptimal and self.highs.getObjectiveValue() <= cutoff

    def solve_integer(self, *, essential: bool = False) -> float:
        """A proven lower bound. An `essential` solve may outlast the budget, to find a solution."""
        started, allowed = time.monotonic(), self._budget.left

        def follow_budget() -> None:
            # HiGHS needs a limit for the stages in which it calls nobody, and its clock runs on in a pause.
            if not essential:
                limit = time.monotonic() - started + self._budget.left
                self.highs.setOptionValue("time_limit", max(limit, 0.001))

        def interrupt(event: Any) -> None:
            try:
                spent = self._budget.spent()
            except Cancelled:
                event.interrupt()
                return
            follow_budget()
            has_solution = event.data_out.mip_primal_bound < np.inf
            may_stop = not essential or (has_solution and allowed - self._budget.left > _GRACE_SECONDS)
            if ctrl_c.is_set() or (spent and may_stop):
                event.interrupt()

        self.highs.cbMipInterrupt.subscribe(interrupt)
        follow_budget()
        try:
            with held_ctrl_c() as ctrl_c:
                status = self._run()
        finally:
            self.highs.cbMipInterrupt.clear()
            self.highs.setOptionValue("time_limit", np.inf)
        self._budget.spent()
        if status in _UNDECIDED:
            if essential:
                raise HighsFailure(f"HiGHS could not solve an integer program: {status.name}")
            return -np.inf
        return np.inf if status == Status.kInfeasible else self.highs.getInfo().mip_dual_bound

    @property
    def found(self) -> bool:
        return self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible

    def _run(self) -> Status:
        try:
            self.highs.run()
        except HighsFailure:
            if self.highs.getModelStatus() not in _UNDECIDED:
                raise
        return self.highs.getModelStatus()
