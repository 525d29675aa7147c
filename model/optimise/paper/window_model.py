"""The whole problem as one MILP, with each service held to a window of time.

A plan within a deviation allowance keeps every service near where its targets put it. With those windows the
MILP is exact under that allowance, and needs a connection binary only for the few pairs that could meet.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from pyomo.core import Binary, ConcreteModel, NonNegativeReals, Objective, Var, quicksum

from model.optimise.budget import Budget
from model.optimise.cached import cached
from model.optimise.highs import Program
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem, ZoneTerminal
from model.optimise.paper.window_room import Turned, calling, limit_room
from model.optimise.paper.windows import TOLERANCE, Windows, all_blocks, timetable_model

# Times rounded at one threshold keep every limit on their differences. Solvers like halves, so not 0.5.
_ROUNDING = 0.37
# Nodes times the size of the model.
_EFFORT = 4_000_000
# Figures are whole numbers, so a gap under 1 is closed. On models this small, plain branching is quickest.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.9,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class Outcome(NamedTuple):
    """A proven lower bound, infinite if there is no such plan, and the best plan that was met."""

    bound: float
    draft: Draft | None


def minimise(problem: Problem, model: ConcreteModel, nodes: int, budget: Budget) -> Outcome:
    """Solve a `timetable_model` whose aim is a whole number."""
    program = Program(model, budget, mip_max_nodes=nodes, **_OPTIONS)
    bound = float(np.ceil(program.solve_integer() - TOLERANCE))
    if not program.found:
        return Outcome(bound, None)
    times = np.array(program.highs.getSolution().col_value)[program.places(model.time)]
    short = program.solution(program.places(model.full)) == 0
    return Outcome(bound, Draft(problem, np.floor(times + _ROUNDING).astype(np.int64), short))


def possible_connections(problem: Problem, windows: Windows) -> int:
    return sum(len(_pairs(problem, terminal, windows)) for terminal in problem.terminals)


class WindowModel:
    """Every plan within the windows that keeps the depots' rules. Each model answers one question."""

    def __init__(self, problem: Problem, windows: Windows, budget: Budget) -> None:
        self._problem, self._windows, self._budget = problem, windows, budget
        self._earliest, self._latest = (limits.tolist() for limits in windows)
        self._model = model = timetable_model(problem, windows, all_blocks(problem))
        model.pull_outs = Var(within=NonNegativeReals)
        connected = self._turns("connection", problem.terminals)
        model.rules.add(model.pull_outs == problem.size - quicksum(model.connection.values()))
        for at, terminal in enumerate(problem.terminals):
            if terminal.berths or terminal.depot_capacity:
                reused = self._reused[at] if terminal.depot_capacity else {}
                limit_room(model, windows, terminal, connected[at], reused)
        if problem.scenario.limits.balanced:
            self._as_many_each_way()

    def least_deviation(self, pull_outs: int, allowance: float) -> Outcome:
        """Among sound plans with no more pull-outs and deviation than these."""
        model = self._model
        model.pull_outs.setub(pull_outs)
        model.deviation.setub(allowance)
        if (cap := self._problem.scenario.limits.max_fleet) and cap < pull_outs:
            self._fleet().setub(cap)
        return self._minimise(model.deviation)

    def least_fleet(self) -> Outcome:
        """Whatever the cap on it."""
        return self._minimise(self._fleet())

    def _minimise(self, figure: Var) -> Outcome:
        model = self._model
        model.aim = Objective(expr=figure)
        nodes = _EFFORT // (self._problem.size + len(model.connection))
        return minimise(self._problem, model, nodes, self._budget)

    def _as_many_each_way(self) -> None:
        """Depots end the day as they began when each type of service runs equally often both ways."""
        model, (up, down) = self._model, self._problem.ways.values()
        up_fulls, down_fulls = (quicksum(model.full[at] for at in way) for way in (up, down))
        model.rules.add(up_fulls == down_fulls)
        model.rules.add(len(up) - up_fulls == len(down) - down_fulls)

    def _fleet(self) -> Var:
        model = self._model
        reuses = (
            reused[at]
            for reused, terminal in zip(self._reused, self._problem.terminals, strict=True)
            for at in terminal.departing
        )
        model.fleet = Var(within=NonNegativeReals)
        model.rules.add(model.fleet == self._problem.size - quicksum(reuses))
        return model.fleet

    @cached
    def _reused(self) -> list[Turned]:
        """The turns that count towards the fleet."""
        terminals = self._problem.with_patient_trains().terminals
        patient = tuple(replace(terminal, has_depot=True) for terminal in terminals)
        return self._turns("reuse", patient)

    def _turns(self, name: str, terminals: tuple[ZoneTerminal, ...]) -> list[Turned]:
        """Add a binary for each pair of services that one train could run in turn."""
        turned = []
        pairs = [(terminal, _pairs(self._problem, terminal, self._windows)) for terminal in terminals]
        turn = Var([(terminal.name, *pair) for terminal, own in pairs for pair in own], within=Binary)
        self._model.add_component(name, turn)
        for terminal, own in pairs:
            partners: dict[int, dict[int, Var]] = defaultdict(dict)
            for one, other in own:
                partners[one][other] = partners[other][one] = turn[terminal.name, one, other]
            self._one_turn_each(terminal, partners)
            for one, other in own:
                self._turnaround_limits(terminal, one, other, partners)
                self._first_in_first_out(one, other, partners)
            turned.append({at: quicksum(turns.values()) for at, turns in partners.items()})
        return turned

    def _one_turn_each(self, terminal: ZoneTerminal, partners: dict[int, dict[int, Var]]) -> None:
        """A service turns at most once where it calls, and exactly once if there is no depot."""
        for at in (*terminal.arriving, *terminal.departing):
            calls = calling(self._model, terminal, at)
            turns = quicksum(partners[at].values())
            if not terminal.has_depot:
                self._model.rules.add(turns == calls)
            elif partners[at]:
                self._model.rules.add(turns <= calls)

    def _first_in_first_out(self, one: int, other: int, partners: dict[int, dict[int, Var]]) -> None:
        """Two trains that overtake at a terminal could as well swap departures, so rule that out."""
        sooner = [turn for departure, turn in partners[one].items() if departure < other]
        earlier = [turn for arrival, turn in partners[other].items() if arrival <= one]
        if sooner and len(earlier) > 1:
            self._model.rules.add(quicksum(sooner + earlier) <= 1)

    def _turnaround_limits(
        self, terminal: ZoneTerminal, one: int, other: int, partners: dict[int, dict[int, Var]]
    ) -> None:
        """least <= wait <= most if `one` feeds `other`. If another arrival does, the headways between the two
        arrivals still limit the wait; if none does, only the windows do."""
        self._budget.spent()
        problem, model = self._problem, self._model
        wait = model.time[other] - model.time[one] - terminal.lag
        shortest = self._earliest[other] - self._latest[one] - terminal.lag
        longest = self._latest[other] - self._earliest[one] - terminal.lag
        raised, lowered = [], []
        for feeder, turn in partners[other].items():
            low, high = sorted(
                (feeder - one) * headway for headway in (problem.least_headway, problem.most_headway)
            )
            raised.append(max(terminal.least + low - shortest, 0) * turn)
            lowered.append(max(longest - terminal.most - high, 0) * turn)
        if shortest < terminal.least:
            model.rules.add(wait >= shortest + quicksum(raised))
        if longest > terminal.most:
            model.rules.add(wait <= longest - quicksum(lowered))


def _pairs(problem: Problem, terminal: ZoneTerminal, windows: Windows) -> list[tuple[int, int]]:
    """Each arrival and departure whose windows allow a turnaround within the limits."""
    if terminal.serves == "short" and problem.longest_block == 1:
        return []
    earliest, latest = (limits.tolist() for limits in windows)
    return [
        (one, other)
        for one in terminal.arriving
        for other in terminal.departing
        if latest[other] - earliest[one] - terminal.lag >= terminal.least
        and earliest[other] - latest[one] - terminal.lag <= terminal.most
    ]
