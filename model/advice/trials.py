"""Solve and board a candidate, and shorten its headways until the boarded trains meet the target."""

import math
from dataclasses import dataclass

import numpy as np

from model.advice.options import Option
from model.advice.screening import Candidate, Need
from model.core.arrays import Flags, Floats
from model.core.fields import DIRECTIONS
from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.optimise.baseline import Baseline, baseline
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.planning import search_for
from model.passengers.boarding import Sweep, board
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.passengers.headways import with_headway_pairs
from model.passengers.trains import trains_of
from model.validation.errors import InfeasibleError

_MAX_ROUNDS = 6
_SEARCH_SECONDS = 0.2
_MAX_CHECKS = 5000
_CHECKS_AFTER_FIRST_PLAN = 150
_ROUNDING = 1e-6
_STEP = 0.005
_NO_CRUSH = 100


@dataclass(frozen=True, eq=False)
class Trial:
    """`peaks[interval]` is the most that want one train of the interval, as a load factor."""

    candidate: Candidate
    option: Option
    peaks: Floats

    @property
    def crowded(self) -> Flags:
        """The intervals whose headways are too long."""
        return ~_within_target(self.option.scenario, self.peaks)

    @property
    def rank(self) -> tuple[float, ...]:
        """Those that meet the target come first, then the least crowded; then by fleet and distance run."""
        option = self.option
        missed_by = 0 if option.meets_target else round(option.peak_load_factor, 2)
        crowding = round(self.peaks.max(), 2) if self.crowded.any() else 0
        running = sum(service.arrival - service.departure for service in option.plan.services)
        return not option.meets_target, missed_by, crowding, option.fleet, option.train_km or running


def best_trial(need: Need, candidate: Candidate, budget: Budget) -> Trial:
    """The first round that meets the target, or else the least crowded. Raises `InfeasibleError`."""
    trials = [_trial(need, candidate, budget)]
    while len(trials) < _MAX_ROUNDS and (tighter := _tightened(need, trials[-1], rounds=len(trials))):
        try:
            trials.append(_trial(need, tighter, budget))
        except InfeasibleError:
            break
    return min(trials, key=lambda trial: trial.rank)


def _tightened(need: Need, trial: Trial, rounds: int) -> Candidate | None:
    """Give each crowded interval the margin by which boarding beat its hourly flow. None if nothing moves."""
    before = trial.candidate
    seen = trial.peaks / np.maximum(before.expected, _ROUNDING)
    # The step grows, since rounding moves the trains a little each time.
    wanted = np.maximum(seen, before.margins) * (1 + _STEP * rounds**2)
    after = need.candidate(before.estimate.short_turn, np.where(trial.crowded, wanted, before.margins))
    return after if after.pairs != before.pairs else None


def like_for_like(option: Option, budget: Budget) -> Baseline | None:
    """What the page sets an option against once it is adopted. None if full-length operation has no plan."""
    by_fleet = option.scenario.changed(objective={"trains": "fleet"})
    effort = _Effort(budget)
    try:
        front = search_for(by_fleet)(by_fleet, "full-length", effort, effort.wind_up)
    except InfeasibleError:
        return None
    return baseline([front], option.scenario, option.plan, "like-for-like")


def _trial(need: Need, candidate: Candidate, budget: Budget) -> Trial:
    # At weight 1 no headway is stretched to save a train, and the fleet is the answer, not a limit.
    scenario = with_headway_pairs(candidate.scenario, candidate.pairs).changed(
        objective={"deviation_weight": 1}, limits={"max_fleet": None}
    )
    strategy: Strategy = "short-turn" if candidate.estimate.turns_short else "full-length"
    effort = _Effort(budget)
    front = search_for(scenario)(scenario, strategy, effort, effort.wind_up, focus=True)
    plan = front.plan(front.pick(scenario), scenario)
    loads = board(scenario, plan, need.demand)
    totals = loads.totals()
    cap = need.scenario.limits.max_fleet
    option = Option(
        short_turn=candidate.estimate.short_turn
        if any(flow.trains.short.any() for flow in loads.flows)
        else None,
        scenario=scenario.changed(limits={"max_fleet": cap})
        if cap and plan.figures.fleet <= cap
        else scenario,
        strategy=strategy,
        fleet=plan.figures.fleet,
        train_km=totals.train_km and round(totals.train_km, 3),
        peak_load_factor=totals.peak_load_factor,
        mean_wait=totals.mean_wait,
        meets_target=bool(_within_target(scenario, np.array(totals.peak_load_factor))),
        plan=plan,
    )
    return Trial(candidate, option, _peaks(scenario, plan, need.demand))


def _within_target(scenario: Scenario, load_factors: Floats) -> Flags:
    """A train at its crush load leaves people behind, so it misses even a target that is higher."""
    settings = scenario.passengers
    return load_factors <= min(settings.target_load_factor + _ROUNDING, settings.crush_load - _ROUNDING)


def _peaks(scenario: Scenario, plan: Plan, demand: Demand) -> Floats:
    """Board with no crush load, which would hide how full a train is and pass its queue on to the next.

    A train's load is due to the gap before it, and a full-length one's also to the gap in area 1.
    The first train has no gap before it: no headway helps those who came before service began.
    """
    roomy = scenario.changed(passengers={"crush_load": _NO_CRUSH})
    periods, peaks = periods_of(scenario, demand), np.zeros(len(scenario.intervals))
    for direction in DIRECTIONS:
        trains = trains_of(scenario, plan, direction)
        fullest = Sweep(roomy, trains, periods, tallying=False).run().on_board.max(axis=1)
        intervals = np.repeat(np.arange(len(peaks)), scenario.service_counts(direction))
        for in_area in (np.arange(len(fullest)), np.flatnonzero(~trains.short)):
            np.maximum.at(peaks, intervals[in_area[:-1]], fullest[in_area[1:]])
    return peaks / scenario.train.capacity


class _Effort(Budget):
    """A search's budget, counted in checks and not in seconds, so that a busy computer advises the same."""

    def __init__(self, owner: Budget) -> None:
        super().__init__(_SEARCH_SECONDS)
        self._owner, self._checks_left = owner, _MAX_CHECKS

    def wind_up(self, _: Front) -> None:
        self._checks_left = min(self._checks_left, _CHECKS_AFTER_FIRST_PLAN)

    @property
    def left(self) -> float:
        return math.inf if self._checks_left > 0 else 0.0

    def spent(self) -> bool:
        self._owner.spent()
        self._checks_left -= 1
        return self.left <= 0
