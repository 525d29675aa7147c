"""The command line. Each module holds a group of commands, and imports slow libraries only as they run."""

import os
import sys
from typing import Annotated

import typer

from model.formats.bundled import bundled_scenarios
from model.validation.errors import InputError, TurnbackError
from turnback import __version__
from turnback.cli import (
    advising,
    checking,
    comparing,
    delays,
    designing,
    export,
    importing,
    improving,
    loads,
    planning,
    recovering,
    serving,
)
from turnback.cli.console import ExitStatus, complain, prepare_streams, say

app = typer.Typer(
    help="Plan short-turn timetables for a metro line. With no command, opens the dashboard.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for group in (
    serving,
    planning,
    improving,
    designing,
    comparing,
    checking,
    loads,
    delays,
    recovering,
    advising,
    importing,
    export,
):
    app.add_typer(group.commands)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"turnback {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit with its status."""
    prepare_streams()
    try:
        app(_with_command(sys.argv[1:] if arguments is None else arguments), prog_name="turnback")
    except TurnbackError as error:
        complain(str(error))
        sys.exit(ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.NO_SOUND_PLAN)
    except Exception as error:
        if os.environ.get("TURNBACK_DEBUG"):
            raise
        complain(
            f"Turnback has a fault of its own ({type(error).__name__}: {error}). "
            "To report it, run this again with the environment variable TURNBACK_DEBUG=1."
        )
        sys.exit(ExitStatus.OWN_FAULT)


def _with_command(arguments: list[str]) -> list[str]:
    """`serve` is understood before nothing, an option or a scenario. A misspelt command stays an error."""
    first = arguments[0] if arguments else None
    if first in ("-h", "--help", "--version"):
        return arguments
    if not first or first.startswith("-") or _is_scenario(first):
        return ["serve", *arguments]
    return arguments


def _is_scenario(argument: str) -> bool:
    return argument.lower().endswith((".toml", ".xlsx", ".xls", ".ods")) or argument in bundled_scenarios()
