"""Estimate the fleet that a zone's headways need, and choose the headways that need least."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.passengers.headways import RATIOS, HeadwayPair


class Circulation:
    """Trains as a steady stream. Each terminal must stock the most by which departures ever lead arrivals.

    `rates[..., kind, interval]` are the services a second each way: full-length ones, then short ones.
    """

    def __init__(self, scenario: Scenario) -> None:
        edges = np.array([scenario.start, *(each.end for each in scenario.intervals)])
        lengths = np.diff(edges)
        self._seconds = np.zeros((2, len(lengths)))
        moves = defaultdict(list)
        for direction in DIRECTIONS:
            route = scenario.line.route(direction)
            for kind, (first, last) in enumerate((route.ends(short=False), route.ends(short=True))):
                ready = route.arrivals[last] + scenario.turnaround_at(route.stations[last])[0]
                moves[route.stations[first]].append((kind, route.departures[first], 1))
                moves[route.stations[last]].append((kind, ready, -1))
                self._seconds[kind] += (ready - route.departures[first]) * lengths
        self._trains_out = []
        for at_terminal in moves.values():
            times = np.concatenate([edges + lag for _, lag, _ in at_terminal])
            out = np.zeros((*self._seconds.shape, len(times)))
            for kind, lag, change in at_terminal:
                out[kind] += change * np.clip(times - lag - edges[:-1, None], 0, lengths[:, None])
            self._trains_out.append(out.reshape(-1, len(times)))

    def fleet(self, rates: Floats) -> Floats:
        flat = rates.reshape(*rates.shape[:-2], -1)
        return np.sum([(flat @ out).max(axis=-1) for out in self._trains_out], axis=0)

    def train_hours(self, rates: Floats) -> Floats:
        return (rates * self._seconds).sum(axis=(-2, -1)) / HOUR


def rates_of(pairs: Sequence[HeadwayPair]) -> Floats:
    headways, ratios = np.transpose(pairs)
    return np.stack((1 / ratios, 1 - 1 / ratios)) / headways


def leanest(circulation: Circulation, choices: Sequence[Sequence[HeadwayPair]]) -> list[HeadwayPair]:
    """A headway pair for each interval, with some short services if they save train time in any.

    Each interval's first choice has its least train time. Those may not make the least fleet, since trains
    stocked at the zone's end stand idle through a peak in which all services are full-length.
    """
    firsts = [each[0] for each in choices]
    if all(pair.ratio == 1 for pair in firsts):
        return firsts
    by_ratio = [
        [next((pair for pair in each if pair.ratio == ratio), each[0]) for each in choices]
        for ratio in RATIOS
    ]
    table = [firsts, *by_ratio]
    rates = np.stack([rates_of(row) for row in table], axis=1)
    ends = [_descended(circulation, rates, np.full(len(choices), row)) for row in range(len(table))]
    rows = _best(circulation, rates, np.stack(ends))
    return [table[row][interval] for interval, row in enumerate(rows)]


def _descended(circulation: Circulation, rates: Floats, rows: Ints) -> Ints:
    """Change one interval's row of `rates[kind, row, interval]` at a time, for as long as that helps."""
    one_interval = np.eye(len(rows), dtype=bool)
    while True:
        changed = [np.where(one_interval, row, rows) for row in range(rates.shape[1])]
        best = _best(circulation, rates, np.vstack([rows, *changed]))
        if (best == rows).all():
            return rows
        rows = best


def _best(circulation: Circulation, rates: Floats, trials: Ints) -> Ints:
    """Of the trials with short services, the first with the least fleet and then train time."""
    tried = rates[:, trials, np.arange(trials.shape[1])].swapaxes(0, 1)
    hours, fleets = circulation.train_hours(tried).round(6), circulation.fleet(tried).round(1)
    return trials[np.lexsort((hours, fleets, ~tried[:, 1].any(axis=1)))[0]]
