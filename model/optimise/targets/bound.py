"""For each fleet, a deviation that no timetable of the scenario's patterns can beat.

A train that enters an area covers the target headway after it, and deviation is at least the time that is
not covered. The entry also keeps its train busy for a known while. In any hours, a fleet can be busy only
for so long, so some time must go uncovered. docs/method.md gives the argument in full.
"""

import math

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget
from model.optimise.targets.problem import Problem

_CELLS, _SHORTEST_CELL = 1500, 5
_MAX_PEAKS = 3
_MAX_LEVELS = 60


def floor_of(problem: Problem, budget: Budget) -> tuple[tuple[int, int], ...]:
    """Pairs of a fleet and a deviation, most trains first. Every plan has at least both of some pair."""
    cover = _Cover(problem)
    most = max(1, math.ceil(cover.need.max(initial=0)))
    step = math.ceil(most / _MAX_LEVELS)
    floor = [(most, 0)]
    for fleet in range(most - 1, 0, -step):
        budget.spent()
        # What holds for a fleet holds for the smaller ones that the step passes over.
        pair = max(1, fleet - step + 1), max(cover.uncovered(fleet), floor[-1][1])
        floor[len(floor) - (pair[1] == floor[-1][1]) :] = [pair]
    return tuple(floor)


class _Cover:
    """The time that must be covered, in cells. A cell's train enters from `earliest` to the cell's end."""

    def __init__(self, problem: Problem) -> None:
        wanted = problem.wanted
        length = max(_SHORTEST_CELL, math.ceil((wanted.edges[-1] - wanted.edges[0]) / _CELLS))
        cells = [np.zeros((5, 0), dtype=np.int64)]
        for at, start, end in zip(wanted.spell_gauge, wanted.spell_start, wanted.spell_end, strict=True):
            starts = np.arange(start + wanted.target_at(int(at), start), end, length)
            ends = np.minimum(starts + length, end)
            targets = wanted.targets[at] * (wanted.edges[:-1] >= start)
            reaching = (wanted.edges[:-1] < ends[:, None]) & (wanted.edges[1:] + targets > starts[:, None])
            longest = (targets * reaching).max(axis=1)
            cells.append(
                np.array(
                    [
                        np.full(len(ends), at),
                        np.maximum(starts - longest, start),
                        ends,
                        ends - starts,
                        longest,
                    ]
                )
            )
        gauge, self.earliest, self.ends, self.seconds, self.headway = np.hstack(cells)
        self.busy_from, self.busy_until = (each[gauge] for each in _busy(problem))
        self.moments = np.arange(
            wanted.edges[0], wanted.edges[-1] + self.busy_until.max(initial=0) + length, length
        )
        #: About how many trains the targets keep busy at each of the `moments`.
        self.need = self._trains_by(self.busy_from) - self._trains_by(self.busy_until)

    def uncovered(self, fleet: int) -> int:
        """The least seconds, by the hours in which the targets need more than this fleet."""
        edges = np.flatnonzero(np.diff(np.pad(self.need > fleet, 1))).clip(max=len(self.moments) - 1)
        peaks = sorted(self.moments[edges].reshape(-1, 2).tolist(), key=lambda peak: peak[0] - peak[1])[
            :_MAX_PEAKS
        ]
        # The least busy time in the peaks that each second of a cell costs to cover.
        rates = np.zeros(len(self.ends))
        for peak in peaks:
            rates += (
                np.minimum(self._busy_in(self.earliest, *peak), self._busy_in(self.ends, *peak))
                / self.headway
            )
        excess = rates @ self.seconds - fleet * sum(end - start for start, end in peaks)
        if excess <= 1e-6:
            return 0
        order = np.argsort(-rates)[: np.count_nonzero(rates)]
        saved, seconds = (np.append(0, each[order].cumsum()) for each in (rates * self.seconds, self.seconds))
        return math.ceil(np.interp(excess, saved, seconds) - 1e-6)

    def _busy_in(self, entry: Ints, start: int, end: int) -> Ints:
        """It rises, stays level and falls with `entry`, so its least in any span is at one end."""
        return (np.minimum(entry + self.busy_until, end) - np.maximum(entry + self.busy_from, start)).clip(0)

    def _trains_by(self, after: Ints) -> Floats:
        at = self.moments.searchsorted(self.ends - self.headway / 2 + after)
        return np.bincount(at, self.seconds / self.headway, len(self.moments) + 1)[
            : len(self.moments)
        ].cumsum()


def _busy(problem: Problem) -> tuple[Ints, Ints]:
    """By gauge: from and until how long after an entry its train is busy with that entry and no other."""
    network = problem.network
    entries, trains = network.kinds.entries, problem.wanted.trains[:, -1]
    turning = [network.kinds.terminals[at].least for at in network.kinds.destination.tolist()]
    free_again = network.kinds.duration + turning
    since, until = np.zeros((2, len(trains)), dtype=np.int64)
    for at in _in_travel_order(problem):
        own = ~np.isnan(entries[:, at])
        if not own.any():
            continue
        after = entries[own] - entries[own, at, None]
        since[at] = (after + until)[after < 0].max(initial=0)
        until[at] = (free_again[own] - entries[own, at]).min()
        # A train's turnaround may be counted here only by taking as much from the areas beyond.
        onward = np.where(after > 0, after, np.inf)
        beyond = np.unique(onward.argmin(axis=1)[np.isfinite(onward).any(axis=1)])
        if trains[beyond].sum() >= trains[at]:
            until[at] = min(until[at], onward.min())
    return since, np.maximum(since, until)


def _in_travel_order(problem: Problem) -> list[int]:
    track = problem.scenario.track
    places = [track.positions[track.sections[area.sections[0]].lower] for area in track.areas]
    upward = np.argsort(places)
    return [*upward.tolist(), *(upward[::-1] + len(places)).tolist()]
