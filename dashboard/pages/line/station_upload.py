"""A whole table of stations, uploaded or pasted: what its preview says, and its way into the grid."""

import uuid

from dash import set_props

from dashboard.components.table_preview import TableFile, TableKind
from dashboard.pages.line import diagram, station_draft
from dashboard.state.tables.trial import Outcome
from model.editing.stations import paths_of, with_stations
from model.formats.tables.account import Account
from model.validation.errors import InputError
from model.validation.phrases import counted

# The rows for the grid to take.
ROWS = "stations-table"


def _read(file: TableFile, account: Account) -> Outcome:
    """The file's `setting` is the number of the path in the grid. Faulty cells are mended there."""
    scenario, rows = file.scenario, station_draft.table_rows(file.data, file.name, account)
    reading = station_draft.read_rows(rows, fewest=3 if scenario.has_zone else 2)
    path = int(file.setting) if file.setting in map(str, range(len(paths_of(scenario)))) else 0

    def use() -> None:
        set_props(ROWS, {"data": {"rows": rows, "visit": uuid.uuid4().hex}})

    faults = list(reading.faults)
    if not faults:
        try:
            changed, repairs = with_stations(scenario, reading.stations, path)
            return Outcome(diagram.summary(changed), use, repairs)
        except InputError as error:
            faults = list(error.faults)
    return Outcome(
        f"{counted(len(rows), 'station')}, with {counted(len(faults), 'fault')}", use, faults=faults
    )


TABLE = TableKind("stations", "Stations from a table", "Use these stations", _read)
