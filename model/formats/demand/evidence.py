"""What cells could be, whatever their heading says."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from model.core.dates import date_readings
from model.formats.demand.words import says, without_side
from model.formats.tables.cells import Cell, date_and_time, number, period

_MOST = 0.6  # of a column's cells; the rest may be totals or slips
_SAMPLE = 200
_BAND = re.compile(r"(\d\d?:\d\d(?: ?[ap]m)? ?(?:[-–~]|to) ?\d\d?:\d\d(?: ?[ap]m)?)", re.IGNORECASE)
_BARE_BAND = re.compile(r"\D*(\d\d?[-–~]\d\d?)\D*")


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


def times_along(headings: Sequence[Cell]) -> dict[int, Cell]:
    """The time of each column that is headed by one, by its place."""
    times = {at: time for at, cell in enumerate(headings) if (time := time_in_heading(cell)) is not None}
    if len(times) < 2 and len(bands := bands_among_same_words(map(without_side, headings))) > 1:
        return {at: bands[each] for at, each in enumerate(map(without_side, headings)) if each in bands}
    return times


def bands_among_same_words(cells: Iterable[Cell]) -> dict[Cell, str]:
    """Empty if the words differ, as Weekday and Sunday would: they would then be needed too."""
    bands = {cell: band for cell in cells if (band := band_among_words(cell))}
    return bands if len({str(cell).replace(band, "") for cell, band in bands.items()}) == 1 else {}


def band_among_words(cell: Cell) -> str:
    """The band in "Trips 07:00-08:00", or in "7-8 hours"; or ""."""
    if not isinstance(cell, str) or is_time(cell):
        return ""
    found = _BAND.search(cell) or (says(cell, "hour") and _BARE_BAND.fullmatch(cell))
    return found[1] if found else ""


def mostly(cells: Counter[Cell], test: Callable[[Cell], object]) -> bool:
    """Of those that are filled."""
    sample = [(cell, count) for cell, count in cells.most_common(_SAMPLE) if cell != ""]
    passing = sum(count for cell, count in sample if test(cell))
    return passing > 0 and passing >= _MOST * sum(count for _, count in sample)
