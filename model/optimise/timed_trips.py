"""Trips whose times keep the track's rules, and what they need of the depots."""

import numpy as np

from model.optimise.cached import cached
from model.optimise.stocks import least_stock
from model.optimise.trips import Trips
from model.optimise.turns import Turns


class TimedTrips:
    """Each search adds its own figures, and works out the `cost`."""

    cost: float

    def __init__(self, trips: Trips) -> None:
        self.trips = trips
        self.stocks = {at: least_stock(each) for at, each in trips.turns.items() if each.terminal.has_depot}
        self.fleet = sum(self.stocks.values())

    @cached
    def turns(self) -> dict[int, Turns]:
        """With as many connections as the times allow."""
        return {station: each.most() for station, each in self.trips.turns.items()}

    @property
    def misfits(self) -> list[int]:
        """Trips that need a depot which is not there, or is full."""
        found = []
        for station, each in self.trips.turns.items():
            if not each.terminal.has_depot:
                found += np.concatenate(self.turns[station].unconnected).tolist()
            elif each.terminal.depot_capacity and self.turns[station].overflow:
                found.append(_overflowing(self.turns[station]))
        return found


def _overflowing(turns: Turns) -> int:
    """The trip that needs the last of too large a stock, or else the one that finds the depot fullest."""
    moves = turns.depot_moves
    if turns.fleet > (turns.terminal.depot_capacity or 0):
        return int(turns.departures[moves.numbers[moves.out.argmax()]])
    inward = np.flatnonzero(~moves.outward)
    return int(turns.arrivals[moves.numbers[inward[moves.out[inward].argmin()]]])
