"""Copy a Pyomo model's columns, rows and objective into HiGHS."""

from typing import Any

import highspy
import numpy as np
from pyomo.core import ConcreteModel, Constraint, LogicalConstraint, Objective, SOSConstraint, Var
from pyomo.repn import generate_standard_repn

from model.core.arrays import Floats
from model.optimise.budget import Budget

_ROWS_BETWEEN_PAUSES = 200

_Bounds = tuple[float | None, float | None]


def load(model: ConcreteModel, highs: Any, budget: Budget) -> dict[int, int]:
    """Fill an empty `highs`, and give each variable's column and each constraint's row, by its `id`.

    Deactivated parts are left out. A fixed variable keeps a column, but is a constant in every row, so it
    cannot be freed after loading. Raises `ValueError` unless the model is linear and minimises one objective.
    """
    objectives = list(model.component_data_objects(Objective, active=True))
    if len(objectives) != 1 or not objectives[0].is_minimizing():
        raise ValueError("a program needs exactly one active objective, and must minimise it")
    for part in model.component_data_objects((SOSConstraint, LogicalConstraint), active=True):
        raise ValueError(f"{part} is not linear")
    variables = list(model.component_data_objects(Var))
    constraints = list(model.component_data_objects(Constraint, active=True))
    places = {id(part): at for parts in (variables, constraints) for at, part in enumerate(parts)}
    _add_columns(highs, variables)
    columns, costs, constant = _terms(objectives[0], objectives[0].expr, places)
    highs.changeColsCost(len(columns), columns, costs)
    highs.changeObjectiveOffset(constant)
    _add_rows(highs, constraints, places, budget)
    return places


def _add_columns(highs: Any, variables: list[Any]) -> None:
    lowers, uppers = _limits([variable.bounds for variable in variables])
    for at, variable in enumerate(variables):
        if variable.fixed:
            if variable.value is None:
                raise ValueError(f"{variable} is fixed, but has no value")
            # Its bounds still hold, so a value outside them leaves no solution.
            lowers[at], uppers[at] = max(lowers[at], variable.value), min(uppers[at], variable.value)
    highs.addVars(len(variables), lowers, uppers)
    whole = [at for at, variable in enumerate(variables) if variable.is_integer()]
    highs.changeColsIntegrality(len(whole), whole, [highspy.HighsVarType.kInteger] * len(whole))


def _add_rows(highs: Any, constraints: list[Any], places: dict[int, int], budget: Budget) -> None:
    starts: list[int] = []
    columns: list[int] = []
    coefficients: list[float] = []
    limits, constants = [], []
    for constraint in constraints:
        if len(starts) % _ROWS_BETWEEN_PAUSES == 0:
            budget.spent()
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        row_columns, row_coefficients, constant = _terms(constraint, body, places)
        starts.append(len(columns))
        columns += row_columns
        coefficients += row_coefficients
        limits.append((lower, upper))
        constants.append(constant)
    lowers, uppers = (limit - constants for limit in _limits(limits))
    highs.addRows(len(starts), lowers, uppers, len(columns), starts, columns, coefficients)


def _terms(part: Any, expression: Any, places: dict[int, int]) -> tuple[list[int], list[float], float]:
    terms = generate_standard_repn(expression, quadratic=False)
    if terms.nonlinear_expr is not None:
        raise ValueError(f"{part} is not linear")
    columns = [places[id(variable)] for variable in terms.linear_vars]
    return columns, list(terms.linear_coefs), float(terms.constant)


def _limits(pairs: list[_Bounds]) -> tuple[Floats, Floats]:
    return (
        np.array([-np.inf if lower is None else lower for lower, _ in pairs], dtype=float),
        np.array([np.inf if upper is None else upper for _, upper in pairs], dtype=float),
    )
