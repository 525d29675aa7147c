"""The `import-gtfs` and `import-timetable` commands."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from model.core.clock import parse_duration
from model.core.fields import LONGEST_DURATION
from model.formats.text import read_bytes
from model.validation.errors import InputError
from turnback.cli.console import note, say, show_json, show_table
from turnback.cli.import_files import ImportFiles, Outcome
from turnback.cli.options import AsJson
from turnback.cli.reading import Read, reading

if TYPE_CHECKING:
    from model.formats.gtfs import RouteListing

commands = typer.Typer()

Output = Annotated[str | None, typer.Option(metavar="FILE.toml", help="Save the scenario here.")]
PlanOutput = Annotated[
    str | None, typer.Option("--plan", metavar="TODAY.json", help="Save the timetable here, exactly.")
]
Turnaround = Annotated[
    str | None, typer.Option(metavar="S", help="The least turnaround at every terminal: 240 or 4:00.")
]


@commands.command("import-gtfs")
def import_gtfs(
    feed: Annotated[str, typer.Argument(metavar="FEED", help="A GTFS feed: a zip file or a folder.")],
    route: Annotated[
        list[str] | None,
        typer.Option(metavar="R", help="A route's id, short or long name. Repeat it for a line of several."),
    ] = None,
    date: Annotated[
        str | None,
        typer.Option(metavar="YYYY-MM-DD", help="The service day; by default the route's busiest weekday."),
    ] = None,
    output: Output = None,
    plan: PlanOutput = None,
    version: Annotated[
        int | None,
        typer.Option(
            "--format",
            min=1,
            max=2,
            metavar="N",
            help="1: one zone, to search on. 2: the real line, the default with --plan or several routes.",
        ),
    ] = None,
    turnaround: Turnaround = None,
    as_json: AsJson = False,
) -> None:
    """Make a scenario, and today's timetable, from a GTFS feed. With FEED alone, list its routes."""
    from model.formats.gtfs import list_routes, read_day
    from model.formats.importing.exact import import_day
    from model.formats.importing.zone import one_zone

    if version == 1 and plan is not None:
        raise InputError("--plan: an exact timetable needs a scenario of format 2; leave out --format 1")
    files, least = ImportFiles.checked(output, plan), _seconds(turnaround)
    if not route:
        listed = list_routes(feed)
        if all(option is None for option in (date, output, plan, version, turnaround)):
            _show_routes(listed, as_json=as_json)
            return
        if len(listed) > 1:
            raise InputError(f"--route: choose one of the feed's {len(listed)} routes; FEED alone lists them")
        route = [listed[0].id]
    routes = list(dict.fromkeys(route))
    day, notes = read_day(feed, routes, date)
    if (version or (2 if plan is not None or len(routes) > 1 else 1)) == 2:
        outcome = Outcome.exact(import_day(day, notes, turnaround=least))
    else:
        outcome = Outcome.in_one_zone(one_zone(day, notes, turnaround=least))
    files.deliver(outcome, as_json=as_json)


@commands.command("import-timetable")
def import_timetable(
    table: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A CSV file or workbook: a row for each stop, or the printed grid."
        ),
    ],
    output: Output = None,
    plan: PlanOutput = None,
    turnaround: Turnaround = None,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Make a scenario, and today's timetable, from a spreadsheet of stop times."""
    from model.formats.importing.exact import import_day
    from model.formats.stop_times import read_timetable

    files, least, path = ImportFiles.checked(output, plan), _seconds(turnaround), Path(table)
    with reading(path.name, read) as account:
        day, notes = read_timetable(read_bytes(path), path.name, account)
    files.deliver(Outcome.exact(import_day(day, notes, turnaround=least)), as_json=as_json)


def _seconds(turnaround: str | None) -> int | None:
    try:
        seconds = None if turnaround is None else parse_duration(turnaround)
    except ValueError as error:
        raise InputError(f"--turnaround: {error}") from None
    if seconds is not None and seconds > LONGEST_DURATION:
        raise InputError(f"--turnaround: must be at most {LONGEST_DURATION} seconds, not {seconds}")
    return seconds


def _show_routes(routes: "list[RouteListing]", *, as_json: bool) -> None:
    if as_json:
        show_json({"routes": [asdict(route) for route in routes]})
        return
    show_table(
        ["Route", "Name", "Rail", "From", "To", "Busiest"],
        (
            [route.id, route.name, "yes" if route.is_rail else "no"]
            + [str(day) for day in (route.first_date, route.last_date, route.busiest_date)]
            for route in routes
        ),
    )
    for ids in dict.fromkeys(
        tuple(sorted([route.id, *route.together])) for route in routes if route.together
    ):
        say(f"These make one line; give --route for each: {', '.join(ids)}")
    note("Import one with --route R [--date YYYY-MM-DD] --output FILE.toml --plan TODAY.json")
