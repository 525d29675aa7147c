"""A timetable under consideration, with its figures."""

import math

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.cached import cached
from model.optimise.paper.point import ZonePoint
from model.optimise.paper.problem import Problem
from model.optimise.stocks import without_idle_trains
from model.optimise.turns import Turns


class Draft:
    """Times and types that keep the headway limits, with as many connections as they allow.

    `pressure` says of each headway whether saving trains pushes it to be longer (1), shorter (-1) or neither.
    """

    def __init__(self, problem: Problem, times: Ints, short: Flags, pressure: Ints | None = None) -> None:
        self._problem = problem
        self.times = times
        self.short = short
        self.pressure = np.zeros_like(times) if pressure is None else pressure
        errors = problem.errors(times, short)
        self.deviation = int(sum(area.sum() for area in errors))
        self.worst_by_area = tuple(int(area.max()) for area in errors)
        self.turns = tuple(terminal.turns(times, short).most() for terminal in problem.terminals)
        self.pull_outs = sum(turns.pull_outs for turns in self.turns)

    @cached
    def fleet(self) -> int:
        return sum(turns.fleet for turns in self.turns)

    @property
    def trains(self) -> int:
        """Those that the weight prices."""
        return self.fleet if self._problem.by_fleet else self.pull_outs

    @cached
    def excess(self) -> float:
        """By how many trains the draft passes the fleet cap and the depots' capacities; 0 when it is sound.

        Infinite if it needs a depot that is not there, or is out of balance: no change of times mends that.
        """
        limits = self._problem.scenario.limits
        for turns in self.turns:
            if not turns.terminal.has_depot and (turns.pull_outs or turns.pull_ins):
                return math.inf
            if limits.balanced and turns.pull_outs != turns.pull_ins:
                return math.inf
        over_cap = max(0, self.fleet - limits.max_fleet) if limits.max_fleet else 0
        return over_cap + sum(turns.overflow for turns in self.turns)

    @property
    def unevenness(self) -> tuple[int, int, int]:
        return self.deviation, max(self.worst_by_area), self.worst_by_area[1]

    def is_better_than(self, other: "Draft") -> bool:
        """Of two drafts with the same trains."""
        if not self._problem.by_fleet:
            return (*self.unevenness, self.fleet) < (*other.unevenness, other.fleet)
        if self.deviation != other.deviation:
            return self.deviation < other.deviation
        return (self.train_seconds, self.unevenness) < (other.train_seconds, other.unevenness)

    @cached
    def train_seconds(self) -> int:
        """From each pull-out of the draft's plan to its pull-in, added up."""
        standing = sum(
            int((each.depart[each.fed] - each.arrive[each.feeding]).sum()) for each in self._final_turns
        )
        return standing + int(
            self._problem.trip_times[self.short.astype(int), np.arange(len(self.short))].sum()
        )

    @cached
    def _final_turns(self) -> tuple[Turns, ...]:
        """The plan's connections. Where pull-outs cost nothing, no train stands idle to save one."""
        if not self._problem.by_fleet:
            return self.turns
        return tuple(without_idle_trains(turns, self._problem.most_headway) for turns in self.turns)

    @cached
    def point(self) -> ZonePoint:
        pairs = (
            zip(*(side.tolist() for side in turns.connections), strict=True) for turns in self._final_turns
        )
        return ZonePoint(
            sum(turns.pull_outs for turns in self._final_turns),
            self.fleet,
            self.deviation,
            line_times=tuple(self.times.tolist()),
            short=tuple(self.short.tolist()),
            connections=tuple(pair for terminal in pairs for pair in terminal),
        )
