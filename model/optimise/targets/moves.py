"""The steps of the search, and the best drafts that they have found."""

import math
from collections.abc import Sequence

import numpy as np

from model.optimise.budget import Budget
from model.optimise.cached import cached
from model.optimise.flows import Flow, Flows
from model.optimise.rounding import rounded
from model.optimise.stocks import stocks_within
from model.optimise.targets.draft import Draft
from model.optimise.targets.edits import Edits
from model.optimise.targets.flow_cost import flows_for
from model.optimise.targets.problem import Problem
from model.optimise.targets.settling import TargetSettler
from model.optimise.timed_trips import TimedTrips
from model.optimise.trips import Trips
from model.optimise.turns import Link

# A fresh rounding is timed from no basis, which is as much work as this many passes.
_COLD_START = 3


class Moves:
    """Holds the cheapest sound draft for each number of trains."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self._budget = problem, budget
        self._settler, self._random = TargetSettler(problem, budget), np.random.default_rng(0)
        self._edits = Edits(problem, self._random)
        self._best: dict[int, Draft] = {}
        self._cap = problem.scenario.limits.max_fleet or math.inf
        self._roundings = 0
        #: By how many seconds in all a sound draft's gaps may pass the longest headway, and its miscount.
        self.overlong = self.miscount = math.inf
        self.levels_tried: set[int] = set()

    @cached
    def _flows(self) -> Flows:
        return flows_for(self.problem, self._budget)

    @property
    def work(self) -> int:
        """In passes of the timing."""
        return self._settler.passes + _COLD_START * self._roundings

    def front(self) -> list[Draft]:
        """From the least cost to the fewest trains."""
        front: list[Draft] = []
        for _, draft in sorted(self._best.items()):
            if not front or draft.cost < front[-1].cost:
                front.append(draft)
        return front[::-1]

    def offer(self, draft: Draft | None) -> bool:
        """Whether the draft is sound, and costs less than any with as few trains."""
        if draft is None or draft.fleet > self._cap:
            return False
        if draft.overlong > self.overlong or draft.miscount > self.miscount:
            return False
        rival = self._within(draft.trains)
        if draft.trains not in self._best or draft.cost < self._best[draft.trains].cost:
            self._best[draft.trains] = draft
        return rival is None or draft.cost < rival.cost - 1e-6

    def unlimited(self, *, drawn: bool = False) -> Draft | None:
        """A draft with as many trains as the targets call for. None if no trip can run."""
        return self._settler.insisted(self._rounded(self._flows.unlimited(), None, drawn=drawn), {})

    def following(self, trips: Trips, links: Sequence[Link]) -> list[Draft]:
        """Drafts from a timetable's trips and `links`, which keep as many of its connections as they can."""
        drafts, paired = [], self._settler.paired(trips)
        choices = (links, [link for link in links if not trips.locked[list(link)].any()])
        for kept in choices if np.array_equal(paired.kind, trips.kind) else ():
            turns = {at: each.with_links(kept) for at, each in trips.turns.items() if each.terminal.has_depot}
            if isinstance(found := self._settler.settled(trips, {}, turns), Draft):
                drafts.append(found)
                break
        if self.problem.by_fleet or not drafts:
            stocks = TimedTrips(paired).stocks if self.problem.by_fleet else {}
            drafts += filter(None, [self._settler.insisted(paired, stocks)])
        return drafts

    def capped(self, trips: Trips) -> Draft | None:
        """A draft of these trips within the fleet cap."""
        return self._timed(trips, int(self._cap), drops=3)

    def afresh(self, fleet: int, *, drawn: bool) -> Draft | None:
        """A draft from the flow that a fleet allows, in which the rounding is `drawn` or plain."""
        margin = self._random.choice([0, 0.3, 0.6, 1, 1.5]) if drawn else 0.3
        return self._timed(self._rounded(*self._flows.within(fleet, margin), drawn=drawn), fleet, drops=3)

    def descend(self, trains: int) -> None:
        """The first try at some trains: by moving the trips of the draft above, and afresh."""
        tried, above = trains in self.levels_tried, self._near(trains)
        self.levels_tried.add(trains)
        if above.trains == trains + 1:
            self.offer(self._with_trains(above.trips, trains))
        best = self._within(trains)
        if best is None or best.cost > above.cost + 1:
            self._offer_afresh(trains, drawn=tried)

    def at_random(self, trains: int) -> bool:
        """One step at some trains. Whether it gained."""
        self.levels_tried.add(trains)
        chance, parent = self._random.random(), self._near(trains)
        if chance < 0.12:
            return self._offer_afresh(trains, drawn=True)
        if chance < 0.22 or (parent.trains != trains and chance < 0.5):
            trips = self._near(trains + int(self._random.choice([-1, 1, 1]))).trips
        elif chance < 0.35 or (parent.trains > trains and chance < 0.8):
            trips = self._edits.without_a_train(self._near(trains + 1))
        else:
            trips = self._edits.edited(parent)
        return self._offer_and_join(self._with_trains(trips, trains), trains)

    def _offer_afresh(self, trains: int, *, drawn: bool) -> bool:
        near = self._near(trains)
        draft = self.afresh(max(1, round(trains * near.fleet / near.trains)), drawn=drawn)
        return self._offer_and_join(self._with_fewer_pull_outs(draft, trains), trains)

    def _offer_and_join(self, draft: Draft | None, trains: int) -> bool:
        """A draft that is no better as a whole may still be better in some parts of the day."""
        rival, gained = self._within(trains), self.offer(draft)
        if draft and rival and (trips := self._edits.joined(rival, draft)):
            gained |= self.offer(self._with_trains(trips, trains))
        return gained

    def _rounded(self, flow: Flow, stocks: dict[int, int] | None, *, drawn: bool) -> Trips:
        self._roundings += 1
        return rounded(self.problem.network, self._flows.bins, flow, stocks, self._random if drawn else None)

    def _with_trains(self, trips: Trips, trains: int) -> Draft | None:
        return self._with_fewer_pull_outs(self._timed(trips, trains), trains)

    def _timed(self, trips: Trips, fleet: int, drops: int = 0) -> Draft | None:
        trips, fleet = self._settler.paired(trips), int(min(fleet, self._cap))
        if not len(trips) or (stocks := stocks_within(trips.turns, fleet, self._random)) is None:
            self._settler.passes += 1
            return None
        for station in self._random.choice(list(stocks), min(fleet - sum(stocks.values()), 2)):
            stocks[station] += 1
        return self._settler.insisted(trips, stocks, drops)

    def _with_fewer_pull_outs(self, draft: Draft | None, trains: int) -> Draft | None:
        """Where pull-outs are priced, make the connections that the times come nearest to allowing."""
        if draft is None or self.problem.by_fleet or draft.trains <= trains:
            return draft
        turns = {at: each for at, each in draft.turns.items() if each.terminal.has_depot}
        for _ in range(draft.trains - trains):
            if savings := [(at, saving) for at, each in turns.items() for saving in each.savings]:
                noise = self._random.lognormal(0, 0.6, len(savings))
                station, saving = savings[(noise * [20 + saving.miss for _, saving in savings]).argmin()]
                turns[station] = turns[station].with_savings(saving)
        self.offer(draft)
        found = self._settler.settled(draft.trips, {}, turns)
        return found if isinstance(found, Draft) else draft

    def _within(self, trains: int) -> Draft | None:
        drafts = (each for level, each in self._best.items() if level <= trains)
        return min(drafts, key=lambda each: each.cost, default=None)

    def _near(self, trains: int) -> Draft:
        """The best with these trains or one fewer, or else the next above, or else the best of all."""
        within, above = self._within(trains), [level for level in self._best if level > trains]
        return within if within and (within.trains >= trains - 1 or not above) else self._best[min(above)]
