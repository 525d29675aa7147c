"""Connections when the fleet is priced. A depot's stock is the trains that it starts the day with.

Pull-outs are then free, so a train may wait in the depot for any time, and need not wait at the platform.
"""

from dataclasses import replace

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.paper.problem import Terminal
from model.optimise.paper.turns import Turns

_ANY_WAIT = 10**7


def least_stock(terminal: Terminal, times: Ints, short: Flags) -> int:
    """The most by which departures ever outnumber the arrivals that are ready to leave again."""
    ready = times[terminal.calling(terminal.arriving, short)] + terminal.lag + terminal.least
    depart = times[terminal.calling(terminal.departing, short)]
    return int((np.arange(1, len(depart) + 1) - np.searchsorted(ready, depart, side="right")).max(initial=0))


def has_room(terminal: Terminal) -> bool:
    """Whether any train can wait in a depot here."""
    return terminal.has_depot and not terminal.depot_capacity


def from_stock(terminal: Terminal, times: Ints, short: Flags, spare: int = 0) -> Turns:
    """The stock, with `spare` trains more, runs the first departures, and the arrivals run the rest in order.

    Where the depot `has_room`, times fit these connections exactly when that stock is enough for them.
    """
    arrivals, departures = (
        terminal.calling(terminal.arriving, short),
        terminal.calling(terminal.departing, short),
    )
    fed = np.arange(least_stock(terminal, times, short) + spare, len(departures))
    through_depot = replace(terminal, most=_ANY_WAIT, berths=None)
    arrive, depart = times[arrivals] + terminal.lag, times[departures]
    return Turns(through_depot, arrivals, departures, arrive, depart, np.arange(len(fed)), fed)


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
