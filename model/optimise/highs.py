"""A Pyomo model loaded into HiGHS once, to be edited and solved again in place.

Pyomo's own interface spends longer looking for changes than HiGHS spends solving, cannot interrupt a solve,
and redirects the whole process's standard output while it works.
"""

from typing import Any

import highspy
import numpy as np
from pyomo.core import ConcreteModel, Constraint, Objective, Var
from pyomo.repn import generate_standard_repn

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget, Cancelled
from model.optimise.ctrl_c import held_ctrl_c

Status = highspy.HighsModelStatus

_ROWS_BETWEEN_PAUSES = 200
_GRACE_SECONDS = 0.8


class Program:
    """A linear or mixed-integer program that minimises."""

    def __init__(self, model: ConcreteModel, budget: Budget, **options: Any) -> None:
        self._budget = budget
        self.highs = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self.highs.setOptionValue(name, value)
        variables = list(model.component_data_objects(Var))
        constraints = list(model.component_data_objects(Constraint))
        self._places = {id(part): at for parts in (variables, constraints) for at, part in enumerate(parts)}
        self._add_columns(variables, next(model.component_data_objects(Objective)))
        self._add_rows(constraints)

    def places(self, component: Any) -> Ints:
        """The columns of an indexed variable, or the rows of an indexed constraint."""
        return np.array([self._places[id(part)] for part in component.values()], dtype=np.int64)

    def solution(self, columns: Ints) -> Ints:
        """The values of columns that are whole numbers at every vertex."""
        return np.rint(np.array(self.highs.getSolution().col_value)[columns]).astype(np.int64)

    def solve_linear(self, cutoff: float = np.inf) -> bool:
        """Whether there is an optimum no higher than `cutoff`."""
        self.highs.setOptionValue("objective_bound", float(cutoff))
        self.highs.run()
        return self.highs.getModelStatus() == Status.kOptimal and self.highs.getObjectiveValue() <= cutoff

    def solve_integer(self, *, essential: bool = False) -> float:
        """A proven lower bound. An `essential` solve may outlast the budget, to find a solution."""

        def interrupt(event: Any) -> None:
            try:
                so_far = event.data_out
                may_stop = so_far.mip_primal_bound < np.inf and so_far.running_time > _GRACE_SECONDS
                if ctrl_c.is_set() or (self._budget.spent() and (may_stop or not essential)):
                    event.interrupt()
            except Cancelled:
                event.interrupt()

        self.highs.cbMipInterrupt.subscribe(interrupt)
        if not essential:
            self.highs.setOptionValue("time_limit", max(self._budget.left, 0.001))
        with held_ctrl_c() as ctrl_c:
            self.highs.run()
        self.highs.cbMipInterrupt.clear()
        self._budget.spent()
        if self.highs.getModelStatus() == Status.kInfeasible:
            return np.inf
        return self.highs.getInfo().mip_dual_bound

    @property
    def found(self) -> bool:
        return self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible

    def _add_columns(self, variables: list[Any], objective: Any) -> None:
        self.highs.addVars(len(variables), *_limits([variable.bounds for variable in variables]))
        whole = [at for at, variable in enumerate(variables) if variable.is_integer()]
        self.highs.changeColsIntegrality(len(whole), whole, [highspy.HighsVarType.kInteger] * len(whole))
        columns, costs, constant = self._terms(objective.expr)
        self.highs.changeColsCost(len(columns), columns, costs)
        self.highs.changeObjectiveOffset(constant)

    def _add_rows(self, constraints: list[Any]) -> None:
        starts: list[int] = []
        columns: list[int] = []
        coefficients: list[float] = []
        limits, constants = [], []
        for constraint in constraints:
            if len(starts) % _ROWS_BETWEEN_PAUSES == 0:
                self._budget.spent()
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            row_columns, row_coefficients, constant = self._terms(body)
            starts.append(len(columns))
            columns += row_columns
            coefficients += row_coefficients
            limits.append((lower, upper))
            constants.append(constant)
        lowers, uppers = (limit - constants for limit in _limits(limits))
        self.highs.addRows(len(starts), lowers, uppers, len(columns), starts, columns, coefficients)

    def _terms(self, expression: Any) -> tuple[list[int], list[float], float]:
        terms = generate_standard_repn(expression, quadratic=False)
        columns = [self._places[id(variable)] for variable in terms.linear_vars]
        return columns, list(terms.linear_coefs), float(terms.constant)


def _limits(pairs: list[tuple[float | None, float | None]]) -> tuple[Floats, Floats]:
    return (
        np.array([-np.inf if lower is None else lower for lower, _ in pairs], dtype=float),
        np.array([np.inf if upper is None else upper for _, upper in pairs], dtype=float),
    )
