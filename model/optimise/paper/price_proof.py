"""The proof that no plan beats the best known at one price, on a line of any size.

A corner of the floor is open while it lies under that plan. Tolls at a dearer price close the corners with
far fewer trains, and counts at the peaks close the few that are left.
"""

from typing import NamedTuple

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget
from model.optimise.paper.detours import Detours, Freedom
from model.optimise.paper.draft import Draft
from model.optimise.paper.peaks import Peaks
from model.optimise.paper.problem import Problem
from model.optimise.paper.relaxation import priced_bounds
from model.optimise.paper.windows import TOLERANCE

_DEARER = 4
# Services times seconds of allowance.
_MAX_CELLS = 2_000_000
_MAX_OPEN_FOR_PEAKS = 5


class Limits(NamedTuple):
    """The most open corners to take on, and the most choices and nodes in one MILP."""

    corners: int
    choices: int
    nodes: int


QUICK = Limits(corners=3, choices=100, nodes=100)
THOROUGH = Limits(corners=16, choices=300, nodes=3000)


class PriceProof:
    """Raises `least` in place: by number of pull-outs, a deviation that no plan with so few beats."""

    def __init__(self, problem: Problem, least: Floats, budget: Budget) -> None:
        self._problem, self._least, self._budget = problem, least, budget
        self._trains = np.arange(len(least))
        self._peaks = Peaks(problem, budget)
        self._detours: Detours | None = None
        self._dearest = 0.0

    def estimate(self, guides: list[Draft], prices: list[float]) -> None:
        self._dearest = max(self._dearest, *prices)
        for price, value in priced_bounds(self._problem, guides, prices, self._budget):
            self._raise(value - price * self._trains)

    def prove(self, guides: list[Draft], price: float, best: float, limits: Limits) -> Draft | None:
        """Try to prove that deviation + price * pull-outs is never under `best`, or find a draft that is."""
        goals = np.ceil(best - price * self._trains - TOLERANCE)
        if len(self._open(goals)) > limits.corners and self._dearest < (_DEARER - 1) * price:
            self.estimate(guides, [_DEARER * price])
        if not 0 < len(self._open(goals)) <= limits.corners:
            return None
        near = [draft for draft in guides if draft.deviation < goals[draft.pull_outs] + 2 * price]
        if len(self._open(goals)) > QUICK.corners:
            self._toll_within_windows(near, price, goals)
        if len(self._open(goals)) > _MAX_OPEN_FOR_PEAKS:
            return None
        for guide in near:
            self._peaks.count_at(guide)
        # The fewest trains first: that is the hardest, and unless it closes the rest are of no use.
        for trains in self._open(goals).tolist():
            draft = self._close(trains, int(goals[trains]), limits)
            if self._least[trains] < goals[trains]:
                return draft
        return None

    def _toll_within_windows(self, guides: list[Draft], price: float, goals: Floats) -> None:
        """A timetable that keeps to windows can dodge fewer tolls. Each corner closed narrows the windows."""
        goal, price = np.inf, _DEARER * price
        while len(corners := self._open(goals)) and goals[corners[0]] < goal:
            goal = int(goals[corners[0]])
            if not (freedom := self._freedom(goal - 1)):
                return
            for _, value in priced_bounds(self._problem, guides, [price], self._budget, freedom.windows):
                self._raise(np.minimum(value - price * self._trains, goal))

    def _close(self, trains: int, goal: int, limits: Limits) -> Draft | None:
        if not (freedom := self._freedom(goal - 1)):
            return None
        bound, draft = self._peaks.least_deviation(trains, goal - 1, freedom, limits.choices, limits.nodes)
        self._raise(np.where(self._trains <= trains, min(bound, goal), 0))
        return draft

    def _freedom(self, allowance: int) -> Freedom | None:
        """None if that is too much work. Also if no timetable is within it, which raises the floor."""
        if self._problem.size * allowance > _MAX_CELLS or self._budget.spent():
            return None
        if not self._detours or self._detours.allowance < allowance:
            self._detours = Detours(self._problem, allowance, self._budget)
        if not (freedom := self._detours.within(allowance)):
            self._raise(np.full(len(self._least), allowance + 1))
        return freedom

    def _open(self, goals: Floats) -> Ints:
        return np.flatnonzero(self._least < goals)

    def _raise(self, deviations: Floats) -> None:
        np.maximum(self._least, np.ceil(deviations - TOLERANCE), out=self._least)
