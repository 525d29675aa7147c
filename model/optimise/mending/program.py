"""The fewest services moved, and then the fewest seconds, as a mixed-integer program.

It starts with the rows that the timetable breaks, and takes in more as its solutions break them. So it stays
as small as the conflicts' reach, and a solution that breaks no row is the best under all of them.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Binary, ConcreteModel, ConstraintList, Objective, Var, VarList, quicksum

from model.core.arrays import Flags, Ints
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.mending.rows import Row, Separation

# In services moved: what a last resort costs.
_PRICES = {"link": 30, "limit": 200, "lock": 1000}
# A service moved costs as much as this many moves of the furthest reach, so that their count comes first.
_COUNT_FIRST = 20
_FAIR_GAP = 0.3
# These programs are small, and the searches for a first solution take longer than branching does.
_OPTIONS = {"mip_allow_restart": False} | dict.fromkeys(
    (f"mip_heuristic_run_{name}" for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")), False
)


class Freedom(NamedTuple):
    """Services move in steps of `grid` by at most `reach` seconds. Only `jumpers` change order.

    Those include all that clash now. The kinds of thing in `gives_up` may go, at their prices.
    """

    grid: int
    reach: int
    jumpers: frozenset[int]
    gives_up: tuple[str, ...]


class Moves(NamedTuple):
    """`cost` is in services moved, with the last resorts at their prices; and then in seconds."""

    shifts: Ints
    cost: tuple[int, int]


class MendingProgram:
    """`earliest` is the earliest shift of each service; `rows` are all but those of `separation`."""

    def __init__(
        self, separation: Separation, rows: Sequence[Row], locked: Flags, earliest: Ints, freedom: Freedom
    ) -> None:
        self._separation, self._rows, self._freedom = separation, rows, freedom
        self._locked, self._earliest = locked, earliest
        self._touching: dict[int, list[Row]] = {}
        for row in rows:
            for service in row[:2]:
                self._touching.setdefault(service, []).append(row)
        still = np.zeros(len(locked), dtype=np.int64)
        self._taken = dict.fromkeys(row for row in rows if row.miss(still))
        self._opened: set[int] = set()
        self._take(freedom.jumpers, still)

    def best(self, budget: Budget) -> Moves | None:
        """None if no shifts keep the rows. Few seconds in all are found first, in case time runs out."""
        if (quick := self._unbroken(budget, counting=False)) is None or not quick.cost[0]:
            return quick
        fewest = self._unbroken(budget, counting=True)
        return fewest if fewest and fewest.cost < quick.cost else quick

    def _unbroken(self, budget: Budget, *, counting: bool) -> Moves | None:
        """Solve, and take in more rows, until a solution breaks none that was left out."""
        while (shifts := self._solved(budget, counting=counting)) is not None:
            moved, known = np.flatnonzero(shifts).tolist(), len(self._taken)
            self._take(moved, shifts)
            if not any(row.miss(shifts) for row in list(self._taken)[known:]):
                given_up = sum(_PRICES[row.kind] for row in self._taken if row.miss(shifts))
                moves = np.where(self._locked, _PRICES["lock"], 1)[moved].sum()
                return Moves(shifts, (given_up + int(moves), int(np.abs(shifts).sum())))
            self._follow_pushes(shifts.copy(), known)
        return None

    def _follow_pushes(self, shifts: Ints, known: int) -> None:
        """One move may push a long queue of trains. Take in all their rows now, to spare a solve for each."""
        while rows := list(self._taken)[known:]:
            known = len(self._taken)
            for row in rows:
                for service, sign in ((row.first, -1), (row.second, 1)):
                    if not shifts[service] and (push := row.push(shifts)):
                        shifts[service] = sign * push
                        self._take([service], shifts)

    def _take(self, services: Iterable[int], shifts: Ints) -> None:
        """The rows that bind these services, and those that they break with these shifts."""
        for service in sorted(services):
            others = self._separation.clashing(service, shifts)
            if service not in self._opened:
                self._opened.add(service)
                self._taken.update(dict.fromkeys(self._touching.get(service, ())))
                others += self._separation.neighbours(service)
            for other in others:
                row = self._separation.row(min(service, other), max(service, other))
                self._taken[row if {service, other} & self._freedom.jumpers else row.in_order()] = None

    def _solved(self, budget: Budget, *, counting: bool) -> Ints | None:
        shifts, rows = np.zeros(len(self._locked), dtype=np.int64), list(self._taken)
        services = sorted({service for row in rows for service in row[:2]})
        if not any(row.miss(shifts) for row in rows):
            return shifts
        if (counting and budget.spent()) or (model := self._model(services, rows, counting=counting)) is None:
            return None
        # The first solve only has to give a fair answer, and any will do once time is up.
        gap = 0 if counting else 1 if budget.spent() else _FAIR_GAP
        program = Program(model, budget, mip_rel_gap=gap, **_OPTIONS)
        if program.solve_integer(essential=not counting) == np.inf or not program.found:
            return None
        later, sooner = (program.solution(program.places(each)) for each in (model.later, model.sooner))
        shifts[services] = self._freedom.grid * (later - sooner)
        return shifts

    def _model(self, services: Sequence[int], rows: Sequence[Row], *, counting: bool) -> Any:
        """In steps: shift = later - sooner, and later + sooner <= reach * moved."""
        grid, reach, _, gives_up = self._freedom
        steps, model = -(-reach // grid), ConcreteModel()
        model.later, model.sooner = (Var(services, bounds=(0, steps)) for _ in range(2))
        model.moved, model.choices = Var(services, within=Binary), VarList(within=Binary)
        model.rules = ConstraintList()
        seconds, moves = [], []
        for at in services:
            model.sooner[at].setub(min(steps, int(-self._earliest[at] // grid)))
            seconds.append(model.later[at] + model.sooner[at])
            if self._locked[at] and "lock" not in gives_up:
                model.moved[at].setub(0)
            if counting or self._locked[at]:
                model.rules.add(seconds[-1] <= steps * model.moved[at])
                moves.append((_PRICES["lock"] if self._locked[at] else 1) * model.moved[at])
        for first, second, spans, kind in rows:
            options = _options(np.array(spans, dtype=float) / grid, 2 * steps)
            if kind in gives_up:
                options.append((-2 * steps, 2 * steps))
            if not options:
                return None
            chosen = [model.choices.add() for _ in options] if len(options) > 1 else [1]
            if len(options) > 1:
                model.rules.add(quicksum(chosen) == 1)
            if kind in gives_up:
                moves.append(_PRICES[kind] * chosen[-1])
            apart = model.later[second] - model.sooner[second] - model.later[first] + model.sooner[first]
            low, high = (
                sum(each * limit[side] for each, limit in zip(chosen, options, strict=True))
                for side in (0, 1)
            )
            model.rules.add(apart >= low)
            model.rules.add(apart <= high)
        model.cost = Objective(expr=_COUNT_FIRST * steps * quicksum(moves) + quicksum(seconds))
        return model


def _options(spans: np.ndarray, furthest: int) -> list[tuple[int, int]]:
    """The spans in whole steps, as far as they can be reached."""
    lows, highs = np.maximum(np.ceil(spans[:, 0]), -furthest), np.minimum(np.floor(spans[:, 1]), furthest)
    return [(int(low), int(high)) for low, high in zip(lows, highs, strict=True) if low <= high]
