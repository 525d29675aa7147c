"""What the sheets of a file have given so far: trips, sites, faults and remarks."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from model.core.scenario import MAX_SERVICES
from model.formats.importing.source_day import Notes, Site, Trip
from model.formats.stop_times.times import Times
from model.formats.stop_times.words import days_named
from model.formats.tables.account import LeftOut
from model.formats.tables.cells import text_of
from model.formats.tables.table import Row, Sheet
from model.validation.errors import Faults, InputError
from model.validation.phrases import some

MAX_TRIPS = 2 * MAX_SERVICES
PASSED_OVER = "These parts"  # begins each note on what the account also has as left out
_MAX_QUOTED = 40
_MAX_NAMED = 20


class Spot(NamedTuple):
    """A cell, by its row's number and its column's place from 0."""

    row: int
    column: int

    def __str__(self) -> str:
        return f"row {self.row}, column {xl_col_to_name(self.column)}"


@dataclass
class Findings:
    """`trips` are in the file's order. An id may be empty or used twice, and a direction is as written.

    With `counts_on`, the file's hours run on past 24, so that an early time means the early morning.
    `days` has the kinds of day, such as Saturdays, that titles name, each with its title.
    """

    file: str
    trips: list[Trip] = field(default_factory=list)
    sites: dict[str, Site] = field(default_factory=dict)
    faults: Faults = field(default_factory=Faults)
    counts_on: bool = False
    says_am_or_pm: bool = False
    days: dict[frozenset[str], str] = field(default_factory=dict)
    #: How many grids list each station.
    headings: Counter[str] = field(default_factory=Counter)
    _remarks: dict[tuple[bool, str], list[str]] = field(default_factory=lambda: defaultdict(list))

    def fault(self, sheet: Sheet, place: object, cause: str) -> None:
        self.faults.add(InputError(f"{sheet.source}: {place}: {cause}"))

    def assume(self, sentence: str, *examples: str) -> None:
        """A sentence with examples ends in a list of all that were given for it."""
        self._remarks[False, sentence] += examples

    def doubt(self, sentence: str, *examples: str) -> None:
        self._remarks[True, sentence] += examples

    def pass_over(
        self, sheet: Sheet, part: str, text: str = "", why: str = "not used", key: str = ""
    ) -> None:
        """Name a row or column that was not used. `key` is that of a decision that can bring it back."""
        where = f' of sheet "{sheet.name}"' if sheet.name else ""
        what = f"{part} ({quoted(text)})" if text else part
        self.assume(f"{PASSED_OVER}{where} were not used", what)
        # Each sheet's parts are named once, and a search of the list for each would be slow.
        sheet.account.left_out.append(LeftOut(what + where, why, key))

    def pass_over_title(self, sheet: Sheet, row: Row) -> None:
        text = " ".join(text_of(cell) for cell in row.cells if cell != "")
        self.pass_over(sheet, f"row {row.number}", text, "a title or remark")
        self.name_days(text)

    def name_days(self, title: str) -> None:
        if days := days_named(title):
            self.days.setdefault(days, title)

    def take_notation(self, times: Times) -> None:
        self.says_am_or_pm |= times.says_am_or_pm
        for note in times.notes:
            self.assume(note)

    def refuse_more_than_fit(self, coming: int) -> None:
        if (count := len(self.trips) + coming) > MAX_TRIPS:
            raise InputError(f"{self.file}: has {count:,} trips or more; the limit is {MAX_TRIPS:,}")

    def notes(self) -> Notes:
        notes = Notes()
        for (is_doubt, sentence), examples in self._remarks.items():
            text = f"{sentence}: {some(list(dict.fromkeys(examples)), _MAX_NAMED)}." if examples else sentence
            (notes.doubts if is_doubt else notes.assumptions).append(text)
        return notes


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= _MAX_QUOTED else f'"{text[: _MAX_QUOTED - 1]}…"'
