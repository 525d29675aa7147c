"""The `serve` command."""

from typing import Annotated

import typer

from model.formats.bundled import DEFAULT_SCENARIO
from model.formats.scenario_file import load_scenario
from model.optimise.budget import DEFAULT_TIME_LIMIT
from turnback.cli.options import ScenarioName, TimeLimit

commands = typer.Typer()


@commands.command()
def serve(
    name: ScenarioName = DEFAULT_SCENARIO,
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
) -> None:
    """Open the dashboard."""
    scenario = load_scenario(name)
    from dashboard.server import serving

    serving.serve(
        scenario,
        host,
        port,
        open_browser=not no_browser,
        time_limit=time_limit,
        allowed_hosts=allow_host or (),
    )
