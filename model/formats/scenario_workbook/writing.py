"""Write a scenario and its demand as a workbook, to be edited and opened again."""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import Any

from model.core.clock import duration
from model.core.interval import NO_SERVICE
from model.core.scenario import Scenario
from model.formats.demand.sources import demand_for, is_bundled
from model.formats.demand.writing import TRIP_COLUMNS, titles, trip_rows
from model.formats.scenario_workbook import layout
from model.formats.scenario_workbook.branches import BRANCH_COLUMNS, branch_rows
from model.formats.scenario_workbook.guidance import MEANINGS, sheet_notes
from model.formats.scenario_workbook.layout import Key
from model.formats.station_table import CELL_COLUMNS, station_cells
from model.formats.tables.cells import Cell, is_total
from model.passengers.demand import Demand
from model.validation.errors import InputError


def scenario_to_workbook(scenario: Scenario) -> bytes:
    import xlsxwriter

    _refuse_reserved_names(scenario)
    tables, demand = _contents(scenario)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, header, rows in _sheets(scenario, tables):
            _add_sheet(book, name, header, rows, sheet_notes(name, scenario.format))
        notes = [*(titles(demand) if demand else ()), *sheet_notes(layout.DEMAND, scenario.format)]
        trips = trip_rows(demand, scenario.track.names) if demand else ()
        _add_sheet(book, layout.DEMAND, TRIP_COLUMNS, trips, notes)
    return file.getvalue()


def _refuse_reserved_names(scenario: Scenario) -> None:
    track = scenario.track
    if total := next(filter(is_total, track.names), None):
        raise InputError(f'the station "{total}" would be read back as a row of totals; give it another name')
    if layout.EMPTY_LIST in (*track.names, *(each.name for each in track.patterns)):
        raise InputError(f'"{layout.EMPTY_LIST}" would be read back as an empty list; choose another name')


def _sheets(
    scenario: Scenario, tables: dict[str, Any]
) -> Iterator[tuple[str, Sequence[str], Iterable[list[Cell]]]]:
    """The name, header and rows of each sheet but Demand."""
    yield layout.SETTINGS, ["setting", "meaning", "value", "second value"], _settings(tables)
    stations = list(map(station_cells, scenario.line.stations))
    # A row that holds only zeros and a name such as "#1" would be taken for a comment.
    if sum(map(bool, stations[0].values())) == 1:
        stations[0]["dwell"] = duration(0)
    yield (
        layout.STATIONS,
        CELL_COLUMNS,
        [[cells.get(each, "") for each in CELL_COLUMNS] for cells in stations],
    )
    if not scenario.has_zone:
        yield layout.BRANCHES, BRANCH_COLUMNS, branch_rows(scenario.branches or ())
    areas = [area.name for area in scenario.areas or ()]
    for name, (table, keys) in layout.record_sheets(scenario.format).items():
        header = [column for key in keys for column in key.columns(areas)]
        yield name, header, [_record(each, keys, areas) for each in tables.get(table, ())]


def _contents(scenario: Scenario) -> tuple[dict[str, Any], Demand | None]:
    """The Demand sheet takes the place of a demand file."""
    demand = demand_for(scenario)
    # The sheet has the trips as they were read, so the choices about the file are spent.
    plain = scenario.changed(passengers={"demand_choices": None})
    if demand is None or is_bundled(scenario):
        return plain.to_dict(), demand
    if demand.estimated:
        return plain.changed(passengers={"demand": None, "demand_times": "entry"}).to_dict(), demand
    # Counted trips keep the times that they came with, to be moved again when they are read.
    as_timed = demand_for(scenario.changed(passengers={"demand_times": "entry"}))
    return plain.changed(passengers={"demand": None}).to_dict(), as_timed


def _settings(tables: dict[str, Any]) -> Iterator[list[Cell]]:
    for key in layout.setting_keys(tables["format"]):
        value: Any = reduce(lambda table, step: table.get(step, {}), key.path, tables)
        values = (value or [layout.EMPTY_LIST]) if isinstance(value, list) else [value]
        yield [key.label, MEANINGS.get(key.label, ""), *(_cell(each, key) for each in values)]


def _record(record: dict[str, Any], keys: list[Key], areas: list[str]) -> list[Cell]:
    values = []
    for key in keys:
        value = record.get(key.label)
        if key.is_by_area:
            values += [(each, key) for area in areas for each in _spread(record[key.label][area], 2)]
        else:
            values += [(each, key) for each in _spread(value, len(key.columns()))]
    return [_cell(value, key) for value, key in values]


def _spread(value: Any, columns: int) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return (value or [layout.EMPTY_LIST]) if isinstance(value, list) else [value, None][:columns]


def _cell(value: Any, key: Key) -> Cell:
    if value is None or value == {}:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return duration(value) if (key.is_duration or key.is_by_area) and value != NO_SERVICE else value


def _add_sheet(
    book: Any, name: str, header: Sequence[str], body: Iterable[list[Cell]], notes: Sequence[str]
) -> None:
    sheet, rows = book.add_worksheet(name), list(body)
    top = len(notes) + 1
    # In a cell formatted as text, Excel leaves a typed 2:30 alone.
    text = book.add_format({"num_format": "@"})
    number = book.add_format({"align": "left"})
    for at, heading in enumerate(header):
        widest = max(len(cell) for cell in (heading, *_texts(rows[:500], at)))
        sheet.set_column(at, at, min(max(widest + 3, 12), 60), text)
    for at, note in enumerate(notes):
        sheet.write_string(at, 0, note, book.add_format({"font_color": "#5A6675"}))
    sheet.write_row(top, 0, header, book.add_format({"bold": True, "bg_color": "#EDF4FB", "bottom": 1}))
    sheet.freeze_panes(top + 1, 0)
    for row, cells in enumerate(rows, start=top + 1):
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                sheet.write_number(row, column, cell, number)
            elif cell:
                sheet.write_string(row, column, cell, text)


def _texts(rows: list[list[Cell]], column: int) -> list[str]:
    return [cell for row in rows for cell in row[column : column + 1] if isinstance(cell, str)]
