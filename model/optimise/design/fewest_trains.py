"""A day designed to keep to the target load factor, with as few trains as were found to do so."""

import math

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.design.allowance import Allowance
from model.optimise.design.designing import plan_of, unrestricted
from model.optimise.design.flow_cost import Detail
from model.optimise.design.leanest import leanest
from model.optimise.design.problem import Problem
from model.optimise.design.search import Search
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.validation.errors import InfeasibleError

# A design aims at this share of the target, and finds crowding beyond that this many times dearer.
_AIM, _CROWDING = 0.95, 30
# Over the leanest flow: the first try's fleet, and any try's distance beyond its fleet's share.
_FIRST_FLEET, _FURTHER = 1.05, 1.04
_MAX_TRIES, _FAR_OVER = 5, 1.15


def fewest_trains(scenario: Scenario, demand: Demand, like: Plan, budget: Budget) -> tuple[Plan, float]:
    """The plan, and its highest load factor but for those who came before the first trains.

    If none meets the target, it is the least crowded. The effort is fixed. Raises `InfeasibleError`.
    """
    problem = Problem(unrestricted(scenario), periods_of(scenario, demand), like)
    capacity, target, lean = scenario.train.capacity, problem.target, leanest(problem, budget)
    problem.target, problem.crowding = _AIM * target, _CROWDING * problem.crowding
    search = Search(problem, budget, Detail(bin=1500, groups=10))
    found: list[tuple[float, int, Plan]] = []
    fleet = math.ceil(_FIRST_FLEET * lean.fleet - 0.5)
    for tries in range(1, _MAX_TRIES + 1):
        distance = _FURTHER * lean.distance * max(fleet / lean.fleet, 1) + 2 * problem.length.max()
        if not search.start(Allowance(fleet, distance), most_tries=3):
            fleet += math.ceil(fleet * tries / 10)
            continue
        draft = search.retimed()
        plan, load = plan_of(scenario, problem, draft), float(draft.loads.max())
        boarded = board(scenario, plan, demand).peak_load_factor * capacity
        if boarded <= target * (1 + 1e-6) and boarded < scenario.passengers.crush_load * capacity:
            return plan, boarded / capacity
        # With trains as close as they may run, more of them do not help.
        is_stuck = bool(found) and abs(found[-1][0] - load / capacity) < 0.01 and load > _FAR_OVER * target
        found.append((round(load / capacity, 2), draft.fleet, plan))
        if is_stuck or load <= problem.target:
            break
        fleet += max(1, round(fleet * min(load / target - 1, 0.4) * (1 + tries) / 5))
    if not found:
        raise InfeasibleError(
            "No design keeps each station's first and last trains and the terminals' rules."
        )
    load, _, plan = min(found, key=lambda each: each[:2])
    return plan, load
