"""Connections when the fleet is priced. A depot's stock is the trains that it starts the day with.

Pull-outs are then free, so a train may wait in the depot for any time, and need not wait at the platform.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from model.core.arrays import Floats
from model.optimise.timing import NO_LIMIT
from model.optimise.turns import Terminal, Turns


def least_stock(turns: Turns) -> int:
    """The most by which departures ever outnumber the arrivals that are ready to leave again."""
    ready = np.searchsorted(turns.arrive + turns.terminal.least, turns.depart, side="right")
    return int((np.arange(1, len(ready) + 1) - ready).max(initial=0))


def has_room(terminal: Terminal) -> bool:
    """Whether any train can wait in a depot here."""
    return terminal.has_depot and not terminal.depot_capacity


def from_stock(turns: Turns, stock: int) -> Turns:
    """The stock runs the first departures, and the arrivals run the rest in order, as far as they go.

    Where the depot `has_room`, times fit these connections exactly when that stock is enough for them.
    """
    fed = np.arange(stock, len(turns.departures))[: len(turns.arrivals)]
    through_depot = replace(turns.terminal, most=NO_LIMIT, berths=None)
    return replace(turns, terminal=through_depot, feeding=np.arange(len(fed)), fed=fed)


def without_idle_trains(turns: Turns, patience: int) -> Turns:
    """Each departure takes the last train to be ready, and one not wanted within `patience` seconds pulls in.

    That needs no more stock. The connections stay as they are if the depot or the berths would not allow it.
    """
    terminal = turns.terminal
    if not terminal.has_depot:
        return turns
    longest = min(terminal.most, terminal.least + patience)
    freshest = np.searchsorted(turns.arrive, turns.depart - longest).tolist()
    ready = np.searchsorted(turns.arrive, turns.depart - terminal.least, side="right").tolist()
    waiting: list[int] = []
    feeding, fed = [], []
    for departure, (before, now) in enumerate(zip([0, *ready], ready, strict=False)):
        waiting += range(before, now)
        if waiting and waiting[-1] >= freshest[departure]:
            feeding.append(waiting.pop())
            fed.append(departure)
    brief = replace(
        turns, feeding=np.array(sorted(feeding), dtype=np.int64), fed=np.array(fed, dtype=np.int64)
    )
    return brief if brief.keeps_berths and not brief.overflow else turns


def stocks_within(
    terminals: Mapping[int, Turns], fleet: int, random: np.random.Generator
) -> dict[int, int] | None:
    """Each depot's stock, lowered to the fleet, most likely where the times nearly allow it; or None."""
    depots = {at: turns for at, turns in terminals.items() if turns.terminal.has_depot}
    stocks = {at: least_stock(turns) for at, turns in depots.items()}
    while sum(stocks.values()) > fleet:
        misses = np.array([miss(depots[at], stock - 1) for at, stock in stocks.items()])
        if np.isinf(misses).all():
            return None
        stocks[list(stocks)[(misses * random.lognormal(0, 0.6, len(misses))).argmin()]] -= 1
    return stocks


def miss(turns: Turns, stock: int) -> float:
    """Roughly how many seconds trips must move, for a depot to do with this stock."""
    late = _lateness(turns, stock)
    return 20 + late.max(initial=0) + late.sum() / 10


def may_do_with(turns: Turns, stock: int, seconds: int) -> bool:
    """Whether no train would be more than so many seconds late, were a depot to have only this stock."""
    return bool((_lateness(turns, stock) <= seconds).all())


def _lateness(turns: Turns, stock: int) -> Floats:
    if stock < 0 or len(turns.departures) > stock + len(turns.arrivals):
        return np.array([np.inf])
    depart = turns.depart[stock:]
    return np.maximum(turns.arrive[: len(depart)] + turns.terminal.least - depart, 0.0)
