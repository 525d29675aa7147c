"""The cells of a workbook (.xlsx, .xls, .ods), read within limits."""

import io
from datetime import date, datetime, time, timedelta

from model.core.clock import clock, written_duration
from model.formats.tables.cells import Cell
from model.formats.tables.error_cells import error_cells
from model.formats.tables.workbook_size import OLD_EXCEL, ZIP, refuse_oversize_workbook
from model.validation.errors import InputError

_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_MAC_DAY_ZERO = datetime(1904, 1, 1)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def workbook_cells(data: bytes, source: str, *, errors_too: bool = True) -> dict[str, list[list[Cell]]]:
    """The rows of each visible sheet, by its name. A cell in error is its text, such as `#REF!`."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        refuse_oversize_workbook(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            each.name: book.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
            for each in book.sheets_metadata
            if each.visible == SheetVisibleEnum.Visible and each.typ == SheetTypeEnum.WorkSheet
        }
        for name, down, across, text in error_cells(data) if errors_too else ():
            if (rows := sheets.get(name)) is not None:
                rows += [[] for _ in range(down + 1 - len(rows))]
                rows[down] += [""] * (across + 1 - len(rows[down]))
                rows[down][across] = text
    except InputError:
        raise
    except Exception:  # the zip and workbook libraries each fail in many ways on a damaged file
        raise InputError(
            f"{source}: cannot be opened as a workbook; it may be damaged, locked with a password or "
            "another kind of file. Save it again as .xlsx or CSV"
        ) from None
    return {name: [[_cell(value) for value in row] for row in rows] for name, rows in sheets.items()}


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(_EXCEL_DAY_ZERO, value)
    elif isinstance(value, date) and not isinstance(value, datetime) and value.year <= 1904:
        value = datetime.combine(value, time())
    # Excel keeps a time past 24:00 as a date in 1900, or in 1904 by its other date system.
    if isinstance(value, datetime) and (value.year <= 1900 or value.year == 1904):
        value -= _MAC_DAY_ZERO if value.year == 1904 else _EXCEL_DAY_ZERO
    # An .ods file has it as an ISO duration.
    is_iso = isinstance(value, str) and value.startswith("PT") and "H" in value
    if is_iso and (seconds := written_duration(str(value))) is not None:
        value = timedelta(seconds=seconds)
    if isinstance(value, timedelta):
        return clock(value.total_seconds(), always_seconds=True)
    return " ".join(str(value).split())
