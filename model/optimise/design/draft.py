"""A designed timetable under consideration, and the settling of rough trips into one."""

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget
from model.optimise.design.gap_cost import gaps_of
from model.optimise.design.problem import Boarded, Problem
from model.optimise.settling import Settler
from model.optimise.timed_trips import TimedTrips
from model.optimise.timer import Gaps
from model.optimise.timing import NO_LIMIT
from model.optimise.trips import Trips


class Rated:
    """What trips cost, timed or not. `trip_costs` share out all that belongs to some trip.

    `faults` are seconds: those of gaps beyond their limits, and those `lost` of the first and last trains.
    """

    def __init__(self, problem: Problem, trips: Trips) -> None:
        boarded, spacing = Boarded(problem, trips), problem.hours.spacing(trips)
        overlong = np.bincount(spacing.later, np.maximum(spacing.over, 0), len(trips))
        self.lost = problem.hours.lost(trips)
        self.faults = float(overlong.sum()) + self.lost
        self.trip_costs: Floats = boarded.trip_costs + problem.overlong * overlong
        self.cost = boarded.cost + problem.overlong * self.faults
        self.lengths: Floats = problem.length[trips.kind]
        self.distance, self.loads = float(self.lengths.sum()), boarded.load


class Draft(TimedTrips, Rated):
    def __init__(self, problem: Problem, trips: Trips) -> None:
        TimedTrips.__init__(self, trips)
        Rated.__init__(self, problem, trips)


class PassengerSettler(Settler[Draft]):
    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem.network, budget)
        self._problem = problem
        #: What a km, or an hour, costs.
        self.distance_price = 0.0

    def _cost(self, trips: Trips) -> float:
        rated = Rated(self._problem, trips)
        # Timing mends most faults, so they must not outweigh a stranded train.
        return rated.cost - (self._problem.overlong - 1) * rated.faults + self.distance_price * rated.distance

    def _gaps(self, trips: Trips) -> Gaps:
        return gaps_of(self._problem, trips)

    def _draft(self, trips: Trips) -> Draft:
        return Draft(self._problem, trips)

    def _needs_no_second_pass(self, rough: Trips, draft: Draft) -> bool:
        return not draft.faults

    def _windows(self, trips: Trips, *, wide: bool) -> Ints:
        """A first train may always start earlier, into other running times, and a last train later."""
        wanted, narrow = self._problem.hours.windows(trips), super()._windows(trips, wide=False)
        bound = np.abs(wanted) < NO_LIMIT
        widened = (bound[::-1] | wide) & ~bound
        earliest, latest = np.clip(wanted, *np.where(widened, super()._windows(trips, wide=True), narrow))
        return np.array([np.minimum(earliest, latest), latest])
