"""Tell the layout of each sheet, and read it."""

from collections.abc import Sequence
from pathlib import PureWindowsPath

from model.formats.importing.source_day import Notes, SourceDay
from model.formats.stop_times.findings import Findings, quoted
from model.formats.stop_times.grid_trips import read_grid
from model.formats.stop_times.long_columns import long_table
from model.formats.stop_times.long_trips import read_long_table
from model.formats.stop_times.own_workbook import is_own_timetable, read_own_workbook
from model.formats.stop_times.sites import read_station_sheet
from model.formats.stop_times.whole_day import whole_day
from model.formats.tables.cells import text_of
from model.formats.tables.table import Sheet, read_sheets
from model.formats.text import encoding_notes
from model.validation.errors import InputError
from model.validation.phrases import listed

_LAYOUTS = (
    "give a row for each call under the headings trip, station, and time (or arrival and departure), "
    "or a grid of trains against named stations"
)


def read_timetable(data: bytes, name: str) -> tuple[SourceDay, Notes]:
    """The day in a CSV file or workbook called `name`, and what was assumed. Raises `InputError`."""
    sheets, findings = read_sheets(data, name), Findings(name)
    for note in encoding_notes(data, name):
        findings.assume(note)
    title = PureWindowsPath(name).stem
    if own := next(filter(is_own_timetable, sheets), None):
        read_own_workbook(sheets, findings)
        title = text_of(own.rows[0].at(0)).rpartition(": ")[0] or title
    else:
        _read_sheets(sheets, findings)
    findings.faults.refuse()
    if not findings.trips:
        raise InputError(f"{name}: has no trip with times at two stations", *findings.notes().doubts)
    day = whole_day("".join(filter(str.isprintable, title)).strip() or "Imported line", findings)
    return day, findings.notes()


def _read_sheets(sheets: Sequence[Sheet], findings: Findings) -> None:
    unread = []
    for sheet in sheets:
        table = long_table(sheet)
        if table and table.lacking:
            unread.append((sheet, f'row {table.header.number} has no column "{table.lacking[0]}"'))
            continue
        if table:
            read_long_table(table, findings)
        elif len(sheets) > 1 and read_station_sheet(sheet, findings):
            continue
        elif not read_grid(sheet, findings):
            unread.append((sheet, "no timetable found"))
            continue
        findings.name_days(sheet.name)
    if len(unread) == len(sheets) or (unread and not findings.trips and not findings.faults):
        raise InputError(*(f"{sheet.source}: {cause}; {_LAYOUTS}" for sheet, cause in unread[:5]))
    for sheet, cause in unread:
        findings.doubt("These sheets were not read", f"{quoted(sheet.name)} ({cause})")
    kinds = list(findings.days)
    if kinds and not frozenset.intersection(*kinds):
        raise InputError(
            f"{findings.file}: seems to hold the timetables of different days, "
            f"{listed(map(quoted, list(findings.days.values())[:4]))}; keep one day's, or delete those titles"
        )
