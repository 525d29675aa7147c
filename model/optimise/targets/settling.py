"""From rough trips to a sound draft: pair them, and time them within the depots' stocks."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from model.optimise.budget import Budget
from model.optimise.pairing import paired
from model.optimise.separation import separation_rows
from model.optimise.stocks import from_stock
from model.optimise.targets.draft import Draft
from model.optimise.targets.problem import Problem
from model.optimise.timer import Timed, Timer
from model.optimise.trips import Trips
from model.optimise.turns import Turns

# Times decide targets and running factors, which decide the times: so trips are timed up to this often.
_MAX_PASSES = 4
# In these first passes, a trip may move into an interval with other running times.
_WIDE_PASSES = 1


class Settler:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._network, self._timer = problem, problem.network, Timer(budget)
        self._budget = budget
        #: How many times trips have been timed, which is most of a search's work.
        self.passes = 0

    def paired(self, trips: Trips) -> Trips:
        return paired(self._network, trips, self._problem.cost)

    def settled(
        self, trips: Trips, stocks: Mapping[int, int], connections: Mapping[int, Turns] | None = None
    ) -> Draft | list[int]:
        """Paired trips, timed within `stocks` and `connections`; or the trips known to stand in the way."""
        network, targets = self._network, self._problem.wanted.headways(trips).target
        best, culprits = None, []
        for number in range(_MAX_PASSES):
            if (timed := self._timed(trips, stocks, connections or {}, wide=number < _WIDE_PASSES)) is None:
                break
            kind, start = network.starting(network.route[trips.kind], timed.start)
            changed, trips = kind != trips.kind, Trips(trips.kinds, kind, start, trips.number)
            culprits = np.flatnonzero(timed.strained if timed.strained.any() else changed).tolist()
            if changed.any():
                continue
            if culprits or (culprits := (draft := Draft(self._problem, trips)).misfits):
                break
            best = draft if best is None or draft.cost < best.cost else best
            if number or np.array_equal(targets, draft.headways.target):
                break
        return best or culprits

    def insisted(self, trips: Trips, stocks: Mapping[int, int], drops: float = np.inf) -> Draft | None:
        """A draft of what is left once trips that stand in the way are dropped, in up to `drops` rounds."""
        rounds = 0
        # Mending could put back what was dropped, round after round.
        while len(trips := paired(self._network, trips, self._problem.cost, only_drop=rounds > 1)):
            found = self.settled(trips, stocks)
            if isinstance(found, Draft):
                return found
            if (rounds := rounds + 1) > drops:
                break
            # One trip may strain many after it, so few go at first.
            culprits = np.array(found or range(len(trips)))
            count = min(len(culprits), 2 ** (rounds // 2))
            trips = trips.without(culprits[np.linspace(0, len(culprits), count + 2)[1:-1].astype(int)])
        return None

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
        windows = (network.wide_windows if wide else network.windows)[:, trips.kind]
        return self._timer.timed(trips, self._problem.gaps(trips), separations, windows, kept)
