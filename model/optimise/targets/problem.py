"""What the search on a line of format 2 works with, and what a timetable costs it."""

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.network import Network
from model.optimise.targets.numbered import NumberedWanted
from model.optimise.targets.wanted import Headways, Wanted
from model.optimise.timer import Gaps
from model.optimise.trips import NO_LOCKS, Locks, Trips

# What a second costs, in seconds of deviation: of a gap beyond the longest headway, and of running.
OVERLONG, RUNNING = 30.0, 0.001
# Full-length trains serve the quiet areas too often for the sake of the busy ones, which is no fault.
_UNDER_IF_FORCED = 0.02
# A first train may come a headway into its spell, but of equal timetables the one without that wait is kept.
_FIRST_WAIT = 0.03
# An error costs a little more beyond this share of its target, so that ties go to even gaps.
_SMALL_ERROR, _DEARER = 0.1, 1.02


class Problem:
    """`under` is what a second costs by which a gap is shorter than its target. A second over costs 1."""

    def __init__(self, scenario: Scenario, strategy: Strategy, locks: Locks = NO_LOCKS) -> None:
        self.scenario, self.strategy = scenario, strategy
        self.by_fleet = scenario.trains_priced == "fleet"
        self.wanted = Wanted(scenario)
        self.network = Network(scenario, strategy, self.wanted.hub, locks)
        if scenario.has_zone:
            self.network.keep_to_line_time()
            self.wanted = NumberedWanted(self.network)
        self.prices_shortfall = scenario.prices_shortfall(strategy)
        self.under = _UNDER_IF_FORCED if self.prices_shortfall else 1.0

    def overlong(self, headways: Headways) -> Ints:
        """By how much each gap is longer than it may be."""
        return np.maximum(headways.actual - self.wanted.longest_of(headways), 0)

    def gap_costs(self, headways: Headways) -> Floats:
        errors = headways.over + self.under * headways.under + OVERLONG * self.overlong(headways)
        return errors + _FIRST_WAIT * headways.is_first * np.minimum(headways.actual, headways.target)

    def trip_costs(self, trips: Trips) -> Floats:
        """A trip that serves part of an area closes a gap only there, so it costs the rest of a headway."""
        missed = self.network.missed[trips.kind]
        trip, gauge = np.nonzero(missed)
        costs = missed[trip, gauge] * self.wanted.target_at(gauge, trips.entries[trip, gauge])
        return np.bincount(trip, costs, len(trips)).astype(float) + RUNNING * (trips.arrival - trips.start)

    def cost(self, trips: Trips) -> float:
        return float(self.gap_costs(self.wanted.headways(trips)).sum() + self.trip_costs(trips).sum())

    def gaps(self, trips: Trips) -> Gaps:
        """The headways as rows for the timing, in three pieces over the target and two under it."""
        every = self.wanted.headways(trips)
        movable = ~every.is_whole_spell
        headways = Headways._make(each[movable] for each in every)
        start, target = np.append(trips.start, 0), headways.target
        aim = start[headways.later] - start[headways.earlier] + target - headways.actual
        room, small = self.wanted.longest_of(headways) - target, np.rint(_SMALL_ERROR * target)
        first, rest = np.minimum(room, small), np.full(len(aim), np.inf)
        under = self.under * ~headways.edge
        slopes = np.array(np.broadcast_arrays(1.0, _DEARER, 1 + OVERLONG, under, under * _DEARER))
        widths = np.array([first, room - first, rest, small, rest])
        # A first train aims at its spell's start, and its first piece reaches to the target.
        waits = headways.is_first
        aim -= waits * target
        slopes[0, waits], widths[0, waits], widths[1, waits] = _FIRST_WAIT, target[waits], room[waits]
        return Gaps(headways.earlier, headways.later, aim, widths, slopes, over=3)
