"""Proofs that so few trains need so much deviation, from the day's peaks and troughs alone.

Trains are first counted where known plans are shortest of them. When the MILP finds a timetable that dodges
those counts, that timetable's own peaks and troughs are counted too, and the MILP is solved again.
"""

from collections.abc import Iterator

import numpy as np

from model.core.arrays import Ints
from model.optimise.budget import Budget
from model.optimise.paper.detours import Freedom
from model.optimise.paper.draft import Draft
from model.optimise.paper.peak_model import Count, PeakModel
from model.optimise.paper.problem import Problem
from model.optimise.paper.window_model import Outcome

_MAX_ROUNDS = 4
_MAX_COUNTS_AN_EDGE = 6


class Peaks:
    """The counts gathered in one proof serve the next."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._counts: set[Count] = set()

    def count_at(self, draft: Draft) -> bool:
        """Count trains at this draft's peaks and troughs from now on. Whether any of them is new."""
        had = len(self._counts)
        self._counts.update(_decisive_counts(draft))
        return len(self._counts) > had

    def least_deviation(
        self, trains: int, allowance: int, freedom: Freedom, choices: int, nodes: int
    ) -> Outcome:
        """Among plans with no more pull-outs and deviation than these. Any draft has so few pull-outs."""
        bound = 0.0
        for _ in range(_MAX_ROUNDS):
            model = PeakModel(self._problem, freedom, self._counts, self._budget)
            if model.choices > choices or self._budget.spent():
                break
            proven, draft = model.least_deviation(trains, allowance, nodes)
            bound = max(bound, proven)
            if draft and draft.pull_outs <= trains:
                return Outcome(bound, draft)
            if not draft or proven < draft.deviation or not self.count_at(draft):
                break
        return Outcome(bound, None)


def _decisive_counts(draft: Draft) -> Iterator[Count]:
    """The ends of the spells in which the draft pulls trains out, with a few of any that tie."""
    for number, turns in enumerate(draft.turns):
        terminal, gone = turns.terminal, np.arange(len(turns.depart))
        peaks = gone + 1 - np.searchsorted(turns.arrive, turns.depart - terminal.least, side="right")
        troughs = gone - np.searchsorted(turns.arrive, turns.depart - terminal.most)
        for is_peak, places in _edges(peaks, troughs):
            spread = np.linspace(0, len(places) - 1, _MAX_COUNTS_AN_EDGE).round().astype(int)
            for departure in turns.departures[places][spread].tolist():
                yield Count(number, departure, is_peak)


def _edges(peaks: Ints, troughs: Ints) -> list[tuple[bool, list[int]]]:
    """Follow a level that moves only when it must. For each of its turns, the places that touch it there."""
    edges: list[tuple[bool, list[int]]] = [(False, [])]
    level = 0
    for place, (peak, trough) in enumerate(zip(peaks.tolist(), troughs.tolist(), strict=True)):
        for is_peak, shortage in ((False, trough), (True, peak)):
            same_way = edges[-1][0] == is_peak
            if shortage > level if is_peak else shortage < level:
                level = shortage
                edges[len(edges) - same_way :] = [(is_peak, [place])]
            elif shortage == level and same_way:
                edges[-1][1].append(place)
    # A trough begins no spell after the last peak.
    last = len(edges) - (not edges[-1][0])
    return [edge for edge in edges[:last] if edge[1]]
