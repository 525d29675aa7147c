"""What advice is made of: options that were planned and boarded, and estimates."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from model.core.arrays import Flags
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.measure import measure
from model.optimise.baseline import Baseline
from model.passengers.boarding import board
from model.passengers.demand import Demand

Ends = tuple[str, str]

_ROUNDING = 1e-6


@dataclass(frozen=True)
class Option:
    """A way to run the line, with the figures of a checked plan that carried the demand.

    `short_patterns` are the ends of the short services that it runs. `scenario` holds the patterns and
    headways, and no fleet cap that the plan would break. In format 1 the plan is the scenario's own, at the
    weight of 1. In format 2 it was designed, and the headways describe it.
    `mean_wait` is in seconds, and `train_km` is None if the line gives no km.
    """

    short_patterns: tuple[Ends, ...]
    scenario: Scenario = field(repr=False)
    fleet: int
    train_km: float | None
    peak_load_factor: float
    mean_wait: float
    meets_target: bool
    plan: Plan = field(repr=False)

    @property
    def is_designed(self) -> bool:
        return not self.scenario.has_zone

    @property
    def short_turn(self) -> Ends | None:
        """Its zone, if it has exactly one."""
        return self.short_patterns[0] if len(self.short_patterns) == 1 else None

    @property
    def turning_stations(self) -> tuple[str, ...]:
        """Where trains turn short of the ends of the track, in its order."""
        track = self.scenario.track
        turning = {name for ends in self.short_patterns for name in ends} - track.ends
        return tuple(name for name in track.names if name in turning)


def option_of(
    scenario: Scenario, plan: Plan, demand: Demand, short: tuple[Ends, ...], cap: int | None
) -> Option:
    """`scenario` has no fleet cap, and gets `cap` if the plan keeps it."""
    totals, fleet = board(scenario, plan, demand).totals(), measure(scenario, plan).fleet
    return Option(
        short_patterns=short,
        scenario=scenario.changed(limits={"max_fleet": cap}) if cap and fleet <= cap else scenario,
        fleet=fleet,
        train_km=totals.train_km and round(totals.train_km, 3),
        peak_load_factor=totals.peak_load_factor,
        mean_wait=totals.mean_wait,
        meets_target=bool(within_target(scenario, totals.peak_load_factor)),
        plan=plan,
    )


def within_target(scenario: Scenario, load_factors: ArrayLike) -> Flags:
    """A train at its crush load leaves people behind, so it misses even a target that is higher."""
    settings = scenario.passengers
    return np.less_equal(
        load_factors, min(settings.target_load_factor + _ROUNDING, settings.crush_load - _ROUNDING)
    )


@dataclass(frozen=True)
class Tried:
    """`load` is the most that want one train, as a load factor, but for the day's first trains."""

    option: Option
    load: float

    @property
    def is_crowded(self) -> bool:
        return not within_target(self.option.scenario, self.load)

    @property
    def rank(self) -> tuple[float, ...]:
        """Those that meet the target come first, then the least crowded; then by fleet and distance run."""
        option = self.option
        missed_by = 0 if option.meets_target else round(option.peak_load_factor, 2)
        crowding = round(self.load, 2) if self.is_crowded else 0
        running = sum(service.arrival - service.departure for service in option.plan.services)
        return not option.meets_target, missed_by, crowding, option.fleet, option.train_km or running


@dataclass(frozen=True)
class Estimate:
    """A zone's figures from hourly flows alone, with no timetable. Label them as estimates.

    `turns_short` is false where the demand calls for no short service in this zone, or no depot could
    supply one, so that the figures are those of full-length operation. `train_hours` include turnarounds.
    """

    short_turn: Ends | None
    fleet: float
    peak_load_factor: float
    mean_wait: float
    turns_short: bool
    train_hours: float = 0.0


@dataclass(frozen=True)
class TurnBack:
    """What turning at one more station would save a day designed to the target load. Label it an estimate.

    Each saving is the most for that figure alone. A line without km has `running_hours` for `train_km`.
    """

    station: str
    trains: float
    train_km: float | None
    running_hours: float | None


@dataclass(frozen=True)
class Advice:
    """`options` and `turn_backs` come best first. `screened` has every zone of a line in format 1.

    `notes` are sentences on what was left out, and why. `baseline` is the full-length plan against which
    the best option's saving is counted, if that option turns trains short.
    """

    target_load_factor: float
    options: tuple[Option, ...]
    turn_backs: tuple[TurnBack, ...]
    screened: tuple[Estimate, ...]
    sets_screened: int
    notes: tuple[str, ...] = ()
    baseline: Baseline | None = None
