"""Mend rounded trips, so that no train is stranded without a depot and, if asked, the depots balance."""

from collections.abc import Callable, Iterator

import numpy as np

from model.core.arrays import Ints
from model.optimise.locked_trips import with_locked
from model.optimise.network import Network
from model.optimise.trips import Trips
from model.optimise.turns import Turns

# How far outside the limits a turnaround may be, and still be left for the timing to mend.
_LEEWAY = 480
# What a change costs, in seconds, for each train that it leaves stranded or out of balance.
_LOOSE_END = 3000

Cost = Callable[[Trips], float]


def paired(network: Network, trips: Trips, cost: Cost, *, only_drop: bool = False) -> Trips:
    """Each fault is mended in the cheapest way. In the end trips are only dropped, which always succeeds.

    No locked trip is missing from the result; or all trips are, if one cannot be met.
    """
    trips = with_locked(network, trips)

    def rating(changed: Trips) -> float:
        return cost(changed) + _LOOSE_END * (
            len(_stranded(changed)) + np.abs(_surplus(network, changed)).sum()
        )

    patience = 0 if only_drop else 8 + 3 * (len(_stranded(trips)) + np.abs(_surplus(network, trips)).sum())
    while True:
        if stranded := _stranded(trips):
            trip, arrives = stranded[0]
            others = _partners(network, trips, trip, arrives=arrives)
        elif (surplus := _surplus(network, trips)).any():
            trip, arrives = int(trips.turns[int(surplus.argmax())].arrivals[-1]), True
            others = _homeward(network, trips, surplus, trip)
        else:
            return trips
        patience -= 1
        fewer = [trips.without([each]) for each in _dispensable(trips, trip, arrives=arrives)]
        if not (choices := [*fewer, *others] if patience > 0 else fewer):
            return network.no_trips()
        trips = min(choices, key=rating) if len(choices) > 1 else choices[0]


def _dispensable(trips: Trips, trip: int, *, arrives: bool) -> list[int]:
    """The trip itself; or for a locked one, the nearest unlocked trip that vies with it at its terminal."""
    if not trips.locked[trip]:
        return [trip]
    ends, times = (trips.kinds.destination, trips.arrival) if arrives else (trips.kinds.origin, trips.start)
    station, away = ends[trips.kind[trip]], np.abs(times - times[trip])
    near = (
        away <= trips.kinds.terminals[station].most + _LEEWAY
        if not trips.kinds.terminals[station].has_depot
        else True
    )
    rivals = np.flatnonzero((ends[trips.kind] == station) & ~trips.locked & near)
    return rivals[away[rivals].argsort()[:1]].tolist()


def _stranded(trips: Trips) -> list[tuple[int, bool]]:
    """Each trip that no other can meet at a terminal without a depot, and whether it arrives there."""
    return [each for turns in trips.turns.values() if not turns.terminal.has_depot for each in _unmet(turns)]


def _unmet(turns: Turns) -> Iterator[tuple[int, bool]]:
    least, most = turns.terminal.least - _LEEWAY, turns.terminal.most + _LEEWAY
    arrive, depart = turns.arrive.tolist(), turns.depart.tolist()
    came = left = 0
    while came < len(arrive) or left < len(depart):
        if left == len(depart) or (came < len(arrive) and depart[left] - arrive[came] > most):
            yield int(turns.arrivals[came]), True
            came += 1
        elif came == len(arrive) or depart[left] - arrive[came] < least:
            yield int(turns.departures[left]), False
            left += 1
        else:
            came, left = came + 1, left + 1


def _partners(network: Network, trips: Trips, trip: int, *, arrives: bool) -> Iterator[Trips]:
    """The trips with one more to meet the stranded one, or with that one turning somewhere else."""
    route = network.route[trips.kind[trip]]
    here, far = (network.destination, network.origin) if arrives else (network.origin, network.destination)
    station = (trips.kinds.destination if arrives else trips.kinds.origin)[trips.kind[trip]]
    least = trips.kinds.terminals[station].least
    for other in np.flatnonzero(far == station).tolist():
        if arrives:
            wanted = trips.arrival[trip] + least
        else:
            kind, _ = network.starting(other, trips.start[trip])
            wanted = trips.start[trip] - least - trips.kinds.duration[kind]
        yield from _with_trip(network, trips, other, wanted)
    if trips.locked[trip]:
        return
    line_time = network.line_times(trips)[trip]
    for other in np.flatnonzero(
        (far == far[route]) & (here != here[route]) & (network.up == network.up[route])
    ).tolist():
        kind, _ = network.passing(other, line_time)
        yield from _with_trip(network, trips.without([trip]), other, line_time - network.lead[kind])


def _surplus(network: Network, trips: Trips) -> Ints:
    """By station, how many more trains end the day there than began it. All 0 unless balance is asked for."""
    size = len(network.scenario.track.names)
    if not network.scenario.limits.balanced:
        return np.zeros(size, dtype=np.int64)
    ends, starts = (
        np.bincount(each[trips.kind], minlength=size)
        for each in (trips.kinds.destination, trips.kinds.origin)
    )
    return ends - starts


def _homeward(network: Network, trips: Trips, surplus: Ints, last: int) -> Iterator[Trips]:
    """The trips with a spare train sent on, after all others, toward a depot that lacks one."""
    station = int(surplus.argmax())
    ways: dict[int, list[int]] = {station: []}
    for here in (reached := [station]):
        for route in np.flatnonzero(network.origin == here).tolist():
            if (there := int(network.destination[route])) not in ways:
                ways[there] = [*ways[here], route]
                reached.append(there)
    for there, routes in ways.items():
        changed, ready = trips, max(trips.arrival[last], network.scenario.end)
        for route in routes if surplus[there] < 0 else ():
            kind, start = network.starting(route, ready + trips.kinds.terminals[network.origin[route]].least)
            changed, ready = changed.with_more([int(kind)], [int(start)]), start + trips.kinds.duration[kind]
        if changed is not trips:
            yield changed


def _with_trip(network: Network, trips: Trips, route: int, wanted: int) -> Iterator[Trips]:
    kind, start = network.starting(route, wanted)
    if abs(start - wanted) <= _LEEWAY:
        yield trips.with_more([int(kind)], [int(start)])
