"""A line's stations as a CSV table: name, km, run (or run_up and run_down) and dwell."""

import csv
import io
import re
from typing import Any

from model.errors import InputError
from model.fields import DIRECTIONS, did_you_mean
from model.line import Station
from model.validation import MOST_FAULTS, validated

_COLUMNS = ("name", "km", "run", "run_up", "run_down", "dwell", "dwell_up", "dwell_down")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")


def stations_from_csv(text: str, source: str) -> list[Station]:
    """The stations in file order. Other columns, blank rows, a title and a total are passed over."""
    header, rows = _table(text, source)
    faults = _header_faults(header, source)
    if faults:
        raise InputError(*faults)
    if rows and _is_total(rows[-1][1]):
        rows.pop()
    stations = []
    for place, (number, row) in enumerate(rows):
        where = f"{source}: row {number}"
        if any(row[len(header) :]):
            faults.append(f"{where}: has more cells than the header; put a name with a comma in quotes")
            continue
        try:
            cells = {column: cell for column, cell in zip(header, row, strict=False) if cell}
            stations.append(validated(Station, _station(cells, first=place == 0), where))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    return stations


def _table(text: str, source: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header, and the numbered rows under it. The separator is the one that reveals a header."""
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(number, [cell.strip() for cell in row]) for number, row in enumerate(reader, start=1)]
        except csv.Error as error:
            raise InputError(f"{source}: line {reader.line_num}: {error}") from None
        for number, row in rows:
            header = ["_".join(cell.casefold().split()) for cell in row]
            if "name" in header and len(header) > 1:
                return header, [(below, cells) for below, cells in rows[number:] if any(cells)]
    raise InputError(f"{source}: no header row found; the columns are name, km, run and dwell")


def _is_total(row: list[str]) -> bool:
    return any(cell.casefold().rstrip(":") in ("total", "totals", "sum") for cell in row)


def _header_faults(header: list[str], source: str) -> list[str]:
    faults = [
        f'{source}: the column "{column}" is there twice' for column in _COLUMNS if header.count(column) > 1
    ]
    if "run" not in header and not {"run_up", "run_down"} <= set(header):
        faults.append(f"{source}: needs a run column, or both run_up and run_down")
    # A misspelt optional column would otherwise be dropped without a word.
    absent = [column for column in ("km", "dwell") if column not in header]
    for column in header:
        if column not in _COLUMNS and (suggestion := did_you_mean(column, absent)):
            faults.append(f'{source}: "{column}" is not a known column{suggestion}')
    return faults


def _station(cells: dict[str, str], *, first: bool) -> dict[str, Any]:
    values = {column: _number(cell) for column, cell in cells.items()}
    station: dict[str, Any] = {"name": cells.get("name", ""), "km": values.get("km")}
    for key in ("run", "dwell"):
        each_way = {way: values.get(f"{key}_{way}", values.get(key)) for way in DIRECTIONS}
        given = {way: value for way, value in each_way.items() if value is not None}
        # People fill the first station's empty run with a zero.
        if given and not (first and not any(given.values())):
            station[key] = given["up"] if each_way["up"] == each_way["down"] else given
    return station


def _number(cell: str) -> float | str:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else cell
