"""The one reader of tables: a CSV file or a workbook, as people really save it."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeVar

from model.formats.tables.account import LEAVE_OUT, Account, Excerpt, LeftOut
from model.formats.tables.cells import Cell, is_total, key_of, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.workbook import is_workbook, workbook_cells
from model.formats.tables.workbook_size import MAX_CELLS
from model.formats.text import LARGEST_FILE, decode, refuse_oversize
from model.validation.errors import MAX_FAULTS, Faults, InputError
from model.validation.messages import UNREADABLE
from model.validation.phrases import did_you_mean

TITLE_ROWS = 30  # how far down a header is looked for
MAX_ROWS = 1_000_000
EXTRA_CELLS = "has more cells than the header; put a name with a comma in quotes"

_EXCERPT_ROWS, _EXCERPT_COLUMNS = 6, 60
_ROW_FATES = {"use": "Use it", LEAVE_OUT: "Leave it out"}
_SEPARATORS = ",;\t|"
_UNIT = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_UNIT_WORDS = re.compile(
    r"(in)?(s|secs?|seconds|min|mins|minutes|h|hr|hours?|h?h?mmss|h?hmm|mss|k?m|mi|miles|(kilo)?met(re|er)s"
    r"|deg|degrees|pax|persons|people|passengers|trips|count|text|units?|)"
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))

Headings = Mapping[str, Sequence[str]]  # each column's name, and the other headings that it goes by
Value = TypeVar("Value")


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def at(self, place: int) -> Cell:
        return self.cells[place] if place < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. A CSV file is one sheet, with a separator and no name."""

    file: str
    name: str
    rows: list[Row]
    separator: str = ""
    #: Shared by the sheets of one file.
    account: Account = field(default_factory=Account, compare=False)

    @property
    def source(self) -> str:
        return f'{self.file}, sheet "{self.name}"' if self.name else self.file

    def table(self, headings: Headings, *needed: str) -> "Table | None":
        """The table under the first row that has the `needed` columns."""
        for at, row in enumerate(self.rows[:TITLE_ROWS]):
            columns = column_names(row, headings)
            if set(needed) <= set(columns) and sum(cell != "" for cell in row.cells) > 1:
                return Table(self, row, columns, self.rows[at + 1 :])
        return None


