"""Read a sheet that has a row for each `[[table]]` of a scenario file."""

import re
from typing import Any

from model.core.fields import DIRECTIONS
from model.formats.scenario_workbook.layout import EMPTY_LIST, Key
from model.formats.scenario_workbook.meanings import meaning_of
from model.formats.tables.cells import text_of
from model.formats.tables.table import Row, Sheet, Table
from model.validation.errors import Faults, InputError

Record = dict[str, Any]

_OF_AN_AREA = re.compile(r"headways?[ _]?(down)? ?> ?(.+)", re.IGNORECASE)


def headed_table(sheet: Sheet, columns: list[str]) -> Table:
    table = sheet.table(dict.fromkeys(columns, ()), columns[0])
    if table is None:
        raise InputError(f'{sheet.source}: no header row found; its first column is "{columns[0]}"')
    return table


def read_records(sheet: Sheet, keys: list[Key], faults: Faults) -> list[Record]:
    headings = [heading for key in keys for heading in key.columns()]
    table = headed_table(sheet, headings)
    table.find_misspelt(headings)
    # "All stations" is a fine name for a pattern.
    rows = list(table.rows(totals_too=any(key.holds_own_names for key in keys)))
    records: list[Record] = [{} for _ in rows]
    for key in keys:
        read = _by_area if key.is_by_area else _lists if key.runs_on else _values
        for record, value in zip(records, read(table, rows, key), strict=True):
            if value is not None:
                record[key.label] = value
    faults += table.faults
    return records


def _values(table: Table, rows: list[Row], key: Key) -> list[Any]:
    columns = key.columns()
    places = {each: table.columns.index(each) for each in columns if each in table.columns}
    meaning = meaning_of(key, [row.at(at) for row in rows for at in places.values()])
    values: list[Any] = []
    for row in rows:
        given = {each: table.value(row, at, meaning) for each, at in places.items() if row.at(at) != ""}
        if key.is_list and len(given) == 1:
            table.fault(row, None, f"give both {' and '.join(columns)}, or neither")
        if key.is_list:
            values.append(list(given.values()) if len(given) > 1 else None)
        else:
            ways = zip(DIRECTIONS, columns, strict=False)
            values.append(_each_way({way: given[each] for way, each in ways if each in given}))
    return values


def _lists(table: Table, rows: list[Row], key: Key) -> list[Any]:
    """A list runs on to the right, as far as the next heading."""
    if key.label not in table.columns:
        return [None for _ in rows]
    first = table.columns.index(key.label)
    end = next((at for at, cell in enumerate(table.header.cells) if at > first and cell != ""), None)
    lists = ([text_of(cell) for cell in row.cells[first:end] if cell != ""] for row in rows)
    return [[] if names == [EMPTY_LIST] else names or None for names in lists]


def _by_area(table: Table, rows: list[Row], key: Key) -> list[Any]:
    places: dict[str, dict[str, int]] = {}
    for at, heading in enumerate(map(text_of, table.header.cells)):
        if found := _OF_AN_AREA.fullmatch(heading):
            if places.setdefault(found[2], {}).setdefault("down" if found[1] else "up", at) != at:
                table.fault(table.header, at, "is there twice")
        elif ">" in heading:
            table.fault(
                table.header, at, f'is not a known column; write it like "{key.columns(["Trunk"])[0]}"'
            )
    meaning = meaning_of(
        key, [row.at(at) for row in rows for ways in places.values() for at in ways.values()]
    )
    values = []
    for row in rows:
        given = {
            area: {way: table.value(row, at, meaning) for way, at in ways.items() if row.at(at) != ""}
            for area, ways in places.items()
        }
        values.append({area: _each_way(ways) for area, ways in given.items() if ways} or None)
    return values


def _each_way(given: dict[str, Any]) -> Any:
    """The first column alone serves both directions."""
    return given["up"] if list(given) == ["up"] else given or None
