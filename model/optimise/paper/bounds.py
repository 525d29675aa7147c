"""What is proven about a problem: for each number of pull-outs, a deviation that no sound plan can beat."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from model.core.arrays import Floats
from model.optimise.budget import Budget
from model.optimise.paper.draft import Draft
from model.optimise.paper.price_proof import QUICK, THOROUGH, PriceProof
from model.optimise.paper.problem import Problem
from model.optimise.paper.window_model import WindowModel, possible_connections
from model.optimise.paper.windows import TOLERANCE, widest_windows, windows_within

# Up to these many services, the whole front is proven, and a proof is tried at one price.
_TINY, _SMALL = 20, 120
_MAX_CONNECTIONS = 800


class Bounds:
    """Valid from construction. `estimate` and `prove` only ever raise the bounds."""

    def __init__(self, problem: Problem, least_deviation: int, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._pull_outs = np.arange(problem.size + 1)
        # By number of pull-outs: the least deviation of a sound plan with no more than that.
        self._least = np.full(problem.size + 1, float(least_deviation))
        # The same by fleet. Pull-outs are never below the fleet, so what raises this raises that too.
        self._least_by_fleet = self._least.copy()
        self.least_fleet = 0
        self._needs_fleet(max(_trains_to_start(problem), _trains_to_cover(problem)))
        # The problem whose pull-outs are the trains that the weight prices.
        self._priced = problem.with_patient_trains() if problem.by_fleet else problem
        self._proof = PriceProof(
            self._priced, self._least_by_fleet if problem.by_fleet else self._least, budget
        )

    @property
    def floor(self) -> tuple[tuple[int, int], ...]:
        """As `Front.floor`, least deviation first. It is empty once it is proven that no plan is sound."""
        return _corners(np.maximum(self._least, self._least_by_fleet))

    @property
    def fleet_floor(self) -> tuple[tuple[int, int], ...]:
        """Like `floor`: every sound plan has at least the fleet and the deviation of one of these pairs."""
        return _corners(self._least_by_fleet)

    def estimate(self, front: list[Draft], prices: Sequence[float]) -> None:
        """Raise the floor near these prices of a train, in seconds of deviation. The drafts only guide it."""
        self._proof.estimate(self._guides(front), list(prices))

    def prove_at_peaks(self, front: list[Draft], price: float, *, thorough: bool) -> Iterator[Draft]:
        """Close the gap at this price if that is within reach, whatever the size. Yields better drafts."""
        known = [draft for draft in front if not draft.excess]
        price, limits = self._finite(price), THOROUGH if thorough else QUICK
        while known and not self._budget.spent():
            best = min(draft.deviation + price * draft.trains for draft in known)
            found = self._proof.prove(self._guides(known), price, best, limits)
            draft = found and Draft(self._problem, found.times, found.short)
            if not draft or draft.excess or draft.deviation + price * draft.trains >= best:
                return
            known.append(draft)
            yield draft

    def _guides(self, drafts: list[Draft]) -> list[Draft]:
        if self._priced is self._problem:
            return drafts
        return [Draft(self._priced, draft.times, draft.short) for draft in drafts]

    def prove(self, front: list[Draft], price: float | None) -> Iterator[Draft]:
        """Close the gap at this price, and at every price if the problem is tiny. Yields better drafts."""
        known = list(front)
        if self._problem.size <= _SMALL and price is not None:
            yield from self._prove_price(known, price)
        if self._problem.size <= _TINY:
            yield from self._prove_front(known)
            yield from self._prove_fleet(known)

    def _prove_front(self, known: list[Draft]) -> Iterator[Draft]:
        most = self._problem.size
        while len(unproven := np.flatnonzero((self._least < (best := self._best(known)))[: most + 1])):
            most = int(unproven[-1])
            yield from self._settle(known, most, best[most])
            if self._budget.spent():
                return
            most -= 1

    def _prove_price(self, known: list[Draft], price: float) -> Iterator[Draft]:
        """Lift the corner of the floor that is lowest at this price, until that is out of reach."""
        price = self._finite(price)
        while not self._budget.spent():
            values = self._least + price * self._pull_outs
            best = (self._best(known) + price * self._pull_outs).min()
            corner = int(values.argmin())
            if best == math.inf or values[corner] >= best - TOLERANCE:
                return
            goal, had = math.ceil(best - price * corner - TOLERANCE), len(known)
            yield from self._settle(known, corner, goal)
            if self._least[corner] < goal and len(known) == had:
                return

    def _settle(self, known: list[Draft], pull_outs: int, goal: float) -> Iterator[Draft]:
        """Try to prove that so few pull-outs need a deviation of `goal`, or else find the least they need."""
        windows = windows_within(self._problem, goal - 1, self._budget)
        if possible_connections(self._problem, windows) > _MAX_CONNECTIONS or self._budget.spent():
            return
        model = WindowModel(self._problem, windows, self._budget)
        bound, draft = model.least_deviation(pull_outs, goal - 1)
        fewer = self._least[: pull_outs + 1]
        np.maximum(fewer, min(bound, goal), out=fewer)
        if draft and not draft.excess and draft.deviation < self._best(known)[draft.pull_outs]:
            known.append(draft)
            yield draft

    def _prove_fleet(self, known: list[Draft]) -> Iterator[Draft]:
        smallest = min((draft.fleet for draft in known if not draft.excess), default=math.inf)
        if smallest == self.least_fleet or self._budget.spent():
            return
        bound, draft = WindowModel(self._problem, widest_windows(self._problem), self._budget).least_fleet()
        if math.isfinite(bound):
            self._needs_fleet(int(bound))
        if draft and draft.fleet < smallest:
            yield draft

    def _finite(self, price: float) -> float:
        """The price, or a lower one that still puts trains first."""
        return min(price, 8.0 * self._problem.day)

    def _best(self, drafts: list[Draft]) -> Floats:
        """By number of pull-outs: the least deviation of the sound drafts with no more than that."""
        best = np.full(len(self._least), np.inf)
        for draft in drafts:
            if not draft.excess:
                best[draft.pull_outs] = min(best[draft.pull_outs], draft.deviation)
        return np.minimum.accumulate(best)

    def _needs_fleet(self, fleet: int) -> None:
        self.least_fleet = max(self.least_fleet, fleet)
        self._least[: self.least_fleet] = self._least_by_fleet[: self.least_fleet] = np.inf


def _corners(least: Floats) -> tuple[tuple[int, int], ...]:
    corners = np.flatnonzero(least[1:] < least[:-1]) + 1
    return tuple((corner, int(least[corner])) for corner in corners[::-1].tolist())


def _trains_to_start(problem: Problem) -> int:
    """Services that must leave before any train can have come from the other direction."""
    _, latest = widest_windows(problem)
    trains = 0
    for way in problem.ways.values():
        soonest = {
            terminal.serves: terminal.lag + terminal.least
            for terminal in problem.terminals
            if terminal.departing == way and (terminal.serves != "short" or problem.longest_block > 1)
        }
        at_the_end = max(wait for serves, wait in soonest.items() if serves != "short")
        full_length = min(at_the_end - 1, problem.day) // problem.most_headway + 1
        trains += max(full_length, int((latest[way] < problem.start + min(soonest.values())).sum()))
    return trains


def _trains_to_cover(problem: Problem) -> int:
    """The time that services and their turnarounds take, over the time in which they all run."""
    line, turnaround = problem.scenario.line, min(terminal.least for terminal in problem.terminals)
    needed = longest = 0
    for direction, way in problem.ways.items():
        route = line.route(direction)
        ends = route.ends(short=False), route.ends(short=True)
        full, short = (route.arrivals[last] - route.departures[first] + turnaround for first, last in ends)
        blocks = max((len(way) - 1) / problem.longest_block, problem.day / problem.most_headway)
        needed += len(way) * short + (math.ceil(blocks) + 1) * (full - short)
        longest = max(longest, full)
    return math.ceil(needed / (problem.day + longest))
