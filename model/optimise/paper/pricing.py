"""The least deviation plus tolls that one direction can have, by dynamic programming.

Times lie on a grid, yet the result bounds every timetable. Round all of a timetable's times to the grid with
one random threshold: each time and each gap keeps its mean and moves to a neighbouring grid value. So a cost
may be replaced by any grid values whose straight-line interpolation lies under it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from model.core.arrays import Flags, Floats, Ints
from model.optimise.budget import Budget
from model.optimise.paper.problem import Problem

_SERVICES_BETWEEN_PAUSES = 16


@dataclass(frozen=True)
class Cheapest:
    """A bound on one direction's cost, and a timetable on the grid that about reaches it."""

    cost: float
    times: Ints
    short: Flags


class _Costs(NamedTuple):
    """Each is indexed by service, place, and steps beyond that place."""

    from_full: Floats
    short_toll: Floats


class Lattice:
    """A service at `place` leaves `place` steps after its earliest grid time. Places never fall."""

    def __init__(self, problem: Problem, way: range, step: int, windows: tuple[Ints, Ints]) -> None:
        self._problem, self._step = problem, step
        targets = problem.area2_targets[way.start : way.stop - 1]
        # Each headway's grid passes through its target, where its cost bends.
        shortest = problem.least_headway - (problem.least_headway - targets) % step
        self._earliest = np.concatenate([[0], np.cumsum(shortest)])
        sizes = range(1, min(problem.longest_block, len(targets)) + 1)
        tightest = min((self._earliest[size:] - self._earliest[:-size]).min() for size in sizes)
        self._width = 1 + math.ceil((min(problem.most_headway, problem.day) - tightest) / step)
        self._area1 = [self._area1_costs(way, size) for size in sizes]
        moves = np.arange(self._width)
        moves = moves - moves[:, None]
        self._area2 = np.where(moves < 0, np.inf, np.abs((shortest - targets)[:, None, None] + step * moves))
        earliest, latest = (times[way] - problem.start - self._earliest for times in windows)
        self._places = list(map(slice, (earliest // step).tolist(), (1 - -latest // step).tolist()))
        # The day may end between two places. Any cost that is linear and nil at the true end is fair, and
        # this slope takes away what the nearer place to the targets would save.
        last = self._earliest[-1] + step * np.arange(self._places[-1].start, self._places[-1].stop)
        self._ending = 2 * np.sign(problem.day - targets.sum()) * (problem.day - last)

    def cheapest(self, tolls: Floats, budget: Budget) -> Cheapest | None:
        """`tolls[short, second of the day]` is in seconds of deviation. None if time runs out."""
        places = np.arange(self._places[-1].stop + self._width)
        seconds = np.minimum(self._earliest[:, None] + self._step * places, self._problem.day + self._step)
        full_toll, short_toll = _lowered(tolls, self._step).take(seconds + self._step, axis=1, mode="clip")
        from_full = np.full_like(full_toll, np.inf)
        costs = _Costs(*(sliding_window_view(each, self._width, axis=1) for each in (from_full, short_toll)))
        from_full[-1, self._places[-1]] = full_toll[-1, self._places[-1]] + self._ending
        for at in reversed(range(len(from_full) - 1)):
            if at % _SERVICES_BETWEEN_PAUSES == 0 and budget.spent():
                return None
            here = self._places[at]
            onward = np.minimum(*self._block(costs, at, here)[0]) + self._area2[at, 0, :, None]
            from_full[at, here] = full_toll[at, here] + onward.min(axis=0)
        return Cheapest(float(from_full[0, 0]), *self._path(costs, budget))

    def _block(self, costs: _Costs, opening: int, places: slice) -> list[tuple[Floats, Floats]]:
        """For each later service that the block could reach: the cost from there on if it is full-length,
        and if it is short, by steps taken since the opening and by the opening's place."""
        options: list[tuple[Floats, Floats]] = []
        for at in range(min(opening + len(self._area1), len(self._earliest) - 1), opening, -1):
            if_full = costs.from_full[at, places].T + self._area1[at - opening - 1][opening, :, None]
            if options:
                onward = np.minimum(*options[0]) + self._area2[at, :, :, None]
                if_short = costs.short_toll[at, places].T + onward.min(axis=1)
            else:
                if_short = np.full_like(if_full, np.inf)
            options.insert(0, (if_full, if_short))
        return options

    def _path(self, costs: _Costs, budget: Budget) -> tuple[Ints, Flags]:
        places, short = [0], [False]
        while len(places) < len(self._earliest):
            budget.spent()
            opening, taken = places[-1], 0
            for if_full, if_short in self._block(costs, len(places) - 1, slice(opening, opening + 1)):
                taken = int(
                    np.argmin(np.minimum(if_full, if_short)[:, 0] + self._area2[len(places) - 1, taken])
                )
                places.append(opening + taken)
                short.append(if_short[taken, 0] < if_full[taken, 0])
                if not short[-1]:
                    break
        return self._problem.start + self._earliest + self._step * np.array(places), np.array(short)

    def _area1_costs(self, way: range, size: int) -> Floats:
        """By opening service and steps taken: a block's error in area 1, or infinity if it is too long."""
        problem, step = self._problem, self._step
        shortest = (self._earliest[size:] - self._earliest[:-size])[:, None]
        spans = shortest + step * np.arange(self._width)
        targets = problem.area1_targets[way.start : way.stop - size, None]
        # The bend moves to the grid, away from the span that area 2 wants, and that span's cost stays exact.
        wanted = np.convolve(problem.area2_targets[way.start : way.stop - 1], np.ones(size), "valid")[:, None]
        moved = np.where(targets > wanted, (shortest - targets) % step, -((targets - shortest) % step))
        errors = np.abs(spans - targets - moved) - np.abs(moved)
        return np.where(spans < problem.most_headway + step, errors, np.inf)


def reach(problem: Problem, way: range) -> tuple[Ints, Ints]:
    """The earliest and latest second of the day at which the headway limits let each service leave."""
    before = np.arange(len(way))
    after = before[::-1]
    return (
        np.maximum(before * problem.least_headway, problem.day - after * problem.most_headway),
        np.minimum(before * problem.most_headway, problem.day - after * problem.least_headway),
    )


def _lowered(tolls: Floats, step: int) -> Floats:
    """Padded by a step each side, and lowered so that no chord one step long passes above the tolls.

    A chord overshoots by at most a quarter of its length times the rise in slope beneath it.
    """
    padded = np.pad(tolls, ((0, 0), (2 * step + 1, 2 * step + 1)), mode="edge")
    bends = np.cumsum(np.maximum(np.diff(padded, 2), 0), axis=1)
    beneath = bends[:, step - 1 : -1] - bends[:, :-step]
    return padded[:, step + 1 : -step - 1] - step / 4 * np.maximum(beneath[:, :-step], beneath[:, step:])
