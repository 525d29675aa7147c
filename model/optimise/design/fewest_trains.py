"""A day designed to keep to the target load factor, with as few trains as were found to do so."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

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
# Once the target is met, so many tries have fewer trains, and this much further to run.
_TRIES_BACK, _FURTHER_BACK = 2, 1.08


class Attempt(NamedTuple):
    plan: Plan
    fleet: int
    load: float
    is_met: bool


def fewest_trains(scenario: Scenario, demand: Demand, like: Plan, budget: Budget) -> tuple[Plan, float]:
    """The plan, and its highest load factor but for those who came before the first trains.

    If none meets the target, it is the least crowded. The effort is fixed. Raises `InfeasibleError`.
    """
    problem = Problem(unrestricted(scenario), periods_of(scenario, demand), like)
    capacity, target, lean = scenario.train.capacity, problem.target, leanest(problem, budget)
    problem.target, problem.crowding = _AIM * target, _CROWDING * problem.crowding
    search = Search(problem, budget, Detail(bin=1500, groups=10))

    def design(fleet: int, further: float) -> Attempt | None:
        distance = further * lean.distance * max(fleet / lean.fleet, 1) + 2 * problem.length.max()
        if not search.start(Allowance(fleet, distance), most_tries=3):
            return None
        draft = search.retimed()
        plan, load = plan_of(scenario, problem, draft), float(draft.loads.max())
        boarded = board(scenario, plan, demand).peak_load_factor * capacity
        is_met = boarded <= target * (1 + 1e-6) and boarded < scenario.passengers.crush_load * capacity
        return Attempt(plan, draft.fleet, (boarded if is_met else load) / capacity, is_met)

    missed: list[Attempt] = []
    fleet = first = math.ceil(_FIRST_FLEET * lean.fleet - 0.5)
    for tries in range(1, _MAX_TRIES + 1):
        if not (found := design(fleet, _FURTHER)):
            fleet += math.ceil(fleet * tries / 10)
            continue
        if found.is_met:
            found = stepped_back(found, first, partial(design, further=_FURTHER_BACK))
            return found.plan, found.load
        load = found.load * capacity
        # With trains as close as they may run, more of them do not help.
        is_stuck = bool(missed) and abs(missed[-1].load - found.load) < 0.01 and load > _FAR_OVER * target
        missed.append(found._replace(load=round(found.load, 2)))
        if is_stuck or load <= problem.target:
            break
        fleet += max(1, round(fleet * min(load / target - 1, 0.4) * (1 + tries) / 5))
    if not missed:
        raise InfeasibleError(
            "No design keeps each station's first and last trains and the terminals' rules."
        )
    best = min(missed, key=lambda each: (each.load, each.fleet))
    return best.plan, best.load


def stepped_back(met: Attempt, least: int, design: Callable[[int], Attempt | None]) -> Attempt:
    """Bisect the fleets below one that `met` the target: a miss can be chance, and a step too long."""
    for _ in range(_TRIES_BACK):
        if least >= met.fleet:
            break
        fleet = (least + met.fleet - 1) // 2
        if (found := design(fleet)) and found.is_met:
            met = found
        else:
            least = fleet + 1
    return met
