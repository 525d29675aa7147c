"""Where to divide a day into intervals, so that steady headways in each follow the real service."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.scenario import MAX_INTERVALS
from model.formats.importing.departures import Departures

_GRID = 5  # minutes between the edges that are always tried
_MAX_CANDIDATES = MAX_INTERVALS
# What one more interval must save, in minutes times the square of the trains by which a count is out.
_PRICE = 5.0
_ODD_EDGE = 1.4  # times that price, unless an edge is on a quarter hour, or a service starts or ends there
_IDLE_UNIT = 900  # seconds without service that cost 1, if their interval asks for some

# Gives a running total at each of some moments, in seconds.
Total = Callable[[Floats], Floats]


def interval_edges(services: Sequence[Departures], also: Sequence[Total] = ()) -> list[int]:
    """Whole minutes, in seconds, from the first train to the end of service. Some service must have a train.

    A steady headway is a straight line in the running total of trains. The edges are those at which straight
    lines fit all the totals best, at a price for each interval. `also` are further totals to be fitted.
    """
    spells = [(start // 60, math.ceil(end / 60)) for each in services for start, end in each.spells]
    first, last = min(start for start, _ in spells), max(end for _, end in spells)
    minutes = np.arange(first, last + 1)
    totals = [each.passed for each in services if each.spells]
    curves = np.array([total(60 * minutes.astype(float)) for total in (*totals, *also)])
    candidates = _candidates(first, last, spells) - first
    natural = (minutes[candidates] % 15 == 0) | np.isin(minutes[candidates], spells)
    prices = _PRICE * math.sqrt(len(totals)) * np.where(natural, 1, _ODD_EDGE)
    moments = 60 * minutes[candidates]
    chosen = _cheapest(_misfits(curves, candidates) + _idle_costs(services, moments) + prices)
    return moments[chosen].tolist()


def _candidates(first: int, last: int, spells: Sequence[tuple[int, int]]) -> Ints:
    grid = np.arange(math.ceil(first / _GRID) * _GRID, last, _GRID)
    every = np.union1d(grid, np.ravel(spells))
    return every[np.linspace(0, len(every) - 1, min(len(every), _MAX_CANDIDATES)).round().astype(int)]


def _misfits(curves: Floats, at: Ints) -> Floats:
    """From each candidate to each later one: the sum of the curves' squared distances from their chords.

    Each chord is first raised to its curve's mean level: uneven gaps keep a curve to one side all day.
    """
    steps = np.arange(curves.shape[1])

    def before(values: Floats) -> Floats:
        return (values.cumsum(axis=1) - values)[:, at]

    plain, weighted, squared = before(curves), before(curves * steps), before(curves**2)
    heights = curves[:, at]
    misfits = np.full((len(at), len(at)), np.inf)
    for start in range(len(at) - 1):
        ends, here = slice(start + 1, None), slice(start, start + 1)
        length, base = at[ends] - at[start], heights[:, here]
        slope = (heights[:, ends] - base) / length
        offsets, squares = length * (length - 1) / 2, (length - 1) * length * (2 * length - 1) / 6
        total = plain[:, ends] - plain[:, here]
        rises = squared[:, ends] - squared[:, here] - 2 * base * total + length * base**2
        crossed = weighted[:, ends] - weighted[:, here] - at[start] * total - base * offsets
        level = (total - length * base - slope * offsets) ** 2 / length
        misfits[start, ends] = (rises - 2 * slope * crossed + slope**2 * squares - level).sum(axis=0)
    return misfits


def _idle_costs(services: Sequence[Departures], moments: Ints) -> Floats:
    """From each moment to each later one: the cost of asking for a service through a time without one."""
    costs = np.zeros((len(moments), len(moments)))
    for each in services:
        idle = moments - sum(np.clip(moments, start, end) for start, end in each.spells)
        trains = each.times.searchsorted(moments)
        costs += (trains > trains[:, None]) * ((idle - idle[:, None]) / _IDLE_UNIT) ** 2
    return costs


def _cheapest(costs: Floats) -> list[int]:
    """The path from the first candidate to the last."""
    best, previous = np.zeros(len(costs)), [0] * len(costs)
    for end in range(1, len(costs)):
        previous[end] = int((best[:end] + costs[:end, end]).argmin())
        best[end] = best[previous[end]] + costs[previous[end], end]
    path = [len(costs) - 1]
    while path[-1]:
        path.append(previous[path[-1]])
    return path[::-1]
