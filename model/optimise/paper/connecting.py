"""Connections for given times and types, with trains saved until there are few enough."""

import math
from dataclasses import replace

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.paper.depot_profile import is_free
from model.optimise.paper.problem import Problem
from model.optimise.stocks import from_stock, has_room, least_stock
from model.optimise.turns import Saving, Turns

# Of the logarithm of the noise on each saving's cost.
_SPREAD, _NARROW_SPREAD = 0.7, 0.3


class Connector:
    """Trains are counted by pull-outs. A list of `Turns` has one for each terminal, or none on failure."""

    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._loosened: int | None = None

    def trains(self, turns: list[Turns]) -> int:
        return sum(each.pull_outs for each in turns)

    def within(self, turns: list[Turns], trains: int, *, nearest: bool = False) -> list[Turns]:
        """Save trains until the caps are kept and there are no more than `trains`.

        `nearest` leaves less to chance, for times that were made for so few.
        """
        turns = self.within_caps(turns)
        while self.trains(turns) > trains:
            options = [(at, [saving]) for at, each in enumerate(turns) for saving in each.savings]
            turns = self._take_one(turns, options, _NARROW_SPREAD if nearest else _SPREAD)
        return turns

    def allowed(self, times: Ints, short: Flags, *, loosen: bool = False, rough: bool = False) -> list[Turns]:
        """Those that the times allow. To `loosen` is to give up the tightest ones at one terminal.

        `rough` connections are quicker to find, and are to be timed only by their profile.
        """
        aim = self._random.uniform(0.2, 0.8)
        turns = [terminal.turns(times, short).most() for terminal in self._problem.terminals]
        for at, each in enumerate(turns):
            if not (rough and is_free(each.terminal)):
                turns[at] = each.centred(aim) if each.terminal.has_depot else each.in_order()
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

    def needed(self, turns: list[Turns]) -> list[Turns]:
        """Without the connections that no rule calls for."""
        if self._problem.scenario.limits.max_fleet:
            return turns
        return [
            each if each.terminal.depot_capacity or not each.terminal.has_depot else each.severed()
            for each in turns
        ]

    def within_caps(self, turns: list[Turns], excess: float = 0, fleet: float = math.inf) -> list[Turns]:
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
            turns = self._take_one(turns, [(at, savings) for at, savings in options if savings], _SPREAD)

    def _take_one(
        self, turns: list[Turns], options: list[tuple[int, list[Saving]]], spread: float
    ) -> list[Turns]:
        """Make one of the savings, most likely one that the times nearly allow. Empty if there is none."""
        if not options:
            return []
        # Undoing what was just loosened would lead straight back.
        costs = [
            sum(20 + saving.miss for saving in savings) * (10 if at == self._loosened else 1)
            for at, savings in options
        ]
        at, savings = options[np.argmin(costs * self._random.lognormal(0, spread, len(costs)))]
        return [*turns[:at], turns[at].with_savings(*savings), *turns[at + 1 :]]


class FleetConnector(Connector):
    """Trains are counted by fleet."""

    def trains(self, turns: list[Turns]) -> int:
        return sum(each.fleet for each in turns)

    def within(self, turns: list[Turns], trains: int, *, nearest: bool = False) -> list[Turns]:
        return self.within_caps(turns, fleet=trains)

    def allowed(self, times: Ints, short: Flags, *, loosen: bool = False, rough: bool = False) -> list[Turns]:
        """To `loosen` is to give one depot a train more."""
        terminals = self._problem.terminals
        # Only a terminal whose depot is absent or may fill needs real connections.
        real = [] if all(map(has_room, terminals)) else super().allowed(times, short, loosen=loosen)
        self._loosened = int(self._random.integers(len(terminals))) if loosen else None
        return [
            from_stock(each, least_stock(each) + (at == self._loosened))
            if has_room(each.terminal)
            else real[at]
            for at, each in enumerate(terminal.turns(times, short) for terminal in terminals)
        ]
