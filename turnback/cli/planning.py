"""The commands that run the optimiser: `solve` and `front`."""

from typing import Annotated

import typer

from model.formats.plan_file import dump_plan, load_plan_with_locks
from model.optimise import planning
from model.optimise.budget import DEFAULT_TIME_LIMIT
from turnback.cli import reports
from turnback.cli.console import announce_search, show_json
from turnback.cli.options import (
    AsJson,
    CountedBy,
    FullLength,
    MaxFleet,
    Scales,
    ScenarioName,
    SolveMethod,
    TimeLimit,
    Weight,
    strategy_of,
    with_options,
)
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()

StartingPlan = Annotated[
    str | None,
    typer.Option(
        "--plan",
        metavar="PLAN.json",
        help="Start from this timetable, and keep its locked services and the links between them.",
    ),
]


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
    plan_file: StartingPlan = None,
    read: Read = None,
) -> None:
    """Find one plan."""
    scenario = with_options(scenario_named(name, read), weight, scales, max_fleet)
    given = None if plan_file is None else load_plan_with_locks(plan_file)
    announce_search(time_limit)
    plan = planning.solve(
        scenario, strategy=strategy_of(full_length), time_limit=time_limit, method=method, plan=given
    )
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
    read: Read = None,
) -> None:
    """Find the best plan for each number of trains."""
    scenario = scenario_named(name, read)
    if by:
        scenario = scenario.changed(objective={"trains": by})
    announce_search(time_limit)
    plans = planning.trade_off(scenario, strategy=strategy_of(full_length), time_limit=time_limit)
    if as_json:
        show_json({"plans": [plan.to_dict() for plan in plans]})
    else:
        reports.show_front(scenario, plans)
