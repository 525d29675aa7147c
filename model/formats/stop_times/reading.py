"""Tell the layout of each sheet, and read it."""

from collections.abc import Collection, Sequence
from pathlib import PureWindowsPath

from model.core.clock import clock
from model.formats.importing.source_day import Notes, SourceDay
from model.formats.stop_times.findings import PASSED_OVER, Findings, quoted
from model.formats.stop_times.grid_asides import question_dead_ends, question_one_way_calls
from model.formats.stop_times.grid_cells import Page
from model.formats.stop_times.grid_trips import read_grid
from model.formats.stop_times.layouts import CALLS, DOWN, chosen_layout, decide_layout
from model.formats.stop_times.long_columns import any_table, likely_table, with_choices
from model.formats.stop_times.long_trips import read_long_table
from model.formats.stop_times.own_workbook import is_own_timetable, read_own_workbook, show_own_timetable
from model.formats.stop_times.sites import read_station_sheet
from model.formats.stop_times.whole_day import whole_day
from model.formats.stop_times.words import days_named
from model.formats.tables.account import LEAVE_OUT, Account
from model.formats.tables.cells import text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import Sheet, read_sheets
from model.formats.text import encoding_notes
from model.validation.errors import InputError
from model.validation.phrases import listed

_SHEET_FATES = {"use": "Use it", LEAVE_OUT: "Leave it out"}
_LAYOUTS = (
    "give a row for each call under the headings trip, station, and time (or arrival and departure), "
    "or a grid of trains against named stations"
)


def read_timetable(data: bytes, name: str, account: Account | None = None) -> tuple[SourceDay, Notes]:
    """The day in a CSV file or workbook called `name`, and what was assumed. Raises `InputError`."""
    account = account or Account()
    sheets, findings = read_sheets(data, name, account=account), Findings(name)
    for note in encoding_notes(data, name, account):
        findings.assume(note)
    title = PureWindowsPath(name).stem
    if own := next(filter(is_own_timetable, sheets), None):
        show_own_timetable(own)
        read_own_workbook(sheets, findings)
        title = text_of(own.rows[0].at(0)).rpartition(": ")[0] or title
    else:
        _read_sheets(sheets, findings)
    question_dead_ends(findings.trips, account)
    question_one_way_calls(findings.trips, findings.headings, account)
    account.refuse_doubts(name)
    findings.faults.refuse()
    _refuse_errors_as_names(findings)
    account.close(name)
    if not findings.trips:
        raise InputError(f"{name}: has no trip with times at two stations", *findings.notes().doubts)
    day = whole_day("".join(filter(str.isprintable, title)).strip() or "Imported line", findings)
    return day, findings.notes()


def _refuse_errors_as_names(findings: Findings) -> None:
    """Any text can be a name, and trips would be joined by one that is only the same error."""
    for trip in findings.trips:
        names = [("number", trip.id), ("block", trip.block), ("direction", trip.direction_id)]
        for what, name in (*names, *(("station", each) for each in trip.stations)):
            if is_error(name):
                which = f"the trip that leaves {trip.stations[0]} at {clock(trip.departure)}"
                raise InputError(f"{findings.file}: a {what} of {which} {error_cause(name)}")


def _read_sheets(sheets: Sequence[Sheet], findings: Findings) -> None:
    chosen, unread = _chosen(sheets, findings), []
    for prefix, sheet in chosen.items():
        if cause := _read_sheet(sheet, prefix, findings):
            unread.append((sheet, cause))
    if len(unread) == len(chosen) or (unread and not findings.trips and not findings.faults):
        raise InputError(*(f"{sheet.source}: {cause}; {_LAYOUTS}" for sheet, cause in unread[:5]))
    for sheet, cause in unread:
        findings.doubt("These sheets were not read", f"{quoted(sheet.name)} ({cause})")
        sheet.account.leave_out(f"sheet {quoted(sheet.name)}", cause)
    if _differ(findings.days):
        raise InputError(
            f"{findings.file}: seems to hold the timetables of different days, "
            f"{listed(map(quoted, list(findings.days.values())[:4]))}; keep one day's, or delete those titles"
        )


def _chosen(sheets: Sequence[Sheet], findings: Findings) -> dict[str, Sheet]:
    """The sheets to read, by the prefix of their decisions' keys."""
    if len(sheets) == 1:
        return {"": sheets[0]}
    account, chosen = sheets[0].account, {}
    keys = {f"sheet{number}": sheet for number, sheet in enumerate(sheets, start=1)}
    day = _day([sheet for key, sheet in keys.items() if account.choices.get(key) != LEAVE_OUT], findings)
    for key, sheet in keys.items():
        other_day = bool(day) and day not in (days_named(sheet.name) or {day})
        question = f"Is sheet {quoted(sheet.name)} to be read?"
        if account.decide(key, question, _SHEET_FATES, LEAVE_OUT if other_day else "use") == LEAVE_OUT:
            account.leave_out(f"sheet {quoted(sheet.name)}", "another day" if other_day else "as chosen", key)
            findings.assume(f"{PASSED_OVER} were not used", f"sheet {quoted(sheet.name)}")
        else:
            chosen[f"{key}."] = sheet
    if not chosen:
        raise InputError(f"{findings.file}: every sheet is left out")
    return chosen


def _day(sheets: Sequence[Sheet], findings: Findings) -> str:
    """The kind of day to import, where the names of the sheets with times have none in common."""
    named = {sheet.name: days for sheet in sheets if (days := days_named(sheet.name))}
    if _differ(named.values()):
        pages = (Page(sheet) for sheet in sheets if sheet.name in named)
        timed = [page.sheet.name for page in pages if any(map(page.has_times, page.rows))]
        named = {name: named[name] for name in timed}
    if not _differ(named.values()):
        return ""
    account = sheets[0].account
    options = {day: day.capitalize() for days in named.values() for day in sorted(days)}
    doubt = f"It seems to hold the timetables of different days, {listed(map(quoted, list(named)[:4]))}."
    day = account.decide("day", "Which day is to be imported?", options, next(iter(options)), doubt)
    account.refuse_doubts(findings.file)
    return day


def _differ(days: Collection[frozenset[str]]) -> bool:
    return bool(days) and not frozenset.intersection(*days)


def _read_sheet(sheet: Sheet, prefix: str, findings: Findings) -> str:
    """Why it was not read, if it was not. Only one of several sheets has a `prefix`."""
    layout = chosen_layout(sheet, prefix)
    table = likely_table(sheet) if layout in (None, CALLS) else None
    if not table and layout != CALLS:
        if prefix and not layout and read_station_sheet(sheet, findings):
            return ""
        if read_grid(sheet, findings, prefix):
            findings.name_days(sheet.name)
            return ""
        if prefix or layout or sheet.account.excerpts:
            decide_layout(sheet, prefix, DOWN)
            return "no timetable found"
    # With no layout found, the user can still say what the columns are.
    decide_layout(sheet, prefix, CALLS)
    decided = with_choices(table or any_table(sheet), prefix)
    if decided.lacking:
        lack = f'row {decided.header.number} has no column "{decided.lacking[0]}"'
        return lack if table or decided.places else "no timetable found"
    read_long_table(decided, findings)
    findings.name_days(sheet.name)
    return ""
