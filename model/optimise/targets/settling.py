"""Settle trips with the distance from the target headways as their cost."""

import numpy as np

from model.optimise.budget import Budget
from model.optimise.settling import Settler
from model.optimise.targets.draft import Draft
from model.optimise.targets.problem import Problem
from model.optimise.timer import Gaps
from model.optimise.trips import Trips


class TargetSettler(Settler[Draft]):
    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem.network, budget)
        self._problem = problem

    def _cost(self, trips: Trips) -> float:
        return self._problem.cost(trips)

    def _gaps(self, trips: Trips) -> Gaps:
        return self._problem.gaps(trips)

    def _draft(self, trips: Trips) -> Draft:
        return Draft(self._problem, trips)

    def _needs_no_second_pass(self, rough: Trips, draft: Draft) -> bool:
        """Whether every gap still has the target that it was timed to."""
        return np.array_equal(self._problem.wanted.headways(rough).target, draft.headways.target)
