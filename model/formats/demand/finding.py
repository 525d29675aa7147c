"""Find the table of demand on a sheet: its header, and whether stations or times run along that."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from model.formats.demand.evidence import is_number, is_written_time, time_in_heading, times_along
from model.formats.demand.words import COUNTS, TRIPS, side_named, without_side
from model.formats.tables.cells import Cell, key_of, text_of
from model.formats.tables.pairs import pairs_in, with_pairs_parted
from model.formats.tables.table import TITLE_ROWS, Row, Sheet, Table, column_letters, column_names
from model.validation.errors import InputError

IsStation = Callable[[Cell], bool]

_NO_HEADER = "none"
_MAX_COLUMNS = 4100  # entries and exits for the most periods, and some labels
_ROWS_SEARCHED, _COLUMNS_SEARCHED = 2000, 8


@dataclass
class Found:
    """`is_named` if Turnback's own headings, or the shape of a matrix, show the table.

    A matrix has its stations down the column `side`. `titles` are the cells above the header.
    """

    table: Table
    across: Literal["stations", "times", ""] = ""
    side: int | None = None
    is_named: bool = False
    titles: list[Cell] = field(default_factory=list)


def find_table(sheet: Sheet, is_station: IsStation) -> Found | None:
    """Or None if nothing on the sheet looks like demand."""
    rows = sheet.rows
    if sheet.separator and any(len(row.cells) > _MAX_COLUMNS for row in rows[:TITLE_ROWS]):
        raise InputError(f"{sheet.source}: is too wide; the limit is {_MAX_COLUMNS:,} columns")
    tables = (
        sheet.table(TRIPS, "origin", "destination"),
        sheet.table(COUNTS, "station", "entries"),
        sheet.table(COUNTS, "station", "exits"),
    )
    for table in filter(None, tables):
        found = _under(sheet, rows.index(table.header), is_station)
        return replace(found, is_named=True) if found.across else replace(found, table=table, is_named=True)
    if (wide := sheet.table(COUNTS, "station")) and _has_times_across(wide.header):
        return replace(_under(sheet, rows.index(wide.header), is_station), is_named=True)
    if matrix := _matrix(sheet):
        return replace(_under(sheet, matrix[0], is_station), across="stations", side=matrix[1], is_named=True)
    at = _header_by_cells(rows, is_station)
    return None if at is None else _under(sheet, at, is_station)


def find_table_of_pairs(sheet: Sheet, is_station: IsStation) -> Found | None:
    """Where one column has both the origin and the destination."""
    for place in range(_COLUMNS_SEARCHED):
        top = {row.at(place) for row in sheet.rows[:_ROWS_SEARCHED]}
        if known := [pair for cell in top for pair in pairs_in(cell) if all(map(is_station, pair))]:
            partners = Counter(name for pair in set(map(frozenset, known)) for name in pair)
            doubt = f'"{" - ".join(min(known))}" may be a trip, or a section of the line with its load.'
            options = {
                "trips": "The origin and the destination of trips",
                "sections": "A section of the line",
            }
            question = f"What are the two stations in column {column_letters(place)}?"
            if (
                sheet.account.decide(
                    "pairs", question, options, "trips", doubt * (max(partners.values()) < 3)
                )
                != "trips"
            ):
                raise InputError(f"{sheet.source}: loads on sections do not tell where trips start and end")
            ways = {cell: pairs_in(cell) for cell in {row.at(place) for row in sheet.rows}}
            pairs = {
                cell: max(each, key=lambda pair: sum(map(is_station, pair)))
                for cell, each in ways.items()
                if each
            }
            return find_table(with_pairs_parted(sheet, place, pairs), is_station)
    return None


def with_header_decided(found: Found, is_station: IsStation, prefix: str) -> Found:
    sheet, header = found.table.sheet, found.table.header
    top = [row for row in sheet.rows[:TITLE_ROWS] if row.number <= header.number + 3]
    options = {str(row.number): f"Row {row.number}: {_glimpse(row)}" for row in (*top, header) if row.number}
    guess = str(header.number or _NO_HEADER)
    options[_NO_HEADER] = "There is none"
    chosen = sheet.account.decide(f"{prefix}header", "Which row has the headings?", options, guess)
    if chosen != guess:
        at = next((at for at, row in enumerate(sheet.rows) if str(row.number) == chosen), -1)
        found = _under(sheet, at, is_station)
    found.table.prefix = prefix
    return found


def is_station_heading(cell: Cell, is_station: IsStation) -> bool:
    """Such as "Cedar", or "Cedar entries"."""
    return isinstance(cell, str) and (is_station(cell) or is_station(without_side(cell)))


def is_units(row: Row) -> bool:
    """Whether it has only dashes and words in brackets, as a row of units under unknown headings has."""
    return all(cell in ("", "-") or (str(cell)[0] in "([" and str(cell)[-1] in ")]") for cell in row.cells)


def _glimpse(row: Row) -> str:
    return ", ".join(text_of(cell) for cell in row.cells[:8] if cell != "")[:60]


def _under(sheet: Sheet, at: int, is_station: IsStation) -> Found:
    """The table whose header is the row at this index; -1 for none."""
    body, above = sheet.rows[at + 1 :], sheet.rows[: max(at, 0)]
    width = max((len(row.cells) for row in body[:TITLE_ROWS]), default=0)
    header = sheet.rows[at] if at >= 0 else Row(0, [""] * width)
    if body and (joined := _two_row_header(header, body[0], is_station)):
        header, body = joined, body[1:]
    elif above and (joined := _two_row_header(above[-1], header, is_station)):
        header, above = joined, above[:-1]
    columns = column_names(header, TRIPS)
    if not {"origin", "destination"} <= set(columns):
        columns = column_names(header, COUNTS)
    found = Found(Table(sheet, header, columns, body))
    found.titles = [cell for row in above for cell in row.cells if cell != ""]
    if sum(is_station_heading(cell, is_station) for cell in header.cells) > 1:
        found.across = "stations"
    elif _has_times_across(header) and not {"hour", "start", "passengers"} & set(columns):
        found.across = "times"
    return found


def _two_row_header(upper: Row, lower: Row, is_station: IsStation) -> Row | None:
    """From a row of times or stations, and one of entries and exits. The upper may have merged cells."""
    over: list[Cell] = []
    for cell in map(upper.at, range(len(lower.cells))):
        over.append(over[-1] if over and cell == "" else cell)
    for times, sides in ((over, lower.cells), (lower.cells, over)):
        said = [side_named(cell) for cell in sides if time_in_heading(cell) is None]
        timed = [cell for cell in times if time_in_heading(cell) is not None or is_station(cell)]
        # Each time comes twice, which small counts seldom do.
        is_paired = (
            len(timed) > 3 and set(Counter(timed).values()) <= {2, 3} and not any(map(is_station, times[:1]))
        )
        if is_paired and min(said.count("entries"), said.count("exits")) > 1:
            cells = (
                f"{text_of(one)} {text_of(other)}".strip()
                for one, other in zip(over, lower.cells, strict=True)
            )
            return Row(lower.number, list(cells))
    return None


def _has_times_across(row: Row) -> bool:
    return len(set(times_along(row.cells).values())) > 1


def _matrix(sheet: Sheet) -> tuple[int, int] | None:
    """The row and the column that name the same stations."""
    down = [{row.at(side) for row in sheet.rows[:1000]} for side in range(3)]
    labels = [set(map(key_of, cells)) - {""} for cells in down]
    for at, header in enumerate(sheet.rows[:TITLE_ROWS]):
        for side, names in enumerate(labels):
            across = {key_of(cell) for cell in header.cells[side + 1 :]} - {""}
            # A row of counts may share numbers with a column of hours, but it is not the first of its kind.
            is_counts = all(map(is_number, across & names)) and (at > 0 and _is_data(sheet.rows[at - 1]))
            if len(across & names) >= max(2, len(across) / 2) and not is_counts:
                is_own_row = all(map(is_number, across & names)) and len(across & names) < len(names) / 2
                if not is_own_row and not (at > 0 and _has_times_across(sheet.rows[at - 1])):
                    return at, side
    return None


def _is_data(row: Row) -> bool:
    return sum(map(is_number, row.cells)) > 1


def _header_by_cells(rows: list[Row], is_station: IsStation) -> int | None:
    """The row above the first block of counts, or one that itself has stations or times along it."""
    for at, row in enumerate(rows[:TITLE_ROWS]):
        stations = sum(is_station_heading(cell, is_station) for cell in row.cells)
        if stations > 1 and not any(map(is_number, row.cells)):
            return at
    counted = (at for at, row in enumerate(rows[:_ROWS_SEARCHED]) if any(map(is_number, row.cells)))
    first = next((at for at in counted if any(map(is_station, rows[at].cells))), None)
    if first is None:
        return None
    last_count = max(at for at, cell in enumerate(rows[first].cells) if is_number(cell))
    for at in reversed(range(first)):
        row = rows[at]
        if len(row.cells) - row.cells.count("") < 2 or (at and is_units(row)):
            continue
        if not is_number(row.at(last_count)) or _is_row_of_hours(row):
            return at
    return -1


def _is_row_of_hours(row: Row) -> bool:
    times = [cell for cell in row.cells if time_in_heading(cell) is not None]
    numbers = [cell for cell in row.cells if is_number(cell)]
    if len(times) < 2 or times != numbers:
        return False
    values = [float(text_of(cell).replace(",", ".")) for cell in times]
    rises = [later - one for one, later in pairwise(values)]
    return any(map(is_written_time, times)) or sum(rise <= 0 for rise in rises) <= len(rises) // 8
