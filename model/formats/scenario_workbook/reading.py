"""Read a scenario from a workbook laid out as the template is."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from typing import Any

import numpy as np

from model.core.clock import clock
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.formats.demand.reading import read_demand
from model.formats.demand.sources import demand_for, is_bundled
from model.formats.scenario_workbook import layout
from model.formats.scenario_workbook.layout import DEMAND, EMPTY_LIST, SETTINGS, STATIONS, Key
from model.formats.station_table import station_entries, station_table_in
from model.formats.tables.cells import (
    Cell,
    decimal_mark,
    duration_reader,
    is_remarks,
    key_of,
    number,
    text_of,
    time_of_day,
)
from model.formats.tables.table import Sheet, Table, read_sheets
from model.validation.errors import Faults, InputError
from model.validation.messages import UNREADABLE, validated
from model.validation.phrases import did_you_mean

Tables = dict[str, Any]


def scenario_from_workbook(data: bytes, name: str, reference: Callable[[], str]) -> Scenario:
    """`reference` gives what `passengers.demand` must be to find this same workbook again."""
    sheets = {key_of(sheet.name): sheet for sheet in read_sheets(data, name)}
    if missing := [each for each in (SETTINGS, STATIONS) if key_of(each) not in sheets]:
        raise InputError(
            f"{name}: is not a scenario workbook, as it has no sheet {' or '.join(missing)}; "
            "download one to fill in on the Line screen"
        )
    faults = Faults()
    scenario = validated(Scenario, _tables(sheets, name, faults), name, faults)
    if not _has_rows(sheets.get(key_of(DEMAND))):
        return scenario.changed(passengers={"demand": None})
    if _is_bundled_demand(scenario, data, name):
        return scenario
    return scenario.changed(passengers={"demand": reference()})


def _tables(sheets: dict[str, Sheet], name: str, faults: Faults) -> Tables:
    """The tables of a scenario file, with `UNREADABLE` for each value or sheet in `faults`."""
    tables: Tables = {"line": {"short_turn": UNREADABLE}}
    with faults:
        settings = _table(sheets[key_of(SETTINGS)], ["setting", "value", "second value"])
        tables = _settings(settings)
        faults += settings.faults
    tables["line"]["stations"] = UNREADABLE
    with faults:
        stations = station_table_in([sheets[key_of(STATIONS)]], name)
        tables["line"]["stations"] = station_entries(stations)
        faults += stations.faults
    for title, (key, columns) in layout.record_sheets().items():
        if sheet := sheets.get(key_of(title)):
            tables[key] = UNREADABLE
            with faults:
                tables[key] = _records(sheet, columns, faults) or None
    return {key: table for key, table in tables.items() if table is not None}


def _table(sheet: Sheet, columns: list[str]) -> Table:
    table = sheet.table(dict.fromkeys(columns, ()), columns[0])
    if table is None:
        raise InputError(f'{sheet.source}: no header row found; its first column is "{columns[0]}"')
    return table


def _settings(table: Table) -> Tables:
    keys = {key_of(key.label): key for key in layout.setting_keys()}
    tables: Tables = {"line": {}}
    side, value_places = table.columns.index("setting"), _value_places(table)
    for row in table.body:
        label = text_of(row.at(side))
        places = [at for at in value_places if row.at(at) != ""]
        if not places:
            continue
        if (key := keys.get(key_of(label))) is None:
            hint = did_you_mean(label, [each.label for each in keys.values()])
            table.fault(row, side, f'"{label}" is not a known setting{hint}')
        elif len(places) > 1 and not key.is_list:
            table.fault(row, places[1], f"{key.label} takes one value")
        else:
            meaning = _meaning(key, [row.at(at) for at in places])
            values = [table.value(row, at, meaning) for at in places]
            holder = reduce(lambda outer, step: outer.setdefault(step, {}), key.path[:-1], tables)
            holder[key.path[-1]] = ([] if values == [EMPTY_LIST] else values) if key.is_list else values[0]
    return tables


def _value_places(table: Table) -> list[int]:
    """The columns of values: a list runs on to the right, past any column of remarks."""
    if "value" not in table.columns:
        raise InputError(f"{table.where(table.header)}: needs a value column")
    named = [table.columns.index(each) for each in ("value", "second value") if each in table.columns]
    headings = list(enumerate(table.header.cells))[named[0] :]
    return named + [at for at, cell in headings if not (table.columns[at] or is_remarks(cell))]


def _records(sheet: Sheet, keys: list[Key], faults: Faults) -> list[Tables]:
    headings = [heading for key in keys for heading in key.columns]
    table = _table(sheet, headings)
    table.find_misspelt(headings)
    rows = list(table.rows())
    records: list[Tables] = [{} for _ in rows]
    for key in keys:
        places = {each: table.columns.index(each) for each in key.columns if each in table.columns}
        meaning = _meaning(key, [row.at(at) for row in rows for at in places.values()])
        for row, record in zip(rows, records, strict=True):
            given = {each: table.value(row, at, meaning) for each, at in places.items() if row.at(at) != ""}
            if key.is_list and len(given) == 1:
                table.fault(row, None, f"give both {' and '.join(key.columns)}, or neither")
            elif given:
                record[key.label] = _joined(key, given)
    faults += table.faults
    return records


def _joined(key: Key, given: dict[str, Any]) -> Any:
    """The value of a field, from its cells by their headings."""
    if key.is_list:
        return list(given.values())
    if list(given) == [key.label]:
        return given[key.label]
    return {way: given[each] for way, each in zip(DIRECTIONS, key.columns, strict=True) if each in given}


def _meaning(key: Key, cells: list[Cell]) -> Callable[[Cell], Any]:
    """How to read these cells of one field."""
    if key.is_duration:
        return duration_reader(cells)
    if key.is_clock:
        return lambda cell: clock(time_of_day(cell))
    if int in key.types:
        return partial(_whole_number, mark=decimal_mark(cells))
    if float in key.types:
        return partial(number, mark=decimal_mark(cells) or ".")
    return text_of


def _whole_number(cell: Cell, mark: str | None) -> float:
    """A lone mark, as in 1,440, can only set off thousands."""
    return number(cell, mark or ("." if "," in str(cell) else ","))


def _has_rows(sheet: Sheet | None) -> bool:
    """Whether there is more than notes and a header."""
    return sheet is not None and sum(len(row.cells) - row.cells.count("") > 1 for row in sheet.rows) > 1


def _is_bundled_demand(scenario: Scenario, data: bytes, name: str) -> bool:
    """Whether the Demand sheet is still the bundled demand that the settings name."""
    with suppress(InputError):
        if is_bundled(scenario) and (bundled := demand_for(scenario)):
            written = read_demand(data, name, scenario.track).demand
            return np.array_equal(written.bands, bundled.bands) and np.allclose(written.trips, bundled.trips)
    return False
