"""The table of formats, from which both the Download menu and the `export` command are built."""

import re
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from model.validation.errors import InputError

LONGEST_NAME = 50


@dataclass(frozen=True)
class Format:
    """`writer` names a function of this package that returns the file; it is imported only when used.

    It is given a `Solved`, or, if the format `compares`, the one or two `Side`s to report.
    One that `asks` for what a GTFS feed needs is also given the `ServiceDates`.
    One that `lists_changes` may be given the `Comparison` with an earlier timetable, as `revision`.
    A `picture` needs a browser only on the command line: the page has the user's own.
    """

    extension: str
    label: str
    note: str
    writer: str
    compares: bool = False
    needs_browser: bool = False
    picture: bool = False
    asks: bool = False
    lists_changes: bool = False

    def write(self, *subject: Any, **options: Any) -> bytes:
        return resolve_name(f"{__package__}.{self.writer}")(*subject, **options)

    def file_name(self, name: str, kind: str, *, conflicts: bool = False) -> str:
        """It says so if a timetable in it has `conflicts`: a CSV file has no other place to."""
        return f"{file_stem(name, kind)}{'-with-conflicts' * conflicts}{self.extension}"


def file_stem(name: str, kind: str) -> str:
    """A name that every system accepts, from a user's `name` in any script and our own `kind`."""
    words = "-".join(re.findall(r"[^\s!-/:-@\[-`{-~]+", "".join(filter(str.isprintable, name))))
    return f"{words[:LONGEST_NAME].rstrip('-') or 'turnback'}-{kind}"


FORMATS = {
    each.extension: each
    for each in (
        Format(".pdf", "Train graph to print", "A few hours to a page", "printout:pdf", needs_browser=True),
        Format(".png", "Train graph picture", "For slides", "pictures:png", needs_browser=True, picture=True),
        Format(
            ".svg",
            "Train graph drawing",
            "Sharp at any size",
            "pictures:svg",
            needs_browser=True,
            picture=True,
        ),
        Format(
            ".xlsx",
            "Timetable workbook",
            "With chains, depots and loads",
            "timetables:workbook",
            lists_changes=True,
        ),
        Format(".csv", "Stop times", "A row for each stop", "timetables:csv"),
        Format(".json", "Plan file", "To open again, or for scripts", "timetables:plan_file"),
        Format(".zip", "GTFS feed", "For other transit software", "timetables:feed", asks=True),
        Format(".html", "Comparison report", "One file that opens offline", "report:html", compares=True),
    )
}


def format_of(path: Path) -> Format:
    try:
        return FORMATS[path.suffix.lower()]
    except KeyError:
        raise InputError(f"{path}: the name must end in one of {', '.join(FORMATS)}") from None
