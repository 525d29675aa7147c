"""A line's stations as a table: name, km, run (or run_up and run_down), dwell, lat, lon and can_turn."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from model.core.clock import duration
from model.core.fields import DIRECTIONS
from model.core.line import MAX_STATIONS, Station
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, decimal_mark, duration_reader, number, text_of
from model.formats.tables.table import Headings, Row, Sheet, Table, read_sheets
from model.validation.errors import Faults, InputError
from model.validation.messages import UNREADABLE, validated

CELL_COLUMNS = ("name", "km", "run", "run_down", "dwell", "dwell_down", "lat", "lon", "can_turn")

_DWELLS = ("dwell", "dwell_up", "dwell_down")
_DURATIONS = ("run", "run_up", "run_down", *_DWELLS)
_NUMBERS = ("km", "lat", "lon")
_HEADINGS: Headings = {
    **dict.fromkeys(_DURATIONS, ()),
    "name": ("station", "stationname", "stopname", "stop"),
    "km": ("chainage",),
    "run": ("runtime", "runningtime", "secondsfromprevious"),
    "dwell": ("dwelltime",),
    "lat": ("latitude", "stoplat"),
    "lon": ("longitude", "lng", "long", "stoplon"),
    "can_turn": (),
}
_MARKS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}
_MINUTES = re.compile(r"(?:^|[(\[])min(ute)?s?\.?(?:[)\]]|$)", re.IGNORECASE)
_METRES = re.compile(r"(?:^|[(\[])(m|metres|meters|mi|miles)(?:[)\]]|$)", re.IGNORECASE)
_LONGEST_DWELL = 600


def find_station_table(data: bytes, name: str, account: Account | None = None) -> Table:
    """The table, with every decision about it taken, and the account closed."""
    table = station_table_in(read_sheets(data, name, account=account), name)
    table.show()
    for place, column in enumerate(list(table.columns)):
        table.decide_column(place, {each: each.replace("_", " ").capitalize() for each in _HEADINGS}, column)
    list(replace(table, faults=Faults()).rows())
    table.sheet.account.close(name)
    return table


def station_table_in(sheets: list[Sheet], name: str) -> Table:
    """Of several tables of stations, the one with the soundest header. Other columns are passed over."""
    tables = [table for sheet in sheets if (table := sheet.table(_HEADINGS, "name"))]
    if not tables:
        raise InputError(f"{name}: no header row found; the columns are name, km, run and dwell")
    for table in tables:
        table.find_misspelt(("km", "dwell"))
    table = min(tables, key=lambda table: len(_header_faults(table)) + len(table.faults))
    if faults := _header_faults(table):
        raise InputError(*faults, *table.faults)
    return table


def has_header(data: bytes) -> bool:
    """Whether these cells are a table of stations, and not only a part of one."""
    with suppress(InputError):
        table = read_sheets(data, "")[0].table(_HEADINGS, "name")
        return table is not None and sum(map(bool, table.columns)) > 1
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


def _header_faults(table: Table) -> list[str]:
    faults = []
    if "run" not in table.columns and not {"run_up", "run_down"} <= set(table.columns):
        faults.append("needs a run column, or both run_up and run_down")
    for place, (cell, column) in enumerate(zip(table.header.cells, table.columns, strict=True)):
        units = (text_of(cell), table.unit(place))
        if column in _DURATIONS and any(map(_MINUTES.search, units)):
            faults.append(f'"{cell}" must be in seconds (150), or minutes and seconds (2:30)')
        if column == "km" and any(map(_METRES.search, units)):
            faults.append(f'"{cell}" must be in kilometres')
    return [f"{table.where(table.header)}: {fault}" for fault in faults]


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
        **dict.fromkeys(_DWELLS, duration_reader(cells(*_DWELLS), beyond_belief=_LONGEST_DWELL)),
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
