"""Stage 3 for a timetable whose services all stay: a shift for each, with the least waiting."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Self

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.budget import Budget
from model.optimise.stocks import from_stock
from model.optimise.timing import NO_LIMIT, Differences, Shape, Timing
from model.optimise.trips import Trips
from model.optimise.turns import Rows, Turns, stacked
from model.passengers.gaps import Departures

# Where the cost of a gap's change bends, in seconds either way.
_BENDS = (10, 30, 60, 120, 180, 240, 360)
# A service moves only to even out two typical gaps that differ by more than this many seconds.
_WORTH_A_MOVE = 3.0


class Shifter:
    """Times are shifts, in steps of `grid`. `reach` is the earliest and the latest shift of each trip, in
    seconds. `terminals` hold the order of arrivals and departures, and the turnaround limits to keep."""

    def __init__(
        self,
        trips: Trips,
        passengers: Iterable[Departures],
        separations: Rows,
        terminals: Mapping[int, Turns],
        reach: Ints,
        grid: int,
        budget: Budget,
    ) -> None:
        self._start, self._grid, size = trips.start, grid, len(trips)
        self._depots = {at: each for at, each in terminals.items() if each.terminal.has_depot}
        in_order = [each.in_order() for each in terminals.values() if not each.terminal.has_depot]
        fixed = stacked([separations, *(rows for each in in_order for rows in each.rows)])
        earlier, later, rates, slopes, sooner = _Waiting.of(passengers, size)
        furthest = max(1, int(np.ptp(reach)) // grid)
        bends = np.unique(np.minimum([0, *(-(-each // grid) for each in _BENDS), furthest], furthest))
        pieces = len(bends) - 1
        shapes = Shape(len(earlier), pieces, pieces), Shape(size, 1, 1), Shape(fixed.shape[1]), Shape(size)
        # The last time is no trip's, and stays 0.
        self._timing = Timing(size + 1, shapes, budget)
        self._timing.bound_times(np.append(-(-reach[0] // grid), 0), np.append(reach[1] // grid, 0))
        gaps, moves, limits, self._turnarounds = self._timing.groups
        every, rows = np.arange(size), np.arange(len(earlier))
        gaps.bind(rows, earlier, later, 0, 0)
        gaps.widen(rows, np.tile(np.diff(bends), 2)[:, None])
        curve = rates * grid * (bends[1:] + bends[:-1])[:, None] / 2
        gaps.price(rows, np.vstack([curve + slopes, curve - slopes]))
        moves.bind(every, np.full(size, size), every, 0, 0)
        moves.price(every, _WORTH_A_MOVE + np.array([np.zeros(size), sooner]))
        self._bind(limits, np.arange(fixed.shape[1]), fixed)

    def best(self, stocks: Mapping[int, int]) -> tuple[Ints, float] | None:
        """The shifts in seconds with which the depots need only these stocks, and their cost; or None."""
        rows = stacked(from_stock(turns, stocks[at]).turnaround_rows for at, turns in self._depots.items())
        self._bind(self._turnarounds, rows[1], rows)
        steps = self._timing.solve()
        return None if steps is None else (self._grid * steps[:-1], self._timing.cost)

    def _bind(self, group: Differences, slots: Ints, rows: Ints) -> None:
        """From limits on the time between two starts, to limits on the steps between two shifts."""
        earlier, later, lower, upper = rows
        now = self._start[later] - self._start[earlier]
        most = np.where(upper < NO_LIMIT, (upper - now) // self._grid, np.inf)
        group.bind(slots, earlier, later, -((now - lower) // self._grid), most)


class _Waiting(NamedTuple):
    """How the total wait changes, in units of a typical trip's passengers a second.

    To lengthen by x the gaps from an `earlier` trip to a `later` one costs rate * x^2 / 2 + slope * x.
    Where a trip leaves x sooner, those whom it misses come at the rate of the gap before it, not after:
    that costs `sooner` * x more. Where it would cost less, the gain is left out, to keep the cost convex.
    """

    earlier: Ints
    later: Ints
    rates: Floats
    slopes: Floats
    sooner: Floats

    @classmethod
    def of(cls, passengers: Iterable[Departures], size: int) -> Self:
        parts = [np.zeros((5, 0))]
        for trips, times, rates in passengers:
            falls = -np.diff(rates, prepend=rates[:1])
            parts.append(np.array([trips[:-1], trips[1:], rates, np.diff(times), falls]))
        earlier, later, rates, gaps, falls = np.hstack(parts)
        typical, used = rates.sum() / size or 1, rates > 0
        pairs, pair = np.unique((earlier * size + later)[used].astype(np.int64), return_inverse=True)
        sums = (np.bincount(pair, each[used]) / typical for each in (rates, rates * gaps))
        sooner = np.bincount(earlier.astype(np.int64), falls * gaps, size) / typical
        return cls(pairs // size, pairs % size, next(sums), next(sums), np.maximum(sooner, 0))
