"""The `serve` command."""

from pathlib import Path
from typing import Annotated

import typer

from model.formats.bundled import DEFAULT_SCENARIO
from model.formats.plan_file import load_plan
from model.optimise.budget import DEFAULT_TIME_LIMIT
from model.validation.errors import InputError
from turnback.cli.options import PlanFile, ScenarioName, TimeLimit
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()


@commands.command()
def serve(
    name: ScenarioName = DEFAULT_SCENARIO,
    plan_file: PlanFile = None,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="Default: 8050, or another if that is taken."),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="H", help="The address to listen on. The default is this computer only.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Another name by which browsers may reach it. May be repeated."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    read: Read = None,
) -> None:
    """Open the dashboard."""
    scenario = scenario_named(name, read)
    if plan_file is not None:
        if scenario.has_zone:
            raise InputError(
                "--plan: the dashboard plans a scenario of format 1 itself; to compare a plan file with "
                "that, upload it on the Line screen"
            )
        load_plan(plan_file)
        scenario = scenario.changed(timetable=str(Path(plan_file).absolute()))
    from dashboard.server import serving

    serving.serve(
        scenario,
        host,
        port,
        open_browser=not no_browser,
        time_limit=time_limit,
        allowed_hosts=allow_host or (),
    )
