"""The grid of stations: rows of text, just as they were typed or pasted, and what they mean."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from model.core.clock import duration, parse_duration
from model.core.line import MAX_STATIONS, Station, station_faults
from model.formats.station_table import find_station_table, station_cells, stations_in
from model.formats.tables.account import Account
from model.formats.tables.cells import text_of
from model.formats.tables.table import Row, Sheet, Table
from model.validation.errors import InputError

# A column for the down direction is filled only where it differs.
COLUMNS = {
    "name": "Station",
    "km": "km",
    "run": "Run up",
    "run_down": "Run down",
    "dwell": "Dwell up",
    "dwell_down": "Dwell down",
    "lat": "Latitude",
    "lon": "Longitude",
    "can_turn": "Can turn",
}

Rows = list[dict[str, str]]


@dataclass
class Reading:
    """`marks` are the row and column of each cell at fault. Without faults, `stations` make a line."""

    stations: list[Station]
    faults: list[str]
    marks: list[tuple[int, str]]


@dataclass
class _Grid(Table):
    """A table whose faults point at cells of the grid."""

    marks: list[tuple[int, str]] = field(default_factory=list)

    def rows(self, *, totals_too: bool = False) -> Iterator[Row]:
        return iter(self.body)

    def where(self, row: Row, place: int | None = None) -> str:
        return f"Row {row.number}" + ("" if place is None else f", {self.header.at(place)}")

    def fault(self, row: Row, place: int | None, cause: str) -> None:
        super().fault(row, place, cause)
        self.marks.append((row.number - 1, _column_in(cause) if place is None else self.columns[place]))


def rows_of(stations: Sequence[Station]) -> Rows:
    cells = map(station_cells, stations)
    return [{column: text_of(each.get(column, "")) for column in COLUMNS} for each in cells]


def read_rows(rows: Rows, fewest: int = 3) -> Reading:
    """Every fault at once: those of single cells, and those of the list as a whole."""
    grid = _grid(rows)
    if not fewest <= len(grid.body) <= MAX_STATIONS:
        return Reading([], [f"A line has {fewest} to {MAX_STATIONS} stations, not {len(grid.body):,}."], [])
    try:
        stations = stations_in(grid)
    except InputError:
        stations = _stand_ins(rows, grid.marks)
    numbers = {station.name: row.number for station, row in zip(stations, grid.body, strict=False)}
    for cause in station_faults(stations) if stations else ():
        grid.fault(Row(next(numbers[name] for name in _by_mention(numbers, cause)), []), None, cause)
    return Reading(stations, grid.faults, grid.marks)


def table_rows(data: bytes, name: str, account: Account | None = None) -> Rows:
    """The cells of a station table. They are judged in the grid, where they can be mended."""
    table = find_station_table(data, name, account)
    columns = [column.removesuffix("_up") for column in table.columns]
    rows: Rows = []
    for row in table.rows():
        # A row may be shorter than the header.
        cells = zip(columns, row.cells, strict=False)
        rows.append({column: text_of(cell) for column, cell in cells if column in COLUMNS and cell != ""})
    table.refuse_faults()
    if len(rows) > MAX_STATIONS:
        raise InputError(f"{name}: has {len(rows):,} stations; the most is {MAX_STATIONS}")
    return rows


def with_block(rows: Rows, text: str, top: int, column: str) -> Rows:
    """The rows with cells from a spreadsheet laid over them, from this row and column on."""
    try:
        block = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error:
        raise InputError("The pasted text is not a block of cells.") from None
    columns = list(COLUMNS)[list(COLUMNS).index(column) if column in COLUMNS else 0 :]
    if top + len(block) > MAX_STATIONS:
        raise InputError(f"The pasted cells reach row {top + len(block):,}; the last is {MAX_STATIONS}.")
    if any(cell.strip() for cells in block for cell in cells[len(columns) :]):
        raise InputError("The pasted cells run past the last column. Copy their header with them.")
    rows = [dict(row) for row in rows] + [{} for _ in range(top + len(block) - len(rows))]
    for row, cells in zip(rows[top:], block, strict=False):
        row.update(zip(columns, map(str.strip, cells), strict=False))
    return rows


def without_row(rows: Rows, at: int) -> tuple[Rows, list[str]]:
    """The next station's run then starts one station earlier. A note says so."""
    before, (gone, *after) = rows[:at], rows[at:] or [{}]
    if not (after and after[0].get("run") and any(gone.values())):
        return before + after, []
    if not any(row.get("name") for row in before):
        return [after[0] | {"run": "", "run_down": ""}, *after[1:]], []
    with suppress(ValueError):
        up, down = (duration(_run(gone, way) + _run(after[0], way)) for way in ("run", "run_down"))
        joined = after[0] | {"run": up, "run_down": "" if down == up else down}
        return [*before, joined, *after[1:]], [f"The two runs at row {at + 1} were added up, to {up}."]
    return before + after, []


def _run(row: dict[str, str], column: str) -> int:
    return parse_duration(row.get(column) or row.get("run", ""))


def _grid(rows: Rows) -> _Grid:
    body = [
        Row(number, [" ".join(row.get(column, "").split()) for column in COLUMNS])
        for number, row in enumerate(rows, start=1)
    ]
    header = Row(0, list(COLUMNS.values()))
    return _Grid(Sheet("", "", []), header, list(COLUMNS), [row for row in body if any(row.cells)])


def _stand_ins(rows: Rows, marks: list[tuple[int, str]]) -> list[Station]:
    """The stations with something harmless in each faulty cell, so that the rest can be checked."""
    rows = [dict(row) for row in rows]
    for at, column in marks:
        if column == "name":
            rows[at]["name"] = f"row {at + 1}"
        elif column == "can_turn":
            rows[at][column] = ""
        elif column.startswith(("run", "dwell")):
            kind = column.removesuffix("_down")
            rows[at] |= {kind: "1" if at else "", f"{kind}_down": ""}
        else:
            rows = [row | dict.fromkeys(["km"] if column == "km" else ["lat", "lon"], "") for row in rows]
    with suppress(InputError):
        return stations_in(_grid(rows))
    return []


def _by_mention(names: dict[str, int], cause: str) -> list[str]:
    """The names in the order in which a fault quotes them, and then the others."""
    return sorted(names, key=lambda name: (f'"{name}"' not in cause, cause.find(f'"{name}"')))


def _column_in(cause: str) -> str:
    found = re.search(rf"\b({'|'.join(COLUMNS)})\b", re.sub('"[^"]*"', "", cause))
    return found[1] if found else "name"
