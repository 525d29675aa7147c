import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import highspy
import numpy as np
import pytest
from pyomo.core import Binary, ConcreteModel, Constraint, Objective, SOSConstraint, Var, maximize

from model import solve
from model.optimise.budget import Budget
from model.optimise.highs import HighsFailure, Program, Status
from tests.lines import five_stations, interval


def cheapest_two():
    """Take two of three things that cost 1, 2 and 4."""
    model = ConcreteModel()
    model.taken = Var(range(3), domain=Binary)
    model.enough = Constraint(expr=sum(model.taken.values()) >= 2)
    model.cost = Objective(expr=sum(2**at * each for at, each in model.taken.items()))
    return model


def solved(model):
    program = Program(model, Budget())
    bound = program.solve_integer()
    return bound, program.solution(program.places(model.taken)).tolist() if program.found else None


@pytest.mark.parametrize(
    ("fixed", "expected"),
    [
        ({}, (3, [1, 1, 0])),
        ({2: 1}, (5, [1, 0, 1])),
        ({0: 0}, (6, [0, 1, 1])),
        ({0: 1, 1: 1, 2: 1}, (7, [1, 1, 1])),
        ({0: 0, 1: 0, 2: 1}, (np.inf, None)),
        ({0: 2}, (np.inf, None)),
    ],
)
def test_fixed_variables_keep_their_values(fixed, expected):
    model = cheapest_two()
    for at, value in fixed.items():
        model.taken[at].fix(value, skip_validation=True)
    assert solved(model) == expected


def test_deactivated_parts_are_left_out():
    model = cheapest_two()
    model.enough.deactivate()
    model.cost.deactivate()
    model.other = Objective(expr=model.taken[0] - model.taken[1] + model.taken[2])
    assert solved(model) == (-1, [0, 1, 0])
    with pytest.raises(ValueError, match="enough was deactivated"):
        Program(model, Budget()).places(model.enough)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda model: model.cost.set_sense(maximize), "must minimise"),
        (lambda model: model.cost.deactivate(), "exactly one"),
        (lambda model: model.add_component("second", Objective(expr=model.taken[0])), "exactly one"),
        (lambda model: model.enough.set_value(model.taken[0] * model.taken[1] >= 1), "enough is not linear"),
        (lambda model: model.add_component("one", SOSConstraint(var=model.taken, sos=1)), "not linear"),
        (lambda model: model.taken[0].fix(), "has no value"),
    ],
)
def test_a_model_that_would_be_misread_is_rejected(change, cause):
    model = cheapest_two()
    change(model)
    with pytest.raises(ValueError, match=cause):
        Program(model, Budget())


def test_a_call_that_highs_refuses_raises():
    with pytest.raises(HighsFailure, match="no_such_option"):
        Program(cheapest_two(), Budget(), no_such_option=1)
    program = Program(cheapest_two(), Budget())
    with pytest.raises(HighsFailure, match="changeColCost"):
        program.highs.changeColCost(99, 1.0)


def test_failed_arithmetic_proves_nothing():
    program = Program(cheapest_two(), Budget())
    program.highs.getModelStatus = lambda: Status.kSolveError
    assert program.solve_integer() == -np.inf
    with pytest.raises(HighsFailure, match="kSolveError"):
        program.solve_integer(essential=True)
    with pytest.raises(HighsFailure, match="kSolveError"):
        program.solve_linear()


def test_a_script_that_has_run_highs_with_two_threads_gets_its_plan():
    scenario = five_stations(interval=[interval(end="06:20")])

    def own_solve():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        return highs.run()

    def script():
        try:
            return own_solve(), solve(scenario), own_solve()
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    # HiGHS's workers belong to the thread that started them, so a new one stands for a new script.
    with ThreadPoolExecutor(1) as thread:
        before, plan, after = thread.submit(script).result()
    assert before == after == highspy.HighsStatus.kOk
    assert plan.services == solve(scenario).services


def test_a_pause_longer_than_the_budget_does_not_cost_the_proof():
    sizes, costs = 31 + 7 * np.arange(12), 40 + np.arange(12) ** 2
    model = ConcreteModel()
    model.taken = Var(range(12), domain=Binary)
    model.enough = Constraint(expr=sum(int(sizes[at]) * each for at, each in model.taken.items()) >= 401)
    model.cost = Objective(expr=sum(int(costs[at]) * each for at, each in model.taken.items()))
    pauses = []
    budget = Budget(1, pause=lambda: pauses and time.sleep(pauses.pop()))
    program = Program(model, budget, presolve="off", mip_rel_gap=0.0)
    pauses.append(1.1)
    budget.restart()
    bound = program.solve_integer()
    choices = np.array(list(product((0, 1), repeat=12)))
    assert not pauses
    assert bound == pytest.approx((choices @ costs)[choices @ sizes >= 401].min())


def test_a_copy_is_edited_and_solved_apart_from_its_original():
    model = ConcreteModel()
    model.x = Var([0], bounds=(2, 9))
    model.cost = Objective(expr=model.x[0])
    original = Program(model, Budget())
    twin, column = original.copy(Budget()), original.places(model.x)
    twin.highs.changeColBounds(0, 5, 9)
    assert [each.solve_linear() and each.solution(column)[0] for each in (twin, original)] == [5, 2]
