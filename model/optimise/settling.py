"""From rough trips to a sound draft: pair them, and time them within the depots' stocks."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np

from model.core.arrays import Ints
from model.optimise.budget import Budget
from model.optimise.locked_trips import unlocked_for
from model.optimise.network import Network
from model.optimise.pairing import paired
from model.optimise.separation import separation_rows
from model.optimise.stocks import from_stock
from model.optimise.timed_trips import TimedTrips
from model.optimise.timer import Gaps, Timed, Timer
from model.optimise.trips import Trips
from model.optimise.turns import Turns

# Times decide costs and running factors, which decide the times: so trips are timed up to this often.
_MAX_PASSES = 4
# In these first passes, a trip may move into an interval with other running times.
_WIDE_PASSES = 1

Draft = TypeVar("Draft", bound=TimedTrips)


class Settler(ABC, Generic[Draft]):
    """Each search says what trips cost it, in the abstract methods."""

    def __init__(self, network: Network, budget: Budget) -> None:
        self._network, self._timer = network, Timer(budget)
        self._budget = budget
        #: How many times trips have been timed, which is most of a search's work.
        self.passes = 0

    def paired(self, trips: Trips) -> Trips:
        return paired(self._network, trips, self._cost)

    def settled(
        self, trips: Trips, stocks: Mapping[int, int], connections: Mapping[int, Turns] | None = None
    ) -> Draft | list[int]:
        """Paired trips, timed within `stocks` and `connections`; or the trips known to stand in the way."""
        network, rough = self._network, trips
        best, culprits = None, []
        for number in range(_MAX_PASSES):
            if (timed := self._timed(trips, stocks, connections or {}, wide=number < _WIDE_PASSES)) is None:
                break
            kind, start = network.starting(network.route[trips.kind], timed.start)
            changed, trips = kind != trips.kind, Trips(trips.kinds, kind, start, trips.number)
            culprits = np.flatnonzero(timed.strained if timed.strained.any() else changed).tolist()
            if changed.any():
                continue
            if culprits or (culprits := (draft := self._draft(trips)).misfits):
                break
            best = draft if best is None or draft.cost < best.cost else best
            if number or self._needs_no_second_pass(rough, draft):
                break
        return best or culprits

    def insisted(self, trips: Trips, stocks: Mapping[int, int], drops: float = np.inf) -> Draft | None:
        """A draft of what is left once trips that stand in the way are dropped, in up to `drops` rounds."""
        rounds = 0
        # Mending could put back what was dropped, round after round.
        while len(trips := paired(self._network, trips, self._cost, only_drop=rounds > 1)):
            found = self.settled(trips, stocks)
            if not isinstance(found, list):
                return found
            if (rounds := rounds + 1) > drops:
                break
            # One trip may strain many after it, so few go at first.
            if not len(culprits := unlocked_for(self._network, trips, found or range(len(trips)))):
                break
            count = min(len(culprits), 2 ** (rounds // 2))
            trips = trips.without(culprits[np.linspace(0, len(culprits), count + 2)[1:-1].astype(int)])
        return None

    @abstractmethod
    def _cost(self, trips: Trips) -> float:
        """In seconds, on a scale where one train too few costs about a headway."""

    @abstractmethod
    def _gaps(self, trips: Trips) -> Gaps:
        """The cost of moving these trips, as rows for the timing."""

    @abstractmethod
    def _draft(self, trips: Trips) -> Draft: ...

    @abstractmethod
    def _needs_no_second_pass(self, rough: Trips, draft: Draft) -> bool: ...

    def _windows(self, trips: Trips, *, wide: bool) -> Ints:
        """The earliest and the latest start of each trip."""
        return (self._network.wide_windows if wide else self._network.windows)[:, trips.kind]

    def _timed(
        self, trips: Trips, stocks: Mapping[int, int], connections: Mapping[int, Turns], *, wide: bool
    ) -> Timed | None:
        self.passes += 1
        self._budget.spent()
        network, kept = self._network, {}
        for station, turns in trips.turns.items():
            capacity = turns.terminal.depot_capacity if turns.terminal.has_depot else None
            if made := connections.get(station):
                kept[station] = replace(made, lags=trips.kinds.duration[trips.kind[made.arrivals]])
            elif limits := [each for each in (stocks.get(station), capacity) if each is not None]:
                kept[station] = from_stock(turns, min(limits))
        separations = separation_rows(trips, network.line_times(trips), network.least)
        windows = self._windows(trips, wide=wide)
        return self._timer.timed(trips, self._gaps(trips), separations, windows, kept)
