"""Screen every zone, and try full-length operation and the most promising."""

from collections.abc import Iterator, Sequence

import numpy as np

from model.advice.options import Ends, Estimate, Tried
from model.advice.steps import Steps
from model.advice.zones.screening import Need, allowed_zones
from model.advice.zones.trials import Trial, best_trial
from model.core.arrays import Floats
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.validation.errors import InfeasibleError

_ZONES_TRIED = 6
ZONE_STEPS = 2 + _ZONES_TRIED


def try_zones(scenario: Scenario, demand: Demand, steps: Steps) -> tuple[list[Tried], tuple[Estimate, ...]]:
    """Those that have a plan, and an estimate for every zone."""
    need, settings = Need(scenario, demand), scenario.passengers
    margins = np.full(len(scenario.intervals), max(1.0, settings.target_load_factor / settings.crush_load))
    # What boarding added to the hourly flows there is a good first guess for every zone.
    if full_length := _try(need, None, margins, steps):
        margins = np.where(full_length.crowded, margins, full_length.candidate.margins)
    screened = tuple(_screen(need, margins, steps))
    trials = [full_length, *(_try(need, zone, margins, steps) for zone in _promising(scenario, screened))]
    # A zone whose plan has no short service is full-length operation over again.
    distinct = (
        each for each in trials if each and each.option.short_turn == each.candidate.estimate.short_turn
    )
    return [each.tried for each in distinct], screened


def _screen(need: Need, margins: Floats, steps: Steps) -> Iterator[Estimate]:
    zones = allowed_zones(need.scenario.line)
    steps.begin(f"Screening zones: {len(zones):,}")
    for zone in zones:
        steps.budget.spent()
        yield need.candidate(zone, margins).estimate


def _promising(scenario: Scenario, screened: Sequence[Estimate]) -> list[Ends | None]:
    target = scenario.passengers.target_load_factor
    promising = sorted(
        (each for each in screened if each.turns_short),
        key=lambda each: (
            round(max(each.peak_load_factor, target), 2),
            round(each.fleet, 1),
            each.train_hours,
        ),
    )
    return [each.short_turn for each in promising[:_ZONES_TRIED]]


def _try(need: Need, zone: Ends | None, margins: Floats, steps: Steps) -> Trial | None:
    steps.begin_planning(zone or ())
    try:
        return best_trial(need, need.candidate(zone, margins), steps.budget)
    except InfeasibleError as error:
        steps.found_no_plan(zone or (), str(error))
        return None
