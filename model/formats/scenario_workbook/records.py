"""Read a sheet that has a row for each `[[table]]` of a scenario file."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from model.core.fields import DIRECTIONS
from model.formats.scenario_workbook.layout import EMPTY_LIST, Key
from model.formats.scenario_workbook.meanings import Subject, meaning_of
from model.formats.station_columns.column import is_figure
from model.formats.station_columns.headings import hint_of
from model.formats.station_columns.meanings import sentence
from model.formats.tables.cells import Cell, is_remarks, key_of, text_of
from model.formats.tables.table import Row, Sheet, Table
from model.validation.errors import Faults, InputError

Record = dict[str, Any]

_OF_AN_AREA = re.compile(r"headways?[ _]?(down)? ?> ?(.+)", re.IGNORECASE)


def headed_table(sheet: Sheet, columns: list[str]) -> Table:
    table = sheet.table(dict.fromkeys(columns, ()), columns[0])
    if table is None:
        raise InputError(f'{sheet.source}: no header row found; its first column is "{columns[0]}"')
    table.prefix = f"{key_of(sheet.name)}."
    return table


def read_records(sheet: Sheet, keys: list[Key], faults: Faults) -> list[Record]:
    headings = [heading for key in keys for heading in key.columns()]
    table = headed_table(sheet, headings)
    if any(len(row.cells) > row.cells.count("") for row in table.body):
        table.show()
        _decide_columns(table, keys, headings)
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


def _label(heading: str) -> str:
    """How the preview names a column: area2_headway is Area 2 headway."""
    return re.sub(r"^area(?=\d)", "area ", heading).replace("_", " ").capitalize()


def _decide_columns(table: Table, keys: list[Key], headings: list[str]) -> None:
    """A column of figures under an unknown heading is asked about, if the sheet lacks a column."""
    options = {heading: _label(heading) for heading in headings}
    lacking = [each for each in headings if each not in table.columns and not each.endswith("_down")]
    in_a_list = False
    for at, name in enumerate(list(table.columns)):
        heading = text_of(table.header.at(at))
        cells = [row.at(at) for row in table.body if row.at(at) != ""]
        in_a_list = any(key.runs_on and key.label == name for key in keys) or (in_a_list and not heading)
        if not name and (in_a_list or not cells or (">" in heading and any(key.is_by_area for key in keys))):
            continue
        is_doubted = not (name or is_remarks(heading)) and lacking and all(map(is_figure, cells))
        doubt = f"may be {' or '.join(lacking)}, or not be needed" if is_doubted else ""
        table.decide_column(at, options, name, doubt and sentence(table, at, doubt))


def _meaning(
    table: Table, rows: list[Row], key: Key, places: Iterable[int]
) -> dict[int, Callable[[Cell], Any]]:
    """For each of a field's columns. They share a decimal mark, and each has its own unit."""
    places, meanings = list(places), {}
    cells = [row.at(at) for row in rows for at in places]
    for at in places:
        title = f'{table.column_title(at)} of sheet "{table.sheet.name}"'
        unit = hint_of(
            text_of(table.header.at(at)).rpartition(">")[0] or text_of(table.header.at(at)), table.unit(at)
        ).unit
        about = Subject(table.key(at), title, unit, [row.at(at) for row in rows])
        meanings[at] = meaning_of(key, cells, table.sheet.account, about)
    return meanings


def _values(table: Table, rows: list[Row], key: Key) -> list[Any]:
    columns = key.columns()
    places = {each: table.columns.index(each) for each in columns if each in table.columns}
    meanings = _meaning(table, rows, key, places.values())
    values: list[Any] = []
    for row in rows:
        given = {each: table.value(row, at, meanings[at]) for each, at in places.items() if row.at(at) != ""}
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
    lists = (
        [table.value(row, at, text_of) for at in range(len(row.cells))[first:end] if row.at(at) != ""]
        for row in rows
    )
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
    meanings = _meaning(table, rows, key, (at for ways in places.values() for at in ways.values()))
    values = []
    for row in rows:
        given = {
            area: {way: table.value(row, at, meanings[at]) for way, at in ways.items() if row.at(at) != ""}
            for area, ways in places.items()
        }
        values.append({area: _each_way(ways) for area, ways in given.items() if ways} or None)
    return values


def _each_way(given: dict[str, Any]) -> Any:
    """The first column alone serves both directions."""
    return given["up"] if list(given) == ["up"] else given or None
