"""The whole problem as one MILP, with each service held to a window of time.

A plan within a deviation allowance keeps every service near where its targets put it. With those windows the
MILP is exact under that allowance, and needs a connection binary only for the few pairs that could meet.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Binary, ConcreteModel, ConstraintList, NonNegativeReals, Objective, Var, quicksum

from model.budget import Budget
from model.optimise.draft import Draft
from model.optimise.highs import Program
from model.optimise.pricing import reach
from model.optimise.problem import Ints, Problem, Terminal

# Seconds by which the solver's figures may be out.
TOLERANCE = 0.01
# Times rounded at one threshold keep every limit on their differences. Solvers like halves, so not 0.5.
_ROUNDING = 0.37

Windows = tuple[Ints, Ints]


class Outcome(NamedTuple):
    """A proven lower bound, infinite if there is no such plan, and the best plan that was met."""

    bound: float
    draft: Draft | None


def widest_windows(problem: Problem) -> Windows:
    """The earliest and latest line time that the headway limits allow each service."""
    earliest, latest = problem.start + np.hstack([reach(problem, way) for way in problem.ways.values()])
    return earliest, latest


def windows_within(problem: Problem, allowance: float, budget: Budget) -> Windows:
    """Windows for every plan with at most this deviation: each time's range in the linear relaxation."""
    earliest, latest = widest_windows(problem)
    if allowance == math.inf:
        return earliest, latest
    model = _timetable(problem, (earliest, latest))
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


class WindowModel:
    """Every plan within the windows that keeps the depots' rules. Each model answers one question."""

    def __init__(self, problem: Problem, windows: Windows, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._earliest, self._latest = (limits.tolist() for limits in windows)
        self._model = model = _timetable(problem, windows)
        model.pull_outs = Var(within=NonNegativeReals)
        model.rules.add(model.pull_outs == problem.size - self._turns("connection", problem.terminals))
        if problem.scenario.limits.balanced:
            self._as_many_each_way()

    @property
    def binaries(self) -> int:
        return len(self._model.connection) + len(self._model.block)

    def least_deviation(self, pull_outs: int, allowance: float, nodes: int) -> Outcome:
        """Among sound plans with no more pull-outs and deviation than these."""
        model = self._model
        model.pull_outs.setub(pull_outs)
        model.deviation.setub(allowance)
        if (cap := self._problem.scenario.limits.max_fleet) and cap < pull_outs:
            self._fleet().setub(cap)
        return self._minimise(model.deviation, nodes)

    def least_fleet(self, nodes: int) -> Outcome:
        """Whatever the cap on it."""
        return self._minimise(self._fleet(), nodes)

    def _minimise(self, figure: Var, nodes: int) -> Outcome:
        model = self._model
        model.aim = Objective(expr=figure)
        program = Program(model, self._budget, mip_rel_gap=0.0, mip_abs_gap=0.9, mip_max_nodes=nodes)
        bound = float(np.ceil(program.solve_integer() - TOLERANCE))
        if not program.found:
            return Outcome(bound, None)
        times = np.array(program.highs.getSolution().col_value)[program.places(model.time)]
        short = program.solution(program.places(model.full)) == 0
        return Outcome(bound, Draft(self._problem, np.floor(times + _ROUNDING).astype(np.int64), short))

    def _as_many_each_way(self) -> None:
        """Depots end the day as they began when each type of service runs equally often both ways."""
        model, (up, down) = self._model, self._problem.ways.values()
        up_fulls, down_fulls = (quicksum(model.full[at] for at in way) for way in (up, down))
        model.rules.add(up_fulls == down_fulls)
        model.rules.add(len(up) - up_fulls == len(down) - down_fulls)

    def _fleet(self) -> Var:
        """The fleet is what the pull-outs would be if a train could wait for as long as it liked."""
        model, problem = self._model, self._problem
        patient = tuple(
            replace(terminal, most=problem.day + abs(terminal.lag), has_depot=True)
            for terminal in problem.terminals
        )
        model.fleet = Var(within=NonNegativeReals)
        model.rules.add(model.fleet == problem.size - self._turns("reuse", patient))
        return model.fleet

    def _turns(self, name: str, terminals: tuple[Terminal, ...]) -> Any:
        """Add a binary for each pair of services that one train could run in turn, and return their sum."""
        pairs = [(terminal, self._pairs(terminal)) for terminal in terminals]
        turn = Var([(terminal.name, *pair) for terminal, own in pairs for pair in own], within=Binary)
        self._model.add_component(name, turn)
        for terminal, own in pairs:
            partners: dict[int, dict[int, Var]] = defaultdict(dict)
            for one, other in own:
                partners[one][other] = partners[other][one] = turn[terminal.name, one, other]
            self._one_turn_each(terminal, partners)
            for one, other in own:
                self._turnaround_limits(terminal, one, other, partners)
        return quicksum(turn.values())

    def _pairs(self, terminal: Terminal) -> list[tuple[int, int]]:
        if terminal.serves == "short" and self._problem.longest_block == 1:
            return []
        return [
            (one, other)
            for one in terminal.arriving
            for other in terminal.departing
            if self._latest[other] - self._earliest[one] - terminal.lag >= terminal.least
            and self._earliest[other] - self._latest[one] - terminal.lag <= terminal.most
        ]

    def _one_turn_each(self, terminal: Terminal, partners: dict[int, dict[int, Var]]) -> None:
        """A service turns at most once where it calls, and exactly once if there is no depot."""
        for at in (*terminal.arriving, *terminal.departing):
            full = self._model.full[at]
            calls = {"all": 1, "full": full, "short": 1 - full}[terminal.serves]
            turns = quicksum(partners[at].values())
            if not terminal.has_depot:
                self._model.rules.add(turns == calls)
            elif partners[at]:
                self._model.rules.add(turns <= calls)

    def _turnaround_limits(
        self, terminal: Terminal, one: int, other: int, partners: dict[int, dict[int, Var]]
    ) -> None:
        """least <= wait <= most. A departure fed by a later arrival is late enough for this one too, and
        one fed by an earlier arrival is soon enough."""
        self._budget.spent()
        model, feeders = self._model, partners[other].items()
        wait = model.time[other] - model.time[one] - terminal.lag
        too_soon = terminal.least - (self._earliest[other] - self._latest[one] - terminal.lag)
        too_late = self._latest[other] - self._earliest[one] - terminal.lag - terminal.most
        if too_soon > 0:
            binds = quicksum(turn for feeder, turn in feeders if feeder >= one)
            model.rules.add(wait >= terminal.least - too_soon * (1 - binds))
        if too_late > 0:
            binds = quicksum(turn for feeder, turn in feeders if feeder <= one)
            model.rules.add(wait <= terminal.most + too_late * (1 - binds))


def _timetable(problem: Problem, windows: Windows) -> ConcreteModel:
    """Times, types and deviation. Each possible block has a binary, and its own copy of its headways."""
    earliest, latest = (limits.tolist() for limits in windows)
    blocks = [
        (first, size)
        for way in problem.ways.values()
        for first in way
        for size in range(1, min(problem.longest_block, way[-1] - first) + 1)
    ]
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
