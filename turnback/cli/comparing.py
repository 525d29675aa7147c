"""The `compare` command."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.optimise import planning
from model.optimise.baseline import DEFAULT_FOOTING, Baseline, Footing, baseline
from model.optimise.budget import DEFAULT_TIME_LIMIT
from model.validation.errors import InfeasibleError, InputError
from turnback.cli import reports
from turnback.cli.console import ExitStatus, announce_search, complain, show_json
from turnback.cli.options import (
    AsJson,
    DemandFile,
    OnFooting,
    PlanFiles,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    Weight,
    compared_files,
    full_length_fronts,
    with_demand_file,
    with_options,
)
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()


@commands.command()
def compare(
    name: ScenarioName,
    weight: Weight = None,
    footing: OnFooting = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    plans: PlanFiles = None,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Set short-turn and full-length operation side by side, or any two timetables."""
    if plans and footing:
        raise InputError("--footing: it chooses a full-length plan, so it cannot go with --plans")
    scenario = with_demand_file(
        with_options(scenario_named(name, read, demand_file), weight), demand_file, demand_times, read
    )
    if plans:
        reports.show_timetables(compared_files(scenario, plans), as_json=as_json)
        return
    announce_search(time_limit)
    footing = footing or DEFAULT_FOOTING
    short, full = _strategies(scenario, footing, time_limit)
    if as_json:
        found = {"short_turn": short and short.to_dict(), "full_length": full and full.plan.to_dict()}
        show_json(found | {"footing": footing, "basis": full and full.basis})
    elif short and full:
        reports.show_comparison(scenario, short, full)
    elif only := short or (full.plan if full else None):
        reports.show_plan(scenario, only)
    if not (short and full):
        raise typer.Exit(ExitStatus.NO_SOUND_PLAN)


def _strategies(
    scenario: Scenario, footing: Footing, time_limit: float
) -> tuple[Plan | None, Baseline | None]:
    fronts = short = full = None
    deadline = time.monotonic() + time_limit
    # Full-length is the easier search, so it goes first and leaves short-turn the time that it does not use.
    with _telling_of_no("full-length"):
        fronts = full_length_fronts(scenario, footing, time_limit / 2, focus=footing == "services")
    with _telling_of_no("short-turn"):
        short = planning.solve(scenario, time_limit=max(time_limit / 2, deadline - time.monotonic()))
    with _telling_of_no("full-length"):
        full = baseline(fronts, scenario, short, footing) if fronts else None
    return short, full


@contextmanager
def _telling_of_no(strategy: Strategy) -> Iterator[None]:
    """That one strategy has no plan is half of the answer, so it does not stop the other."""
    try:
        yield
    except InfeasibleError as error:
        complain(f"No {strategy} plan: {error}")
