"""The search: round the flows in several ways, keep the better parts of each, and then try small changes."""

import math
from itertools import cycle

import numpy as np

from model.core.arrays import Floats
from model.optimise.budget import Budget
from model.optimise.design.allowance import Allowance
from model.optimise.design.draft import Draft, PassengerSettler
from model.optimise.design.edits import Edits
from model.optimise.design.flow_cost import Detail, PassengerFlows, Prices
from model.optimise.design.problem import Boarded, Problem
from model.optimise.flows import Flow
from model.optimise.rounding import rounded
from model.optimise.stocks import stocks_within
from model.optimise.trips import Trips

# For each try at a first draft: the trains, and the share of the distance, that the flow leaves spare.
_MARGINS = ((0, 0), (0.3, 0), (0.3, 0), (0.6, 0.005), (1, 0.01), (0, 0.02), (0.3, 0.04), (1.5, 0), (0, 0))
# In passes of the timing: the work of a fresh rounding, which is timed from no basis, and of choosing edits.
_ROUNDING, _EDITING = 4, 2
_MAX_RETIMINGS = 3
_TRIES_FOR_NO_FAULT, _NEGLIGIBLE_TRIPS = 2, 0.25
_SHARE_AFRESH, _DRAWS = 0.65, 4
# What later flows pay for a short trip, as shares of the mean trip's cost.
_SHORT_PRICES = (0.04, 0.3, 0.1, 0, 0.1, 0.04)
# What the first pays, in seconds.
_FIRST_SHORT_PRICE = 15


class Search:
    """`best` keeps the allowance and the hours. Of such drafts it has the least faults, and then cost."""

    def __init__(self, problem: Problem, budget: Budget, detail: Detail) -> None:
        self._problem, self._allowance = problem, Allowance(None, None)
        self._flows, self._settler = (
            PassengerFlows(problem, budget, Prices(), detail),
            PassengerSettler(problem, budget),
        )
        self._random = np.random.default_rng(0)
        self._edits, self._other_work = Edits(problem, self._random), 0
        self._margins: tuple[float, float] = _MARGINS[0]
        self._flows.price_short_trips(_FIRST_SHORT_PRICE)
        self._short_prices, self._tried_like = cycle(_SHORT_PRICES), False
        self.best: Draft | None = None

    @property
    def work(self) -> int:
        """In passes of the timing."""
        return self._settler.passes + self._other_work

    @property
    def _distance(self) -> float:
        return self._allowance.distance or math.inf

    def start(self, allowance: Allowance, most_tries: int = len(_MARGINS)) -> bool:
        """Whether there is a first draft. The effort is fixed, so an allowance has only one answer."""
        self._allowance, self.best = allowance, None
        if not self._may_be_enough():
            return False
        for tries, margins in enumerate(_MARGINS[:most_tries], start=1):
            draft = self._afresh(*margins)
            if draft and draft.faults:
                draft = self._timed(draft.trips) or draft
            if self._offer(draft):
                self._margins = margins
            if self.best and (not self.best.faults or tries >= _TRIES_FOR_NO_FAULT):
                return True
        return False

    def retimed(self) -> Draft:
        """The best draft, timed again and again from where its trips are, while that gains."""
        assert self.best
        for _ in range(_MAX_RETIMINGS):
            if not self._offer(self._timed(self.best.trips)):
                break
        return self.best

    def step(self, share_done: float) -> bool:
        """Whether it gained."""
        assert self.best
        cuts = self._edits.cuts(self.best.trips)
        if not self._tried_like:
            self._tried_like = True
            trips = self._edits.thinned(self._problem.trips_of(self._problem.like), self._distance)
            return self._offer_and_join(self._timed(trips, drops=1), cuts)
        if share_done < _SHARE_AFRESH:
            self._flows.price_short_trips(next(self._short_prices) * self.best.cost / len(self.best.trips))
            return self._offer_and_join(self._afresh(*self._margins), cuts)
        self._other_work += _EDITING
        trips = self._edits.edited(self.best, cuts, self._price, self._allowance.fleet)
        return self._offer_and_join(self._timed(trips), cuts)

    @property
    def _price(self) -> float:
        """Of distance: the flow's, but less while some is left over, and more when none is."""
        assert self.best
        spare = (self._distance - self.best.distance) / self._problem.length.max()
        return self._settler.distance_price * float(np.interp(spare, [0, 2], [1.15, 0.7]))

    def _may_be_enough(self) -> bool:
        """Whether the flow lacks no trip that it would have with no limits."""
        flows = self._flows
        flows.limit_distance(self._distance)
        flows.flows.at_most(self._allowance.fleet or math.inf)
        lacking, unavoidable = flows.lacking, 0.0
        if lacking > _NEGLIGIBLE_TRIPS:
            flows.limit_distance(math.inf)
            flows.flows.unlimited()
            unavoidable = flows.lacking
        # Whole stocks take longer to find, and can only lack more.
        if lacking <= unavoidable + _NEGLIGIBLE_TRIPS:
            self._flow(0, 0)
            lacking = flows.lacking
        return lacking <= unavoidable + _NEGLIGIBLE_TRIPS

    def _flow(self, spare_trains: float, spare_share: float) -> tuple[Flow, dict[int, int] | None]:
        flows, fleet = self._flows.flows, self._allowance.fleet
        self._flows.limit_distance(self._distance * (1 - spare_share))
        if not fleet:
            return flows.unlimited(), None
        found = flows.within(fleet, spare_trains)
        # To round a depot's stock down may leave it unable to keep the longest headway.
        return flows.rebalanced(found[1], spare_trains) if self._flows.lacking > _NEGLIGIBLE_TRIPS else found

    def _afresh(self, spare_trains: float, spare_share: float) -> Draft | None:
        flows, problem = self._flows, self._problem
        self._other_work += _ROUNDING
        flow, stocks = self._flow(spare_trains, spare_share)
        self._settler.distance_price = flows.distance_price
        drawn = (rounded(problem.network, flows.bins, flow, stocks, self._random) for _ in range(_DRAWS))
        trips = min(map(problem.hours.anchored, drawn), key=self._promise)
        return self._timed(self._edits.thinned(self._settler.paired(trips), self._distance), drops=3)

    def _promise(self, trips: Trips) -> float:
        """About what rough trips will cost, once they are timed and within the distance."""
        over = max(self._problem.length[trips.kind].sum() - self._distance, 0)
        return Boarded(self._problem, trips).cost + 2 * self._settler.distance_price * over

    def _timed(self, trips: Trips, drops: int = 0) -> Draft | None:
        trips, fleet = self._settler.paired(trips), self._allowance.fleet
        stocks = stocks_within(trips.turns, fleet, self._random) if fleet else {}
        if not len(trips) or stocks is None:
            self._settler.passes += 1
            return None
        for station in self._random.choice(list(stocks), fleet - sum(stocks.values())) if fleet else ():
            stocks[station] += 1
        return self._settler.insisted(trips, stocks, drops)

    def _offer(self, draft: Draft | None) -> bool:
        if draft is None or draft.lost or not self._allowance.allows(draft.fleet, draft.distance):
            return False
        if gains := not self.best or (draft.faults, draft.cost + 1e-6) < (self.best.faults, self.best.cost):
            self.best = draft
        return gains

    def _offer_and_join(self, draft: Draft | None, cuts: Floats) -> bool:
        """A draft that is no better as a whole may still be better in some parts of the day."""
        rival, gained = self.best, self._offer(draft)
        if draft and rival and (trips := self._edits.joined(rival, draft, cuts, self._price, self._distance)):
            gained |= self._offer(self._timed(trips))
        return gained
