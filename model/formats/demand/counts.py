"""The numbers of passengers in a table: thousands separators, and cells that hold no number."""

import re
from collections.abc import Callable
from functools import cache

from model.formats.tables.cells import Cell, decimal_mark, key_of, number, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import Row, Table
from model.validation.phrases import counted

_NOBODY = ("", "-", "–", "—")
_UNKNOWN = ("na", "nan", "null", "nd")
_MARKS = {".": "A point for decimals: 1,200 is 1200", ",": "A comma for decimals: 1.200 is 1200"}
_THREE_DIGITS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_MAX_COUNT = 1e9


def count_reader(table: Table, cells: set[Cell]) -> Callable[[Cell], float]:
    """Reads these cells, by the decimal mark that they show. An empty cell is 0."""
    mark = decimal_mark(cells)
    if not mark and (
        unclear := sorted(cell for cell in cells if isinstance(cell, str) and _THREE_DIGITS.fullmatch(cell))
    ):
        guess, is_sure = _likely_mark(unclear, cells, table.sheet.separator)
        values = sorted(number(unclear[0], each) for each in _MARKS)
        doubt = "" if is_sure else f'"{unclear[0]}" could be {values[0]:g} or {values[1]:g}.'
        mark = table.sheet.account.decide(
            f"{table.prefix}numbers", "How are numbers written?", _MARKS, guess, doubt
        )

    @cache
    def count(cell: Cell) -> float:
        value = 0.0 if cell in _NOBODY else number(cell, mark)
        if not 0 <= value <= _MAX_COUNT:
            raise ValueError(f'"{text_of(cell)}" must be from 0 to {_MAX_COUNT:,.0f}')
        return value

    return count


def _likely_mark(unclear: list[str], cells: set[Cell], separator: str) -> tuple[str, bool]:
    """The decimal mark, given only the likes of 1.200, and whether that is beyond doubt."""
    sign, other = (".", ",") if "." in unclear[0] else (",", ".")
    if not all(sign in cell for cell in unclear):
        return "." if separator == "," else ",", separator == ","
    plain = [int(cell) for cell in cells if isinstance(cell, str) and cell.isdecimal() and len(cell) < 12]
    if any(each >= 1000 for each in plain) and sign == ".":
        return sign, True
    # Whoever writes 300 without decimals would not write 1.2 as 1.200.
    if any(plain) and any(cell.endswith("0") for cell in unclear):
        return other, True
    if sign == ",":
        return other, separator != ";"
    return (other, True) if separator == ";" else (sign, not any(plain) and len(unclear) > 3)


def is_unknown(cell: Cell) -> bool:
    """Whether it shows an error, or says that the count is missing or withheld."""
    return is_error(cell) or (isinstance(cell, str) and (key_of(cell) in _UNKNOWN or cell in ("*", "?")))


def settle_unknown(table: Table, spots: list[tuple[Row, int]]) -> None:
    """Such cells are faults, unless the user says to count nobody for them."""
    (row, place), account, key = spots[0], table.sheet.account, f"{table.prefix}unknown"
    cell = row.cells[place]
    cause = error_cause(cell) if is_error(cell) else f'"{cell}" is not a number'
    more = f" So it is with {counted(len(spots) - 1, 'other cell')}." if spots[1:] else ""
    doubt = f"Row {row.number}, {table.column_title(place)}: {cause}.{more}"
    options = {"stop": "Stop, so that I can mend the file", "nobody": "Count nobody there"}
    if account.decide(key, "What of the cells that have no count?", options, "stop", doubt) == "nobody":
        account.leave_out(
            f"{counted(len(spots), 'cell')} from row {row.number} on", "the count is not known", key
        )
    else:
        for row, place in spots:
            cell = row.cells[place]
            table.fault(row, place, error_cause(cell) if is_error(cell) else f'"{cell}" is not a number')