@dataclass
class Table:
    """A header and the rows under it. Faults are gathered as it is read, and raised together.

    The keys of its decisions are `C` for a column's meaning, `C.unit` for its unit and `row7`. Where a file
    has several tables, all but the main one have a `prefix` to those, such as `exits.`.
    """

    sheet: Sheet
    header: Row
    columns: list[str]  # a name for each cell of the header, or "" if it is not a known one
    body: list[Row]
    faults: Faults = field(default_factory=Faults)
    prefix: str = ""

    def key(self, place: int) -> str:
        return self.prefix + column_letters(place)

    @property
    def _of_sheet(self) -> str:
        return f' of sheet "{self.sheet.name}"' if self.prefix and self.sheet.name else ""

    def column_title(self, place: int) -> str:
        """`column C ("Dwell")`."""
        heading = text_of(self.header.at(place))
        return f"column {column_letters(place)}" + (f' ("{heading}")' if heading else "")

    def decide_column(self, place: int, meanings: Mapping[str, str], guess: str, doubt: str = "") -> str:
        """Put a column's meaning in `columns`, and return it. `meanings` are labels by name; "" is none."""
        account, title = self.sheet.account, self.column_title(place)
        options = {**meanings, LEAVE_OUT: "Leave it out"}
        meaning = account.decide(self.key(place), f"What is {title}?", options, guess or LEAVE_OUT, doubt)
        self.columns += [""] * (place + 1 - len(self.columns))
        self.columns[place] = "" if meaning == LEAVE_OUT else meaning
        if meaning == LEAVE_OUT:
            why = "as chosen" if self.key(place) in account.choices else "not needed here"
            account.leave_out(title + self._of_sheet, why, self.key(place))
        return self.columns[place]

    def decide_unit(self, place: int, units: Mapping[str, str], guess: str, doubt: str = "") -> str:
        question = f"In what unit is {self.column_title(place)}?"
        return self.sheet.account.decide(f"{self.key(place)}.unit", question, units, guess, doubt)

    def keeps(self, row: Row, why_not: str, doubt: str = "") -> bool:
        """For a row that looks like no data, such as "a total": whether the user has said to use it."""
        account, key = self.sheet.account, f"{self.prefix}row{row.number}"
        title = f'row {row.number} ("{next(text_of(cell) for cell in row.cells if cell != "")[:40]}")'
        is_new = key not in account.decisions
        kept = account.decide(key, f"Is {title} data?", _ROW_FATES, LEAVE_OUT, doubt) != LEAVE_OUT
        if is_new and not kept:
            account.left_out.append(LeftOut(title + self._of_sheet, why_not, key))
        return kept

    def is_chosen_out(self, row: Row) -> bool:
        """For a row that looks like data: whether the user has said to leave it out."""
        return f"{self.prefix}row{row.number}" in self.sheet.account.choices and not self.keeps(
            row, "as chosen"
        )

    def show(self, *aspects: str) -> None:
        """Add its top to the account, for a preview. `aspects` are decided of a column, beside its unit."""
        rows = self.body[:_EXCERPT_ROWS]
        places = range(min(max(len(each.cells) for each in (self.header, *rows)), _EXCERPT_COLUMNS))
        headings, *cells = ([text_of(each.at(at)) for at in places] for each in (self.header, *rows))
        keys = [(self.key(at), *(f"{self.key(at)}.{each}" for each in ("unit", *aspects))) for at in places]
        row_keys = [f"{self.prefix}row{row.number}" for row in rows]
        self.sheet.account.excerpts.append(Excerpt(self.sheet.source, headings, keys, cells, row_keys))

    def rows(self, *, totals_too: bool = False) -> Iterator[Row]:
        """The rows of data, without units, totals, comments and repeats of the header. See `keeps`."""
        for column in dict.fromkeys(filter(None, self.columns)):
            if self.columns.count(column) > 1:
                raise InputError(f'{self.sheet.source}: the column "{column}" is there twice')
        total = cache(is_total)
        has_choices = bool(self.sheet.account.choices)
        units = self.body[0] if self._has_units() else None
        for row in self.body:
            if len(self.faults) >= MAX_FAULTS:
                return
            why_not = (
                (row is units and "a row of units")
                or (row.cells == self.header.cells and "a repeat of the header")
                or (not totals_too and any(map(total, row.cells[:4])) and "a total")
                or (_is_comment(row) and "a comment")
            )
            if not self.keeps(row, why_not) if why_not else has_choices and self.is_chosen_out(row):
                continue
            if self.sheet.separator and any(row.cells[len(self.columns) :]):
                self.fault(row, None, EXTRA_CELLS)
            else:
                yield row

    def unit(self, place: int) -> str:
        """What a row of units under the header says of a column."""
        return text_of(self.body[0].at(place)) if self._has_units() else ""

    def _has_units(self) -> bool:
        cells = self.body[0].cells if self.body else []
        known = [cell for cell, column in zip(cells, self.columns, strict=False) if column and cell != ""]
        units = [
            cell for cell in known if _UNIT.fullmatch(text_of(cell)) or _UNIT_WORDS.fullmatch(key_of(cell))
        ]
        # A lone "M" under the heading of names is a station.
        return units == known and any(cell != "" for cell in cells[1:]) and bool(units)

    def read(self, row: Row, place: int, meaning: Callable[[Cell], Value]) -> Value | None:
        """What a cell means; or None, with the fault recorded."""
        cell = row.at(place)
        if is_error(cell):
            self.fault(row, place, error_cause(cell))
            return None
        try:
            return meaning(cell)
        except ValueError as error:
            self.fault(row, place, "is empty" if cell == "" else str(error))
            return None

    def value(self, row: Row, place: int, meaning: Callable[[Cell], object]) -> object:
        """As `read`, for a value that will be validated with others in spite of its fault."""
        value = self.read(row, place, meaning)
        return UNREADABLE if value is None else value

    def find_misspelt(self, columns: Iterable[str]) -> None:
        """A misspelt optional column would otherwise be dropped without a word."""
        absent = [column for column in columns if column not in self.columns]
        for place, (cell, column) in enumerate(zip(self.header.cells, self.columns, strict=True)):
            is_chosen = self.key(place) in self.sheet.account.choices
            if not (column or is_chosen) and (hint := did_you_mean(key_of(cell), absent)):
                self.fault(self.header, place, f"is not a known column{hint}")

    def where(self, row: Row, place: int | None = None) -> str:
        column = "" if place is None else f', column "{text_of(self.header.at(place)) or place + 1}"'
        return f"{self.sheet.source}: row {row.number}{column}"

    def fault(self, row: Row, place: int | None, cause: str) -> None:
        self.faults.append(f"{self.where(row, place)}: {cause}")

    def refuse_faults(self) -> None:
        self.faults.refuse()


