"""The arguments and options that several commands share."""

import math
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from model.core.plan import Plan, Strategy
from model.core.scenario import DemandTimes, Scenario, Trains
from model.evaluate.check import Violation, check
from model.evaluate.conflicts import conflict_statement
from model.formats.bundled import bundled_scenarios
from model.formats.plan_file import load_plan, timetable_at
from model.formats.text import read_bytes
from model.optimise import planning
from model.optimise.baseline import Footing, counting_fleet
from model.optimise.front import Front
from model.optimise.planning import Method, solve
from model.validation.errors import Faults, InputError
from model.validation.messages import Record, validated
from turnback.cli.console import ExitStatus, announce_search, complain, note
from turnback.cli.reading import Read, reading

if TYPE_CHECKING:
    from dashboard.reporting.comparing.comparison import Comparison
    from dashboard.reporting.solved import Solved
    from model.formats.demand.reading import DemandReading


def _some_seconds(seconds: float) -> float:
    if not (math.isfinite(seconds) and seconds > 0):
        raise InputError(f"--time-limit: must be a number of seconds above 0, not {seconds:g}")
    return seconds


ScenarioName = Annotated[
    str,
    typer.Argument(
        metavar="SCENARIO",
        help=f"A scenario file or workbook, or a bundled one: {', '.join(bundled_scenarios())}.",
    ),
]
FullLength = Annotated[bool, typer.Option("--full-length", help="Run every service from end to end.")]
OnFooting = Annotated[
    Footing | None,
    typer.Option(
        help="Which full-length plan to compare: the fewest trains that serve the zone as well (the "
        "default), the best at the same weight, or the best with the same fleet."
    ),
]
Weight = Annotated[
    float | None,
    typer.Option(metavar="W1", help="From 0 (fewest trains) to 1 (headways nearest their targets)."),
]
Scales = Annotated[
    tuple[float, float] | None,
    typer.Option(metavar="F1 F2", help="What deviation and connections are divided by in the objective."),
]
CountedBy = Annotated[Trains | None, typer.Option(help="How to count trains, in place of objective.trains.")]
MaxFleet = Annotated[int | None, typer.Option(metavar="N", help="The most trains that the plan may need.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="S", callback=_some_seconds, help="The most seconds to spend searching.")
]
SolveMethod = Annotated[
    Method, typer.Option(help="Turnback's own search, or the paper's MILP, which suits only small scenarios.")
]
PlanFile = Annotated[
    str | None, typer.Option("--plan", metavar="PLAN.json", help="Use this timetable, and search for none.")
]
GivenPlan = Annotated[
    str | None,
    typer.Option(
        "--plan", metavar="PLAN.json", help="The timetable; by default, the one that the scenario names."
    ),
]
PlanFiles = Annotated[
    tuple[str, str] | None,
    typer.Option(
        "--plans", metavar="A.json B.json", help="Compare these two timetables, and search for none."
    ),
]
DemandFile = Annotated[
    str | None,
    typer.Option(
        "--demand", metavar="FILE", help="A CSV file or workbook, in place of the scenario's demand."
    ),
]
TimesOfDemand = Annotated[
    DemandTimes | None, typer.Option("--demand-times", help="Whether trips are timed at entry or at exit.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Write JSON, and nothing else, to standard output.")]


def strategy_of(full_length: bool) -> Strategy:
    return "full-length" if full_length else "short-turn"


def with_options(
    scenario: Scenario, weight: Weight = None, scales: Scales = None, max_fleet: MaxFleet = None
) -> Scenario:
    """The scenario, with the options that were given in place of its own settings."""
    faults = Faults()
    for flag, table, key, value in (
        ("--weight", "objective", "deviation_weight", weight),
        ("--scales", "objective", "scales", scales),
        ("--max-fleet", "limits", "max_fleet", max_fleet),
    ):
        with faults:
            scenario = overridden(scenario, flag, table, key, value)
    faults.refuse()
    return scenario


def with_demand(
    scenario: Scenario, demand_file: DemandFile, demand_times: TimesOfDemand, read: Read
) -> tuple[Scenario, "DemandReading"]:
    """The scenario with the demand of `--demand`, if given, as its own. What was assumed in it is noted."""
    from model.formats.demand.sources import load_demand, read_demand_for, with_demand_times

    scenario = with_demand_times(scenario, demand_file, demand_times)
    if demand_file is None:
        found = load_demand(scenario)
    else:
        path = Path(demand_file)
        with reading(path.name, read) as account:
            found = read_demand_for(scenario, read_bytes(path), path.name, account)
        own = {"demand": str(path.absolute()), "demand_choices": dict(account.choices) or None}
        scenario = scenario.changed(passengers=own)
    for sentence in (f"Demand: {found.demand.label}", *found.notes):
        note(sentence)
    return scenario, found


def with_demand_file(
    scenario: Scenario, demand_file: DemandFile, demand_times: TimesOfDemand, read: Read
) -> Scenario:
    """As `with_demand`, for a command that can do without any."""
    return (
        with_demand(scenario, demand_file, demand_times, read)[0] if demand_file or demand_times else scenario
    )


def from_options(kind: type[Record], **options: Any) -> Record:
    """A record of the options that were given. A fault names its flag."""
    try:
        return validated(kind, {key: value for key, value in options.items() if value is not None})
    except InputError as error:
        raise InputError(*(f"--{fault}" for fault in error.faults)) from None


def given_timetable(scenario: Scenario, plan_file: GivenPlan) -> Plan:
    if (path := plan_file or scenario.timetable) is None:
        raise InputError("--plan: is missing, and the scenario names no timetable")
    return sound_plan(scenario, path)


def timetable_of(scenario: Scenario, plan_file: PlanFile, *, full_length: bool, time_limit: float) -> Plan:
    """The timetable of `--plan`, or the one that the scenario names, or else the plan that a search finds."""
    if (path := scenario.timetable if plan_file is None and not full_length else plan_file) is not None:
        return measurable_plan(scenario, path, full_length=full_length)
    announce_search(time_limit)
    return solve(scenario, strategy=strategy_of(full_length), time_limit=time_limit)


def sound_plan(scenario: Scenario, path: str) -> Plan:
    """The plan of `--plan`. One that breaks a rule ends the command."""
    plan = timetable_at(path)
    _refuse_breaches(path, check(scenario, plan))
    return plan


def measurable_plan(scenario: Scenario, path: str, *, full_length: bool = False) -> Plan:
    """As `sound_plan`, but one of format 2 need only fit the track: any other breach gets a warning."""
    from dashboard.reporting.solved import Solved

    plan = timetable_at(path)
    if full_length and plan.strategy != "full-length":
        kind = f"is a {plan.strategy} plan" if plan.strategy else "is not marked as a full-length plan"
        raise InputError(f"--full-length: {path} {kind}; leave out one of the two")
    solved = Solved(scenario, plan)
    if plan.format == 1 or solved.misfits:
        _refuse_breaches(path, solved.violations)
    _warn_of_breaches(path, solved)
    return solved.trusted_plan


def _refuse_breaches(path: str, violations: Sequence[Violation]) -> None:
    if violations:
        complain(f"{path} breaks the scenario's rules:")
        for violation in violations:
            complain(f"  {violation}")
        raise typer.Exit(ExitStatus.NO_SOUND_PLAN)


def _warn_of_breaches(path: str, solved: "Solved") -> None:
    if solved.violations:
        said = conflict_statement(solved.conflicts, path) or f"{path} breaks the scenario's rules."
        complain(
            f"{said} `check` lists every breach. The first: {(solved.conflicts or solved.violations)[0]}"
        )


def compared_files(scenario: Scenario, paths: tuple[str, str]) -> "Comparison":
    """The timetables of `--plans`. One that breaks a rule is compared all the same, with a warning."""
    from turnback.comparing import comparison_between

    comparison = comparison_between(scenario, [load_plan(path) for path in paths], paths)
    for path, side in zip(paths, comparison.sides, strict=True):
        _warn_of_breaches(path, side.solved)
    return comparison


def overridden(scenario: Scenario, flag: str, table: str, key: str, value: Any) -> Scenario:
    if value is None:
        return scenario
    try:
        return scenario.changed(**{table: {key: value}})
    except InputError as error:
        raise InputError(*(fault.replace(f"{table} > {key}", flag) for fault in error.faults)) from None


def full_length_fronts(
    scenario: Scenario, footing: Footing, time_limit: float, *, focus: bool
) -> list[Front]:
    """What `baseline` chooses from."""
    # Like for like may need half of the time for a second search.
    began, share = time.monotonic(), time_limit / 2 if footing == "like-for-like" else time_limit
    fronts = [planning.search_front(scenario, "full-length", share, focus=focus)]
    if by_fleet := counting_fleet(fronts[0], scenario, footing):
        left = max(share, time_limit - (time.monotonic() - began))
        fronts.append(planning.search_front(by_fleet, "full-length", left, focus=False))
    return fronts
