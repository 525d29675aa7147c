"""What each cell of a printed grid is, and which have been used."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from model.formats.stop_times.findings import Findings, Spot, quoted
from model.formats.stop_times.times import Times
from model.formats.stop_times.words import event_of, is_no_call, topic_of
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Row, Sheet, Table
from model.formats.tables.workbook_size import MAX_CELLS
from model.validation.errors import InputError

Kind = Literal["blank", "mark", "time", "event", "text"]

_REPEATS = re.compile(r"\b(every|until|same minutes|minutes past|alle \d|toutes les)\b|每隔", re.IGNORECASE)
_HALF_OF_DAY = re.compile(r"[ap]\.?m\.?", re.IGNORECASE).fullmatch


class Grid(NamedTuple):
    """A row for each station and a column for each train, with the headings around them.

    Where the sheet has it the other way round, `sheet_rows` has the sheet's row for each column, and a row's
    number is its column on the sheet.
    """

    rows: Sequence[Row]
    sheet_rows: Sequence[int] | None = None

    def spot(self, row: Row, column: int) -> Spot:
        return (
            Spot(row.number, column) if self.sheet_rows is None else Spot(self.sheet_rows[column], row.number)
        )

    def place(self, row: Row) -> str:
        return f"row {row.number}" if self.sheet_rows is None else f"column {xl_col_to_name(row.number)}"


class Page:
    """One sheet, with its rows made equally long."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.width = max(len(row.cells) for row in sheet.rows)
        if self.width * len(sheet.rows) > MAX_CELLS:
            raise InputError(f"{sheet.source}: is too large; the limit is {MAX_CELLS:,} cells")
        self.rows = [Row(row.number, row.cells + [""] * (self.width - len(row.cells))) for row in sheet.rows]
        self.times = Times((cell for row in sheet.rows for cell in row.cells), sheet.source)
        self.kind = cache(self._kind)
        self.used: set[Spot] = set()

    def kinds(self, cells: Iterable[Cell]) -> Counter[Kind]:
        return Counter(map(self.kind, cells))

    def has_times(self, row: Row) -> bool:
        """A row of train numbers or km has none, however like times they look."""
        if "time" not in (kinds := self.kinds(row.cells)):
            return False
        if self.times.notation is None:
            return True
        labels = [cell for cell in row.cells if self.kind(cell) == "text"]
        return not (labels and topic_of(labels[0])) and kinds["time"] >= kinds["text"] - 3

    def show(self) -> None:
        """Add its top to the account, from the last row above any times."""
        first = next((at for at, row in enumerate(self.rows) if self.has_times(row)), 0)
        header, *body = self.rows[max(first - 1, 0) :]
        Table(self.sheet, header, [], body, prefix="grid.").show()

    def account_for_the_rest(self, findings: Findings) -> None:
        """Name every row and column with something in it that was not used."""
        left = {
            spot: cell
            for row in self.rows
            for at, cell in enumerate(row.cells)
            if self.kind(cell) in ("time", "text") and (spot := Spot(row.number, at)) not in self.used
        }
        in_row, in_column = Counter(spot.row for spot in left), Counter(spot.column for spot in left)
        used_rows, used_columns = ({spot[axis] for spot in self.used} for axis in (0, 1))
        named: set[str] = set()
        timed: set[str] = set()
        of_sheet = f' of sheet "{self.sheet.name}"' if self.sheet.name else ""
        for spot, cell in left.items():
            text = text_of(cell)
            by_column = spot.row in used_rows and (
                spot.column not in used_columns or in_column[spot.column] > in_row[spot.row]
            )
            part = f"column {xl_col_to_name(spot.column)}" if by_column else f"row {spot.row}"
            if part not in named:
                named.add(part)
                findings.pass_over(self.sheet, part, text)
            # A short time may be how long a journey takes.
            if (
                self.kind(cell) == "time"
                and ":" in text
                and not text.startswith(("0:", "00:"))
                and part not in timed
            ):
                timed.add(part)
                findings.doubt(
                    "These hold times, but were not read as trains or stations", f"{part}{of_sheet}"
                )
            findings.name_days(text)
            if _REPEATS.search(text):
                findings.doubt("Only the trains that are listed were read, in spite of", quoted(text))

    def refuse_shorthand(self) -> None:
        """Words among the times may stand for trains, or for half of the day."""
        timed = [row.number for row in self.rows if self.has_times(row)]
        texts = {cell for row in self.rows for cell in row.cells if self.kind(cell) == "text"}
        repeats, halves = (
            {cell for cell in texts if match(str(cell))} for match in (_REPEATS.search, _HALF_OF_DAY)
        )
        for row in self.rows if repeats or halves else ():
            for at, cell in enumerate(row.cells):
                if cell in repeats and timed[0] <= row.number <= timed[-1]:
                    cause = "seems to stand for trains that are not listed; list every train"
                elif cell in halves and not self.times.says_am_or_pm:
                    cause = "stands apart from its times; put it after each, or use the 24-hour clock"
                else:
                    continue
                raise InputError(f"{self.sheet.source}: {Spot(row.number, at)}: {quoted(str(cell))} {cause}")

    def _kind(self, cell: Cell) -> Kind:
        if is_no_call(cell):
            return "mark" if cell else "blank"
        return "time" if self.times.is_meant(cell) else "event" if event_of(cell) else "text"
