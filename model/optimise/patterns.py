"""Random changes to which services are short."""

from random import Random

import numpy as np

from model.optimise.problem import Flags, Ints, Problem


def varied(problem: Problem, times: Ints, short: Flags, random: Random) -> Flags:
    """The pattern with one stretch changed: in one direction, or in both where the same trains pass."""
    short = short.copy()
    terminal = random.choice(problem.terminals)
    change = random.choice(_CHANGES)
    way = terminal.arriving
    first = random.randrange(way.start, way.stop - 1)
    last = min(first + round(len(way) ** random.random()), way[-1])
    seed = random.random()
    change(short[first : last + 1], Random(seed))
    if random.random() < 0.5:
        way = terminal.departing
        later = times[[first, last]] + terminal.lag + random.uniform(terminal.least, terminal.most)
        first, last = way.start + np.searchsorted(times[way.start : way.stop - 1], later)
        change(short[first : last + 1], Random(seed))
    return _legal(problem, short)


def _flip(stretch: Flags, random: Random) -> None:
    stretch[0] ^= True


def _shift(stretch: Flags, random: Random) -> None:
    stretch[:] = np.roll(stretch, random.choice((-1, 1)))


def _slide(stretch: Flags, random: Random) -> None:
    if random.random() < 0.5:
        stretch[1:] = stretch[:-1].copy()
        stretch[0] = random.random() < 0.5
    else:
        stretch[:-1] = stretch[1:].copy()
        stretch[-1] = random.random() < 0.5


def _respace(stretch: Flags, random: Random) -> None:
    fulls = max(1, int((~stretch).sum()) + random.choice((-2, -1, -1, -1, 0, 1)))
    marks = np.floor(np.arange(len(stretch) + 1) * fulls / len(stretch) + random.random())
    stretch[:] = marks[1:] == marks[:-1]


_CHANGES = (_flip, _shift, _slide, _respace)


def _legal(problem: Problem, short: Flags) -> Flags:
    """Make full-length the first and last services, and any that would make a block too long."""
    for way in problem.ways.values():
        short[[way[0], way[-1]]] = False
    while True:
        opening, closing = problem.blocks(short)
        too_long = opening[closing - opening > problem.longest_block]
        if not len(too_long):
            return short
        short[too_long + problem.longest_block] = False
