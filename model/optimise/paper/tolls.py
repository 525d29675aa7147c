"""Tolls on services whose sum no plan's pull-outs can be less than.

Charge each departure from a terminal between 0 and 1, according to its time, and refund each arrival the
highest charge among the times at which its train could leave again. No connection then pays anything, and no
pull-out more than 1. Any charges are valid; good ones cover the spells in which a depot sends trains out.
"""

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.optimise.paper.problem import Problem, ZoneTerminal

# Charges change over no less than this many ticks, so that a small shift in time cannot dodge them.
_BLUR = 3
# The last tick at which a spell can begin and still charge the day's first service in full.
FIRST_TICK = 1
_TYPES = {"all": slice(0, 2), "full": slice(0, 1), "short": slice(1, 2)}


def stocks(problem: Problem, way: range, times: Ints, short: Flags, tick: int) -> Floats:
    """One direction's share of two blurred counts, by terminal, count and tick: departures so far less the
    arrivals that have waited the least turnaround, and less those that have waited the most.

    A spell's pull-outs are at least the first count at its end less the second at its beginning.
    """
    ticks, blur = _ticks(problem, tick), _BLUR * tick

    def so_far(events: Ints) -> Floats:
        edges = ticks + np.array([[-blur / 2], [blur / 2]])
        counts = np.searchsorted(events, edges)
        before, after = counts * edges - np.concatenate([[0], np.cumsum(events)])[counts]
        return (after - before) / blur

    counts = []
    for terminal in problem.terminals:
        calls = times[terminal.calling(range(len(way)), short)]
        if terminal.departing == way:
            counts.append([so_far(calls)] * 2)
        else:
            counts.append([-so_far(calls + terminal.lag + wait) for wait in (terminal.least, terminal.most)])
    return np.array(counts)


def spells(stock: Floats) -> list[int]:
    """The ticks at which a terminal's spells of pull-outs begin and end, by turns."""
    high, low = stock.tolist()
    outside: tuple[float, list[int]] = 0.0, []
    inside = 0.0, [FIRST_TICK]
    for tick, (closing, opening) in enumerate(zip(high, low, strict=True)):
        if inside[0] + closing > outside[0] + 1e-9:
            outside = inside[0] + closing, [*inside[1], tick]
        # A further spell must be worth half a train, or ripples would count as spells.
        if outside[0] - opening - 0.5 > inside[0]:
            inside = outside[0] - opening - 0.5, [*outside[1], tick]
    return outside[1]


def tolls(problem: Problem, changes: Floats, tick: int) -> dict[range, Floats]:
    """For each direction: the toll by whether a service is short, and by its second of the day.

    `changes[terminal, number]` is how much the charge there rises, and ticks are `tick` seconds apart.
    """
    ticks = _ticks(problem, tick)
    seconds = np.arange(ticks[0], ticks[-1] + tick)
    day = slice(problem.start - ticks[0], problem.end + 1 - ticks[0])
    by_way = {way: np.zeros((2, problem.day + 1)) for way in problem.ways.values()}
    for terminal, own in zip(problem.terminals, changes, strict=True):
        by_tick = np.convolve(own, np.ones(_BLUR) / _BLUR, "same").cumsum()
        by_tick[[0, -1]] = 0
        charge = np.interp(seconds, ticks + tick / 2, by_tick.clip(0, 1))
        by_way[terminal.departing][_TYPES[terminal.serves]] += charge[day]
        by_way[terminal.arriving][_TYPES[terminal.serves]] -= _refunds(terminal, charge)[day]
    return by_way


def _ticks(problem: Problem, tick: int) -> Ints:
    return np.arange(problem.start - _BLUR * tick, problem.end + 2 * _BLUR * tick, tick)


def _refunds(terminal: ZoneTerminal, charge: Floats) -> Floats:
    """By an arrival's line time, the highest charge within its turnaround limits."""
    soonest = terminal.lag + terminal.least
    width = min(terminal.most - terminal.least, len(charge) + abs(soonest)) + 1
    highest = charge.take(np.arange(soonest, soonest + len(charge) + width - 1), mode="clip")
    covered = 1
    while covered < width:
        stride = min(covered, width - covered)
        highest = np.maximum(highest[:-stride], highest[stride:])
        covered += stride
    return highest
