"""A MILP that counts trains at a few departures only, and has no connections.

Take a spell of departures from one terminal. Only trains that arrive between the most turnaround before its
first and the least turnaround before its last can run them, so the rest are pull-outs. Spells that share no
departure add up. A spell begins at a trough or with the day, and ends at a peak.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

from pyomo.core import Binary, Integers, NonNegativeReals, Objective, VarList, quicksum

from model.optimise.budget import Budget
from model.optimise.paper.detours import Freedom
from model.optimise.paper.problem import Problem, ZoneTerminal
from model.optimise.paper.window_model import Outcome, minimise
from model.optimise.paper.windows import timetable_model


class Count(NamedTuple):
    """A departure at which a terminal's trains are counted: after it at a peak, before it at a trough."""

    terminal: int
    departure: int
    is_peak: bool


class PeakModel:
    """Every plan with this freedom. Any counts give a valid bound, and more give a closer one."""

    def __init__(self, problem: Problem, freedom: Freedom, counts: Iterable[Count], budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._earliest, self._latest = (limits.tolist() for limits in freedom.windows)
        self._model = model = timetable_model(problem, *freedom)
        model.in_time, model.usable = VarList(within=Binary), VarList(within=NonNegativeReals)
        model.level, model.tally = VarList(within=Integers), VarList(within=NonNegativeReals)
        self._may_be_full = {first for first, _ in freedom.blocks} | {
            way[-1] for way in problem.ways.values()
        }
        self._may_be_short = {first + step for first, size in freedom.blocks for step in range(1, size)}
        self._trains = quicksum(
            self._pull_outs(problem.terminals[terminal], own)
            for terminal, own in groupby(sorted(counts), key=lambda count: count.terminal)
        )

    @property
    def choices(self) -> int:
        """The arrivals and departures whose order the windows leave open."""
        return len(self._model.in_time)

    def least_deviation(self, trains: int, allowance: int, nodes: int) -> Outcome:
        """Among timetables that need no more trains at the counts. The draft may need more elsewhere."""
        model = self._model
        model.rules.add(self._trains + model.tally.add() <= trains)
        model.deviation.setub(allowance)
        model.aim = Objective(expr=model.deviation)
        return minimise(self._problem, model, nodes, self._budget)

    def _pull_outs(self, terminal: ZoneTerminal, counts: Iterable[Count]) -> Any:
        """All the rises of a level that is above the shortage at each peak, and under it at each trough."""
        model, rises, last = self._model, [], 0
        for is_peak, run in groupby(counts, key=lambda count: count.is_peak):
            level = model.level.add()
            model.rules.add(level >= last if is_peak else level <= last)
            if is_peak:
                rises.append(level - last)
            for _, departure, _ in run:
                self._budget.spent()
                leaving = self._calls(terminal, range(terminal.departing.start, departure + is_peak))
                usable = self._usable(terminal, departure, is_peak)
                if is_peak:
                    model.rules.add(level >= leaving - usable)
                else:
                    model.rules.add(level <= leaving - self._calls(terminal, terminal.arriving) + usable)
            last = level
        return quicksum(rises)

    def _usable(self, terminal: ZoneTerminal, departure: int, is_peak: bool) -> Any:
        """At most the arrivals that keep the least turnaround before a peak, or the most before a trough."""
        model, earliest, latest = self._model, self._earliest, self._latest
        sign, limit = (1, terminal.least) if is_peak else (-1, terminal.most)
        certain, doubtful = [], []
        for arrival in terminal.arriving[::sign]:
            waits = earliest[departure] - latest[arrival], latest[departure] - earliest[arrival]
            worst, best = sorted(sign * (wait - terminal.lag - limit) for wait in waits)
            if worst >= 0:
                certain.append(arrival)
            elif best >= 0 and not _is_zero(self._call(terminal, arrival)):
                doubtful.append((arrival, -worst, model.in_time.add()))
        usable = []
        for at, (arrival, miss, in_time) in enumerate(doubtful):
            margin = sign * (model.time[departure] - model.time[arrival] - terminal.lag - limit)
            # Each closer arrival that is in time leaves this one a headway more to spare.
            closer = [flag for *_, flag in doubtful[at + 1 :]]
            model.rules.add(margin >= miss * (in_time - 1) + self._problem.least_headway * quicksum(closer))
            if closer:
                model.rules.add(closer[0] <= in_time)
            usable.append(self._both(in_time, self._call(terminal, arrival)))
        return self._calls(terminal, certain) + quicksum(usable)

    def _both(self, flag: Any, call: Any) -> Any:
        if isinstance(call, int):
            return call * flag
        both = self._model.usable.add()
        self._model.rules.add(both <= flag)
        self._model.rules.add(both <= call)
        return both

    def _calls(self, terminal: ZoneTerminal, services: Iterable[int]) -> Any:
        return quicksum(self._call(terminal, service) for service in services)

    def _call(self, terminal: ZoneTerminal, service: int) -> Any:
        """1 if the service begins or ends at the terminal: a number where its type is settled."""
        if terminal.serves == "all":
            return 1
        is_open = service in self._may_be_full and service in self._may_be_short
        full = self._model.full[service] if is_open else int(service in self._may_be_full)
        return full if terminal.serves == "full" else 1 - full


def _is_zero(call: Any) -> bool:
    return isinstance(call, int) and call == 0
