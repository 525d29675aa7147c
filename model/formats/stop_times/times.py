"""The times of one table, however they are written."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from model.core.clock import DAY, HOUR, Notation, bare_time, plain_text, written_time
from model.core.dates import ORDERS, date_readings
from model.formats.tables.cells import Cell, date_and_time, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.validation.errors import InputError

MAX_HOUR = 47
_MAX_DATED_SPAN = 30 * HOUR
_NOON = 12 * HOUR
_TRAIN_NAME = re.compile(r"\d+ ?h")
_DIGITS = re.compile(r"(\d{1,4}|\d{5,6})(?:[.,]0)?( ?1⁄2)?")
_DOTTED = re.compile(r"(\d{1,2})(?:[.,](\d\d?))?")
_FRACTION = re.compile(r"[01](?:[.,]\d+)?")
_NEARLY_A_TIME = re.compile(r"\S?\d{1,3}:\d\S{0,8}")
_READ_AS: dict[Notation, str] = {
    "digits": "Times without a separator were read as hours and minutes: 705 is 07:05.",
    "dotted": "Times with a point were read as hours and minutes: 7.05 is 07:05, and 7.3 is 07:30.",
    "fraction": "Times were read as a spreadsheet's fractions of a day: 0.25 is 06:00.",
}


class _Stated(NamedTuple):
    seconds: int
    says_am_or_pm: bool = False
    day: str = ""


class Times:
    """A bare number is a time only in the `notation` that most of the table's times have."""

    def __init__(self, cells: Iterable[Cell], source: str) -> None:
        counts = Counter(cells)
        self.notation = _notation(counts)
        stated = {
            cell: time for cell in counts if (time := _stated(plain_text(text_of(cell)), self.notation))
        }
        _refuse_unmarked_hours(stated, source)
        self.says_am_or_pm = any(time.says_am_or_pm for time in stated.values())
        first, days = _days_after_first({time.day for time in stated.values() if time.day}, source)
        self._seconds = {cell: time.seconds + days.get(time.day, 0) * DAY for cell, time in stated.items()}
        dated = [self._seconds[cell] for cell, time in stated.items() if time.day]
        if dated and max(dated) - min(dated) > _MAX_DATED_SPAN:
            raise InputError(f"{source}: its times cover several days from {first}; keep one day's trips")

    @property
    def notes(self) -> list[str]:
        return [_READ_AS[self.notation]] if self.notation else []

    def is_meant(self, cell: Cell) -> bool:
        """Whether a cell is a time, or so like one that it must not be passed over as a label."""
        return cell in self._seconds or is_error(cell) or bool(_NEARLY_A_TIME.fullmatch(str(cell)))

    def get(self, cell: Cell) -> int | None:
        return self._seconds.get(cell)

    def seconds(self, cell: Cell) -> int:
        """After midnight. Raises ValueError."""
        if is_error(cell):
            raise ValueError(error_cause(cell))
        if cell not in self._seconds:
            raise ValueError(f'"{text_of(cell)}" is not a time of day; write it like 07:05 or 07:05:30')
        return self._seconds[cell]


def _notation(counts: Counter[Cell]) -> Notation | None:
    """None if they are written as on a clock."""
    votes: Counter[Notation | None] = Counter()
    for cell, count in counts.items():
        text = plain_text(text_of(cell))
        if _on_the_clock(text):
            # Train numbers and kilometres are numbers too, so a few real times outweigh them.
            votes[None] += 4 * count
        elif _FRACTION.fullmatch(text) and len(text) > len("0.1234"):
            votes["fraction"] += 2 * count
        elif _DOTTED.fullmatch(text) and not text.isdecimal():
            votes["dotted"] += 2 * count
        elif _DIGITS.fullmatch(text) and len(text) > 2:
            votes["digits"] += count
    return max(votes, key=lambda each: (votes[each], each is None), default=None)


def _stated(text: str, notation: Notation | None) -> _Stated | None:
    if time := _on_the_clock(text):
        return time
    if not notation or (notation == "fraction" and not _FRACTION.fullmatch(text)):
        return None
    seconds = bare_time(text, notation)
    return None if seconds is None or seconds // HOUR > MAX_HOUR else _Stated(seconds)


def _on_the_clock(text: str) -> _Stated | None:
    """A time that no number or train's name looks like: 7:05, 7h05, 7.05.30 or 7.05 pm."""
    day, text = date_and_time(text)
    time = written_time(text)
    if not time or time.is_bare or time.seconds // HOUR > MAX_HOUR or _TRAIN_NAME.fullmatch(text):
        return None
    # A spreadsheet puts a time that has no date in 1899 or 1900.
    is_dated = any(each.year > 1904 for each in date_readings(day).values())
    return _Stated(time.seconds, time.says_am_or_pm, day if is_dated else "")


def _days_after_first(texts: set[str], source: str) -> tuple[date, dict[str, int]]:
    """The first date, and each one's days since. Day and month go in the order that keeps them closest."""
    readings = [{text: date_readings(text).get(order) for text in texts} for order in ORDERS]
    whole = [{text: day for text, day in each.items() if day} for each in readings if all(each.values())]
    if not whole:
        raise InputError(f"{source}: its times cover several days; keep one day's trips")
    days = min(
        whole, key=lambda each: max(each.values(), default=date.min) - min(each.values(), default=date.min)
    )
    first = min(days.values(), default=date.min)
    return first, {text: (day - first).days for text, day in days.items()}


def _refuse_unmarked_hours(stated: dict[Cell, _Stated], source: str) -> None:
    marked = [cell for cell, time in stated.items() if time.says_am_or_pm]
    unmarked = [cell for cell, time in stated.items() if not time.says_am_or_pm]
    doubtful = [cell for cell in unmarked if HOUR <= stated[cell].seconds < _NOON + HOUR]
    # Beside afternoon times that run to 23:00, a morning time needs no mark.
    if marked and doubtful and all(stated[cell].seconds < _NOON + HOUR for cell in unmarked):
        raise InputError(
            f'{source}: "{text_of(doubtful[0])}" could be am or pm, as "{marked[0]}" says which; '
            "mark every time, or use the 24-hour clock"
        )
