"""Proven least values of deviation + price * pull-outs.

With tolls in place of pull-outs the directions separate, and each is solved exactly. The tolls are then set
afresh against the best blend of all the timetables seen so far: column generation, smoothed.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.optimise.budget import Budget
from model.optimise.paper.draft import Draft
from model.optimise.paper.pricing import Lattice
from model.optimise.paper.problem import Problem
from model.optimise.paper.tolls import FIRST_TICK, spells, stocks, tolls
from model.optimise.paper.windows import Windows, widest_windows

# Work is counted in grid cells, so that the bounds do not depend on the machine.
_CELLS_IN_ALL, _CELLS_A_ROUND, _CELLS_A_SERVICE = 180e6, 12e6, 25e3
_MAX_ROUNDS = 6
_HIGHEST_PRICE = 1e5
_GUIDES = 8
_BLENDING_STEPS = 80


class _Grain(NamedTuple):
    """The finest step of the grid and the tick of the charges, in seconds; how widely each change of charge
    is spread; and the gain, in trains, that makes another round worth its time."""

    step: int
    tick: int
    softness: float
    worth_a_round: float


_WHOLE_DAY = _Grain(step=60, tick=120, softness=1, worth_a_round=0.5)
_IN_WINDOWS = _Grain(step=15, tick=30, softness=0.3, worth_a_round=0.05)


def priced_bounds(
    problem: Problem,
    front: list[Draft],
    prices: Sequence[float],
    budget: Budget,
    windows: Windows | None = None,
) -> Iterator[tuple[float, float]]:
    """Pairs of a price and a value that no plan's deviation + price * pull-outs is below.

    Given `windows`, that holds only for the plans within them.
    """
    grain = _IN_WINDOWS if windows else _WHOLE_DAY
    step = next(
        step for step in count(grain.step, grain.step) if _cells(problem, step, windows) <= _CELLS_A_ROUND
    )
    rounds = int(_CELLS_IN_ALL / (_cells(problem, step, windows) + _CELLS_A_SERVICE * problem.size))
    prices = sorted({min(price, _HIGHEST_PRICE) for price in prices if price > 0})[:rounds]
    if not front or not prices:
        return
    lattices = {
        way: Lattice(problem, way, step, windows or widest_windows(problem)) for way in problem.ways.values()
    }
    blend = _Blend(problem, grain, budget)
    for draft in front[:: 1 + len(front) // _GUIDES]:
        blend.add_draft(draft)
    for done, price in enumerate(prices):
        blend.aim_at(min(front, key=lambda draft: draft.deviation + price * draft.pull_outs))
        for _ in range(min(_MAX_ROUNDS, rounds // (len(prices) - done))):
            rounds -= 1
            changes, hoped = blend.best_changes(price)
            least = 0.0
            for way, own in tolls(problem, changes, grain.tick).items():
                if budget.spent() or not (cheapest := lattices[way].cheapest(price * own, budget)):
                    return
                blend.add(way, cheapest.times, cheapest.short)
                least += cheapest.cost
            yield price, least
            if hoped - least / price < grain.worth_a_round:
                break


def _cells(problem: Problem, step: int, windows: Windows | None) -> float:
    width = 1 + (min(problem.most_headway, problem.day) - problem.least_headway) / step
    seconds = (windows[1] - windows[0]).sum() if windows else problem.size * problem.day / 2
    return seconds / step * width ** min(problem.longest_block, 2)


class _Blend:
    """Timetables for each direction, and the tolls that no mixture of them can dodge. It proves nothing."""

    def __init__(self, problem: Problem, grain: _Grain, budget: Budget) -> None:
        self._problem, self._grain, self._budget = problem, grain, budget
        self._deviations: dict[range, list[int]] = {way: [] for way in problem.ways.values()}
        self._stocks: dict[range, list[Floats]] = {way: [] for way in problem.ways.values()}
        self._spells: list[list[int]] = []

    def add(self, way: range, times: Ints, short: Flags) -> None:
        problem, fulls = self._problem, np.flatnonzero(~short)
        area1 = np.diff(times[fulls]) - problem.area1_targets[way][fulls[:-1]]
        area2 = np.diff(times) - problem.area2_targets[way][:-1]
        self._deviations[way].append(np.abs(area1).sum() + np.abs(area2).sum())
        self._stocks[way].append(stocks(problem, way, times, short, self._grain.tick))

    def add_draft(self, draft: Draft) -> None:
        for way in self._stocks:
            self.add(way, draft.times[way], draft.short[way])

    def aim_at(self, draft: Draft) -> None:
        """Start from the spells in which this draft pulls trains out."""
        self.add_draft(draft)
        self._spells = [spells(stock) for stock in np.sum([own[-1] for own in self._stocks.values()], axis=0)]

    def best_changes(self, price: float) -> tuple[Floats, float]:
        """Changes of charge for `tolls`, and the most that they can prove, in trains."""
        deviations = np.array(list(self._deviations.values())) / price
        counts = np.array(list(self._stocks.values()))
        # Dearer trains move services further, so the charges must be spread wider.
        softness = self._grain.softness * float(np.clip(price / 1000, 0.3, 1.5))
        while True:
            edges = _Edges(self._spells, counts, softness)
            shares = self._best_shares(deviations, edges)
            found = [spells(stock) for stock in np.tensordot(shares, counts, 2)]
            longer = [max(both, key=len) for both in zip(self._spells, found, strict=True)]
            if longer == self._spells:
                break
            self._spells = longer
        _, chances = edges.placed(shares)
        return edges.changes(chances), (deviations + edges.tolls(chances)).min(axis=1).sum()

    def _best_shares(self, deviations: Floats, edges: "_Edges") -> Floats:
        """Each timetable's share of its direction in the cheapest mixture, by exponentiated gradient."""
        best, stride = np.inf, 0.1
        shares, slope = np.ones_like(deviations), np.zeros_like(deviations)
        for _ in range(_BLENDING_STEPS):
            self._budget.spent()
            trial = shares * np.exp(-stride * (slope - slope.min(axis=1, keepdims=True))) + 1e-12
            trial /= trial.sum(axis=1, keepdims=True)
            pull_outs, chances = edges.placed(trial)
            if (value := pull_outs + (trial * deviations).sum()) < best:
                best, shares, slope, stride = value, trial, deviations + edges.tolls(chances), stride * 1.3
            else:
                stride /= 2
        return shares


