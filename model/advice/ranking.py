"""Screen every zone, try the most promising, and rank them with full-length operation."""

from collections.abc import Iterator, Sequence

import numpy as np

from model.advice.options import Advice, Estimate, Progress, Zone
from model.advice.screening import Need, allowed_zones
from model.advice.trials import Trial, best_trial, like_for_like
from model.core.arrays import Floats
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.passengers.demand import Demand
from model.validation.errors import InfeasibleError

ZONES_TRIED = 12
_ZONES_A_STEP = 250


def advise(scenario: Scenario, demand: Demand, budget: Budget, on_progress: Progress | None = None) -> Advice:
    """The best ways to carry `demand`. Raises `Cancelled`, and `InfeasibleError` if none has a plan.

    The effort is fixed: `budget` can pause and cancel the work, but its time limit is not used.
    """
    scenario.require_zone()
    return _Adviser(scenario, demand, budget, on_progress).run()


class _Adviser:
    def __init__(
        self, scenario: Scenario, demand: Demand, budget: Budget, on_progress: Progress | None
    ) -> None:
        self._scenario, self._budget, self._on_progress = scenario, budget, on_progress
        self._need = Need(scenario, demand)
        self._zones = allowed_zones(scenario.line)
        self._trials: list[Trial] = []
        self._failures: list[str] = []
        self._done = 0
        self._total = 1 + len(self._zones[::_ZONES_A_STEP]) + min(ZONES_TRIED, len(self._zones))

    def run(self) -> Advice:
        settings = self._scenario.passengers
        beyond_crush = max(1.0, settings.target_load_factor / settings.crush_load)
        margins = np.full(len(self._scenario.intervals), beyond_crush)
        full_length = self._try(None, margins)
        # What boarding added to the hourly flows there is a good first guess for every zone.
        if full_length:
            margins = np.where(full_length.crowded, margins, full_length.candidate.margins)
        screened = tuple(self._screen(margins))
        for zone in self._shortlist(screened):
            self._try(zone, margins)
        if not self._trials:
            raise InfeasibleError(f"No option has a plan. {self._failures[0]}")
        ranked = sorted(self._trials, key=lambda trial: trial.rank)
        options = tuple(trial.option for trial in ranked)
        baseline = like_for_like(options[0], self._budget) if options[0].short_turn else None
        self._done = self._total
        self._step("Done")
        notes = (*self._cautions(ranked), *self._failures)
        return Advice(settings.target_load_factor, options, screened, notes, baseline)

    def _screen(self, margins: Floats) -> Iterator[Estimate]:
        for number, zone in enumerate(self._zones):
            if number % _ZONES_A_STEP == 0:
                self._step(f"Screening zones: {number:,} of {len(self._zones):,}")
            self._budget.spent()
            yield self._need.candidate(zone, margins).estimate

    def _shortlist(self, screened: Sequence[Estimate]) -> list[Zone | None]:
        target = self._scenario.passengers.target_load_factor
        promising = sorted(
            (each for each in screened if each.turns_short),
            key=lambda each: (
                round(max(each.peak_load_factor, target), 2),
                round(each.fleet, 1),
                each.train_hours,
            ),
        )
        return [each.short_turn for each in promising[:ZONES_TRIED]]

    def _try(self, zone: Zone | None, margins: Floats) -> Trial | None:
        name = f"turning at {zone[0]} and {zone[1]}" if zone else "full-length operation"
        self._step(f"Solving and boarding: {name}")
        try:
            trial = best_trial(self._need, self._need.candidate(zone, margins), self._budget)
        except InfeasibleError as error:
            self._failures.append(f"No plan was found for {name}. {error}")
            return None
        # A zone whose plan has no short service is full-length operation over again.
        if trial.option.short_turn == zone:
            self._trials.append(trial)
        return trial

    def _step(self, text: str) -> None:
        self._budget.spent()
        if self._on_progress:
            self._on_progress(self._done, self._total, text)
        self._done += 1

    def _cautions(self, ranked: Sequence[Trial]) -> Iterator[str]:
        best, cap = ranked[0].option, self._scenario.limits.max_fleet
        if ranked[0].crowded.any():
            yield (
                "No option meets the target load factor. "
                "Allow a shorter headway, use larger trains, or raise the target."
            )
        elif not best.meets_target:
            yield (
                "The first trains miss the target load factor at any headway, since they take everyone "
                "who came before service began. Later trains meet it. Start the first interval earlier."
            )
        if cap and (over := sum(trial.option.fleet > cap for trial in ranked)):
            which = "Every option needs" if over == len(ranked) else "Some options need"
            yield f"{which} more trains than the fleet cap of {cap}. Adopting one of them lifts the cap."
