"""The options of `export` that only a GTFS feed needs."""

from pathlib import Path
from typing import Annotated, Any

import typer

from dashboard.reporting.exports.feed_answers import Completed, complete
from model.core.scenario import Scenario
from model.formats.coordinates_table import with_coordinates
from model.formats.text import read_bytes
from model.formats.timetables.feed_details import Lack
from model.validation.errors import InputError
from turnback.cli.console import note
from turnback.cli.reading import Read, reading

_REMEDIES = {
    "name": "--operator NAME, or name in [operator]",
    "url": "--operator-url URL, or url in [operator]",
    "timezone": "--timezone ZONE, or timezone in [operator]",
    "coordinates": "--coordinates FILE (columns name, lat, lon), or lat and lon on each station",
    "dates": "--start-date and --end-date",
}


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning, rich_help_panel="For GTFS (.zip)")


OperatorName = Annotated[str | None, _option("--operator", "NAME", "Who runs the line.")]
OperatorUrl = Annotated[str | None, _option("--operator-url", "URL", "The operator's web address.")]
Timezone = Annotated[str | None, _option("--timezone", "ZONE", "The line's, such as Europe/Paris.")]
Coordinates = Annotated[str | None, _option("--coordinates", "FILE", "A table of name, lat and lon.")]
StartDate = Annotated[str | None, _option("--start-date", "YYYY-MM-DD", "The first day; by default today.")]
EndDate = Annotated[str | None, _option("--end-date", "YYYY-MM-DD", "The last day; by default a year on.")]


def ready_for_feed(
    scenario: Scenario,
    operator: dict[str, str | None],
    coordinates: str | None,
    days: tuple[str | None, str | None],
    read: Read,
) -> Completed:
    """Raises one `InputError` that asks for everything still lacking, and says how to give it."""
    unread = []
    if coordinates is not None:
        path = Path(coordinates)
        data = read_bytes(path)
        try:
            with reading(path.name, read) as account:
                scenario = with_coordinates(scenario, data, path.name, account)
            for sentence in account.notes():
                note(sentence)
        except InputError as error:
            unread = [Lack("coordinates", str(error))]
    completed = complete(scenario, operator, None, days)
    lacking = [
        *unread,
        *(each for each in completed.lacking if not (unread and each.detail == "coordinates")),
    ]
    if lacking:
        asked = (f"{lack.cause}\n  Give {_REMEDIES[lack.detail]}." for lack in lacking)
        raise InputError("A GTFS feed needs more than this scenario holds.", *asked)
    first, last = completed.dates
    advice = f" To choose the dates, give {_REMEDIES['dates']}." if None in days else ""
    note(f"The feed runs this plan every day from {first} to {last}.{advice}")
    return completed
