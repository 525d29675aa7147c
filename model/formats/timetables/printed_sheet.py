"""A worksheet that holds one table, laid out for reading and printing."""

import math
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from model.core.clock import DAY
from model.validation.errors import InputError

# The brackets let hours run on past 24.
TIME, WHOLE, DECIMAL, TEXT = "[hh]:mm:ss", "#,##0", "0.00", "@"

MAX_SHEET_ROWS = 1_048_576  # Excel's own limit

_A4 = 9
_HEADER_ROW = 3
# In characters: what fits across a landscape page in type that can still be read, and the widest column.
_PAGE_WIDTH, _WIDEST = 190, 60
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F", "text_wrap": True, "valign": "top"}
_RULED = {"bottom": 1, "bottom_color": "#D9DEE5", "valign": "top"}

Value = str | float | None


class Column(NamedTuple):
    """Values of a `TIME` column are in seconds. Those over `alarm_above` are marked in red.

    The column is no more than `widest` characters wide.
    """

    heading: str
    shown_as: str = TEXT
    alarm_above: float | None = None
    widest: int = _WIDEST


class PrintedSheet(NamedTuple):
    """A `filtered` sheet gets Excel's buttons for sorting and filtering."""

    name: str
    note: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    filtered: bool = True


def add_sheet(book: Workbook, title: str, table: PrintedSheet, alarm: str = "") -> None:
    """An `alarm` stands in red above the table, on every printed page."""
    if (needed := _HEADER_ROW + 1 + len(table.rows)) > MAX_SHEET_ROWS:
        raise InputError(f"the sheet {table.name} needs {needed:,} rows, and Excel takes {MAX_SHEET_ROWS:,}")
    sheet = book.add_worksheet(table.name)
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    sheet.write_string(1, 0, table.note, book.add_format({"font_color": "#555F6B"}))
    if alarm:
        sheet.write_string(2, 0, alarm, book.add_format({"bold": True, "font_color": "#9C0006"}))
    widths = [_column_width(table, at) for at in range(len(table.columns))]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
        _write_column(book, sheet, table, at)
    # A word that wraps early can cost a heading one more line.
    lines = max(
        _width(each.heading) // (width - 2) + 1 for each, width in zip(table.columns, widths, strict=True)
    )
    sheet.set_row(_HEADER_ROW, 15 * lines + 15)
    sheet.freeze_panes(_HEADER_ROW + 1, 1)
    if table.filtered:
        sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(table.rows), len(widths) - 1)
    _set_up_printing(sheet, sum(widths))


def _write_column(book: Workbook, sheet: Any, table: PrintedSheet, at: int) -> None:
    column = table.columns[at]
    align = {"align": "left" if column.shown_as == TEXT else "right", "indent": 1}
    sheet.write_string(_HEADER_ROW, at, column.heading, book.add_format(_HEADER | align))
    style = book.add_format(_RULED | align | {"num_format": column.shown_as})
    for number, row in enumerate(table.rows, start=_HEADER_ROW + 1):
        value = row[at]
        if value is None:
            sheet.write_blank(number, at, None, style)
        elif isinstance(value, str):
            # Never `write`, which would take a name that begins with = for a formula.
            sheet.write_string(number, at, value, style)
        else:
            sheet.write_number(number, at, value / DAY if column.shown_as == TIME else value, style)
    if column.alarm_above is not None:
        alarm = book.add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE"})
        rule = {"type": "cell", "criteria": ">", "value": column.alarm_above, "format": alarm}
        sheet.conditional_format(_HEADER_ROW + 1, at, _HEADER_ROW + len(table.rows), at, rule)


def _column_width(table: PrintedSheet, at: int) -> int:
    column = table.columns[at]
    texts = {value for row in table.rows if isinstance(value := row[at], str)}
    least = len("00:00:00") if column.shown_as != TEXT else 0
    return min(column.widest, max(least, *map(_width, [*texts, *column.heading.split()])) + 4)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def _set_up_printing(sheet: Any, width: int) -> None:
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    sheet.fit_to_pages(math.ceil(width / _PAGE_WIDTH), 0)
    sheet.repeat_rows(0, _HEADER_ROW)
    sheet.repeat_columns(0)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.hide_gridlines(2)
