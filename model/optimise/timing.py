"""Stage 3: the best times for trips whose order and connections are fixed.

Every row is a difference of two times, so the linear program has whole-second optima. It is built once;
other trips or connections only point its rows at other times, and HiGHS starts from its last basis.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pyomo.core import Block, ConcreteModel, Constraint, NonNegativeReals, Objective, Var, quicksum

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget
from model.optimise.highs import Program

# Presolve, scaling and steepest-edge weights would be redone after every edit, at more cost than gain.
_WARM_STARTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 0}
# HiGHS moves its whole matrix for each coefficient, so more changed rows than this are loaded afresh.
_MAX_ROWS_EDITED = 400
_MAX_BLANKS = 4
NO_LIMIT = 10**7


class Shape(NamedTuple):
    """How many rows a group has, and in how many straight pieces each may run over and under its limits."""

    rows: int
    over: int = 0
    under: int = 0


class Differences:
    """A group of rows: lower <= time[later] - time[earlier] - the overs + the unders <= upper."""

    def __init__(self, program: Program, places: Sequence[Ints], shape: Shape, size: int) -> None:
        self._highs, (self.rows, over, under) = program.highs, places
        #: The columns of the pieces, by piece and row.
        self.over, self.under = over.reshape(shape.over, shape.rows), under.reshape(shape.under, shape.rows)
        self._pieces = np.concatenate([self.over, self.under])
        #: The earlier and the later time of each row: as wanted, and as HiGHS has them.
        self.pairs = _first_pairs(shape.rows, size)
        self.loaded = self.pairs.copy()
        self.limits = np.full((2, shape.rows), np.inf) * [[-1], [1]]

    def bind(self, slots: Ints, earlier: Ints, later: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        """Set the rows numbered `slots`, and free the rest."""
        self.pairs[:, slots] = earlier, later
        self.limits[0], self.limits[1] = -np.inf, np.inf
        self.limits[0, slots], self.limits[1, slots] = lower, upper

    def slots_for(self, earlier: Ints, later: Ints) -> Ints:
        """A row for each pair: where possible one that has the pair already, which keeps the basis good."""
        held, wanted = _numbered(*self.pairs), _numbered(earlier, later)
        _, kept, found = np.intersect1d(held, wanted, assume_unique=True, return_indices=True)
        slots = np.full(len(wanted), -1)
        slots[found] = kept
        slots[slots < 0] = np.delete(np.arange(len(held)), kept)[: len(wanted) - len(found)]
        return slots

    def widen(self, slots: Ints, seconds: ArrayLike) -> None:
        """Set how far each piece of these rows reaches, by piece and row, the overs first."""
        columns = self._pieces[:, slots]
        uppers = np.broadcast_to(np.asarray(seconds, dtype=float), columns.shape).ravel()
        self._highs.changeColsBounds(columns.size, columns.ravel(), np.zeros(columns.size), uppers)

    def price(self, slots: Ints, slopes: ArrayLike) -> None:
        """Set what a second in each piece costs, likewise. Each piece must cost more than the one before."""
        columns = self._pieces[:, slots]
        costs = np.broadcast_to(np.asarray(slopes, dtype=float), columns.shape).ravel()
        self._highs.changeColsCost(columns.size, columns.ravel(), costs)


class Timing:
    """`size` times and some `groups` of rows. Every piece costs 1 a second until it is priced."""

    def __init__(self, size: int, shapes: Sequence[Shape], budget: Budget) -> None:
        blank, self._times, places = _blank(size, tuple(shapes), budget)
        self._program = program = blank.copy(budget)
        self.groups = [Differences(program, *each, size) for each in zip(places, shapes, strict=True)]

    def bound_times(self, earliest: ArrayLike, latest: ArrayLike) -> None:
        limits = (
            np.broadcast_to(np.asarray(each, dtype=float), self._times.shape) for each in (earliest, latest)
        )
        self._program.highs.changeColsBounds(
            len(self._times), self._times, *map(np.ascontiguousarray, limits)
        )

    def solve(self, cutoff: float = np.inf) -> Ints | None:
        """The cheapest times, if they cost no more than `cutoff`."""
        changed = [np.flatnonzero((group.pairs != group.loaded).any(axis=0)) for group in self.groups]
        if sum(map(len, changed)) > _MAX_ROWS_EDITED:
            self._reload_rows()
        else:
            for group, slots in zip(self.groups, changed, strict=True):
                self._edit_rows(group, slots)
        for group in self.groups:
            group.loaded[:] = group.pairs
        return self._program.solution(self._times) if self._program.solve_linear(cutoff) else None

    @property
    def cost(self) -> float:
        """Of the last solution."""
        return self._program.highs.getObjectiveValue()

    def duals(self) -> Floats:
        """Of the last solution, by row."""
        return np.array(self._program.highs.getSolution().row_dual)

    def _edit_rows(self, group: Differences, slots: Ints) -> None:
        highs = self._program.highs
        old, new = (self._times[pairs[:, slots]].T.tolist() for pairs in (group.loaded, group.pairs))
        for row, before, after in zip(group.rows[slots].tolist(), old, new, strict=True):
            for column in before:
                if column not in after:
                    highs.changeCoeff(row, column, 0.0)
            for was, column, sign in zip(before, after, (-1.0, 1.0), strict=True):
                if column != was:
                    highs.changeCoeff(row, column, sign)
        highs.changeRowsBounds(len(group.rows), group.rows, *group.limits)

    def _reload_rows(self) -> None:
        highs = self._program.highs
        highs.clearSolver()
        highs.deleteRows(highs.getNumRow(), np.arange(highs.getNumRow()))
        for group in self.groups:
            columns = np.concatenate([self._times[group.pairs], group.over, group.under]).T
            signs = np.repeat([-1.0, 1.0, -1.0, 1.0], [1, 1, len(group.over), len(group.under)])
            count, starts = len(columns), np.arange(0, columns.size, len(signs))
            highs.addRows(count, *group.limits, columns.size, starts, columns.ravel(), np.tile(signs, count))


class _Blank(NamedTuple):
    """A program as loaded; the columns of its times; and each group's rows, overs and unders."""

    program: Program
    times: Ints
    places: list[list[Ints]]


