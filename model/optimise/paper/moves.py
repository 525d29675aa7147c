"""One step of the search: change a draft's types or connections, and time it anew."""

import math
from dataclasses import replace

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.paper.archive import Archive
from model.optimise.paper.draft import Draft
from model.optimise.paper.patterns import Patterns
from model.optimise.paper.problem import Problem
from model.optimise.paper.timing import Timing
from model.optimise.paper.turns import Saving, Turns

# How much worse than the best a draft may typically be and still be searched on from.
_TOLERANCE_SECONDS = 40
# The tolerance doubles after this many steps without a gain, to climb out of a dead end.
_PATIENCE = 50
_SPREAD = 1.0
_SPLICE = 0.12
_RETYPE = 0.8


class Moves:
    """Trains are counted by pull-outs."""

    def __init__(self, problem: Problem, timing: Timing, archive: Archive) -> None:
        self._problem, self._timing, self._archive = problem, timing, archive
        self._random = np.random.default_rng(0)
        self._patterns = Patterns(problem, self._random)
        self.idle = 0
        self._loosened: int | None = None
        self._can_retype = problem.longest_block > 1 and min(map(len, problem.ways.values())) > 2

    def from_above(self, trains: int) -> None:
        """Save a train on the draft with one more."""
        parent = self._archive.recent(trains + 1)
        self._attempt(parent.times, parent.short, trains)

    def from_below(self, trains: int) -> None:
        """Give a train back to the draft with one fewer."""
        parent = self._archive.recent(trains - 1)
        self._attempt(parent.times, parent.short, trains, loosen=True)

    def at_random(self, trains: int, price: float) -> None:
        """`price` is about what a train costs in deviation at these trains."""
        recent, chance = self._archive.recent, self._random.random
        if chance() < _SPLICE and self._can_retype:
            pair = recent(trains), recent(trains + int(self._random.choice([-3, -2, -1, 1, 2, 3])))
            if spliced := self._patterns.spliced(*(pair if chance() < 0.5 else pair[::-1])):
                return self._attempt(*spliced, trains)
        if chance() < _RETYPE and self._can_retype:
            parent = recent(trains + (chance() < 0.3))
            return self._attempt(
                parent.times, self._patterns.varied(parent, price), trains, loosen=chance() < 0.2
            )
        if chance() < 0.4:
            parent = recent(trains)
            return self._attempt(parent.times, parent.short, trains, loosen=chance() < 0.7)
        return self.from_above(trains) if chance() < 0.5 else self.from_below(trains)

    def partnered(self, draft: Draft) -> Draft:
        """A draft near this one in which no short service needs a depot that is not there."""
        short = self._patterns.partnered(draft.times, draft.short, leeway=0)
        timed = self._timing.best(short, self._connections(draft.times, short, loosen=False))
        assert timed, "the draft's own times make these connections"
        return timed

    def toward_soundness(self, parent: Draft, *, retype: bool) -> None:
        """Take a train off an unsound draft's excess, or change its types so that a later step can."""
        chance = self._random.random
        short = (
            self._patterns.varied(parent, parent.deviation / parent.fleet)
            if retype and self._can_retype
            else parent.short
        )
        turns = self._needed(self._connections(parent.times, short, loosen=retype and chance() < 0.3))
        turns = self._within_caps(turns, parent.excess - (not retype or chance() < 0.5))
        if turns and (draft := self._timing.best(short, turns)):
            self._archive.offer(draft)

    def toward_targets(self, price: float) -> None:
        """Seek less deviation at any cost in trains, where the rules have pushed it above the least."""
        parent, chance = self._archive.recent(self._problem.size), self._random.random
        short = (
            self._patterns.varied(parent, price) if self._can_retype and chance() < _RETYPE else parent.short
        )
        turns = self._within_caps(self._needed(self._connections(parent.times, short, loosen=chance() < 0.3)))
        self._time(short, turns, self._problem.size)

    def _attempt(self, times: Ints, short: Flags, trains: int, *, loosen: bool = False) -> None:
        turns = self._within_pull_outs(
            self._within_caps(self._connections(times, short, loosen=loosen)), trains
        )
        self._time(short, turns, sum(each.pull_outs for each in turns))

    def _time(self, short: Flags, turns: list[Turns], trains: int) -> None:
        self.idle += 1
        tolerance = self._random.exponential(_TOLERANCE_SECONDS * (1 + self.idle / _PATIENCE))
        draft = turns and self._timing.best(short, turns, self._archive.to_beat(trains) + tolerance)
        if draft and self._archive.offer(draft):
            self.idle = 0

    def _needed(self, turns: list[Turns]) -> list[Turns]:
        """Without the connections that no rule calls for."""
        if self._problem.scenario.limits.max_fleet:
            return turns
        return [
            each if each.terminal.depot_capacity or not each.terminal.has_depot else each.severed()
            for each in turns
        ]

    def _connections(self, times: Ints, short: Flags, *, loosen: bool) -> list[Turns]:
        """Those that the times allow. To `loosen` is to give up the tightest ones at one terminal."""
        aim = self._random.uniform(0.2, 0.8)
        turns = [Turns.most(terminal, times, short) for terminal in self._problem.terminals]
        turns = [each.centred(aim) if each.terminal.has_depot else each.in_order() for each in turns]
        self._loosened = None
        for at in self._random.permutation(len(turns)) if loosen else ():
            terminal, margin = turns[at].terminal, int(self._random.choice([1, 1, 30, 120]))
            if self._random.random() < 0.7:
                narrower = replace(terminal, least=min(terminal.least + margin, terminal.most))
            else:
                narrower = replace(terminal, most=max(terminal.most - margin, terminal.least))
            fewer = turns[at].centred(aim, narrower)
            if terminal.has_depot and fewer.pull_outs > turns[at].pull_outs:
                turns[at], self._loosened = fewer, at
                break
        return turns

    def _within_pull_outs(self, turns: list[Turns], trains: int) -> list[Turns]:
        while sum(each.pull_outs for each in turns) > trains:
            turns = self._take_one(
                turns, [(at, [saving]) for at, each in enumerate(turns) for saving in each.savings]
            )
        return turns

    def _within_caps(self, turns: list[Turns], excess: float = 0, fleet: float = math.inf) -> list[Turns]:
        """Save trains until the fleet cap and the depots' capacities are passed by no more than `excess`.

        `fleet` is a further cap.
        """
        cap = min(self._problem.scenario.limits.max_fleet or math.inf, fleet)
        while True:
            over_cap = max(0, sum(each.fleet for each in turns) - cap) if cap < math.inf else 0
            if over_cap + sum(each.overflow for each in turns) <= excess:
                return turns
            # A depot needs a train fewer only when each of its highest peaks does.
            options = [
                (at, [saving for saving in each.savings if saving.lowers_fleet])
                for at, each in enumerate(turns)
                if over_cap or each.overflow
            ]
            options += [
                (at, [saving])
                for at, each in enumerate(turns)
                if each.overflow
                for saving in each.savings
                if saving.raises_trough
            ]
            turns = self._take_one(turns, [(at, savings) for at, savings in options if savings])

    def _take_one(self, turns: list[Turns], options: list[tuple[int, list[Saving]]]) -> list[Turns]:
        """Make one of the savings, most likely one that the times nearly allow. Empty if there is none."""
        if not options:
            return []
        # Undoing what was just loosened would lead straight back.
        costs = [
            sum(20 + saving.miss for saving in savings) * (10 if at == self._loosened else 1)
            for at, savings in options
        ]
        at, savings = options[np.argmin(costs * self._random.lognormal(0, _SPREAD, len(costs)))]
        return [*turns[:at], turns[at].with_savings(*savings), *turns[at + 1 :]]
