"""The best times for given service types and connections.

Every row is a difference of two times, so the linear program has whole-second optima. It is built once;
a new pattern or new connections only point its rows at other services, and HiGHS starts from its last basis.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from pyomo.core import ConcreteModel, Constraint, NonNegativeReals, Objective, Var, quicksum

from model.core.arrays import Flags, Ints
from model.core.fields import AREAS
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem
from model.optimise.paper.stocks import from_stock, has_room
from model.optimise.paper.turns import Turns

# Presolve, scaling and steepest-edge weights would be redone after every edit, at more cost than gain.
_WARM_STARTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 0}
_NO_LIMIT = 10**7

_Rows = tuple[Ints, Ints, int, int]


class _Gaps:
    """A row for each service: lower <= its time - the time of one other service (+ errors) <= upper."""

    def __init__(self, program: Program, rows: Ints, times: Ints, others: Ints) -> None:
        self._highs = program.highs
        self.rows, self._times, self._others = rows, times, others

    def bind(self, services: Ints, others: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        """Set the rows of `services`, and free the rest."""
        moved = self._others[services] != others
        edits = self.rows[services], self._times[self._others[services]], self._times[others]
        for row, old, new in zip(*(edit[moved].tolist() for edit in edits), strict=True):
            self._highs.changeCoeff(row, old, 0.0)
            self._highs.changeCoeff(row, new, -1.0)
        self._others[services] = others
        lowers, uppers = np.full(len(self.rows), -np.inf), np.full(len(self.rows), np.inf)
        lowers[services], uppers[services] = lower, upper
        self._highs.changeRowsBounds(len(self.rows), self.rows, lowers, uppers)


class Timing:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._targets = np.array([problem.area1_targets, problem.area2_targets])
        # A target beyond the limits costs a constant more than the nearest one within them.
        self._aims = problem.within_limits(self._targets)
        self._out_of_reach = np.abs(self._targets - self._aims)
        model = self._model()
        self._program = program = Program(model, budget, **_WARM_STARTS)
        self._times = program.places(model.time)
        self._errors = np.concatenate([program.places(model.over), program.places(model.under)])
        self._area1, self._turnarounds = (
            _Gaps(program, program.places(rows), self._times, self._neighbours())
            for rows in (model.area1_headway, model.turnaround)
        )
        self._berths = (
            _Gaps(program, program.places(model.berth), self._times, self._neighbours())
            if len(model.berth)
            else None
        )
        self._area2_rows = program.places(model.area2_headway)
        self._limit_errors((np.inf, np.inf))

    def best(self, short: Flags, turns: Sequence[Turns], cutoff: float = np.inf) -> Draft | None:
        """The least deviation that makes these connections, if that is no more than `cutoff`."""
        self._bind(short, turns)
        return self._solve(short, cutoff)

    def evened(self, draft: Draft) -> Draft:
        """The same trains and no more deviation, with the worst headway as near its target as may be.

        Area 2 then gets a turn of its own, since one forced gap in area 1 would otherwise excuse any in it.
        """
        self._bind(draft.short, [self._holding_trains(draft, turns) for turns in draft.turns])
        draft = self._bisect(draft, area1_limit=None)
        if draft.worst_by_area[1] <= draft.worst_by_area[0]:
            draft = self._bisect(draft, area1_limit=draft.worst_by_area[0])
        self._limit_errors((np.inf, np.inf))
        return draft

    def _holding_trains(self, draft: Draft, turns: Turns) -> Turns:
        """Connections that keep the draft's trains at one terminal, and leave its times room to move."""
        if not self._problem.by_fleet:
            return turns.centred(0.5)
        return from_stock(turns.terminal, draft.times, draft.short) if has_room(turns.terminal) else turns

    def _bisect(self, draft: Draft, area1_limit: int | None) -> Draft:
        def worst(draft: Draft) -> int:
            return max(draft.worst_by_area) if area1_limit is None else draft.worst_by_area[1]

        # Many drafts cannot be bettered, which the first try shows.
        too_tight, limit = -1, worst(draft) - 1
        while too_tight + 1 < worst(draft) and not self._budget.spent():
            self._limit_errors((limit if area1_limit is None else area1_limit, limit))
            better = self._solve(draft.short, draft.deviation)
            if better and worst(better) <= limit:
                draft = better
            else:
                too_tight = limit
            limit = (too_tight + worst(draft)) // 2
        return draft

    def _solve(self, short: Flags, cutoff: float) -> Draft | None:
        problem = self._problem
        opening, closing = problem.blocks(short)
        constant = self._out_of_reach[0, opening].sum() + self._out_of_reach[1, problem.followed].sum()
        if not self._program.solve_linear(cutoff - constant + 0.5):
            return None
        duals = np.array(self._program.highs.getSolution().row_dual)
        pressure = np.zeros(problem.size, dtype=np.int64)
        in_area1 = np.repeat(duals[self._area1.rows[opening]], closing - opening)
        pressure[problem.followed] = np.sign(np.rint(duals[self._area2_rows] + in_area1))
        return Draft(problem, self._program.solution(self._times), short, pressure)

    def _bind(self, short: Flags, turns: Sequence[Turns]) -> None:
        opening, closing = self._problem.blocks(short)
        self._area1.bind(opening, closing, -self._aims[0, opening], -self._aims[0, opening])
        self._turnarounds.bind(*_stacked(map(_turnaround_rows, turns)))
        if self._berths:
            self._berths.bind(*_stacked(map(_berth_rows, turns)))

    def _limit_errors(self, worst_by_area: tuple[float, float]) -> None:
        """Keep every headway within the scenario's limits, and within its area's worst of its target."""
        allowed = np.maximum(np.array(worst_by_area)[:, None] - self._out_of_reach, 0)
        room = self._problem.most_headway - self._aims, self._aims - self._problem.least_headway
        uppers = np.minimum(room, allowed).ravel()
        self._program.highs.changeColsBounds(len(uppers), self._errors, np.zeros(len(uppers)), uppers)

    def _neighbours(self) -> Ints:
        return np.roll(np.arange(self._problem.size), -1)

    def _model(self) -> ConcreteModel:
        """Minimise the errors, where next time - time = aim + over - under in each area."""
        problem = self._problem
        services = range(problem.size)
        following, aims = self._neighbours().tolist(), self._aims.tolist()
        model = ConcreteModel()
        model.time = Var(services, bounds=(problem.start, problem.end))
        for way in problem.ways.values():
            model.time[way[0]].setub(problem.start)
            model.time[way[-1]].setlb(problem.end)
        model.over = Var(AREAS, services, within=NonNegativeReals)
        model.under = Var(AREAS, services, within=NonNegativeReals)

        def headway(area: int, service: int) -> Constraint:
            gap = model.time[service] - model.time[following[service]]
            return gap + model.over[area, service] - model.under[area, service] == -aims[area - 1][service]

        model.area2_headway = Constraint(
            problem.followed.tolist(), rule=lambda _, service: headway(2, service)
        )
        model.area1_headway = Constraint(services, rule=lambda _, service: headway(1, service))

        def not_yet_bound(_: ConcreteModel, service: int) -> Constraint:
            return model.time[service] - model.time[following[service]] <= _NO_LIMIT

        model.turnaround = Constraint(services, rule=not_yet_bound)
        has_berths = any(terminal.berths for terminal in problem.terminals)
        model.berth = Constraint(services if has_berths else [], rule=not_yet_bound)
        model.deviation = Objective(expr=quicksum([*model.over.values(), *model.under.values()]))
        return model


def _turnaround_rows(turns: Turns) -> _Rows:
    """least <= departure - arrival <= most, for each connection."""
    (earlier, later), terminal = turns.connections, turns.terminal
    return later, earlier, terminal.lag + terminal.least, terminal.lag + terminal.most


def _berth_rows(turns: Turns) -> _Rows:
    """A train that stays arrives no sooner than the one whose berth it takes has left."""
    leaving, arriving = turns.handovers
    return arriving, leaving, -turns.terminal.lag, _NO_LIMIT


def _stacked(rows: Iterable[_Rows]) -> Ints:
    return np.hstack([np.empty((4, 0), dtype=np.int64), *(np.broadcast_arrays(*each) for each in rows)])
