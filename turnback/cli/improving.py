"""The `improve` command."""

from typing import TYPE_CHECKING, Annotated

import typer

from model.core.clock import duration
from model.formats.plan_file import dump_plan
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget
from model.optimise.improving.leeway import Leeway
from turnback.cli import reports
from turnback.cli.console import complain, note, say, show_table
from turnback.cli.options import (
    AsJson,
    DemandFile,
    GivenPlan,
    MaxFleet,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    from_options,
    given_timetable,
    overridden,
    with_demand_file,
)
from turnback.cli.reading import Read, scenario_named

if TYPE_CHECKING:
    from model.optimise.improving.result import Improvement, Option

commands = typer.Typer()

Shift = Annotated[
    str | None, typer.Option(metavar="S", help="The most that a service may move: 5:00 by default.")
]
Grid = Annotated[
    str | None,
    typer.Option(metavar="S", help="Move in whole steps of this: by default the timetable's own grid."),
]
Margin = Annotated[str | None, typer.Option(metavar="S", help="What every turnaround keeps above its least.")]


@commands.command()
def improve(
    name: ScenarioName,
    plan_file: GivenPlan = None,
    shift: Shift = None,
    grid: Grid = None,
    margin: Margin = None,
    max_fleet: MaxFleet = None,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Move a timetable's services a little, to free trains and even out gaps."""
    from model.formats.demand.sources import demand_for
    from model.optimise.improving import search

    leeway = from_options(Leeway, shift=shift, grid=grid, margin=margin)
    scenario = with_demand_file(scenario_named(name, read, demand_file), demand_file, demand_times, read)
    overridden(scenario, "--max-fleet", "limits", "max_fleet", max_fleet)
    today = given_timetable(scenario.changed(limits={"max_fleet": None}), plan_file)
    found = search.improve(scenario, today, leeway, demand_for(scenario), Budget(time_limit))
    chosen = found.chosen(max_fleet)
    if chosen is found.today:
        (note if as_json else say)(found.nothing_better)
    elif chosen.caveat:
        complain(chosen.caveat)
    if as_json:
        print(dump_plan(chosen.plan), end="", flush=True)
    elif chosen is not found.today:
        reports.show_revision(scenario, chosen.plan, today)
    if not as_json:
        _show_curve(found, chosen)


def _show_curve(found: "Improvement", chosen: "Option") -> None:
    today, leeway = found.today, found.leeway
    rows = [
        (
            f"{'* ' * (each is chosen)}{'As given' if each is today else 'Moved'}",
            str(each.fleet),
            f"{each.wait:,.1f} s",
            f"{each.wait / today.wait - 1:+.1%}" if today.wait and each is not today else "",
        )
        for each in (today, *(each for each in found.curve if each is not today))
    ]
    show_table(("", "Fleet", "Mean wait" + " (est.)" * found.estimated, "Change"), rows)
    say(
        f"* The one chosen. Services move by at most {duration(leeway.shift)}, in steps of {leeway.grid} s. "
        "--max-fleet chooses another row, and --json writes the timetable."
    )
