"""The `check` command."""

from typing import Annotated

import typer

from dashboard.reporting.wording import seconds
from model.evaluate.check import check as violations_of
from model.evaluate.measure import measure
from model.formats.plan_file import load_plan, timetable_for
from model.validation.errors import Faults, InputError
from model.validation.phrases import counted
from turnback.cli.console import ExitStatus, say
from turnback.cli.options import ScenarioName
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()


@commands.command()
def check(
    name: ScenarioName,
    plan_file: Annotated[
        str | None,
        typer.Argument(
            metavar="PLAN.json", help="Any timetable; by default the one that the scenario names."
        ),
    ] = None,
    option: Annotated[str | None, typer.Option("--plan", hidden=True)] = None,
    read: Read = None,
) -> None:
    """List the rules that a timetable breaks."""
    faults = Faults()
    with faults:
        scenario = scenario_named(name, read)
    with faults:
        plan = None if (path := plan_file or option) is None else load_plan(path)
    faults.refuse()
    plan = plan or timetable_for(scenario)
    if plan is None:
        raise InputError("PLAN.json is missing, and the scenario names no timetable of its own")
    violations = violations_of(scenario, plan)
    if not violations:
        found = measure(scenario, plan)
        estimate = " (an estimate, from inferred chains)" * plan.chains_inferred
        figures = f"fleet {found.fleet}{estimate}, pull-outs {found.pull_outs}"
        say(f"The plan keeps every rule: {figures}, deviation {seconds(found.deviation)}.", "green")
        return
    broken = len({violation.rule for violation in violations})
    say(f"The plan breaks {counted(broken, 'rule')}.", "bold red")
    for violation in violations:
        say(f"  {violation}")
    raise typer.Exit(ExitStatus.NO_SOUND_PLAN)
