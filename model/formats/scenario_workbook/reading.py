"""Read a scenario from a workbook laid out as the template is."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np

from model.core.scenario import Scenario
from model.formats.demand.reading import read_demand
from model.formats.demand.sources import demand_for, is_bundled
from model.formats.scenario_workbook import layout
from model.formats.scenario_workbook.branches import read_branches
from model.formats.scenario_workbook.layout import BRANCHES, DEMAND, EMPTY_LIST, SETTINGS, STATIONS
from model.formats.scenario_workbook.meanings import Subject, meaning_of
from model.formats.scenario_workbook.records import headed_table, read_records
from model.formats.station_table import station_entries, workbook_stations
from model.formats.tables.account import Account
from model.formats.tables.cells import is_remarks, key_of, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import Row, Sheet, Table, column_letters, read_sheets
from model.validation.errors import MAX_FAULTS, Faults, InputError
from model.validation.messages import UNREADABLE, validated
from model.validation.phrases import did_you_mean

Tables = dict[str, Any]


def scenario_from_workbook(
    data: bytes, name: str, reference: Callable[[], str], account: Account | None = None
) -> Scenario:
    """`reference` gives what `passengers.demand` must be to find this same workbook again."""
    sheets = {key_of(sheet.name): sheet for sheet in read_sheets(data, name, account=account)}
    if missing := [each for each in (SETTINGS, STATIONS) if key_of(each) not in sheets]:
        raise InputError(
            f"{name}: is not a scenario workbook, as it has no sheet {' or '.join(missing)}; "
            "download one to fill in on the Line screen"
        )
    faults = Faults()
    tables = _tables(sheets, faults)
    if demand := sheets.get(key_of(DEMAND)):
        faults += islice(_error_cells(demand), MAX_FAULTS)
    account = sheets[key_of(SETTINGS)].account
    account.refuse_doubts(name)
    scenario = validated(Scenario, tables, name, faults)
    account.close(name)
    if not _has_rows(sheets.get(key_of(DEMAND))):
        return scenario.changed(passengers={"demand": None})
    if _is_bundled_demand(scenario, data, name):
        return scenario
    return scenario.changed(passengers={"demand": reference()})


def _tables(sheets: dict[str, Sheet], faults: Faults) -> Tables:
    """The tables of a scenario file, with `UNREADABLE` for each value or sheet in `faults`."""
    tables: Tables = {"line": {"short_turn": UNREADABLE}}
    with faults:
        settings = headed_table(sheets[key_of(SETTINGS)], ["setting", "value", "second value"])
        tables = _settings(settings)
        faults += settings.faults
    tables["line"]["stations"] = UNREADABLE
    with faults:
        stations = workbook_stations(sheets[key_of(STATIONS)], "stations.")
        tables["line"]["stations"] = station_entries(stations)
        faults += stations.faults
    version = 2 if tables.get("format") == 2 else 1
    if version == 2 and (branches := sheets.get(key_of(BRANCHES))):
        tables["branch"] = UNREADABLE
        with faults:
            tables["branch"] = read_branches(branches, faults) or None
    records = layout.record_sheets(version)
    used = {key_of(each) for each in (SETTINGS, STATIONS, DEMAND, *records, *[BRANCHES] * (version == 2))}
    for each in (sheet for key, sheet in sheets.items() if key not in used):
        hint = did_you_mean(each.name, [title for title in records if key_of(title) not in sheets])
        each.account.leave_out(
            f'sheet "{each.name}"', f"no part of a scenario in format {version}{hint}".rstrip("?")
        )
    for title, (key, columns) in records.items():
        if sheet := sheets.get(key_of(title)):
            tables[key] = UNREADABLE
            with faults:
                tables[key] = read_records(sheet, columns, faults) or None
    return {key: table for key, table in tables.items() if table is not None}


def _settings(table: Table) -> Tables:
    keys = {key_of(key.label): key for key in layout.setting_keys()}
    tables: Tables = {"line": {}}
    side, value_places = table.columns.index("setting"), _value_places(table)
    for at, heading in enumerate(table.header.cells):
        if (
            at != side
            and at not in value_places
            and not is_remarks(heading)
            and (any(row.at(at) != "" for row in table.body))
        ):
            table.sheet.account.leave_out(
                f'{table.column_title(at)} of sheet "{SETTINGS}"', "not needed here"
            )
    given: dict[str, Row] = {}
    for row in table.body:
        label = text_of(row.at(side))
        places = [at for at in value_places if row.at(at) != ""]
        if not places or table.is_chosen_out(row):
            continue
        first = given.setdefault(key_of(label), row)
        if (key := keys.get(key_of(label))) is None:
            hint = did_you_mean(label, [each.label for each in keys.values()])
            table.fault(row, side, f'"{label}" is not a known setting{hint}')
        elif any(first.at(at) != row.at(at) for at in value_places):
            table.fault(row, side, f"{key.label} has another value in row {first.number}; keep one")
        elif len(places) > 1 and not key.is_list:
            table.fault(row, places[1], f"{key.label} takes one value")
        else:
            cells = [row.at(at) for at in places]
            about = Subject(f"{table.prefix}row{row.number}", f'row {row.number} of sheet "{SETTINGS}"')
            meaning = meaning_of(key, cells, table.sheet.account, about)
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


def _error_cells(sheet: Sheet) -> Iterator[str]:
    """The demand is read later, as a stored file, in which such a cell would pass for an empty one."""
    for row in sheet.rows:
        for at, cell in enumerate(row.cells):
            if is_error(cell):
                yield f"{sheet.source}: row {row.number}, column {column_letters(at)}: {error_cause(cell)}"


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
