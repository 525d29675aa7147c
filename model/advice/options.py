"""What advice is made of: options that were solved and boarded, and estimates for every zone."""

from collections.abc import Callable
from dataclasses import dataclass, field

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.optimise.baseline import Baseline

Zone = tuple[str, str]
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class Option:
    """A way to run the line, with the figures of a checked plan that carried the demand.

    `short_turn` is None for full-length operation. `scenario` holds the zone, the headways and the
    weight of 1 that keeps them, and no fleet cap that the plan would break.
    `mean_wait` is in seconds, and `train_km` is None if the line gives no km.
    """

    short_turn: Zone | None
    scenario: Scenario = field(repr=False)
    strategy: Strategy
    fleet: int
    train_km: float | None
    peak_load_factor: float
    mean_wait: float
    meets_target: bool
    plan: Plan = field(repr=False)


@dataclass(frozen=True)
class Estimate:
    """A zone's figures from hourly flows alone, with no timetable. Label them as estimates.

    `turns_short` is false where the demand calls for no short service in this zone, or no depot could
    supply one, so that the figures are those of full-length operation. `train_hours` include turnarounds.
    """

    short_turn: Zone | None
    fleet: float
    peak_load_factor: float
    mean_wait: float
    turns_short: bool
    train_hours: float = 0.0


@dataclass(frozen=True)
class Advice:
    """`options` come best first. `screened` has every zone that the line allows, named in the up direction.

    `notes` are sentences on what was left out, and why. `baseline` is the full-length plan against which
    the best option's saving is counted, if that option turns trains short.
    """

    target_load_factor: float
    options: tuple[Option, ...]
    screened: tuple[Estimate, ...]
    notes: tuple[str, ...] = ()
    baseline: Baseline | None = None
