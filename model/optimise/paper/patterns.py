"""Changes to which services are short."""

from dataclasses import replace

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.optimise.paper.blocks import block_costs
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import LONGEST_BLOCK, Problem, ZoneTerminal
from model.optimise.stocks import least_stock
from model.optimise.turns import Turns

_SCREENED = 128
_NOISE_SECONDS = 100
_FINALISTS = 12
_COUNTED = 0.8
_BONUS = 0.3
_RULED_OUT = 1e9


class Patterns:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._costs = block_costs(problem)

    def varied(self, draft: Draft, price: float) -> Flags:
        """The most promising of many random changes to one direction; `price` is what a train costs here."""
        one, other = (self._problem.ways[way] for way in self._random.permutation(["up", "down"]))
        short = draft.short.copy()
        short[one] = self._screened(draft, one, price)
        if self._problem.scenario.limits.balanced and short[one].sum() != short[other].sum():
            short[other] = self._screened(draft, other, price, shorts=short[one].sum())
        return self.partnered(draft.times, short)

    def spliced(self, early: Draft, late: Draft) -> tuple[Ints, Flags] | None:
        """One draft's times and types up to a random moment, and the other's after it."""
        moment = self._random.uniform(self._problem.start, self._problem.end)
        times, short = early.times.copy(), early.short.copy()
        for way in self._problem.ways.values():
            joins = np.flatnonzero(~early.short[way] & ~late.short[way] & (early.times[way] >= moment))
            rest = slice(way.start + joins[0], way.stop)
            times[rest], short[rest] = late.times[rest], late.short[rest]
            times[way] = np.sort(times[way])
        if (short == early.short).all() or (short == late.short).all():
            return None
        return times, self.partnered(times, short)

    def partnered(self, times: Ints, short: Flags, leeway: int | None = None) -> Flags:
        """Where there is no depot, find each short service a partner to turn with, or run it full-length.

        A partner may miss the turnaround limits by `leeway`, for the times to make good.
        """
        for terminal in self._problem.terminals:
            if not terminal.has_depot:
                slack = (
                    int(self._random.integers(self._problem.least_headway * 2)) if leeway is None else leeway
                )
                wide = replace(terminal, least=terminal.least - slack, most=terminal.most + slack)
                short = short.copy()
                if leeway is not None or self._random.random() < 0.7:
                    self._recruit(wide, times, short)
                short[np.concatenate(wide.turns(times, short).most().unconnected)] = False
        return short

    def _recruit(self, terminal: ZoneTerminal, times: Ints, short: Flags) -> None:
        """For each lone short service, shorten one of the other direction, if its block allows."""
        problem = self._problem
        lone_arrivals, lone_departures = terminal.turns(times, short).most().unconnected
        for lone, way, sign in (
            (lone_arrivals, terminal.departing, 1),
            (lone_departures, terminal.arriving, -1),
        ):
            for service in lone:
                fulls = way.start + np.flatnonzero(~short[way])
                waits = sign * (times[fulls[1:-1]] - times[service]) - terminal.lag
                fits = (waits >= terminal.least) & (waits <= terminal.most)
                fits &= fulls[2:] - fulls[:-2] <= problem.longest_block
                fits &= times[fulls[2:]] - times[fulls[:-2]] <= problem.most_headway
                short[fulls[1:-1][fits][:1]] = True

    def _screened(self, draft: Draft, way: range, price: float, shorts: int | None = None) -> Flags:
        full = ~draft.short[way]
        # Only the peaks decide the fleet, and there the headways are under pressure.
        pressed = np.flatnonzero(draft.pressure[way]) if self._problem.by_fleet else None
        candidates = self._candidates(full, near=pressed)
        costs = self._deviations(draft, way, candidates) + _RULED_OUT * (candidates == full).all(axis=1)
        if shorts is not None:
            costs += _RULED_OUT * ((~candidates).sum(axis=1) != shorts)
        # Where trains are scarce a full-length service keeps one for longer, which the estimate cannot see.
        # Between two peaks, that is what saves a pull-out.
        pressure = np.maximum(draft.pressure[way], -self._random.integers(2))
        costs += _BONUS * price * self._random.random() * (candidates @ pressure)
        costs -= _NOISE_SECONDS * self._random.lognormal() * self._random.gumbel(size=len(costs))
        if costs.min() > _RULED_OUT / 2:
            return ~full
        if self._random.random() < _COUNTED:
            finalists = costs.argsort()[:_FINALISTS]
            candidates, costs = candidates[finalists], costs[finalists]
            costs += (price + 2 * _NOISE_SECONDS) * self._trains(draft, way, candidates)
        return ~candidates[costs.argmin()]

    def _trains(self, draft: Draft, way: range, candidates: Flags) -> Ints:
        """Each candidate's trains at the draft's times, at the terminals where types matter."""
        patterns = np.tile(draft.short, (len(candidates), 1))
        patterns[:, way] = ~candidates
        terminals = [terminal for terminal in self._problem.terminals if terminal.serves != "all"]
        count = least_stock if self._problem.by_fleet else _least_pull_outs
        return np.array(
            [sum(count(each.turns(draft.times, short)) for each in terminals) for short in patterns]
        )

    def _candidates(self, full: Flags, near: Ints | None) -> Flags:
        """Rows of which services are full-length, each with one stretch shifted or evenly spaced anew.

        If there are services to be `near`, each stretch touches one.
        """
        random, count = self._random, len(full)
        places = np.arange(count + 1)
        first = random.integers(1, count - 1, (_SCREENED, 1))
        lengths = np.rint((count / 2) ** random.random(first.shape)).astype(int)
        if near is not None and len(near):
            first = np.clip(random.choice(near, first.shape) - random.integers(-1, lengths + 1), 1, count - 2)
        stop = np.minimum(first + lengths, count - 1)
        before = np.concatenate([[0], full.cumsum()])
        fulls = before[stop] - before[first] + random.choice([-2, -1, -1, -1, 0, 0, 0, 1, 1], first.shape)
        marks = np.floor((places - first) * fulls / (stop - first) + random.random(first.shape))
        stretches = marks[:, 1:] > marks[:, :-1]
        shifted = _SCREENED // 7
        stretches[:shifted], stretches[-shifted:] = np.roll(full, 1), np.roll(full, -1)
        return np.where((places[:-1] >= first) & (places[:-1] < stop), stretches, full)

    def _deviations(self, draft: Draft, way: range, candidates: Flags) -> Floats:
        """Each candidate's deviation, if every run of headways under one pressure must keep its length."""
        rows, fulls = np.nonzero(candidates)
        opens = np.flatnonzero(np.diff(fulls) > 0)
        rows, opening, closing = rows[opens], way.start + fulls[opens], way.start + fulls[opens + 1]
        sizes = closing - opening
        base, shortest, longest = (
            table[np.minimum(sizes, LONGEST_BLOCK) - 1, opening] for table in self._costs
        )
        runs = np.concatenate([[0], np.cumsum(np.diff(draft.pressure) != 0)])
        shape = len(candidates), runs[-1] + 1
        cells = np.ravel_multi_index((rows, runs[opening]), shape)
        spans, pressed = draft.times[closing] - draft.times[opening], draft.pressure[opening] != 0
        stretched, squeezed = (
            np.bincount(cells, strain * pressed, np.prod(shape)).reshape(shape)
            for strain in (spans - longest, shortest - spans)
        )
        bases = np.bincount(rows, base + _RULED_OUT * (sizes > self._problem.longest_block))
        return bases + 2 * np.maximum(np.maximum(stretched, squeezed), 0).sum(axis=1)


def _least_pull_outs(turns: Turns) -> int:
    return turns.most().pull_outs
