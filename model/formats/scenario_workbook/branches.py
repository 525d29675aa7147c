"""The Branches sheet: a table of stations, each with the branch that it is on."""

from typing import Any

from model.core.branches import Branch
from model.formats.station_table import CELL_COLUMNS, station_cells, station_entries, workbook_stations
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Sheet, column_names
from model.validation.errors import Faults

_OWN_COLUMNS = ("branch", "junction", "side")
BRANCH_COLUMNS = (*_OWN_COLUMNS, *CELL_COLUMNS)


def branch_rows(branches: tuple[Branch, ...]) -> list[list[Cell]]:
    return [
        [number, branch.junction, branch.side, *(cells.get(column, "") for column in CELL_COLUMNS)]
        for number, branch in enumerate(branches, start=1)
        for cells in map(station_cells, branch.stations)
    ]


def read_branches(sheet: Sheet, faults: Faults) -> list[dict[str, Any]]:
    """As a scenario file lists them. An empty branch, junction or side is that of the row above."""
    table = workbook_stations(sheet, "branches.", _OWN_COLUMNS)
    names = column_names(table.header, dict.fromkeys(_OWN_COLUMNS, ()))
    branches: dict[str, dict[str, Any]] = {}
    label = ""
    for row, station in zip(table.rows(), station_entries(table), strict=False):
        cells = {column: table.read(row, names.index(column), text_of) or "" for column in _OWN_COLUMNS}
        label = cells["branch"] or label
        branch = branches.setdefault(label, {"stations": []})
        branch["stations"].append(station)
        for key, value in (("junction", cells["junction"]), ("side", cells["side"].lower())):
            if value and branch.setdefault(key, value) != value:
                cause = f'this branch has the {key} "{branch[key]}" above; give another branch its own number'
                table.fault(row, names.index(key), cause)
    faults += table.faults
    return list(branches.values())
