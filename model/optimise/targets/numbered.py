"""The paper's targets, for a search around locked services: they go by a service's number, not the clock."""

import numpy as np

from model.core.arrays import Ints
from model.core.fields import AREAS, DIRECTIONS
from model.optimise.network import Network
from model.optimise.targets.wanted import Headways, Wanted
from model.optimise.trips import Trips, gauge


class NumberedWanted(Wanted):
    """Each direction has the scenario's number of services, with a full-length first and last on time.

    A locked service outside the scenario's hours is the first or the last.
    """

    def __init__(self, network: Network) -> None:
        super().__init__(scenario := network.scenario)
        self._gauges = [[gauge(scenario.track, area, way) for area in AREAS] for way in DIRECTIONS]
        self._numbered = [[np.array(scenario.targets(way, area)) for area in AREAS] for way in DIRECTIONS]
        entries = (network.windows[0][:, None] + network.kinds.entries)[network.kinds.locked][
            :, self.spell_gauge
        ]
        self.spell_start = np.fmin.reduce(entries, axis=0, initial=scenario.start).astype(np.int64)
        self.spell_end = np.fmax.reduce(entries, axis=0, initial=scenario.end).astype(np.int64)

    def longest_of(self, headways: Headways) -> Ints:
        return super().longest_of(headways) * ~headways.edge

    def miscount(self, trips: Trips) -> int:
        return sum(
            abs(len(self._in_zone(trips, zone)) - len(targets[0]))
            for (_, zone), targets in zip(self._gauges, self._numbered, strict=True)
        )

    def headways(self, trips: Trips) -> Headways:
        found = super().headways(trips)
        target = found.target * ~found.edge
        for gauges, targets in zip(self._gauges, self._numbered, strict=True):
            if len(order := self._in_zone(trips, gauges[-1])) == len(targets[0]):
                number = np.full(len(trips), -1)
                number[order] = np.arange(len(order))
                for at, by_number in zip(gauges, targets, strict=True):
                    own = (found.gauge == at) & ~found.edge & (number[found.earlier] >= 0)
                    target[own] = by_number[number[found.earlier[own]]]
        return found._replace(target=target)

    @staticmethod
    def _in_zone(trips: Trips, zone: int) -> Ints:
        times = trips.entries[:, zone]
        return times.argsort(kind="stable")[: np.count_nonzero(~np.isnan(times))]
