"""A timetable as trips that can move, and the timetable that some shifts make of it."""

from bisect import bisect_left
from collections import Counter
from dataclasses import replace

import numpy as np

from model.core.arrays import Ints
from model.core.plan import Call, Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.evaluate.measure import chains
from model.evaluate.stabling import fleet_shares
from model.optimise.chaining import chain_numbers, connections_of
from model.optimise.stocks import least_stock
from model.optimise.trips import Kinds, Trips
from model.optimise.turns import Turns
from model.passengers.gaps import in_step_with

NAME = "Improved"


class Day:
    """Each service is a trip of its own kind. Every turnaround is to keep `margin` above its least."""

    def __init__(self, scenario: Scenario, plan: Plan, margin: int) -> None:
        self._scenario, self._plan, self._margin = scenario, plan, margin
        every = np.arange(len(plan.services))
        kinds = Kinds(scenario, _with_own_times(scenario, plan))
        self.trips = Trips(kinds, every, np.array([each.departure for each in plan.services]), every)
        self.terminals = self._with_margin(np.zeros_like(every))
        self.stand_ins = in_step_with(scenario, plan)
        self._chains = list(chains(plan).values())
        self._pull_outs = Counter(each[0].origin for each in self._chains)

    def reach(self, shift: int) -> Ints:
        """The earliest and the latest shift of each trip.

        At any station, a first train gets no later and a last no earlier, also around a break in service.
        """
        services = self._plan.services
        first_calls = [each.calls[0].arrival if each.calls else each.departure for each in services]
        reach = np.array([-np.clip(first_calls, 0, shift), np.full(len(services), shift)])
        for trips, _, rates in self.stand_ins.values():
            reach[1, trips[np.append(True, rates == 0)]] = 0
            reach[0, trips[np.append(rates == 0, True)]] = 0
        reach[:, [each.locked for each in services]] = 0
        return reach

    def shifted(self, shifts: Ints) -> Plan:
        """The same services at their new times, chained afresh. A block that stays whole keeps its name."""
        starts = (self.trips.start + shifts).tolist()
        numbers = chain_numbers(
            starts, connections_of(map(self._chained, self._with_margin(shifts).values()))
        )
        services = [self.trips.kinds.service(at, start) for at, start in enumerate(starts)]
        members: dict[int, set[str]] = {}
        for service, number in zip(services, numbers, strict=True):
            members.setdefault(number, set()).add(service.id)
        kept = {frozenset(each.id for each in chain) for chain in self._chains}
        whole = {number for number, names in members.items() if frozenset(names) in kept}
        chained = tuple(
            each.model_copy(update={"chain": number, "block": each.block if number in whole else None})
            for each, number in zip(services, numbers, strict=True)
        )
        plan = Plan(format=2, name=NAME, pull_outs=len(members), services=chained)
        fleet = sum(fleet_shares(self._scenario, chains(plan).values()).values())
        return plan.model_copy(update={"fleet": fleet})

    def fleet_with_margin(self, shifts: Ints) -> int:
        """No less than the timetable's own fleet, which lets a train leave a depot after the bare least."""
        terminals = self._with_margin(shifts).values()
        return sum(least_stock(each) for each in terminals if each.terminal.has_depot)

    def _with_margin(self, shifts: Ints) -> dict[int, Turns]:
        trips = replace(self.trips, start=self.trips.start + shifts)
        return {
            at: replace(each, terminal=replace(rules, least=min(rules.least + self._margin, rules.most)))
            for at, each in trips.turns.items()
            if (rules := each.terminal)
        }

    def _chained(self, turns: Turns) -> Turns:
        """Trains leave in the order that they came. Those that would stand longest pull in, so long as that
        makes no more pull-outs here than the day had."""
        rules = turns.terminal
        if not rules.has_depot:
            return turns.in_order()
        loosest, limits = turns.most(), range(rules.least, rules.most + 1)
        allowed = max(self._pull_outs[rules.name], loosest.pull_outs)

        def within(longest: int) -> Turns:
            return replace(turns, terminal=replace(rules, most=longest)).most()

        brief = within(limits[bisect_left(limits, True, key=lambda each: within(each).pull_outs <= allowed)])
        return loosest if brief.overflow else brief


def _with_own_times(scenario: Scenario, plan: Plan) -> list[Service]:
    """Where running times change through the day, each service states its calls, to keep them."""
    if not any(each.running for each in scenario.intervals):
        return list(plan.services)
    names, stated = scenario.track.names, {}
    for group in service_groups(scenario, plan.services):
        way = [names[at] for at in group.stretch.stations]
        for each, *times in zip(
            group.services, group.arrivals.tolist(), group.departures.tolist(), strict=True
        ):
            stated[id(each)] = each.calls or tuple(map(Call, way, *times))
    return [each.model_copy(update={"calls": stated[id(each)]}) for each in plan.services]
