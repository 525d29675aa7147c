"""The integer program that chooses among runs whose times are given.

Trains are a flow through each station's stock, so the relaxation is nearly whole. A rule that the trains
already running may be unable to keep has a price, and the exact timing settles it afterwards.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    Var,
    VarList,
    quicksum,
)

from model.core.arrays import Ints
from model.evaluate.measure import measure
from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.recovery.clashes import clashes
from model.optimise.recovery.cost import cost_of
from model.optimise.recovery.runs import Path, Run
from model.optimise.recovery.situation import Situation

# Prices, in the objective's seconds: a train left with nowhere to go, a rule broken and a lock broken.
_STRANDED, _BREACH, _LOCK = 1_000_000.0, 100_000.0, 30_000.0
# Two runs that clash delay all that follow closely. Holding a train short of a station is by the second.
_CLASH, _HOLDING = 8000.0, 2.0
# Of two equal changes, the earlier is chosen: a change counts this much more for each hour.
_HOURLY = 0.01
_SMALLEST_SHARE = 1e-6
_SEARCH = {"mip_rel_gap": 0.0, "mip_abs_gap": 30.0, "mip_max_nodes": 50, "mip_allow_restart": False}
# On programs this small, these sub-searches take longer than the branching that they save.
_SEARCH |= {"mip_heuristic_run_rins": False, "mip_heuristic_run_root_reduced_cost": False}


class Change(NamedTuple):
    """A count rises or falls by `step` at a `time`: always, or if this `variable` is 1."""

    time: float
    step: int
    variable: Any = None


def choose(
    situation: Situation,
    options: Sequence[Run],
    budget: Budget,
    *,
    every: bool,
    strict: bool = False,
    start: Sequence[Run] = (),
) -> list[Run] | None:
    """The cheapest runs found in time. With `every`, no service may be cancelled.

    A `strict` choice counts holding a train as a breach. The search is among the runs that the relaxation
    uses, and those of an earlier choice given as the `start`, or else the planned and the empty ones.
    """
    model = _Model(situation, options, every, strict).model
    program = Program(model, budget, **_SEARCH)
    columns, known = program.places(model.run), set(map(_identity, start))
    kept = np.array([_identity(run) in known if start else _is_basic(run, every, strict) for run in options])
    if not budget.spent():
        _narrow(program, columns[~kept], budget)
    if start:
        program.highs.setSolution(len(columns), columns, kept.astype(float))
    if budget.spent():
        return None
    program.solve_integer()
    if not program.found:
        return None
    return [run for run, chosen in zip(options, program.solution(columns), strict=True) if chosen]


def _is_basic(run: Run, every: bool, strict: bool) -> bool:
    """Whether it stays on offer whatever the relaxation does, so that every train has somewhere to go."""
    return every or run.as_planned or run.path.added or (strict and not run.late)


def _identity(run: Run) -> tuple[Path, int, bytes]:
    return run.path, run.first, run.times.tobytes()


def _narrow(program: Program, columns: Ints, budget: Budget) -> None:
    """Rule out those of the `columns` that the relaxation has no use for."""
    highs = program.highs
    highs.setOptionValue("solve_relaxation", True)
    highs.setOptionValue("time_limit", max(budget.left, 0.001))
    if program.solve_linear():
        unused = columns[np.array(highs.getSolution().col_value)[columns] < _SMALLEST_SHARE]
        highs.changeColsBounds(len(unused), unused, *np.zeros((2, len(unused))))
    highs.setOptionValue("solve_relaxation", False)


class _Model:
    def __init__(self, situation: Situation, options: Sequence[Run], every: bool, strict: bool) -> None:
        self._situation, self._strict = situation, strict
        self.model = model = ConcreteModel()
        model.run = Var(range(len(options)), within=Binary)
        model.spare, model.rules = VarList(within=NonNegativeReals), ConstraintList()
        self._runs = list(zip(options, model.run.values(), strict=True))
        self._costs = [self._price(run) * chosen for run, chosen in self._runs]
        self._cover(every)
        for clash in clashes(situation, options):
            model.rules.add(quicksum(model.run[at] for at in clash) - self._at_a_price(_CLASH) <= 1)
        self._supply()
        if situation.scenario.limits.balanced:
            self._balance()
        model.cost = Objective(expr=quicksum(self._costs))

    def _price(self, run: Run) -> float:
        incident = self._situation.incident
        hours = max(run.path.service.departure - incident.at, 0) / 3600
        locked = run.path.service.locked and run.as_planned
        return cost_of(run, incident.tolerance) * (1 + _HOURLY * hours) - _LOCK * locked

    def _at_a_price(self, price: float) -> Any:
        variable = self.model.spare.add()
        self._costs.append(price * variable)
        return variable

    def _cover(self, every: bool) -> None:
        """At most one of a service's runs covers each section. One that has left runs from its origin."""
        by_path: dict[Path, list[tuple[Run, Any]]] = defaultdict(list)
        for run, chosen in self._runs:
            by_path[run.path].append((run, chosen))
        for path, runs in by_path.items():
            for column in {run.first for run, _ in runs}:
                covering = [chosen for run, chosen in runs if run.first <= column < run.last]
                if not column and (every or path.done or runs[0][0].withdrawn):
                    self.model.rules.add(quicksum(covering) == 1)
                elif not column and path.hold:
                    self.model.rules.add(quicksum(covering) + self._at_a_price(_STRANDED) == 1)
                elif len(covering) > 1:
                    self.model.rules.add(quicksum(covering) <= 1)

    def _supply(self) -> None:
        situation = self._situation
        arrivals: dict[int, list[Change]] = defaultdict(list)
        departures: dict[int, list[Change]] = defaultdict(list)
        deadlines: dict[int, list[Change]] = defaultdict(list)
        for run, chosen in (*((run, None) for run in situation.standing), *self._runs):
            if not run.withdrawn:
                arrivals[run.destination].append(Change(run.arrival, 1, chosen))
                deadlines[run.destination].append(Change(self._deadline(run), 1, chosen))
                if not run.done:
                    departures[run.origin].append(Change(run.departure, -1, chosen))
        reserved = self._locked_links()
        for station in sorted({*arrivals, *departures}):
            came, left, stock = arrivals[station], departures[station], situation.stock[station]
            least, most = situation.turnarounds[station]
            # Departures so far are within the stock and the arrivals that are ready.
            self._never_negative(stock, [*_after(came, least), *left, *reserved[station]])
            rules = situation.scenario.rules_at(situation.track.names[station])
            if station not in situation.depots:
                # Each arrival has left within the longest turnaround, and has found a berth.
                overdue = _reversed([*deadlines[station], *left])
                self._never_negative(0, overdue, _HOLDING, binding_until=situation.incident.at + most)
                if rules.berths:
                    self._never_negative(rules.berths, _reversed(came + left), _HOLDING)
            elif rules.depot_capacity:
                standing = measure(situation.scenario, situation.plan).most_standing.get(rules.name, 0)
                room = rules.depot_capacity + standing - stock
                self._never_negative(room, _reversed(came + left), _HOLDING)

    def _deadline(self, run: Run) -> int:
        """By when its train must leave again. Strictly, one that turns short leaves room to be delayed."""
        least, most = self._situation.turnarounds[run.destination]
        return run.arrival + ((least + most) // 2 if self._strict and run.last < run.path.end else most)

    def _locked_links(self) -> dict[int, list[Change]]:
        """A link that is kept takes its train out of the station's stock while it stands."""
        on_time = {run.path: chosen for run, chosen in self._runs if run.as_planned and not run.withdrawn}
        standing = {run.path for run in self._situation.standing}
        reserved: dict[int, list[Change]] = defaultdict(list)
        for before, after in self._situation.locked_links:
            if after in on_time and (before in on_time or before in standing):
                kept = self._at_a_price(-_LOCK)
                for path in (before, after):
                    self.model.rules.add(kept <= on_time.get(path, 1))
                taken = Change(self._situation.ready(before.whole), -1, kept)
                reserved[after.whole.origin] += [taken, Change(after.whole.departure, 1, kept)]
        return reserved

    def _never_negative(
        self, start: int, changes: Iterable[Change], price: float | None = None, binding_until: float = -1
    ) -> None:
        """A count stays at 0 or more: a row for each spell of rises and then falls.

        With a `price` for each second, it may fall below. That breaks a rule up to `binding_until`, and to
        end there is worse.
        """
        ordered = sorted(changes, key=lambda change: (change.time, -change.step))
        spells = [list(each) for _, each in groupby(ordered, key=lambda change: change.step)]
        level: list[Any] = [start]
        for spell, following in zip(spells, [*spells[1:], None], strict=False):
            level += [each.step if each.variable is None else each.step * each.variable for each in spell]
            if spell[0].step < 0:
                new = [self.model.spare.add()]
                if price is not None:
                    cost = price * (following[0].time - spell[0].time) if following else _STRANDED
                    cost += _BREACH * (self._strict or spell[0].time <= binding_until)
                    new.append(-1 * self._at_a_price(cost))
                self.model.rules.add(quicksum([*level, *(-1 * each for each in new)]) == 0)
                level = new

    def _balance(self) -> None:
        """As many trains reach each depot in the day as leave it."""
        gains: dict[int, list[Any]] = defaultdict(list)
        finished = [(path.whole, 1) for path in self._situation.paths if path.finished]
        for run, chosen in (*finished, *self._runs):
            gains[run.destination].append(chosen)
            gains[run.origin].append(-1 * chosen)
        for depot in sorted(self._situation.depots):
            over, under = self._at_a_price(_BREACH), self._at_a_price(_BREACH)
            self.model.rules.add(quicksum(gains[depot]) + under - over == 0)


def _after(changes: Iterable[Change], seconds: int) -> list[Change]:
    return [each._replace(time=each.time + seconds) for each in changes]


def _reversed(changes: Iterable[Change]) -> list[Change]:
    return [each._replace(step=-each.step) for each in changes]
