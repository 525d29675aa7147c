"""Windows of time that hold each service in every plan within a deviation allowance."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from pyomo.core import Binary, ConcreteModel, ConstraintList, NonNegativeReals, Objective, Var, quicksum

from model.core.arrays import Ints
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.paper.pricing import reach
from model.optimise.paper.problem import Problem

# Seconds by which the solver's figures may be out.
TOLERANCE = 0.01

Windows = tuple[Ints, Ints]
# Its first service and its size.
Block = tuple[int, int]


def widest_windows(problem: Problem) -> Windows:
    """The earliest and latest line time that the headway limits allow each service."""
    earliest, latest = problem.start + np.hstack([reach(problem, way) for way in problem.ways.values()])
    return earliest, latest


def windows_within(problem: Problem, allowance: float, budget: Budget) -> Windows:
    """Windows for every plan with at most this deviation: each time's range in the linear relaxation."""
    earliest, latest = widest_windows(problem)
    if allowance == math.inf:
        return earliest, latest
    model = timetable_model(problem, (earliest, latest), all_blocks(problem))
    model.deviation.setub(allowance)
    model.block.domain = NonNegativeReals
    model.aim = Objective(expr=0)
    program = Program(model, budget, presolve="off", simplex_strategy=4)
    for sign, limits in ((1, earliest), (-1, latest)):
        for at, column in enumerate(program.places(model.time).tolist()):
            program.highs.changeColCost(column, sign)
            if not budget.spent() and program.solve_linear():
                limits[at] = sign * math.ceil(program.highs.getObjectiveValue() - TOLERANCE)
            program.highs.changeColCost(column, 0)
    return earliest, latest


def all_blocks(problem: Problem) -> list[Block]:
    return [
        (first, size)
        for way in problem.ways.values()
        for first in way
        for size in range(1, min(problem.longest_block, way[-1] - first) + 1)
    ]


def timetable_model(problem: Problem, windows: Windows, blocks: list[Block]) -> ConcreteModel:
    """Times, types and deviation. Each possible block has a binary, and its own copy of its headways."""
    earliest, latest = (limits.tolist() for limits in windows)
    parts = [(first, size, first + step) for first, size in blocks for step in range(size)]
    model = ConcreteModel()
    model.rules = ConstraintList()
    model.time = Var(range(problem.size), bounds=lambda _, at: (earliest[at], latest[at]))
    model.full = Var(range(problem.size), bounds=(0, 1))
    model.block = Var(blocks, within=Binary)
    model.over, model.under = Var(parts, within=NonNegativeReals), Var(parts, within=NonNegativeReals)
    model.area1 = Var(blocks, within=NonNegativeReals)
    model.deviation = Var(within=NonNegativeReals)
    errors = [*model.over.values(), *model.under.values(), *model.area1.values()]
    model.rules.add(model.deviation == quicksum(errors))
    copies = defaultdict(list)
    for first, size in blocks:
        for at, headway in enumerate(_block_headways(problem, model, first, size), first):
            copies[at].append((first, model.block[first, size], headway))
    for at, own in copies.items():
        model.rules.add(quicksum(chosen for _, chosen, _ in own) == 1)
        model.rules.add(quicksum(chosen for first, chosen, _ in own if first == at) == model.full[at])
        model.rules.add(quicksum(headway for *_, headway in own) == model.time[at + 1] - model.time[at])
    for way in problem.ways.values():
        model.full[way[-1]].setlb(1)
    return model


def _block_headways(problem: Problem, model: ConcreteModel, first: int, size: int) -> list[Any]:
    """The block's headways, which keep the limits if it is chosen and are nil if not."""
    chosen = model.block[first, size]
    headways = [
        int(problem.area2_targets[at]) * chosen + model.over[first, size, at] - model.under[first, size, at]
        for at in range(first, first + size)
    ]
    for headway in headways:
        model.rules.add(headway >= problem.least_headway * chosen)
    model.rules.add(sum(headways) <= problem.most_headway * chosen)
    error = sum(headways) - int(problem.area1_targets[first]) * chosen
    model.rules.add(model.area1[first, size] >= error)
    model.rules.add(model.area1[first, size] >= -error)
    return headways
