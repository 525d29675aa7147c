"""The paper's own MILP, put right and extended to any zone: the baseline for the fast method.

Equation numbers are the paper's. Services are numbered through both directions, so one family of
constraints stands for its up and its down equation.
"""

from itertools import product
from typing import Any

from pyomo.core import Binary, ConcreteModel, ConstraintList, NonNegativeReals, Objective, Var

from model.optimise.budget import Budget
from model.optimise.paper.problem import LONGEST_BLOCK, Problem
from model.validation.errors import InfeasibleError


def formulate(problem: Problem, budget: Budget) -> ConcreteModel:
    """The MILP. Its objective is the deviation plus a price for each pull-out, in seconds."""
    model = ConcreteModel()
    model.rows = ConstraintList()
    for add_family in (
        _services,
        _area2_headways,
        _type_products,
        _area1_headways,
        _deviations,
        _circulation,
        _matching_types,
        _turnarounds,
        _objective,
    ):
        if budget.spent():
            raise out_of_time(budget)
        add_family(model, problem)
    return model


def _services(model: ConcreteModel, problem: Problem) -> None:
    """Table 3: a line time and a type each. The first and last are full-length and leave at set times."""
    model.time = Var(range(problem.size), bounds=(problem.start, problem.end))
    model.short = Var(range(problem.size), domain=Binary, bounds=(0, int(problem.strategy == "short-turn")))
    for way in problem.ways.values():
        for service, due in ((way[0], problem.start), (way[-1], problem.end)):
            model.time[service].bounds = due, due
            model.short[service].setub(0)


def _area2_headways(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 7, 8, 19 and 20: least <= the next line time - this one <= most."""
    model.area2 = {at: model.time[at + 1] - model.time[at] for at in problem.followed.tolist()}
    for headway in model.area2.values():
        model.rows.add((problem.least_headway, headway, problem.most_headway))


def _type_products(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 33 and 46-48: all_short[first, count] = the product of `count` types from `first` on."""
    counts = range(2, LONGEST_BLOCK + 2)
    runs = [(first, count) for count in counts for first in range(problem.size - count + 1)]
    model.all_short = Var(runs, domain=Binary)
    for (first, count), both in model.all_short.items():
        one, other = _all_short(model, first, count - 1), model.short[first + count - 1]
        model.rows.add(both <= one)
        model.rows.add(both <= other)
        model.rows.add(one + other - both <= 1)


def _all_short(model: ConcreteModel, first: int, count: int) -> Any:
    return model.short[first] if count == 1 else model.all_short[first, count]


def _area1_headways(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 5, 6, 17 and 18: the time to the next full-length service keeps the limits.

    It is 0 after a short service. It is 0 before three short ones too, which the least headway thus forbids.
    """
    model.switched = Var(range(problem.size), range(1, LONGEST_BLOCK + 1), range(4))
    model.area1 = {}
    for way in problem.ways.values():
        for at in way[:-1]:
            sizes = range(1, min(LONGEST_BLOCK, way[-1] - at) + 1)
            model.area1[at] = sum(_block_length(model, problem, at, size) for size in sizes)
            model.rows.add(model.area1[at] >= problem.least_headway * (1 - model.short[at]))
            model.rows.add(model.area1[at] <= problem.most_headway)


def _block_length(model: ConcreteModel, problem: Problem, at: int, size: int) -> Any:
    """Eq. 32 and 35-45: the span of `size` headways where they make one block, multiplied out as in Eq. 5."""
    span = model.time[at + size] - model.time[at]
    least, most = size * problem.least_headway, size * problem.most_headway
    terms = (1, at + 1, size - 1), (-1, at, size), (-1, at + 1, size), (1, at, size + 1)
    length = 0
    for term, (sign, first, count) in enumerate(terms):
        if count == 0:
            length += span
            continue
        switch, switched = _all_short(model, first, count), model.switched[at, size, term]
        model.rows.add(switched <= most * switch)
        model.rows.add(switched >= least * switch)
        model.rows.add(switched <= span - least * (1 - switch))
        model.rows.add(switched >= span - most * (1 - switch))
        length += sign * switched
    return length


def _deviations(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 12, 34 and 49-52: deviation >= |headway - target|. A short service has no target in area 1."""
    model.deviation = Var(list(model.area2), (1, 2), domain=NonNegativeReals)
    for at in model.area2:
        errors = {
            1: model.area1[at] - (1 - model.short[at]) * int(problem.area1_targets[at]),
            2: model.area2[at] - int(problem.area2_targets[at]),
        }
        for area, error in errors.items():
            model.rows.add(model.deviation[at, area] >= error)
            model.rows.add(model.deviation[at, area] >= -error)


def _circulation(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 9, 10 and 21-28: a train comes from one service or the depot, and goes on to one or the depot."""
    up, down = problem.ways.values()
    model.connects = Var([*product(up, down), *product(down, up)], domain=Binary)
    model.pulls_out = Var(range(problem.size), domain=Binary)
    model.pulls_in = Var(range(problem.size), domain=Binary)
    for way, others in ((up, down), (down, up)):
        for at in way:
            model.rows.add(model.pulls_out[at] + sum(model.connects[other, at] for other in others) == 1)
            model.rows.add(model.pulls_in[at] + sum(model.connects[at, other] for other in others) == 1)


def _matching_types(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 29, as two linear rows: where the zone stops short of the line's end, only like types connect."""
    for terminal in problem.terminals:
        if terminal.serves == "short":
            for earlier, later in product(terminal.arriving, terminal.departing):
                connects = model.connects[earlier, later]
                model.rows.add((None, connects + model.short[earlier] - model.short[later], 1))
                model.rows.add((None, connects + model.short[later] - model.short[earlier], 1))


def _turnarounds(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 15, 16, 30 and 31: least - M (1 - connects) <= departure - arrival <= most + M (1 - connects)."""
    least, most = problem.scenario.limits.turnaround
    for arriving in problem.ways.values():
        ends = {terminal.serves: terminal for terminal in problem.terminals if terminal.arriving == arriving}
        full, short = (ends.get(kind) or ends["all"] for kind in ("full", "short"))
        big = problem.day + max(abs(full.lag), abs(short.lag)) + most
        for earlier in arriving:
            arrival = model.time[earlier] + full.lag + (short.lag - full.lag) * model.short[earlier]
            for later in full.departing:
                wait, connects = model.time[later] - arrival, model.connects[earlier, later]
                model.rows.add((least - big, wait - big * connects, None))
                model.rows.add((None, wait + big * connects, most + big))


def _objective(model: ConcreteModel, problem: Problem) -> None:
    """Eq. 11, 13 and 53: Z, in seconds of deviation and without its constant."""
    pull_outs = sum(model.pulls_out.values())
    model.cost = Objective(expr=sum(model.deviation.values()) + train_price(problem) * pull_outs)


def train_price(problem: Problem) -> float:
    """The scenario's price, kept off 0 and infinity so that ties break at weights 1 and 0."""
    return min(max(problem.scenario.train_price, 1 / (problem.size + 1)), most_deviation(problem) + 1)


def most_deviation(problem: Problem) -> int:
    """No headway errs by more than its length plus its target, and each area's headways fill the day."""
    return int(4 * problem.day + problem.area1_targets.sum() + problem.area2_targets.sum())


def out_of_time(budget: Budget) -> InfeasibleError:
    return InfeasibleError(
        f"The paper's method found no plan within {budget.seconds:g} s, which does not mean that there is "
        "none. Raise the time limit, or use the fast method."
    )
