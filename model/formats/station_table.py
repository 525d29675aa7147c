"""A line's stations as a table: name, km, run (or run_up and run_down), dwell, lat, lon and can_turn."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from model.core.clock import duration
from model.core.fields import DIRECTIONS
from model.core.line import MAX_STATIONS, Station
from model.formats.station_columns.column import is_figure
from model.formats.station_columns.header import table_in
from model.formats.station_columns.headings import hint_of
from model.formats.station_columns.measures import LONGEST_DWELL
from model.formats.station_columns.reading import plain_table
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, decimal_mark, duration_reader, key_of, number, text_of
from model.formats.tables.table import Row, Sheet, Table, read_sheets
from model.validation.errors import InputError
from model.validation.messages import UNREADABLE, validated

CELL_COLUMNS = ("name", "km", "run", "run_down", "dwell", "dwell_down", "lat", "lon", "can_turn")

_DWELLS = ("dwell", "dwell_up", "dwell_down")
_DURATIONS = ("run", "run_up", "run_down", *_DWELLS)
_NUMBERS = ("km", "lat", "lon")
_MARKS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


def find_station_table(data: bytes, name: str, account: Account | None = None) -> Table:
    """The table in our own terms, with every decision about it taken, and the account closed."""
    table = plain_table(table_in(read_sheets(data, name, account=account), "run"))
    table.sheet.account.close(name)
    return table


def workbook_stations(sheet: Sheet, prefix: str, own: tuple[str, ...] = ()) -> Table:
    """As `find_station_table`, for a sheet of a scenario workbook, which may have columns of its `own`."""
    table = table_in([sheet], "run", prefix)
    keys = list(map(key_of, table.header.cells))
    is_ours = {key_of(each) for each in ("name", "km", "run", "run_down", "dwell")} <= set(keys)
    if missing := [column for column in own if column not in keys]:
        raise InputError(f"{table.where(table.header)}: needs a {missing[0]} column")
    return plain_table(table, is_ours=is_ours, own=tuple(map(keys.index, own)))


def has_header(data: bytes) -> bool:
    """Whether these cells are a table of stations, and not only a part of one."""
    with suppress(InputError):
        table = table_in(read_sheets(data, "")[:1], "run")
        headings = [text_of(cell) for cell in table.header.cells if cell != ""]
        kinds = {hint_of(heading).kind for heading in headings} - {"", "other"}
        return len(kinds) > 1 or (len(headings) > 2 and not any(map(is_figure, headings)))
    return False


def station_cells(station: Station) -> dict[str, Cell]:
    """The cells of a row that reads back as this station, without the empty ones."""
    cells: dict[str, Cell] = station.model_dump(exclude_none=True, exclude={"run", "dwell"})
    if station.can_turn is not None:
        cells["can_turn"] = "yes" if station.can_turn else "no"
    for column, times in (("run", station.run), ("dwell", station.dwell)):
        if times and (times.up or times.down):
            cells[column] = duration(times.up)
            if times.down != times.up:
                cells[f"{column}_down"] = duration(times.down)
    return cells


def stations_in(table: Table) -> list[Station]:
    entries = station_entries(table)
    table.refuse_faults()
    return [validated(Station, entry) for entry in entries]


def station_entries(table: Table) -> list[dict[str, Any]]:
    """The stations as a scenario file lists them. A faulty value is `UNREADABLE`, and in `table.faults`."""
    rows = list(table.rows())
    if len(rows) > MAX_STATIONS:
        raise InputError(f"{table.sheet.source}: has {len(rows):,} stations; the most is {MAX_STATIONS}")
    meanings = _meanings(table, rows)
    entries = []
    for row in rows:
        values = {
            column: table.value(row, place, meanings[column])
            for place, column in enumerate(table.columns)
            if column and row.at(place) != ""
        }
        entries.append(_checked(table, row, _station(values, first=row is rows[0])))
    return entries


def _checked(table: Table, row: Row, station: dict[str, Any]) -> dict[str, Any]:
    """Each value is checked alone, so that its fault names the row and the other values can still be used."""
    sound = {"name": f"row {row.number}"}
    for key, value in station.items():
        try:
            validated(Station, sound | {key: value})
        except InputError as error:
            for cause in error.faults:
                table.fault(row, None, cause)
            station[key] = sound.get(key, UNREADABLE)
    return station


def _meanings(table: Table, rows: list[Row]) -> dict[str, Callable[[Cell], Any]]:
    def cells(*columns: str) -> list[Cell]:
        return [row.at(at) for row in rows for at, column in enumerate(table.columns) if column in columns]

    # No line is thousands of km long, so a lone mark in 2,073 is a decimal one.
    def decimals(column: str) -> Callable[[Cell], float]:
        marks = cells(column)
        lone = "," if any("," in str(cell) for cell in marks) else "."
        return partial(number, mark=decimal_mark(marks) or lone)

    return {
        "name": text_of,
        "can_turn": _mark,
        **{column: decimals(column) for column in _NUMBERS},
        **dict.fromkeys(_DURATIONS, duration_reader(cells(*_DURATIONS))),
        **dict.fromkeys(_DWELLS, duration_reader(cells(*_DWELLS), beyond_belief=LONGEST_DWELL)),
    }


def _mark(cell: Cell) -> bool:
    if (mark := _MARKS.get(text_of(cell).casefold())) is None:
        raise ValueError(f'"{text_of(cell)}" is neither yes nor no')
    return mark


def _station(values: dict[str, Any], *, first: bool) -> dict[str, Any]:
    station: dict[str, Any] = {"name": values.get("name", "")}
    station |= {key: values.get(key) for key in (*_NUMBERS, "can_turn")}
    for key in ("run", "dwell"):
        each_way = {way: values.get(f"{key}_{way}", values.get(key)) for way in DIRECTIONS}
        given = {way: value for way, value in each_way.items() if value is not None}
        # People fill the first station's empty run with a zero.
        if given and not (first and not any(given.values())):
            station[key] = given["up"] if each_way["up"] == each_way["down"] else given
    return station
