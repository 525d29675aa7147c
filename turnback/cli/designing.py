"""The `design` command."""

from typing import Annotated

import typer

from model.formats.plan_file import dump_plan, timetable_at
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget
from turnback.cli import reports
from turnback.cli.console import announce_search, note, say
from turnback.cli.options import (
    AsJson,
    DemandFile,
    MaxFleet,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    with_demand_file,
    with_options,
)
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()

Like = Annotated[
    str | None,
    typer.Option(
        metavar="PLAN.json",
        help="Take the fleet, the train-km and the first and last trains from this timetable.",
    ),
]
MaxTrainKm = Annotated[
    float | None, typer.Option(metavar="K", help="The most train-km that the day may run.")
]


@commands.command()
def design(
    name: ScenarioName,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    like: Like = None,
    max_fleet: MaxFleet = None,
    max_train_km: MaxTrainKm = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Make the day afresh from demand, for the least waiting and crowding."""
    from model.formats.demand.sources import load_demand
    from model.optimise.design import designing

    scenario = with_demand_file(
        with_options(scenario_named(name, read, demand_file), max_fleet=max_fleet),
        demand_file,
        demand_times,
        read,
    )
    demand, given = load_demand(scenario).demand, timetable_at(like) if like is not None else None
    announce_search(time_limit)
    found = designing.design(
        scenario, demand, Budget(time_limit), like=given, max_fleet=max_fleet, max_train_km=max_train_km
    )
    if as_json:
        print(dump_plan(found.plan), end="", flush=True)
    elif found.plan is not found.like:
        reports.show_revision(scenario, found.plan, found.like)
    for sentence in found.notes:
        (note if as_json else say)(sentence)
    if not as_json and found.plan is not found.like:
        say("It is the best found, and not proven best. --json writes the timetable.")