_blanks: dict[tuple[int, tuple[Shape, ...]], _Blank] = {}


def _blank(size: int, shapes: tuple[Shape, ...], budget: Budget) -> _Blank:
    """The last few are kept: the other strategy, or a slider's next value, often needs the same one."""
    if (blank := _blanks.pop((size, shapes), None)) is None:
        model = _model(size, shapes)
        program = Program(model, budget, **_WARM_STARTS)
        parts = ((each.difference, each.over, each.under) for each in model.group.values())
        places = [list(map(program.places, each)) for each in parts]
        blank = _Blank(program, program.places(model.time), places)
    _blanks[size, shapes] = blank
    for old in list(_blanks)[:-_MAX_BLANKS]:
        _blanks.pop(old, None)
    return blank


def _model(size: int, shapes: Sequence[Shape]) -> ConcreteModel:
    """Minimise the pieces, where time[later] - time[earlier] - overs + unders is within a row's limits."""
    model = ConcreteModel()
    model.time = Var(range(size))
    model.group = Block(range(len(shapes)))
    times, pieces = list(model.time.values()), []
    for at, shape in enumerate(shapes):
        block, rows = model.group[at], range(shape.rows)
        block.over = Var(range(shape.over * shape.rows), within=NonNegativeReals)
        block.under = Var(range(shape.under * shape.rows), within=NonNegativeReals)
        over, under = list(block.over.values()), list(block.under.values())
        block.difference = Constraint(rows)
        for row, (earlier, later) in enumerate(_first_pairs(shape.rows, size).T.tolist()):
            overs = (-1 * each for each in over[row :: shape.rows])
            block.difference[row] = (
                quicksum([times[later], -1 * times[earlier], *overs, *under[row :: shape.rows]]) <= NO_LIMIT
            )
        pieces += over + under
    model.cost = Objective(expr=quicksum(pieces))
    return model


def _first_pairs(rows: int, size: int) -> Ints:
    return (np.arange(rows) + np.array([[0], [1]])) % size


def _numbered(earlier: Ints, later: Ints) -> Ints:
    """A number for each pair, and another for each repeat of it."""
    keys = (earlier << 40) + (later << 20)
    order = keys.argsort(kind="stable")
    ranked = keys[order]
    keys[order] += np.arange(len(keys)) - ranked.searchsorted(ranked)
    return keys
