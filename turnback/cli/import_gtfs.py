"""The `import-gtfs` command."""

import textwrap
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from model.formats.saving import check_writable, save
from model.formats.scenario_file import scenario_to_toml
from model.validation.errors import InputError
from turnback.cli.console import note, say, show_json, show_table
from turnback.cli.options import AsJson

if TYPE_CHECKING:
    from model.formats.gtfs import Imported, RouteListing

commands = typer.Typer()


@commands.command("import-gtfs")
def import_gtfs(
    feed: Annotated[str, typer.Argument(metavar="FEED", help="A GTFS feed: a zip file or a folder.")],
    route: Annotated[str | None, typer.Option(metavar="R", help="A route's id, short or long name.")] = None,
    date: Annotated[
        str | None,
        typer.Option(metavar="YYYY-MM-DD", help="The service day; by default the route's busiest weekday."),
    ] = None,
    output: Annotated[str | None, typer.Option(metavar="FILE.toml", help="Save the scenario here.")] = None,
    as_json: AsJson = False,
) -> None:
    """Make a scenario from a route of a GTFS feed. With no route or date, list the routes."""
    from model.formats.gtfs import import_feed, list_routes

    if output is not None:
        if Path(output).suffix.lower() != ".toml":
            raise InputError(f'--output: "{output}" must end in .toml, as a scenario file does')
        check_writable(Path(output))
    if route is None:
        routes = list_routes(feed)
        wants_import = date is not None or output is not None
        if not wants_import:
            _show_routes(routes, as_json=as_json)
            return
        if len(routes) > 1:
            raise InputError(f"--route: choose one of the feed's {len(routes)} routes; FEED alone lists them")
        route = routes[0].id
    imported = import_feed(feed, route, date)
    if output is not None:
        save(Path(output), _commented_toml(imported).encode())
    tell = note if as_json else say
    tell(_summary(imported))
    tell("\nAssumptions:\n" + "\n".join(f"- {assumption}" for assumption in imported.assumptions))
    tell(f"\nWrote {output}" if output else "\nTo save the scenario, add --output FILE.toml")
    if as_json:
        show_json({"trips": imported.trips, "stations": imported.stations, "blocks": imported.blocks})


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
    note("Import one with --route R [--date YYYY-MM-DD] --output FILE.toml")


def _summary(imported: "Imported") -> str:
    published = imported.published
    blocks = f"{imported.blocks:,} blocks" if imported.blocks else "no blocks"
    estimate = " (an estimate, from inferred chains)" if published.chains_inferred else ""
    return (
        f"{published.route} on {published.date:%A %Y-%m-%d}: {imported.trips:,} trips, {imported.stations} "
        f"stations, {blocks}. The published timetable needs a fleet of {published.fleet}{estimate}. "
        f"The scenario has {imported.scenario.total_services:,} services."
    )


def _commented_toml(imported: "Imported") -> str:
    lines = [*textwrap.wrap(f"Imported from GTFS. {_summary(imported)}", 100), "", "Assumptions:"]
    for assumption in imported.assumptions:
        lines += textwrap.wrap(assumption, 100, initial_indent="- ", subsequent_indent="  ")
    comments = "".join(f"# {_printable(line)}".rstrip() + "\n" for line in lines)
    return f"{comments}\n{scenario_to_toml(imported.scenario)}"


def _printable(text: str) -> str:
    """A TOML comment cannot hold a feed's control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
