"""A line's stations as a table: name, km, run (or run_up and run_down) and dwell."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from model.clock import parse_duration
from model.errors import InputError
from model.fields import DIRECTIONS, did_you_mean
from model.formats.cells import Cell, decimal_mark, key_of, number, text_of
from model.formats.table import Headings, Row, Table, read_sheets
from model.line import MOST_STATIONS, Station
from model.validation import validated

_DURATIONS = ("run", "run_up", "run_down", "dwell", "dwell_up", "dwell_down")
_HEADINGS: Headings = {"name": ("station", "stationname"), "km": (), **dict.fromkeys(_DURATIONS, ())}
_WITH_HOURS = re.compile(r"(\d+):\d\d:(\d\d)")


def read_stations(data: bytes, name: str) -> list[Station]:
    """The stations of a CSV file or workbook, in its order. Other columns are passed over."""
    tables = [table for sheet in read_sheets(data, name) if (table := sheet.table(_HEADINGS, "name"))]
    if not tables:
        raise InputError(f"{name}: no header row found; the columns are name, km, run and dwell")
    return stations_in(min(tables, key=lambda table: len(_header_faults(table))))


def stations_in(table: Table) -> list[Station]:
    rows = list(table.rows())
    if faults := _header_faults(table):
        raise InputError(*faults)
    if len(rows) > MOST_STATIONS:
        raise InputError(f"{table.sheet.source}: has {len(rows):,} stations; the most is {MOST_STATIONS}")
    meanings = _meanings(table, rows)
    stations = []
    for row in rows:
        values = {
            column: table.read(row, place, meanings[column])
            for place, column in enumerate(table.columns)
            if column and row.at(place) != ""
        }
        if None not in values.values():
            try:
                stations.append(validated(Station, _station(values, first=row is rows[0]), table.where(row)))
            except InputError as error:
                table.faults += error.faults
    table.refuse_faults()
    return stations


def _header_faults(table: Table) -> list[str]:
    faults = []
    if "run" not in table.columns and not {"run_up", "run_down"} <= set(table.columns):
        faults.append("needs a run column, or both run_up and run_down")
    # A misspelt optional column would otherwise be dropped without a word.
    absent = [column for column in ("km", "dwell") if column not in table.columns]
    for cell, column in zip(table.header.cells, table.columns, strict=True):
        if not column and (suggestion := did_you_mean(key_of(cell), absent)):
            faults.append(f'"{cell}" is not a known column{suggestion}')
        if column in _DURATIONS and re.search(r"[(\[]min(ute)?s?\.?[)\]]", str(cell).casefold()):
            faults.append(f'"{cell}" must be in seconds (150), or minutes and seconds (2:30)')
    return [f"{table.where(table.header)}: {fault}" for fault in faults]


def _meanings(table: Table, rows: list[Row]) -> dict[str, Callable[[Cell], Any]]:
    def cells(*columns: str) -> list[Cell]:
        return [row.at(at) for row in rows for at, column in enumerate(table.columns) if column in columns]

    # A spreadsheet takes a typed 2:30 for two and a half hours, which no train needs between stations.
    clocks = [found for cell in cells(*_DURATIONS) if (found := _WITH_HOURS.fullmatch(str(cell)))]
    slipped = any(int(each[1]) for each in clocks) and not any(int(each[2]) for each in clocks)
    # Nor is a line thousands of km long, so a lone mark in 2,073 is a decimal one.
    marks = cells("km")
    mark = decimal_mark(marks) or ("," if any("," in str(cell) for cell in marks) else ".")
    return {
        "name": text_of,
        "km": partial(number, mark=mark),
        **dict.fromkeys(_DURATIONS, partial(_duration, slipped=slipped)),
    }


def _duration(cell: Cell, *, slipped: bool) -> float:
    text = text_of(cell)
    if slipped and _WITH_HOURS.fullmatch(text):
        return parse_duration(text.removesuffix(":00"))
    try:
        return number(cell, decimal_mark([cell]) or ".")
    except ValueError:
        return parse_duration(text)


def _station(values: dict[str, Any], *, first: bool) -> dict[str, Any]:
    station: dict[str, Any] = {"name": values.get("name", ""), "km": values.get("km")}
    for key in ("run", "dwell"):
        each_way = {way: values.get(f"{key}_{way}", values.get(key)) for way in DIRECTIONS}
        given = {way: value for way, value in each_way.items() if value is not None}
        # People fill the first station's empty run with a zero.
        if given and not (first and not any(given.values())):
            station[key] = given["up"] if each_way["up"] == each_way["down"] else given
    return station
