"""Solve and board a candidate, and shorten its headways until the boarded trains meet the target."""

from dataclasses import dataclass

import numpy as np

from model.advice.options import Option, Tried, option_of, within_target
from model.advice.turning import runs
from model.advice.zones.screening import Candidate, Need
from model.core.arrays import Flags, Floats
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.quick_plan import keeping_targets, quick_plan
from model.passengers.boarding import Sweep
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.passengers.headways import with_headway_pairs
from model.passengers.trains import trains_of
from model.validation.errors import InfeasibleError

_MAX_ROUNDS = 6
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
        return ~within_target(self.option.scenario, self.peaks)

    @property
    def tried(self) -> Tried:
        return Tried(self.option, float(self.peaks.max()))


def best_trial(need: Need, candidate: Candidate, budget: Budget) -> Trial:
    """The first round that meets the target, or else the least crowded. Raises `InfeasibleError`."""
    trials = [_trial(need, candidate, budget)]
    while len(trials) < _MAX_ROUNDS and (tighter := _tightened(need, trials[-1], rounds=len(trials))):
        try:
            trials.append(_trial(need, tighter, budget))
        except InfeasibleError:
            break
    return min(trials, key=lambda trial: trial.tried.rank)


def _tightened(need: Need, trial: Trial, rounds: int) -> Candidate | None:
    """Give each crowded interval the margin by which boarding beat its hourly flow. None if nothing moves."""
    before = trial.candidate
    seen = trial.peaks / np.maximum(before.expected, _ROUNDING)
    # The step grows, since rounding moves the trains a little each time.
    wanted = np.maximum(seen, before.margins) * (1 + _STEP * rounds**2)
    after = need.candidate(before.estimate.short_turn, np.where(trial.crowded, wanted, before.margins))
    return after if after.pairs != before.pairs else None


def _trial(need: Need, candidate: Candidate, budget: Budget) -> Trial:
    scenario, zone = (
        keeping_targets(with_headway_pairs(candidate.scenario, candidate.pairs)),
        candidate.estimate.short_turn,
    )
    plan = quick_plan(scenario, "short-turn" if candidate.estimate.turns_short else "full-length", budget)
    short = (zone,) if zone and runs(plan, zone) else ()
    option = option_of(scenario, plan, need.demand, short, need.scenario.limits.max_fleet)
    return Trial(candidate, option, _peaks(scenario, plan, need.demand))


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
