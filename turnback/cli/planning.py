"""The commands that run the optimiser: `solve`, `front` and `compare`."""

import time
from pathlib import Path

import typer

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.formats.plan_file import dump_plan
from model.optimise import planning
from model.optimise.budget import DEFAULT_TIME_LIMIT
from model.validation.errors import InfeasibleError
from turnback.cli import reports
from turnback.cli.console import ExitStatus, announce_search, complain, show_json
from turnback.cli.options import (
    AsJson,
    CountedBy,
    DemandFile,
    FullLength,
    MaxFleet,
    PlanFiles,
    Scales,
    ScenarioName,
    SolveMethod,
    TimeLimit,
    TimesOfDemand,
    Weight,
    compared_files,
    scenario_with,
    strategy_of,
    with_demand,
)

commands = typer.Typer()


@commands.command()
def solve(
    name: ScenarioName,
    full_length: FullLength = False,
    weight: Weight = None,
    scales: Scales = None,
    max_fleet: MaxFleet = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    method: SolveMethod = "fast",
    as_json: AsJson = False,
) -> None:
    """Find one plan."""
    scenario = scenario_with(name, weight, scales, max_fleet)
    scenario.require_zone()
    announce_search(time_limit)
    plan = planning.solve(scenario, strategy=strategy_of(full_length), time_limit=time_limit, method=method)
    if as_json:
        print(dump_plan(plan), end="", flush=True)
    else:
        reports.show_plan(scenario, plan)


@commands.command()
def front(
    name: ScenarioName,
    full_length: FullLength = False,
    by: CountedBy = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
) -> None:
    """Find the best plan for each number of trains."""
    scenario = scenario_with(name)
    if by:
        scenario = scenario.changed(objective={"trains": by})
    scenario.require_zone()
    announce_search(time_limit)
    plans = planning.trade_off(scenario, strategy=strategy_of(full_length), time_limit=time_limit)
    if as_json:
        show_json({"plans": [plan.to_dict() for plan in plans]})
    else:
        reports.show_front(scenario, plans)


@commands.command()
def compare(
    name: ScenarioName,
    weight: Weight = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    plans: PlanFiles = None,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    as_json: AsJson = False,
) -> None:
    """Set short-turn and full-length operation side by side, or any two timetables."""
    scenario = scenario_with(name, weight)
    if demand_file or demand_times:
        scenario, _ = with_demand(scenario, demand_file, demand_times)
    if demand_file:
        scenario = scenario.changed(passengers={"demand": str(Path(demand_file).absolute())})
    if plans:
        reports.show_timetables(compared_files(scenario, plans), as_json=as_json)
        return
    scenario.require_zone()
    announce_search(time_limit)
    # Full-length is the easier search, so it goes first and leaves short-turn the time that it does not use.
    began = time.monotonic()
    full = _plan_if_any(scenario, "full-length", time_limit / 2)
    short = _plan_if_any(scenario, "short-turn", max(time_limit / 2, time_limit - (time.monotonic() - began)))
    if as_json:
        show_json({"short_turn": short and short.to_dict(), "full_length": full and full.to_dict()})
    elif short and full:
        reports.show_comparison(scenario, short, full)
    elif only := short or full:
        reports.show_plan(scenario, only)
    if not (short and full):
        raise typer.Exit(ExitStatus.NO_SOUND_PLAN)


def _plan_if_any(scenario: Scenario, strategy: Strategy, time_limit: float) -> Plan | None:
    """That one strategy has no plan is half of the answer, so it does not stop the other."""
    try:
        return planning.solve(scenario, strategy=strategy, time_limit=time_limit)
    except InfeasibleError as error:
        complain(f"No {strategy} plan: {error}")
        return None
