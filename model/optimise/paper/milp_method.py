"""From a scenario to a plan and a bound by the paper's MILP alone, with no help from the fast search."""

import math
from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from pyomo.core import ConcreteModel

from model.core.arrays import Flags, Ints
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.highs import Program
from model.optimise.paper.causes import plain_conflicts
from model.optimise.paper.milp import formulate, most_deviation, out_of_time, train_price
from model.optimise.paper.point import ZonePoint
from model.optimise.paper.problem import Problem
from model.validation.errors import InfeasibleError, InputError

MAX_SERVICES_IN_ALL = 320

# Seconds of deviation by which rounding may lift the solver's bound.
_BOUND_TOLERANCE = 1e-4


def solve_as_published(scenario: Scenario, strategy: Strategy, budget: Budget) -> Front:
    """The best plan that HiGHS finds at the scenario's weight, as a front of one point."""
    problem = Problem(scenario, strategy)
    if faults := list(_beyond_the_paper(problem)):
        raise InputError(*faults)
    if conflicts := list(plain_conflicts(problem)):
        raise InfeasibleError("\n".join(conflicts))
    model = formulate(problem, budget)
    program = Program(model, budget, mip_rel_gap=0.0)
    bound = program.solve_integer()
    if not program.found:
        raise out_of_time(budget)
    return Front(strategy, (_point(problem, model, program),), _floor(problem, bound), finished=True)


def _floor(problem: Problem, bound: float) -> tuple[tuple[int, int], ...]:
    """For each number of pull-outs, the least deviation that the solver's bound leaves possible."""
    price, most = train_price(problem), most_deviation(problem)
    pairs = (
        (pull_outs, math.ceil(max(0, bound - price * pull_outs - _BOUND_TOLERANCE)))
        for pull_outs in range(1, problem.size + 1)
    )
    return tuple((pull_outs, deviation) for pull_outs, deviation in pairs if deviation <= most)


def _point(problem: Problem, model: ConcreteModel, program: Program) -> ZonePoint:
    short = program.solution(program.places(model.short)).astype(bool)
    chosen = program.solution(program.places(model.connects))
    connections = tuple(pair for pair, connects in zip(model.connects, chosen, strict=True) if connects)
    times = _whole_second_times(model, program)
    return ZonePoint(
        pull_outs=problem.size - len(connections),
        fleet=_fleet(problem, times, short, connections),
        deviation=int(sum(errors.sum() for errors in problem.errors(times, short))),
        line_times=tuple(times.tolist()),
        short=tuple(short.tolist()),
        connections=connections,
    )


def _whole_second_times(model: ConcreteModel, program: Program) -> Ints:
    """With the binaries fixed, only differences of two times are bounded, so every vertex is whole."""
    binaries = model.short, model.all_short, model.connects, model.pulls_out, model.pulls_in
    columns = np.concatenate([program.places(binary) for binary in binaries])
    values = program.solution(columns)
    program.highs.changeColsBounds(len(columns), columns, values, values)
    program.highs.setOptionValue("solve_relaxation", True)
    program.highs.clearSolver()
    if not program.solve_linear():
        raise RuntimeError("the solver's types and connections have no timetable")
    return program.solution(program.places(model.time))


def _fleet(problem: Problem, times: Ints, short: Flags, connections: tuple[tuple[int, int], ...]) -> int:
    run_on, taken_over = ({pair[side] for pair in connections} for side in (0, 1))
    fleet = 0
    for terminal in problem.terminals:
        pull_outs = set(terminal.calling(terminal.departing, short)) - taken_over
        pull_ins = set(terminal.calling(terminal.arriving, short)) - run_on
        moves = [(times[at], 1) for at in pull_outs]
        moves += [(times[at] + terminal.lag + terminal.least, -1) for at in pull_ins]
        fleet += max(accumulate((change for _, change in sorted(moves)), initial=0))
    return fleet


def _beyond_the_paper(problem: Problem) -> Iterator[str]:
    limits = problem.scenario.limits
    rules = {
        "cap on the fleet (max_fleet)": limits.max_fleet is not None,
        'price on the fleet (trains = "fleet")': problem.by_fleet,
        "terminal without a depot (depots)": not all(terminal.has_depot for terminal in problem.terminals),
        "rule that depots end the day as they began (balanced)": limits.balanced,
        "limits for a single station (terminal)": bool(problem.scenario.terminals),
    }
    for rule, used in rules.items():
        if used:
            yield f"The paper's method has no {rule}. Leave that setting out, or use the fast method."
    if problem.size > MAX_SERVICES_IN_ALL:
        yield (
            f"The paper's method weighs every pair of services, and takes at most {MAX_SERVICES_IN_ALL} in "
            f"both directions together; this scenario has {problem.size:,}. Use the fast method."
        )
