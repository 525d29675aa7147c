"""The `recover` command."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from model.core.clock import parse_clock, parse_duration
from model.formats.plan_file import dump_plan
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget
from model.optimise.recovery.incident import Incident
from model.validation.errors import InputError
from turnback.cli.console import ExitStatus, complain, note, say, show_table
from turnback.cli.options import (
    AsJson,
    DemandFile,
    GivenPlan,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    from_options,
    given_timetable,
    with_demand_file,
)
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()

_PAIRS = {"--close": "two stations", "--hold": "a service and a duration"}

At = Annotated[
    str, typer.Option(metavar="T", help="When the incident starts: 08:10, or 24:30 after midnight.")
]
Close = Annotated[
    list[str] | None, typer.Option(metavar="A B", help="Close the track between two stations, both ways.")
]
Until = Annotated[
    list[str] | None,
    typer.Option(metavar="T", help="When it reopens: once for all closures, or once for each."),
]
Hold = Annotated[
    list[str] | None, typer.Option(metavar="SERVICE S", help="Hold a service at its next stop for this long.")
]
Withdraw = Annotated[
    list[str] | None, typer.Option(metavar="SERVICE", help="Take this service's train out for the day.")
]
Tolerance = Annotated[
    str | None, typer.Option(metavar="S", help="The delay that is worth no cancellation: 5:00 by default.")
]


class _WithPairs(TyperCommand):
    """Typer cannot repeat an option that takes two values, so each value is given the option's name."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        return super().parse_args(ctx, list(_unpaired(iter(args))))


def _unpaired(arguments: Iterator[str]) -> Iterator[str]:
    for argument in arguments:
        flag, joined, first = argument.partition("=")
        if flag not in _PAIRS:
            yield argument
            continue
        for value in (first if joined else next(arguments, "--"), next(arguments, "--")):
            if value.startswith("--"):
                raise InputError(f"{flag}: needs {_PAIRS[flag]}")
            yield from (flag, value)


@commands.command(cls=_WithPairs)
def recover(
    name: ScenarioName,
    at: At,
    plan_file: GivenPlan = None,
    close: Close = None,
    until: Until = None,
    hold: Hold = None,
    withdraw: Withdraw = None,
    tolerance: Tolerance = None,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Re-plan the rest of the day after an incident. Incidents can be combined and repeated."""
    from dashboard.reporting.comparing.what_if import WhatIf
    from dashboard.reporting.solved import Solved
    from model.optimise.recovery import search

    holds = [{"service": service, "seconds": _read("--hold", time)} for service, time in _pairs(hold)]
    closures = _closures(_pairs(close), [_read("--until", each) for each in until or ()])
    incident = from_options(
        Incident, at=at, close=closures, hold=holds, withdraw=withdraw, tolerance=tolerance
    )
    scenario = with_demand_file(scenario_named(name, read, demand_file), demand_file, demand_times, read)
    plan = given_timetable(scenario, plan_file)
    found = search.recover(scenario, plan, incident, Budget(time_limit))
    report = WhatIf(
        incident, *(Solved(scenario, each) for each in (plan, found.waiting.plan, found.best.plan))
    )
    if as_json:
        print(dump_plan(found.best.plan), end="", flush=True)
        note(report.summary)
    else:
        say(report.sentence, "bold")
        headings, rows, key = report.table
        show_table(headings, rows)
        say(f"{key} --json writes it as a plan.")
    if found.cut_short:
        note("The time limit ended the search. A longer --time-limit may find a better recovery.")
    for warning in found.best.warnings:
        complain(warning)
    if found.best.breaches:
        raise typer.Exit(ExitStatus.NO_SOUND_PLAN)


def _pairs(values: list[str] | None) -> list[tuple[str, str]]:
    return list(zip(values[::2], values[1::2], strict=True)) if values else []


def _read(flag: str, text: str) -> int:
    try:
        return parse_clock(text) if flag == "--until" else parse_duration(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None


def _closures(sections: list[tuple[str, str]], ends: list[int]) -> list[dict[str, Any]]:
    if sections and not ends:
        raise InputError("--close: needs --until, the time at which the track reopens")
    if ends and not sections:
        raise InputError("--until: needs --close, and the two stations between which the track is closed")
    if len(ends) not in (1, len(sections)):
        raise InputError(f"--until: give it once, or once for each --close, not {len(ends)} times")
    ends = ends * len(sections) if len(ends) == 1 else ends
    return [{"between": between, "until": end} for between, end in zip(sections, ends, strict=True)]
