"""The cells of a workbook (.xlsx, .xls, .ods), read within limits."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

from model.clock import clock
from model.errors import InputError
from model.formats.cells import Cell
from model.formats.text import MEGABYTE

LARGEST_UNPACKED = 100 * MEGABYTE
MOST_CELLS = 5_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A cell that holds something; an empty one with only a format closes its own tag.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,10})["'][^<>]*(?<!/)>""")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_cells(data: bytes, source: str) -> dict[str, list[list[Cell]]]:
    """The rows of each visible sheet, by its name."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            _refuse_oversize(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            each.name: book.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
            for each in book.sheets_metadata
            if each.visible == SheetVisibleEnum.Visible and each.typ == SheetTypeEnum.WorkSheet
        }
    except InputError:
        raise
    except Exception:  # the zip and workbook libraries each fail in many ways on a damaged file
        raise InputError(
            f"{source}: cannot be opened as a workbook; it may be damaged, locked with a password or "
            "another kind of file. Save it again as .xlsx or CSV"
        ) from None
    return {name: [[_cell(value) for value in row] for row in rows] for name, rows in sheets.items()}


def _refuse_oversize(data: bytes, source: str) -> None:
    """A small zip can unpack to any size, and one far-off cell makes a sheet's whole rectangle real."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise InputError(
                f"{source}: is too large; the limit is {LARGEST_UNPACKED // MEGABYTE} MB unpacked"
            )
        if sum(_extent(archive.read(part)) for part in parts) > MOST_CELLS:
            raise InputError(
                f"{source}: spans more than {MOST_CELLS:,} cells; "
                "delete the sheets, and any stray cells far from the table, that are not needed"
            )


def _extent(xml: bytes) -> int:
    height, columns = 0, set()
    for found in _FILLED_CELL.finditer(xml):
        columns.add(found[1])
        height = max(height, int(found[2]))
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:-8:-1]))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(_EXCEL_DAY_ZERO, value)
    elif isinstance(value, date) and not isinstance(value, datetime) and value.year <= 1900:
        value = datetime.combine(value, time())
    # Excel keeps a time past 24:00 as a date in 1900.
    if isinstance(value, datetime) and value.year <= 1900:
        value -= _EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        return clock(value.total_seconds(), always_seconds=True)
    return " ".join(str(value).split())
