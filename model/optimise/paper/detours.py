"""The least deviation of any timetable that has a given block, or a given service at a given second.

Dynamic programming over blocks, from each end of the day. It ignores trains, and all limits on headways but
those in `block_costs`, so its figures are never too high. A service's offset is its time less the time at
which the area 2 targets put it.
"""

from typing import NamedTuple

import numpy as np

from model.core.arrays import Floats
from model.optimise.budget import Budget
from model.optimise.paper.blocks import block_costs
from model.optimise.paper.problem import Problem
from model.optimise.paper.windows import Block, Windows, all_blocks, widest_windows


class Freedom(NamedTuple):
    """All that a timetable within some allowance can use."""

    windows: Windows
    blocks: list[Block]


class Detours:
    """Serves any allowance up to the one that it is made with. Its work is services times that allowance."""

    def __init__(self, problem: Problem, allowance: int, budget: Budget) -> None:
        self.allowance = allowance
        self._widest = widest_windows(problem)
        self._ways = [_Way(problem, way, allowance, budget) for way in problem.ways.values()]

    def within(self, allowance: int) -> Freedom | None:
        """None if no timetable has so little deviation."""
        spare = allowance - sum(way.least for way in self._ways)
        if spare < 0:
            return None
        earliest, latest, blocks = [], [], []
        for way in self._ways:
            reached = way.by_offset <= way.least + spare
            earliest.append(way.first_times + reached.argmax(axis=1))
            latest.append(way.first_times + self.allowance - reached[:, ::-1].argmax(axis=1))
            blocks += [block for block, least in way.by_block.items() if least <= way.least + spare]
        windows = (
            np.maximum(np.hstack(earliest), self._widest[0]),
            np.minimum(np.hstack(latest), self._widest[1]),
        )
        return Freedom(windows, blocks) if (windows[0] <= windows[1]).all() else None


class _Way:
    """One direction. Rows are its services, and columns the seconds from each one's `first_times`."""

    def __init__(self, problem: Problem, way: range, allowance: int, budget: Budget) -> None:
        on_target = problem.start + np.cumsum([0, *problem.area2_targets[way][:-1]])
        # Area 2 alone pays for the way to an offset, and from there to the last service's.
        last_offset = int(problem.end - on_target[-1])
        lowest = (last_offset - allowance + 1) // 2
        self.first_times = on_target + lowest
        self.by_block: dict[Block, float] = {}
        before, after = np.full((2, len(way), allowance + 1), np.inf)
        if abs(last_offset) <= allowance:
            before[0, -lowest] = after[-1, last_offset - lowest] = 0
        costs, steps = block_costs(problem), []
        for first, size in all_blocks(problem):
            base, shortest, longest = (int(table[size - 1, first]) for table in costs)
            if first in way and base <= allowance:
                row = first - way.start
                span = int(on_target[row + size] - on_target[row])
                steps.append((row, size, base, shortest - span, longest - span))
        for row, size, base, low, high in reversed(steps):
            budget.spent()
            np.minimum(after[row], base + _moved(after[row + size], -high, -low, slope=2), out=after[row])
        self.least = float((before[0] + after[0]).min())
        self.by_offset = np.full_like(before, np.inf)
        for row, size, base, low, high in steps:
            budget.spent()
            reached = base + _moved(before[row], low, high, slope=2)
            np.minimum(before[row + size], reached, out=before[row + size])
            least = float((reached + after[row + size]).min())
            self.by_block[way.start + row, size] = least
            if size > 1 and least <= allowance:
                # A short service strays at the cost of area 2 alone.
                strayed = _moved(before[row], 0, 0, slope=1) + _moved(after[row + size], 0, 0, slope=1)
                shorts = self.by_offset[row + 1 : row + size]
                np.minimum(shorts, np.maximum(strayed, least), out=shorts)
        np.minimum(self.by_offset, before + after, out=self.by_offset)


def _moved(costs: Floats, low: int, high: int, slope: int) -> Floats:
    """Each offset's least cost, if moves of `low` to `high` are free and a second more costs `slope`."""
    left, right = max(high, 0), max(-low, 0)
    padded = np.full(left + len(costs) + right, np.inf)
    padded[left : left + len(costs)] = costs
    ramp = slope * np.arange(len(padded))
    least = np.minimum(
        np.minimum.accumulate(padded - ramp) + ramp, np.minimum.accumulate((padded + ramp)[::-1])[::-1] - ramp
    )
    covered = 0
    while step := min(covered + 1, high - low - covered):
        least, covered = np.minimum(least[:-step], least[step:]), covered + step
    return least[left - high : left - high + len(costs)]
