"""The flow that keeps to the target load with the fewest trains, and then the least running."""

from collections import Counter
from typing import NamedTuple

from model.optimise.budget import Budget
from model.optimise.design.flow_cost import Detail, PassengerFlows, Prices
from model.optimise.design.problem import Problem

# Each is far above the next, and all above the waiting that a trip saves.
_PRICES = Prices(crowding=1e5, lacking=30, train=3e4, running=0.5)
# The least that the longest trip costs, for that to hold on a short line too.
_LONGEST_TRIP = 2400
_DETAIL = Detail(bin=3600, ratio=1.2, sections=10, groups=10)


class Leanest(NamedTuple):
    """Trains are not whole, and each group's are evenly spaced, so a timetable needs more.

    `distance` is the least with any fleet. `trips` are by the pattern's name.
    """

    fleet: float
    distance: float
    trips: Counter[str | None]


def leanest(problem: Problem, budget: Budget, *, any_load: bool = False) -> Leanest:
    """With `any_load`, it keeps only the hours and the longest gaps."""
    running = max(_PRICES.running, _LONGEST_TRIP / problem.network.kinds.duration.max())
    prices = _PRICES._replace(crowding=0 if any_load else _PRICES.crowding, running=running)
    flows = PassengerFlows(problem, budget, prices, _DETAIL)
    trips: Counter[str | None] = Counter()
    for direction, flow in flows.flows.unlimited().items():
        for route, count in zip(flows.bins[direction].routes, flow.sum(axis=1), strict=True):
            trips[problem.network.routes[route].pattern] += count
    fleet, _ = flows.used
    flows.price_trains(0)
    flows.flows.unlimited()
    return Leanest(fleet, flows.used[1], trips)