class _Edges:
    """The beginnings and ends of spells, each free to lie at any tick between its neighbours."""

    def __init__(self, spells_by_terminal: list[list[int]], counts: Floats, softness: float) -> None:
        self._softness = softness
        directions, timetables, terminals, _, ticks = counts.shape
        self._shape, self._by_timetable = (terminals, ticks), (directions, timetables)
        # Rows of terminal, whether the edge begins a spell, and tick. The day's start is an edge that stays.
        choices = []
        for terminal, edges in enumerate(spells_by_terminal):
            fences = [FIRST_TICK, *edges, ticks]
            for number, edge in enumerate(edges):
                near = [edge] if edge == FIRST_TICK else range(fences[number], fences[number + 2])
                choices.append(np.array([(terminal, 1 - number % 2, tick) for tick in near]))
        self._sizes = [len(own) for own in choices]
        self._starts = np.cumsum([0, *self._sizes[:-1]])
        self._terminal, begins, self._tick = np.concatenate(choices).T
        self._sign = 2 * begins - 1
        scores = -self._sign * counts[:, :, self._terminal, begins, self._tick]
        self._scores = scores.reshape(directions * timetables, -1)

    def placed(self, shares: Floats) -> tuple[float, Floats]:
        """A smooth count of a mixture's pull-outs, and each edge's chance of lying at each of its ticks."""
        scores = np.einsum("t,tc->c", shares.ravel(), self._scores) / self._softness
        highest = np.maximum.reduceat(scores, self._starts)
        weights = np.exp(scores - highest.repeat(self._sizes))
        totals = np.add.reduceat(weights, self._starts)
        return self._softness * (highest + np.log(totals)).sum(), weights / totals.repeat(self._sizes)

    def tolls(self, chances: Floats) -> Floats:
        """What each timetable would pay."""
        return np.einsum("tc,c->t", self._scores, chances).reshape(self._by_timetable)

    def changes(self, chances: Floats) -> Floats:
        changes = np.zeros(self._shape)
        np.add.at(changes, (self._terminal, self._tick), self._sign * chances)
        return changes
