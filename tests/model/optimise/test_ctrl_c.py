import signal

import pytest
from pyomo.core import Binary, ConcreteModel, Constraint, Objective, Var

from model.optimise.budget import Budget
from model.optimise.highs import Program


@pytest.fixture
def usual_ctrl_c():
    """A test run in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_inside_the_solver_is_not_lost(usual_ctrl_c):
    model = ConcreteModel()
    model.taken = Var(range(20), domain=Binary)
    model.enough = Constraint(expr=sum((31 + 7 * at) * each for at, each in model.taken.items()) >= 901)
    model.cost = Objective(expr=sum((40 + at**2) * each for at, each in model.taken.items()))
    presses = []
    budget = Budget(pause=lambda: presses and signal.raise_signal(presses.pop()))
    program = Program(model, budget, presolve="off")
    presses.append(signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        program.solve_integer()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
