"""What cells could be, whatever their heading says."""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from model.core.dates import date_readings
from model.formats.demand.words import without_side
from model.formats.tables.cells import Cell, date_and_time, number, period

_MOST = 0.6  # of a column's cells; the rest may be totals or slips
_SAMPLE = 200


def amount(cell: Cell) -> float | None:
    """Its value if it is a number, by either decimal mark."""
    if not isinstance(cell, str):
        return cell
    try:
        return number(cell, ".") if cell[-1:].isdigit() else None
    except ValueError:
        return None


def is_number(cell: Cell) -> bool:
    return amount(cell) is not None


@lru_cache(maxsize=4096)
def is_time(cell: Cell) -> bool:
    """Whether it could be a time or a band, as 7 could."""
    try:
        period(cell)
    except ValueError:
        return False
    return True


def is_written_time(cell: Cell) -> bool:
    """Whether it is a time that could not be a count."""
    return is_time(cell) and (not is_number(cell) or bool(re.fullmatch(r"0\d{3}", str(cell))))


def is_date(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell.is_integer() and 19900101 <= cell <= 21001231 and is_date(f"{cell:.0f}")
    return bool(date_and_time(cell)[0])


def hours_of_date(cell: Cell) -> str:
    """The `7-8` that a spreadsheet turned into 8 July or 7 August, or "" if it is no such date."""
    day = date_readings(cell).get("day-first") if isinstance(cell, str) else None
    if day and day.day == 1 and day.year % 100 == day.month + 1:
        return f"{day.month}-{day.month + 1}"
    return "{}-{}".format(*sorted((day.month, day.day))) if day and abs(day.month - day.day) == 1 else ""


def time_in_heading(cell: Cell) -> Cell | None:
    """The time that a column of counts is headed by, if any."""
    cell = without_side(cell)
    if is_time(cell) or re.fullmatch(r"[12]?\d[0-5][05](\.0)?", str(cell)):
        return cell
    return hours_of_date(cell) or None


def mostly(cells: Counter[Cell], test: Callable[[Cell], object]) -> bool:
    """Of those that are filled."""
    sample = [(cell, count) for cell, count in cells.most_common(_SAMPLE) if cell != ""]
    passing = sum(count for cell, count in sample if test(cell))
    return passing > 0 and passing >= _MOST * sum(count for _, count in sample)
