"""New types and times for all of one direction at once, by dynamic programming.

The other direction stays as it is, so the depots' profiles give the k-th service of each type a window.
Leaving it costs a penalty, not a ban, since the other direction will be timed again and can give way.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.core.arrays import Flags, Floats, Ints
from model.optimise.paper.blocks import block_costs
from model.optimise.paper.depot_profile import FAR_OFF, DepotProfile
from model.optimise.paper.problem import Problem

# A state is a full-length service, with how many more of those it follows than it did, and how far it moves.
_EXTRA_FULLS = np.arange(-2, 3)
_SHIFTS = np.arange(-7, 8)
_COUNTS, _PLACES = len(_EXTRA_FULLS), len(_SHIFTS)
_UNCHANGED = _COUNTS // 2, _PLACES // 2

# Single precision halves the time, and the result is only a proposal.
_Costs = NDArray[np.float32]


class Terms(NamedTuple):
    """The seconds in one shift; the deviation charged for each second outside a window; and the seconds by
    which every window is narrowed."""

    step: int
    penalty: float
    margin: int


class _Window(NamedTuple):
    """Line times, by how many services of one kind have run, this one included."""

    opens: Ints
    closes: Ints


class _Blocks(NamedTuple):
    """The blocks that each service can close, by size and count of full-length services.

    `origins` is the row of the opening state, or -1. The costs are by the opening's place, by the closing's,
    and by both; those last are ordered service, opening place, size, closing place.
    """

    origins: Ints
    opening_costs: _Costs
    closing_costs: _Costs
    span_costs: _Costs


class Replanner:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._costs = block_costs(problem)

    def replanned(
        self, times: Ints, short: Flags, profiles: Sequence[DepotProfile], way: range, terms: Terms
    ) -> tuple[Ints, Flags]:
        """The times and types near these with the least deviation and penalties in the direction `way`.

        A short service moves with the full-length ones next to it, so the times are only a start for timing.
        """
        windows = _windows(self._problem, profiles, times, short, way)
        fulls = np.cumsum(~short[way])[:, None] + _EXTRA_FULLS
        blocks = self._blocks(times[way], fulls, windows, way, terms)
        values = _least_costs(blocks)
        at_the_end = values[-1 - _COUNTS : -1, _UNCHANGED[1]]
        for serves, run in (("full", fulls[-1]), ("short", len(way) - fulls[-1])):
            overdue = np.maximum(self._problem.end - windows[serves].closes, 0)
            at_the_end = at_the_end + terms.penalty * (
                overdue.sum() - overdue.cumsum().take(run, mode="clip")
            )
        count = _UNCHANGED[0] if self._problem.shorts_pair_up else int(at_the_end.argmin())
        shifts, types = _path(blocks, values, count)
        times, short = times.copy(), short.copy()
        times[way], short[way] = np.sort(times[way] + np.rint(terms.step * shifts)), types
        return times, short

    def _blocks(
        self, times: Ints, fulls: Ints, windows: dict[str, _Window], way: range, terms: Terms
    ) -> _Blocks:
        services, sizes = np.arange(len(way)), np.arange(1, self._problem.longest_block + 1)
        moved = (times[:, None, None] + terms.step * _SHIFTS).astype(np.float32)

        def penalties(serves: str, numbers: Ints) -> _Costs:
            opens, closes = (
                each.take(numbers[:, :, None], mode="clip").astype(np.float32) for each in windows[serves]
            )
            early, late = opens + terms.margin - moved, moved + terms.margin - closes
            return terms.penalty * (np.maximum(early, 0) + np.maximum(late, 0))

        either = penalties("all", services[:, None] + 1)
        if_full = either + penalties("full", fulls)
        if_short = either + penalties("short", services[:, None] + 1 - fulls)
        opening = np.maximum(services[:, None] - sizes, 0)
        counts = fulls[:, None, :] - 1 - fulls[opening, :1]
        exists = (counts >= 0) & (counts < _COUNTS) & (services[:, None] >= sizes)[:, :, None]
        # The short services one and two places before the closing one.
        before = if_short[opening[:, :2, None], counts[:, :2].clip(0, _COUNTS - 1)]
        opening_costs = np.zeros((*counts.shape, _PLACES), np.float32)
        closing_costs = opening_costs + if_full[:, None]
        for size in sizes[1:]:
            share = np.float32(1 / 2 if size == 2 else 1)
            opening_costs[:, size - 1] = share * before[:, size - 2]
            closing_costs[:, size - 1] += share * before[:, 0]
        origins = np.where(exists, opening[:, :, None] * _COUNTS + counts, -1)
        return _Blocks(origins, opening_costs, closing_costs, self._span_costs(times, opening, way, terms))

    def _span_costs(self, times: Ints, opening: Ints, way: range, terms: Terms) -> _Costs:
        problem, sizes = self._problem, np.arange(1, opening.shape[1] + 1)
        base, shortest, longest = (table[sizes - 1, way.start + opening, None] for table in self._costs)
        spans = (times[:, None] - times[opening])[:, :, None] + terms.step * np.arange(1 - _PLACES, _PLACES)
        # Up to a second for each block breaks the many ties at random.
        costs = base + self._random.random(base.shape)
        costs = costs + 2 * np.maximum(np.maximum(shortest - spans, spans - longest), 0)
        costs[(spans > problem.most_headway) | (spans < problem.least_headway * sizes[:, None])] = np.inf
        by_places = costs.astype(np.float32)[:, :, _SHIFTS - _SHIFTS[:, None] + _PLACES - 1]
        return by_places.transpose(0, 2, 1, 3)


def _windows(
    problem: Problem, profiles: Sequence[DepotProfile], times: Ints, short: Flags, way: range
) -> dict[str, _Window]:
    """For the services that each kind of terminal serves."""
    most, end = len(way) + 1, problem.end
    windows = {
        serves: _Window(np.full(most + 1, -FAR_OFF), np.full(most + 1, end + FAR_OFF))
        for serves in ("all", "full", "short")
    }
    terminals = {each.name: each for each in problem.terminals}
    for profile in profiles:
        terminal = terminals[profile.terminal.name]
        arrive = times[terminal.calling(terminal.arriving, short)]
        depart = times[terminal.calling(terminal.departing, short)]
        soonest, latest = terminal.lag + terminal.least, terminal.lag + terminal.most
        opens, closes = windows[terminal.serves]
        if terminal.departing == way:
            first, last = profile.feeders(np.append(depart, [end] * _COUNTS)[:most])
            own = slice(1, len(first) + 1)
            ready = np.concatenate([[-FAR_OFF], arrive + soonest, [end + terminal.least]])
            gone = np.append(arrive + latest, end + FAR_OFF)
            opens[own] = np.maximum(opens[own], ready.take(first + 1, mode="clip"))
            closes[own] = np.minimum(closes[own], gone.take(last, mode="clip"))
        else:
            first, last = profile.feeders(depart)
            np.minimum.at(closes, (first + 1).clip(0, most), depart - soonest)
            np.maximum.at(opens, (last + 1).clip(0, most), depart - latest)
    for opens, closes in windows.values():
        opens[0], closes[0] = -FAR_OFF, end + FAR_OFF
        opens[:], closes[:0:-1] = np.maximum.accumulate(opens), np.minimum.accumulate(closes[:0:-1])
    return windows


def _least_costs(blocks: _Blocks) -> _Costs:
    """Of reaching each state: a row for each service and count, then one that is never reached."""
    values = np.full((len(blocks.origins) * _COUNTS + 1, _PLACES), np.inf, np.float32)
    values[_UNCHANGED] = 0
    rows = values[:-1].reshape(-1, _COUNTS, _PLACES)
    for own, origins, opening_costs, closing_costs, span_costs in zip(
        rows[1:], *(each[1:] for each in blocks), strict=True
    ):
        opened = (values[origins] + opening_costs).transpose(2, 0, 1)[..., None]
        ((opened + span_costs[:, :, None]).min(axis=0) + closing_costs).min(axis=0, out=own)
    return values


def _path(blocks: _Blocks, values: _Costs, count: int) -> tuple[Floats, Flags]:
    """Each service's shift and whether it is short, on the best way to the day's end with this count."""
    shifts, short = np.zeros(len(blocks.origins)), np.zeros(len(blocks.origins), dtype=bool)
    closing, place = len(shifts) - 1, _UNCHANGED[1]
    while closing:
        origins = blocks.origins[closing, :, count]
        costs = values[origins] + blocks.opening_costs[closing, :, count]
        costs += (
            blocks.span_costs[closing, :, :, place].T + blocks.closing_costs[closing, :, count, place, None]
        )
        shorts, earlier_place = divmod(int(costs.argmin()), _PLACES)
        opening, ends = closing - shorts - 1, (_SHIFTS[earlier_place], _SHIFTS[place])
        shifts[closing] = ends[1]
        if shorts:
            short[opening + 1 : closing] = True
            shifts[opening + 1 : closing] = ends if shorts == 2 else sum(ends) / 2
        closing, count, place = opening, origins[shorts] % _COUNTS, earlier_place
    return shifts, short
