"""Tolls on services whose sum no plan's pull-outs can be less than.

Charge each departure from a terminal between 0 and 1, according to its time, and refund each arrival the
highest charge among the times at which its train could leave again. No connection then pays anything, and no
pull-out more than 1. Any charges are valid; good ones cover the spells in which a depot sends trains out.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from model.budget import Budget
from model.optimise.draft import Draft
from model.optimise.highs import Floats
from model.optimise.pricing import Lattice
from model.optimise.problem import Flags, Ints, Problem, Terminal

_TICK = 30
_TYPES = {"all": slice(0, 2), "full": slice(0, 1), "short": slice(1, 2)}


def priced_bounds(
    problem: Problem, front: list[Draft], prices: Sequence[float], budget: Budget
) -> Iterator[tuple[float, float]]:
    """Pairs of a price and a value that no plan's deviation + price * pull-outs is below."""
    if not front or problem.size > 1500:
        return
    lattices = {
        way: Lattice(problem, way, max(60, problem.most_headway // 15)) for way in problem.ways.values()
    }
    for price in sorted({min(price, 1e5) for price in prices if price > 0})[:6]:
        guide = min(front, key=lambda draft: draft.deviation + price * draft.pull_outs)
        curves = stocks(problem, guide.times, guide.short, 600)
        by_way = tolls(problem, [charges(each * min(4, 800 / price), spells(each)) for each in curves])
        found = [lattices[way].cheapest(price * by_way[way], budget) for way in lattices]
        if None in found:
            return
        yield price, sum(each.cost for each in found if each)


def stocks(problem: Problem, times: Ints, short: Flags, blur: int) -> Floats:
    """By terminal and tick, averaged over `blur` seconds: departures so far less the arrivals that have
    waited the least turnaround, and less those that have waited the most."""
    ticks = _ticks(problem)

    def so_far(events: Ints) -> Floats:
        events = np.sort(events)
        sums = np.concatenate([[0], np.cumsum(events)])
        areas = []
        for edge in (ticks - blur / 2, ticks + blur / 2):
            count = np.searchsorted(events, edge)
            areas.append(count * edge - sums[count])
        return (areas[1] - areas[0]) / blur

    curves = []
    for terminal in problem.terminals:
        left = so_far(times[terminal.calling(terminal.departing, short)])
        arrive = times[terminal.calling(terminal.arriving, short)] + terminal.lag
        curves.append([left - so_far(arrive + wait) for wait in (terminal.least, terminal.most)])
    return np.array(curves)


def spells(stock: Floats) -> list[int]:
    """The ticks at which a terminal's spells of pull-outs begin and end, by turns."""
    high, low = stock.tolist()
    outside: tuple[float, list[int]] = 0.0, []
    inside = 0.0, [0]
    for tick, (closing, opening) in enumerate(zip(high, low, strict=True)):
        if inside[0] + closing > outside[0] + 1e-9:
            outside = inside[0] + closing, [*inside[1], tick]
        # A further spell must be worth half a train, or ripples would count as spells.
        if outside[0] - opening - 0.5 > inside[0]:
            inside = outside[0] - opening - 0.5, [*outside[1], tick]
    return outside[1]


def charges(scores: Floats, edges: list[int]) -> Floats:
    """By tick, the chance of being in a spell, when each edge may move to where its score is nearly as good."""
    high, low = scores
    changes = np.zeros(len(high))
    changes[0] = bool(edges) and edges[0] == 0
    for number, ((before, edge), after) in enumerate(
        zip(pairwise([0, *edges]), [*edges[1:], len(high)], strict=False)
    ):
        if edge:
            near = slice(before, max(after, before + 1))
            score = high[near] if number % 2 else -low[near]
            weights = np.exp(score - score.max())
            changes[near] += (-1) ** number * weights / weights.sum()
    return np.clip(np.cumsum(changes), 0, 1)


def tolls(problem: Problem, charges_by_terminal: list[Floats]) -> dict[range, Floats]:
    """For each direction: the toll by whether a service is short, and by its second of the day."""
    seconds = np.arange(problem.start, problem.end + 1)
    by_way = {way: np.zeros((2, len(seconds))) for way in problem.ways.values()}
    for terminal, by_tick in zip(problem.terminals, charges_by_terminal, strict=True):
        charge = np.interp(seconds, _ticks(problem), by_tick)
        by_way[terminal.departing][_TYPES[terminal.serves]] += charge
        by_way[terminal.arriving][_TYPES[terminal.serves]] -= _refunds(terminal, charge)
    return by_way


def _ticks(problem: Problem) -> Ints:
    return np.arange(problem.start - _TICK, problem.end + 2 * _TICK, _TICK)


def _refunds(terminal: Terminal, charge: Floats) -> Floats:
    """By an arrival's line time, the highest charge within its turnaround limits."""
    soonest, width = terminal.lag + terminal.least, terminal.most - terminal.least + 1
    highest = charge.take(np.arange(soonest, soonest + len(charge) + width - 1), mode="clip")
    covered = 1
    while covered < width:
        stride = min(covered, width - covered)
        highest = np.maximum(highest[:-stride], highest[stride:])
        covered += stride
    return highest
