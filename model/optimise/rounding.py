"""Stage 2: whole trips from a flow.

Trains leave at even steps of the running total on the busiest section; routes that avoid it then get steps
of their own. Each train takes the route that is owed most, of those that have a train ready to run it.
"""

import math
from collections.abc import Iterator, Mapping
from heapq import heappop, heappush

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.fields import Direction
from model.optimise.flows import Bins, Flow
from model.optimise.network import Network
from model.optimise.trips import Trips

# Beside a section's 1, how much it matters that a terminal, and a route, has had its share.
_TERMINAL, _ROUTE = 0.6, 0.1
_EARLY = 0.01
# No more trains than this are ever owed, so that a shortage is not made up for later.
_MAX_OWED = 1.6


def rounded(
    network: Network,
    bins: Mapping[Direction, Bins],
    flow: Flow,
    stocks: Mapping[int, int] | None = None,
    random: np.random.Generator | None = None,
) -> Trips:
    """With `stocks`, by station, a trip waits for its train or is left out. With `random`, the phases of the
    rounding are drawn; without, trains leave as early as the flow."""
    families = [
        _Family(network, own.routes[routes], own.knots, flow[direction][routes], random)
        for direction, own in bins.items()
        for routes in _families(network, own, flow[direction])
    ]
    terminals = network.kinds.terminals
    # At each station: when each train that is there or on its way will be ready, as a heap.
    ready = {station: [-math.inf] * (stocks or {}).get(station, 0) for station in terminals}
    impatience = 2.0 if random is None else random.choice([1.0, 2.0, 4.0])
    slots = sorted(
        (time, at, slot) for at, each in enumerate(families) for slot, time in enumerate(each.times)
    )
    found = []
    for _, at, slot in slots:
        family = families[at]
        first = [ready[origin][0] if ready[origin] else math.inf for origin in family.origins]
        late = np.maximum(first - family.starts[slot], 0) if stocks else np.zeros(len(first))
        if (route := family.choose(slot, late, impatience)) is None:
            continue
        kind, start = family.kinds[slot, route], family.starts[slot, route]
        if late[route]:
            kind, start = network.starting(family.routes[route], start + late[route])
        found.append((kind, start))
        if stocks:
            heappop(ready[family.origins[route]])
            end = int(network.kinds.destination[kind])
            heappush(ready[end], float(start + network.kinds.duration[kind] + terminals[end].least))
    return network.no_trips().with_more(*np.array(found, dtype=np.int64).reshape(-1, 2).T)


def _families(network: Network, bins: Bins, flow: Floats) -> Iterator[Ints]:
    runs_over, left = network.runs_over[bins.routes], flow.sum(axis=1)
    while left.any():
        family = np.flatnonzero(runs_over[:, (left @ runs_over).argmax()] & (left > 0))
        left[family] = 0
        yield family


class _Family:
    """Routes that share a section, and their trains' slots. `kinds` and `starts` go by slot and route."""

    def __init__(
        self, network: Network, routes: Ints, knots: Floats, flow: Floats, random: np.random.Generator | None
    ) -> None:
        self.routes, self.origins = routes, network.origin[routes].tolist()
        totals = np.pad(flow.cumsum(axis=1), ((0, 0), (1, 0)))

        def run_by(times: Floats) -> Floats:
            return np.array([np.interp(times, knots, each) for each in totals]).T

        self.times, until, due_at = _slots(knots, totals.sum(axis=0), random)
        self._counts, weights = _counted(network, routes)
        self._worth, self._due = self._counts * weights, run_by(due_at) @ self._counts
        self._given = (
            np.full(len(weights), -_EARLY) if random is None else random.uniform(-0.4, 0.4, len(weights))
        )
        self.kinds, self.starts = network.passing(routes, self.times[:, None])
        self._steps = np.maximum(until - self.times, 1)
        # A route may take a slot that its window nearly reaches, and preferably has a flow about then.
        off = np.abs(self.starts + network.lead[self.kinds] - self.times[:, None]) / self._steps[:, None]
        idle = run_by(until) <= run_by(self.times - self._steps)
        self._drawback = np.where(off > 1, np.inf, off + idle)

    def choose(self, slot: int, late: Floats, impatience: float) -> int | None:
        """The route that brings the counts nearest to the flow's. A `late` train may miss its slot."""
        np.maximum(self._given, self._due[slot] - _MAX_OWED, out=self._given)
        late = late / self._steps[slot]
        gains = self._worth @ (2 * (self._due[slot] - self._given) - 1) - self._drawback[slot]
        gains = np.where(late < 1, gains - impatience * late, -np.inf)
        if gains[best := int(gains.argmax())] == -np.inf:
            return None
        self._given += self._counts[best]
        return best


def _slots(knots: Floats, total: Floats, random: np.random.Generator | None) -> Floats:
    """For each train: its line time, the next one's, and the time by which the flow has run it."""
    running = np.diff(np.concatenate([[False], np.diff(total) > 0, [False]]).astype(int))
    slots, owed = [np.zeros((3, 0))], 0.5 if random is None else random.uniform(0.1, 0.9)
    for first, last in zip(np.flatnonzero(running > 0), np.flatnonzero(running < 0), strict=True):
        spell, trains = slice(first, last + 1), total[last] - total[first]
        count, owed = divmod(owed + trains, 1)
        phase = _EARLY if random is None else random.random()
        levels = np.arange(count) + np.array([[phase], [phase + 1], [1]])
        times = np.interp(total[first] + levels * trains / max(count, 1), total[spell], knots[spell])
        # The last train stands for a whole step, though the flow ends sooner.
        times[1, -1:] = times[0, -1:] + (np.diff(times[0, -2:]) if count > 1 else knots[last] - knots[first])
        slots.append(times)
    return np.hstack(slots)


def _counted(network: Network, routes: Ints) -> tuple[Floats, Floats]:
    """What a trip of each route adds to: sections that the same routes share, terminals and the route."""
    sections = np.unique(network.runs_over[routes], axis=1)
    ends = [each[routes, None] == np.unique(each[routes]) for each in (network.origin, network.destination)]
    parts = sections, *ends, np.eye(len(routes))
    weights = np.repeat([1, _TERMINAL, _TERMINAL, _ROUTE], [part.shape[1] for part in parts])
    return np.hstack(parts).astype(float), weights
