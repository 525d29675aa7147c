"""On tiny random lines, both methods reach the optimum that brute force finds, and no bound exceeds it."""

import pytest

from model import solve, trade_off
from model.core.plan import STRATEGIES
from tests.brute_force import best_front, tiny_scenario

WEIGHTS = (0, 0.3, 0.6, 0.9, 1)
ROUNDING = 1e-9

pytestmark = [pytest.mark.parametrize("strategy", STRATEGIES), pytest.mark.parametrize("seed", range(12))]


def at_weight(scenario, weight):
    return scenario.changed(objective={"deviation_weight": weight})


def assert_best(plan, scenario, front):
    optimum = min(scenario.objective_value(deviation, pull_outs) for pull_outs, deviation in front)
    assert plan.bound <= optimum + ROUNDING
    assert plan.objective == pytest.approx(optimum, abs=ROUNDING)
    # At weights 0 and 1, only a tie broken the right way is on the front.
    assert (plan.pull_outs, plan.deviation) in front


def test_the_papers_milp_proves_the_optimum(seed, strategy):
    line = tiny_scenario(seed)
    scenario = at_weight(line, WEIGHTS[seed % len(WEIGHTS)])
    plan = solve(scenario, strategy=strategy, method="paper", time_limit=60)
    assert_best(plan, scenario, best_front(line, strategy))
    assert plan.status == "optimal"


def test_the_fast_method_reaches_the_optimum(seed, strategy):
    line = tiny_scenario(seed)
    for weight in {WEIGHTS[seed % len(WEIGHTS)], 1}:
        scenario = at_weight(line, weight)
        assert_best(solve(scenario, strategy=strategy), scenario, best_front(line, strategy))


def test_the_trade_off_is_the_whole_front(seed, strategy):
    scenario = tiny_scenario(seed)
    front = best_front(scenario, strategy)
    plans = trade_off(scenario, strategy=strategy)
    assert [(plan.pull_outs, plan.deviation) for plan in plans] == front
    optimum = min(scenario.objective_value(deviation, pull_outs) for pull_outs, deviation in front)
    assert max(plan.bound for plan in plans) <= optimum + ROUNDING
