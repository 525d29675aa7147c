"""The numbers of passengers in a table: thousands separators, and cells that hold no number."""

import re
from collections.abc import Callable
from functools import cache

from model.formats.demand.body import Body
from model.formats.demand.evidence import is_number
from model.formats.demand.meanings import STATIONS, VALUES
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
        account, key = table.sheet.account, f"{table.prefix}numbers"
        mark = account.decide(key, "How are numbers written?", _MARKS, guess, doubt)
        # A point is the usual decimal mark, except beside semicolons.
        is_news = is_sure and "." in unclear[0] and (mark == "," or table.sheet.separator == ";")
        if is_news and key not in account.choices:
            account.remarks.append(
                f'Counts such as "{unclear[0]}" were read as {number(unclear[0], mark):g}.'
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
    return (
        (other, True)
        if separator == ";"
        else (sign, separator == "," and not any(plain) and len(unclear) > 3)
    )


def row_weigher(body: Body) -> Callable[[Row], float]:
    """Gives the sum of a row's counts."""
    places, values = body.having(*VALUES), _values(body)
    return lambda row: sum(value for at in places if isinstance(value := values[row.cells[at]], float))


def column_counts(body: Body, *, has_blanks: bool) -> dict[int, list[float]]:
    """Each row's count, by the place of its column; 0 where a fault was recorded.

    In a matrix, which `has_blanks`, an empty cell is nobody. A row with no count has more likely lost it.
    """
    places, values, header = body.having(*VALUES), _values(body), body.table.header
    counts = {cell: value if isinstance(value, float) else 0.0 for cell, value in values.items()}
    faulty = {cell for cell, value in values.items() if isinstance(value, str)}
    sides, unknown = body.having(*STATIONS), []
    for row in body.rows if faulty or "" in values else ():
        if not has_blanks and all(row.cells[at] == "" for at in places):
            body.fault(row, places[0], "is empty; write 0 if nobody travels")
        for at in (at for at in places if row.cells[at] in faulty):
            cell = row.cells[at]
            if any(key_of(row.cells[side]) == key_of(header.at(at)) for side in sides) and not is_number(
                cell
            ):
                continue  # a mark on the diagonal
            if is_error(cell) or key_of(cell) in _UNKNOWN or cell in ("*", "?"):
                unknown.append((row, at, str(values[cell])))
            else:
                body.fault(row, at, str(values[cell]))
    if unknown:
        _settle_unknown(body, unknown)
    return {at: [counts[row.cells[at]] for row in body.rows] for at in places}


def _values(body: Body) -> dict[Cell, float | str]:
    """Each cell's count, or why it has none."""
    cells = {cell for at in body.having(*VALUES) for cell in body.cells[at]}
    count = count_reader(body.table, cells)
    values: dict[Cell, float | str] = {}
    for cell in cells:
        try:
            values[cell] = count(cell)
        except ValueError as error:
            values[cell] = error_cause(cell) if is_error(cell) else str(error)
    return values


def _settle_unknown(body: Body, faults: list[tuple[Row, int, str]]) -> None:
    """An error, or a word for a missing count, is a fault unless the user says otherwise."""
    (row, place, cause), account, key = faults[0], body.table.sheet.account, f"{body.table.prefix}unknown"
    more = f" No count is in {counted(len(faults) - 1, 'other cell')} either." if faults[1:] else ""
    doubt = f"Row {row.number}, {body.table.column_title(place)}: {cause}.{more}"
    options = {"stop": "Stop, so that I can mend the file", "nobody": "Count nobody there"}
    if account.decide(key, "What of the cells that have no count?", options, "stop", doubt) == "nobody":
        account.leave_out(
            f"{counted(len(faults), 'cell')} from row {row.number} on", "the count is not known", key
        )
    else:
        for fault in faults:
            body.fault(*fault)
