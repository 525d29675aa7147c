"""What a design works with, and what a timetable costs its passengers."""

import numpy as np

from model.core.arrays import Floats
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.optimise.cached import cached
from model.optimise.design.calls import open_calls
from model.optimise.design.hours import Hours
from model.optimise.design.riders import Riders, beyond_sections
from model.optimise.network import Network
from model.optimise.trips import Kinds, Trips
from model.passengers.demand_periods import Periods

# A train that is over the target by all of its capacity costs as much as this wait for each of its places.
_CROWDING = 300.0
# A second beyond the longest headway costs as much as a second's wait for this many mean trainloads.
_OVERLONG = 30.0


class Problem:
    """Costs are seconds of waiting, for as many passengers as the mean trip of `like` would carry.

    `length[kind]` is what a trip uses of the distance allowed: km, or hours on a line without km.
    """

    def __init__(self, scenario: Scenario, periods: Periods, like: Plan) -> None:
        self.scenario, self.like, track = scenario, like, scenario.track
        self.network = network = Network(scenario, "short-turn", _busiest_section(scenario, periods))
        self.calls = open_calls(track, network.kinds)
        self.hours = Hours(network, self.calls, like)
        self.riders = Riders(network, self.calls, periods, self.hours)
        self.trainload = max(float(self.riders.come[:, -1].sum()), 1) / len(like.services)
        self.overlong = _OVERLONG
        self.target = scenario.train.capacity * min(
            scenario.passengers.target_load_factor, scenario.passengers.crush_load
        )
        self.crowding = _CROWDING / scenario.train.capacity
        ends = np.take(track.positions, [network.kinds.origin, network.kinds.destination])
        self.length: Floats = np.abs(ends[1] - ends[0]) if track.has_km else network.kinds.duration / 3600

    def trips_of(self, plan: Plan) -> Trips:
        """Its services that run between the ends of a route, each on the one most like it in calls."""
        network, kinds = self.network, Kinds(self.scenario, plan.services)
        same_ends = (kinds.origin[:, None] == network.origin) & (
            kinds.destination[:, None] == network.destination
        )
        stops = [
            (~np.isnan(each)).sum(axis=1) for each in (open_calls(self.scenario.track, kinds), self.calls)
        ]
        most = np.maximum.reduceat(stops[1], network.first_kind)
        routes = np.where(same_ends, np.abs(stops[0][:, None] - most), np.inf).argmin(axis=1)
        starts, runs = np.array([each.departure for each in plan.services]), same_ends.any(axis=1)
        return network.no_trips().with_more(*network.starting(routes[runs], starts[runs]))

    def crowding_cost(self, load: Floats) -> Floats:
        """Of trains with so many on board at their fullest, in passenger-seconds."""
        return self.crowding * np.maximum(load - self.target, 0) ** 2


class Boarded:
    """Trips with the riders on them, as if no train were ever full.

    Each `group` boards `trip` after `previous`, which is -1 before its first. `load` is at a trip's fullest.
    """

    def __init__(self, problem: Problem, trips: Trips) -> None:
        self._problem, self._trips, riders = problem, trips, problem.riders
        line_times = problem.network.line_times(trips)
        order = line_times.argsort(kind="stable")
        self.group, at = np.nonzero(riders.serves[trips.kind[order]].T)
        self.trip, self.is_first = order[at], np.diff(self.group, prepend=-1) != 0
        self.previous = np.where(self.is_first, -1, np.roll(self.trip, 1))
        self.time = line_times[self.trip].astype(float)
        self.come, self.rate, self._waited = riders.come_by(self.group, self.time)
        loads = np.zeros((len(trips), riders.riding.shape[2]))
        boarding = self.since_previous(riders.riding_by(self.group, self.time)[0])
        for place, each in enumerate(boarding.T):
            loads[:, place] = np.bincount(self.trip, each, len(trips))
        self.fullest, self.load = loads.argmax(axis=1), loads.max(axis=1)

    def since_previous(self, totals: Floats) -> Floats:
        """What running totals, at each boarding, have gained since the group's boarding before."""
        gained = np.diff(totals, axis=0, prepend=0)
        gained[self.is_first] = totals[self.is_first]
        return gained

    @cached
    def closing(self) -> float:
        """Whoever misses the last train is taken to wait until this line time."""
        return self._problem.riders.times[-1] + 2.0 * self._problem.scenario.passengers.longest_wait

    @cached
    def until_next(self) -> Floats:
        is_last = np.roll(self.is_first, -1)
        return np.where(is_last, np.maximum(self.closing, self.time), np.roll(self.time, -1)) - self.time

    @cached
    def trip_costs(self) -> Floats:
        """The waiting until each group's next trip, or before its first; and the crowding."""
        problem, is_last = self._problem, np.roll(self.is_first, -1)
        ending = problem.riders.come_by(self.group[is_last], (self.time + self.until_next)[is_last])[2]
        waited = np.roll(self._waited, -1)
        waited[is_last] = ending
        waits = waited - self._waited * ~self.is_first - self.come * self.until_next
        # Whoever would give up costs the longest wait over again.
        patience = problem.scenario.passengers.longest_wait
        long = np.flatnonzero(self.until_next > patience)
        too_soon = (self.time + self.until_next - patience)[long]
        waits[long] += patience * (problem.riders.come_by(self.group[long], too_soon)[0] - self.come[long])
        costs = np.bincount(self.trip, waits, len(self._trips)) + problem.crowding_cost(self.load)
        return costs / problem.trainload

    @cached
    def cost(self) -> float:
        riders = self._problem.riders
        no_trip = np.setdiff1d(np.arange(len(riders.come)), self.group[self.is_first])
        stranded = riders.come_by(no_trip, np.full(len(no_trip), self.closing))[2].sum()
        return float(self.trip_costs.sum() + stranded / self._problem.trainload)


def _busiest_section(scenario: Scenario, periods: Periods) -> int:
    track, trips = scenario.track, periods.trips.sum(axis=0)
    over = beyond_sections(track).astype(float)
    return int(((over @ (trips + trips.T)) * (1 - over)).sum(axis=1).argmax())
