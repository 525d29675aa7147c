"""The service types that allow the least deviation, proven.

Only the number of blocks of each kind matters, not their order, so the program has a few integers for each
interval, however many services there are.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from pyomo.core import ConcreteModel, ConstraintList, NonNegativeIntegers, NonNegativeReals, Objective, Var

from model.core.arrays import Flags
from model.core.fields import DIRECTIONS, Direction
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.paper.blocks import block_costs
from model.optimise.paper.problem import Problem


@dataclass(frozen=True)
class _Kind:
    """Blocks that lie within one interval, or the one block that crosses an interval's end from `first`."""

    direction: Direction
    first: int
    size: int
    crosses: bool
    base: int
    shortest: int
    longest: int

    def headways_in(self, stretch: range) -> int:
        return len(range(max(self.first, stretch.start), min(self.first + self.size, stretch.stop)))


def least_deviation(problem: Problem, budget: Budget) -> tuple[Flags, int]:
    """Which services are short, and a deviation that no plan can beat."""
    kinds = [kind for direction in DIRECTIONS for kind in _kinds(problem, direction)]
    model = ConcreteModel()
    model.blocks = Var(range(len(kinds)), within=NonNegativeIntegers)
    model.strain = Var(DIRECTIONS, within=NonNegativeReals)
    model.rules = ConstraintList()
    counts = dict(zip(kinds, model.blocks.values(), strict=True))
    each_way = [
        {kind: count for kind, count in counts.items() if kind.direction == way} for way in DIRECTIONS
    ]
    for direction, own in zip(DIRECTIONS, each_way, strict=True):
        _blocks_fill_intervals(model, _stretches(problem, direction), own)
        _spans_fill_day(model, problem, own, model.strain[direction])
    if problem.shorts_pair_up and problem.longest_block > 1:
        up, down = (sum((kind.size - 1) * count for kind, count in own.items()) for own in each_way)
        if not isinstance(up - down, int):
            model.rules.add(up == down)
    model.deviation = Objective(
        expr=sum(kind.base * count for kind, count in counts.items()) + 2 * sum(model.strain.values())
    )
    program = Program(model, budget, mip_rel_gap=0.0)
    bound = program.solve_integer(essential=True)
    chosen = dict(zip(kinds, program.solution(program.places(model.blocks)).tolist(), strict=True))
    return _lay_out(problem, chosen), math.ceil(max(0.0, bound) - 1e-4)


def _blocks_fill_intervals(model: ConcreteModel, stretches: list[range], counts: dict[_Kind, Var]) -> None:
    """Each interval's headways are all in blocks, and at most one block crosses its end."""
    for stretch in stretches:
        near = {kind: count for kind, count in counts.items() if kind.headways_in(stretch)}
        model.rules.add(
            sum(kind.headways_in(stretch) * count for kind, count in near.items()) == len(stretch)
        )
        if leaving := [count for kind, count in near.items() if kind.first + kind.size > stretch.stop]:
            model.rules.add(sum(leaving) <= 1)


def _spans_fill_day(model: ConcreteModel, problem: Problem, counts: dict[_Kind, Var], strain: Var) -> None:
    """shortest spans - strain <= day <= longest spans + strain, and day <= blocks * most headway."""
    model.rules.add(sum(kind.shortest * count for kind, count in counts.items()) - strain <= problem.day)
    model.rules.add(sum(kind.longest * count for kind, count in counts.items()) + strain >= problem.day)
    model.rules.add(problem.most_headway * sum(counts.values()) >= problem.day)


def _stretches(problem: Problem, direction: Direction) -> list[range]:
    """For each interval, the services that a headway follows."""
    way = problem.ways[direction]
    edges = accumulate(problem.scenario.service_counts(direction), initial=way.start)
    return [stretch for start, stop in pairwise(edges) if (stretch := range(start, min(stop, way[-1])))]


def _kinds(problem: Problem, direction: Direction) -> Iterator[_Kind]:
    costs = block_costs(problem)
    for stretch in _stretches(problem, direction):
        for size in range(1, problem.longest_block + 1):
            crossing = range(max(stretch.start, stretch.stop - size + 1), stretch.stop)
            for first in sorted({stretch.start, *crossing}):
                if first + size <= problem.ways[direction][-1]:
                    base, shortest, longest = (int(table[size - 1, first]) for table in costs)
                    yield _Kind(direction, first, size, first in crossing, base, shortest, longest)


def _lay_out(problem: Problem, chosen: dict[_Kind, int]) -> Flags:
    """Put the blocks in order, with each size spread evenly through its interval."""
    short = []
    for direction in DIRECTIONS:
        places = sorted(
            (kind.first, kind.crosses, (number + 0.5) / count, kind.size)
            for kind, count in chosen.items()
            if kind.direction == direction
            for number in range(count)
        )
        short += [place > 0 for *_, size in places for place in range(size)] + [False]
    return np.array(short)
