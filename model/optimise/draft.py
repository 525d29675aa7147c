"""A timetable under consideration, with its figures."""

from functools import cached_property

from model.front import Point
from model.optimise.problem import Flags, Ints, Problem
from model.optimise.turns import Turns


class Draft:
    """Times and types that keep the headway limits, with as many connections as they allow."""

    def __init__(self, problem: Problem, times: Ints, short: Flags) -> None:
        self.times = times
        self.short = short
        errors = problem.errors(times, short)
        self.deviation = int(sum(area.sum() for area in errors))
        self.worst_by_area = tuple(int(area.max()) for area in errors)
        self.turns = tuple(Turns.most(terminal, times, short) for terminal in problem.terminals)
        self.pull_outs = sum(turns.pull_outs for turns in self.turns)
        self.evened = False

    @cached_property
    def fleet(self) -> int:
        return sum(turns.fleet for turns in self.turns)

    @property
    def merit(self) -> tuple[int, ...]:
        """Of two drafts with the same pull-outs, the lower is the better."""
        return self.deviation, max(self.worst_by_area), self.worst_by_area[1], self.fleet

    @cached_property
    def point(self) -> Point:
        pairs = (zip(*(side.tolist() for side in turns.connections), strict=True) for turns in self.turns)
        return Point(
            self.pull_outs,
            self.fleet,
            self.deviation,
            line_times=tuple(self.times.tolist()),
            short=tuple(self.short.tolist()),
            connections=tuple(pair for terminal in pairs for pair in terminal),
        )