def read_sheets(
    data: bytes,
    name: str,
    largest: int = LARGEST_FILE,
    account: Account | None = None,
    names: Sequence[str] = (),
) -> list[Sheet]:
    """The sheets of the file called `name`. Its content, not its name, says what kind it is.

    Any `names` that it should hold, such as the line's stations, help to tell its code page.
    """
    refuse_oversize(data, name, largest)
    if is_workbook(data):
        # A stored workbook may have been accepted when its error cells read as empty.
        tabs = workbook_cells(data, name, errors_too=not (account and account.settled))
        sheets = [Sheet(name, tab, _filled(rows)) for tab, rows in tabs.items()]
    else:
        sheets = [_csv_sheet(decode(data, name, largest, account, names), name)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"{name}: is empty")
    account = account or Account()
    return [replace(sheet, account=account) for sheet in sheets if sheet.rows]


def column_letters(place: int) -> str:
    """As a spreadsheet names it: A to Z, then AA."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def column_names(row: Row, headings: Headings) -> list[str]:
    """The name of each cell's column. A column's own name wins over another heading for it."""
    keys = [key_of(_UNIT.sub("", text_of(cell))) for cell in row.cells]
    names = {}
    for name, others in headings.items():
        if present := [key for key in (key_of(name), *others) if key in keys]:
            names[present[0]] = name
    return [names.get(key, "") for key in keys]


def _csv_sheet(text: str, name: str) -> Sheet:
    separator = max(_SEPARATORS, key=lambda each: _fit(text, each))
    if text.count("\n") > MAX_ROWS or text.count(separator) > MAX_CELLS:
        raise InputError(f"{name}: is too large; the limit is {MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
    reader = csv.reader(io.StringIO(text.translate(_INVISIBLE)), delimiter=separator, skipinitialspace=True)
    tidy = cache(lambda cell: " ".join(cell.split()))
    try:
        return Sheet(name, "", _filled([list(map(tidy, cells)) for cells in reader]), separator)
    except csv.Error:
        raise InputError(
            f"{name}: row {reader.line_num}: a cell is too long; is a quote left open?"
        ) from None


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows a separator splits. Of two that split as many, the comma is in the data."""
    reader = csv.reader(io.StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True)
    split = sum(len(cells) > 1 for cells in islice(reader, 2 * TITLE_ROWS))
    return split, bool(split) and separator != ","


def _filled(rows: list[list[Cell]]) -> list[Row]:
    return [Row(at, cells) for at, cells in enumerate(rows, start=1) if cells.count("") < len(cells)]


def _is_comment(row: Row) -> bool:
    first = str(row.cells[0]).casefold()
    return first.startswith(("#", "```", "note:", "notes:", "source:")) and not (
        any(row.cells[1:]) or is_error(row.cells[0])
    )
