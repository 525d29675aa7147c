"""The functions and classes that `import turnback` offers."""

import datetime
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from model import (
    InfeasibleError,
    InputError,
    Plan,
    Scenario,
    Service,
    TurnbackError,
    Violation,
    check,
    load_scenario,
    solve,
    trade_off,
)
from model.core.fields import LONGEST_DURATION
from model.core.plan import Call
from model.core.scenario import DemandTimes
from model.formats.importing.imported import Imported
from model.formats.importing.source_day import Notes, SourceDay
from model.formats.plan_file import load_plan
from model.formats.tables.account import Account, Choices
from model.formats.text import read_bytes
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget
from model.optimise.improving.leeway import DEFAULT_SHIFT, Leeway
from model.optimise.recovery import incident
from model.validation.messages import validated

__all__ = [
    "Call",
    "Imported",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Scenario",
    "Service",
    "TurnbackError",
    "Violation",
    "check",
    "compare",
    "delays",
    "design",
    "import_gtfs",
    "import_timetable",
    "improve",
    "load_plan",
    "load_scenario",
    "recover",
    "solve",
    "trade_off",
]


def import_gtfs(
    feed: str | Path,
    routes: str | Sequence[str],
    date: datetime.date | str | None = None,
    *,
    turnaround: int | None = None,
) -> Imported:
    """One day of a route, or of several that make one line. `turnaround` is the least, in seconds."""
    from model.formats.gtfs import read_day

    return _exactly(*read_day(feed, [routes] if isinstance(routes, str) else routes, date), turnaround)


def import_timetable(
    path: str | Path, *, turnaround: int | None = None, read: Choices | None = None
) -> Imported:
    """As `import_gtfs`, from a CSV file or workbook of stop times. `read` has choices as `--read` does."""
    from model.formats.stop_times import read_timetable

    return _exactly(*read_timetable(read_bytes(Path(path)), Path(path).name, Account(read or {})), turnaround)


def compare(scenario: Scenario, left: Plan, right: Plan) -> dict[str, Any]:
    """Any two timetables of one scenario: what `compare --plans --json` writes."""
    from turnback.comparing import as_dict, comparison_between

    return as_dict(comparison_between(scenario, [left, right], ["Left", "Right"]))


def improve(
    scenario: Scenario,
    plan: Plan,
    *,
    shift: int = DEFAULT_SHIFT,
    grid: int | None = None,
    margin: int = 0,
    max_fleet: int | None = None,
    demand: str | Path | None = None,
    demand_times: DemandTimes | None = None,
    read: Choices | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Plan:
    """The same services, moved by at most `shift` seconds; or `plan` itself, if nothing better is found.

    It has the fewest trains with no longer a mean wait, or else the least wait within `max_fleet`.
    `demand` is a file, in place of the scenario's. It is timed at entry, unless `demand_times` is given.
    `read` has choices about that file, as `--read` does.
    """
    from model.formats.demand.sources import demand_for, load_demand, with_demand_times
    from model.optimise.improving import search

    leeway = validated(Leeway, {"shift": shift, "grid": grid, "margin": margin})
    scenario = with_demand_times(scenario, demand, demand_times)
    riders = (
        demand_for(scenario) if demand is None and not read else load_demand(scenario, demand, read).demand
    )
    return search.improve(scenario, plan, leeway, riders, Budget(time_limit)).chosen(max_fleet).plan


def design(
    scenario: Scenario,
    demand: str | Path | None = None,
    *,
    demand_times: DemandTimes | None = None,
    read: Choices | None = None,
    like: Plan | None = None,
    max_fleet: int | None = None,
    max_train_km: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Plan:
    """The day afresh, with the least waiting and crowding found within the limits, as the command makes it.

    `demand` is a file, in place of the scenario's demand. Raises `InfeasibleError`, naming limits that work.
    `read` has choices about that file, as `--read` does.
    """
    from model.formats.demand.sources import load_demand, with_demand_times
    from model.optimise.design import designing

    scenario = with_demand_times(scenario, demand, demand_times)
    riders, budget = load_demand(scenario, demand, read).demand, Budget(time_limit)
    return designing.design(
        scenario, riders, budget, like=like, max_fleet=max_fleet, max_train_km=max_train_km
    ).plan


def delays(scenario: Scenario, plan: Plan, **settings: float) -> dict[str, Any]:
    """The delay test: what `delays --json` writes. `settings` are named as that command's options."""
    from model.evaluate.delays import DelayTest, report

    if violations := check(scenario, plan):
        raise InputError(*map(str, violations))
    return report(scenario, plan, validated(DelayTest, settings))


def recover(
    scenario: Scenario,
    plan: Plan,
    at: int | str,
    *,
    close: Sequence[tuple[str, str, int | str]] = (),
    hold: Mapping[str, int | str] | None = None,
    withdraw: str | Sequence[str] = (),
    tolerance: int | str = incident.DEFAULT_TOLERANCE,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Plan:
    """The day after an incident `at` a time, which is seconds after midnight or text such as "08:10".

    `close` has two stations and the time of reopening for each closure, and `hold` a duration by service.
    A rule or a lock that the incident makes impossible to keep gives a `UserWarning`.
    """
    from model.optimise.recovery import search

    if any(not isinstance(each, tuple | list) or len(each) != 3 for each in close):
        raise InputError('close: must be a list of closures, such as [("Birch", "Cedar", "08:40")]')
    events = {
        "close": [{"between": between, "until": until} for *between, until in close],
        "hold": [{"service": service, "seconds": seconds} for service, seconds in dict(hold or {}).items()],
        "withdraw": [withdraw] if isinstance(withdraw, str) else withdraw,
    }
    what = validated(incident.Incident, {"at": at, "tolerance": tolerance, **events})
    best = search.recover(scenario, plan, what, Budget(time_limit)).best
    for warning in best.warnings:
        warnings.warn(warning, stacklevel=2)
    return best.plan


def _exactly(day: SourceDay, notes: Notes, turnaround: int | None) -> Imported:
    from model.formats.importing.exact import import_day

    if turnaround is not None and not 0 <= turnaround <= LONGEST_DURATION:
        raise InputError(f"the turnaround must be from 0 to {LONGEST_DURATION} seconds, not {turnaround}")
    return import_day(day, notes, turnaround=turnaround)
